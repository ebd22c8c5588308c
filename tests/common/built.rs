//! The libraries that `cargo test --workspace` has built, for tests that compile a user's crate.
//!
//! The macros hold the whole compiler, so a test that built them again would take a third as long
//! as `cargo build`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

pub struct Library {
    /// As Rust code spells it: `mool` or `mool_core`.
    pub name: String,
    pub file: PathBuf,
    pub features: Vec<String>,
    pub is_proc_macro: bool,
}

/// This repository's libraries that `tests/macros` depends on, directly or not.
pub fn libraries() -> &'static [Library] {
    static LIBRARIES: LazyLock<Vec<Library>> = LazyLock::new(ask_cargo);
    &LIBRARIES
}

pub fn library(name: &str) -> &'static Library {
    let found = libraries().iter().find(|library| library.name == name);
    found.unwrap_or_else(|| panic!("`tests/macros` does not depend on `{name}`"))
}

impl Library {
    /// The flag that makes a crate know this library by that name.
    pub fn extern_flag(&self, name: &str) -> String {
        format!("--extern={name}={}", self.file.display())
    }

    /// The flag with which rustc finds the libraries that this one depends on.
    pub fn search_flag(&self) -> String {
        format!("-Ldependency={}", self.file.parent().unwrap().display())
    }

    /// Reads cargo's message `compiler-artifact`.
    fn from_message(message: &Value) -> Option<Self> {
        let kind = message["target"]["kind"][0].as_str()?;
        let is_ours = message["package_id"].as_str()?.starts_with("path+");
        if !is_ours || !["lib", "proc-macro"].contains(&kind) {
            return None;
        }
        Some(Self {
            name: message["target"]["name"].as_str()?.to_owned(),
            file: message["filenames"][0].as_str()?.into(),
            features: serde_json::from_value(message["features"].clone()).ok()?,
            is_proc_macro: kind == "proc-macro",
        })
    }
}

fn ask_cargo() -> Vec<Library> {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    // With `--workspace`, each crate has the features that it was built with, and so is fresh.
    cargo.args(["test", "--workspace", "--test=macros", "--no-run", "--target-dir"]).arg(target);
    let output = cargo.arg("--message-format=json-render-diagnostics").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let messages = String::from_utf8(output.stdout).unwrap();
    let messages = messages.lines().filter_map(|line| serde_json::from_str(line).ok());
    messages.filter_map(|message| Library::from_message(&message)).collect()
}
