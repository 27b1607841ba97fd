//! The computer's end of the bench: an ACIA, and a polled driver that echoes what it receives.
//!
//! The driver touches only the chip's registers. It also has a port pin with which to stop the
//! terminal, since a 6551 cannot raise RTS and go on sending.

use startbit_chips::blocks::{FrameFormat, Parity};
use startbit_chips::mc6850::{self, CrBits, CrDivide, CrTc, Mc6850};
use startbit_chips::mos6551::{
    self, CommandBits, CommandPmc, CommandTic, ControlBits, ControlWl, Mos6551,
};
use startbit_chips::{Chip, state_fields};

use super::knobs::{Knobs, Switch};
use super::options::{Part, Strategy};
use crate::clock::{ClockedChip, Ratio};
use crate::diagnostics::{Observed, TimeUnit};
use crate::queue::Queue;
use crate::serial::cable::{Levels, SerialDevice};
use crate::serial::terminal::Terminal;
use crate::serial::{CRYSTAL_HZ, baud_of};

/// The room left in the queue when the driver stops the terminal.
const SPARE_BYTES: usize = 8;
const UNIT: TimeUnit = TimeUnit::Microseconds { machine_hz: CRYSTAL_HZ };

/// Where a chip keeps what the driver needs.
struct Registers {
    status: u8,
    data: u8,
    full: u8,
    empty: u8,
    far_end_busy: u8,
    /// Framing, parity and overrun.
    errors: [u8; 3],
    /// A status bit which says that the data has been read before.
    stale: u8,
}

const MOS6551: Registers = Registers {
    status: mos6551::STATUS,
    data: mos6551::RDR,
    full: mos6551::STATUS_RDRF,
    empty: mos6551::STATUS_TDRE,
    far_end_busy: mos6551::STATUS_DSR,
    errors: [mos6551::STATUS_FE, mos6551::STATUS_PE, mos6551::STATUS_OVRN],
    stale: 0,
};

const MC6850: Registers = Registers {
    status: mc6850::SR,
    data: mc6850::RDR,
    full: mc6850::SR_RDRF,
    empty: mc6850::SR_TDRE,
    far_end_busy: mc6850::SR_CTS,
    errors: [mc6850::SR_FE, mc6850::SR_PE, mc6850::SR_OVRN],
    stale: mc6850::SR_OVRN,
};

/// What the driver has seen.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Counts {
    pub(super) received: u32,
    pub(super) sent: u32,
    /// Framing, parity and overrun.
    pub(super) errors: [u32; 3],
}

state_fields!(Counts { received, sent, errors });

pub(super) struct Driver {
    knobs: Knobs,
    /// It follows `knobs`, and saves a look-up at every event.
    part: Part,
    /// The cable's time. Only the chip in the socket keeps up with it.
    now: u64,
    mos6551: ClockedChip<Mos6551>,
    mc6850: ClockedChip<Mc6850>,
    to_send: Queue<u8, 256>,
    /// It polls twice in a frame's time.
    ticks_to_poll: u32,
    sent_at_last_poll: bool,
    pub(super) received: Terminal<80, 4>,
    pub(super) counts: Counts,
}

state_fields!(Driver {
    knobs,
    mos6551,
    mc6850,
    to_send,
    ticks_to_poll,
    sent_at_last_poll,
    received,
    counts
});

impl Driver {
    /// It does nothing until it is reset.
    pub(super) fn new(knobs: Knobs) -> Self {
        Self {
            knobs,
            part: knobs.part(),
            now: 0,
            mos6551: ClockedChip::new(
                Mos6551::new(mos6551::Variant::Default),
                "6551",
                Ratio::SAME,
                UNIT,
            ),
            mc6850: ClockedChip::new(
                Mc6850::new(mc6850::Variant::Default),
                "6850",
                Ratio::SAME,
                UNIT,
            ),
            to_send: Queue::default(),
            ticks_to_poll: 0,
            sent_at_last_poll: false,
            received: Terminal::default(),
            counts: Counts::default(),
        }
    }

    pub(super) fn knobs(&self) -> Knobs {
        self.knobs
    }

    pub(super) fn chip(&self) -> &dyn Chip {
        match self.part {
            Part::Mos6551(_) => &*self.mos6551,
            Part::Mc6850(_) => &*self.mc6850,
        }
    }

