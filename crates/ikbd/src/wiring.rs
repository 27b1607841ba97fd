//! Runs the 6301 between its contacts and its cable.

use startbit_chips::Chip;
use startbit_chips::cpu6301::{Board, Microcontroller, Note};
use startbit_chips::hd6301::{self, Hd6301};

use super::Contacts;

/// The other end of the keyboard's cable.
pub trait Host {
    /// Runs up to `time` and takes the keyboard's level from then on. Returns its own level, and
    /// the time at which it must next be called.
    fn exchange(&mut self, time: u64, keyboard_line: bool) -> (bool, u64);
}

/// Runs the 6301 up to `time`, and tells `on_note` of its hazards. With `is_tracing` it tells of
/// its accesses and interrupts too. The last instruction may end a few cycles later.
// It is not generic, so that all its callers share one build of the processor.
pub fn run_to(
    microcontroller: &mut Microcontroller,
    contacts: &Contacts,
    time: u64,
    host: &mut dyn Host,
    is_tracing: bool,
    on_note: &mut dyn FnMut(u64, Note),
) {
    contacts.drive_buttons(microcontroller.chip_mut());
    let mut wiring = Wiring { contacts, is_tracing, on_note, host, line: true, host_deadline: 0 };
    microcontroller.run_to(&mut wiring, time);
}

/// Holds or releases the reset line. Returns the time, to which the caller then runs so that the
/// host sees the line.
pub fn set_reset(microcontroller: &mut Microcontroller, contacts: &Contacts, held: bool) -> u64 {
    let chip = microcontroller.chip_mut();
    // The buttons share their pins with the mode, which the release latches.
    contacts.drive_buttons(chip);
    chip.set_res_n(!held);
    chip.now()
}

/// The tracks between the 6301 and everything else, for the length of a run.
struct Wiring<'a> {
    contacts: &'a Contacts,
    is_tracing: bool,
    on_note: &'a mut dyn FnMut(u64, Note),
    host: &'a mut dyn Host,
    /// The level that the host was last told.
    line: bool,
    host_deadline: u64,
}

impl Wiring<'_> {
    #[cold]
    fn tell(&mut self, time: u64, note: Note) {
        (self.on_note)(time, note);
    }

    #[cold]
    fn call_host(&mut self, chip: &mut Hd6301) {
        self.line = chip.txd();
        let (level, deadline) = self.host.exchange(chip.now(), self.line);
        self.host_deadline = deadline.max(chip.now() + 1);
        chip.set_rxd(level);
    }
}

impl Board for Wiring<'_> {
    #[inline(always)]
    fn deadline(&self) -> u64 {
        self.host_deadline
    }

    #[inline(always)]
    fn exchange(&mut self, chip: &mut Hd6301) {
        if chip.txd() != self.line || chip.now() >= self.host_deadline {
            self.call_host(chip);
        }
    }

    #[inline(always)]
    fn before_read(&mut self, chip: &mut Hd6301, address: u8) {
        match address {
            hd6301::DR1 => chip.set_port1_in(self.contacts.rows(chip)),
            hd6301::DR4 => chip.set_port4_in(self.contacts.port_4(chip)),
            _ => {}
        }
    }

    #[inline(always)]
    fn note(&mut self, time: u64, note: Note) {
        if self.is_tracing || matches!(note, Note::Hazard(..)) {
            self.tell(time, note);
        }
    }
}
