//! A one-shot timer.

use super::ticks_until;
use crate::NEVER;

/// Expires once, a given time after it was started.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Delay {
    deadline: u64,
}

crate::state_fields!(Delay { deadline });

impl Default for Delay {
    fn default() -> Self {
        Self { deadline: NEVER }
    }
}

impl Delay {
    /// A delay lasts at least one tick, so that one which restarts itself lets time pass.
    #[inline]
    pub fn start(&mut self, now: u64, ticks: u32) {
        self.deadline = now + u64::from(ticks.max(1));
    }

    #[inline]
    pub fn stop(&mut self) {
        self.deadline = NEVER;
    }

    #[inline]
    pub fn running(&self) -> bool {
        self.deadline != NEVER
    }

    #[inline]
    pub fn ticks_left(&self, now: u64) -> u32 {
        if self.running() { ticks_until(self.deadline, now) } else { 0 }
    }

    #[inline]
    pub fn deadline(&self) -> u64 {
        self.deadline
    }
}
