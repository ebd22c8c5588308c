//! Each `NAME.mool` in `benches/programs` beside `NAME.rs`, compiled with the same flags.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{by_turns, once, require_same_output};
use crate::table::{self, Amount::Time, Goal};
use crate::{Bench, Result, repository};

const ROUNDS: usize = 15;

pub fn compare(bench: &Bench, program: &str, arguments: &[&str], at_most: f64) -> Result {
    let generated = bench.scratch.join("generated.rs");
    once(bench.mool2rust("build", &source(program, "mool")).arg("-o").arg(&generated))?;
    let mut sides = [compile(bench, &generated)?, compile(bench, &source(program, "rs"))?];
    for side in &mut sides {
        side.args(arguments);
    }
    report(bench, sides, Goal::AtMost(at_most))
}

/// The time includes the command's own, with its cache warm.
pub fn printing(bench: &Bench) -> Result {
    let mut run = bench.mool2rust("run", &source("printing", "mool"));
    once(run.arg("--release"))?;
    report(bench, [run, compile(bench, &source("printing", "rs"))?], Goal::Faster)
}

fn report(bench: &Bench, sides: [Command; 2], goal: Goal) -> Result {
    let [ours, baseline] = by_turns(ROUNDS, sides)?;
    require_same_output(&ours, &baseline)?;
    table::line(bench.name, Time(ours.cpu), Time(baseline.cpu), goal);
    Ok(())
}

fn source(program: &str, extension: &str) -> PathBuf {
    repository().join("benches/programs").join(program).with_extension(extension)
}

fn compile(bench: &Bench, source: &Path) -> Result<Command> {
    let program = bench.scratch.join(source.file_stem().ok_or("no file name")?);
    let flags = ["--edition=2024", "-Copt-level=3", "-Coverflow-checks=yes"];
    once(Command::new("rustc").args(flags).arg(source).arg("-o").arg(&program))?;
    Ok(Command::new(program))
}
