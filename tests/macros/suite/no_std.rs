//! The package `mool-core`, as a dependency by the name `mool`.

use std::path::PathBuf;
use std::process::Command;

use crate::built;
use crate::rustc::{here, scratch, succeed, tool_with};

fn programs() -> PathBuf {
    here().join("programs/no_std")
}

fn rustc(runtime: &str, file: &str) -> Command {
    let mut rustc = tool_with("rustc", &programs(), runtime);
    rustc.arg("--edition=2024").arg(programs().join(file));
    rustc
}

fn refusal(rustc: &mut Command) -> String {
    let output = rustc.output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn a_static_library_links_without_std() {
    let library = |runtime| {
        let mut rustc = rustc(runtime, "lib.rs");
        rustc.args(["--crate-type=staticlib", "-Cpanic=abort", "-Dwarnings", "--out-dir"]);
        rustc.arg(scratch("static_library"));
        rustc
    };
    succeed(&mut library("mool_core"));
    let errors = refusal(&mut library("mool"));
    assert!(errors.contains("duplicate lang item `panic_impl`"), "{errors}");
}

#[test]
fn its_classes_run_beside_the_other_package() {
    let program = scratch("core_tests").join("tests");
    let mut rustc = rustc("mool_core", "lib.rs");
    rustc.arg(built::library("mool").extern_flag("mool_lang"));
    succeed(rustc.arg("--test").arg("-o").arg(&program));
    assert!(succeed(&mut Command::new(program)).contains("4 passed"));
}

#[test]
fn what_needs_std_is_an_error_at_its_line() {
    let mut rustc = rustc("mool_core", "refused.rs");
    rustc.args(["--crate-type=lib", "--emit=metadata", "--out-dir"]).arg(scratch("core_refused"));
    let output = refusal(&mut rustc);
    let output = format!("\n{output}");
    let mut errors: Vec<&str> = output.split("\nerror").skip(1).collect();
    assert!(errors.pop().is_some_and(|last| last.starts_with(": aborting")), "{output}");

    let lines = (1..).zip(include_str!("../programs/no_std/refused.rs").lines());
    let expected: Vec<(u32, &str)> =
        lines.filter_map(|(number, line)| Some((number, line.split_once(" // ")?.1))).collect();
    assert_eq!(errors.len(), expected.len(), "{output}");
    for (error, (line, start)) in errors.into_iter().zip(expected) {
        assert!(error.starts_with(&format!(": {start}")), "line {line}: {error}");
        for part in [&*format!("refused.rs:{line}:"), "needs `std`", "depend on `mool-lang`"] {
            assert!(error.contains(part), "{part} is not in {error}");
        }
    }
}
