//! The build step of a crate that has descriptions.

use std::path::{Path, PathBuf};
use std::{env, fs, process};

use crate::emit::{self, Home};
use crate::names::camel;
use crate::{Description, Diagnostics, opcodes, read_text};

/// For a build script: turns each description in `folder` into a module, which
/// `startbit_chips::include_chips!()` declares. The folder is named from the crate's root.
///
/// Warnings go to cargo. A mistake is shown against the YAML and ends the build script.
///
/// ```no_run
/// startbit_codegen::generate("chips");
/// ```
pub fn generate(folder: impl AsRef<Path>) {
    let folder = folder.as_ref();
    // The whole folder, so that a new description is noticed.
    watch(folder);
    in_build_script(|out_dir| {
        let (modules, warnings) =
            write_modules(&description_paths(folder)?, out_dir, Home::OtherCrate)?;
        if modules.is_empty() {
            let cause = "the folder holds no description (NAME.yaml)";
            return Err(Diagnostics::of_file(&folder.display().to_string(), cause));
        }
        write(out_dir, "generated.rs", &declarations(&modules))?;
        Ok(warnings)
    });
}

/// Which of the built-in chips a crate is to have. `make verdict` compiles the 6301 apart.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    All,
    Only6301,
    /// The folder holds the 6301 too, so it is not watched: the caller must notice new files.
    AllBut6301,
}

/// [`build`] for Startbit's own build scripts.
#[doc(hidden)]
pub fn generate_built_in(chips_dir: &Path, selection: Selection) {
    let hd6301 = chips_dir.join("hd6301.yaml");
    in_build_script(|out_dir| match selection {
        Selection::All => {
            watch(chips_dir);
            build(chips_dir, out_dir)
        }
        Selection::Only6301 => {
            watch(&hd6301);
            watch(&chips_dir.join(opcodes::FILE_NAME));
            write_opcodes(chips_dir, out_dir)?;
            write_indexed_modules(&[hd6301], out_dir)
        }
        Selection::AllBut6301 => {
            let mut paths = description_paths(chips_dir)?;
            paths.retain(|path| *path != hd6301);
            paths.iter().for_each(|path| watch(path));
            write_indexed_modules(&paths, out_dir)
        }
    });
}

/// The build step of `startbit-chips` itself. Turns each description in `chips_dir`, and the opcode
/// table, into Rust in `out_dir`. Returns the warnings.
///
/// # Errors
/// Gives the mistakes of all the descriptions.
pub fn build(chips_dir: &Path, out_dir: &Path) -> Result<Diagnostics, Diagnostics> {
    let warnings = write_indexed_modules(&description_paths(chips_dir)?, out_dir)?;
    write_opcodes(chips_dir, out_dir)?;
    Ok(warnings)
}

fn write_indexed_modules(paths: &[PathBuf], out_dir: &Path) -> Result<Diagnostics, Diagnostics> {
    let (modules, warnings) = write_modules(paths, out_dir, Home::ChipsCrate)?;
    let names: Vec<&str> = modules.iter().map(|module| &*module.name).collect();
    write(out_dir, "generated.rs", &(declarations(&modules) + &emit::index(&names)))?;
    Ok(warnings)
}

fn write_opcodes(chips_dir: &Path, out_dir: &Path) -> Result<(), Diagnostics> {
    write(out_dir, "opcodes.rs", &opcodes::generate(chips_dir).map_err(Diagnostics::of_message)?)
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}

/// Gives `step` cargo's output folder, and passes on its warnings. A mistake ends the process.
fn in_build_script(step: impl FnOnce(&Path) -> Result<Diagnostics, Diagnostics>) {
    let out_dir = env::var_os("OUT_DIR").ok_or_else(|| {
        Diagnostics::of_message("OUT_DIR is not set: call `generate` from build.rs".to_owned())
    });
    match out_dir.and_then(|out_dir| step(out_dir.as_ref())) {
        Ok(warnings) => {
            warnings.to_string().lines().for_each(|line| println!("cargo::warning={line}"));
        }
        Err(mistakes) => {
            eprint!("{mistakes}");
            process::exit(1);
        }
    }
}

/// A chip's Rust, which is `NAME.rs` in the output folder. Beside it are `NAME.declaration` and the
/// description as `NAME.yaml`, so that a later build need not check or print an unchanged one.
struct Module {
    name: String,
    declaration: String,
    /// What to write the files from, unless an earlier build has.
    description: Option<Description>,
}

