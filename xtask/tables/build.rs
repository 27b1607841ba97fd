//! Generates the same Rust as the chips crate does, for every chip but the 6301.

use std::env;
use std::path::Path;

use startbit_codegen::{Selection, generate_built_in};

/// `make verdict` lists the chips' folder in this, so that a new description is noticed.
const LISTING: &str = "STARTBIT_CHIP_FILES";

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("it is in xtask");
    let folder = root.join("chips");
    println!("cargo::rerun-if-env-changed={LISTING}");
    if env::var_os(LISTING).is_none() {
        println!("cargo::rerun-if-changed={}", folder.display());
    }
    generate_built_in(&folder, Selection::AllBut6301);
}
