//! A chip's names, bits and documentation, for tools that work on any chip.

use core::fmt;

/// One chip.
#[derive(Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ChipInfo {
    /// The name in descriptions and tables, such as `mc6850`.
    pub name: &'static str,
    /// The name for people.
    pub title: &'static str,
    /// What the chip is.
    pub doc: &'static str,
    /// What one tick is.
    pub clock: &'static str,
    /// The address lines that the chip decodes.
    pub address_mask: u8,
    /// The names of the variants. The first is `default`.
    pub variants: &'static [&'static str],
    /// The title and documentation of each of [`variants`](Self::variants).
    pub variant_details: &'static [VariantInfo],
    /// The parameters, in the description's order.
    pub params: &'static [ParamInfo],
    /// The registers, in the description's order.
    pub registers: &'static [RegisterInfo],
    /// The pins, in the description's order.
    pub pins: &'static [PinInfo],
}

impl ChipInfo {
    /// The index of the variant with this name, in any letter case.
    #[must_use]
    pub fn variant_index(&self, name: &str) -> Option<usize> {
        self.variants.iter().position(|variant| is_same_name(variant, name))
    }

    /// The index of the parameter with this name, in any letter case.
    #[must_use]
    pub fn param_index(&self, name: &str) -> Option<usize> {
        self.params.iter().position(|param| is_same_name(param.name, name))
    }

    /// The index of the register with this name, in any letter case.
    #[must_use]
    pub fn register_index(&self, name: &str) -> Option<usize> {
        self.registers.iter().position(|register| is_same_name(register.name, name))
    }

    /// The index of the pin with this name, in any letter case.
    #[must_use]
    pub fn pin_index(&self, name: &str) -> Option<usize> {
        self.pins.iter().position(|pin| is_same_name(pin.name, name))
    }
}

/// Panels look names up in every frame, and for short names this is much quicker than the library's.
#[inline(always)]
fn is_same_name(own: &str, wanted: &str) -> bool {
    let (own, wanted) = (own.as_bytes(), wanted.as_bytes());
    own.len() == wanted.len()
        && (0..own.len())
            .all(|at| own[at] == wanted[at] || own[at].eq_ignore_ascii_case(&wanted[at]))
}

/// One named set of parameters.
#[derive(Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct VariantInfo {
    /// The name in descriptions and tables.
    pub name: &'static str,
    /// A short name for menus.
    pub title: &'static str,
    /// What it stands for.
    pub doc: &'static str,
}

/// One point on which variants differ.
#[derive(Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ParamInfo {
    /// Its name.
    pub name: &'static str,
    /// What it means.
    pub doc: &'static str,
    /// Whether it is a truth value, for which 0 and 1 stand.
    pub is_flag: bool,
    /// The least value for which the chip's rules have been checked.
    pub min: u32,
    /// The greatest value for which the chip's rules have been checked.
    pub max: u32,
}

impl ParamInfo {
    /// Checks that the parameter can have `value`.
    ///
    /// # Errors
    /// Gives the range that `value` is outside.
    pub fn check(&'static self, value: u32) -> Result<(), ParamError> {
        if (self.min..=self.max).contains(&value) {
            Ok(())
        } else {
            Err(ParamError::OutOfRange(self))
        }
    }
}

/// Why a parameter was not set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParamError {
    /// The chip has no such parameter.
    Unknown,
    /// The value is outside this parameter's range.
    OutOfRange(&'static ParamInfo),
}

impl fmt::Display for ParamError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown => out.write_str("the chip has no such parameter"),
            Self::OutOfRange(ParamInfo { name, min, max, .. }) => {
                write!(out, "`{name}` must be from {min} to {max}")
            }
        }
    }
}

impl core::error::Error for ParamError {}

/// One register.
#[derive(Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct RegisterInfo {
    /// The data sheet's name.
    pub name: &'static str,
    /// What it is for.
    pub doc: &'static str,
    /// Its first address.
    pub offset: u8,
    /// Its last address, which differs from the first only for a window of addresses.
    pub last_offset: u8,
    /// Whether a read gives its contents.
    pub readable: bool,
    /// Whether it takes writes.
    pub writable: bool,
    /// Its fields, lowest bit first.
    pub fields: &'static [FieldInfo],
}

/// One field of a register.
#[derive(Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct FieldInfo {
    /// The data sheet's name.
    pub name: &'static str,
    /// What it means.
    pub doc: &'static str,
    /// Its lowest bit.
    pub low_bit: u8,
    /// Its width.
    pub bits: u8,
    /// The name of each code, or nothing for a plain number.
    pub values: &'static [&'static str],
}

impl FieldInfo {
    /// The field's code within a value of its register.
    #[must_use]
    pub fn code(&self, register: u8) -> u8 {
        (register >> self.low_bit) & (u8::MAX >> (8 - self.bits))
    }
}

/// One pin, or a group of pins that carries a number.
#[derive(Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PinInfo {
    /// Its name. One that ends in `_n` is active low.
    pub name: &'static str,
    /// What it is for.
    pub doc: &'static str,
    /// Its width.
    pub bits: u8,
    /// Whether the outside drives it.
    pub is_input: bool,
}
