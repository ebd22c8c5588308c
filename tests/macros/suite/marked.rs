//! rustc says of each program in `programs/marked` just what its comments say, and each thing once.
//!
//! A line that ends in `//~ text` has an error or a warning with that text. A program whose name ends
//! in an edition, as `old_2015.rs` does, is compiled in that one.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::common::files_in;
use crate::rustc::{here, scratch, tool};

#[test]
fn rustc_says_what_is_marked_and_no_more() {
    let programs = files_in(&here().join("programs/marked"), "rs");
    assert!(!programs.is_empty());
    let problems: Vec<String> = programs.iter().flat_map(|program| problems(program)).collect();
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

fn problems(program: &Path) -> Vec<String> {
    let name = program.file_name().unwrap().display();
    let mut said = diagnostics(program);
    let mut problems = Vec::new();
    for (number, line) in (1..).zip(fs::read_to_string(program).unwrap().lines()) {
        let Some((_, wanted)) = line.split_once("//~ ") else { continue };
        match said.iter().position(|(at, text)| *at == number && text.contains(wanted)) {
            Some(found) => _ = said.remove(found),
            None => problems.push(format!("{name}:{number}: lacks {wanted}")),
        }
    }
    problems.extend(said.iter().map(|(line, text)| format!("{name}:{line}: also has {text}")));
    problems
}

/// Each with its line. They are read as JSON, since rustc's text leaves out one that comes twice.
fn diagnostics(program: &Path) -> Vec<(u64, String)> {
    let stem = program.file_stem().unwrap().to_str().unwrap();
    let edition = stem.rsplit('_').next().filter(|last| last.starts_with("20")).unwrap_or("2024");
    let mut rustc = tool("rustc", here());
    rustc.args(["--edition", edition, "--crate-type=lib", "--emit=metadata", "-Adead_code"]);
    rustc.arg("--error-format=json");
    let output = rustc.arg(program).arg("--out-dir").arg(scratch("marked")).output().unwrap();
    let with_line = |json: &str| {
        let diagnostic: Value = serde_json::from_str(json).unwrap();
        let spans = diagnostic["spans"].as_array().unwrap();
        let primary = spans.iter().find(|span| span["is_primary"] == true)?;
        Some((primary["line_start"].as_u64()?, diagnostic["message"].as_str()?.to_owned()))
    };
    String::from_utf8(output.stderr).unwrap().lines().filter_map(with_line).collect()
}
