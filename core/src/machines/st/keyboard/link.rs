//! The keyboard, its cable and the ACIA at the computer's end.

use std::mem;

use startbit_chips::cpu6301::{Microcontroller, RAM_START};
use startbit_chips::mc6850::{Mc6850, Variant};
use startbit_chips::state::{LATEST_TIME, Limited, State, Visitor};
use startbit_chips::{Chip, state_fields};

use super::pacer::Pacer;
use super::{ACIA_VARIANT, CHIP_VARIANT, CLOCK_HZ, Contacts, Host, Keyboard, PORT_0};
use crate::clock::{ClockedChip, Ratio};
use crate::diagnostics::{Observed, Probe, TimeUnit};
use crate::input::Input;
use crate::machines::system::Region;
use crate::media::firmware::Rom;
use crate::options::Options;
use crate::output::Lines;

/// The ACIA's clock is 500 kHz.
const CYCLES_PER_ACIA_TICK: u64 = 2;
/// No frame reaches the ACIA sooner after its start bit, when the clock is divided by 16 or 64.
const SHORTEST_FRAME_CYCLES: u64 = 256;
/// Only a forged state makes a machine leap further than this.
const LONGEST_RUN_CYCLES: u64 = 4 * CLOCK_HZ as u64;
const PROBE_EDGES: usize = 1024;
/// By this time after power-on either firmware is scanning. An earlier tap would be lost.
const SELF_TEST_CYCLES: u64 = 120_000;

/// The whole path from the user's hands to the keyboard ACIA's registers.
///
/// In each frame, call [`feed`](Self::feed) and then [`advance_to`](Self::advance_to) as often as
/// needed: before each access to the ACIA, and at each [`deadline`](Self::deadline).
#[derive(Clone, Debug)]
pub struct Link {
    keyboard: Keyboard,
    cable: Cable,
    pacer: Pacer,
    /// The machine's time.
    now: u64,
    /// The time of the parts above. It differs from `now` only after a leap was cut short.
    own_time: u64,
    firmware_title: String,
    stick_in_port_0: Option<bool>,
}

impl State for Link {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        visitor.enter(name, 0);
        self.keyboard.visit("keyboard", visitor);
        self.cable.visit("cable", visitor);
        self.pacer.visit("pacer", visitor);
        self.now.visit_up_to(LATEST_TIME, "now", visitor);
        self.own_time.visit_up_to(LATEST_TIME, "own_time", visitor);
        visitor.leave();
        // A forged state must not leave the 6301 or the ACIA with ages to catch up on.
        let keyboard_time = self.microcontroller().chip().now();
        self.own_time = self.own_time.min(keyboard_time);
        self.cable.keep_near(keyboard_time);
    }
}

#[derive(Clone, Debug)]
struct Cable {
    /// The cable runs it in step with the 6301.
    acia: ClockedChip<Mc6850>,
    from_keyboard: Probe,
    to_keyboard: Probe,
}

state_fields!(Cable { acia, from_keyboard, to_keyboard });

impl Host for Cable {
    fn exchange(&mut self, time: u64, keyboard_line: bool) -> (bool, u64) {
        self.acia.advance_to(time / CYCLES_PER_ACIA_TICK);
        self.acia.set_rxd(keyboard_line);
        self.from_keyboard.set(time, keyboard_line);
        self.to_keyboard.set(time, self.acia.txd());
        (self.acia.txd(), self.deadline())
    }
}

impl Cable {
    /// Powers the ACIA on again if it is far behind `time`. It then has no events on the way there,
    /// whereas a running one receives frame after frame from a low line.
    fn keep_near(&mut self, time: u64) {
        if self.acia.now() * CYCLES_PER_ACIA_TICK + LONGEST_RUN_CYCLES < time {
            let mut fresh = Mc6850::new(Variant::Default);
            // They are another ACIA's, so they are in range.
            let _ = fresh.set_params(self.acia.params());
            fresh.advance_to(time / CYCLES_PER_ACIA_TICK);
            *self.acia = fresh;
        }
    }

    #[inline]
    fn deadline(&self) -> u64 {
        self.acia.deadline().saturating_mul(CYCLES_PER_ACIA_TICK)
    }
}

impl Link {
    /// Powers it on, with a ROM from [`choose_rom`](super::choose_rom) or any other of 4 KB.
    #[must_use]
    pub fn new(rom: &Rom) -> Self {
        Self::in_machine(rom, CLOCK_HZ, TimeUnit::Microseconds { machine_hz: CLOCK_HZ })
    }

    /// Like [`new`](Self::new), with the trace and accesses to the ACIA on a machine's clock.
    pub(crate) fn in_machine(rom: &Rom, machine_hz: u32, unit: TimeUnit) -> Self {
        let acia = Mc6850::new(Options::default().get(&ACIA_VARIANT));
        let acia_ratio = Ratio::new(CLOCK_HZ / CYCLES_PER_ACIA_TICK as u32, machine_hz);
        let mut keyboard = Keyboard::new(rom);
        keyboard.notes.ratio = Ratio::new(CLOCK_HZ, machine_hz);
        let probe = |name: &'static str| Probe::with_history(name, CLOCK_HZ, true, PROBE_EDGES);
        let cable = Cable {
            acia: ClockedChip::new(acia, "Keyboard ACIA", acia_ratio, unit),
            from_keyboard: probe("from_keyboard"),
            to_keyboard: probe("to_keyboard"),
        };
        Self {
            keyboard,
            cable,
            pacer: Pacer::default(),
            now: 0,
            own_time: 0,
            firmware_title: rom.title.clone(),
            stick_in_port_0: None,
        }
    }

