//! What a second build takes over from the first.

use std::fs::{self, File};
use std::path::Path;
use std::time::SystemTime;

const MARK: &str = "// kept";

#[test]
fn only_a_module_from_this_generator_whose_description_is_unchanged_and_clean_is_kept() {
    let (chips, out) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (chips, out) = (chips.path(), out.path());
    let describe = |name: &str, more: &str| {
        let text = format!(
            "chip: {name}\ntitle: A latch\ndoc: It keeps a byte.\nclock: None.\n\
             sources: {{guess: {{basis: assumed, cite: A guess.}}}}\n\
             registers:\n  DATA: {{offset: 0, access: read_write, source: guess, doc: The byte.}}\n{more}"
        );
        fs::write(chips.join(format!("{name}.yaml")), text).unwrap();
    };
    let rust = |name: &str| out.join(format!("{name}.rs"));
    let build = || startbit_codegen::build(chips, out).map(|warnings| warnings.to_string());
    fs::write(chips.join("hd6301-opcodes.tsv"), "01 NOP inh 1 1 ......").unwrap();
    let names = ["doubtful", "edited", "older", "same"];
    names.iter().for_each(|name| describe(name, ""));
    describe("doubtful", "state: {spare: {doc: Nothing uses it.}}");
    let warnings = build().unwrap();
    assert!(warnings.contains("spare"), "{warnings}");
    let index = fs::read_to_string(rust("generated")).unwrap();

    names.iter().for_each(|name| fs::write(rust(name), MARK).unwrap());
    let set_old =
        |path: &Path| File::options().write(true).open(path)?.set_modified(SystemTime::UNIX_EPOCH);
    set_old(&rust("older")).unwrap();
    let kept = || names.map(|name| fs::read_to_string(rust(name)).unwrap() == MARK);
    describe("edited", "nonsense: 1");
    assert!(build().is_err());
    assert_eq!(kept(), [true; 4], "a build that fails writes nothing");

    describe("edited", "# A comment.");
    assert_eq!(build().unwrap(), warnings);
    assert_eq!(kept(), [false, false, false, true]);
    assert_eq!(fs::read_to_string(rust("generated")).unwrap(), index);
}
