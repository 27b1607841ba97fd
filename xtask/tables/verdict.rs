//! Runs every table that needs no ROM, without building the machines. `make verdict` uses it.
//!
//! An argument is a table, or else part of the names of those in `tests/golden` that are to run.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, thread};

use startbit_golden::{ChipDevice, ChipsAndKeyboard, Devices, Run, Verdict};

const FOLDER: &str = "tests/golden";
const MOST_FAILURES_SHOWN_OF_A_FILE: usize = 5;

/// This crate's chips, with the 6301 and its keyboard.
struct OwnChips;

impl Devices for OwnChips {
    fn power_on(&self, name: &str, variant: Option<&str>) -> Result<Vec<Run>, String> {
        if matches!(name, "hd6301" | "ikbd") {
            let built_in_rom = startbit_firmware::IKBD.to_vec();
            return ChipsAndKeyboard { built_in_rom, user_rom: None }.power_on(name, variant);
        }
        let info = startbit_tables::chips().iter().find(|info| info.name == name);
        let info =
            info.ok_or_else(|| format!("there is no device `{name}`, and no chips/{name}.yaml"))?;
        Ok(ChipDevice::power_on(info, variant, |it| startbit_tables::power_on(name, it))?
            .into_runs())
    }
}

fn main() -> ExitCode {
    let (flags, names): (Vec<_>, Vec<_>) = env::args().skip(1).partition(|it| it.starts_with('-'));
    // Cargo passes these to every test target.
    if flags.iter().any(|flag| flag == "--ignored" || flag == "--list") {
        return ExitCode::SUCCESS;
    }
    env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")).unwrap();
    let runs: Vec<_> = tables(&names).into_iter().map(|it| thread::spawn(|| check(it))).collect();
    let (mut total, mut is_readable) = (Verdict::default(), true);
    for run in runs {
        match run.join().unwrap() {
            Ok(verdict) => add(verdict, &mut total),
            Err(cause) => {
                eprintln!("{cause}");
                is_readable = false;
            }
        }
    }
    println!("{total}");
    ExitCode::from(if is_readable { u8::from(!total.failures.is_empty()) } else { 2 })
}

fn tables(names: &[String]) -> Vec<PathBuf> {
    let (files, filters): (Vec<_>, Vec<_>) = names.iter().partition(|it| Path::new(it).is_file());
    let mut tables: Vec<PathBuf> = files.into_iter().map(PathBuf::from).collect();
    for entry in Path::new(FOLDER).read_dir().unwrap().map(Result::unwrap) {
        let name = entry.file_name().to_string_lossy().to_lowercase();
        let is_table =
            (name.ends_with(".golden") || name.ends_with(".jsonl")) && !name.starts_with('.');
        if is_table && (names.is_empty() || filters.iter().any(|filter| name.contains(*filter))) {
            tables.push(entry.path());
        }
    }
    tables.sort();
    tables
}

fn check(table: PathBuf) -> Result<Verdict, String> {
    let mut verdict = Verdict::default();
    verdict.check_file(&table, &OwnChips).map(|()| verdict)
}

/// Prints what one file shows.
fn add(verdict: Verdict, total: &mut Verdict) {
    let shown = verdict.failures.iter().take(MOST_FAILURES_SHOWN_OF_A_FILE);
    verdict.warnings.iter().chain(shown).for_each(|line| println!("{line}"));
    if let more @ 1.. = verdict.failures.len().saturating_sub(MOST_FAILURES_SHOWN_OF_A_FILE) {
        println!("... and {more} more in that file");
    }
    total.passed += verdict.passed;
    total.skipped += verdict.skipped;
    total.failures.extend(verdict.failures);
}
