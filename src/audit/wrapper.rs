//! This program as cargo's `RUSTC_WRAPPER`: `mool2rust RUSTC ARGUMENT…`.
//!
//! Cargo does not know of the flags that are added here, and compiles a crate only when it has
//! changed. So what a later audit needs of a crate must not depend on which packages are chosen.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs, io};

use super::crates::{self, Record, Role};
use crate::console::{Console, MessageFormat};
use crate::failure::{Failure, Outcome};

/// Set during an audit, to the user's own wrapper or to [`NO_WRAPPER`].
const VARIABLE: &str = "MOOL2RUST_AUDIT_WRAPPER";
const NO_WRAPPER: &str = "-";

/// For every crate that is checked. They come last, and so win over the profile and `RUSTFLAGS`.
pub const COMMON_FLAGS: &[&str] = &[
    // To print one crate's MIR, rustc needs that of its dependencies.
    "-Zalways-encode-mir",
    // Optimisation removes the drops that the audit looks for.
    "-Zmir-opt-level=0",
    "-Copt-level=0",
    "-Cinstrument-coverage=no",
    // Only so does the guard of `mool-lang` have a `Drop`. All crates must agree on it.
    "-Cdebug-assertions=on",
];

/// For the crates whose MIR is printed.
pub const MIR_FLAGS: &[&str] = &[
    "--emit=mir",
    "-Zno-codegen",
    "-Zmir-include-spans=yes",
    "-Ztrim-diagnostic-paths=no",
    "-Zub-checks=no",
    // These would merge away the jump of a `return` or `break`, and its place in the source.
    "-Zmir-enable-passes=-SimplifyCfg-initial,-SimplifyCfg-promote-consts,\
     -SimplifyCfg-post-analysis,-SimplifyCfg-pre-optimizations,-SimplifyCfg-final",
];

/// Makes `cargo` start `this_program` for each call of rustc.
pub fn install(cargo: &mut Command, this_program: &Path, users_wrapper: Option<&Path>) {
    cargo.env("RUSTC_WRAPPER", this_program);
    cargo.env(VARIABLE, users_wrapper.unwrap_or(Path::new(NO_WRAPPER)));
    // These must come from that cargo, and not from one that started the audit.
    cargo.env_remove("CARGO_CRATE_NAME").env_remove("CARGO_PRIMARY_PACKAGE");
}

pub fn is_wanted() -> bool {
    env::var_os(VARIABLE).is_some()
}

pub fn run() -> ExitCode {
    compile().unwrap_or_else(|failure| Console::new(MessageFormat::Human).finish(failure))
}

fn compile() -> Outcome {
    let users_wrapper = env::var_os(VARIABLE).filter(|it| it != NO_WRAPPER);
    let mut words = users_wrapper.into_iter().chain(env::args_os().skip(1));
    let program = words.next().unwrap_or_default();
    let arguments = Arguments::new(words.collect());

    let mut rustc = Command::new(&program);
    match CheckedCrate::of(&arguments) {
        Some(checked) => checked.prepare(&arguments, &mut rustc)?,
        None => _ = rustc.args(&arguments.given),
    }
    hand_over(&mut rustc)
        .map_err(|error| Failure::io(format_args!("cannot start `{}`", program.display()), &error))
}

/// Cargo then sees how rustc ended, even if that was by a signal.
#[cfg(unix)]
fn hand_over(rustc: &mut Command) -> io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(rustc))
}

