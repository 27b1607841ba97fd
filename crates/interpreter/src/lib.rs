//! Runs a chip description that arrives at run time, with no Rust toolchain.
//!
//! ```
//! use startbit_chips::Chip;
//! use startbit_interpreter::Model;
//!
//! let text = "
//! chip: latch
//! title: A latch
//! clock: Unused.
//! sources: {guess: {basis: assumed, cite: An example.}}
//! registers: {DATA: {offset: 0, access: read_write, source: guess}}
//! ";
//! let mut chip = Model::parse("latch.yaml", text)?.power_on("default").unwrap();
//! chip.write(0, 42);
//! assert_eq!(chip.read(0), 42);
//! # Ok::<(), startbit_codegen::Diagnostics>(())
//! ```
//!
//! An interpreted chip uses the same blocks as a generated one, behaves in the same way and has the
//! same keys in a save state.

mod blocks;
mod chip;
mod compiled;
mod dyn_chip;
mod evaluate;
mod execute;
mod intern;
mod limits;
mod model;

pub use chip::InterpretedChip;
pub use dyn_chip::DynChip;
pub use intern::intern;
pub use model::Model;

/// Tests the examples in the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct Manual;
