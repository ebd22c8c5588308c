//! Any bytes get a verdict without a panic. What is accepted is turned into Rust without one too,
//! and does not trip the monitor.
#![no_main]

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use mool_codegen::print::{Form, print};
use mool_front::check::Checked;
use mool_front::diagnostic::has_errors;
use mool_front::limits::with_deep_stack;
use mool_front::load::{Files, Loader};
use mool_report::Style;
use mool2rust::machine::{FailureKind, Machine};

const TURNS: usize = 200;
const WORK: usize = 500;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| with_deep_stack(|| check(bytes)).unwrap());

fn check(bytes: &[u8]) {
    let mut files = NoFiles;
    let mut loader = Loader::new(&mut files);
    loader.add_bytes("fuzz.mool", bytes.to_vec());
    let checked = Checked::new(loader.finish());
    let diagnostics = &checked.loaded.diagnostics;
    let first_few = &diagnostics[..diagnostics.len().min(3)];
    mool_report::render_all(&checked.loaded.sources, first_few, Style::Plain);
    if has_errors(diagnostics) {
        return;
    }
    print(&checked, Form::Included).unwrap();
    let Ok(machine) = Machine::new(&checked) else { return };
    let mut run = machine.start(0, false);
    for _ in 0..TURNS {
        match run.turn() {
            Some(Err(failure)) => {
                return assert_ne!(failure.kind, FailureKind::Violation, "{failure:?}");
            }
            None if run.work < WORK => {}
            _ => return,
        }
    }
}

/// An import must not read whatever path the fuzzer thinks of.
struct NoFiles;

impl Files for NoFiles {
    fn real_path(&mut self, _: &Path) -> io::Result<PathBuf> {
        Err(ErrorKind::NotFound.into())
    }

    fn read(&mut self, _: &Path, _: usize) -> io::Result<Vec<u8>> {
        Err(ErrorKind::NotFound.into())
    }
}
