//! The position of everything that the user can set on the bench, by core option or by menu.

use startbit_chips::blocks::FrameFormat;
use startbit_chips::mc6850::CrWord;
use startbit_chips::mos6551::{self, ControlRate};
use startbit_chips::state::{State, Visitor};

use super::options::{CHIP, DRIVER, FORMAT, Part, RATE, Strategy};
use crate::options::{Options, Setting};
use crate::serial::terminal_setup::{self, FORMATS, Handshake, TerminalSetup};
use crate::state::Fields;
use crate::ui::Choice;

/// A core option's list of choices, whatever their type.
trait Choices {
    fn count(&self) -> usize;
    fn name(&self, index: usize) -> &'static str;
    fn chosen(&self, options: &Options) -> usize;
}

impl<T: Sync> Choices for Setting<T> {
    fn count(&self) -> usize {
        self.choices.len()
    }

    fn name(&self, index: usize) -> &'static str {
        self.choices[index % self.count()].0
    }

    fn chosen(&self, options: &Options) -> usize {
        self.choices.iter().position(|(name, _)| *name == options.name(self)).unwrap_or(0)
    }
}

/// Something with several positions, in the order of [`choices`].
#[derive(Clone, Copy, Debug)]
pub(super) enum Knob {
    Chip,
    Rate,
    Format,
    Driver,
    TerminalRate,
    TerminalFormat,
}

const KNOBS: usize = 6;

#[inline]
fn choices(knob: usize) -> &'static dyn Choices {
    let all: [&dyn Choices; KNOBS] =
        [&*CHIP, &RATE, &FORMAT, &DRIVER, &terminal_setup::BAUD, &terminal_setup::FORMAT];
    all[knob]
}

/// A line that can be moved from its working level.
#[derive(Clone, Copy, Debug)]
pub(super) enum Switch {
    CtsHigh,
    DsrHigh,
    DcdHigh,
    RtsHigh,
    DtrHigh,
    Break,
}

/// The position of every knob and switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Knobs {
    positions: [u8; KNOBS],
    switches: u8,
}

/// A state counts each chip's variants apart, so that a new 6551 does not move the 6850s.
impl State for Knobs {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        let first = |is_6850: bool| if is_6850 { mos6551::Variant::ALL.len() as u8 } else { 0 };
        let chip = &mut self.positions[Knob::Chip as usize];
        let mut is_6850 = *chip >= first(true);
        *chip -= first(is_6850);
        visitor.enter(name, 0);
        self.positions.visit("positions", visitor);
        is_6850.visit("is_6850", visitor);
        self.switches.visit("switches", visitor);
        visitor.leave();
        let chip = &mut self.positions[Knob::Chip as usize];
        *chip = chip.saturating_add(first(is_6850));
    }
}

impl Knobs {
    /// 0.1.0 counted through its four 6551s and then its 6850s.
    pub(super) fn migrate(fields: &mut Fields) {
        let [positions_path, chip_path] =
            ["positions", "is_6850"].map(|it| format!("machine.driver.knobs.{it}"));
        if let (Some([chip, rest @ ..]), None) =
            (fields.block(&positions_path), fields.number(&chip_path))
        {
            let (is_6850, positions) = (*chip >= 4, [&[chip % 4], rest].concat());
            fields.set_block(&positions_path, positions);
            fields.set_number(&chip_path, is_6850.into());
        }
    }

    pub(super) fn chosen(options: &Options) -> Self {
        Self {
            positions: std::array::from_fn(|knob| choices(knob).chosen(options) as u8),
            switches: 0,
        }
    }

    /// These knobs, but for those that moved between `before` and `after`.
    pub(super) fn with_changes(mut self, before: Self, after: Self) -> Self {
        for knob in (0..KNOBS).filter(|&knob| before.positions[knob] != after.positions[knob]) {
            self.positions[knob] = after.positions[knob];
        }
        self
    }

    #[inline]
    fn position(self, knob: Knob) -> usize {
        usize::from(self.positions[knob as usize]) % choices(knob as usize).count()
    }

    pub(super) fn name(self, knob: Knob) -> &'static str {
        choices(knob as usize).name(self.position(knob))
    }

    pub(super) fn turn(&mut self, knob: Knob, choice: Choice) {
        let count = choices(knob as usize).count();
        self.positions[knob as usize] = choice.turn(self.position(knob), count) as u8;
    }

    #[inline]
    pub(super) fn is_on(self, switch: Switch) -> bool {
        self.switches >> switch as u8 & 1 == 1
    }

    pub(super) fn flip(&mut self, switch: Switch) {
        self.switches ^= 1 << switch as u8;
    }

    #[inline]
    pub(super) fn part(self) -> Part {
        CHIP.choices[self.position(Knob::Chip)].1
    }

    #[inline]
    pub(super) fn wanted_strategy(self) -> Strategy {
        DRIVER.choices[self.position(Knob::Driver)].1
    }

    /// The strategy that the chip allows.
    #[inline]
    pub(super) fn strategy(self) -> Strategy {
        match (self.wanted_strategy(), self.part()) {
            (Strategy::ChipEchoes, Part::Mc6850(_)) => Strategy::Careful,
            (wanted, _) => wanted,
        }
    }

    pub(super) fn rate(self) -> ControlRate {
        RATE.choices[self.position(Knob::Rate)].1
    }

    #[inline]
    pub(super) fn wanted_format(self) -> FrameFormat {
        FORMATS[self.position(Knob::Format)].1
    }

    /// The 6850's word for the wanted format, or 8N1 if it has none.
    pub(super) fn mc6850_word(self) -> CrWord {
        let fits = |&word: &CrWord| format_of(word) == self.wanted_format();
        CrWord::ALL.iter().copied().find(fits).unwrap_or(CrWord::Data8N1)
    }

    /// The format that the chip is given.
    #[inline]
    pub(super) fn format(self) -> FrameFormat {
        match self.part() {
            Part::Mos6551(_) => self.wanted_format(),
            Part::Mc6850(_) => format_of(self.mc6850_word()),
        }
    }

    pub(super) fn terminal(self) -> TerminalSetup {
        TerminalSetup {
            baud: terminal_setup::BAUD.choices[self.position(Knob::TerminalRate)].1,
            format: FORMATS[self.position(Knob::TerminalFormat)].1,
            handshake: if self.is_on(Switch::CtsHigh) { Handshake::Busy } else { Handshake::Ready },
        }
    }
}

fn format_of(word: CrWord) -> FrameFormat {
    let (data_bits, parity) = (word.data_bits(), word.parity());
    FrameFormat { data_bits, parity, stop_half_bits: 2 * word.stop_bits() }
}
