//! Usages on Rust's own `impl` blocks. What is refused is in `ui/rust_classes`.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use crate::common::files_in;
use crate::rustc::{here, scratch, succeed, tool};

/// The root of a crate in which each program is a module, with its `main` as a test.
pub fn rust_class_programs() -> String {
    let mut root = String::new();
    for path in files_in(&here().join("programs/rust_classes"), "rs") {
        let name = path.file_stem().unwrap().display();
        let test = "#[test] fn runs() -> impl std::process::Termination { main() }";
        writeln!(root, "mod {name} {{ include!({path:?}); {test} }}").unwrap();
    }
    root
}

#[test]
fn each_program_compiles_without_a_warning_and_runs() {
    let root = rust_class_programs();
    let count = root.lines().count();
    let folder = scratch("rust_classes");
    let source = folder.join("main.rs");
    let binary = folder.join("programs");
    fs::write(&source, root).unwrap();
    let mut rustc = tool("rustc", here());
    rustc.args(["--edition=2024", "--test", "-Dwarnings", "-Funsafe_code"]);
    succeed(rustc.arg(source).arg("-o").arg(&binary));
    let report = String::from_utf8(Command::new(binary).output().unwrap().stdout).unwrap();
    assert!(report.contains(&format!("ok. {count} passed")), "{report}");
}

/// rustc cannot point into a file that a macro has read, so a note names the line.
#[test]
fn an_error_in_the_rust_of_an_included_file_names_its_line() {
    let folder = scratch("rust_errors");
    let text = include_str!("../programs/wrong_rust.txt");
    fs::write(folder.join("a.mool"), text).unwrap();
    fs::write(folder.join("lib.rs"), "mool::include_mool!(\"a.mool\");").unwrap();
    let mut rustc = tool("rustc", &folder);
    rustc
        .args(["--edition=2024", "--crate-type=lib", "--emit=metadata"])
        .arg(folder.join("lib.rs"));
    let stderr = rustc.arg("--out-dir").arg(&folder).output().unwrap().stderr;
    let stderr = String::from_utf8(stderr).unwrap();
    let line_of = |error: &str| {
        let (_, rest) = error.split_once("extern_at_a_mool_line_")?;
        rest.split('`').next()?.parse::<usize>().ok()
    };
    let errors = stderr.split("error[").skip(1);
    let mut named: Vec<Option<usize>> = errors.map(line_of).collect();
    named.sort();
    named.dedup();
    let marked = (1..).zip(text.lines()).filter(|(_, line)| line.ends_with("//~"));
    assert_eq!(named, Vec::from_iter(marked.map(|(number, _)| Some(number))), "{stderr}");
}
