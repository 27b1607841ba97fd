//! Models of serial and keyboard chips of the 1980s, generated from the YAML files in this crate.
//!
//! A chip is a plain `Clone` struct that allocates nothing and knows no machine. It implements
//! [`Chip`], and has a typed method for each pin.

#![no_std]

// Generated code names this crate in the same way here and elsewhere.
extern crate self as startbit_chips;

pub mod cpu6301;
// `make compat` cannot follow a re-export into another crate, so it is shown that crate's source.
#[cfg(compat)]
#[path = "../../crates/runtime/src/lib.rs"]
mod startbit_runtime;

#[doc(hidden)]
pub use startbit_runtime::__runtime;
#[doc(inline)]
pub use startbit_runtime::{Chip, Hazard, NEVER, blocks, info, state};
#[cfg(not(compat))]
#[doc(inline)]
pub use startbit_runtime::{state_enum, state_fields};

/// Declares a module for each description that `startbit_codegen::generate` found in the build
/// script of the crate that calls it.
#[macro_export]
macro_rules! include_chips {
    () => {
        include!(concat!(env!("OUT_DIR"), "/generated.rs"));
    };
}

include_chips!();
