//! The golden tables on the chips crate, and their runner.

mod protocol;
mod runner;

use startbit_chips::CHIPS;
use startbit_golden::{ChipsAndKeyboard, Verdict};
use startbit_tests::root;

fn tables() -> Vec<std::path::PathBuf> {
    let files = root().join("tests/golden").read_dir().unwrap().map(|entry| entry.unwrap().path());
    files.filter(|path| path.is_file()).collect()
}

#[test]
fn every_table_passes_with_no_vacuous_step_and_only_the_atari_roms_tests_are_skipped() {
    let built_in_rom = startbit_core::ikbd::built_in_rom().bytes;
    let devices = ChipsAndKeyboard { built_in_rom, user_rom: None };
    let mut verdict = Verdict::default();
    for table in tables() {
        verdict.check_file(&table, &devices).unwrap();
    }
    assert!(verdict.failures.is_empty(), "{}", verdict.failures.join("\n"));
    assert!(verdict.warnings.is_empty(), "{}", verdict.warnings.join("\n"));
    assert!(verdict.passed > 5825, "{verdict}");
    assert!(verdict.skips.iter().all(|skip| skip.reason == "the Atari ROM is absent"));
}

#[test]
fn every_chip_and_variant_has_a_table() {
    let tables: Vec<String> =
        tables().iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let lines: Vec<&str> = tables
        .iter()
        .flat_map(|table| table.lines())
        .map(|line| line.split('#').next().unwrap().trim())
        .collect();
    for chip in CHIPS {
        for variant in chip.variants {
            let line = format!("device {} {variant}", chip.name);
            assert!(lines.contains(&line.trim_end_matches(" default")), "no table has `{line}`");
        }
    }
}
