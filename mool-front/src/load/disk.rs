//! The disk, as the loader sees it.

use std::collections::HashMap;
use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::Files;

/// By default, relative paths start from the current folder.
#[derive(Debug, Default)]
pub struct Disk {
    folder: PathBuf,
    /// The first path seen to each file, so that hard links to it count as one.
    seen: HashMap<(u64, u64), PathBuf>,
}

impl Disk {
    /// Relative paths start from `folder`, which diagnostics then leave out.
    pub fn at(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), seen: HashMap::new() }
    }
}

impl Files for Disk {
    fn real_path(&mut self, path: &Path) -> io::Result<PathBuf> {
        let path = self.folder.join(path);
        let metadata = fs::metadata(&path)?;
        // A pipe, such as the shell's `<(…)`, exists but has no canonical path.
        let real = fs::canonicalize(&path).or_else(|_| std::path::absolute(&path))?;
        Ok(match identity(&metadata) {
            Some(identity) => self.seen.entry(identity).or_insert(real).clone(),
            None => real,
        })
    }

    fn read(&mut self, real_path: &Path, at_most: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(real_path)?.take(at_most as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

/// Some network file systems number every file 0.
#[cfg(unix)]
fn identity(metadata: &Metadata) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    (metadata.ino() != 0).then(|| (metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
fn identity(_: &Metadata) -> Option<(u64, u64)> {
    None
}
