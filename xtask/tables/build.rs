//! Generates the same Rust as the chips crate does, for every chip but the 6301.

use std::path::Path;

use startbit_codegen::{Selection, generate_built_in};

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("it is in xtask");
    generate_built_in(&root.join("chips"), Selection::AllBut6301);
}
