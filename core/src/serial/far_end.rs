//! The UART at the other end of a serial cable.

use startbit_chips::blocks::{
    FrameFormat, Receiver, ReceiverSetup, Transmitter, TransmitterEvent, TransmitterSetup,
};
use startbit_chips::state::{LATEST_TIME, Limited, State, Visitor};
use startbit_chips::{NEVER, state_fields};

use super::Port;
use crate::queue::Queue;

/// The blocks count in this many parts of a tick, so that a fast rate is right on a slow clock.
const PARTS_PER_TICK: u64 = 64;
/// The room left when the far end asks the machine to stop, for bytes already on their way.
const SPARE_BYTES: usize = 64;

/// A frame that the far end received.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Received {
    /// The data.
    pub byte: u8,
    /// Whether the parity was wrong.
    pub parity_error: bool,
    /// Whether the stop bit was low.
    pub framing_error: bool,
}

state_fields!(Received { byte, parity_error, framing_error });

/// Turns a [`Port`]'s bytes into line levels and back, with hardware flow control both ways.
///
/// Times are the machine's ticks. Call [`advance_to`](Self::advance_to) at each
/// [`deadline`](Self::deadline) and at the start of each frame, when the host may have added bytes,
/// and then pass [`line`](Self::line) to the chip.
#[derive(Clone, Debug)]
pub struct FarEnd {
    /// Where its bytes come from and go. A terminal on the screen types into `to_machine` too.
    pub port: Port,
    clock_hz: u32,
    /// The rate at which it sends.
    baud: u32,
    receive_baud: u32,
    /// The length of a bit at each of those rates, which saves a division at every edge.
    bit_parts: [u32; 2],
    format: FrameFormat,
    transmitter: Transmitter,
    receiver: Receiver,
    machine_line: bool,
    may_send: bool,
    now_parts: u64,
    received: Queue<Received, 8>,
}

impl State for FarEnd {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        visitor.enter(name, 0);
        self.port.visit("port", visitor);
        self.baud.visit("baud", visitor);
        self.receive_baud.visit("receive_baud", visitor);
        self.format.visit("format", visitor);
        self.transmitter.visit("transmitter", visitor);
        self.receiver.visit("receiver", visitor);
        self.machine_line.visit("machine_line", visitor);
        self.may_send.visit("may_send", visitor);
        self.now_parts.visit_up_to(LATEST_TIME, "now_parts", visitor);
        self.received.visit("received", visitor);
        visitor.leave();
        self.measure_bits();
    }
}

impl FarEnd {
    /// An idle far end that may send.
    #[must_use]
    pub fn new(clock_hz: u32, baud: u32, format: FrameFormat) -> Self {
        let mut far_end = Self {
            port: Port::default(),
            clock_hz,
            baud,
            receive_baud: baud,
            bit_parts: [0; 2],
            format,
            transmitter: Transmitter::default(),
            receiver: Receiver::default(),
            machine_line: true,
            may_send: true,
            now_parts: 0,
            received: Queue::default(),
        };
        far_end.configure();
        far_end
    }

    /// Changes the rate and format from `now` on. A rate of 0 stops it.
    pub fn set_format(&mut self, now: u64, baud: u32, format: FrameFormat) {
        self.set_rates(now, baud, baud, format);
    }

    /// Like [`set_format`](Self::set_format), with a rate for each direction.
    pub fn set_rates(&mut self, now: u64, send_baud: u32, receive_baud: u32, format: FrameFormat) {
        self.advance_to(now);
        (self.baud, self.receive_baud, self.format) = (send_baud, receive_baud, format);
        self.configure();
    }

    /// Takes the level that the machine sends from `now` on.
    #[inline]
    pub fn set_line(&mut self, now: u64, level: bool) {
        if level != self.machine_line {
            self.change_line(now, level);
        }
    }

    fn change_line(&mut self, now: u64, level: bool) {
        self.advance_to(now);
        self.machine_line = level;
        self.configure_receiver();
    }

    /// Takes the machine's handshake. A frame that has begun is finished either way.
    #[inline]
    pub fn set_may_send(&mut self, now: u64, may_send: bool) {
        if may_send != self.may_send {
            self.change_handshake(now, may_send);
        }
    }

