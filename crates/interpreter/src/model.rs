//! A kind of chip, built in or read from a description.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::sync::Arc;

use startbit_chips::info::ChipInfo;
use startbit_chips::{AnyChip, CHIPS};
use startbit_codegen::{Description, Diagnostics};

use crate::compiled::Compiled;
use crate::{DynChip, InterpretedChip};

/// A kind of chip, built in or read from a description. It is cheap to clone and to power on.
#[derive(Clone, Debug)]
pub struct Model(Kind);

#[derive(Clone, Debug)]
enum Kind {
    BuiltIn(&'static ChipInfo),
    Interpreted(Arc<Compiled>),
}

impl Model {
    /// The generated chip with this name, in any letter case.
    #[must_use]
    pub fn built_in(name: &str) -> Option<Self> {
        let info = CHIPS.iter().find(|info| info.name.eq_ignore_ascii_case(name))?;
        Some(Self(Kind::BuiltIn(info)))
    }

    /// Prepares a checked description for the interpreter.
    ///
    /// # Errors
    /// Refuses a description with a rule that is too long or too deep to run.
    pub fn new(description: &Description) -> Result<Self, Diagnostics> {
        Ok(Self(Kind::Interpreted(Arc::new(Compiled::new(description)?))))
    }

    /// Reads and checks the description at `path`. For its warnings, use [`new`](Self::new).
    ///
    /// # Errors
    /// Gives every mistake in the file, or why it cannot be read.
    pub fn load(path: &Path) -> Result<Self, Diagnostics> {
        Self::new(&Description::load(path)?)
    }

    /// Checks the description in `text`. Messages call it `file`.
    ///
    /// # Errors
    /// Gives every mistake in the text.
    pub fn parse(file: &str, text: &str) -> Result<Self, Diagnostics> {
        Self::new(&Description::parse(file, text)?)
    }

    /// The chip's names, bits and documentation.
    #[must_use]
    pub fn info(&self) -> &'static ChipInfo {
        match &self.0 {
            Kind::BuiltIn(info) => info,
            Kind::Interpreted(compiled) => compiled.info,
        }
    }

    /// A chip at power-on, if there is a variant with this name in any letter case.
    #[must_use]
    pub fn power_on(&self, variant: &str) -> Option<DynChip> {
        Some(match &self.0 {
            Kind::BuiltIn(info) => AnyChip::new(info.name, variant)?.convert(),
            Kind::Interpreted(compiled) => {
                let variant = compiled.info.variant_index(variant)?;
                DynChip::new(InterpretedChip::power_on(compiled, variant))
            }
        })
    }

    /// A hash that two descriptions share if they differ only in layout, documentation and sources.
    /// It may change from one build to the next.
    #[must_use]
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        match &self.0 {
            Kind::BuiltIn(info) => info.name.hash(&mut hasher),
            Kind::Interpreted(compiled) => compiled.program.hash(&mut hasher),
        }
        hasher.finish()
    }
}
