//! A copy of the repository, for tests to edit and rebuild.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::root;

/// What Git, builds and the lock leave is neither copied nor removed from the copy.
const LEFT_ALONE: [&str; 4] = [".git", "target", "corpus", "lock"];

/// The copy is built far more than it is run, so nothing is optimised.
const PROFILE: &str = "
[profile.dev]
debug = false

[profile.quick]
inherits = \"dev\"
";

/// A scratch workspace under `target/`. It is kept, so that later builds are quick, and locked, so
/// that only one user has it at a time.
pub struct Scratch {
    folder: PathBuf,
    _lock: File,
}

impl Scratch {
    /// Waits for the workspace called `name`, and makes it a fresh copy of the repository's.
    ///
    /// # Errors
    /// Fails when a file cannot be copied.
    pub fn open(name: &str) -> io::Result<Self> {
        let target = std::env::var_os("CARGO_TARGET_DIR")
            .map_or_else(|| root().join("target"), |dir| root().join(dir));
        let folder = target.join("scratch").join(name);
        fs::create_dir_all(&folder)?;
        let lock = File::create(folder.join("lock"))?;
        lock.lock()?;
        mirror(root(), &folder, &target)?;
        Ok(Self { folder, _lock: lock })
    }

    /// A path in the copy.
    #[must_use]
    pub fn path(&self, relative: &str) -> PathBuf {
        self.folder.join(relative)
    }

    /// Removes every description but those of the chips in `kept`, to save compiling them.
    ///
    /// # Errors
    /// Fails when a file cannot be removed.
    pub fn keep_only(&self, kept: &[&str]) -> io::Result<()> {
        for entry in fs::read_dir(self.path("chips"))? {
            let path = entry?.path();
            // The execution core is built on the 6301's registers.
            let is_kept =
                kept.iter().chain(&["hd6301"]).any(|chip| path.file_stem() == Some(chip.as_ref()));
            if path.extension() == Some("yaml".as_ref()) && !is_kept {
                fs::remove_file(path)?;
            }
        }
        Ok(())
    }

    /// Runs cargo in the copy, and gives its standard output.
    ///
    /// # Errors
    /// Gives cargo's output when it fails.
    pub fn cargo(&self, arguments: &[&str]) -> io::Result<String> {
        let output = self.command(env!("CARGO")).args(arguments).output()?;
        if output.status.success() {
            return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
        }
        Err(io::Error::other(String::from_utf8_lossy(&[output.stdout, output.stderr].concat())))
    }

    /// A command that runs in the copy, and whose builds stay there.
    #[must_use]
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.folder).env("CARGO_TARGET_DIR", self.path("target"));
        command.env("CARGO_NET_OFFLINE", "true");
        command
    }
}

/// Leaves unchanged files alone, since cargo goes by their times.
fn mirror(from: &Path, to: &Path, target: &Path) -> io::Result<()> {
    if from == root().join("Cargo.toml") {
        let manifest = fs::read_to_string(from)?;
        let (shared, _) = manifest.split_once("\n[profile").unwrap_or((&manifest, ""));
        return write_if_changed(to, format!("{shared}{PROFILE}").as_bytes());
    }
    if !from.is_dir() {
        write_if_changed(to, &fs::read(from)?)?;
        return fs::set_permissions(to, fs::metadata(from)?.permissions());
    }
    fs::create_dir_all(to)?;
    for name in names_in(to)?.iter().filter(|name| !from.join(name).exists()) {
        let copy = to.join(name);
        if copy.is_dir() { fs::remove_dir_all(copy)? } else { fs::remove_file(copy)? }
    }
    let names = names_in(from)?.into_iter();
    // A link may lead anywhere, and the copy may lie within what it copies.
    let mut names = names.filter(|name| !from.join(name).is_symlink() && from.join(name) != target);
    names.try_for_each(|name| mirror(&from.join(&name), &to.join(&name), target))
}

fn names_in(folder: &Path) -> io::Result<Vec<OsString>> {
    let names = fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name()));
    let mut names: Vec<OsString> = names.collect::<io::Result<_>>()?;
    names.retain(|name| !LEFT_ALONE.iter().any(|left| name == left));
    Ok(names)
}

fn write_if_changed(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == bytes) { Ok(()) } else { fs::write(path, bytes) }
}
