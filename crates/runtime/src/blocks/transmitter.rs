//! Turns bytes into levels on a line.

use super::{FrameFormat, ticks_until};
use crate::NEVER;
use crate::state::LATEST_TIME;

/// Everything that a [`Transmitter`] is told from outside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TransmitterSetup {
    /// Whether a byte is waiting to be taken.
    pub ready: bool,
    /// The length of a bit. 0 is a stopped clock.
    pub ticks_per_bit: u32,
    /// The frame sent.
    pub format: FrameFormat,
    /// Whether an idle transmitter waits for its free-running bit clock, or only for the next tick.
    pub aligned: bool,
    /// How long before its start bit a byte is taken. At most half a bit counts.
    pub lead_ticks: u32,
}

crate::state_fields!(TransmitterSetup { ready, ticks_per_bit, format, aligned, lead_ticks });

/// What a [`Transmitter`] asks of its owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TransmitterEvent {
    /// It wants the waiting byte: call [`Transmitter::load`].
    Take,
    /// The last stop bit is over and no frame follows.
    Idle,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Idle,
    /// At the deadline, the lowest bit of the shift register goes out.
    Shift,
    /// The stop is on the line. At the deadline, a waiting byte is taken.
    Stop,
    /// The stop is on the line, and no byte was waiting.
    Finish,
}

crate::state_enum!(Phase { Idle, Shift, Stop, Finish });

/// A shift register and its bit clock. The holding register belongs to the owner.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transmitter {
    setup: TransmitterSetup,
    phase: Phase,
    line: bool,
    /// The bits still to go before the stop, the next one lowest.
    shifter: u32,
    bits_left: u32,
    /// A time at which the bit clock had an edge.
    clock_edge: u64,
    deadline: u64,
}

crate::state_fields!(Transmitter {
    setup, phase, line, shifter, bits_left <= 32, clock_edge <= LATEST_TIME, deadline
});

impl Default for Transmitter {
    fn default() -> Self {
        Self {
            setup: TransmitterSetup::default(),
            phase: Phase::Idle,
            line: true,
            shifter: 0,
            bits_left: 0,
            clock_edge: 0,
            deadline: NEVER,
        }
    }
}

impl Transmitter {
    /// Takes the settings as they are from `now` on. The bit on the line keeps its length.
    #[inline]
    pub fn configure(&mut self, now: u64, setup: TransmitterSetup) {
        if setup != self.setup {
            self.setup = setup;
            self.reschedule(now);
        }
    }

    /// Like [`configure`](Self::configure), when only [`TransmitterSetup::ready`] may have changed.
    #[inline]
    pub fn set_ready(&mut self, now: u64, ready: bool) {
        if ready != self.setup.ready {
            self.setup.ready = ready;
            self.reschedule(now);
        }
    }

    fn reschedule(&mut self, now: u64) {
        if self.setup.ticks_per_bit == 0 {
            self.deadline = NEVER;
        } else if self.phase == Phase::Idle {
            self.deadline = if self.setup.ready { self.next_chance(now) } else { NEVER };
        } else if self.deadline == NEVER {
            self.deadline = now + self.bit_ticks();
        }
    }

    /// The first time after `now` at which an idle transmitter can take a byte.
    fn next_chance(&self, now: u64) -> u64 {
        if !self.setup.aligned {
            return now + 1;
        }
        let since_edge = (now + self.lead_ticks()).saturating_sub(self.clock_edge);
        now + self.bit_ticks() - since_edge % self.bit_ticks()
    }

    #[inline]
    fn bit_ticks(&self) -> u64 {
        u64::from(self.setup.ticks_per_bit.max(1))
    }

    #[inline]
    fn lead_ticks(&self) -> u64 {
        u64::from(self.setup.lead_ticks).min(self.bit_ticks() / 2)
    }

    #[inline]
    fn stop_ticks(&self) -> u64 {
        self.bit_ticks() * u64::from(self.setup.format.stop_half_bits.max(2)) / 2
    }

    /// Does what is due `now`.
    #[inline]
    pub fn run(&mut self, now: u64) -> Option<TransmitterEvent> {
        match self.phase {
            Phase::Idle | Phase::Stop if self.setup.ready => {
                self.phase = Phase::Shift;
                self.deadline = now + self.lead_ticks();
                self.bits_left = self.setup.format.payload_bits() + 1;
                return Some(TransmitterEvent::Take);
            }
            Phase::Shift if self.bits_left > 0 => {
                self.line = self.shifter & 1 == 1;
                self.shifter >>= 1;
                self.bits_left -= 1;
                self.deadline = now + self.bit_ticks();
            }
            Phase::Shift => {
                self.line = true;
                self.phase = Phase::Stop;
                self.deadline = now + self.stop_ticks() - self.lead_ticks();
            }
            Phase::Stop => {
                self.phase = Phase::Finish;
                self.deadline = now + self.lead_ticks();
            }
            Phase::Idle | Phase::Finish => {
                self.abort(now);
                return Some(TransmitterEvent::Idle);
            }
        }
        None
    }

    /// Puts `data` in the shift register. In mid-frame, the bits still to go come from it.
    pub fn load(&mut self, data: u32) {
        let format = self.setup.format;
        let bits_sent = (format.payload_bits() + 1).saturating_sub(self.bits_left);
        self.shifter = format.payload(data) << 1 >> bits_sent;
    }

    /// Drops the frame in progress and holds the line high for `bits` whole bits, from 1 to 32.
    pub fn send_marks(&mut self, now: u64, bits: u32) {
        self.line = true;
        self.phase = Phase::Shift;
        self.shifter = u32::MAX;
        // The stop that follows is the last of them.
        self.bits_left = bits.clamp(1, 32) - 1;
        self.deadline = self.next_chance(now) + self.lead_ticks();
        self.reschedule(now);
    }

    /// Drops the frame in progress and raises the line.
    pub fn abort(&mut self, now: u64) {
        self.line = true;
        self.phase = Phase::Idle;
        self.reschedule(now);
    }

    /// Like [`abort`](Self::abort), and the bit clock starts again from `now`.
    pub fn reset(&mut self, now: u64) {
        self.clock_edge = now;
        self.abort(now);
    }

    /// The level on the line.
    #[inline]
    #[must_use]
    pub fn line(&self) -> bool {
        self.line
    }

    /// Whether a frame is in progress, from the taking of its byte to the end of its stop.
    #[inline]
    #[must_use]
    pub fn busy(&self) -> bool {
        self.phase != Phase::Idle
    }

    /// The time until the frame in progress ends.
    #[must_use]
    pub fn ticks_left(&self, now: u64) -> u32 {
        let after_deadline = match self.phase {
            Phase::Idle => return 0,
            Phase::Shift => u64::from(self.bits_left) * self.bit_ticks() + self.stop_ticks(),
            Phase::Stop => self.lead_ticks(),
            Phase::Finish => 0,
        };
        ticks_until(self.deadline.saturating_add(after_deadline), now)
    }

    /// When [`run`](Self::run) must next be called.
    #[inline]
    #[must_use]
    pub fn deadline(&self) -> u64 {
        self.deadline
    }
}