impl Module {
    fn load(path: &Path, out_dir: &Path, home: Home) -> Result<Self, Diagnostics> {
        if let Some(module) = Self::unchanged(path, out_dir) {
            return Ok(module);
        }
        let description = Description::load(path)?;
        Ok(Self {
            name: description.name().to_owned(),
            declaration: emit::declaration(&description.chip, home),
            description: Some(description),
        })
    }

    fn unchanged(path: &Path, out_dir: &Path) -> Option<Self> {
        let name = path.file_stem()?.to_str()?.to_lowercase();
        let [rust, copy, declaration] =
            ["rs", "yaml", "declaration"].map(|it| out_dir.join(format!("{name}.{it}")));
        let is_unchanged = is_from_this_generator(&rust)
            && fs::read_to_string(copy).ok()? == read_text(path).ok()?;
        let declaration = fs::read_to_string(declaration).ok()?;
        (is_unchanged && !declaration.is_empty()).then_some(Self {
            name,
            declaration,
            description: None,
        })
    }

    /// The declaration vouches for the other files, so it is written last. With warnings it stays
    /// empty, so that every build gives them again.
    fn write(&self, out_dir: &Path) -> Result<(), Diagnostics> {
        let Some(description) = &self.description else { return Ok(()) };
        let write =
            |extension, text: &str| write(out_dir, &format!("{}.{extension}", self.name), text);
        write("declaration", "")?;
        write("rs", &description.rust())?;
        write("yaml", &description.text)?;
        if description.warnings().is_empty() {
            write("declaration", &self.declaration)
        } else {
            Ok(())
        }
    }
}

/// Returns the modules and the warnings. Nothing is written if any description has a mistake.
fn write_modules(
    paths: &[PathBuf],
    out_dir: &Path,
    home: Home,
) -> Result<(Vec<Module>, Diagnostics), Diagnostics> {
    let (mut modules, mut errors) = (Vec::new(), Diagnostics::default());
    for path in paths {
        match Module::load(path, out_dir, home).and_then(|new| with_own_name(new, path, &modules)) {
            Ok(module) => modules.push(module),
            Err(mistakes) => errors.append(&mistakes),
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let mut warnings = Diagnostics::default();
    for module in &modules {
        module.write(out_dir)?;
        module.description.iter().for_each(|it| warnings.append(it.warnings()));
    }
    Ok((modules, warnings))
}

fn declarations(modules: &[Module]) -> String {
    modules.iter().flat_map(|module| [&module.declaration, "\n"]).collect()
}

/// Whether the file was written after the running build script was linked.
fn is_from_this_generator(path: &Path) -> bool {
    let modified = |path: &Path| path.metadata()?.modified();
    let linked = env::current_exe().and_then(|script| modified(&script));
    modified(path).is_ok_and(|written| linked.is_ok_and(|linked| written > linked))
}

fn write(out_dir: &Path, name: &str, text: &str) -> Result<(), Diagnostics> {
    let path = out_dir.join(name);
    fs::write(&path, text).map_err(|cause| Diagnostics::of_file(&path.display().to_string(), cause))
}

fn description_paths(folder: &Path) -> Result<Vec<PathBuf>, Diagnostics> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
        .map_err(|cause| Diagnostics::of_file(&folder.display().to_string(), cause))?;
    // Editors and file managers leave hidden files, such as `.#mc6850.yaml`, beside the real ones.
    paths.retain(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        !name.starts_with('.') && (name.ends_with(".yaml") || name.ends_with(".yml"))
    });
    paths.sort();
    Ok(paths)
}

/// Refuses a chip that is not named as its file is, or whose name in Rust is taken.
fn with_own_name(module: Module, path: &Path, earlier: &[Module]) -> Result<Module, Diagnostics> {
    let name = &module.name;
    let namesake = earlier.iter().map(|it| &it.name).find(|other| camel(other) == camel(name));
    let cause = match namesake {
        _ if !path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(name)) => {
            format!("it says `chip: {name}`, so it must be called {name}.yaml")
        }
        Some(other) => format!("another file says `chip: {other}`, which is the same name in Rust"),
        None => return Ok(module),
    };
    Err(Diagnostics::of_file(&path.display().to_string(), cause))
}
