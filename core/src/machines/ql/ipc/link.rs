//! The IPC's end of COMDATA and COMCTL.

use startbit_chips::state::LATEST_TIME;
use startbit_chips::zx8302::Zx8302;
use startbit_chips::{NEVER, state_enum, state_fields};

use super::{SCAN_TICKS, cycles};

/// From seeing COMDATA low to the first pulse, with half a turn of the loop that looks.
const ANSWER_TICKS: u64 = cycles(9);
/// From the first pulse to the second.
const PULSES_APART_TICKS: u64 = cycles(6);
/// From the second pulse to the next look at COMDATA, with a share of the work between nibbles.
const RECOVERY_TICKS: u64 = cycles(10);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Phase {
    /// The firmware is starting, until the deadline.
    Starting,
    /// It will not go on until it has seen COMDATA high.
    #[default]
    AwaitingHigh,
    /// Between commands: it looks at COMDATA once in each scan of the keyboard.
    Scanning,
    /// Within a command: it watches COMDATA.
    Listening,
    FirstPulse,
    SecondPulse,
}

state_enum!(Phase { Starting, AwaitingHigh, Scanning, Listening, FirstPulse, SecondPulse });

/// Moves one bit each way for each time that the ZX8302 pulls COMDATA low.
pub(crate) struct Link {
    phase: Phase,
    deadline: u64,
    /// When the IPC was last free to look at COMDATA.
    free_time: u64,
    /// What the ZX8302 showed between the pulses.
    sampled: bool,
}

state_fields!(Link { phase, deadline, free_time <= LATEST_TIME, sampled });

impl Default for Link {
    fn default() -> Self {
        Self { phase: Phase::default(), deadline: NEVER, free_time: 0, sampled: true }
    }
}

impl Link {
    pub(super) fn starting_until(time: u64) -> Self {
        Self { phase: Phase::Starting, deadline: time, ..Self::default() }
    }

    /// Takes the level that the ZX8302 puts on COMDATA.
    #[inline]
    pub(crate) fn watch(&mut self, now: u64, comdata: bool) {
        let waited = now.saturating_sub(self.free_time);
        let seen = match (self.phase, comdata) {
            (Phase::AwaitingHigh, true) => {
                (self.phase, self.free_time) = (Phase::Scanning, now);
                return;
            }
            (Phase::Scanning, false) => self.free_time + (waited / SCAN_TICKS + 1) * SCAN_TICKS,
            (Phase::Listening, false) => self.free_time + waited,
            _ => return,
        };
        (self.phase, self.deadline) = (Phase::FirstPulse, seen + ANSWER_TICKS);
    }

    pub(super) fn return_to_scanning(&mut self) {
        if self.phase == Phase::Listening {
            self.phase = Phase::Scanning;
        }
    }

    #[inline]
    pub(super) fn deadline(&self) -> u64 {
        self.deadline
    }

    /// Does what is due, showing `answer` between the pulses. Returns whether it pulsed COMCTL,
    /// and the ZX8302's bit if that ended a transfer.
    pub(super) fn run(
        &mut self,
        now: u64,
        chip: &mut Zx8302,
        answer: bool,
    ) -> (bool, Option<bool>) {
        self.deadline = NEVER;
        match self.phase {
            Phase::FirstPulse => {
                pulse(chip);
                chip.set_comdata_in(answer);
                self.sampled = chip.comdata_out();
                (self.phase, self.deadline) = (Phase::SecondPulse, now + PULSES_APART_TICKS);
                (true, None)
            }
            Phase::SecondPulse => {
                pulse(chip);
                chip.set_comdata_in(true);
                (self.phase, self.free_time) = (Phase::Listening, now + RECOVERY_TICKS);
                (true, Some(self.sampled))
            }
            _ => {
                chip.set_comdata_in(true);
                self.phase = Phase::AwaitingHigh;
                (false, None)
            }
        }
    }
}

pub(super) fn pulse(chip: &mut Zx8302) {
    chip.set_comctl_n(false);
    chip.set_comctl_n(true);
}
