//! `startbit lint` and `startbit export`.

use std::fs;

use startbit_chips::CHIPS;
use startbit_tests::{root, startbit};

use crate::{stderr, stdout};

#[test]
fn our_descriptions_have_no_warnings_and_point_to_the_schema() {
    let paths: Vec<_> =
        CHIPS.iter().map(|chip| root().join(format!("chips/{}.yaml", chip.name))).collect();
    let output = startbit(["lint"]).args(&paths).output().unwrap();
    assert_eq!(
        stdout(&output),
        format!("{} passed, 0 failed\n", CHIPS.len()),
        "{}",
        stderr(&output)
    );
    assert!(output.status.success());
    for path in paths {
        let text = fs::read_to_string(&path).unwrap();
        assert!(
            text.starts_with("# yaml-language-server: $schema=schema.json\n"),
            "{}",
            path.display()
        );
    }
}

#[test]
fn lint_exits_with_1_for_a_mistake_and_2_for_a_file_that_it_cannot_read() {
    let folder = tempfile::tempdir().unwrap();
    let huge = folder.path().join("huge.yaml");
    fs::File::create(&huge).unwrap().set_len(1 << 32).unwrap();
    let mistakes = root().join("codegen/tests/mistakes");
    for (path, status, message) in [
        (mistakes.join("overlapping_fields.yaml"), 1, "overlapping_fields.yaml:13:7"),
        (mistakes.join("unused.yaml"), 1, "warning: `written` is never read"),
        (folder.path().join("absent.yaml"), 2, "absent.yaml: No such file"),
        (huge, 2, "huge.yaml: the file is over the limit of 512 KB"),
    ] {
        let output = startbit(["lint"]).arg(path).output().unwrap();
        assert_eq!(output.status.code(), Some(status));
        assert!(stderr(&output).contains(message), "{}", stderr(&output));
    }
}

#[test]
fn lint_goes_on_after_a_file_that_it_cannot_read() {
    let files =
        ["absent.yaml", "chips/mc6850.yaml", "lost.yaml", "codegen/tests/mistakes/syntax.yaml"];
    let output = startbit(["lint"]).args(files).current_dir(root()).output().unwrap();
    assert_eq!((output.status.code(), &*stdout(&output)), (Some(2), "1 passed, 1 failed\n"));
    for file in [files[0], files[2], files[3]] {
        assert!(stderr(&output).contains(file), "{}", stderr(&output));
    }
}

#[test]
fn export_does_not_write_two_chips_to_one_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut export = startbit(["export", "c", "mc6850", "chips/mc6850.yaml", "--to"]);
    let output = export.arg(folder.path()).current_dir(root()).output().unwrap();
    assert!(stderr(&output).contains("chips/mc6850.yaml: an earlier chip is also called mc6850"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_build_names_two_files_that_would_give_one_chip() {
    for names in [["one.yaml", "one.yml"], ["a1.yaml", "a_1.yaml"]] {
        let folder = tempfile::tempdir().unwrap();
        for name in names {
            let chip = name.split('.').next().unwrap();
            fs::write(folder.path().join(name), format!("chip: {chip}\ntitle: T\nclock: any."))
                .unwrap();
        }
        let message =
            startbit_codegen::build(folder.path(), folder.path()).unwrap_err().to_string();
        assert!(message.contains(&format!("{}: another file", names[1])), "{message}");
    }
}

#[test]
fn a_description_gives_the_same_rust_however_it_is_saved() {
    let text = fs::read_to_string(root().join("chips/mc6850.yaml")).unwrap();
    let expected = stdout(&startbit(["export", "rust", "mc6850"]).output().unwrap());
    assert!(expected.contains("pub struct Mc6850"));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mon modèle.YAML");
    let windows = format!("\u{FEFF}{}", text.replace('\n', " \r\n"));
    for bytes in [
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.into_bytes(),
        [b"# \x93\xA3\x94\r", text.trim_end().replace('\n', "\r").as_bytes()].concat(),
    ] {
        fs::write(&path, bytes).unwrap();
        let output = startbit(["export", "rust"]).arg(&path).output().unwrap();
        assert!(stdout(&output) == expected, "{}", stderr(&output));
    }
}

#[test]
fn export_names_the_chips_that_it_knows() {
    for arguments in [&["export", "c"][..], &["export", "c", "mc6851"]] {
        let output = startbit(["--"; 0]).args(arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(stderr(&output).contains("mc6850"), "{}", stderr(&output));
    }
}
