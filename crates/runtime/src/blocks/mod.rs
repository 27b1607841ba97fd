//! The general parts that descriptions instantiate. None of them knows any chip.
//!
//! A block never counts ticks. It is told the time, and says when it must next be run.

pub(crate) mod counter;
pub(crate) mod delay;
pub(crate) mod fifo;
mod frame;
pub(crate) mod logic;
pub(crate) mod memory;
mod receiver;
mod transmitter;

pub use frame::{FrameFormat, Parity};
pub use receiver::{Receiver, ReceiverSetup};
pub use transmitter::{Transmitter, TransmitterEvent, TransmitterSetup};

/// The ticks from `now` to `deadline`, as rules see them.
fn ticks_until(deadline: u64, now: u64) -> u32 {
    u32::try_from(deadline.saturating_sub(now)).unwrap_or(u32::MAX)
}
