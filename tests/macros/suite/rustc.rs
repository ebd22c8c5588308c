//! Compiles small crates that depend on a runtime, without the cost of a cargo project for each.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use crate::built::library;

pub fn here() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// An empty folder.
pub fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("macros").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// `rustc` or a tool with its arguments, as cargo would start it for a crate in `folder`.
pub fn tool(name: &str, folder: &Path) -> Command {
    tool_with(name, folder, "mool")
}

/// The same for a crate that knows the library `runtime`, `mool` or `mool_core`, by the name `mool`.
pub fn tool_with(name: &str, folder: &Path, runtime: &str) -> Command {
    let library = library(runtime);
    let mut tool = Command::new(name);
    tool.env("CARGO_MANIFEST_DIR", folder);
    tool.arg(library.extern_flag("mool")).arg(library.search_flag());
    tool
}

#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    assert!(status.success(), "{command:?}\n{}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}
