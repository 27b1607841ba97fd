//! Turns the descriptions and the opcode table into Rust.

use std::env;
use std::path::PathBuf;

use startbit_codegen::{Selection, generate_built_in};

/// `make verdict` sets this, since it builds the other chips in `xtask/tables`.
const ONLY_6301: &str = "STARTBIT_ONLY_6301";

fn main() {
    println!("cargo::rerun-if-env-changed={ONLY_6301}");
    let folder = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    let selection = env::var_os(ONLY_6301).map_or(Selection::All, |_| Selection::Only6301);
    generate_built_in(&folder, selection);
}
