//! What cargo takes for one protocol, written with Mool, statum and typestate in `dev/benches/cold`.
//! The crates are downloaded before the clock starts.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::measure::{Cost, least_by_turns, once, require_same_output};
use crate::table::{self, Amount::Time, Goal};
use crate::{Bench, Result, repository};

/// A way to use Mool.
#[derive(Clone, Copy)]
pub struct Ours {
    /// The stem of its file.
    file: &'static str,
    /// The one feature of `mool-lang` that it asks for.
    feature: &'static str,
}

pub const LANGUAGE: Ours = Ours { file: "mool", feature: "macros" };
pub const ATTRIBUTE: Ours = Ours { file: "class", feature: "class" };

/// `cargo build` from nothing, with `copies` of the protocol.
pub fn cold(bench: &Bench, ours: Ours, copies: usize, goal: Goal) -> Result {
    let packages = packages(bench, ours, copies)?;
    let costs = least_by_turns(3, |side| {
        once(&mut packages[side].cargo("clean"))?;
        once(packages[side].cargo("build").arg("--offline"))
    })?;

    let [ours, others @ ..] = &packages;
    for other in others {
        require_same_output(&once(&mut ours.cargo("run"))?, &once(&mut other.cargo("run"))?)?;
    }
    report(bench, costs, goal);
    Ok(())
}

/// An incremental `cargo check`, after a change to a method's body in one of the `copies`.
pub fn after_edit(bench: &Bench, ours: Ours, copies: usize, goal: Goal) -> Result {
    let packages = packages(bench, ours, copies)?;
    for package in &packages {
        once(&mut package.cargo("check"))?;
    }
    let mut step = 1;
    let costs = least_by_turns(15, |side| {
        step += 1;
        packages[side].change_step(step)?;
        once(packages[side].cargo("check").arg("--offline"))
    })?;
    report(bench, costs, goal);
    Ok(())
}

fn packages(bench: &Bench, ours: Ours, copies: usize) -> Result<[Package; 3]> {
    let runtime = repository().join("runtime");
    let features = format!("default-features = false, features = [{:?}]", ours.feature);
    let dependency = format!("mool-lang = {{ path = {runtime:?}, {features} }}");
    Ok([
        Package::new(bench, ours.file, copies, &dependency)?,
        Package::new(bench, "statum", copies, r#"statum = "=0.9.0""#)?,
        Package::new(bench, "typestate", copies, r#"typestate = "=0.9.0-rc2""#)?,
    ])
}

fn report(bench: &Bench, [ours, statum, typestate]: [Cost; 3], goal: Goal) {
    for (name, other, goal) in [("statum", statum, goal), ("typestate", typestate, Goal::None)] {
        let row = |clock| format!("{}: {clock}, beside {name}", bench.name);
        table::line(&row("elapsed"), Time(ours.wall), Time(other.wall), goal);
        table::line(&row("CPU"), Time(ours.cpu), Time(other.cpu), Goal::None);
    }
}

/// Cargo would build our crates incrementally, only because they are named by a path.
const MANIFEST: &str = r#"[workspace]
[package]
name = "door"
edition = "2024"
[profile.dev.package."*"]
incremental = false
[dependencies]"#;

/// A binary crate with a module for each copy of `source`.
struct Package {
    folder: PathBuf,
    source: String,
}

impl Package {
    fn new(bench: &Bench, name: &str, copies: usize, dependency: &str) -> Result<Self> {
        let folder = bench.scratch.join(name);
        let file = repository().join("dev/benches/cold").join(name).with_extension("rs");
        let source = fs::read_to_string(file)?;

        fs::create_dir_all(folder.join("src"))?;
        let mut modules = String::new();
        let mut calls = String::new();
        for copy in 0..copies {
            fs::write(folder.join(format!("src/door{copy}.rs")), &source)?;
            modules += &format!("mod door{copy};\n");
            calls += &format!("door{copy}::main();\n");
        }
        fs::write(folder.join("src/main.rs"), format!("{modules}fn main() {{\n{calls}}}\n"))?;
        fs::write(folder.join("Cargo.toml"), format!("{MANIFEST}\n{dependency}\n"))?;

        let package = Self { folder, source };
        once(&mut package.cargo("fetch"))?;
        Ok(package)
    }

    /// Makes the first door add `step` to its count, in place of 1.
    fn change_step(&self, step: u32) -> Result {
        let mut edited = self.source.clone();
        for count in ["uses +=", "uses +"] {
            edited = edited.replace(&format!("{count} 1"), &format!("{count} {step}"));
        }
        if edited == self.source {
            return Err("the door has no count to change".into());
        }
        Ok(fs::write(self.folder.join("src/door0.rs"), edited)?)
    }

    fn cargo(&self, command: &str) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        // A target folder that is set outside would be shared, and `clean` would empty it.
        let target = self.folder.join("target");
        cargo.env("CARGO_TARGET_DIR", &target).env("CARGO_BUILD_BUILD_DIR", &target);
        cargo.env_remove("CARGO_INCREMENTAL");
        cargo.current_dir(&self.folder).args([command, "--quiet"]);
        cargo
    }
}
