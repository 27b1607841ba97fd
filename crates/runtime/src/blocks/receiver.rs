//! Turns the levels on a line into bytes.

use super::{FrameFormat, Parity};
use crate::NEVER;

/// Everything that a [`Receiver`] is told from outside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ReceiverSetup {
    /// The level on the line.
    pub line: bool,
    /// Whether a start bit is accepted. A frame that has begun is finished either way.
    pub enabled: bool,
    /// The length of a bit. 0 is a stopped clock, which loses the frame.
    pub ticks_per_bit: u32,
    /// The frame expected. Only the first stop bit is looked at.
    pub format: FrameFormat,
}

crate::state_fields!(ReceiverSetup { line, enabled, ticks_per_bit, format });

/// Waits for a falling edge, then samples the middle of each bit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Receiver {
    setup: ReceiverSetup,
    /// The samples so far, the start bit lowest.
    samples: u32,
    sample_count: u32,
    deadline: u64,
    data: u8,
    parity_error: bool,
    framing_error: bool,
}

crate::state_fields!(Receiver {
    setup, samples, sample_count <= 11, deadline, data, parity_error, framing_error
});

impl Default for Receiver {
    fn default() -> Self {
        Self {
            setup: ReceiverSetup::default(),
            samples: 0,
            sample_count: 0,
            deadline: NEVER,
            data: 0,
            parity_error: false,
            framing_error: false,
        }
    }
}

impl Receiver {
    /// Takes the line's level and the settings as they are from `now` on.
    #[inline]
    pub fn configure(&mut self, now: u64, setup: ReceiverSetup) {
        let line_fell = self.setup.line && !setup.line;
        self.setup = setup;
        if setup.ticks_per_bit == 0 {
            self.abort();
        } else if line_fell && setup.enabled && !self.busy() {
            self.samples = 0;
            self.sample_count = 0;
            self.deadline = now + u64::from(setup.ticks_per_bit.div_ceil(2));
        }
    }

    /// Takes the sample that is due `now`. Returns whether it completed a frame.
    #[inline]
    pub fn run(&mut self, now: u64) -> bool {
        let ReceiverSetup { line, ticks_per_bit, format, .. } = self.setup;
        if self.sample_count == 0 && line {
            // The start bit did not last to its middle, so it was noise.
            self.abort();
            return false;
        }
        if self.sample_count <= format.payload_bits() {
            self.samples |= u32::from(line) << self.sample_count;
            self.sample_count += 1;
            self.deadline = now + u64::from(ticks_per_bit.max(1));
            return false;
        }
        let payload: u32 = self.samples >> 1;
        self.data = (payload & format.data_mask()) as u8;
        self.parity_error = matches!(format.parity, Parity::Even | Parity::Odd)
            && payload != format.payload(payload);
        self.framing_error = !line;
        self.abort();
        true
    }

    /// Checks the parity bit of the frame that [`run`](Self::run) has just completed, even if the
    /// parity is mark or space.
    pub fn check_mark_and_space(&mut self) {
        let (format, payload) = (self.setup.format, self.samples >> 1);
        self.parity_error = format.parity != Parity::None && payload != format.payload(payload);
    }

    /// Forgets the frame in progress.
    #[inline]
    pub fn abort(&mut self) {
        self.deadline = NEVER;
    }

    /// Whether a frame is in progress.
    #[inline]
    #[must_use]
    pub fn busy(&self) -> bool {
        self.deadline != NEVER
    }

    /// The data of the last frame.
    #[inline]
    #[must_use]
    pub fn data(&self) -> u32 {
        u32::from(self.data)
    }

    /// Whether the last frame's parity was wrong.
    #[inline]
    #[must_use]
    pub fn parity_error(&self) -> bool {
        self.parity_error
    }

    /// Whether the last frame's stop bit was low.
    #[inline]
    #[must_use]
    pub fn framing_error(&self) -> bool {
        self.framing_error
    }

    /// When [`run`](Self::run) must next be called.
    #[inline]
    #[must_use]
    pub fn deadline(&self) -> u64 {
        self.deadline
    }
}
