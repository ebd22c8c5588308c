//! Compiles and runs many programs as one crate, and says which of them went wrong.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use mool_random_classes::{Program, REFUSED_WITH, crate_files};
use serde_json::Value;

use crate::rustc::{scratch, tool};

pub struct Problem {
    pub program: Program,
    pub edition: &'static str,
    /// What a smaller program must show too, to count as the same problem.
    pub kind: String,
    pub details: String,
}

/// The kind of a problem, and its details.
type Finding = (String, String);

/// An error or a warning of rustc's.
struct Diagnostic {
    /// The program and the line at which it points.
    place: Option<(String, usize)>,
    /// rustc's code, or else its message.
    code: String,
    rendered: String,
}

/// Gives at most one problem for each program.
pub fn run(scratch_name: &str, programs: &[Program], edition: &'static str) -> Vec<Problem> {
    let problem = |program: &Program, (kind, details)| Problem {
        program: program.clone(),
        edition,
        kind,
        details,
    };
    let mut left = Vec::from_iter(programs);
    let mut problems = Vec::new();
    // One program's error keeps the whole crate from being built, so go on without it.
    let folder = loop {
        if left.is_empty() {
            return problems;
        }
        let folder = write(scratch_name, &left);
        // Without unwinding there is less code to generate.
        let diagnostics = rustc(&folder, edition, &["-Dwarnings", "-Cpanic=abort"]);
        if diagnostics.is_empty() {
            break folder;
        }
        for Diagnostic { place, code, rendered } in diagnostics {
            let (name, _) = place.unwrap_or_else(|| panic!("no program is to blame:\n{rendered}"));
            if let Some(place) = left.iter().position(|it| it.name == name) {
                problems.push(problem(
                    left.remove(place),
                    (format!("does not compile: {code}"), rendered),
                ));
            }
        }
    };
    let refusals = rustc(&folder, edition, &["--cfg=wrong", "--emit=metadata", "-Awarnings"]);
    for program in left {
        let finding = walk(&folder, program).or_else(|| check_refusals(program, &refusals));
        problems.extend(finding.map(|finding| problem(program, finding)));
    }
    problems
}

/// Writes the programs as one crate, in the scratch folder of this name.
pub fn write(name: &str, programs: &[&Program]) -> PathBuf {
    let folder = scratch(name);
    fs::create_dir(folder.join("programs")).unwrap();
    for (path, text) in crate_files(programs) {
        fs::write(folder.join(path), text).unwrap();
    }
    folder
}

fn rustc(folder: &Path, edition: &str, arguments: &[&str]) -> Vec<Diagnostic> {
    let mut rustc = tool("rustc", folder);
    rustc.args(["--edition", edition, "--error-format=json", "-Funsafe_code"]).args(arguments);
    let output = rustc.arg(folder.join("main.rs")).arg("--out-dir").arg(folder).output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    let messages = stderr.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    // The rest only count the errors, or say where to read about them.
    let placed = messages.filter(|message| message["spans"][0].is_object());
    let diagnostics = Vec::from_iter(placed.map(|message| diagnostic(&message)));
    assert!(output.status.success() || !diagnostics.is_empty(), "{rustc:?}\n{stderr}");
    diagnostics
}

fn diagnostic(message: &Value) -> Diagnostic {
    let spans = message["spans"].as_array().unwrap();
    let code = message["code"]["code"].as_str().or(message["message"].as_str()).unwrap();
    Diagnostic {
        place: spans.iter().find(|span| span["is_primary"] == true).and_then(place),
        code: code.lines().next().unwrap_or_default().to_owned(),
        rendered: message["rendered"].as_str().unwrap().to_owned(),
    }
}

/// A span outside the programs belongs to the one that called its macro.
fn place(span: &Value) -> Option<(String, usize)> {
    let file = Path::new(span["file_name"].as_str()?);
    if !file.parent()?.ends_with("programs") {
        return place(&span["expansion"]["span"]);
    }
    Some((file.file_stem()?.to_str()?.to_owned(), span["line_start"].as_u64()? as usize))
}

fn walk(folder: &Path, program: &Program) -> Option<Finding> {
    let mut binary = Command::new(folder.join("main"));
    let output = binary.arg(&program.name).env("RUST_BACKTRACE", "0").output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
    (!output.status.success()).then(|| ("a walk fails".to_owned(), stderr))
}

/// Each marked line must get its error, and no other line may get any.
fn check_refusals(program: &Program, refusals: &[Diagnostic]) -> Option<Finding> {
    let lines = Vec::from_iter(program.rust.lines());
    let mark = |line: usize| lines[line - 1].split_once(REFUSED_WITH).map(|(_, code)| code);
    let mut refused = BTreeSet::new();
    for Diagnostic { place, code, rendered } in refusals {
        let (name, line) =
            place.as_ref().unwrap_or_else(|| panic!("no program is to blame:\n{rendered}"));
        if *name != program.name {
            continue;
        }
        if mark(*line) != Some(code) {
            return Some((
                format!("a wrong caller gets the unexpected error {code}"),
                rendered.clone(),
            ));
        }
        refused.insert(*line);
    }
    let line = (1..=lines.len()).find(|line| mark(*line).is_some() && !refused.contains(line))?;
    let details = format!("line {line}: {}\n", lines[line - 1].trim());
    Some((format!("a wrong caller does not get {}", mark(line)?), details))
}
