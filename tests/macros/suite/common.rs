//! The reader of the cases, which the command's tests share, and what it needs.

#[allow(dead_code)]
#[path = "../../common/cases.rs"]
pub mod cases;

use std::path::{Path, PathBuf};
use std::process::Output;

#[derive(Debug)]
pub struct Ending {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl From<Output> for Ending {
    fn from(output: Output) -> Self {
        let [stdout, stderr] = [output.stdout, output.stderr].map(|it| it.try_into().unwrap());
        Self { status: output.status.code(), stdout, stderr }
    }
}

pub fn repository() -> &'static Path {
    crate::rustc::here().ancestors().nth(2).unwrap()
}

pub fn files_in(folder: &Path, suffix: &str) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.filter(|path| path.extension() == Some(suffix.as_ref())).collect()
}
