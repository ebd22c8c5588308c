//! What the imported Rust files draw in, through `mod`, `include_str!`, `env!` and the like.
//! Only rustc can find that out.

use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use serde::{Deserialize, Serialize};

#[derive(Default, Deserialize, Serialize)]
pub struct Inputs {
    pub files: Vec<PathBuf>,
    /// The names of environment variables.
    pub variables: Vec<String>,
}

impl Inputs {
    /// Reads the output of `rustc --emit=dep-info`, a makefile with an empty rule for each file.
    pub fn from_dep_info(makefile: &str) -> Self {
        let mut inputs = Self::default();
        for line in makefile.lines() {
            if let Some(setting) = line.strip_prefix("# env-dep:") {
                let name = setting.split_once('=').map_or(setting, |(name, _)| name);
                inputs.variables.push(name.to_owned());
            } else if let Some(file) = line.strip_suffix(':') {
                inputs.files.push(file.replace(r"\ ", " ").into());
            }
        }
        inputs
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty() && self.variables.is_empty()
    }

    /// Hashes what the files and variables hold now.
    pub fn hash_contents(&self, hasher: &mut impl Hasher) {
        for file in &self.files {
            // Reading a pipe could wait for good.
            let bytes = if file.is_file() { fs::read(file).ok() } else { None };
            (file, bytes).hash(hasher);
        }
        for name in &self.variables {
            (name, env::var_os(name)).hash(hasher);
        }
    }
}

/// Whether a file is an ordinary one that has not been saved between `start` and now.
pub fn is_unchanged_since(file: &Path, start: SystemTime) -> bool {
    let Ok(modified) = fs::metadata(file).and_then(|file| file.modified()) else { return false };
    file.is_file() && !(start..=SystemTime::now()).contains(&modified)
}
