//! `mool-audit` in the target folder: the only place where an audit writes.

use std::fs::{self, File, TryLockError};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, io};

use super::cargo::Cargo;
use super::wrapper;
use crate::console::Console;
use crate::failure::{Failure, Outcome};

/// Cargo does not compile again when these change, unless `rustc -vV` does.
const COMPILER_VARIABLES: [&str; 4] = [
    "RUSTC",
    "CARGO_BUILD_RUSTC",
    "RUSTC_WORKSPACE_WRAPPER",
    "CARGO_BUILD_RUSTC_WORKSPACE_WRAPPER",
];

pub struct Folder {
    /// Named after all that shapes the MIR without cargo's knowledge.
    path: PathBuf,
    /// Cargo's own lock ends with the check, before the MIR has been read.
    _lock: File,
}

impl Folder {
    /// Waits until no other audit uses the folder.
    pub fn open(target: &Path, cargo: &Cargo, console: &Console) -> Outcome<Self> {
        let mut hasher = DefaultHasher::new();
        (env!("CARGO_PKG_VERSION"), wrapper::COMMON_FLAGS, wrapper::MIR_FLAGS).hash(&mut hasher);
        (&cargo.users_wrapper, COMPILER_VARIABLES.map(env::var_os)).hash(&mut hasher);
        let path = target.join("mool-audit").join(format!("{:08x}", hasher.finish() as u32));

        let lock = create(target, &path).map_err(|error| Failure::unwritable(&path, &error))?;
        // Like cargo, go on where the file system has no locks.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            console.progress("Waiting for another audit in the same target folder");
            lock.lock().map_err(|error| Failure::unwritable(&path, &error))?;
        }
        Ok(Self { path, _lock: lock })
    }

    /// The target folder for the user's crates.
    pub fn build(&self) -> PathBuf {
        self.path.join("build")
    }

    pub fn probe(&self) -> PathBuf {
        self.path.join("probe")
    }
}

/// Makes the folder, and gives the file to lock.
fn create(target: &Path, folder: &Path) -> io::Result<File> {
    let is_new = !target.exists();
    fs::create_dir_all(folder)?;
    if is_new {
        // It keeps the folder out of backups. Cargo writes it only in a folder that it has made.
        fs::write(target.join("CACHEDIR.TAG"), "Signature: 8a477f597d28d172789f06886806bc55\n")?;
    }
    File::options().create(true).truncate(false).write(true).open(folder.join("lock"))
}
