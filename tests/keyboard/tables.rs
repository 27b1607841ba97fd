//! `startbit check`, and the keyboard's tables on both firmwares.

use std::ffi::OsString;
use std::path::PathBuf;

use startbit_tests::{root, startbit, system_dir};

/// The exit status, the output and the messages.
fn check(args: impl IntoIterator<Item = impl Into<OsString>>) -> (i32, String, String) {
    let output = startbit(["check"]).args(args.into_iter().map(Into::into)).output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn check_table(text: &str) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my table.golden");
    std::fs::write(&path, text).unwrap();
    check([path])
}

fn keyboard_tables() -> Vec<PathBuf> {
    let paths = root().join("tests/golden").read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.file_name().unwrap().to_string_lossy().starts_with("ikbd")).collect()
}

#[test]
fn the_built_in_firmware_passes_the_keyboard_tables() {
    let (status, output, messages) = check(keyboard_tables());
    assert!(status == 0 && !output.starts_with("0 passed"), "{output}{messages}");
}

#[test]
#[ignore = "needs the Atari keyboard ROM"]
fn both_firmwares_pass_the_keyboard_tables() {
    let (status, output, messages) =
        check(keyboard_tables().into_iter().chain(["--system".into(), system_dir()]));
    assert!(status == 0 && output.ends_with(" 0 skipped\n"), "{output}{messages}");
}

#[test]
fn a_failure_shows_the_place_and_both_values() {
    let (status, output, _) = check_table("device ikbd\ntest boot\nwait 100000\nsent $F0");
    assert_eq!(status, 1);
    assert!(output.contains("my table.golden:4: sent: expected $F0, got $F1"), "{output}");
    assert!(output.ends_with("\n0 passed, 1 failed, 0 skipped\n"), "{output}");
}

#[test]
fn a_test_for_the_atari_rom_is_skipped_without_it() {
    let (status, output, _) = check_table("device ikbd atari\ntest boot\nsent $F0");
    assert_eq!((status, output.as_str()), (0, "0 passed, 0 failed, 1 skipped\n"));
}

#[test]
fn a_rom_that_does_not_fit_is_reported() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("ikbd.rom"), [1; 5000]).unwrap();
    let table = root().join("tests/golden/ikbd-atari-rom.golden");
    let (_, _, messages) = check([table, "--system".into(), folder.path().into()]);
    assert!(messages.contains("ikbd.rom is not used: it has 5000 bytes"), "{messages}");
}

#[test]
fn a_step_that_the_keyboard_cannot_do_is_bad_input() {
    for (table, cause) in [
        ("device ikbd\ntest t\npress $37", ":3: no key has the scancode $37"),
        ("device ikbd\ntest t\nset cts_n 1", ":3: there is no input `cts_n`"),
        ("device ikbd\ntest t\nset rxd 2", ":3: `rxd` is 0 or 1"),
        ("device ikbd\ntest t\nread 0 any", ":3: this device has no bus"),
        ("device ikbd\ntest t\nwait 3600000001", ":3: the test is over the limit of an hour"),
        ("device ikbd ste\ntest t\nwait 1", ":1: ikbd has no variant `ste`"),
    ] {
        let (status, _, messages) = check_table(table);
        assert!(status == 2 && messages.contains(cause), "{messages}");
    }
}

#[test]
fn a_missing_file_is_named_and_the_others_still_run() {
    let (status, output, messages) =
        check([root().join("absent.golden"), root().join("tests/golden/hd6301.golden")]);
    assert_eq!((status, output.as_str()), (2, "6 passed, 0 failed, 0 skipped\n"));
    assert!(messages.contains("absent.golden"), "{messages}");
}
