//! A serial cable with a terminal at its far end.

use startbit_chips::blocks::{FrameFormat, Parity};
use startbit_chips::state::{LATEST_TIME, Limited, State, Visitor};

use super::terminal::{Terminal, byte_for_key};
use super::terminal_setup::{Handshake, TerminalSetup};
use super::{FarEnd, Port};
use crate::diagnostics::Probe;
use crate::input::{KeyEvent, KeySet};

/// The terminal first sends in this frame after a reset, when the computer has set its port up.
const SETTLE_FRAMES: u8 = 5;

/// The data and the handshake that one end drives.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Levels {
    pub(crate) data: bool,
    pub(crate) is_ready: bool,
}

/// The computer's end of the cable. It counts the same ticks as the cable.
pub(crate) trait SerialDevice {
    /// Ticks until it next acts by itself.
    fn next_event(&self) -> Option<u64>;
    fn advance(&mut self, ticks: u64);
    /// Takes the terminal's levels and returns its own.
    fn connect(&mut self, terminal: Levels) -> Levels;
    /// The rates at which it receives and sends.
    fn bauds(&self) -> [u32; 2];

    /// Whether the terminal is to rest, although the computer is ready.
    fn is_pausing(&self) -> bool {
        false
    }
}

/// The cable, the lines' histories, and a terminal of 80 columns.
pub(crate) struct Cable<const ROWS: usize> {
    pub(crate) setup: TerminalSetup,
    pub(crate) clock_hz: u32,
    pub(crate) now: u64,
    far_end: FarEnd,
    /// The terminal's rates towards and from the computer.
    pub(crate) bauds: [u32; 2],
    pub(crate) terminal: Terminal<80, ROWS>,
    /// RxD, TxD, RTS and CTS, named from the computer's side.
    pub(crate) probes: [Probe; 4],
    settle_frames: u8,
    is_odd_frame: bool,
}

impl<const ROWS: usize> Cable<ROWS> {
    pub(crate) fn new(clock_hz: u32) -> Self {
        let lines = [("rxd", true), ("txd", true), ("rts_n", true), ("cts_n", false)];
        Self {
            setup: TerminalSetup::default(),
            clock_hz,
            now: 0,
            far_end: FarEnd::new(clock_hz, 0, FrameFormat::default()),
            bauds: [0; 2],
            terminal: Terminal::default(),
            probes: lines.map(|(name, level)| Probe::new(name, clock_hz, level)),
            settle_frames: SETTLE_FRAMES,
            is_odd_frame: false,
        }
    }

    pub(crate) fn port(&mut self) -> &mut Port {
        &mut self.far_end.port
    }

    pub(crate) fn probes(&mut self, each: &mut dyn FnMut(&mut Probe)) {
        self.probes.iter_mut().for_each(each);
    }

    /// Holds back what is still to be sent, since the computer has been reset.
    pub(crate) fn settle(&mut self) {
        self.settle_frames = SETTLE_FRAMES;
    }

    /// Puts a line on the terminal's screen that did not come down the cable.
    pub(crate) fn show_hint(&mut self, hint: &str) {
        hint.bytes().chain(*b"\r\n").for_each(|byte| self.terminal.put(byte));
    }

    /// Types at the terminal.
    pub(crate) fn type_key(&mut self, event: &KeyEvent, held: &KeySet) {
        if let Some(byte) = byte_for_key(event, held) {
            self.far_end.port.to_machine.push(byte);
        }
    }

    /// Whether a key typed now would be kept.
    pub(crate) fn has_room_for_key(&self) -> bool {
        self.far_end.port.to_machine.room() > 0
    }

    /// Takes what the host and the user have done since the last frame.
    pub(crate) fn begin_frame(&mut self, device: &mut impl SerialDevice) {
        self.settle_frames = self.settle_frames.saturating_sub(1);
        self.is_odd_frame = !self.is_odd_frame;
        self.set_rates(device);
        self.exchange(device);
    }

