//! What a build script writes compiles under the lints that crates forbid, however little of it the
//! crate uses, and without `std` if it needs none.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use mool_codegen::print::{self, Form};
use mool_front::check::Checked;
use mool_front::limits::with_deep_stack;

use crate::common::cases::{self, Case};
use crate::common::{Ending, check_file, repository};

const FORBIDDEN: &str = "dead_code, unused_imports, deprecated, missing_docs, unreachable_pub, \
                         clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::todo";

fn try_compile(tool: &str, source: &Path, folder: &Path, flags: &[&str]) -> Ending {
    let mut command = Command::new(tool);
    command.arg(source).args(["--emit=metadata", "--crate-type=lib", "-Dwarnings", "--out-dir"]);
    command.arg(folder).arg("-L").arg(folder).args(flags);
    Ending::from(command.output().unwrap())
}

fn compile(tool: &str, source: &Path, folder: &Path, flags: &[&str]) {
    let ending = try_compile(tool, source, folder, flags);
    assert!(ending.status == Some(0), "{}", ending.stderr);
}

fn included_text(checked: &Checked) -> String {
    with_deep_stack(|| print::print(checked, Form::Included)).unwrap().unwrap().text
}

#[test]
fn included_text_works_with_mool_core_or_says_why_not() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let core = repository().join("mool-core/src/lib.rs");
    compile("rustc", &core, folder, &["--edition=2024", "--crate-name=mool"]);
    let check_crate = |program: &Path, rest: &str| {
        fs::write(folder.join("included.rs"), included_text(&check_file(program))).unwrap();
        let root = format!("#![no_std]\n#![forbid(unused)]\ninclude!(\"included.rs\");\n{rest}");
        fs::write(folder.join("root.rs"), root).unwrap();
        try_compile("rustc", &folder.join("root.rs"), folder, &["--edition=2021", "--extern=mool"])
    };

    let programs = repository().join("tests/macros/programs/no_std");
    let board = format!("#[path = {:?}] pub mod board;", programs.join("board.rs"));
    let ending = check_crate(&programs.join("pump.mool"), &board);
    assert!(ending.status == Some(0), "{}", ending.stderr);

    let printing = folder.join("printing.mool");
    fs::write(&printing, "class A {\n usage lin{m; end};\n void m() { println(1); }\n}").unwrap();
    let errors = check_crate(&printing, "").stderr;
    let first = errors.lines().next().unwrap_or_default();
    assert!(first.starts_with("error: [type-mismatch]"), "{errors}");
    assert!(first.contains("printing.mool:3: printing needs `std`"), "{errors}");
}

#[test]
fn included_text_needs_no_allowance_that_a_crate_may_forbid() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let core = repository().join("mool-core/src/lib.rs");
    compile("rustc", &core, folder, &["--edition=2024", "--crate-name=mool_core"]);
    let runtime = repository().join("runtime/src/lib.rs");
    compile(
        "rustc",
        &runtime,
        folder,
        &["--edition=2024", "--crate-name=mool", "--extern=mool_core"],
    );

    let mut root = format!(
        "//! All the cases.\n#![forbid({FORBIDDEN})]\n#![deny(unused_qualifications, clippy::shadow_reuse, clippy::exhaustive_enums)]\n\
         #![recursion_limit = \"4096\"]\n\
         #![allow(confusable_idents, mixed_script_confusables, uncommon_codepoints)]\n\
         #[allow(unused_macros)] macro_rules! vec {{ () => {{}} }}\n\
         #[allow(unused_macros)] macro_rules! format_args {{ () => {{}} }}\n"
    );
    // An `allow` that the program itself writes is copied.
    let is_fit = |case: &Case| case.is_accepted() && !case.text.contains("#[allow(");
    for (number, case) in cases::all().into_iter().filter(is_fit).enumerate() {
        let checked = check_file(&case.path);
        let rust = included_text(&checked);
        let file = format!("{}.rs", case.name.replace('/', "-"));
        fs::write(folder.join(&file), rust).unwrap();
        let has_usual_names = case.text.is_ascii() && !case.text.contains("__");
        let style = if has_usual_names { "#[forbid(non_snake_case)]" } else { "" };
        // The user's own Rust takes its prelude from the module around it.
        let has_rust = checked.program.classes.iter().any(|class| class.rust().is_some())
            || case.text.contains("\"std::");
        let place = match number % 3 {
            0 => "/** Public. */ pub",
            1 if checked.loaded.rust_modules.is_empty() && !has_rust => "#[no_implicit_prelude]",
            _ => "",
        };
        // An imported file is the user's to make reachable.
        let place =
            if checked.loaded.rust_modules.is_empty() { place } else { "/** Public. */ pub" };
        writeln!(root, "{style} {place} mod case_{number} {{ ::std::include!({file:?}); }}")
            .unwrap();
    }
    fs::write(folder.join("all.rs"), root).unwrap();
    compile("clippy-driver", &folder.join("all.rs"), folder, &["--edition=2021", "--extern=mool"]);
}
