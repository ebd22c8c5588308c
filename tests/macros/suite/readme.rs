//! The README's example of the attribute.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::rustc::{here, scratch, succeed, tool};

fn fence(words: &str) -> String {
    let readme = fs::read_to_string(here().join("../../README.md")).unwrap();
    let (_, rest) = readme.split_once(&format!("```{words}\n")).unwrap();
    rest.split("```").next().unwrap().to_owned()
}

/// The command that compiles the example with this `main.rs`, and the program that it makes.
fn compile(name: &str, main: &str) -> (Command, PathBuf) {
    let folder = scratch(name);
    fs::write(folder.join("upload.rs"), fence("rust,ignore,file=upload.rs")).unwrap();
    fs::write(folder.join("main.rs"), main).unwrap();
    let mut rustc = tool("rustc", &folder);
    rustc.current_dir(&folder).args(["main.rs", "--edition=2024", "-Dwarnings"]);
    (rustc, folder.join("main"))
}

fn refusal(name: &str, main: &str) -> String {
    String::from_utf8(compile(name, main).0.output().unwrap().stderr).unwrap()
}

#[test]
fn the_caller_runs() {
    let (mut rustc, program) = compile("readme_caller", &fence("rust,ignore,file=main.rs"));
    succeed(&mut rustc);
    succeed(&mut Command::new(program));
}

#[test]
fn rustc_refuses_the_early_call_as_shown() {
    let early = fence("rust,ignore,file=main.rs").replace(".begin(\"notes\")", "");
    let said = refusal("readme_early", &early);
    assert!(fence("text,from=rustc").lines().all(|line| said.contains(line.trim())), "{said}");
}

#[test]
fn a_caller_cannot_go_round_the_protocol() {
    let said = refusal("readme_round", "mod upload; fn main() { upload::Socket::new(); }");
    assert!(said.contains("struct `Socket` is private"), "{said}");
}
