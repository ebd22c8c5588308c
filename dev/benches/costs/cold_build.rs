//! `cargo build` from nothing, of one protocol written three ways in `dev/benches/cold`. The crates are
//! downloaded before the clock starts.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{least_by_turns, once, require_same_output};
use crate::table::{self, Amount::Time, Goal};
use crate::{Bench, Result, repository};

pub fn compare(bench: &Bench) -> Result {
    let runtime = repository().join("runtime");
    let packages = [
        package(bench, "mool", &format!("mool-lang = {{ path = {runtime:?} }}"))?,
        package(bench, "statum", r#"statum = "=0.9.0""#)?,
        package(bench, "typestate", r#"typestate = "=0.9.0-rc2""#)?,
    ];
    let [ours, statum, typestate] = least_by_turns(3, |side| {
        once(&mut cargo(&packages[side], "clean"))?;
        once(cargo(&packages[side], "build").arg("--offline"))
    })?;

    let result = |package: &Path| once(&mut cargo(package, "run"));
    for package in &packages[1..] {
        require_same_output(&result(&packages[0])?, &result(package)?)?;
    }
    for (name, other) in [("statum", statum), ("typestate", typestate)] {
        let row = |clock| format!("cold-build: {clock}, beside {name}");
        table::line(&row("elapsed"), Time(ours.wall), Time(other.wall), Goal::Faster);
        table::line(&row("CPU"), Time(ours.cpu), Time(other.cpu), Goal::None);
    }
    Ok(())
}

fn package(bench: &Bench, name: &str, dependency: &str) -> Result<PathBuf> {
    let folder = bench.scratch.join(name);
    fs::create_dir_all(folder.join("src"))?;
    let source = repository().join("dev/benches/cold").join(name).with_extension("rs");
    fs::copy(source, folder.join("src/main.rs"))?;
    let head = "[workspace]\n[package]\nname = \"door\"\nedition = \"2024\"\n[dependencies]";
    fs::write(folder.join("Cargo.toml"), format!("{head}\n{dependency}\n"))?;
    once(&mut cargo(&folder, "fetch"))?;
    Ok(folder)
}

fn cargo(package: &Path, command: &str) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    // A target folder that is set outside would be shared, and `clean` would empty it.
    let target = package.join("target");
    cargo.env("CARGO_TARGET_DIR", &target).env("CARGO_BUILD_BUILD_DIR", &target);
    // Cargo would build our crates incrementally, only because they are named by a path.
    cargo.env("CARGO_INCREMENTAL", "0");
    cargo.current_dir(package).args([command, "--quiet"]);
    cargo
}
