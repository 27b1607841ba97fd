//! Every chip behaves in the same way interpreted and generated, under seeded random traffic.

use fastrand::Rng;
use startbit_chips::state::Visitor;
use startbit_chips::{CHIPS, Chip, DESCRIPTIONS};
use startbit_interpreter::Model;

const STEPS: usize = 3000;

/// Every call that a chip makes on a visitor: its kind, the key, and the numbers.
#[derive(Debug, Default, PartialEq)]
struct Transcript(Vec<(&'static str, &'static str, u64, u64)>);

impl Visitor for Transcript {
    fn number(&mut self, name: &'static str, value: &mut u64, max: u64) {
        self.0.push(("number", name, *value, max));
    }

    fn bytes(&mut self, name: &'static str, bytes: &mut [u8]) {
        self.0.extend(bytes.iter().map(|&byte| ("byte", name, byte.into(), 0)));
    }

    fn enter(&mut self, name: &'static str, index: usize) {
        self.0.push(("enter", name, index as u64, 0));
    }

    fn leave(&mut self) {
        self.0.push(("leave", "", 0, 0));
    }
}

/// Does one thing that `seed` picks, and says what came of it.
fn disturb(chip: &mut dyn Chip, seed: u64) -> String {
    let (info, mut rng) = (chip.info(), Rng::with_seed(seed));
    let register = rng.choice(info.registers).filter(|_| rng.u8(..8) > 0);
    let address = register.map_or(rng.u8(..), |register| register.offset);
    let decoding = (
        chip.register_read_at(address),
        chip.register_written_at(address),
        chip.is_steady_at(address),
    );
    let number = [0, 0, 1, 1, 2, rng.u32(..), u32::MAX][rng.usize(..7)];
    let mut outcome = format!("{decoding:?} {}", chip.peek(address));
    match rng.u8(..64) {
        0..16 => chip.write(address, rng.u8(..) >> (number.min(2) % 2 * 6)),
        16..24 => outcome += &format!(" read {}", chip.read(address)),
        24..38 => chip.set_pin(rng.usize(..=info.pins.len()), number),
        38..44 => outcome += &format!(" {:?}", chip.take_hazard()),
        44 => outcome += &format!(" {}", chip.select_variant(rng.usize(..=info.variants.len()))),
        45 => outcome += &format!(" {:?}", chip.set_param(rng.usize(..=info.params.len()), number)),
        46 => {
            let mut bytes = vec![0; chip.state_size()];
            let length = chip.save_state(&mut bytes).unwrap();
            bytes[rng.usize(..length)] ^= 1 << rng.u8(..8);
            let mut copy = vec![0; length];
            chip.save_state(&mut copy).unwrap();
            outcome += &format!(" {:?} {:?}", chip.restore_state(&bytes), observe(chip));
            chip.restore_state(&copy).unwrap();
        }
        47..52 => chip.advance(chip.next_event().unwrap_or(0).min(1 << 14)),
        _ => chip.advance(rng.u64(..1024) >> rng.u32(..10)),
    }
    outcome
}

fn observe(chip: &mut dyn Chip) -> (Vec<u64>, Transcript) {
    let (info, mut transcript) = (chip.info(), Transcript::default());
    let mut seen = vec![chip.now(), chip.deadline(), chip.has_hazard().into()];
    seen.extend((0..=info.pins.len()).map(|pin| u64::from(chip.pin(pin))));
    seen.extend((0..=info.registers.len()).map(|index| u64::from(chip.register(index))));
    seen.extend((0..=info.params.len()).flat_map(|index| chip.param(index)).map(u64::from));
    chip.visit("chip", &mut transcript);
    (seen, transcript)
}

#[test]
fn the_bus_the_pins_the_hazards_and_the_saved_state_are_the_same() {
    for (info, text) in CHIPS.iter().zip(DESCRIPTIONS) {
        let models = [Model::built_in(info.name).unwrap(), Model::parse(info.name, text).unwrap()];
        assert_eq!(models[0].info(), models[1].info());
        for (seed, variant) in (0..).zip(info.variants) {
            let mut chips = models.each_ref().map(|model| model.power_on(variant).unwrap());
            let is_interpreted =
                |chip| format!("{chip:?}").starts_with(&format!("DynChip({}(", info.name));
            assert_eq!(chips.each_ref().map(is_interpreted), [false, true]);
            let mut rng = Rng::with_seed(seed);
            for step in 0..STEPS {
                let seed = rng.u64(..);
                let [generated, interpreted] =
                    chips.each_mut().map(|chip| (observe(chip), disturb(chip, seed)));
                assert_eq!(generated, interpreted, "{} {variant}, step {step}", info.name);
            }
        }
    }
}
