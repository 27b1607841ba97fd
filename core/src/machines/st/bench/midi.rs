//! The MIDI port, and the synthesiser and log that listen to it.

use startbit_chips::state_fields;

use crate::diagnostics::TimeUnit;
use crate::machines::st::keyboard::CLOCK_HZ;
use crate::serial::midi::{Message, MidiPort, Synthesiser};
use crate::ui::{Hex, Log, Tone};

/// The ACIA's clock is 500 kHz.
const MICROSECONDS_PER_TICK: u64 = 2;

/// Times are in microseconds, which are the 6301's cycles.
#[derive(Clone, Debug)]
pub(crate) struct Interface {
    /// Both the host and the synthesiser are at its far end.
    pub(crate) port: MidiPort<MICROSECONDS_PER_TICK>,
    pub(crate) synthesiser: Synthesiser,
    pub(crate) log: Log,
}

state_fields!(Interface { port, synthesiser, log });

impl Default for Interface {
    fn default() -> Self {
        Self {
            port: MidiPort::new(CLOCK_HZ, TimeUnit::Microseconds { machine_hz: CLOCK_HZ }),
            synthesiser: Synthesiser::default(),
            log: Log::default(),
        }
    }
}

impl Interface {
    /// Runs from `now` to `end`, or until the interrupt pin changes. Returns the time reached.
    pub(crate) fn run(&mut self, mut now: u64, end: u64, frame_start: u64) -> u64 {
        let interrupt = self.port.acia.irq_n();
        while now < end && self.port.acia.irq_n() == interrupt {
            now = self.port.deadline().clamp(now + 1, end);
            self.advance_to(now, frame_start);
        }
        now
    }

    /// Runs up to `time`, which is not past the port's deadline.
    #[inline]
    pub(crate) fn advance_to(&mut self, time: u64, frame_start: u64) {
        self.port.advance_to(time);
        while let Some(frame) = self.port.far_end.take_received() {
            if let Some(message) = self.synthesiser.take(frame.byte, (time - frame_start) as u32) {
                self.note(Tone::Other, message);
            }
        }
    }

    /// Adds `message` to the log.
    pub(crate) fn note(&mut self, tone: Tone, message: Message) {
        if !message.is_pulse() {
            self.log.push(tone, format_args!("{}\t{message}", Hex(message.bytes())));
        }
    }
}
