//! `startbit check`.

mod described;
mod waveform;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use startbit_core::firmware::Rom;
use startbit_core::ikbd;
use startbit_frontend::read_system_folder;
use startbit_golden::{ChipsAndKeyboard, Devices, KeyboardRom, Program, Skip, Verdict, read_table};

use self::described::Described;
use super::inputs::Inputs;
use crate::failure::{Failure, say};

/// Runs golden tables.
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Tables (.golden), single 6301 instructions (.jsonl), descriptions (.yaml), and folders of them.
    /// A description wins over a built-in chip of its name
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Runs only the tests with this text in their title
    #[arg(long, value_name = "TEXT")]
    test: Option<String>,
    /// Writes the pins and the bus during the first test that fails, or else the last that runs
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// A folder with the Atari keyboard ROM, on which the keyboard's tests then run too
    #[arg(long, value_name = "DIR", conflicts_with = "device")]
    system: Option<PathBuf>,
    /// Tests the model in this program, which speaks the device protocol
    #[arg(long, value_name = "COMMAND")]
    device: Option<String>,
    /// How long that program may take over one answer
    #[arg(long, value_name = "SECONDS", default_value = "10", requires = "device", value_parser = seconds)]
    timeout: Duration,
    /// Lists every test and step that is skipped
    #[arg(long, short)]
    verbose: bool,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..=86_400.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number from 0.001 to 86400")
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let Inputs { chips, tables } = Inputs::read(&args.files, args.device.is_none())?;
    if let Some(vcd) = &args.vcd {
        waveform::check_path(vcd, &tables)?;
    }
    let mut verdict = Verdict::default();
    verdict.records = args.vcd.is_some();
    // One unreadable table does not hide what the others say.
    let checked = if let Some(command) = &args.device {
        let program = start(command, args.timeout)?;
        let tables = tables.iter().take_while(|_| !program.is_broken());
        Failure::gather(tables.map(|table| check(table, args, &program, &mut verdict)))
    } else {
        let built_in = ChipsAndKeyboard {
            built_in_rom: ikbd::built_in_rom().bytes,
            user_rom: keyboard_rom(args.system.as_deref())?,
        };
        let devices = Described::over(built_in, chips);
        Failure::gather(tables.iter().map(|table| check(table, args, &devices, &mut verdict)))
            .inspect(|()| devices.warn_of_unused(&args.files))
    };
    verdict.warnings.iter().for_each(say);
    let printed = print(&verdict, args);
    checked?;
    if let Some(text) = &args.test
        && verdict.passed + verdict.skipped + verdict.failures.len() == 0
    {
        return Err(format!("no test has `{text}` in its title").into());
    }
    if let Some(vcd) = &args.vcd {
        waveform::write(vcd, verdict.recording.as_ref())?;
    }
    if !verdict.failures.is_empty() {
        return Err(Failure::Check);
    }
    Ok(printed?)
}

fn check(
    table: &Path,
    args: &Args,
    devices: &dyn Devices,
    verdict: &mut Verdict,
) -> Result<(), Failure> {
    let wanted = args.test.as_deref().unwrap_or_default().to_lowercase();
    let tests = read_table(table)?;
    let mut chosen = tests.iter().filter(|test| test.title().to_lowercase().contains(&wanted));
    Ok(chosen.try_for_each(|test| verdict.check_test(test, devices))?)
}

fn keyboard_rom(system: Option<&Path>) -> Result<Option<KeyboardRom>, Failure> {
    let Some(folder) = system else { return Ok(None) };
    let (rom, problem) = read_system_folder(folder)?.look_up(&ikbd::ROM);
    problem.iter().for_each(say);
    Ok(rom.map(|Rom { title, bytes }| {
        let is_atari = ikbd::ROM.known.iter().any(|known| known.title == title);
        KeyboardRom { title, bytes, is_atari }
    }))
}

/// No shell stands between, so that a program that hangs can be ended.
fn start(command: &str, timeout: Duration) -> Result<Program, Failure> {
    let words = if Path::new(command).is_file() {
        Some(vec![command.to_owned()])
    } else if cfg!(windows) {
        shlex::split(&command.replace('\\', "\\\\"))
    } else {
        shlex::split(command)
    };
    let Some([name, arguments @ ..]) = words.as_deref() else {
        return Err(
            format!("--device: `{command}` is empty, or has a quote that is not closed").into()
        );
    };
    Program::start(Command::new(name).args(arguments), timeout).map_err(|cause| {
        let is_here = cause.kind() == io::ErrorKind::NotFound
            && !name.contains('/')
            && Path::new(name).is_file();
        let hint = if is_here { format!("; write ./{name}") } else { String::new() };
        format!("--device: `{name}` cannot be started: {cause}{hint}").into()
    })
}

fn print(verdict: &Verdict, args: &Args) -> io::Result<()> {
    let mut out = io::stdout().lock();
    let mut groups: Vec<(&Skip, usize)> = Vec::new();
    for skip in verdict.skips.iter().filter(|_| args.verbose || args.device.is_some()) {
        match groups.iter_mut().find(|(first, _)| !args.verbose && first.reason == skip.reason) {
            Some((_, more)) => *more += 1,
            None => groups.push((skip, 0)),
        }
    }
    for (Skip { place, reason, is_step, .. }, more) in groups {
        let what = if *is_step { "step" } else { "test" };
        let more = if more == 0 { String::new() } else { format!(" (and {more} more)") };
        writeln!(out, "{place}: {what} skipped{more}: {reason}")?;
    }
    verdict.failures.iter().try_for_each(|failure| writeln!(out, "{failure}"))?;
    writeln!(out, "{verdict}")
}
