//! Compiles small crates that depend on a runtime, without the cost of a cargo project for each.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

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

/// The library `mool`, of the package `mool-lang`, or `mool_core`.
pub fn built(runtime: &str) -> PathBuf {
    static BUILT: LazyLock<PathBuf> = LazyLock::new(|| {
        let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--offline", "--package=mool-lang", "--package=mool-core"]);
        succeed(cargo.arg("--target-dir").arg(target));
        target.join("debug")
    });
    BUILT.join(format!("lib{runtime}.rlib"))
}

/// `rustc` or a tool with its arguments, as cargo would start it for a crate in `folder`.
pub fn tool(name: &str, folder: &Path) -> Command {
    tool_with(name, folder, "mool")
}

/// The same for a crate that knows the library `runtime` by the name `mool`.
pub fn tool_with(name: &str, folder: &Path, runtime: &str) -> Command {
    let library = built(runtime);
    let mut tool = Command::new(name);
    tool.env("CARGO_MANIFEST_DIR", folder);
    tool.arg(format!("--extern=mool={}", library.display()));
    tool.arg(format!("-Ldependency={}", library.with_file_name("deps").display()));
    tool
}

#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    assert!(status.success(), "{command:?}\n{}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}
