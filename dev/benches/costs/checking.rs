//! The compiler's own time and memory.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::process::Command;

use crate::inputs::{self, Input};
use crate::measure::{by_turns, once};
use crate::table::Amount::{Bytes, Time};
use crate::table::{self, Goal};
use crate::{Bench, Result};

const LINES: usize = 100_000;
const MEMORY_BUDGET: u64 = 200_000_000;

pub fn beside_rustc(bench: &Bench) -> Result {
    let program = write(bench, inputs::classes, LINES.div_ceil(inputs::lines_per_class()))?;
    let generated = program.with_extension("rs");
    once(bench.mool2rust("build", &program).arg("-o").arg(&generated))?;
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition=2024", "--crate-type=lib", "--emit=metadata"]);
    rustc.arg(&generated).arg("--out-dir").arg(&bench.scratch);

    // rustc takes so long that one run of it is steady.
    let baseline = once(&mut rustc)?;
    let [ours] = by_turns(7, [bench.mool2rust("check", &program)])?;
    let time = "check: time, beside rustc";
    let memory = "check: memory, beside its budget";
    table::line(time, Time(ours.cpu), Time(baseline.cpu), Goal::TimesFaster(50.0));
    table::line(memory, Bytes(ours.peak_bytes), Bytes(MEMORY_BUDGET), Goal::AtMost(1.0));
    Ok(())
}

/// An input ten times `size`, beside one of that size.
pub fn growth(bench: &Bench, input: Input, size: usize) -> Result {
    let large = write(bench, input, 10 * size)?;
    let small = write(bench, input, size)?;
    let both = |command| by_turns(7, [&large, &small].map(|file| bench.mool2rust(command, file)));
    let check = both("check")?;
    let build = both("build")?;
    for (what, [large, small]) in [
        ("check time", check.map(|cost| Time(cost.cpu))),
        ("check memory", check.map(|cost| Bytes(cost.peak_bytes))),
        ("build time", build.map(|cost| Time(cost.cpu))),
        ("build memory", build.map(|cost| Bytes(cost.peak_bytes))),
        ("output", build.map(|cost| Bytes(cost.output_bytes))),
    ] {
        table::line(&format!("{}: {what}", bench.name), large, small, Goal::AtMost(12.0));
    }
    Ok(())
}

/// The same for `check` alone, which takes a small part of the time.
pub fn growth_of_check(bench: &Bench, input: Input, size: usize) -> Result {
    let files = [write(bench, input, 10 * size)?, write(bench, input, size)?];
    let check = by_turns(7, files.map(|file| bench.mool2rust("check", &file)))?;
    for (what, [large, small]) in [
        ("check time", check.map(|cost| Time(cost.cpu))),
        ("check memory", check.map(|cost| Bytes(cost.peak_bytes))),
    ] {
        table::line(&format!("{}: {what}", bench.name), large, small, Goal::AtMost(12.0));
    }
    Ok(())
}

fn write(bench: &Bench, input: Input, size: usize) -> Result<PathBuf> {
    let path = bench.scratch.join(format!("size_{size}.mool"));
    let mut file = BufWriter::new(File::create(&path)?);
    input(&mut file, size)?;
    file.flush()?;
    Ok(path)
}