    /// Takes [`ACIA_VARIANT`], [`CHIP_VARIANT`] and [`PORT_0`].
    pub fn apply_options(&mut self, options: &Options) {
        self.cable.acia.set_variant(options.get(&ACIA_VARIANT));
        self.keyboard.microcontroller.chip_mut().set_variant(options.get(&CHIP_VARIANT));
        self.stick_in_port_0 = options.get(&PORT_0);
    }

    /// Takes the input of a frame that starts now and lasts `frame_cycles`.
    pub fn feed(&mut self, input: &Input, frame_cycles: u64) {
        let contacts = &mut self.keyboard.contacts;
        self.pacer.feed(input, self.own_time, frame_cycles, contacts);
        contacts.stick_in_port_0 = self.stick_in_port_0.unwrap_or(contacts.stick_in_port_0);
    }

    /// Whether every key that was fed has reached the matrix.
    #[must_use]
    pub fn is_ready_for_key(&self) -> bool {
        self.now >= SELF_TEST_CYCLES && !self.pacer.keys_are_waiting()
    }

    /// Cycles since power-on.
    #[inline]
    #[must_use]
    pub fn now(&self) -> u64 {
        self.now
    }

    /// A time up to which the ACIA's status and interrupt stay as they are, unless it is accessed.
    #[inline]
    #[must_use]
    pub fn deadline(&self) -> u64 {
        let cycles = self.cable.deadline().saturating_sub(self.own_time);
        self.now + cycles.clamp(1, SHORTEST_FRAME_CYCLES)
    }

    /// Runs up to `time`. A time in the past does nothing, and a leap is cut to four seconds.
    pub fn advance_to(&mut self, time: u64) {
        let cycles = time.min(LATEST_TIME).saturating_sub(self.now);
        let end = self.own_time + cycles.min(LONGEST_RUN_CYCLES);
        self.now += cycles;
        while self.own_time < end {
            self.own_time = self.pacer.deadline().clamp(self.own_time, end);
            self.keyboard.advance_to(self.own_time, &mut self.cable);
            self.pacer.run(self.own_time, &mut self.keyboard.contacts);
        }
        self.cable.acia.advance_to(end / CYCLES_PER_ACIA_TICK);
    }

    /// Pulses the keyboard's reset line. The ACIA has none.
    pub fn reset(&mut self) {
        self.keyboard.set_reset(true, &mut self.cable);
        self.keyboard.set_reset(false, &mut self.cable);
    }

    /// The keyboard ACIA.
    #[inline]
    #[must_use]
    pub fn acia(&self) -> &Mc6850 {
        &self.cable.acia
    }

    /// The keyboard ACIA, for bus accesses now and for its hazards. Only the link may advance it.
    pub fn acia_mut(&mut self) -> &mut Mc6850 {
        &mut self.cable.acia
    }

    /// The keyboard ACIA in its seat, for a machine's accesses. Advance the link first.
    #[inline]
    pub(crate) fn clocked_acia(&mut self) -> &mut ClockedChip<Mc6850> {
        &mut self.cable.acia
    }

    /// Shows the 6301 and the ACIA to `each`.
    pub(crate) fn chips(&mut self, each: &mut dyn FnMut(&mut dyn Observed)) {
        each(&mut self.keyboard);
        each(&mut self.cable.acia);
    }

    /// The 6301.
    #[must_use]
    pub fn microcontroller(&self) -> &Microcontroller {
        self.keyboard.microcontroller()
    }

    /// The switches as the 6301 finds them.
    #[must_use]
    pub fn contacts(&self) -> &Contacts {
        &self.keyboard.contacts
    }

    /// The name of the firmware that is running.
    #[must_use]
    pub fn firmware_title(&self) -> &str {
        &self.firmware_title
    }

    /// The line from the keyboard, and the line to it.
    #[must_use]
    pub fn lines(&self) -> [&Probe; 2] {
        [&self.cable.from_keyboard, &self.cable.to_keyboard]
    }

    /// Shows both lines to `each`, for [`System::probes`](crate::system::System::probes).
    pub fn probes(&mut self, each: &mut dyn FnMut(&mut Probe)) {
        each(&mut self.cable.from_keyboard);
        each(&mut self.cable.to_keyboard);
    }

    /// The 6301's RAM, for [`System::memory`](crate::system::System::memory).
    pub fn ram(&mut self) -> Region<'_> {
        let bytes = self.keyboard.microcontroller.ram_mut();
        Region { space: "ikbd", start: usize::from(RAM_START), big_endian: true, bytes }
    }

    /// Moves the 6301's hazards to `lines`. The ACIA's are the computer's to report.
    pub fn report_hazards(&mut self, lines: &mut Lines) {
        self.keyboard.notes.journal.drain_hazards(lines);
    }

    /// Exchanges its trace with `trace`. Call it with [`Output::trace`](crate::output::Output) at
    /// the start of a frame and again at the end.
    pub fn swap_trace(&mut self, trace: &mut Option<String>) {
        mem::swap(&mut self.keyboard.notes.journal.trace, trace);
    }

    /// The trace, while there is one, so that the computer can add its own lines in order.
    pub fn trace_mut(&mut self) -> Option<&mut String> {
        self.keyboard.notes.journal.trace.as_mut()
    }
}
