//! Every generated chip but the 6301, for `make verdict`.
//!
//! The assembler, the firmware, the keyboard and the table runner all depend on `startbit-chips`, but
//! use only its 6301. `make verdict` builds that crate with no other chip, so an edit recompiles either
//! them or this crate. Its modules are private, which spares rustc from exporting them.

// Generated code knows the runtime by this name.
extern crate startbit_runtime as startbit_chips;

use startbit_chips::__runtime::FromChip;
use startbit_chips::Chip;
use startbit_chips::info::ChipInfo;

#[allow(dead_code, reason = "only the tables use the chips here")]
mod generated {
    use startbit_chips::{Chip, info};

    include!(concat!(env!("OUT_DIR"), "/generated.rs"));
}

/// Every chip's table of names.
#[must_use]
pub fn chips() -> &'static [&'static ChipInfo] {
    generated::CHIPS
}

/// The chip at power-on, if both names are known.
#[must_use]
pub fn power_on(chip: &str, variant: &str) -> Option<Box<dyn Chip>> {
    Some(generated::AnyChip::new(chip, variant)?.convert::<Boxed>().0)
}

struct Boxed(Box<dyn Chip>);

impl FromChip for Boxed {
    fn from_chip(chip: impl Chip + 'static) -> Self {
        Self(Box::new(chip))
    }
}