    fn read(&mut self, address: u8) -> u8 {
        match self.part {
            Part::Mos6551(_) => self.mos6551.read(self.now, address),
            Part::Mc6850(_) => self.mc6850.read(self.now, address),
        }
    }

    fn write(&mut self, address: u8, value: u8) {
        match self.part {
            Part::Mos6551(_) => self.mos6551.write(self.now, address, value),
            Part::Mc6850(_) => self.mc6850.write(self.now, address, value),
        }
    }

    fn bit_ticks(&self) -> u32 {
        match self.part {
            Part::Mos6551(_) => self.mos6551.bit_ticks(),
            Part::Mc6850(_) => self.mc6850.bit_ticks(),
        }
    }

    /// The rate at which the chip sends.
    pub(super) fn baud(&self) -> u32 {
        baud_of(CRYSTAL_HZ, self.bit_ticks())
    }

    /// Queues as many of `bytes` as fit.
    pub(super) fn send(&mut self, bytes: &[u8]) {
        self.to_send.push_some(bytes);
    }

    pub(super) fn chips(&mut self, each: &mut dyn FnMut(&mut dyn Observed)) {
        each(&mut self.mos6551);
        each(&mut self.mc6850);
    }

    pub(super) fn set(&mut self, knobs: Knobs) {
        self.knobs = knobs;
        if knobs.part() == self.part { self.program() } else { self.reset() }
    }

    /// Follows a loaded state, in which the cable's time is `now`.
    pub(super) fn restored(&mut self, now: u64) {
        self.now = now;
        self.fit_variant();
    }

    fn fit_variant(&mut self) {
        self.part = self.knobs.part();
        self.mos6551.align(self.now);
        self.mc6850.align(self.now);
        match self.part {
            Part::Mos6551(variant) => self.mos6551.set_variant(variant),
            Part::Mc6850(variant) => self.mc6850.set_variant(variant),
        }
    }

    pub(super) fn reset(&mut self) {
        self.fit_variant();
        self.to_send.clear();
        self.counts = Counts::default();
        self.mos6551.set_res_n(false);
        self.mos6551.set_res_n(true);
        self.mc6850.write(self.now, mc6850::CR, mc6850::CR_DIVIDE_MASTER_RESET);
        self.program();
    }

    fn program(&mut self) {
        match self.part {
            Part::Mos6551(_) => self.program_6551(),
            Part::Mc6850(_) => self.program_6850(),
        }
        self.ticks_to_poll = self.poll_ticks();
    }

    fn program_6850(&mut self) {
        let transmitter = match [Switch::RtsHigh, Switch::Break].map(|it| self.knobs.is_on(it)) {
            [true, _] => CrTc::RtsHigh,
            [_, true] => CrTc::Break,
            _ => CrTc::RtsLow,
        };
        self.mc6850.set_rx_clock_ticks(self.knobs.rate().divisor());
        self.mc6850.set_tx_clock_ticks(self.knobs.rate().divisor());
        let control =
            CrBits::default().with_divide(CrDivide::By16).with_word(self.knobs.mc6850_word());
        self.write(mc6850::CR, control.with_tc(transmitter).into());
    }

    fn program_6551(&mut self) {
        let knobs = self.knobs;
        let FrameFormat { data_bits, parity, stop_half_bits } = knobs.format();
        let length = ControlWl::ALL.iter().copied().find(|length| length.bits() == data_bits);
        let control = ControlBits::default()
            .with_rate(knobs.rate())
            .with_rcs(true)
            .with_wl(length.unwrap_or(ControlWl::Bits8))
            .with_sbn(stop_half_bits > 2);
        let (transmitter, echoes) = match knobs.strategy() {
            _ if knobs.is_on(Switch::RtsHigh) => (CommandTic::Off, false),
            _ if knobs.is_on(Switch::Break) => (CommandTic::Break, false),
            Strategy::ChipEchoes => (CommandTic::Off, true),
            _ => (CommandTic::On, false),
        };
        let command = CommandBits::default()
            .with_dtr(!knobs.is_on(Switch::DtrHigh))
            .with_ird(true)
            .with_tic(transmitter)
            .with_echo(echoes);
        let kind = CommandPmc::ALL.iter().copied().find(|kind| kind.parity() == parity);
        let command = kind.map_or(command, |kind| command.with_pme(true).with_pmc(kind));
        self.write(mos6551::CONTROL, control.into());
        self.write(mos6551::COMMAND, command.into());
    }

