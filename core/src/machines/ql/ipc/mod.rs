//! The IPC: the QL's 8049 with real firmware, or else a model of its protocol.

mod beeper;
mod command;
mod firmware;
mod keys;
mod link;
mod log;
mod model;
mod monitor;
mod serial;

use startbit_chips::state::{State, Visitor};
use startbit_chips::zx8302::Zx8302;
use startbit_mcs48::CLOCKS_PER_CYCLE;

pub(crate) use self::command::Command;
pub(crate) use self::firmware::{Firmware, ROM};
pub(crate) use self::keys::{ALT, CTRL, SHIFT};
pub(crate) use self::log::{Exchange, Log};

use self::model::Model;
use super::{CLOCK_HZ, options};
use crate::machines::system::Setup;
use crate::media::firmware::Rom;
use crate::state::Fields;

const CRYSTAL_HZ: u32 = 11_000_000;

/// The ticks in this many machine cycles of the 8049.
const fn cycles(count: u64) -> u64 {
    count * (CLOCKS_PER_CYCLE * CLOCK_HZ) as u64 / CRYSTAL_HZ as u64
}

/// One turn of the main loop, which scans the keyboard and then looks for a command.
const SCAN_TICKS: u64 = cycles(310);

/// The bits of the reply to [`Command::Status`].
pub(super) mod status {
    pub(crate) const KEY: u8 = 0x01;
    pub(crate) const SOUND: u8 = 0x02;
    pub(crate) const MODIFIERS_CHANGED: u8 = 0x04;
    pub(crate) const HELD: u8 = 0x08;
    pub(crate) const SERIAL: [u8; 2] = [0x10, 0x20];
    /// A port pin that is not connected, and reads high.
    pub(crate) const SPARE_PIN: u8 = 0x40;
}

/// The user's firmware, if there is one and the options want it.
pub(super) fn firmware_for(setup: &Setup<'_>) -> Option<Rom> {
    setup.options.get(&options::IPC).then(|| setup.rom(&ROM))?
}

/// A state that was saved without firmware goes on with the model.
pub(super) fn migrate(fields: &mut Fields, has_firmware: bool) {
    for board in fields.parents_of("ipc.log.count").into_iter().filter(|_| has_firmware) {
        let path = format!("{board}.firmware.is_running");
        fields.set_number(&path, fields.number(&path).unwrap_or(0));
    }
}

pub(super) struct Ipc {
    /// It keeps the matrix and the log even while the firmware runs.
    model: Model,
    firmware: Option<Firmware>,
}

impl State for Ipc {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        self.model.visit(name, visitor);
        self.firmware.iter_mut().for_each(|firmware| firmware.visit("firmware", visitor));
    }
}

impl Ipc {
    pub(super) fn new(rom: Option<Rom>) -> Self {
        Self { model: Model::default(), firmware: rom.map(Firmware::new) }
    }

    pub(super) fn has_firmware(&self) -> bool {
        self.firmware.is_some()
    }

    /// The firmware, if that is what runs.
    #[inline]
    pub(super) fn firmware(&self) -> Option<&Firmware> {
        self.firmware.as_ref().filter(|firmware| firmware.is_running)
    }

    #[inline]
    fn firmware_mut(&mut self) -> Option<&mut Firmware> {
        self.firmware.as_mut().filter(|firmware| firmware.is_running)
    }

    pub(super) fn log(&self) -> &Log {
        &self.model.log
    }

    pub(super) fn press_reset(&mut self, now: u64) {
        self.model.reset(now);
        self.model.log.count = 0;
        self.firmware.iter_mut().for_each(|firmware| firmware.reset(now));
    }

    pub(super) fn restored(&mut self, now: u64) {
        self.firmware_mut().into_iter().for_each(|firmware| firmware.align(now));
    }

    /// A bit for each key that is down, by its code.
    pub(super) fn matrix(&self) -> u64 {
        self.model.keys.matrix()
    }

    pub(super) fn set_matrix(&mut self, now: u64, matrix: u64) {
        let has_changed = matrix != self.matrix();
        self.model.keys.set_matrix(now, matrix);
        self.firmware_mut()
            .into_iter()
            .filter(|_| has_changed)
            .for_each(|it| it.monitor.note_keys(now));
    }

    /// Whether keystrokes may be waiting to be read.
    pub(super) fn may_have_strokes(&self) -> bool {
        self.firmware().map_or(self.model.keys.has_strokes(), |it| it.monitor.may_have_strokes())
    }

    /// Takes the levels from the ZX8302 and on the two serial inputs.
    #[inline]
    pub(super) fn watch(&mut self, now: u64, chip: &Zx8302, rxd: [bool; 2]) {
        let matrix = self.matrix();
        if let Some(firmware) = self.firmware_mut() {
            return firmware.watch(chip, matrix, rxd[0] && rxd[1]);
        }
        self.model.link.watch(now, chip.comdata_out());
        let ticks_per_bit = chip.bit_ticks();
        self.model.serial[0].watch(now, rxd[0], ticks_per_bit);
        self.model.serial[1].watch(now, rxd[1], ticks_per_bit);
    }

    /// A port's handshake: whether the other end may send.
    #[inline]
    pub(super) fn is_ready(&self, port: usize) -> bool {
        self.firmware().map_or_else(|| self.model.is_ready(port), |it| it.is_ready(port))
    }

    #[inline]
    pub(super) fn speaker(&self) -> bool {
        self.firmware().map_or(self.model.beeper.level(), Firmware::speaker)
    }

    pub(super) fn is_sounding(&self) -> bool {
        let was_said = self.log().status.first_reply() & status::SOUND != 0;
        if self.firmware().is_some() { was_said } else { self.model.beeper.is_sounding() }
    }

    /// The interrupt lines that it pulls, as bits of the level. The 68008 has one pin for 0 and 2.
    #[inline]
    pub(super) fn interrupt_level(&self) -> u8 {
        let [middle, outer] =
            self.firmware().map_or_else(|| self.model.interrupts(), Firmware::interrupts);
        (u8::from(middle) * 0b010) | (u8::from(outer) * 0b101)
    }

    /// When [`run`](Self::run) must next be called.
    #[inline]
    pub(super) fn deadline(&self) -> u64 {
        self.firmware().map_or_else(|| self.model.deadline(), Firmware::deadline)
    }

    /// Does what is due `now`. Returns whether it pulsed COMCTL.
    pub(super) fn run(&mut self, now: u64, chip: &mut Zx8302) -> bool {
        let Some(firmware) = self.firmware_mut() else { return self.model.run(now, chip) };
        firmware.follow_handshakes();
        false
    }

    /// Runs the firmware up to `time`, or until it changes an output. Then it gives the time of
    /// that, and whether it pulsed COMCTL.
    #[inline]
    pub(super) fn run_firmware(&mut self, time: u64) -> Option<(u64, bool)> {
        self.firmware_mut()?.run(time)
    }

    /// Passes the firmware's outputs on.
    pub(super) fn drive_pins(&mut self, now: u64, pulses: bool, chip: &mut Zx8302) {
        if let Some(firmware) = &mut self.firmware {
            firmware.drive_pins(now, pulses, chip, &mut self.model.log);
        }
    }
}
