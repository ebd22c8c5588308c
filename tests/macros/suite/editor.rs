//! What the macros give rust-analyzer. rustc stands in for it, under its name.
#![cfg(target_os = "linux")]

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::built::library;
use crate::rustc::{scratch, succeed, tool};

const DOOR: &str = "struct Hinge;
#[mool::class(Door = lin{new; Open} where
    Open = lin{&mut swing + shut; end})]
impl Hinge {
    pub fn new() -> Self { Hinge }
    #[deprecated]
    pub fn swing(&mut self) {}
    pub fn shut(self) {}
}
pub fn call() { Door::new().swing() }
mool::mool! {
    extern class Gate = \"Hinge\" { usage lin{swing; end}; void swing(); }
}";

/// A rename replaces each mention of a method. For one that is the macro's own, it would replace the
/// whole call of the macro. The lint `deprecated` lists the mentions.
#[test]
fn each_mention_of_a_method_is_a_token_of_the_users() {
    let folder = scratch("editor");
    fs::write(folder.join("door.rs"), DOOR).unwrap();
    let mut editor = rustc_named_as_the_editor(&folder);
    editor.args(["--edition=2024", "--crate-type=lib", "--emit=metadata", "--error-format=json"]);
    editor.args(["-Awarnings", "--force-warn=deprecated", "door.rs"]).current_dir(&folder);
    let output = editor.output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{said}");

    let mut lines = BTreeSet::new();
    for warning in said.lines().map(|json| serde_json::from_str::<Value>(json).unwrap()) {
        for span in warning["spans"].as_array().unwrap() {
            let [start, end] = ["byte_start", "byte_end"].map(|it| span[it].as_u64().unwrap());
            assert_eq!(&DOOR[start as usize..end as usize], "swing", "{said}");
            assert!(span["expansion"].is_null(), "{said}");
            lines.insert(span["line_start"].as_u64().unwrap());
        }
    }
    // In the function, the caller and the extern class.
    assert_eq!(Vec::from_iter(lines), [7, 10, 12]);
}

#[test]
fn only_the_editor_finds_the_names_of_the_usage_in_the_expansion() {
    let folder = scratch("editor_mentions");
    fs::write(folder.join("door.rs"), DOOR).unwrap();
    let mentions = |mut rustc: Command| {
        rustc.env("RUSTC_BOOTSTRAP", "1").current_dir(&folder);
        let expanded = succeed(rustc.args(["--edition=2024", "-Zunpretty=expanded", "door.rs"]));
        ["let _ = Self::swing;", "let _: super::door::Open;"].map(|it| expanded.contains(it))
    };
    assert_eq!(mentions(rustc_named_as_the_editor(&folder)), [true, true]);
    assert_eq!(mentions(tool("rustc", &folder)), [false, false]);
}

fn rustc_named_as_the_editor(folder: &Path) -> Command {
    let sysroot = succeed(Command::new("rustc").arg("--print=sysroot"));
    let sysroot = Path::new(sysroot.trim());
    let copy = folder.join("rust-analyzer-proc-macro-srv");
    // Another process copies it, since a file that this one has open for writing cannot be run.
    succeed(Command::new("cp").arg(sysroot.join("bin/rustc")).arg(&copy));
    let runtime = library("mool");
    let mut rustc = Command::new(copy);
    rustc.env("LD_LIBRARY_PATH", sysroot.join("lib")).env("CARGO_MANIFEST_DIR", folder);
    rustc.arg(runtime.extern_flag("mool")).arg(runtime.search_flag());
    rustc
}
