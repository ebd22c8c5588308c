//! The README's first example.

use std::fs;

use crate::rustc::{here, scratch, tool};

fn fence(words: &str) -> String {
    let readme = fs::read_to_string(here().join("../../README.md")).unwrap();
    let (_, rest) = readme.split_once(&format!("```{words}\n")).unwrap();
    rest.split("```").next().unwrap().to_owned()
}

#[test]
fn rustc_refuses_the_early_call_as_the_readme_shows() {
    let folder = scratch("readme");
    let (class, call) = (fence("rust,ignore,file=upload.rs"), fence("rust,ignore,file=early.rs"));
    fs::write(folder.join("main.rs"), format!("{class}fn main() {{ {call} }}")).unwrap();
    let mut rustc = tool("rustc", &folder);
    rustc.current_dir(&folder).args(["main.rs", "--edition=2024", "--emit=metadata"]);
    let said = String::from_utf8(rustc.output().unwrap().stderr).unwrap();
    assert!(fence("text,from=rustc").lines().all(|line| said.contains(line)), "{said}");
}
