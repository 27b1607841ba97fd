//! Every generated chip but the 6301, for `make verdict`.
//!
//! The assembler, the firmware, the keyboard and the table runner all depend on `startbit-chips`, but
//! use only its 6301. `make verdict` builds that crate with no other chip, so an edit to any other
//! description recompiles only this crate. Its modules are private, which spares rustc from
//! exporting them.

use std::ops::{Deref, DerefMut};

use startbit_chips::Chip;
use startbit_chips::info::ChipInfo;

#[allow(dead_code, reason = "only the tables use the chips here")]
mod generated {
    use startbit_chips::{Chip, info};

    startbit_chips::include_chips!();
}

/// Every chip's table of names.
#[must_use]
pub fn chips() -> &'static [&'static ChipInfo] {
    generated::CHIPS
}

/// The chip at power-on, if both names are known.
#[must_use]
pub fn power_on(chip: &str, variant: &str) -> Option<AnyChip> {
    Some(AnyChip(Box::new(generated::AnyChip::new(chip, variant)?)))
}

/// Dereferences to a chip whose type is hidden.
pub struct AnyChip(Box<dyn DerefMut<Target = dyn Chip>>);

impl Deref for AnyChip {
    type Target = dyn Chip;

    fn deref(&self) -> &Self::Target {
        &**self.0
    }
}

impl DerefMut for AnyChip {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut **self.0
    }
}
