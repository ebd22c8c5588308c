//! Copies of the repository's examples, as they are and with leaks planted in them.
//! Here alone, cargo builds the macros and `mool-build` during an audit, as it does for a user.

use std::fs;
use std::path::Path;

use crate::common::repository;
use crate::project::{Lines, Project, manifest};

const WORKSPACE: &str = r#"
members = ["examples/bank", "examples/build-script", "examples/flash", "examples/smtp"]
lints = {}
package = { version = "0.1.0", edition = "2024", rust-version = "1.95" }
"#;

/// A file, a piece of its text, and what replaces that.
const PLANTED: &[(&str, &str, &str)] = &[
    (
        "examples/inline.rs",
        "for &coin in coins {",
        "for &coin in coins {\nif coin < 0 {\nreturn 0; // lost\n}",
    ),
    (
        "examples/included.rs",
        "threads.spawn(|| campaigner.canvass());",
        "if days > 90 {\ncontinue; // lost\n}\nthreads.spawn(|| campaigner.canvass());",
    ),
    ("examples/build-script/src/main.rs", "unpaid.cancel();", "drop(unpaid); // lost"),
    (
        "examples/bank/src/lib.rs",
        "debited.credit(to, amount)?.commit().map(|()| true),",
        "{\nto.chars().next().ok_or(rusqlite::Error::InvalidQuery)?; // lost\n\
         debited.credit(to, amount)?.commit().map(|()| true)\n}",
    ),
    (
        "examples/smtp/src/lib.rs",
        "unaddressed.quit().await?;\n            return Ok(refusals);",
        "return Ok(refusals); // lost",
    ),
    (
        "examples/flash/src/lib.rs",
        "fn header(",
        "pub fn save<S: SpiDevice>(flash: Flash<state::Writable<S>>, data: Option<&[u8]>) \
         -> Option<Result<Flash<state::Busy<S>>, Failure<S>>> {\n\
         let data = data?; // lost\nSome(flash.program([0; 3], data))\n}\nfn header(",
    ),
];

fn copy_folder(project: &Project, folder: &Path) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.strip_prefix(repository()).unwrap().to_str().unwrap();
        if path.is_dir() {
            copy_folder(project, &path);
        } else if path.ends_with("Cargo.toml") {
            let text = fs::read_to_string(&path).unwrap();
            let text = text.replace("workspace = \"../../dev/heavy\"", "");
            project.add(name, &text.replace("../..", "REPOSITORY"));
        } else {
            project.write(name, fs::read(&path).unwrap());
        }
    }
}

#[test]
#[ignore = "builds SQLite, tokio and the macros"]
fn the_examples_are_clean_until_leaks_are_planted() {
    let root = manifest("loose-examples", r#"mool-lang.path = "REPOSITORY/runtime""#);
    let project = Project::workspace(&format!("{WORKSPACE}{root}"), &[("src/lib.rs", "")]);
    fs::copy(repository().join("dev/heavy/Cargo.lock"), project.path("Cargo.lock")).unwrap();
    copy_folder(&project, &repository().join("examples"));
    let audit = || project.audit(&["--workspace", "--all-targets"]);
    audit().assert_leaks(Lines::new());

    for (file, old, new) in PLANTED {
        let text = project.read(file);
        assert!(text.contains(old), "{file} no longer has `{old}`");
        project.write(file, text.replacen(old, new, 1));
    }
    audit().assert_leaks(project.marked(&Vec::from_iter(PLANTED.iter().map(|it| it.0))));
}