#[cfg(not(unix))]
fn hand_over(rustc: &mut Command) -> io::Result<ExitCode> {
    Ok(if rustc.status()?.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

struct Arguments {
    given: Vec<OsString>,
    /// With the lines of each `@FILE`, which cargo uses where a command would be too long.
    expanded: Vec<String>,
}

impl Arguments {
    fn new(given: Vec<OsString>) -> Self {
        let mut expanded = Vec::new();
        for argument in given.iter().map(|it| it.to_string_lossy()) {
            match argument.strip_prefix('@').and_then(|path| fs::read_to_string(path).ok()) {
                Some(text) => expanded.extend(text.lines().map(str::to_owned)),
                None => expanded.push(argument.into_owned()),
            }
        }
        Self { given, expanded }
    }

    /// The word after each `flag`.
    fn values(&self, flag: &str) -> impl Iterator<Item = &str> {
        self.expanded.windows(2).filter(move |pair| pair[0] == flag).map(|pair| &*pair[1])
    }

    fn has(&self, flag: &str) -> bool {
        self.expanded.iter().any(|argument| is_flag(argument.as_ref(), flag))
    }

    /// Findings must name files that can be opened.
    fn without_remapped_paths(&self) -> Vec<&OsString> {
        const REMAP: &str = "--remap-path-prefix";
        let mut kept = Vec::new();
        let mut rest = self.given.iter();
        while let Some(argument) = rest.next() {
            if argument == REMAP {
                rest.next();
            } else if !is_flag(argument, REMAP) {
                kept.push(argument);
            }
        }
        kept
    }
}

/// Whether `argument` is `flag` or `flag=VALUE`.
fn is_flag(argument: &OsStr, flag: &str) -> bool {
    argument.to_string_lossy().split('=').next() == Some(flag)
}

/// A crate that cargo only checks. Build scripts and procedural macros, which it runs, are not.
struct CheckedCrate {
    name: String,
    package: String,
    rmeta: PathBuf,
}

impl CheckedCrate {
    fn of(arguments: &Arguments) -> Option<Self> {
        // A build script that tries the compiler has no such variable. It must not meet a nightly.
        let name = env::var("CARGO_CRATE_NAME").ok()?;
        arguments.expanded.iter().find(|it| *it == "--emit=dep-info,metadata")?;
        let hash = arguments.values("-C").find_map(|it| it.strip_prefix("extra-filename="))?;
        let rmeta =
            Path::new(arguments.values("--out-dir").next()?).join(format!("lib{name}{hash}.rmeta"));
        Some(Self { name, package: env::var("CARGO_PKG_NAME").ok()?, rmeta })
    }

    fn prepare(&self, arguments: &Arguments, rustc: &mut Command) -> Outcome<()> {
        let record = self.record(arguments);
        record.write(&self.rmeta)?;

        rustc.env("RUSTC_BOOTSTRAP", &self.name);
        rustc.args(arguments.without_remapped_paths()).args(COMMON_FLAGS);
        // Cargo caps the lints of packages from a registry or git. Any other may be chosen later.
        let is_fetched = arguments.has("--cap-lints");
        if !is_fetched {
            // Lints are the business of `cargo check`, and would hide the findings.
            rustc.arg("--cap-lints=allow");
        }
        let needs_mir = match record.role {
            Role::Runtime => false,
            Role::UsesRuntime => true,
            Role::Other => !is_fetched || env::var_os("CARGO_PRIMARY_PACKAGE").is_some(),
        };
        if needs_mir {
            rustc.args(MIR_FLAGS);
        }
        if self.package == "mool-core" {
            rustc.arg("--cfg=mool_audit");
        }
        // If a wrapper or a compiler prints no MIR, that of an earlier version must not be read.
        let _ = fs::remove_file(crates::mir_path(&self.rmeta));
        Ok(())
    }

    fn record(&self, arguments: &Arguments) -> Record {
        let paths = arguments.values("--extern").filter_map(|it| Some(it.split_once('=')?.1));
        let dependencies: Vec<_> = paths.filter_map(|it| Record::read(it.as_ref()).ok()).collect();
        let role = if ["mool-core", "mool-lang"].contains(&&*self.package) {
            Role::Runtime
        } else if dependencies.iter().any(|it| it.role != Role::Other) {
            Role::UsesRuntime
        } else {
            Role::Other
        };
        let depth = dependencies.iter().map(|it| it.depth + 1).max().unwrap_or(0);
        Record { depth, name: self.name.clone(), role }
    }
}
