//! `make verdict` and `make try` after an edit, in a copy of the project.
#![cfg(unix)]

use std::fs;

use startbit_authoring::Scratch;

use crate::{Outcome, listing};

fn scratch() -> Scratch {
    let scratch = Scratch::open("tests").unwrap();
    scratch.keep_only(&["mc6850"]).unwrap();
    scratch
}

fn verdict(scratch: &Scratch, tables: &str) -> Outcome {
    let mut script = scratch.command("xtask/verdict");
    script.arg(scratch.path("target")).arg(tables).output().unwrap().into()
}

fn edit(scratch: &Scratch, file: &str, old: &str, new: &str) {
    let text = fs::read_to_string(scratch.path(file)).unwrap();
    assert!(text.contains(old), "{old}");
    fs::write(scratch.path(file), text.replace(old, new)).unwrap();
}

#[test]
fn the_edit_in_the_readme_changes_the_behaviour_and_fails_its_table() {
    let scratch = scratch();
    let outcome = verdict(&scratch, "mc6850.golden");
    assert_eq!(outcome.status, 0, "{outcome:?}");

    let diff = listing("README.md", "diff");
    let line = |sign: char| diff.lines().find_map(|line| line.strip_prefix(sign)).unwrap().trim();
    edit(&scratch, "chips/mc6850.yaml", line('-'), line('+'));
    let outcome = verdict(&scratch, "mc6850.golden");
    assert_eq!(outcome.status, 1, "{outcome:?}");
    for part in
        ["In mc6850.rs:", "expected $01 under mask $21, got $23 (mc6850: overrun shows only"]
    {
        assert!(outcome.stdout.contains(part), "{outcome:?}");
    }
}

#[test]
fn an_edit_recompiles_either_the_6301_and_its_users_or_the_other_chips() {
    let scratch = scratch();
    let built = || {
        assert!(verdict(&scratch, "mc6850.golden").status <= 1);
        ["libstartbit_golden-", "libstartbit_tables-"].map(|name| {
            let files = fs::read_dir(scratch.path("target/quick/deps")).unwrap().flatten();
            let files = files.filter(|it| it.file_name().to_string_lossy().starts_with(name));
            files.map(|it| it.metadata().unwrap().modified().unwrap()).max().unwrap()
        })
    };
    let mut before = built();
    for (file, old, new, recompiled) in [
        ("chips/mc6850.yaml", "overrun = true", "overrun = false", [false, true]),
        ("chips/hd6301.yaml", "pause.start(2)", "pause.start(3)", [true, false]),
    ] {
        edit(&scratch, file, old, new);
        let after = built();
        assert_eq!([0, 1].map(|index| after[index] > before[index]), recompiled, "{file}");
        before = after;
    }
}

#[test]
fn an_instruction_with_the_wrong_cycles_fails_the_single_steps() {
    let scratch = scratch();
    edit(&scratch, "chips/hd6301-opcodes.tsv", "MUL\tinh\t1\t7", "MUL\tinh\t1\t8");
    let outcome = verdict(&scratch, "hd6301");
    assert_eq!(outcome.status, 1, "{outcome:?}");
    assert!(outcome.stdout.contains("cycles: expected 7, got 8 (3D MUL 0)"), "{outcome:?}");
    assert!(outcome.stdout.contains("and 20 more in that file"), "{outcome:?}");
}

#[test]
fn a_mistake_stops_the_build_and_is_shown_against_the_yaml() {
    let scratch = scratch();
    edit(&scratch, "chips/mc6850.yaml", "on_take: tdr_full = false", "on_take: tdr_ful = false");
    let outcome = verdict(&scratch, "mc6850");
    let text = fs::read_to_string(scratch.path("chips/mc6850.yaml")).unwrap();
    let line = 1 + text.lines().position(|line| line.contains("tdr_ful ")).unwrap();
    assert_eq!(outcome.status, 2);
    for part in [
        "nothing is named `tdr_ful`",
        &format!("mc6850.yaml:{line}:14"),
        "did you mean `tdr_full`?",
    ] {
        assert!(outcome.stderr.contains(part), "{outcome:?}");
    }
}

#[test]
fn a_register_that_the_firmware_needs_is_named_in_plain_words() {
    let scratch = scratch();
    edit(&scratch, "chips/hd6301.yaml", "RMCR", "RATE");
    let outcome = verdict(&scratch, "ikbd");
    assert_eq!(outcome.status, 2);
    let words = "chips/hd6301.yaml has no register RMCR, which is used at\n    firmware/ikbd/";
    assert!(outcome.stderr.contains(words), "{outcome:?}");
}

#[test]
fn each_kind_of_name_that_rust_code_needs_is_named_in_plain_words() {
    let scratch = scratch();
    let uses = "use startbit_chips::mc6850::{self, Mc6850, Variant, XR};
        pub fn machine(acia: &mut Mc6850) {
            let _ = (XR, mc6850::YR, mc6850::SR_READY, Variant::SharpX1, mc6850::CrWord::Data9N1);
            acia.set_dsr_n(true);
            let _ = (acia.dtr_n(), acia.sr_bits().busy(), acia.params().speed);
        }
        pub const UNRELATED: u8 = true;";
    edit(&scratch, "crates/ikbd/src/lib.rs", "mod wiring;", &format!("mod wiring;\n{uses}"));
    let check = ["target/debug", "cargo", "check", "-p", "startbit-ikbd"];
    let outcome: Outcome = scratch.command("xtask/explain").args(check).output().unwrap().into();
    assert!(outcome.status != 0 && !outcome.stderr.contains("error["), "{outcome:?}");
    for what in [
        "register XR",
        "register YR",
        "field or value READY in SR",
        "variant sharp_x1",
        "value Data9N1 in CR_WORD",
        "input pin dsr_n",
        "pin or public signal dtr_n",
        "field BUSY in SR",
        "parameter speed",
    ] {
        let words =
            format!("mc6850.yaml has no {what}, which is used at\n    crates/ikbd/src/lib.rs:");
        assert!(outcome.stderr.contains(&words), "{what}: {}", outcome.stderr);
    }
    assert!(outcome.stderr.contains("with 1 other error,"), "{}", outcome.stderr);
}

#[test]
fn the_tutorials_two_files_add_a_built_in_chip() {
    let scratch = scratch();
    fs::write(scratch.path("chips/i8212.yaml"), listing("docs/tutorial.md", "yaml")).unwrap();
    fs::write(scratch.path("tests/golden/i8212.golden"), listing("docs/tutorial.md", "golden"))
        .unwrap();
    assert!(verdict(&scratch, "i8212").stdout.ends_with("3 passed, 0 failed, 0 skipped\n"));
}
