//! Each `NAME.mool` in `dev/benches/programs` beside `NAME.rs`, compiled with the same flags.
//! Where rows share a program, `cfg(row = "…")` tells them apart.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{by_turns, once, require_same_output};
use crate::table::{self, Amount::Time, Goal};
use crate::{Bench, Result, repository};

const ROUNDS: usize = 15;

pub fn compare(bench: &Bench, program: &str, at_most: f64) -> Result {
    beside_baseline(bench, &generate(bench, program)?, program, at_most)
}

/// A Mool program that recurses runs on a thread with a deep stack, and `malloc` is slower once
/// there are two threads. A Rust caller keeps its own thread, as the baseline does.
pub fn called_from_rust(bench: &Bench, program: &str, at_most: f64) -> Result {
    let caller = generate(bench, program)?.with_file_name("caller.rs");
    std::fs::write(&caller, "mod generated; fn main() { generated::Main::new().main(); }")?;
    beside_baseline(bench, &caller, program, at_most)
}

/// A Rust caller of a Rust class, beside the direct calls of `externs.rs`.
pub fn rust_class(bench: &Bench, at_most: f64) -> Result {
    let caller = generate(bench, "rust_class")?.with_file_name("caller.rs");
    std::fs::copy(source("rust_class", "rs"), &caller)?;
    beside_baseline(bench, &caller, "externs", at_most)
}

/// The time includes the command's own, with its cache warm.
pub fn printing(bench: &Bench) -> Result {
    let mut run = bench.mool2rust("run", &source("printing", "mool"));
    once(run.arg("--release"))?;
    report(bench, [run, compile(bench, &source("printing", "rs"))?], Goal::Faster)
}

fn generate(bench: &Bench, program: &str) -> Result<PathBuf> {
    let generated = bench.scratch.join("generated.rs");
    once(bench.mool2rust("build", &source(program, "mool")).arg("-o").arg(&generated))?;
    Ok(generated)
}

fn beside_baseline(bench: &Bench, ours: &Path, program: &str, at_most: f64) -> Result {
    let sides = [compile(bench, ours)?, compile(bench, &source(program, "rs"))?];
    report(bench, sides, Goal::AtMost(at_most))
}

fn report(bench: &Bench, sides: [Command; 2], goal: Goal) -> Result {
    let [ours, baseline] = by_turns(ROUNDS, sides)?;
    require_same_output(&ours, &baseline)?;
    table::line(bench.name, Time(ours.cpu), Time(baseline.cpu), goal);
    Ok(())
}

fn source(program: &str, extension: &str) -> PathBuf {
    repository().join("dev/benches/programs").join(program).with_extension(extension)
}

fn compile(bench: &Bench, source: &Path) -> Result<Command> {
    let program = bench.scratch.join(source.file_stem().ok_or("no file name")?);
    // The same loop is some percent slower where it happens to cross a cache line.
    let aligned = "-Cllvm-args=-align-loops=64";
    let flags = ["--edition=2024", "-Copt-level=3", "-Coverflow-checks=yes", aligned];
    let row = format!("--cfg=row={:?}", bench.name);
    once(Command::new("rustc").args(flags).arg(row).arg(source).arg("-o").arg(&program))?;
    Ok(Command::new(program))
}
