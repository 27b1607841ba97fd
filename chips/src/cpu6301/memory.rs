//! The RAM and ROM of single-chip mode.

use crate::state::{State, Visitor};

/// The address of the 128 bytes of RAM.
pub const RAM_START: u16 = 0x80;
/// The address of the ROM.
pub const ROM_START: u16 = 0xF000;
/// The size of the ROM.
pub const ROM_BYTES: usize = 0x1000;

const RAM_BYTES: usize = 0x80;
const RAM_END: u16 = RAM_START + RAM_BYTES as u16;
const SPACE_BYTES: usize = 0x10000;

/// The whole address space, so that a fetch needs no decoding. Everything outside RAM and ROM holds
/// 0, an undefined opcode, which makes fetching there trap as an address error does.
#[derive(Clone, Debug)]
#[repr(C)]
pub(super) struct Memory {
    /// Two spare bytes let operands be fetched without wrapping the address.
    bytes: [u8; SPACE_BYTES + 2],
    /// The RAM's contents while it is disabled, and zeros otherwise.
    hidden_ram: [u8; RAM_BYTES],
    /// The lowest address of RAM that answers. While it is disabled, that is its end.
    ram_floor: usize,
}

impl Memory {
    pub(super) fn new(rom: &[u8; ROM_BYTES]) -> Self {
        let mut memory = Self {
            bytes: [0; SPACE_BYTES + 2],
            hidden_ram: [0; RAM_BYTES],
            ram_floor: RAM_START.into(),
        };
        memory.rom_mut().copy_from_slice(rom);
        // An instruction at the very top takes its operand from the first registers.
        memory.bytes[SPACE_BYTES..].fill(0xFF);
        memory
    }

    #[inline(always)]
    pub(super) fn fetch(&self, address: u16, offset: u8) -> u8 {
        // With the sum as one index, the compiler works out an extra pointer for every instruction.
        self.bytes[usize::from(offset)..][usize::from(address)]
    }

    #[inline(always)]
    fn is_ram(&self, address: u16) -> bool {
        address < RAM_END && usize::from(address) >= self.ram_floor
    }

    /// The byte of RAM or ROM at `address`, if there is one.
    #[inline(always)]
    pub(super) fn get(&self, address: u16) -> Option<u8> {
        (self.is_ram(address) || address >= ROM_START).then(|| self.bytes[usize::from(address)])
    }

    /// The byte of RAM at `address`, if there is one.
    #[inline(always)]
    pub(super) fn get_mut(&mut self, address: u16) -> Option<&mut u8> {
        if self.is_ram(address) { Some(&mut self.bytes[usize::from(address)]) } else { None }
    }

    pub(super) fn ram_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[usize::from(RAM_START)..usize::from(RAM_END)]
    }

    pub(super) fn rom_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[usize::from(ROM_START)..SPACE_BYTES]
    }

    #[inline]
    pub(super) fn ram_is_enabled(&self) -> bool {
        self.ram_floor == usize::from(RAM_START)
    }

    #[inline]
    pub(super) fn enable_ram(&mut self, enabled: bool) {
        if enabled != self.ram_is_enabled() {
            let hidden = self.hidden_ram;
            self.hidden_ram.copy_from_slice(&self.bytes[usize::from(RAM_START)..][..RAM_BYTES]);
            self.ram_mut().copy_from_slice(&hidden);
            self.ram_floor = usize::from(if enabled { RAM_START } else { RAM_END });
        }
    }
}

impl State for Memory {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        let enabled = self.ram_is_enabled();
        self.enable_ram(true);
        self.ram_mut().visit(name, visitor);
        self.enable_ram(enabled);
    }
}
