//! The keyboard's circuit board with a ROM fitted, and what it reports.

use startbit_chips::Hazard;
use startbit_chips::cpu6301::{Activity, Microcontroller, ROM_BYTES};
use startbit_chips::hd6301::Variant;
use startbit_chips::state::{State, Visitor};

use super::notes::Notes;
use super::{Contacts, Host, built_in_rom};
use crate::diagnostics::{Journal, Observed};
use crate::media::firmware::Rom;
use crate::serial::FarEnd;

/// A plain UART, which must count in the keyboard's cycles.
impl Host for FarEnd {
    fn exchange(&mut self, time: u64, keyboard_line: bool) -> (bool, u64) {
        self.advance_to(time);
        self.set_line(time, keyboard_line);
        (self.line(), self.deadline())
    }
}

/// The 6301 with its firmware, and the switches on its ports.
#[derive(Clone, Debug)]
pub struct Keyboard {
    /// They may be changed between runs.
    pub contacts: Contacts,
    pub(super) microcontroller: Box<Microcontroller>,
    pub(super) notes: Notes,
    /// Startbit's own firmware goes in a state, which then outlives any change to that firmware.
    has_built_in_rom: bool,
}

impl State for Keyboard {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        visitor.enter(name, 0);
        self.contacts.visit("contacts", visitor);
        self.microcontroller.visit("microcontroller", visitor);
        if self.has_built_in_rom {
            self.microcontroller.rom_mut().visit("firmware", visitor);
        }
        visitor.leave();
    }
}

impl Observed for Keyboard {
    fn journal(&mut self) -> &mut Journal {
        &mut self.notes.journal
    }
}

impl Keyboard {
    /// Powers it on. The ROM is cut or padded to 4 KB.
    #[must_use]
    pub fn new(rom: &Rom) -> Self {
        let image: [u8; ROM_BYTES] =
            std::array::from_fn(|index| rom.bytes.get(index).copied().unwrap_or(0xFF));
        let microcontroller = Box::new(Microcontroller::new(Variant::Default, &image));
        Self {
            contacts: Contacts::default(),
            microcontroller,
            notes: Notes::default(),
            has_built_in_rom: *rom == built_in_rom(),
        }
    }

    /// Runs up to `time`. The last instruction may end a few cycles later.
    pub fn advance_to(&mut self, time: u64, host: &mut dyn Host) {
        while self.notes.journal.is_tracing() && self.microcontroller.cpu().now() < time {
            let microcontroller = &self.microcontroller;
            if microcontroller.cpu().activity() == Activity::Running
                && microcontroller.chip().running()
            {
                self.notes.announce(microcontroller);
            }
            self.run_to(microcontroller.cpu().now() + 1, host);
            self.notes.end_step();
        }
        self.run_to(time, host);
    }

    fn run_to(&mut self, time: u64, host: &mut dyn Host) {
        let Self { contacts, microcontroller, notes, .. } = self;
        let is_tracing = notes.journal.is_tracing();
        startbit_ikbd::run_to(
            microcontroller,
            contacts,
            time,
            host,
            is_tracing,
            &mut |time, note| notes.add(time, note),
        );
    }

    /// Holds or releases the reset line, which the computer's `RESET` instruction also pulls.
    pub fn set_reset(&mut self, held: bool, host: &mut dyn Host) {
        let now = startbit_ikbd::set_reset(&mut self.microcontroller, &self.contacts, held);
        self.advance_to(now, host);
    }

    /// The 6301.
    #[must_use]
    pub fn microcontroller(&self) -> &Microcontroller {
        &self.microcontroller
    }

    /// The oldest hazard not yet taken, and the address of the instruction near which it arose.
    pub fn take_hazard(&mut self) -> Option<(Hazard, u16)> {
        self.notes.take_hazard()
    }
}
