//! What every chip is built on. It knows no chip, so no edit to a description recompiles it.
//!
//! Depend on `startbit-chips`, which re-exports all of this crate.

#![no_std]

// No chip's module can have this name.
#[doc(hidden)]
#[path = "support.rs"]
pub mod __runtime;
pub mod blocks;
mod chip;
mod hazard;
pub mod info;
pub mod state;

pub use chip::{Chip, NEVER};
pub use hazard::Hazard;
