//! One type for a built-in chip and an interpreted one.

use std::fmt::Debug;
use std::ops::{Deref, DerefMut};

use startbit_chips::__runtime::FromChip;
use startbit_chips::info::{ChipInfo, ParamError};
use startbit_chips::state::{State, Visitor};
use startbit_chips::{Chip, Hazard};

/// A built-in chip or an interpreted one. It dereferences to [`Chip`].
// It is boxed so that code which holds one is not compiled again when a description changes.
#[derive(Debug)]
pub struct DynChip(Box<dyn CloneChip>);

trait CloneChip: Chip + Debug + Send + Sync {
    fn clone_chip(&self) -> DynChip;

    /// As a method it is compiled apart for each chip, so an edit to one leaves the others be.
    fn boxed(self) -> DynChip
    where
        Self: Sized;
}

impl<C: Chip + Clone + Debug + Send + Sync + 'static> CloneChip for C {
    fn clone_chip(&self) -> DynChip {
        self.clone().boxed()
    }

    fn boxed(self) -> DynChip {
        DynChip(Box::new(self))
    }
}

impl DynChip {
    /// Hides the type of `chip`.
    pub fn new(chip: impl Chip + Clone + Debug + Send + Sync + 'static) -> Self {
        chip.boxed()
    }
}

impl FromChip for DynChip {
    fn from_chip(chip: impl Chip + Clone + Debug + Send + Sync + 'static) -> Self {
        Self::new(chip)
    }
}

impl Clone for DynChip {
    fn clone(&self) -> Self {
        self.0.clone_chip()
    }
}

impl Deref for DynChip {
    type Target = dyn Chip;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

impl DerefMut for DynChip {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut *self.0
    }
}

impl State for DynChip {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        (**self).visit(name, visitor);
    }
}

macro_rules! forward {
    (&self: $($method:ident($($name:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[inline]
        fn $method(&self, $($name: $type),*) -> $result {
            (**self).$method($($name),*)
        }
    )*};
    (&mut self: $($method:ident($($name:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[inline]
        fn $method(&mut self, $($name: $type),*) -> $result {
            (**self).$method($($name),*)
        }
    )*};
}

impl Chip for DynChip {
    forward! { &self:
        info() -> &'static ChipInfo;
        peek(address: u8) -> u8;
        register(index: usize) -> u8;
        pin(index: usize) -> u32;
        now() -> u64;
        deadline() -> u64;
        has_hazard() -> bool;
        register_read_at(address: u8) -> Option<usize>;
        register_written_at(address: u8) -> Option<usize>;
        is_steady_at(address: u8) -> bool;
        param(index: usize) -> Option<u32>;
    }

    forward! { &mut self:
        read(address: u8) -> u8;
        write(address: u8, value: u8) -> ();
        set_pin(index: usize, level: u32) -> ();
        advance_to(time: u64) -> ();
        take_hazard() -> Option<Hazard>;
        select_variant(index: usize) -> bool;
        set_param(index: usize, value: u32) -> Result<(), ParamError>;
    }
}
