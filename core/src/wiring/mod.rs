//! The parts that benches and machines put between their chips and the host.

mod far_end;
mod midi_port;
mod port;
mod probe;
mod queue;
mod ratio;
mod synth;

pub use far_end::{FarEnd, Received};
pub(crate) use midi_port::{MIDI_BAUD, MidiPort};
pub use port::Port;
pub use probe::{Edge, Probe};
pub use queue::Queue;
pub use ratio::Ratio;
pub use synth::Synth;
