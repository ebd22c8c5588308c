//! When Cargo runs a build script again.
//!
//! Building `mool-build` anew for a scratch crate would be slow. So the scratch crate's script starts
//! this test's own program, with [`FILE_TO_COMPILE`] set, and that calls [`mool_build::compile`].

use std::path::Path;
use std::process::Command;
use std::{env, fs};

const FILE_TO_COMPILE: &str = "MOOL_FILE_TO_COMPILE";

const BUILD_SCRIPT: &str = r#"
use std::{env, fs, path::Path, process::Command};

fn main() {
    let written = Path::new(&env::var("OUT_DIR").unwrap()).join("written.mool");
    fs::write(&written, "class Written {}").unwrap();
    for file in [&*written, Path::new("src/a.mool")] {
        let mut test = Command::new(env!("TEST_PROGRAM"));
        test.args(["--nocapture", "--quiet"]).env("MOOL_FILE_TO_COMPILE", file);
        assert!(test.status().unwrap().success());
    }
}
"#;

const MAIN: &str = r#"
include!(concat!(env!("OUT_DIR"), "/written.rs"));
include!(concat!(env!("OUT_DIR"), "/a.rs"));

fn main() {
    let _ = (Written::new(), help::NUMBER);
}
"#;

/// Checks the crate, and gives what Cargo says of it.
fn check(folder: &Path) -> String {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["check", "--offline", "--verbose", "--color=never", "--target-dir=target"]);
    cargo.current_dir(folder).env("TEST_PROGRAM", env::current_exe().unwrap());
    let output = cargo.output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{said}");
    said
}

#[test]
fn a_second_build_does_nothing_and_a_moved_crate_still_builds() {
    if let Some(file) = env::var_os(FILE_TO_COMPILE) {
        mool_build::compile(file);
        return;
    }
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("runtime");
    let manifest = format!(
        "[workspace]\n[package]\nname = \"scratch\"\nedition = \"2024\"\n[dependencies]\n\
         mool-lang = {{ path = {runtime:?}, default-features = false }}\n"
    );
    let scratch = tempfile::tempdir().unwrap();
    let (before, after) = (scratch.path().join("before"), scratch.path().join("after"));
    fs::create_dir_all(before.join("src")).unwrap();
    for (name, text) in [
        ("Cargo.toml", &*manifest),
        ("build.rs", BUILD_SCRIPT),
        ("src/main.rs", MAIN),
        ("src/a.mool", "import \"help.rs\"; class A {}"),
        ("src/help.rs", "pub const NUMBER: i64 = 1;"),
    ] {
        fs::write(before.join(name), text).unwrap();
    }
    let assert_fresh = |said: String| assert!(said.contains("Fresh scratch"), "{said}");
    check(&before);
    assert_fresh(check(&before));

    fs::rename(&before, &after).unwrap();
    // Another crate in the old place must not stand in for this one.
    fs::create_dir(&before).unwrap();
    fs::hard_link(after.join("Cargo.toml"), before.join("Cargo.toml")).unwrap();
    fs::write(after.join("src/main.rs"), format!("{MAIN}// edited")).unwrap();
    check(&after);
    assert_fresh(check(&after));
}
