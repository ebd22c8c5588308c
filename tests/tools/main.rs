//! `fmt`, `graph`, `infer` and the files for editors.

#[path = "../common/mod.rs"]
mod common;
mod editors;
mod fmt;
mod graph;
mod infer;

use std::path::{Path, PathBuf};

/// Every Mool file in a folder of the repository, at any depth.
fn mool_files(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let Ok(entries) = common::repository().join(folder).read_dir() else { return Vec::new() };
    let mut files = Vec::new();
    for path in entries.map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.ends_with("target") {
            files.extend(mool_files(path));
        } else if path.extension() == Some("mool".as_ref()) {
            files.push(path);
        }
    }
    files.sort();
    files
}

/// How many random programs a test takes: `RANDOM_PROGRAMS`, or else few enough to be quick.
fn random_programs(default: u64) -> impl Iterator<Item = String> {
    let count = std::env::var("RANDOM_PROGRAMS").map_or(default, |text| text.parse().unwrap());
    (0..count).map(mool_random::program)
}
