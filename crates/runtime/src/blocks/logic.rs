//! Bits and edges, as generated rules use them.

use crate::state::{State, Visitor};

/// Rules that set one another off get this many rounds, so that none can hang a chip.
pub const MOST_RULE_ROUNDS: u32 = 16;

#[inline(always)]
pub const fn bit(number: u32, index: u32) -> bool {
    (number >> index) & 1 == 1
}

#[inline(always)]
pub const fn field(register: u32, low_bit: u32, bits: u32) -> u32 {
    (register >> low_bit) & ((1 << bits) - 1)
}

#[inline(always)]
pub const fn set_field(register: &mut u32, low_bit: u32, bits: u32, code: u32) {
    *register = (*register & !(((1 << bits) - 1) << low_bit)) | (code << low_bit);
}

/// Saves or loads a number. Bits outside `mask` are dropped, since rules rely on its range and a
/// state may come from a description in which it was wider.
pub fn visit_bits(number: &mut u32, mask: u32, name: &'static str, visitor: &mut dyn Visitor) {
    number.visit(name, visitor);
    *number &= mask;
}

/// Notes a condition's value in `held`, and says whether it has just changed.
#[inline]
pub fn changes(holds: bool, held: &mut bool) -> bool {
    core::mem::replace(held, holds) != holds
}

/// Notes a condition's value in `held`, and says whether it has just become true.
#[inline]
pub fn rises(holds: bool, held: &mut bool) -> bool {
    changes(holds, held) && holds
}
