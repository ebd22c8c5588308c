//! Tells one Rust compiler from another without starting it, so that a cached run stays quick.

use std::ffi::OsString;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

const TOOLCHAIN_FILES: [&str; 2] = ["rust-toolchain", "rust-toolchain.toml"];

/// Changes when a file is replaced.
#[derive(Hash)]
pub struct Stamp {
    path: PathBuf,
    length: u64,
    modified: Option<SystemTime>,
}

/// All that decides which compiler rustup's `rustc` stands for. Without rustup it is constant.
#[derive(Hash)]
pub struct RustupChoice {
    variable: Option<OsString>,
    /// Those of the current folder and of the folders above it.
    toolchain_files: Vec<Stamp>,
    /// They hold the default toolchain, and those that `rustup override` has set for folders.
    settings: String,
    /// The current folder, if the settings make it matter.
    folder: Option<PathBuf>,
    /// `rustup update` changes the compiler behind a toolchain's name.
    installed: Vec<Stamp>,
}

impl Stamp {
    pub fn of(path: PathBuf) -> Option<Self> {
        let file = fs::metadata(&path).ok().filter(|file| file.is_file())?;
        Some(Self { path, length: file.len(), modified: file.modified().ok() })
    }

    /// Of the file that starting `program` would run, if there is one.
    pub fn of_program(program: &Path) -> Option<Self> {
        let at = |path: PathBuf| {
            Self::of(path.with_added_extension(env::consts::EXE_EXTENSION)).or(Self::of(path))
        };
        if program.is_absolute() {
            return at(program.to_owned());
        }
        env::split_paths(&env::var_os("PATH")?).find_map(|folder| at(folder.join(program)))
    }
}

impl RustupChoice {
    pub fn read() -> Self {
        let folder = env::current_dir().unwrap_or_default();
        let candidates =
            folder.ancestors().flat_map(|it| TOOLCHAIN_FILES.map(|name| it.join(name)));
        let toolchain_files = candidates.filter_map(Stamp::of).collect();

        let home = rustup_home().unwrap_or_default();
        let settings = fs::read_to_string(home.join("settings.toml")).unwrap_or_default();
        let overrides = settings.split_once("[overrides]").map_or("", |(_, rest)| rest.trim());
        let folder = if overrides.is_empty() { None } else { Some(folder) };

        let toolchains = fs::read_dir(home.join("toolchains")).into_iter().flatten().flatten();
        let mut compilers: Vec<_> = toolchains.map(|it| it.path().join("bin/rustc")).collect();
        compilers.sort();
        let installed = compilers.iter().filter_map(|path| Stamp::of_program(path)).collect();

        let variable = env::var_os("RUSTUP_TOOLCHAIN");
        Self { variable, toolchain_files, settings, folder, installed }
    }
}

fn rustup_home() -> Option<PathBuf> {
    match env::var_os("RUSTUP_HOME").filter(|named| !named.is_empty()) {
        Some(named) => std::path::absolute(named).ok(),
        None => Some(env::home_dir()?.join(".rustup")),
    }
}
