//! One of the IPC's two serial receivers.

use startbit_chips::blocks::{FrameFormat, Receiver, ReceiverSetup};
use startbit_chips::state_fields;

use crate::queue::Queue;

pub(super) const CAPACITY_BYTES: usize = 23;
/// The handshake asks the sender to stop when this many bytes are waiting.
const HANDSHAKE_BYTES: usize = 20;

/// A receiver with its buffer and handshake.
#[derive(Default)]
pub(crate) struct SerialInput {
    pub(crate) is_open: bool,
    pub(crate) buffer: Queue<u8, CAPACITY_BYTES>,
    receiver: Receiver,
    framing_error: bool,
}

state_fields!(SerialInput { is_open, buffer, receiver, framing_error });

impl SerialInput {
    /// Takes the level on the line and the ZX8302's rate.
    #[inline]
    pub(crate) fn watch(&mut self, now: u64, line: bool, ticks_per_bit: u32) {
        let (enabled, format) = (self.is_open, FrameFormat::default());
        self.receiver.configure(now, ReceiverSetup { line, enabled, ticks_per_bit, format });
    }

    /// Its handshake: whether the other end may send.
    #[inline]
    pub(crate) fn is_ready(&self) -> bool {
        self.is_open && self.buffer.len() < HANDSHAKE_BYTES
    }

    pub(super) fn take_framing_error(&mut self) -> bool {
        std::mem::take(&mut self.framing_error)
    }

    #[inline]
    pub(super) fn deadline(&self) -> u64 {
        self.receiver.deadline()
    }

    pub(super) fn run(&mut self, now: u64) {
        if self.deadline() <= now && self.receiver.run(now) {
            self.framing_error |= self.receiver.framing_error();
            self.buffer.push(self.receiver.data() as u8);
        }
    }
}
