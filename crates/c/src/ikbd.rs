//! The ST's keyboard, with a UART and a record of edges on the computer's end of its cable.

use std::collections::VecDeque;

use startbit_chips::blocks::{
    FrameFormat, Parity, Receiver, ReceiverSetup, Transmitter, TransmitterEvent, TransmitterSetup,
};
use startbit_chips::cpu6301::{Microcontroller, Note, ROM_BYTES};
use startbit_chips::hd6301::Variant;
use startbit_chips::state::{LATEST_TIME, Limited, State, Visitor};
use startbit_chips::{Chip, Hazard, state_fields};
use startbit_ikbd::{BIT_CYCLES, Contacts, Host};

use crate::ring::Ring;

const FORMAT: FrameFormat = FrameFormat { data_bits: 8, parity: Parity::None, stop_half_bits: 2 };
/// With keys and a joystick in use, the Atari ROM loses count of steps that are under 850 apart.
const MOUSE_STEP_CYCLES: u64 = 900;
const MOST_MOUSE_STEPS: i32 = 4096;
/// The earliest hazards are kept, since they hold the cause.
const MOST_HAZARDS: usize = 4;
/// The last instruction of a run can take the 6301's pins no further than this past its end.
const LONGEST_OVERSHOOT_CYCLES: u64 = 16;

pub(crate) struct Keyboard {
    pub(crate) contacts: Contacts,
    pub(crate) cable: Cable,
    pub(crate) hazards: VecDeque<Hazard>,
    microcontroller: Microcontroller,
    now: u64,
    /// The steps that each of the mouse's wheels has still to make.
    motion: [i32; 2],
    next_step_time: u64,
    /// Startbit's own firmware goes in a state, which then outlives any change to that firmware.
    has_built_in_rom: bool,
}

impl Keyboard {
    pub(crate) fn new(rom: &[u8; ROM_BYTES]) -> Self {
        Self {
            contacts: Contacts::default(),
            cable: Cable::new(),
            hazards: VecDeque::new(),
            microcontroller: Microcontroller::new(Variant::Default, rom),
            now: 0,
            motion: [0; 2],
            next_step_time: 0,
            has_built_in_rom: rom == startbit_firmware::IKBD,
        }
    }

    pub(crate) fn now(&self) -> u64 {
        self.now
    }

    /// What a state is saved under. It tells one ROM from another.
    pub(crate) fn state_name(&mut self) -> String {
        if self.has_built_in_rom {
            return "ikbd".to_owned();
        }
        format!("ikbd {:08x}", crc32fast::hash(self.microcontroller.rom_mut()))
    }

    pub(crate) fn move_mouse(&mut self, motion: [i32; 2]) {
        for (waiting, new) in self.motion.iter_mut().zip(motion) {
            *waiting = waiting.saturating_add(new).clamp(-MOST_MOUSE_STEPS, MOST_MOUSE_STEPS);
        }
        self.contacts.stick_in_port_0 &= motion == [0; 2];
    }

    pub(crate) fn set_reset(&mut self, held: bool) {
        let time = startbit_ikbd::set_reset(&mut self.microcontroller, &self.contacts, held);
        self.run_to(time);
    }

    pub(crate) fn advance(&mut self, cycles: u64) {
        let end = (self.now + cycles).min(LATEST_TIME - MOUSE_STEP_CYCLES);
        while self.motion != [0; 2] && self.next_step_time.max(self.now) < end {
            self.now = self.next_step_time.max(self.now);
            self.run_to(self.now);
            self.contacts.step_mouse(self.motion[0], self.motion[1]);
            self.motion = self.motion.map(|steps| steps - steps.signum());
            self.next_step_time = self.now + MOUSE_STEP_CYCLES;
        }
        self.run_to(end);
        self.now = end;
    }

    /// The time and the new level of the oldest edge that is not in the future.
    pub(crate) fn take_edge(&mut self) -> Option<(u64, bool)> {
        let edge = u64::from_le_bytes(self.cable.edges.front()?);
        (edge >> 1 <= self.now && self.cable.edges.pop().is_some())
            .then_some((edge >> 1, edge & 1 == 1))
    }

    fn run_to(&mut self, time: u64) {
        let Self { microcontroller, contacts, cable, hazards, .. } = self;
        startbit_ikbd::run_to(microcontroller, contacts, time, cable, false, &mut |_, note| {
            if let Note::Hazard(hazard, _) = note
                && hazards.len() < MOST_HAZARDS
            {
                hazards.push_back(hazard);
            }
        });
    }
}

impl State for Keyboard {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        visitor.enter(name, 0);
        self.contacts.visit("contacts", visitor);
        self.cable.visit("cable", visitor);
        self.microcontroller.visit("microcontroller", visitor);
        self.now.visit_up_to(LATEST_TIME, "now", visitor);
        self.motion.visit("motion", visitor);
        self.next_step_time.visit_up_to(LATEST_TIME, "next_step_time", visitor);
        if self.has_built_in_rom {
            self.microcontroller.rom_mut().visit("firmware", visitor);
        }
        visitor.leave();
        // Only a forged state has the clocks apart, and catching up could then take for ever.
        let chip_time = self.microcontroller.chip().now();
        self.now = self.now.clamp(chip_time.saturating_sub(LONGEST_OVERSHOOT_CYCLES), chip_time);
    }
}

/// The computer's end of the cable.
pub(crate) struct Cable {
    /// The level that the caller drives. The UART can only pull it low.
    pub(crate) rxd: bool,
    pub(crate) to_send: Ring<1>,
    pub(crate) received: Ring<1>,
    /// Each is the time, shifted left, and the new level.
    edges: Ring<8>,
    txd: bool,
    transmitter: Transmitter,
    receiver: Receiver,
}

state_fields!(Cable { rxd, to_send, received, edges, txd, transmitter, receiver });

impl Cable {
    fn new() -> Self {
        Self {
            rxd: true,
            to_send: Ring::new(),
            received: Ring::new(),
            edges: Ring::new(),
            txd: true,
            transmitter: Transmitter::default(),
            receiver: Receiver::default(),
        }
    }

    fn configure(&mut self, now: u64) {
        let (ticks_per_bit, format, ready) = (BIT_CYCLES, FORMAT, self.to_send.front().is_some());
        let sending =
            TransmitterSetup { ready, ticks_per_bit, format, aligned: false, lead_ticks: 0 };
        self.transmitter.configure(now, sending);
        self.receiver
            .configure(now, ReceiverSetup { line: self.txd, enabled: true, ticks_per_bit, format });
    }
}

impl Host for Cable {
    fn exchange(&mut self, time: u64, keyboard_line: bool) -> (bool, u64) {
        self.configure(time);
        if self.receiver.deadline() <= time
            && self.receiver.run(time)
            && !self.receiver.framing_error()
        {
            self.received.push([self.receiver.data() as u8]);
        }
        while self.transmitter.deadline() <= time {
            if self.transmitter.run(time) == Some(TransmitterEvent::Take) {
                self.transmitter.load(self.to_send.pop().map_or(0, |[byte]| byte.into()));
            }
        }
        if keyboard_line != std::mem::replace(&mut self.txd, keyboard_line) {
            self.edges.push((time << 1 | u64::from(keyboard_line)).to_le_bytes());
        }
        self.configure(time);
        let deadline = self.transmitter.deadline().min(self.receiver.deadline());
        (self.rxd && self.transmitter.line(), deadline)
    }
}
