//! What a build script writes compiles under the lints that crates forbid, however little of it the
//! crate uses.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use mool_codegen::print::{self, Form};
use mool_front::limits::with_deep_stack;

use crate::common::cases::{self, Case};
use crate::common::{Ending, check_file, repository};

const FORBIDDEN: &str = "dead_code, unused_imports, deprecated, missing_docs, unreachable_pub, \
                         clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::todo";

fn compile(tool: &str, source: &Path, folder: &Path, flags: &[&str]) {
    let mut command = Command::new(tool);
    command.arg(source).args(["--emit=metadata", "--crate-type=lib", "-Dwarnings", "--out-dir"]);
    command.arg(folder).arg("-L").arg(folder).args(flags);
    let ending = Ending::from(command.output().unwrap());
    assert!(ending.status == Some(0), "{}", ending.stderr);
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
         #![allow(confusable_idents, mixed_script_confusables, uncommon_codepoints)]\n"
    );
    for (number, case) in cases::all().into_iter().filter(Case::is_accepted).enumerate() {
        let checked = check_file(&case.path);
        let rust =
            with_deep_stack(|| print::print(&checked, Form::Included)).unwrap().unwrap().text;
        let file = format!("{}.rs", case.name.replace('/', "-"));
        fs::write(folder.join(&file), rust).unwrap();
        let has_usual_names = case.text.is_ascii() && !case.text.contains("__");
        let style = if has_usual_names { "#[forbid(non_snake_case)]" } else { "" };
        let place = match number % 3 {
            0 => "/** Public. */ pub",
            1 if checked.loaded.rust_modules.is_empty() => "#[no_implicit_prelude]",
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
