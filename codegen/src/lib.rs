//! Checks chip descriptions, and turns them into Rust and other forms.
//!
//! A description goes through `yaml` (a tree), `repeat`, `read` (a model), `rules` (typed expressions) and
//! `checks`. Then `emit` writes it as Rust, `program` lowers it for the interpreter, and `export`
//! writes it in other forms.

mod block_kinds;
mod build;
mod checks;
mod description;
mod diagnostic;
mod emit;
mod export;
mod flow;
mod grammar;
mod handlers;
mod ir;
mod markdown;
mod model;
mod names;
mod opcodes;
#[doc(hidden)]
pub mod program;
mod read;
mod repeat;
mod rules;
mod yaml;

pub use build::{Selection, build, generate, generate_built_in};
pub use description::{Description, read_text};
pub use diagnostic::Diagnostics;
pub use export::schema::json_schema;

/// The YAML reader and its diagnostics, which board files share. They may change in any release.
#[doc(hidden)]
pub mod reading {
    pub use crate::description::parse_yaml;
    pub use crate::diagnostic::{Mistake, Place, Report};
    pub use crate::export::schema::file_schema;
    pub use crate::grammar::{Key, Shape, optional, required};
    pub use crate::names::Case;
    pub use crate::read::{Entry, Reader};
    pub use crate::yaml::{Node, Value};
}