    /// Takes what a write to one of the computer's registers has done.
    pub(crate) fn follow(&mut self, device: &mut impl SerialDevice) {
        if self.setup.baud.is_none() && self.bauds != device.bauds() {
            self.set_rates(device);
        }
        self.exchange(device);
    }

    fn set_rates(&mut self, device: &impl SerialDevice) {
        self.bauds = self.setup.baud.map_or_else(|| device.bauds(), |baud| [baud; 2]);
        self.far_end.set_rates(self.now, self.bauds[0], self.bauds[1], self.setup.format);
    }

    /// The length of a frame that the terminal sends.
    pub(crate) fn frame_ticks(&self) -> u64 {
        let FrameFormat { data_bits, parity, stop_half_bits } = self.setup.format;
        let half_bits = 2 * (1 + data_bits + u32::from(parity != Parity::None)) + stop_half_bits;
        let ticks = u64::from(half_bits) * u64::from(self.clock_hz) / 2;
        ticks.checked_div(self.bauds[0].into()).unwrap_or(0)
    }

    /// Ticks until either end next acts by itself. It is at least 1.
    #[inline]
    pub(crate) fn next_event(&self, device: &impl SerialDevice) -> u64 {
        self.step_within(device.next_event().unwrap_or(u64::MAX))
    }

    #[inline]
    fn step_within(&self, ticks: u64) -> u64 {
        self.far_end.deadline().saturating_sub(self.now).min(ticks).clamp(1, u64::from(u32::MAX))
    }

    /// Runs both ends for `ticks`.
    pub(crate) fn advance(&mut self, mut ticks: u64, device: &mut impl SerialDevice) {
        while ticks > 0 {
            let until_device = device.next_event().unwrap_or(u64::MAX);
            let step = self.step_within(until_device).min(ticks);
            let device_acts = until_device <= step;
            (self.now, ticks) = (self.now + step, ticks - step);
            device.advance(step);
            if self.far_end.deadline() <= self.now {
                self.far_end.advance_to(self.now);
            }
            // Most of what the terminal does is to take samples, which the device cannot see.
            if device_acts || self.far_end.line() != self.probes[0].level() {
                self.exchange(device);
            }
            self.show_received(device);
        }
    }

    fn exchange(&mut self, device: &mut impl SerialDevice) {
        let is_willing = match self.setup.handshake {
            Handshake::Ready => true,
            Handshake::Slow => self.is_odd_frame,
            Handshake::Busy => false,
        };
        let far =
            Levels { data: self.far_end.line(), is_ready: is_willing && self.far_end.is_ready() };
        let near = device.connect(far);
        self.far_end.set_line(self.now, near.data);
        let may_send = near.is_ready && self.settle_frames == 0 && !device.is_pausing();
        self.far_end.set_may_send(self.now, may_send);
        let [rxd, txd, rts_n, cts_n] = &mut self.probes;
        rxd.set(self.now, far.data);
        txd.set(self.now, near.data);
        rts_n.set(self.now, !near.is_ready);
        cts_n.set(self.now, !far.is_ready);
    }

    #[inline]
    fn show_received(&mut self, device: &mut impl SerialDevice) {
        while let Some(frame) = self.far_end.take_received() {
            match frame.framing_error || frame.parity_error {
                true => self.terminal.put_damaged(frame.byte),
                false => self.terminal.put(frame.byte),
            }
            // It may have filled the host's queue.
            self.exchange(device);
        }
    }
}

impl<const ROWS: usize> State for Cable<ROWS> {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        visitor.enter(name, 0);
        self.now.visit_up_to(LATEST_TIME, "now", visitor);
        self.far_end.visit("far_end", visitor);
        self.bauds.visit("bauds", visitor);
        self.terminal.visit("terminal", visitor);
        self.probes.visit("probes", visitor);
        self.settle_frames.visit("settle_frames", visitor);
        self.is_odd_frame.visit("is_odd_frame", visitor);
        visitor.leave();
    }
}
