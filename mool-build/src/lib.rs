//! Compiles Mool files to typestate Rust from a build script.
//!
//! ```no_run
//! // build.rs
//! mool_build::compile("src/door.mool");
//! ```
//!
//! The crate then defines the classes, wherever it likes, with
//! `include!(concat!(env!("OUT_DIR"), "/door.rs"));`. That code needs `mool-lang` among the
//! crate's dependencies, but none of its default features.

mod script;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, process};

use script::Script;

/// Compiles `NAME.mool`, with all that it imports, to `NAME.rs` in `OUT_DIR`, and gives that path.
///
/// `file` starts from the crate's folder. Cargo is told to run the script again when one of the
/// files changes, and shows the program's warnings. A file in `OUT_DIR` is not watched: a script
/// that writes one should tell Cargo what it is made from. If the program has errors or cannot be
/// read, this prints why and exits with status 1, which fails the build.
pub fn compile(file: impl AsRef<Path>) -> PathBuf {
    compile_together([file])
}

/// Like [`compile`], for several files that form one program. The first names the output.
pub fn compile_together(files: impl IntoIterator<Item = impl AsRef<Path>>) -> PathBuf {
    static SCRIPT: Mutex<Option<Script>> = Mutex::new(None);

    let files: Vec<PathBuf> = files.into_iter().map(|file| file.as_ref().to_owned()).collect();
    let Some(out_dir) = env::var_os("OUT_DIR") else {
        fail("error: OUT_DIR is not set: mool-build works only in a build script\n");
    };
    let crate_dir = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let mut script = SCRIPT.lock().unwrap_or_else(PoisonError::into_inner);
    let script = script.get_or_insert_with(|| Script::new(crate_dir.into(), out_dir.into()));
    let mut instructions = String::new();
    let outcome = script.compile(&files, &mut instructions);
    print!("{instructions}");
    outcome.unwrap_or_else(|errors| fail(&errors))
}

fn fail(errors: &str) -> ! {
    eprint!("\n{errors}");
    process::exit(1)
}
