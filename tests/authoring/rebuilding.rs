//! The README's edit and the tutorial, followed in a copy of the project.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use startbit_authoring::Scratch;
use startbit_tests::root;

use crate::{listing, stdout};

fn scratch() -> Scratch {
    let scratch = Scratch::open("tests").unwrap();
    scratch.keep_only(&["mc6850"]).unwrap();
    scratch
}

fn check(scratch: &Scratch, table: &Path) -> Output {
    let runner = scratch.build_runner().unwrap_or_else(|error| panic!("{error}"));
    Command::new(runner).arg(table).output().unwrap()
}

fn edit(scratch: &Scratch, old: &str, new: &str) {
    let path = scratch.path("chips/mc6850.yaml");
    let text = fs::read_to_string(&path).unwrap();
    assert_eq!(text.matches(old).count(), 1, "{old}");
    fs::write(path, text.replace(old, new)).unwrap();
}

#[test]
fn the_edit_in_the_readme_changes_the_behaviour_and_fails_its_table() {
    let (scratch, table) = (scratch(), root().join("tests/golden/mc6850.golden"));
    assert!(check(&scratch, &table).status.success());

    let diff = listing("README.md", "diff");
    let line = |sign: char| diff.lines().find_map(|line| line.strip_prefix(sign)).unwrap().trim();
    edit(&scratch, line('-'), line('+'));
    let output = check(&scratch, &table);
    assert_eq!(output.status.code(), Some(1));
    let failure =
        "read $00: expected $01 under mask $21, got $23 (mc6850: overrun shows only after";
    assert!(stdout(&output).contains(failure), "{}", stdout(&output));
}

#[test]
fn a_mistake_stops_the_build_and_is_shown_against_the_yaml() {
    let scratch = scratch();
    edit(&scratch, "on_take: tdr_full = false", "on_take: tdr_ful = false");
    let error = scratch.build_runner().unwrap_err().to_string();
    let text = fs::read_to_string(scratch.path("chips/mc6850.yaml")).unwrap();
    let line = 1 + text.lines().position(|line| line.contains("tdr_ful ")).unwrap();
    for part in [
        "nothing is named `tdr_ful`",
        &format!("mc6850.yaml:{line}:14"),
        "did you mean `tdr_full`?",
    ] {
        assert!(error.contains(part), "{error}");
    }
}

#[test]
fn the_tutorial_adds_a_chip_with_two_files() {
    let scratch = scratch();
    fs::write(scratch.path("chips/i8212.yaml"), listing("docs/tutorial.md", "yaml")).unwrap();
    fs::write(scratch.path("i8212.golden"), listing("docs/tutorial.md", "golden")).unwrap();
    assert_eq!(
        stdout(&check(&scratch, &scratch.path("i8212.golden"))),
        "5 passed, 0 failed, 0 skipped\n"
    );
}
