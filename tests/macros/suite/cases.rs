//! Every accepted case, through a macro. The cases of one folder become the modules of one program.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::cases::{self, Case};
use crate::rustc::{scratch, succeed, tool};

#[test]
fn every_accepted_case_gives_its_output() {
    let mut accepted = cases::all();
    accepted.retain(Case::is_accepted);
    assert!(accepted.iter().filter(|case| is_rust_tokens(&case.text)).count() >= 40);

    let mut problems = Vec::new();
    for (number, cases) in accepted.chunk_by(|a, b| a.path.parent() == b.path.parent()).enumerate()
    {
        let program = compile(cases, &scratch(&format!("cases_{number}")));
        for case in cases.iter().filter(|case| has_main(case)) {
            let ending = Command::new(&program).env("CASE", &case.name).output().unwrap().into();
            problems.extend(case.problem_with(&ending));
        }
    }
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

fn compile(cases: &[Case], scratch: &Path) -> PathBuf {
    let mut modules = String::new();
    let mut entries = String::new();
    for (number, case @ Case { name, text, path, marked_line, .. }) in cases.iter().enumerate() {
        let file = path.file_name().unwrap();
        // With the case's name and lines, the module gives the same place for a fault.
        let mut module = if is_rust_tokens(text) {
            format!("mool::mool! {{ {text}\n}}")
        } else {
            format!("mool::include_mool!({file:?});")
        };
        if has_main(case) {
            // To a Rust caller, a `Main` that throws is an `Err` and has no place.
            let place = format!("{}:{}", file.display(), marked_line.unwrap_or(0));
            write!(module, "pub fn run() {{ run_main!(Main, {place:?}); }}").unwrap();
            write!(entries, "({name:?}, case_{number}::run),").unwrap();
        }
        fs::write(scratch.join(file), module).unwrap();
        writeln!(modules, "#[path = {file:?}] mod case_{number};").unwrap();
    }
    let driver = include_str!("../programs/case_driver.rs");
    let source = scratch.join("main.rs");
    let program = scratch.join("cases");
    let root = format!("{driver}\n{modules}\nconst CASES: &[(&str, fn())] = &[{entries}];");
    fs::write(&source, root).unwrap();
    let mut rustc = tool("rustc", cases[0].path.parent().unwrap());
    rustc.args(["--edition=2024", "-Dwarnings", "-Funsafe_code"]);
    succeed(rustc.arg(source).arg("-o").arg(&program));
    program
}

fn is_rust_tokens(text: &str) -> bool {
    // proc-macro2 takes more for white space than rustc does.
    let is_odd = |letter: char| letter.is_whitespace() && !letter.is_ascii();
    !text.contains(is_odd) && text.parse::<proc_macro2::TokenStream>().is_ok()
}

fn has_main(case: &Case) -> bool {
    case.text.contains("class Main ")
}
