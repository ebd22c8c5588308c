//! Compiles a checked program with one call of `rustc`.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;
use std::{env, fs, io};

use mool_codegen::print::{self, Form};
use mool_front::check::Checked;

use super::imports::{self, RustFile};
use super::inputs::{Inputs, is_unchanged_since};
use super::rustc_errors;
use crate::console::Console;
use crate::failure::{Failure, Outcome};

/// No imported file can have this name.
pub const CRATE_ROOT: &str = "mool.rs";
const CRATE_NAME: &str = "program";
/// rustc recurses over nested code.
const STACK_BYTES: usize = 256 << 20;

#[derive(Hash)]
pub struct Rustc {
    /// An absolute path, or a name to look for on the `PATH`.
    pub program: PathBuf,
    release: bool,
}

pub struct Compiled {
    pub program: PathBuf,
    /// What rustc read besides the program's own files. It is unknown if a file was saved meanwhile.
    pub inputs: Option<Inputs>,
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

    /// Makes the program in `workshop`, an empty folder. The other Rust files in which rustc finds
    /// errors are added to the sources.
    pub fn compile(
        &self,
        checked: &mut Checked,
        workshop: &Path,
        console: &Console,
    ) -> Outcome<Compiled> {
        let start = SystemTime::now();
        let here = env::current_dir().unwrap_or_else(|_| workshop.to_owned());
        let imports = imports::place(&checked.loaded, &here, workshop)?;
        let paths: Vec<_> = imports.iter().map(|it| it.path.display().to_string()).collect();
        let form = Form::WithImportsAt { runtime: mool::SOURCE, paths: &paths };
        let rust = print::print(checked, form)?;
        let root = workshop.join(CRATE_ROOT);
        fs::write(&root, &rust.text).map_err(|error| Failure::unwritable(&root, &error))?;

        let output = self.command(&imports, &here, workshop).output();
        let output = output.map_err(|error| self.not_started(&error))?;
        if output.status.success() {
            let program = workshop.join(format!("{CRATE_NAME}{}", env::consts::EXE_SUFFIX));
            return Ok(Compiled { program, inputs: other_inputs(&imports, workshop, start) });
        }
        let errors = rustc_errors::parse(&String::from_utf8_lossy(&output.stderr));
        let sources = &mut checked.loaded.sources;
        let mut located = rustc_errors::located(&errors, &rust, imports, sources);
        console.report(sources, &mut located)?;
        Err(Failure::Trouble(rustc_errors::unlocated(&errors, output.status)))
    }

    fn command(&self, imports: &[RustFile], here: &Path, workshop: &Path) -> Command {
        let mut command = Command::new(&self.program);
        // rustup chooses the toolchain by the folder in which rustc starts.
        command.current_dir(here);
        command.arg(workshop.join(CRATE_ROOT)).arg("--out-dir").arg(workshop);
        command.args(["--crate-name", CRATE_NAME, "--edition=2024", "--emit=link,dep-info"]);
        command.args(["--error-format=json", "--cap-lints=allow", "-Cstrip=debuginfo"]);
        if self.release {
            // Split into several units, a loop loads its list's pointer again in each round.
            command.args(["-Copt-level=3", "-Ccodegen-units=1"]);
        }
        // Errors and panics call files what the user does. The last rule that fits a file wins.
        let named_files = imports.iter().map(|it| (&*it.path, &*it.reported_name));
        for (path, name) in [(here, ""), (workshop, "")].into_iter().chain(named_files) {
            if let Some(path) = path.to_str()
                && !name.contains('=')
            {
                command.arg(format!("--remap-path-prefix={path}={name}"));
            }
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

/// What the imported files drew in, if all that rustc read is still as it was at `start`.
fn other_inputs(imports: &[RustFile], workshop: &Path, start: SystemTime) -> Option<Inputs> {
    if imports.is_empty() {
        return Some(Inputs::default());
    }
    let dep_info = fs::read_to_string(workshop.join(format!("{CRATE_NAME}.d"))).ok()?;
    let mut inputs = Inputs::from_dep_info(&dep_info);
    inputs.files.retain(|file| !file.starts_with(workshop));
    if !inputs.files.iter().all(|file| is_unchanged_since(file, start)) {
        return None;
    }
    inputs.files.retain(|file| imports.iter().all(|import| import.path != *file));
    Some(inputs)
}
