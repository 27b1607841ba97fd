//! A model of the IPC's protocol, which needs no firmware.

use startbit_chips::zx8302::Zx8302;
use startbit_chips::{NEVER, state_fields};

use super::beeper::Beeper;
use super::keys::{Keys, Scan};
use super::link::Link;
use super::serial::{self, SerialInput};
use super::{Command, Exchange, Log, SCAN_TICKS, cycles, status};
use crate::queue::Queue;

/// The time that it takes to clear its memory.
const START_TICKS: u64 = cycles(540);
/// How long Ctrl-Alt-7 holds its interrupt before the IPC restarts.
const ALARM_TICKS: u64 = cycles(2 * 255 * 255);
/// The longest reply: a count and a full serial buffer.
const REPLY_NIBBLES: usize = 2 + 2 * serial::CAPACITY_BYTES;

/// The keyboard scanner, the serial receivers and the beeper, behind the link.
#[derive(Default)]
pub(crate) struct Model {
    pub(super) link: Link,
    pub(crate) keys: Keys,
    pub(super) serial: [SerialInput; 2],
    pub(super) beeper: Beeper,
    pub(crate) log: Log,
    /// The command whose parameters are arriving.
    command: Option<Command>,
    received: u64,
    received_bits: u32,
    reply: Queue<u8, REPLY_NIBBLES>,
    /// The bits of the reply's first nibble that have gone.
    replied_bits: u32,
    random: Random,
    pulls_ipl1: bool,
    /// When Ctrl-Alt-7 lets go of IPL0 and IPL2.
    alarm_end: Option<u64>,
}

state_fields!(Model {
    link, keys, serial, beeper, log, command, received, received_bits <= 64, reply,
    replied_bits <= 3, random, pulls_ipl1, alarm_end
});

impl Model {
    /// Starts the firmware afresh.
    pub(super) fn reset(&mut self, now: u64) {
        let (log, matrix) = (self.log.clone(), self.keys.matrix());
        *self = Self { log, link: Link::starting_until(now + START_TICKS), ..Self::default() };
        self.keys.set_matrix(now, matrix);
    }

    /// Whether it pulls IPL1, and IPL0 and IPL2.
    #[inline]
    pub(super) fn interrupts(&self) -> [bool; 2] {
        [self.pulls_ipl1, self.alarm_end.is_some()]
    }

    /// A port's handshake. The 8049's one timer cannot serve the speaker and a port at once.
    #[inline]
    pub(super) fn is_ready(&self, port: usize) -> bool {
        self.serial[port].is_ready() && !self.beeper.is_sounding()
    }

    /// When [`run`](Self::run) must next be called.
    #[inline]
    pub(super) fn deadline(&self) -> u64 {
        let serial = self.serial[0].deadline().min(self.serial[1].deadline());
        let others = self.keys.deadline().min(self.beeper.deadline());
        self.link.deadline().min(serial).min(others).min(self.alarm_end.unwrap_or(NEVER))
    }

    /// Does what is due `now`. Returns whether it pulsed COMCTL.
    pub(super) fn run(&mut self, now: u64, chip: &mut Zx8302) -> bool {
        if self.alarm_end.is_some_and(|end| end <= now) {
            self.reset(now);
        }
        self.serial.iter_mut().for_each(|input| input.run(now));
        self.beeper.run(now, &mut self.random);
        match self.keys.run(now) {
            Scan::Nothing => {}
            Scan::Key => self.random.stir((now / SCAN_TICKS) as u8),
            Scan::Alarm => {
                self.reset(now);
                self.link = Link::starting_until(NEVER);
                self.alarm_end = Some(now + ALARM_TICKS);
            }
        }
        self.link.deadline() <= now && self.run_link(now, chip)
    }

    fn run_link(&mut self, now: u64, chip: &mut Zx8302) -> bool {
        let answer = self.reply.front().map(|nibble| nibble << self.replied_bits & 8 != 0);
        let (pulsed, bit) = self.link.run(now, chip, answer.unwrap_or(true));
        match (bit, answer) {
            (None, _) => return pulsed,
            (Some(bit), None) => self.take_bit(now, bit),
            (Some(_), Some(_)) if self.replied_bits < 3 => self.replied_bits += 1,
            (Some(_), Some(_)) => {
                self.replied_bits = 0;
                self.reply.pop();
            }
        }
        if self.reply.is_empty() && self.command.is_none() && self.received_bits == 0 {
            self.link.return_to_scanning();
        }
        pulsed
    }

    fn take_bit(&mut self, now: u64, bit: bool) {
        self.received = self.received << 1 | u64::from(bit);
        self.received_bits += 1;
        if self.command.is_none() && self.received_bits >= 4 {
            self.command = Some(Command::from_nibble(self.received as u8));
            (self.received, self.received_bits) = (0, 0);
        }
        if let Some(command) = self.command.take_if(|c| self.received_bits >= c.parameter_bits()) {
            let parameters = std::mem::take(&mut self.received);
            self.received_bits = 0;
            self.obey(now, command, parameters);
            self.log.add(now, Exchange::new(command, parameters, self.reply.iter()));
        }
    }

    fn obey(&mut self, now: u64, command: Command, parameters: u64) {
        let port = command.port();
        match command {
            Command::Reset => self.reset(now),
            Command::Status => self.reply_byte(self.status()),
            Command::OpenSer1 | Command::OpenSer2 => self.serial[port].is_open = true,
            Command::CloseSer1 | Command::CloseSer2 => self.serial[port].is_open = false,
            Command::ReadSer1 | Command::ReadSer2 => {
                let error = u8::from(self.serial[port].take_framing_error()) << (6 + port);
                self.reply_byte(error | self.serial[port].buffer.len() as u8);
                while let Some(byte) = self.serial[port].buffer.pop() {
                    self.reply_byte(byte);
                }
            }
            Command::ReadKeys => self.keys.report(|nibble| _ = self.reply.push(nibble)),
            Command::ReadRow => self.reply_byte(self.keys.row(parameters as u8)),
            Command::StartSound => self.beeper.start(now, parameters),
            Command::StopSound => self.beeper.stop(),
            Command::SetSensitivity => self.pulls_ipl1 = parameters & 1 == 0,
            // The bits are timed by BAUDX4. The firmware wants the rate only for a time-out.
            Command::SetBaud => {}
            Command::Random => {
                self.random.next().to_le_bytes().into_iter().for_each(|b| self.reply_byte(b));
            }
            Command::Test => self.reply_byte(parameters as u8),
        }
    }

    fn reply_byte(&mut self, byte: u8) {
        self.reply.push_some(&[byte >> 4, byte & 0x0F]);
    }

    fn status(&self) -> u8 {
        let bit = |mask: u8, is_set: bool| mask * u8::from(is_set);
        status::SPARE_PIN
            | self.keys.status()
            | bit(status::SOUND, self.beeper.is_sounding())
            | bit(status::SERIAL[0], !self.serial[0].buffer.is_empty())
            | bit(status::SERIAL[1], !self.serial[1].buffer.is_empty())
    }
}

/// The generator behind command E and the beeper's noise.
#[derive(Default)]
pub(super) struct Random {
    seed: u16,
}

state_fields!(Random { seed });

impl Random {
    pub(super) fn next(&mut self) -> u16 {
        self.seed = self.seed.wrapping_mul(0x8D).wrapping_add(0x8B);
        // The low bits of such a generator repeat soonest.
        self.seed.swap_bytes()
    }

    fn stir(&mut self, amount: u8) {
        self.seed = self.seed.wrapping_add(amount.into());
    }
}
