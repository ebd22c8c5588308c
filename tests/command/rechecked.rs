//! rustc checks the protocols again inside generated bodies: it refuses each wrong edit of one.

use std::process::Command;

use crate::common::sandbox::Sandbox;
use crate::common::{Ending, repository};

const USE_AFTER_MOVE: &str = "error[E0382]";
const NO_SUCH_METHOD: &str = "error[E0599]";

#[test]
fn calls_on_a_field_and_on_a_local() {
    let code = generated("examples/file_reader.mool");
    assert_refused(&repeated(&code, "file.close()"), USE_AFTER_MOVE);
    assert_refused(&repeated(&code, "file.read_line()"), NO_SUCH_METHOD);
    assert_refused(&repeated(&code, "reader.open()"), NO_SUCH_METHOD);
    assert_refused(&swapped(&code, "file.close()", "file.read_line()"), NO_SUCH_METHOD);
    assert_refused(&swapped(&code, "reader.open()", "reader.next()"), NO_SUCH_METHOD);
    assert_refused(&swapped(&code, "Choice::True(file)", "Choice::False(file)"), NO_SUCH_METHOD);
}

#[test]
fn calls_on_an_extern_whose_rust_type_would_allow_them() {
    let code = generated("tests/cases/mixed/word_count/count.mool");
    assert_refused(&repeated(&code, ".read_line()?"), NO_SUCH_METHOD);
    assert_refused(&swapped(&code, "file.close()", "file.at_end()"), NO_SUCH_METHOD);
}

/// Code that rustc accepts as it stands.
fn generated(example: &str) -> String {
    let example = repository().join(example);
    let code = Sandbox::with(&[]).call(&["build", example.to_str().unwrap()]).stdout;
    assert_eq!(rustc(&code), Ending::printing(""));
    code
}

fn repeated(code: &str, call: &str) -> String {
    let line = code.lines().find(|line| line.contains(call)).unwrap();
    code.replacen(line, &format!("{line}\n{line}"), 1)
}

fn swapped(code: &str, one: &str, other: &str) -> String {
    assert!(code.contains(one) && code.contains(other));
    code.split(one).map(|part| part.replace(other, one)).collect::<Vec<_>>().join(other)
}

#[track_caller]
fn assert_refused(code: &str, error: &str) {
    let errors = rustc(code).stderr;
    assert!(errors.contains(error), "wanted {error}, got:\n{errors}");
}

fn rustc(code: &str) -> Ending {
    let sandbox = Sandbox::with(&[("code.rs", code)]);
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition=2024", "--emit=metadata"]).arg(sandbox.path("code.rs"));
    rustc.arg("--out-dir").arg(sandbox.path("")).output().unwrap().into()
}
