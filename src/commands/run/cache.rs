//! The user's cache of compiled programs.
//!
//! A program is made in a folder of its own and renamed into place, so runs need no lock.

use std::cmp::Reverse;
use std::env;
use std::fs::{self, DirBuilder, DirEntry, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use mool_front::source::Sources;
use tempfile::TempDir;

use super::rustc::Rustc;

const MOST_PROGRAMS: usize = 100;
const MOST_BYTES: u64 = 256 << 20;
/// A workshop as old as this was left by a run that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(24 * 60 * 60);
const PROGRAM: &str = "program-";
const WORKSHOP: &str = "workshop-";

pub struct Cache {
    folder: PathBuf,
}

/// Stands for all that goes into a compiled program.
pub struct Key(u64);

impl Key {
    /// The length is part of the name, so that a damaged program is not found.
    fn file_name(&self, length: u64) -> String {
        format!("{PROGRAM}{:016x}-{length}{}", self.0, env::consts::EXE_SUFFIX)
    }
}

pub fn key(sources: &Sources, rustc: &Rustc) -> Key {
    let mut hasher = DefaultHasher::new();
    // Two builds of one version may generate different code.
    let this_build = env::current_exe().and_then(fs::metadata).ok();
    let this_build = this_build.map(|file| (file.len(), file.modified().ok()));
    (env!("CARGO_PKG_VERSION"), this_build, rustc).hash(&mut hasher);
    for (_, file) in sources.iter() {
        (&file.name, file.text()).hash(&mut hasher);
    }
    Key(hasher.finish())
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
        let is_wanted = |entry: &DirEntry| {
            entry.metadata().is_ok_and(|file| entry.file_name() == *key.file_name(file.len()))
        };
        let path = self.entries().find(is_wanted)?.path();
        // A cache that cannot be written is still good to read.
        let _ = File::open(&path).and_then(|file| file.set_modified(SystemTime::now()));
        Some(path)
    }

    /// An empty folder from which a program can be [stored](Self::store).
    pub fn workshop(&self) -> io::Result<TempDir> {
        tempfile::Builder::new().prefix(WORKSHOP).tempdir_in(&self.folder)
    }

    pub fn store(&self, key: &Key, compiled: &Path) -> io::Result<PathBuf> {
        let path = self.folder.join(key.file_name(compiled.metadata()?.len()));
        File::options().append(true).open(compiled)?.sync_all()?;
        self.make_room();
        fs::rename(compiled, &path)?;
        Ok(path)
    }

    fn entries(&self) -> impl Iterator<Item = DirEntry> {
        fs::read_dir(&self.folder).into_iter().flatten().flatten()
    }

    /// Another run may be doing the same, so nothing here is an error.
    fn make_room(&self) {
        let mut programs = Vec::new();
        for entry in self.entries() {
            let Ok(metadata) = entry.metadata() else { continue };
            let Ok(used) = metadata.modified() else { continue };
            let is = |kind: &str| entry.file_name().to_string_lossy().starts_with(kind);
            if is(PROGRAM) {
                programs.push((Reverse(used), metadata.len(), entry.path()));
            } else if is(WORKSHOP) && used.elapsed().is_ok_and(|age| age > ABANDONED_AFTER) {
                let _ = fs::remove_dir_all(entry.path());
            }
        }
        programs.sort();
        let mut bytes = 0;
        for (count, (_, length, path)) in (1..).zip(programs) {
            bytes += length;
            if count >= MOST_PROGRAMS || bytes > MOST_BYTES {
                let _ = fs::remove_file(path);
            }
        }
    }
}

fn user_caches() -> Option<PathBuf> {
    let named = |variable| env::var_os(variable).map(PathBuf::from).filter(|it| it.is_absolute());
    let in_home = if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" };
    named("XDG_CACHE_HOME")
        .or_else(|| named("LOCALAPPDATA").filter(|_| cfg!(windows)))
        .or_else(|| Some(env::home_dir().filter(|home| home.is_absolute())?.join(in_home)))
}
