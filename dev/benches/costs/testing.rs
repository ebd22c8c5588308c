//! What a newcomer waits for: this repository's tests beside its first build, each from nothing.

use std::fs;
use std::process::Command;

use crate::measure::{Cost, once};
use crate::table::{self, Amount::Time, Goal};
use crate::{Bench, Result, repository};

/// One run of each, since they take minutes.
pub fn beside_first_build(bench: &Bench, most: f64) -> Result {
    let build = from_nothing(bench, &["build"])?;
    let test = from_nothing(bench, &["test", "--workspace"])?;
    let row = format!("{}: CPU, beside `cargo build`", bench.name);
    table::line(&row, Time(test.cpu), Time(build.cpu), Goal::AtMost(most));
    Ok(())
}

fn from_nothing(bench: &Bench, arguments: &[&str]) -> Result<Cost> {
    let target = bench.scratch.join("target");
    let cargo = |arguments: &[&str]| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.env("CARGO_TARGET_DIR", &target).env("CARGO_BUILD_BUILD_DIR", &target);
        cargo.env_remove("CARGO_INCREMENTAL");
        cargo.current_dir(repository()).args(arguments).args(["--quiet", "--locked"]);
        cargo
    };
    once(&mut cargo(&["fetch"]))?;
    // A run that failed has left its folder.
    if target.exists() {
        fs::remove_dir_all(&target)?;
    }
    let cost = once(&mut cargo(arguments))?;
    fs::remove_dir_all(&target)?;
    Ok(cost)
}
