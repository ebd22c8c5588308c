//! How `#[mool::class]` finds the runtime, and what it leaves after an error.

use std::fs;
use std::process::Command;

use crate::built::library;
use crate::rustc::{here, scratch};

#[test]
fn the_attribute_works_by_any_path_and_an_error_causes_no_others() {
    let program = here().join("programs/attribute_paths.rs");
    let text = fs::read_to_string(&program).unwrap();
    let marked = (1..).zip(text.lines());
    let wanted: Vec<(u32, &str)> =
        marked.filter_map(|(number, line)| Some((number, line.split_once("//~ ")?.1))).collect();
    for runtime in ["mool", "mool_core"] {
        let library = library(runtime);
        let mut rustc = Command::new("rustc");
        rustc.args(["--edition=2021", "--crate-type=lib", "--emit=metadata", "-Awarnings"]);
        rustc.arg("--error-format=short").arg(&program).arg("--out-dir").arg(scratch("attribute"));
        rustc.arg(library.extern_flag("renamed")).arg(library.search_flag());
        let stderr = String::from_utf8(rustc.output().unwrap().stderr).unwrap();
        let errors: Vec<&str> = stderr.lines().filter(|line| line.contains(": error")).collect();
        for (line, text) in &wanted {
            let is_it =
                |error: &&str| error.contains(&format!(".rs:{line}:")) && error.contains(text);
            assert!(errors.iter().any(is_it), "no `{text}` on line {line}:\n{stderr}");
        }
        assert_eq!(errors.len(), wanted.len(), "{stderr}");
    }
}
