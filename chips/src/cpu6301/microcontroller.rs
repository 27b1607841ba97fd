//! The whole HD6301V1 in single-chip mode: processor, registers, RAM and ROM.
//!
//! The processor runs ahead. The registers and the board catch up when it touches a register, or
//! when one of them has something due.

use super::memory::{Memory, ROM_BYTES};
use super::{Bus, Cpu, Cycle, Request};
use crate::hd6301::{Hd6301, Variant};
use crate::state::{LATEST_TIME, State, Visitor};
use crate::{Chip, Hazard, NEVER};

const REGISTERS_END: u16 = 0x20;
const UNMAPPED_BYTE: u8 = 0xFF;
/// No instruction or entry to an interrupt takes longer.
const LONGEST_STEP_CYCLES: u64 = 16;

const ADDRESS_ERROR: Hazard = Hazard {
    message: "The program jumped to an address that is neither RAM nor ROM, and trapped.",
    ticks: 0,
};
const UNDEFINED_OPCODE: Hazard =
    Hazard { message: "The program ran into an undefined opcode, and trapped.", ticks: 0 };

/// Something that a [`Board`] may want to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// The processor read this value from the register at this address.
    Read(u8, u8),
    /// The processor wrote this value to the register at this address.
    Write(u8, u8),
    /// The processor enters the interrupt with this vector.
    Interrupt(u16),
    /// The program did what it must not, in or near the instruction at this address.
    Hazard(Hazard, u16),
}

/// What is wired to the pins. `()` is a board with nothing on it.
pub trait Board {
    /// The time at which it next changes a pin by itself. [`exchange`](Self::exchange) must move it
    /// into the future.
    #[inline]
    fn deadline(&self) -> u64 {
        NEVER
    }

    /// Looks at the outputs and drives the inputs, at `chip.now()`. It is called at the deadline,
    /// and whenever an output may have changed. Reset and standby count only between runs.
    #[inline]
    fn exchange(&mut self, _chip: &mut Hd6301) {}

    /// Drives inputs that matter only when the register at `address` is read, as it is about to be.
    #[inline]
    fn before_read(&mut self, _chip: &mut Hd6301, _address: u8) {}

    /// Is told what happened at `time`.
    #[inline]
    fn note(&mut self, _time: u64, _note: Note) {}
}

impl Board for () {}

/// An HD6301V1 with its program. Its state leaves out the ROM.
#[derive(Clone, Debug)]
pub struct Microcontroller {
    cpu: Cpu,
    parts: Parts,
    /// Whether reset or standby has stopped the processor.
    held: bool,
}

/// Everything but the processor.
#[derive(Clone, Debug)]
#[repr(C)]
struct Parts {
    /// Its bytes come first, so that one of the host's registers points to them and to the rest.
    memory: Memory,
    chip: Hd6301,
    /// The earlier of the chip's deadline and the board's.
    due: u64,
    /// The vector that the processor last saw requested.
    vector: u32,
}

impl Microcontroller {
    /// Powers it on.
    #[must_use]
    pub fn new(variant: Variant, rom: &[u8; ROM_BYTES]) -> Self {
        let mut parts =
            Parts { chip: Hd6301::new(variant), due: 0, vector: 0, memory: Memory::new(rom) };
        let mut cpu = Cpu::default();
        cpu.reset(&Connected { parts: &mut parts, board: &mut () }, 0);
        Self { cpu, parts, held: false }
    }

    /// Runs each instruction that starts before `time`, and brings the pins up to `time`. If the
    /// last instruction touches a register after that, they are a few cycles ahead.
    pub fn run_to(&mut self, board: &mut impl Board, time: u64) {
        let parts = &mut self.parts;
        parts.exchange(board);
        if parts.chip.running() {
            let start = parts.chip.now().max(self.cpu.now);
            let mut bus = Connected { parts, board };
            if self.held {
                self.cpu.reset(&bus, start);
            }
            self.cpu.run_to(&mut bus, time);
        }
        self.held = !parts.chip.running();
        parts.catch_up(board, time, self.cpu.registers.pc);
        parts.report_hazards(board, self.cpu.registers.pc);
        self.cpu.now = self.cpu.now.max(time);
    }

    /// The processor.
    #[must_use]
    pub fn cpu(&self) -> &Cpu {
        &self.cpu
    }

    /// The registers and pins.
    #[must_use]
    pub fn chip(&self) -> &Hd6301 {
        &self.parts.chip
    }

    /// The registers and pins, to be driven between runs. A pulse on reset or standby needs a run
    /// while the pin is low, however short.
    pub fn chip_mut(&mut self) -> &mut Hd6301 {
        &mut self.parts.chip
    }

    /// What a read of `address` would give, without its side effects.
    #[must_use]
    pub fn peek(&self, address: u16) -> u8 {
        if address < REGISTERS_END {
            return self.parts.chip.peek(address as u8);
        }
        self.parts.memory.get(address).unwrap_or(UNMAPPED_BYTE)
    }

    /// The RAM. It shows zeros while the program has it disabled.
    pub fn ram_mut(&mut self) -> &mut [u8] {
        self.parts.memory.ram_mut()
    }

    /// The ROM.
    pub fn rom_mut(&mut self) -> &mut [u8] {
        self.parts.memory.rom_mut()
    }
}