    /// Half of a frame's time.
    fn poll_ticks(&self) -> u32 {
        let FrameFormat { data_bits, parity, stop_half_bits } = self.knobs.format();
        let half_bits = 2 * (1 + data_bits + u32::from(parity != Parity::None)) + stop_half_bits;
        (self.bit_ticks().saturating_mul(half_bits) / 4).max(1)
    }

    fn poll(&mut self) {
        let strategy = self.knobs.strategy();
        let just_sent = std::mem::take(&mut self.sent_at_last_poll);
        let may_send = !self.to_send.is_empty() && strategy != Strategy::ChipEchoes;
        if strategy == Strategy::Asleep && !may_send {
            return;
        }
        let registers = match self.part {
            Part::Mos6551(_) => &MOS6551,
            Part::Mc6850(_) => &MC6850,
        };
        let status = self.read(registers.status);
        if status & (registers.full | registers.stale) != 0 && strategy != Strategy::Asleep {
            self.receive(registers, status);
        }
        let is_flag_stuck =
            matches!(self.part, Part::Mos6551(_)) && !self.mos6551.params().double_buffered;
        let holds_back = strategy != Strategy::Trusting
            && (status & registers.far_end_busy != 0 || is_flag_stuck && just_sent);
        if may_send
            && status & registers.empty != 0
            && !holds_back
            && let Some(byte) = self.to_send.pop()
        {
            self.write(registers.data, byte);
            self.sent_at_last_poll = true;
            self.counts.sent = self.counts.sent.wrapping_add(1);
        }
    }

    fn receive(&mut self, registers: &Registers, status: u8) {
        let byte = self.read(registers.data);
        for (count, bit) in self.counts.errors.iter_mut().zip(registers.errors) {
            *count = count.wrapping_add(u32::from(status & bit != 0));
        }
        if status & registers.stale != 0 {
            return;
        }
        self.counts.received = self.counts.received.wrapping_add(1);
        match status & (registers.errors[0] | registers.errors[1]) {
            0 => self.received.put(byte),
            _ => self.received.put_damaged(byte),
        }
        if self.knobs.strategy() != Strategy::ChipEchoes {
            self.to_send.push(byte);
        }
    }
}

impl SerialDevice for Driver {
    #[inline]
    fn next_event(&self) -> Option<u64> {
        let until_chip = match self.part {
            Part::Mos6551(_) => self.mos6551.next_event(),
            Part::Mc6850(_) => self.mc6850.next_event(),
        };
        Some(until_chip.unwrap_or(u64::MAX).min(u64::from(self.ticks_to_poll)))
    }

    #[inline]
    fn advance(&mut self, ticks: u64) {
        self.now += ticks;
        match self.part {
            Part::Mos6551(_) => self.mos6551.catch_up(self.now),
            Part::Mc6850(_) => self.mc6850.catch_up(self.now),
        }
        self.ticks_to_poll = u64::from(self.ticks_to_poll).saturating_sub(ticks) as u32;
        if self.ticks_to_poll == 0 {
            self.ticks_to_poll = self.poll_ticks();
            self.poll();
        }
    }

    /// A slow host holds the 6551 through DSR, since CTS would cut a byte.
    #[inline]
    fn connect(&mut self, terminal: Levels) -> Levels {
        let is_on = |switch: Switch| self.knobs.is_on(switch);
        let (data, rts_n) = match self.part {
            Part::Mos6551(_) => {
                self.mos6551.set_rxd(terminal.data);
                self.mos6551.set_cts_n(is_on(Switch::CtsHigh));
                let host_is_slow = !terminal.is_ready && !is_on(Switch::CtsHigh);
                self.mos6551.set_dsr_n(is_on(Switch::DsrHigh) || host_is_slow);
                self.mos6551.set_dcd_n(is_on(Switch::DcdHigh));
                (self.mos6551.txd(), self.mos6551.rts_n())
            }
            Part::Mc6850(_) => {
                self.mc6850.set_rxd(terminal.data);
                self.mc6850.set_cts_n(!terminal.is_ready);
                self.mc6850.set_dcd_n(is_on(Switch::DcdHigh));
                (self.mc6850.txd(), self.mc6850.rts_n())
            }
        };
        Levels { data, is_ready: !rts_n && self.to_send.room() > SPARE_BYTES }
    }

    fn bauds(&self) -> [u32; 2] {
        [self.baud(); 2]
    }
}
