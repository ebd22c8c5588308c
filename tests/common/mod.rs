//! What the test binaries share. None of them uses all of it.
#![allow(dead_code)]

pub mod batch;
pub mod built;
pub mod cases;
pub mod sandbox;

use std::path::{Path, PathBuf};
use std::process::Output;

use mool_front::check::Checked;
use mool_front::limits::with_deep_stack;
use mool_front::load::Disk;
use mool_front::load::Loader;
use mool_report::Style;

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files of a folder that have this suffix, in order.
pub fn files_in(folder: &Path, suffix: &str) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries.filter(|it| it.extension() == Some(suffix.as_ref())).collect();
    files.sort();
    files
}

/// Checks a file in this process. Diagnostics call it by its bare name.
pub fn check_file(path: &Path) -> Checked {
    let mut disk = Disk::at(path.parent().unwrap());
    with_deep_stack(|| {
        let mut loader = Loader::new(&mut disk);
        loader.add_file(path.file_name().unwrap().as_ref()).unwrap();
        Checked::new(loader.finish())
    })
    .unwrap()
}

pub fn rendered(Checked { loaded, .. }: &Checked) -> String {
    mool_report::render_all(&loaded.sources, &loaded.diagnostics, Style::Plain)
}

/// How a process ended.
#[derive(Debug, PartialEq, Eq)]
pub struct Ending {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ending {
    /// A success with nothing on standard error.
    pub fn printing(stdout: &str) -> Self {
        Self { status: Some(0), stdout: stdout.to_owned(), stderr: String::new() }
    }
}

impl From<Output> for Ending {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: status.code(), stdout: text(stdout), stderr: text(stderr) }
    }
}

/// Fails with all the problems at once.
#[track_caller]
pub fn assert_none(problems: impl IntoIterator<Item = String>) {
    let problems: Vec<String> = problems.into_iter().collect();
    assert!(problems.is_empty(), "{} problems:\n\n{}", problems.len(), problems.join("\n\n"));
}
