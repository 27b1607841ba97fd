//! A board that has passed every check.

use std::ops::RangeInclusive;

use startbit_codegen::Diagnostics;
use startbit_interpreter::DynChip;

use crate::parts::Part;

/// What a board file describes.
#[non_exhaustive]
pub struct Board {
    /// The name for people.
    pub title: String,
    /// What the board is.
    pub doc: String,
    /// The kind of processor.
    pub cpu: Cpu,
    /// The processor's cycles in a second.
    pub clock_hz: u32,
    /// RAM and ROM. No two overlap.
    pub memory: Vec<Memory>,
    /// The processor's pins, then the chips, then the parts.
    pub devices: Vec<Device>,
    /// Every wire, whether or not its jumper connects it.
    pub wires: Vec<Wire>,
    /// The choices between sets of wires.
    pub jumpers: Vec<Jumper>,
    /// What is doubtful but does not stop the board.
    pub warnings: Diagnostics,
}

/// A kind of processor.
#[derive(Debug)]
pub enum Cpu {
    /// The NMOS 6502.
    Mos6502,
    /// WDC's 65C02.
    W65c02,
    /// An HD6301V1 or HD6303R, whose registers are the first device.
    Hd6301(Decoder),
}

/// What an HD6301 does with each address in the mode that its board sets.
#[derive(Debug)]
#[non_exhaustive]
pub struct Decoder {
    /// The mode.
    pub mode: u32,
    /// The addresses of its own registers.
    pub registers: Vec<u16>,
    /// The addresses of its own RAM, while that is enabled.
    pub ram: RangeInclusive<u16>,
    /// For each address, whether it reaches the bus while the RAM is disabled.
    pub reaches_bus: Vec<bool>,
    /// For each address, whether it reaches the mask ROM.
    pub reaches_rom: Vec<bool>,
    /// For each address, whether fetching an instruction there traps.
    pub fetch_traps: Vec<bool>,
}

/// One entry of the memory map.
#[derive(Debug)]
#[non_exhaustive]
pub struct Memory {
    /// Its addresses.
    pub range: RangeInclusive<u16>,
    /// What answers there.
    pub contents: Contents,
    /// The name of the image in it, if it has one.
    pub file: Option<String>,
}

/// What a range of addresses holds at power-on.
#[derive(Debug)]
pub enum Contents {
    /// RAM. It repeats if it is shorter than its range.
    Ram(Vec<u8>),
    /// ROM, with a byte for each address.
    Rom(Vec<u8>),
    /// Nothing, and an access is no hazard.
    Empty,
}

/// Something with pins.
#[non_exhaustive]
pub struct Device {
    /// The name that wires use.
    pub name: &'static str,
    /// The name on the screen and in hazards.
    pub title: &'static str,
    /// What it is.
    pub model: Model,
    /// Its pins. Those of a chip are in the order of its description.
    pub pins: Vec<Pin>,
    /// Its clock, unless it has the processor's.
    pub clock_hz: Option<u32>,
    /// Where the processor reaches it, if it is on the bus.
    pub window: Option<Window>,
}

/// What a device is.
pub enum Model {
    /// A chip at power-on.
    Chip {
        /// The chip, with its variant and parameters set.
        chip: DynChip,
        /// The name of its variant.
        variant: &'static str,
        /// The registers to show beside the terminal, or none for all.
        shown: Vec<&'static str>,
        /// The levels that the board puts on some pins as a reset ends, each with the pin's index.
        straps: Vec<(usize, u32)>,
    },
    /// Anything else.
    Part(Part),
}

/// A pin, or a group of pins that carries a number.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Pin {
    /// Its name.
    pub name: &'static str,
    /// Its width.
    pub bits: u32,
    /// For an input, its level while nothing drives it.
    pub idle_level: Option<u32>,
}

/// A device's addresses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Window {
    /// All of them, mirrors included.
    pub range: RangeInclusive<u16>,
    /// The distance between registers is 2 to this power.
    pub stride_bits: u32,
}

/// Some bits of a pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tap {
    /// An index of [`Board::devices`].
    pub device: usize,
    /// An index of [`Device::pins`].
    pub pin: usize,
    /// The lowest of the bits.
    pub low_bit: u32,
    /// Their number, from 1 to 32.
    pub bits: u32,
}

impl Tap {
    /// The bits, in their place in the pin.
    #[inline]
    #[must_use]
    pub fn mask(self) -> u32 {
        u32::MAX >> (32 - self.bits) << self.low_bit
    }
}

/// The end of a wire that drives it.
#[derive(Clone, Copy, Debug)]
pub enum Driver {
    /// A fixed level.
    Level(u32),
    /// An output.
    Output {
        /// Its bits.
        tap: Tap,
        /// The device's pin that says which of the bits are driven at all, if there is one.
        enable_pin: Option<usize>,
        /// Whether an inverter follows it.
        is_inverted: bool,
    },
}

/// One direction of a connection. Where several reach an input, a low level wins.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Wire {
    /// Its two ends as the file gives them. They are empty if the file only implies it.
    pub ends: [&'static str; 2],
    /// What drives it.
    pub driver: Driver,
    /// The input that it reaches.
    pub input: Tap,
    /// The index of the jumper that connects it and the index of the setting, unless it is fixed.
    pub setting: Option<(usize, usize)>,
}

/// A choice between sets of wires.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Jumper {
    /// Its name.
    pub name: &'static str,
    /// The names of its settings. The board starts with the first.
    pub settings: Vec<&'static str>,
    /// How the board leaves the first setting by itself, if it does.
    pub detection: Option<Detection>,
}

/// Chooses the first setting in which one input would change while some others would not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Detection {
    /// The input that changes.
    pub strobe: Tap,
    /// The inputs that do not.
    pub steady: Vec<Tap>,
}
