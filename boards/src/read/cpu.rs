//! The processor.

use startbit_chips::Chip;
use startbit_chips::hd6301::{self, Hd6301, Variant};
use startbit_codegen::reading::{Entry, Place};
use startbit_interpreter::DynChip;

use super::BoardReader;
use crate::board::{Cpu, Decoder, Device, Model};
use crate::grammar;
use crate::parts::Part;

pub(super) const FASTEST_CLOCK_HZ: u32 = 50_000_000;
const SINGLE_CHIP_MODE: u32 = 7;
const MULTIPLEXED_MODE: u32 = 2;

impl BoardReader<'_, '_> {
    pub(super) fn cpu(&mut self, top: &Entry<'_>) {
        let part = Part::Interrupts;
        let (name, pins, model) = ("cpu", part.pins(), Model::Part(part));
        let mut device = Device { name, title: "6502", model, pins, clock_hz: None, window: None };
        let entry = top.get("cpu").map(|it| self.yaml.entry(it, it, "the processor", grammar::CPU));
        let kind = entry.as_ref().and_then(|it| self.yaml.choice(it, "kind", grammar::CPU_KINDS));
        if let Some(entry) = &entry {
            self.board.clock_hz = self.number(entry, "clock_hz", 1..=FASTEST_CLOCK_HZ).unwrap_or(1);
        }
        match entry.zip(kind) {
            Some((entry, "hd6301")) => device = self.hd6301(&entry, Variant::Default),
            Some((entry, "hd6303")) => device = self.hd6301(&entry, Variant::Hd6303r),
            Some((entry, kind)) => {
                self.yaml.forbid(&entry, &["mode", "set", "show"], "only a 6301 or 6303 has it");
                if kind == "w65c02" {
                    (self.board.cpu, device.title) = (Cpu::W65c02, "65C02");
                }
            }
            None => self.broken.push(name.to_owned()),
        }
        self.board.devices.push(device);
    }

    fn hd6301(&mut self, entry: &Entry<'_>, variant: Variant) -> Device {
        let (title, usual_mode) = match variant {
            Variant::Hd6303r => ("HD6303R", MULTIPLEXED_MODE),
            _ => ("HD6301", SINGLE_CHIP_MODE),
        };
        // Mode 0 is the factory's, and reads one address from two places.
        let mode = self.number(entry, "mode", 1..=7).unwrap_or(usual_mode);
        let mut chip = Hd6301::new(variant);
        chip.set_has_bus(true);
        self.parameters(entry, &mut chip);
        let mut started = chip.clone();
        started.set_res_n(false);
        straps(mode).into_iter().for_each(|(pin, level)| started.set_pin(pin, level));
        started.set_res_n(true);
        if let Some((node, hazard)) = entry.get("mode").zip(started.take_hazard()) {
            let message = format!("the {title} has no mode {mode}");
            self.yaml.report.error(Place::of(node), message).help(hazard.to_string());
        }
        self.board.cpu = Cpu::Hd6301(decoder(started, mode));
        let mut device = self.device_of(entry, DynChip::new(chip), "default");
        if let Model::Chip { straps: levels, .. } = &mut device.model {
            *levels = straps(mode);
        }
        Device { name: "cpu", title, ..device }
    }
}

/// The indexes of the mode pins, each with its level in `mode`.
fn straps(mode: u32) -> Vec<(usize, u32)> {
    let pins = ["p20", "p21", "p22"].into_iter().zip(0..);
    pins.filter_map(|(name, bit)| Some((hd6301::INFO.pin_index(name)?, mode >> bit & 1))).collect()
}

/// Asks the chip about every address.
fn decoder(mut chip: Hd6301, mode: u32) -> Decoder {
    let ask = |chip: &mut Hd6301, answer: fn(&Hd6301) -> bool| -> Vec<bool> {
        let at = |address: u32| {
            chip.set_address(address);
            answer(chip)
        };
        (0..=0xFFFF).map(at).collect()
    };
    let addresses = |answers: Vec<bool>| -> Vec<u16> {
        (0..=0xFFFF).filter(|&address| answers[usize::from(address)]).collect()
    };
    let registers = addresses(ask(&mut chip, Hd6301::selects_register));
    let ram = addresses(ask(&mut chip, Hd6301::selects_ram));
    let ram = ram.first().copied().unwrap_or(1)..=ram.last().copied().unwrap_or(0);
    chip.write(hd6301::RCR, 0);
    let reaches_bus = ask(&mut chip, Hd6301::selects_bus);
    let reaches_rom = ask(&mut chip, Hd6301::selects_rom);
    let fetch_traps = ask(&mut chip, Hd6301::fetch_traps);
    Decoder { mode, registers, ram, reaches_bus, reaches_rom, fetch_traps }
}