impl State for Microcontroller {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        visitor.enter(name, 0);
        self.cpu.visit("cpu", visitor);
        self.parts.chip.visit("chip", visitor);
        self.parts.memory.visit("ram", visitor);
        self.held.visit("held", visitor);
        visitor.leave();
        self.parts.memory.enable_ram(self.parts.chip.ram_enabled());
        // Only a forged state has the clocks apart, and catching up could then take for ever.
        let chip_time = self.parts.chip.now();
        self.cpu.now = self.cpu.now.clamp(chip_time, chip_time + LONGEST_STEP_CYCLES);
    }
}

impl Parts {
    #[inline(always)]
    fn exchange(&mut self, board: &mut impl Board) {
        board.exchange(&mut self.chip);
        self.due = self.chip.deadline().min(board.deadline());
    }

    #[inline(always)]
    fn catch_up(&mut self, board: &mut impl Board, time: u64, instruction: u16) {
        if self.due <= time {
            self.run_events(board, time, instruction);
        }
        self.chip.advance_to(time);
    }

    #[inline(never)]
    fn run_events(&mut self, board: &mut impl Board, time: u64, instruction: u16) {
        // The chip's clock stops at the latest time, so nothing due after it can ever run.
        while self.due <= time.min(LATEST_TIME) {
            self.chip.advance_to(self.due.max(self.chip.now()));
            self.exchange(board);
        }
        self.report_hazards(board, instruction);
    }

    #[inline(always)]
    fn report_hazards(&mut self, board: &mut impl Board, instruction: u16) {
        while let Some(hazard) = self.chip.take_hazard() {
            board.note(self.chip.now(), Note::Hazard(hazard, instruction));
        }
    }

    /// When the processor must next poll, after it has touched a register.
    #[inline(always)]
    fn poll_time(&self) -> u64 {
        if self.chip.vector() == self.vector { self.due } else { 0 }
    }

    /// This and `write` are cold so that the processor's registers are saved only around their calls.
    #[cold]
    #[inline(never)]
    fn read(&mut self, board: &mut impl Board, address: u8, time: u64, at: u16) -> (u8, u64) {
        self.catch_up(board, time, at);
        board.before_read(&mut self.chip, address);
        if !Hd6301::read_is_steady(address) {
            return self.read_with_effects(board, address, at);
        }
        let value = self.chip.peek(address);
        board.note(time, Note::Read(address, value));
        (value, NEVER)
    }

    /// Apart from [`read`](Self::read), since programs spend their time polling ports.
    #[inline(never)]
    fn read_with_effects(&mut self, board: &mut impl Board, address: u8, at: u16) -> (u8, u64) {
        let value = self.chip.read(address);
        board.note(self.chip.now(), Note::Read(address, value));
        self.report_hazards(board, at);
        self.exchange(board);
        (value, self.poll_time())
    }

    #[cold]
    #[inline(never)]
    fn write(&mut self, board: &mut impl Board, address: u8, value: u8, time: u64, at: u16) -> u64 {
        self.catch_up(board, time, at);
        self.chip.write(address, value);
        board.note(time, Note::Write(address, value));
        self.report_hazards(board, at);
        self.memory.enable_ram(self.chip.ram_enabled());
        self.exchange(board);
        self.poll_time()
    }
}

/// The processor's view, for the length of a run.
struct Connected<'a, B> {
    parts: &'a mut Parts,
    board: &'a mut B,
}

impl<B: Board> Bus for Connected<'_, B> {
    #[inline(always)]
    fn fetch(&self, address: u16, offset: u8) -> u8 {
        self.parts.memory.fetch(address, offset)
    }

    #[inline(always)]
    fn read(&mut self, address: u16, cycle: &mut Cycle) -> u8 {
        match self.parts.memory.get(address) {
            Some(byte) => byte,
            None if address < REGISTERS_END => {
                let (value, poll_time) =
                    self.parts.read(self.board, address as u8, cycle.time, cycle.instruction);
                cycle.poll_by(poll_time);
                value
            }
            None => UNMAPPED_BYTE,
        }
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: u8, cycle: &mut Cycle) {
        if let Some(byte) = self.parts.memory.get_mut(address) {
            *byte = value;
        } else if address < REGISTERS_END {
            let Cycle { time, instruction, .. } = *cycle;
            cycle.poll_by(self.parts.write(self.board, address as u8, value, time, instruction));
        }
    }

    #[inline(always)]
    fn poll(&mut self, cycle: &mut Cycle) -> Option<Request> {
        let parts: &mut Parts = self.parts;
        parts.catch_up(self.board, cycle.time, cycle.instruction);
        parts.memory.enable_ram(parts.chip.ram_enabled());
        parts.vector = parts.chip.vector();
        cycle.poll_by(parts.due);
        (parts.vector != 0)
            .then(|| Request { vector: parts.vector as u16, maskable: !parts.chip.nmi() })
    }

    #[inline(always)]
    fn acknowledge(&mut self, request: Request) {
        let chip = &mut self.parts.chip;
        self.board.note(chip.now(), Note::Interrupt(request.vector));
        chip.set_nmi_taken(!request.maskable);
        chip.set_nmi_taken(false);
    }

    #[inline(always)]
    fn trapped(&mut self, address: u16) {
        let mapped = self.parts.memory.get(address).is_some();
        let hazard = if mapped { UNDEFINED_OPCODE } else { ADDRESS_ERROR };
        self.board.note(self.parts.chip.now(), Note::Hazard(hazard, address));
    }
}
