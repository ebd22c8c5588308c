//! The user's cache of compiled programs.
//!
//! A program is made in a folder of its own and renamed into place, so runs need no lock.
//!
//! | entry | holds |
//! |---|---|
//! | `program-CONTENTS-COMPILER-LENGTH` | a program; `CONTENTS` stands for its [`Key`] and its [`Inputs`] |
//! | `inputs-KEY` | the list of those inputs, unless it is empty |
//! | `workshop-…` | a program that is being made |

use std::cmp::Reverse;
use std::env;
use std::fs::{self, DirBuilder, DirEntry, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use mool_front::load::Loaded;
use tempfile::TempDir;

use super::inputs::Inputs;
use super::rustc::Rustc;
use super::toolchain::{RustupChoice, Stamp};

const MOST_PROGRAMS: usize = 100;
const MOST_BYTES: u64 = 256 << 20;
/// A workshop as old as this was left by a run that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(24 * 60 * 60);
const PROGRAM: &str = "program-";
const INPUTS: &str = "inputs-";
const WORKSHOP: &str = "workshop-";

pub struct Cache {
    folder: PathBuf,
}

/// Stands for all that is known to go into a program before rustc has run.
pub struct Key {
    /// The program's files, the flags, the toolchain and this build of `mool2rust`.
    recipe: u64,
    /// The file `rustc`. Where there is none, a program from any compiler is better than none.
    compiler: Option<u64>,
}

impl Key {
    pub fn new(loaded: &Loaded, rustc: &Rustc) -> Self {
        // Two builds of one version may generate different code.
        let this_build = env::current_exe().ok().and_then(Stamp::of);
        let tools = (env!("CARGO_PKG_VERSION"), this_build, rustc, RustupChoice::read());
        let texts: Vec<_> = loaded.sources.iter().map(|(_, it)| (&it.name, it.text())).collect();
        // The same Rust in another folder draws in other files.
        let places: Vec<_> = loaded.rust_modules.iter().map(|it| &it.absolute_path).collect();
        let compiler = Stamp::of_program(&rustc.program).map(hash_of);
        Self { recipe: hash_of((tools, texts, places)), compiler }
    }

    fn inputs_name(&self) -> String {
        format!("{INPUTS}{:016x}", self.recipe)
    }

    /// The start of a program's name, as far as it is known.
    fn name_start(&self, inputs: &Inputs) -> String {
        let mut contents = DefaultHasher::new();
        self.recipe.hash(&mut contents);
        inputs.hash_contents(&mut contents);
        let compiler = self.compiler.map(|hash| format!("-{hash:016x}")).unwrap_or_default();
        format!("{PROGRAM}{:016x}{compiler}", contents.finish())
    }
}

/// The length is part of the name, so that a damaged program is not found.
fn name_end(length: u64) -> String {
    format!("-{length}{}", env::consts::EXE_SUFFIX)
}

fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Cache {
    pub fn open() -> Option<Self> {
        let folder = user_caches()?.join("mool2rust");
        let mut builder = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&folder).ok()?;
        Some(Self { folder })
    }

    /// Finding a program makes it the last to be evicted.
    pub fn find(&self, key: &Key) -> Option<PathBuf> {
        // If the list has been evicted, the empty one leads to no program.
        let list = self.folder.join(key.inputs_name());
        let inputs = fs::read(&list).ok().and_then(|json| serde_json::from_slice(&json).ok());
        let start = key.name_start(&inputs.unwrap_or_default());
        let is_wanted = |entry: &DirEntry| {
            let name = entry.file_name().into_string().unwrap_or_default();
            name.starts_with(&start)
                && entry.metadata().is_ok_and(|file| name.ends_with(&name_end(file.len())))
        };
        let path = self.entries().find(is_wanted)?.path();
        for used in [&path, &list] {
            // A cache that cannot be written is still good to read.
            let _ = touch(used);
        }
        Some(path)
    }

    /// An empty folder from which a program can be [stored](Self::store).
    pub fn workshop(&self) -> io::Result<TempDir> {
        tempfile::Builder::new().prefix(WORKSHOP).tempdir_in(&self.folder)
    }

    pub fn store(&self, key: &Key, compiled: &Path, inputs: &Inputs) -> io::Result<PathBuf> {
        let name = key.name_start(inputs) + &name_end(compiled.metadata()?.len());
        let path = self.folder.join(name);
        File::options().write(true).open(compiled)?.sync_all()?;
        self.make_room();
        if !inputs.is_empty() {
            let draft = compiled.with_file_name(key.inputs_name());
            fs::write(&draft, serde_json::to_vec(inputs)?)?;
            fs::rename(draft, self.folder.join(key.inputs_name()))?;
        }
        fs::rename(compiled, &path)?;
        Ok(path)
    }

    fn entries(&self) -> impl Iterator<Item = DirEntry> {
        fs::read_dir(&self.folder).into_iter().flatten().flatten()
    }

    /// Another run may be doing the same, so nothing here is an error.
    fn make_room(&self) {
        let mut programs = Vec::new();
        let mut lists = Vec::new();
        for entry in self.entries() {
            let Ok(metadata) = entry.metadata() else { continue };
            let Ok(used) = metadata.modified() else { continue };
            let is = |kind: &str| entry.file_name().to_string_lossy().starts_with(kind);
            if is(PROGRAM) {
                programs.push((Reverse(used), metadata.len(), entry.path()));
            } else if is(INPUTS) {
                lists.push((Reverse(used), metadata.len(), entry.path()));
            } else if is(WORKSHOP) && used.elapsed().is_ok_and(|age| age > ABANDONED_AFTER) {
                let _ = fs::remove_dir_all(entry.path());
            }
        }
        evict_oldest(programs);
        evict_oldest(lists);
    }
}

/// Leaves room for one more among files that are given by last use, length and path.
fn evict_oldest(mut files: Vec<(Reverse<SystemTime>, u64, PathBuf)>) {
    files.sort();
    let mut bytes = 0;
    for (count, (_, length, path)) in (1..).zip(files) {
        bytes += length;
        if count >= MOST_PROGRAMS || bytes > MOST_BYTES {
            let _ = fs::remove_file(path);
        }
    }
}

/// Marks a file as just used. Opening a program for writing would keep other runs from starting it.
fn touch(path: &Path) -> io::Result<()> {
    let mut options = File::options();
    options.read(true);
    #[cfg(windows)]
    {
        const FILE_WRITE_ATTRIBUTES: u32 = 0x100;
        std::os::windows::fs::OpenOptionsExt::access_mode(&mut options, FILE_WRITE_ATTRIBUTES);
    }
    options.open(path)?.set_modified(SystemTime::now())
}

fn user_caches() -> Option<PathBuf> {
    let named = |variable| env::var_os(variable).map(PathBuf::from).filter(|it| it.is_absolute());
    let in_home = if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" };
    named("XDG_CACHE_HOME")
        .or_else(|| named("LOCALAPPDATA").filter(|_| cfg!(windows)))
        .or_else(|| Some(env::home_dir().filter(|home| home.is_absolute())?.join(in_home)))
}
