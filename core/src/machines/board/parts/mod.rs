//! The devices on a board: chips, and the parts around them.

mod analyser;
mod buttons;
mod chip;
mod interrupts;
mod keyboard;
mod lcd;
mod leds;
mod scan_codes;
mod speaker;
mod terminal;

use std::any::Any;

use startbit_boards::Model;
use startbit_boards::parts::Part;
use startbit_chips::state::{LATEST_TIME, State};
use startbit_chips::{Chip, NEVER};

pub(super) use analyser::Probes;
pub(super) use buttons::Buttons;
pub(super) use chip::BoardChip;
pub(super) use interrupts::Interrupts;
pub(super) use keyboard::Keyboard;
pub(super) use lcd::Lcd;
pub(super) use leds::{FULL_BRIGHTNESS, Leds};
pub(super) use speaker::Speaker;
pub(super) use terminal::Terminal;

use crate::clock::{ClockedChip, Ratio};
use crate::diagnostics::{Moment, Observed, TimeUnit};

/// The processor's clock, and the circuit's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clocks {
    pub(super) cpu_hz: u32,
    pub(super) ticks_per_cycle: u32,
}

impl Clocks {
    pub(super) fn circuit_hz(self) -> u32 {
        self.cpu_hz * self.ticks_per_cycle
    }

    /// The circuit's time at a cycle of the processor.
    #[inline]
    pub(super) fn time_of(self, cycle: u64) -> u64 {
        cycle.saturating_mul(self.ticks_per_cycle.into()).min(LATEST_TIME)
    }

    /// A clock against the circuit's.
    pub(super) fn ratio_of(self, clock_hz: u32) -> Ratio {
        Ratio::new(clock_hz, self.circuit_hz())
    }

    pub(super) fn time_unit(self) -> TimeUnit {
        TimeUnit::Subdivided { ticks_per_cycle: self.ticks_per_cycle }
    }
}

/// Something with pins. Times are the circuit's, and pins have the indexes that the board gives.
pub(super) trait Hardware: State + Any {
    fn output(&self, _pin: usize) -> u32 {
        0
    }

    /// Takes a level. It has been caught up, and other inputs may be about to change too.
    fn set_input(&mut self, _pin: usize, _level: u32) {}

    /// Acts on all the inputs that have changed together.
    fn follow_inputs(&mut self, _at: Moment) {}

    fn catch_up(&mut self, _at: Moment) {}

    /// Whether it has no output for a wire, and never acts by itself.
    fn is_passive(&self) -> bool {
        false
    }

    /// When it next acts by itself.
    fn due(&self) -> u64 {
        NEVER
    }

    /// A bus read. It catches up by itself.
    fn read(&mut self, _at: Moment, _register: u8) -> u8 {
        0xFF
    }

    /// A bus write. It catches up by itself.
    fn write(&mut self, _at: Moment, _register: u8, _value: u8) {}

    /// Whether a read of `register` changes nothing.
    fn is_steady_at(&self, _register: u8) -> bool {
        true
    }

    /// Takes it that it has reached `now`, and counts on from there with these clocks.
    fn set_clocks(&mut self, _now: u64, _clocks: Clocks) {}

    /// Takes the reset button.
    fn reset(&mut self) {}

    /// Its hazards and trace, if it has any.
    fn observed(&mut self) -> Option<&mut dyn Observed> {
        None
    }
}

pub(super) fn build(plan: startbit_boards::Device, clocks: Clocks) -> Box<dyn Hardware> {
    let part = match plan.model {
        Model::Chip { chip, variant, mut shown, straps } => {
            let is_chosen = !shown.is_empty();
            if !is_chosen {
                shown.extend(chip.info().registers.iter().map(|register| register.name));
            }
            let clock_hz = plan.clock_hz;
            let ratio = clocks.ratio_of(clock_hz.unwrap_or(clocks.cpu_hz));
            let chip = ClockedChip::new(chip, plan.title, ratio, clocks.time_unit());
            return Box::new(BoardChip { chip, variant, shown, is_chosen, clock_hz, straps });
        }
        Model::Part(part) => part,
    };
    match part {
        Part::Interrupts => Box::new(Interrupts::default()),
        Part::Terminal(settings) => Box::new(Terminal::new(settings, clocks)),
        Part::Lcd { columns, rows } => Box::new(Lcd::new(plan.title, columns, rows, clocks)),
        Part::Leds { count, colour } => Box::new(Leds::new(count, colour)),
        Part::Buttons { keys, is_active_high } => Box::new(Buttons::new(&keys, is_active_high)),
        Part::Speaker => Box::new(Speaker::default()),
        Part::Keyboard => Box::new(Keyboard::new(clocks)),
        Part::Analyser(names) => Box::new(Probes::new(&names, clocks)),
    }
}
