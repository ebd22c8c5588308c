//! What a check leaves beside each `libNAME-HASH.rmeta`: our [`Record`], and perhaps its MIR.

use std::path::{Path, PathBuf};
use std::{fs, io};

use mool_audit::Crate;
use serde::{Deserialize, Serialize};

use super::cargo::Artifact;
use crate::failure::{Failure, Outcome};

/// In the MIR of a crate that holds its own copy of the runtime, as the output of `build` does.
const EMBEDDED_GUARD: &str = "mool::guard::Guard";

#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct Record {
    /// Greater than that of each dependency.
    pub depth: u32,
    pub name: String,
    pub role: Role,
}

#[derive(Serialize, Deserialize, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// `mool-lang` or `mool-core`.
    Runtime,
    /// It depends on the runtime, directly or through others.
    UsesRuntime,
    Other,
}

impl Record {
    pub fn read(rmeta: &Path) -> io::Result<Self> {
        Ok(serde_json::from_slice(&fs::read(record_path(rmeta))?)?)
    }

    pub fn write(&self, rmeta: &Path) -> Outcome<()> {
        let path = record_path(rmeta);
        let written = serde_json::to_vec(self)
            .map_err(io::Error::from)
            .and_then(|json| fs::write(&path, json));
        written.map_err(|error| Failure::unwritable(&path, &error))
    }
}

fn record_path(rmeta: &Path) -> PathBuf {
    rmeta.with_extension("mool-audit")
}

pub fn mir_path(rmeta: &Path) -> PathBuf {
    let name = rmeta.file_name().unwrap_or_default().to_string_lossy();
    rmeta.with_file_name(name.strip_prefix("lib").unwrap_or(&name)).with_extension("mir")
}

/// The crates of the chosen packages, and those others that use Mool, in dependency order.
pub fn read(artifacts: &[Artifact], is_chosen: impl Fn(&str) -> bool) -> Outcome<Vec<Crate>> {
    let mut checked = Vec::new();
    for artifact in artifacts {
        // Anything else was built to run during the build.
        if let [rmeta] = &artifact.filenames[..]
            && rmeta.extension().is_some_and(|it| it == "rmeta")
        {
            let record = Record::read(rmeta).map_err(|error| lost(&record_path(rmeta), &error))?;
            checked.push((record, mir_path(rmeta), is_chosen(&artifact.package_id)));
        }
    }
    // The order in which cargo finishes crates differs from run to run.
    checked.sort();
    if !checked.iter().any(|&(_, _, is_local)| is_local) {
        let message = "cargo checked no crate of the chosen packages, so nothing was audited";
        return Err(Failure::Trouble(message.to_owned()));
    }

    let mut crates = Vec::new();
    for (Record { name, role, .. }, path, is_local) in checked {
        let mir = match role {
            Role::Runtime => None,
            Role::Other if !is_local => {
                fs::read_to_string(&path).ok().filter(|mir| mir.contains(EMBEDDED_GUARD))
            }
            Role::Other | Role::UsesRuntime => {
                Some(fs::read_to_string(&path).map_err(|error| lost(&path, &error))?)
            }
        };
        crates.extend(mir.map(|mir| Crate { name, mir, is_local }));
    }
    Ok(crates)
}

fn lost(path: &Path, error: &io::Error) -> Failure {
    Failure::Trouble(format!(
        "cannot read `{}`: {}\nto start afresh, delete `mool-audit` in the target folder",
        path.display(),
        mool_front::load::reason(error)
    ))
}
