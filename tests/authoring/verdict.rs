//! Which two builds `make verdict` compares, and how `make try` adds the core's. Scripts stand in
//! for cargo and make.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Command, Output};
use std::time::{Duration, SystemTime};

use startbit_tests::root;

use crate::{stderr, stdout};

/// Leaves what a build of a chip with this Rust would have, some hours ago.
fn earlier_build(target: &Path, profile: &str, rust: &str, hours: u64) {
    let out = target.join(profile).join("build/startbit-chips-0/out");
    fs::create_dir_all(&out).unwrap();
    fs::write(out.join("chip.rs"), format!("{rust}\n")).unwrap();
    let index = fs::File::create(out.join("generated.rs")).unwrap();
    index.set_modified(SystemTime::now() - Duration::from_secs(hours * 3600)).unwrap();
}

fn script(path: &Path, commands: &str) {
    fs::write(path, format!("#!/bin/sh\n{commands}")).unwrap();
    fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
}

/// Runs the script when the chip's Rust has become `edited`, and the tables end with `status`.
fn verdict(target: &Path, flags: &[&str], status: i32) -> Output {
    let cargo = r#"out=$TARGET/quick/build/startbit-chips-0/out
        mkdir -p "$out"
        echo edited >"$out/chip.rs"
        touch "$out/generated.rs"
        echo '{"executable":"tables"}'"#;
    script(&target.join("cargo"), cargo);
    script(&target.join("tables"), &format!("echo the verdict; exit {status}"));
    Command::new(root().join("xtask/verdict"))
        .args(flags)
        .arg(target)
        .env("TARGET", target)
        .env_remove("MAKE")
        .env("PATH", format!("{}:{}", target.display(), std::env::var("PATH").unwrap()))
        .output()
        .unwrap()
}

#[test]
fn an_edit_is_shown_against_the_last_build_of_the_core_or_the_tables() {
    for (builds, shown) in [
        (&[][..], "no earlier build"),
        (&[("release", "core", 1)], "-core\n+edited"),
        (&[("release", "core", 1), ("quick", "tables", 2)], "-core\n+edited"),
        (&[("release", "core", 2), ("quick", "tables", 1)], "-tables\n+edited"),
        (&[("release", "core", 2), ("debug", "edited", 1)], "-core\n+edited"),
        (&[("quick", "edited", 1)], "as it was"),
        (
            &[("quick", &*"long\n".repeat(99), 1)],
            "In chip.rs: 1 lines added, 100 removed\nThe whole",
        ),
    ] {
        let target = tempfile::Builder::new().prefix("a target").tempdir().unwrap();
        for (profile, rust, hours) in builds {
            earlier_build(target.path(), profile, rust, *hours);
        }
        let output = verdict(target.path(), &[], 0);
        assert!(output.status.success(), "{}", stderr(&output));
        let printed = stdout(&output);
        assert!(printed.contains(shown), "{builds:?}: {printed}");
    }
}

#[test]
fn the_cores_build_is_shown_after_the_verdict_and_only_a_mistake_fails() {
    for (tables, core, status, end) in [
        (0, 0, 0, "the verdict\nthe core\n"),
        (1, 0, 0, "the verdict\nthe core\n"),
        (0, 1, 2, "the verdict\nthe core\n"),
        (2, 0, 2, "the verdict\n"),
    ] {
        let target = tempfile::tempdir().unwrap();
        script(&target.path().join("make"), &format!("echo the core; exit {core}"));
        let output = verdict(target.path(), &["--rebuild"], tables);
        assert_eq!(output.status.code(), Some(status), "{tables} {core}: {}", stderr(&output));
        assert!(stdout(&output).ends_with(end), "{tables} {core}: {}", stdout(&output));
    }
}
