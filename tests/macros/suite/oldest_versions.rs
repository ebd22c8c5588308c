//! The crates that users compile work with the oldest version of each dependency that they allow.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::common::repository;
use crate::rust_classes::rust_class_programs;
use crate::rustc::{scratch, succeed};

const USERS_CRATES: [&str; 3] = ["mool-lang", "mool-core", "mool-build"];

#[test]
#[ignore = "downloads old crates, and builds the compiler with them"]
fn the_macros_and_the_build_script_work_with_them() {
    let folder = scratch("oldest_versions");
    let example = repository().join("examples/build-script");
    fs::create_dir(folder.join("src")).unwrap();
    for file in ["build.rs", "src/main.rs", "src/order.mool", "src/prices.rs"] {
        fs::copy(example.join(file), folder.join(file)).unwrap();
    }
    fs::write(folder.join("src/lib.rs"), rust_class_programs()).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest()).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(&folder).env("CARGO_TARGET_DIR", folder.join("target")).arg("test");
    let report = succeed(&mut cargo);
    assert!(report.contains("::runs ... ok"), "{report}");
}

fn manifest() -> String {
    let runtime = repository().join("runtime");
    let build = repository().join("mool-build");
    let mut text = format!(
        "[workspace]
        [package]
        name = 'oldest'
        edition = '2024'
        [dependencies]
        mool-lang = {{ path = {runtime:?} }}
        [build-dependencies]
        mool-build = {{ path = {build:?} }}\n"
    );
    for (name, version) in oldest_allowed() {
        writeln!(text, "{name} = {{ version = '={version}', default-features = false }}").unwrap();
    }
    text
}

/// Each crate from the registry that ours depend on, with the version that they ask for.
fn oldest_allowed() -> BTreeMap<String, String> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(repository()).args(["metadata", "--format-version=1", "--no-deps"]);
    let metadata: Value = serde_json::from_str(&succeed(&mut cargo)).unwrap();
    let packages = metadata["packages"].as_array().unwrap();

    let mut versions = BTreeMap::new();
    let mut pending = USERS_CRATES.to_vec();
    while let Some(name) = pending.pop() {
        let package = packages.iter().find(|package| package["name"] == name).unwrap();
        let all = package["dependencies"].as_array().unwrap();
        for dependency in all.iter().filter(|it| it["kind"] != "dev") {
            let name = dependency["name"].as_str().unwrap();
            if dependency["path"].is_string() {
                pending.push(name);
            } else {
                let version = dependency["req"].as_str().unwrap().trim_start_matches('^');
                versions.insert(name.to_owned(), version.to_owned());
            }
        }
    }
    assert!(versions.contains_key("syn"), "{versions:?}");
    versions
}