    fn change_handshake(&mut self, now: u64, may_send: bool) {
        self.advance_to(now);
        self.may_send = may_send;
        self.configure_transmitter();
    }

    /// The level that it sends to the machine.
    #[inline]
    #[must_use]
    pub fn line(&self) -> bool {
        self.transmitter.line()
    }

    /// Its handshake to the machine: whether the host has room for more.
    #[inline]
    #[must_use]
    pub fn is_ready(&self) -> bool {
        self.port.from_machine.room() > SPARE_BYTES
    }

    /// The rate at which it sends.
    #[must_use]
    pub fn baud(&self) -> u32 {
        self.baud
    }

    /// The format.
    #[must_use]
    pub fn format(&self) -> FrameFormat {
        self.format
    }

    /// A copy of the oldest frame not yet taken, for a terminal or a synthesiser. It keeps only the
    /// last few, so take them after each `advance_to`.
    #[inline]
    pub fn take_received(&mut self) -> Option<Received> {
        self.received.pop()
    }

    /// The time at which it next acts by itself, or [`NEVER`].
    #[inline]
    #[must_use]
    pub fn deadline(&self) -> u64 {
        match self.transmitter.deadline().min(self.receiver.deadline()) {
            due if due > LATEST_TIME => NEVER,
            due => due.div_ceil(PARTS_PER_TICK),
        }
    }

    /// Runs up to `time`, including what happens at `time`.
    #[inline]
    pub fn advance_to(&mut self, time: u64) {
        let end = time.saturating_mul(PARTS_PER_TICK).min(LATEST_TIME).max(self.now_parts);
        if self.transmitter.deadline().min(self.receiver.deadline()) <= end {
            self.run_events(end);
        }
        self.now_parts = end;
        self.transmitter.set_ready(end, self.has_byte_to_send());
    }

    #[inline]
    fn has_byte_to_send(&self) -> bool {
        self.may_send && !self.port.to_machine.is_empty()
    }

    fn run_events(&mut self, end: u64) {
        loop {
            let due = self.transmitter.deadline().min(self.receiver.deadline());
            if due > end {
                break;
            }
            self.now_parts = self.now_parts.max(due);
            if due == self.receiver.deadline() {
                self.run_receiver();
            } else {
                self.run_transmitter();
            }
        }
    }

    fn run_receiver(&mut self) {
        if self.receiver.run(self.now_parts) {
            let byte = self.receiver.data() as u8;
            self.port.from_machine.push(byte);
            self.received.push_over(Received {
                byte,
                parity_error: self.receiver.parity_error(),
                framing_error: self.receiver.framing_error(),
            });
        }
    }

    fn run_transmitter(&mut self) {
        if self.transmitter.run(self.now_parts) == Some(TransmitterEvent::Take) {
            self.transmitter.load(self.port.to_machine.pop().map_or(u32::MAX, u32::from));
            self.configure_transmitter();
        }
    }

    fn measure_bits(&mut self) {
        let parts_per_second = u64::from(self.clock_hz) * PARTS_PER_TICK;
        let parts = |baud: u32| {
            u32::try_from(parts_per_second.checked_div(baud.into()).unwrap_or(0))
                .unwrap_or(u32::MAX)
        };
        self.bit_parts = [parts(self.baud), parts(self.receive_baud)];
    }

    fn configure(&mut self) {
        self.measure_bits();
        self.configure_transmitter();
        self.configure_receiver();
    }

    fn configure_transmitter(&mut self) {
        let sending = TransmitterSetup {
            ready: self.has_byte_to_send(),
            ticks_per_bit: self.bit_parts[0],
            format: self.format,
            aligned: false,
            lead_ticks: 0,
        };
        self.transmitter.configure(self.now_parts, sending);
    }

    fn configure_receiver(&mut self) {
        let receiving = ReceiverSetup {
            line: self.machine_line,
            enabled: true,
            ticks_per_bit: self.bit_parts[1],
            format: self.format,
        };
        self.receiver.configure(self.now_parts, receiving);
    }
}
