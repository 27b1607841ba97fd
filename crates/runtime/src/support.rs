//! What generated code and the interpreter are built on. It changes with the generator, so nothing
//! else should use it.

use core::fmt::Debug;

use crate::Chip;
use crate::info::{ChipInfo, FieldInfo, ParamInfo, PinInfo, RegisterInfo, VariantInfo};

pub use super::hazard::HazardLog;
pub use crate::blocks::counter::{Counter, CounterEvents, CounterSetup, CounterShape, FixedShape};
pub use crate::blocks::delay::Delay;
pub use crate::blocks::fifo::Fifo;
pub use crate::blocks::logic::{
    MOST_RULE_ROUNDS, bit, changes, field, rises, set_field, visit_bits,
};
pub use crate::blocks::memory::Memory;
pub use crate::blocks::{
    FrameFormat, Parity, Receiver, ReceiverSetup, Transmitter, TransmitterEvent, TransmitterSetup,
};

/// What `AnyChip::convert` makes of the chip within.
pub trait FromChip {
    fn from_chip(chip: impl Chip + Clone + Debug + Send + Sync + 'static) -> Self;
}

/// A chip without its type. These are methods so that each chip's table of methods is compiled apart,
/// and an edit to one chip leaves the others' as they are.
pub trait AsDyn: Chip + Sized + 'static {
    fn as_dyn(&self) -> &(dyn Chip + 'static) {
        self
    }

    fn as_dyn_mut(&mut self) -> &mut (dyn Chip + 'static) {
        self
    }
}

impl<C: Chip + 'static> AsDyn for C {}

type Text = &'static str;

// The tables of names cannot be written as literals in another crate, since they may grow.

pub const fn chip_info(
    [name, title, doc, clock]: [Text; 4],
    address_mask: u8,
    (variants, variant_details): (&'static [Text], &'static [VariantInfo]),
    params: &'static [ParamInfo],
    registers: &'static [RegisterInfo],
    pins: &'static [PinInfo],
) -> ChipInfo {
    ChipInfo {
        name,
        title,
        doc,
        clock,
        address_mask,
        variants,
        variant_details,
        params,
        registers,
        pins,
    }
}

pub const fn variant_info(name: Text, title: Text, doc: Text) -> VariantInfo {
    VariantInfo { name, title, doc }
}

pub const fn param_info(name: Text, doc: Text, is_flag: bool, min: u32, max: u32) -> ParamInfo {
    ParamInfo { name, doc, is_flag, min, max }
}

pub const fn register_info(
    name: Text,
    doc: Text,
    [offset, last_offset]: [u8; 2],
    readable: bool,
    writable: bool,
    fields: &'static [FieldInfo],
) -> RegisterInfo {
    RegisterInfo { name, doc, offset, last_offset, readable, writable, fields }
}

pub const fn field_info(
    name: Text,
    doc: Text,
    low_bit: u8,
    bits: u8,
    values: &'static [Text],
) -> FieldInfo {
    FieldInfo { name, doc, low_bit, bits, values }
}

pub const fn pin_info(name: Text, doc: Text, bits: u8, is_input: bool) -> PinInfo {
    PinInfo { name, doc, bits, is_input }
}
