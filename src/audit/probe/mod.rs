//! Audits a small package with known leaks. Neither the text of MIR nor the flags that shape it are
//! stable, and with the wrong ones an audit would find nothing, and pass.
//!
//! The package goes through the user's cargo, configuration and wrapper, as their own will. Cargo
//! keeps the result, and compiles it again for another compiler or other flags. It needs no `std`.

use std::fs;
use std::path::Path;

use mool_audit::Kind;
use mool_codegen::print::{self, Form};
use mool_front::check::Checked;
use mool_front::load::Disk;
use mool_front::load::Loader;

use super::cargo::Cargo;
use super::crates;
use super::folder::Folder;
use super::selection::Selection;
use crate::failure::{Failure, Outcome};

const PROTOCOL: &str = "class Job { usage lin{finish; end}; void finish() {} }";
const CALLERS: &str = include_str!("callers.rs");
const MANIFEST: &str = r#"
[workspace]

[package]
name = "mool-probe"
edition = "2024"

[lib]
path = "callers.rs"

[dependencies]
mool-core.path = "core"
"#;
const CORE_MANIFEST: &str = r#"
[package]
name = "mool-core"
edition = "2024"

[lib]
path = "lib.rs"
"#;

pub fn require_known_leak(cargo: &Cargo, folder: &Folder, targets: &[String]) -> Outcome<()> {
    let package = folder.probe();
    write_package(&package)?;
    let selection = Selection {
        manifest_path: Some(package.join("Cargo.toml")),
        target: targets.to_vec(),
        offline: true,
        ..Selection::default()
    };
    let problem = match cargo.check_quietly(&selection, &package.join("target")) {
        Err(Failure::Trouble(errors)) => {
            format!(
                "it does not compile a small test crate, for this target and with the \
                 flags that print MIR\n{errors}"
            )
        }
        Err(other) => return Err(other),
        Ok(checked) => match crates::read(&checked, |id| id.contains("#mool-probe@")) {
            Ok(crates) if are_expected(&mool_audit::audit(&crates)) => return Ok(()),
            Ok(_) => {
                "a known leak in a small test crate was not found in its MIR. That text changes \
                 between versions of Rust: try another toolchain, or a newer mool2rust"
                    .to_owned()
            }
            Err(_) => "it printed no MIR for a small test crate with a known leak".to_owned(),
        },
    };
    // The user may repair the compiler in a way that cargo does not notice.
    let _ = fs::remove_dir_all(package);
    Err(Failure::Trouble(format!("cannot audit with this Rust compiler: {problem}")))
}

/// Whether there is an error on each marked line, and nothing else.
fn are_expected(findings: &[mool_audit::Finding]) -> bool {
    let marked = (1..).zip(CALLERS.lines()).filter(|(_, line)| line.ends_with("// lost"));
    let expected = marked.map(|(number, _)| (Kind::Unfinished, number));
    findings.iter().map(|it| (it.kind, it.place.start.0)).eq(expected)
}

fn write_package(folder: &Path) -> Outcome<()> {
    let files = [
        ("Cargo.toml", MANIFEST),
        ("callers.rs", CALLERS),
        ("protocol.rs", &generated_protocol()?),
        ("core/Cargo.toml", CORE_MANIFEST),
        ("core/lib.rs", include_str!("core.rs")),
    ];
    for (name, text) in files {
        let path = folder.join(name);
        // Writing the same text again would make cargo compile it again.
        if !fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
            let written = fs::create_dir_all(path.parent().unwrap_or(folder))
                .and_then(|()| fs::write(&path, text));
            written.map_err(|error| Failure::unwritable(&path, &error))?;
        }
    }
    Ok(())
}

fn generated_protocol() -> Outcome<String> {
    let mut disk = Disk::default();
    let mut loader = Loader::new(&mut disk);
    loader.add_bytes("protocol.mool", PROTOCOL.into());
    let checked = Checked::new(loader.finish());
    Ok(print::print(&checked, Form::SelfContained { runtime: "pub use ::mool_core::*;\n" })?.text)
}
