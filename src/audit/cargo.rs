//! Calls the user's cargo. It always starts in the current folder, which decides its toolchain and
//! its configuration.

use std::env;
use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde::Deserialize;

use super::selection::Selection;
use super::wrapper;
use crate::console::Console;
use crate::failure::{Failure, Outcome};

pub struct Cargo {
    program: OsString,
    this_program: PathBuf,
    /// The wrapper of rustc that cargo would use without us, such as sccache.
    pub users_wrapper: Option<PathBuf>,
}

/// The fields are those of `cargo metadata`.
#[derive(Deserialize)]
pub struct Workspace {
    pub workspace_root: PathBuf,
    pub target_directory: PathBuf,
    /// The members.
    pub packages: Vec<Package>,
    pub workspace_default_members: Vec<String>,
}

#[derive(Deserialize)]
pub struct Package {
    pub id: String,
    pub name: String,
}

/// A crate that cargo has compiled, or found fresh: its message `compiler-artifact`.
#[derive(Deserialize)]
pub struct Artifact {
    pub package_id: String,
    pub filenames: Vec<PathBuf>,
}

impl Cargo {
    pub fn find() -> Outcome<Self> {
        let program = env::var_os("CARGO").filter(|it| !it.is_empty()).unwrap_or("cargo".into());
        let this_program = env::current_exe()
            .map_err(|error| Failure::io("cannot find the path of this program", &error))?;
        let mut cargo = Self { program, this_program, users_wrapper: None };
        let wrapper = env::var_os("RUSTC_WRAPPER").map(PathBuf::from);
        let wrapper = wrapper.or_else(|| cargo.configured_wrapper());
        // An empty name turns a wrapper off.
        let wrapper = wrapper.filter(|it| !it.as_os_str().is_empty());
        // Cargo starts the wrapper in other folders.
        cargo.users_wrapper = wrapper
            .map(|it| if is_bare_name(&it) { it } else { std::path::absolute(&it).unwrap_or(it) });
        Ok(cargo)
    }

    /// `build.rustc-wrapper`. Only an unstable command tells it, so a failure counts as none.
    fn configured_wrapper(&self) -> Option<PathBuf> {
        let ask = |flag| {
            let mut command = Command::new(&self.program);
            command.args(["-Zunstable-options", "config", "get", "build.rustc-wrapper", flag]);
            self.output(command.env("RUSTC_BOOTSTRAP", "1")).ok()
        };
        let wrapper: PathBuf = serde_json::from_str(&ask("--format=json-value")?).ok()?;
        if is_bare_name(&wrapper) {
            return Some(wrapper);
        }
        // A path in `FOLDER/.cargo/config.toml` starts from `FOLDER`.
        let setting = ask("--show-origin")?;
        let origin = Path::new(setting.rsplit_once(" # ")?.1.trim_end());
        let folder = origin.ancestors().nth(2).filter(|_| origin.is_absolute());
        Some(folder.unwrap_or(Path::new("")).join(wrapper))
    }

    pub fn workspace(&self, selection: &Selection, console: &Console) -> Outcome<Workspace> {
        let mut command = self.command("metadata", selection);
        command.args(["--no-deps", "--format-version=1", "--quiet"]);
        let json = self.output(shown(&mut command, console))?;
        serde_json::from_str(&json).map_err(|error| {
            Failure::Trouble(format!("cannot understand the output of `cargo metadata`: {error}"))
        })
    }

    pub fn package_id(&self, spec: &str, selection: &Selection) -> Outcome<String> {
        let id = self.output(self.command("pkgid", selection).arg(format!("--package={spec}")))?;
        Ok(id.trim_end().to_owned())
    }

    /// Checks the selection in `folder`, and shows cargo's progress and errors.
    pub fn check(
        &self,
        selection: &Selection,
        folder: &Path,
        console: &Console,
    ) -> Outcome<Vec<Artifact>> {
        let mut command = self.check_command(selection, folder);
        if console.is_json() {
            command.arg("--quiet");
        }
        self.artifacts(shown(&mut command, console))
    }

    /// Shows nothing. Cargo's errors are in the failure.
    pub fn check_quietly(&self, selection: &Selection, folder: &Path) -> Outcome<Vec<Artifact>> {
        self.artifacts(self.check_command(selection, folder).arg("--quiet"))
    }

    fn check_command(&self, selection: &Selection, folder: &Path) -> Command {
        let mut command = self.command("check", selection);
        command.args(selection.check_flags()).arg("--message-format=json-render-diagnostics");
        command.arg("--target-dir").arg(folder);
        // In a build folder that is shared with `cargo check`, all would be fresh, and have no MIR.
        // Cargo takes braces in this path for the variables of a template.
        if !folder.to_string_lossy().contains(['{', '}']) {
            command.env("CARGO_BUILD_BUILD_DIR", folder);
        }
        wrapper::install(&mut command, &self.this_program, self.users_wrapper.as_deref());
        command
    }

    fn artifacts(&self, check: &mut Command) -> Outcome<Vec<Artifact>> {
        // No other message has these fields, and a procedural macro may print any line.
        Ok(self.output(check)?.lines().filter_map(|line| serde_json::from_str(line).ok()).collect())
    }

    fn command(&self, name: &str, selection: &Selection) -> Command {
        let mut command = Command::new(&self.program);
        command.arg(name).args(selection.manifest_flags());
        command
    }

    /// The standard output of a command that succeeds.
    fn output(&self, command: &mut Command) -> Outcome<String> {
        let program = self.program.display();
        let output = command.stdin(Stdio::null()).output().map_err(|error| match error.kind() {
            ErrorKind::NotFound => Failure::Trouble(format!(
                "cannot find `{program}`, which `audit` needs: install Rust from https://rustup.rs"
            )),
            _ => Failure::io(format_args!("cannot start `{program}`"), &error),
        })?;
        if output.status.success() {
            return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
        }
        let errors = String::from_utf8_lossy(&output.stderr);
        let errors = anstream::adapter::strip_str(&errors);
        let message = format!("cargo failed, so nothing was audited\n{errors}");
        Err(Failure::Trouble(message.trim_end().to_owned()))
    }
}

/// Lets cargo write to standard error, unless each line there must be JSON.
fn shown<'a>(command: &'a mut Command, console: &Console) -> &'a mut Command {
    if console.is_json() { command } else { command.stderr(Stdio::inherit()) }
}

/// Whether a program is looked for on the `PATH`.
fn is_bare_name(program: &Path) -> bool {
    program.components().count() <= 1
}
