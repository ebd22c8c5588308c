use std::fs;

use tempfile::TempDir;

use super::*;

fn crate_with(files: &[(&str, &str)]) -> (TempDir, Script) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let script = Script::new(folder.path().to_owned(), folder.path().to_owned());
    (folder, script)
}

#[test]
fn every_file_of_the_program_is_watched() {
    let (folder, mut script) = crate_with(&[
        ("src/a.mool", r#"import "parts/b.mool"; import "net.rs"; class A {}"#),
        ("src/parts/b.mool", "class B {}"),
        ("src/net.rs", ""),
    ]);
    let mut instructions = String::new();
    let output = script.compile(&["src/a.mool".into()], &mut instructions).unwrap();
    assert_eq!(output, folder.path().join("a.rs"));
    assert!(fs::read_to_string(output).unwrap().contains("pub struct B"));
    let watch = |name| format!("cargo::rerun-if-changed={}\n", Path::new(name).display());
    assert_eq!(instructions, ["src/a.mool", "src/parts/b.mool", "src/net.rs"].map(watch).concat());
}

#[test]
fn an_error_is_rendered_and_nothing_is_written() {
    let (folder, mut script) = crate_with(&[("a.mool", "class A {\n  B b;\n}")]);
    let errors = script.compile(&["a.mool".into()], &mut String::new()).unwrap_err();
    assert!(errors.starts_with("error[unknown-name]") && errors.contains("a.mool:2:3"), "{errors}");
    assert!(!folder.path().join("a.rs").exists());
}

#[test]
fn a_warning_goes_to_cargo() {
    let (_folder, mut script) = crate_with(&[("a.mool", "class A { int m() { 1; 2; } }")]);
    let mut instructions = String::new();
    script.compile(&["a.mool".into()], &mut instructions).unwrap();
    assert!(instructions.contains("\ncargo::warning=warning[unused-value]"), "{instructions}");
    assert!(instructions.lines().all(|line| line.starts_with("cargo::")), "{instructions}");
}

#[test]
fn one_output_is_not_written_over_another() {
    let (_folder, mut script) = crate_with(&[("a/x.mool", ""), ("b/x.mool", "")]);
    let mut compile = |file: &str| script.compile(&[file.into()], &mut String::new());
    assert!(compile("a/x.mool").is_ok() && compile("a/x.mool").is_ok());
    let clash = "error: `a/x.mool` and `b/x.mool` would both become `x.rs`\n";
    assert_eq!(compile("b/x.mool").unwrap_err(), clash);
}

#[test]
fn a_missing_file_gets_a_plain_message() {
    let (_folder, mut script) = crate_with(&[]);
    let error = script.compile(&["a.mool".into()], &mut String::new()).unwrap_err();
    assert!(error.starts_with("error: cannot read `a.mool`: "), "{error}");
    assert!(script.compile(&[], &mut String::new()).is_err());
}
