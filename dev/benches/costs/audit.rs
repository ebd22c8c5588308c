//! `mool2rust audit` beside `cargo check`, and as its input grows.

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::measure::{Cost, least_by_turns, once};
use crate::table::{self, Amount::Time, Goal};
use crate::{Bench, Result, repository};

const LINES: usize = 15_000;

const PROTOCOL: &str = "mool::mool! {
    class Tx {
        usage lin{Tx; Open} where
            Open = lin{write; Open throws Failed + note; Open + commit; end + rollback; end}
            Failed = lin{rollback; end};
        int total;
        Tx() { total = 0; }
        void write(int n) throws string { if (n < 0) { throw \"negative\"; } total = total + n; }
        void note() { total = total + 1; }
        int commit() { total; }
        void rollback() {}
    }
}
";

/// Correct callers, and code that has nothing to do with Mool; `#` stands for their number.
const CALLERS: &str = r#"pub fn save_#(values: &[i64]) -> Result<i64, String> {
    let mut tx = Tx::new();
    for &value in values {
        if value == # {
            tx.rollback();
            return Err(format!("{value} is reserved"));
        }
        tx = tx.write(value).map_err(|(failed, why)| {
            failed.rollback();
            why
        })?;
    }
    Ok(tx.commit())
}
pub fn maybe_#(is_wanted: bool) -> i64 {
    let slot = if is_wanted { Some(Tx::new().note()) } else { None };
    match slot {
        Some(tx) => tx.commit(),
        None => #,
    }
}
pub fn parse_#(text: &str) -> Result<Vec<i64>, std::num::ParseIntError> {
    let mut numbers = Vec::new();
    for word in text.split(',').filter(|word| !word.is_empty()) {
        numbers.push(word.trim().parse::<i64>()? + #);
    }
    numbers.sort();
    Ok(numbers)
}
"#;

pub fn callers(lines: usize) -> String {
    let copies = 0..lines.div_ceil(CALLERS.lines().count());
    copies.map(|number| CALLERS.replace('#', &number.to_string())).collect()
}

/// One function that holds an object across all its branches, each with a flag of its own.
pub fn branches(count: usize) -> String {
    let mut text = "pub fn long(flags: &[bool]) -> i64 {\n    let mut tx = Tx::new();\n".to_owned();
    for number in 0..count {
        let _ = writeln!(text, "    if flags[{number}] {{ tx = tx.note(); }}");
    }
    text + "    tx.commit()\n}\n"
}

pub fn beside_cargo_check(bench: &Bench) -> Result {
    let package = Package::new(bench, "large", callers(LINES))?;
    let run = |side| if side == 0 { package.audit() } else { once(&mut package.cargo("check")) };
    let cold = least_by_turns(2, |side| {
        once(&mut package.cargo("clean"))?;
        run(side)
    })?;
    // The last `clean` took one side's work away.
    run(0)?;
    run(1)?;
    let mut edits = 0;
    let edited = least_by_turns(5, |side| {
        edits += 1;
        package.write(edits)?;
        run(side)
    })?;
    for (when, [ours, baseline]) in [("cold", cold), ("after an edit", edited)] {
        let name = format!("{}: {when}", bench.name);
        table::line(&name, Time(ours.cpu), Time(baseline.cpu), Goal::AtMost(2.0));
    }
    Ok(())
}

/// An input ten times `size`, beside one of that size.
pub fn growth(bench: &Bench, input: fn(usize) -> String, size: usize) -> Result {
    let packages = [
        Package::new(bench, "large", input(10 * size))?,
        Package::new(bench, "small", input(size))?,
    ];
    let audit = |side: usize| once(packages[side].audit_command().env("CARGO_INCREMENTAL", "0"));
    // The dependencies are built before the clock starts.
    audit(1)?;
    let whole = least_by_turns(3, |side| {
        packages[side].write(0)?;
        audit(side)
    })?;
    // With nothing changed, cargo does not start rustc.
    let analysis = least_by_turns(5, audit)?;
    for (what, [large, small]) in [("with rustc", whole), ("analysis", analysis)] {
        let name = format!("{}: {what}", bench.name);
        table::line(&name, Time(large.cpu), Time(small.cpu), Goal::AtMost(12.0));
    }
    Ok(())
}

struct Package {
    folder: PathBuf,
    target: PathBuf,
    code: String,
}

impl Package {
    fn new(bench: &Bench, name: &str, code: String) -> Result<Self> {
        let package =
            Self { folder: bench.scratch.join(name), target: bench.scratch.join("target"), code };
        fs::create_dir_all(package.folder.join("src"))?;
        let runtime = repository().join("runtime");
        let head = format!("[workspace]\n[package]\nname = \"{name}\"\nedition = \"2024\"");
        let manifest = format!("{head}\n[dependencies]\nmool-lang.path = {runtime:?}\n");
        fs::write(package.folder.join("Cargo.toml"), manifest)?;
        package.write(0)?;
        once(&mut package.cargo("fetch"))?;
        Ok(package)
    }

    /// Versions differ in the body of one function.
    fn write(&self, version: usize) -> Result {
        let edited = format!("pub fn version() -> usize {{ {version} }}\n");
        Ok(fs::write(self.folder.join("src/lib.rs"), [PROTOCOL, &self.code, &edited].concat())?)
    }

    fn audit(&self) -> Result<Cost> {
        once(&mut self.audit_command())
    }

    fn audit_command(&self) -> Command {
        let mut audit = self.command(env!("CARGO_BIN_EXE_mool2rust"));
        // A warning could mean that a function was skipped. JSON keeps cargo quiet.
        audit.args(["audit", "--deny-warnings", "--message-format=json"]);
        audit
    }

    fn cargo(&self, name: &str) -> Command {
        let mut cargo = self.command(env!("CARGO"));
        cargo.args([name, "--quiet"]);
        cargo
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.folder);
        command.env("CARGO_TARGET_DIR", &self.target).env("CARGO_BUILD_BUILD_DIR", &self.target);
        command
    }
}
