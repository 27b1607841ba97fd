//! Chips: built in, or described beside the board file.

use startbit_asm::Source;
use startbit_chips::{CHIPS, Chip};
use startbit_codegen::reading::{Entry, Node, Place};
use startbit_codegen::{Description, Diagnostics};
use startbit_interpreter::{DynChip, intern};

use super::cpu::FASTEST_CLOCK_HZ;
use super::{BoardReader, decode};
use crate::board::{Device, Model, Pin};
use crate::grammar;

const LARGEST_DESCRIPTION_BYTES: usize = 512 << 10;

/// Checks the description in `file`, and gives its model and its warnings.
///
/// # Errors
/// Gives every mistake in the description.
pub fn load_chip(file: &Source) -> Result<(startbit_interpreter::Model, Diagnostics), Diagnostics> {
    let text = decode(&file.name, &file.bytes, LARGEST_DESCRIPTION_BYTES)?;
    let description = Description::parse(&file.name, &text)?;
    let mut warnings = Diagnostics::default();
    warnings.append(description.warnings());
    Ok((startbit_interpreter::Model::new(&description)?, warnings))
}

impl BoardReader<'_, '_> {
    pub(super) fn chip(&mut self, key: &Node, node: &Node) -> Option<Device> {
        let entry = self.yaml.entry(key, node, "a chip", grammar::CHIP);
        let (mut chip, variant) = self.model(&entry)?;
        self.parameters(&entry, &mut chip);
        let registers = chip.info().registers.iter().map(|it| u32::from(it.offset) + 1).max();
        let name = intern(&key.scalar()?);
        Some(Device {
            name,
            title: self.title(&entry, name),
            clock_hz: self.number(&entry, "clock_hz", 1..=FASTEST_CLOCK_HZ),
            window: self.window(&entry, registers.unwrap_or(1)),
            ..self.device_of(&entry, chip, variant)
        })
    }

    /// The chip at power-on, and the name of its variant.
    fn model(&mut self, entry: &Entry<'_>) -> Option<(DynChip, &'static str)> {
        let node = entry.get("chip")?;
        let name = self.yaml.scalar(node)?;
        let model = match startbit_interpreter::Model::built_in(&name) {
            _ if name.contains('.') => self.described_model(node)?,
            Some(model) => model,
            None => {
                let message =
                    format!("there is no built-in chip `{name}`; a file's name ends in .yaml");
                let names = CHIPS.iter().map(|chip| chip.name);
                let mistake = self.yaml.report.error(Place::of(node), message);
                // People leave out the maker's letters.
                match names.clone().find(|known| name.len() > 3 && known.contains(&*name)) {
                    Some(known) => mistake.help(format!("did you mean `{known}`?")),
                    None => mistake.suggest(&name, names),
                }
                return None;
            }
        };
        let variants = model.info().variants;
        let variant = entry.get("variant").and_then(|it| self.yaml.find(it, "variant", variants));
        let variant = variants[variant.unwrap_or(0)];
        Some((model.power_on(variant)?, variant))
    }

    fn described_model(&mut self, node: &Node) -> Option<startbit_interpreter::Model> {
        let file = self.file(node)?;
        let loaded = load_chip(&file);
        self.board
            .warnings
            .append(loaded.as_ref().map_or_else(|errors| errors, |loaded| &loaded.1));
        if loaded.is_err() {
            self.yaml.report.error(Place::of(node), format!("{} has mistakes", file.name));
        }
        loaded.ok().map(|(model, _)| model)
    }

    pub(super) fn parameters(&mut self, entry: &Entry<'_>, chip: &mut dyn Chip) {
        let params = chip.info().params;
        let names: Vec<&str> = params.iter().map(|param| param.name).collect();
        for (key, node) in entry.get("set").map(|set| self.yaml.pairs(set)).unwrap_or_default() {
            if let Some(index) = self.yaml.find(key, "parameter", &names)
                && let Some(value) =
                    self.yaml.number_in(node, params[index].min..=params[index].max)
                && let Err(cause) = chip.set_param(index, value)
            {
                self.yaml.report.error(Place::of(node), cause.to_string());
            }
        }
    }

    /// A device for `chip` that has no name, clock or addresses yet.
    pub(super) fn device_of(
        &mut self,
        entry: &Entry<'_>,
        chip: DynChip,
        variant: &'static str,
    ) -> Device {
        let names: Vec<&str> = chip.info().registers.iter().map(|it| it.name).collect();
        let shown = entry.get("show").map(Node::one_or_many).unwrap_or_default().iter();
        let shown = shown.filter_map(|it| Some(names[self.yaml.find(it, "register", &names)?]));
        let shown = shown.take(names.len()).collect();
        let pins = chip.info().pins.iter().enumerate().map(|(index, pin)| Pin {
            name: pin.name,
            bits: pin.bits.into(),
            idle_level: pin.is_input.then(|| chip.pin(index)),
        });
        let pins = pins.collect();
        let model = Model::Chip { chip, variant, shown, straps: Vec::new() };
        Device { name: "", title: "", model, pins, clock_hz: None, window: None }
    }
}
