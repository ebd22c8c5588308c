//! Compiles a checked program with one call of `rustc`.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use mool_codegen::print::{self, Form};
use mool_front::check::Checked;
use mool_front::load::Loaded;
use mool_front::program::RustModule;

use super::rustc_errors;
use crate::console::Console;
use crate::failure::{Failure, Outcome};

/// No imported file can have this name.
pub const CRATE_ROOT: &str = "mool.rs";
/// rustc recurses over nested code.
const STACK_BYTES: usize = 256 << 20;

#[derive(Hash)]
pub struct Rustc {
    program: PathBuf,
    release: bool,
}

impl Rustc {
    pub fn new(release: bool) -> Self {
        let named = env::var_os("RUSTC").filter(|name| !name.is_empty());
        let mut program = named.map_or_else(|| "rustc".into(), PathBuf::from);
        if program.components().count() > 1 {
            program = std::path::absolute(&program).unwrap_or(program);
        }
        Self { program, release }
    }

    /// Makes the program in `folder`, which is empty, and gives its path.
    pub fn compile(&self, checked: &Checked, folder: &Path, console: &Console) -> Outcome<PathBuf> {
        let loaded = &checked.loaded;
        let write = |name: &str, text: &str| {
            let path = folder.join(name);
            fs::write(&path, text).map_err(|error| Failure::unwritable(&path, &error))
        };
        let rust = print::print(checked, Form::BesideImports { runtime: mool::SOURCE })?;
        write(CRATE_ROOT, &rust.text)?;
        for module in &loaded.rust_modules {
            write(&copy_name(module), loaded.sources[module.file].text().unwrap_or_default())?;
        }
        let program = folder.join(format!("program{}", env::consts::EXE_SUFFIX));
        let output = self.command(loaded).arg("-o").arg(&program).current_dir(folder).output();
        let output = output.map_err(|error| self.not_started(&error))?;
        if output.status.success() {
            return Ok(program);
        }
        let errors = rustc_errors::parse(&String::from_utf8_lossy(&output.stderr));
        console.report(&loaded.sources, &mut rustc_errors::located(&errors, &rust, loaded))?;
        Err(Failure::Trouble(rustc_errors::unlocated(&errors, output.status)))
    }

    fn command(&self, loaded: &Loaded) -> Command {
        let mut command = Command::new(&self.program);
        command.args([CRATE_ROOT, "--crate-name=program", "--edition=2024"]);
        command.args(["--error-format=json", "--cap-lints=allow", "-Cstrip=debuginfo"]);
        command.args(self.release.then_some("-Copt-level=3"));
        for module in &loaded.rust_modules {
            let shown = reported_name(module, loaded);
            command.arg(format!("--remap-path-prefix={}={shown}", copy_name(module)));
        }
        if env::var_os("RUST_MIN_STACK").is_none() {
            command.env("RUST_MIN_STACK", STACK_BYTES.to_string());
        }
        command.stdin(Stdio::null());
        command
    }

    fn not_started(&self, error: &io::Error) -> Failure {
        let program = self.program.display();
        match error.kind() {
            io::ErrorKind::NotFound => Failure::Trouble(format!(
                "cannot find `{program}`, which `run` needs: install Rust from https://rustup.rs, \
                 or use `mool2rust eval`"
            )),
            _ => Failure::io(format_args!("cannot start `{program}`"), error),
        }
    }
}

fn copy_name(module: &RustModule) -> String {
    format!("{}.rs", module.name)
}

/// What rustc's errors and the program's panics call an imported file: the user's name for it,
/// where rustc's flag can carry that.
pub fn reported_name(module: &RustModule, loaded: &Loaded) -> String {
    let shown = &loaded.sources[module.file].name;
    if shown.contains('=') { copy_name(module) } else { shown.clone() }
}
