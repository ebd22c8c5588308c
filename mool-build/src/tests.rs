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
    fs::create_dir_all(folder.path().join("out")).unwrap();
    let script = Script::new(folder.path().to_owned(), folder.path().join("out"));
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
    assert_eq!(output, folder.path().join("out/a.rs"));
    assert!(fs::read_to_string(output).unwrap().contains("pub struct B"));
    let watch = |name| format!("cargo::rerun-if-changed={}\n", Path::new(name).display());
    let manifest = folder.path().join("Cargo.toml");
    let watched = ["src/a.mool", "src/parts/b.mool", "src/net.rs", manifest.to_str().unwrap()];
    assert_eq!(instructions, watched.map(watch).concat());
}

#[test]
fn what_the_script_wrote_is_not_watched_but_its_imports_are() {
    let (_folder, mut script) = crate_with(&[
        ("out/a.mool", r#"import "b.mool"; import "../c.mool";"#),
        ("out/b.mool", ""),
        ("c.mool", ""),
    ]);
    let mut instructions = String::new();
    script.compile(&["out/a.mool".into()], &mut instructions).unwrap();
    assert_eq!(instructions, "cargo::rerun-if-changed=c.mool\n");
}

#[test]
fn an_imported_file_is_not_written_over() {
    let (folder, mut script) =
        crate_with(&[("out/a.mool", r#"import "a.rs";"#), ("out/a.rs", "// mine")]);
    let error = script.compile(&["out/a.mool".into()], &mut String::new()).unwrap_err();
    assert!(error.starts_with("error: will not write over"), "{error}");
    assert_eq!(fs::read_to_string(folder.path().join("out/a.rs")).unwrap(), "// mine");
}

#[cfg(unix)]
#[test]
fn two_names_for_one_output_clash() {
    let (folder, mut script) = crate_with(&[("a/x.mool", ""), ("b/X.mool", "")]);
    let first = script.compile(&["a/x.mool".into()], &mut String::new()).unwrap();
    // On a disk that ignores case this fails, since the second name is there already.
    let _ = fs::hard_link(first, folder.path().join("out/X.rs"));
    let error = script.compile(&["b/X.mool".into()], &mut String::new()).unwrap_err();
    assert_eq!(error, "error: `a/x.mool` and `b/X.mool` would both become `X.rs`\n");
}

#[test]
fn an_error_is_rendered_and_nothing_is_written() {
    let (folder, mut script) = crate_with(&[("a.mool", "class A {\n  B b;\n}")]);
    let errors = script.compile(&["a.mool".into()], &mut String::new()).unwrap_err();
    assert!(errors.starts_with("error[unknown-name]") && errors.contains("a.mool:2:3"), "{errors}");
    assert!(!folder.path().join("out/a.rs").exists());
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
