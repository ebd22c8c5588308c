//! `mool2rust run`: compiles a program unless the cache has it, and becomes that program.

mod cache;
mod rustc;
mod rustc_errors;

use std::io;
use std::path::Path;
use std::process::{Command, ExitCode};

use mool_front::check::Checked;

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::input::Input;
use cache::Cache;
use rustc::Rustc;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Compile with optimisations
    #[arg(long)]
    release: bool,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let checked = arguments.input.check(console)?;
    if checked.program.main.is_none() {
        return Err(Failure::no_main());
    }
    let rustc = Rustc::new(arguments.release);
    if let Some(cache) = Cache::open() {
        let key = cache::key(&checked.loaded.sources, &rustc);
        // A program that does not start may just have been evicted.
        if let Some(Ok(status)) = cache.find(&key).map(|program| hand_over(&program)) {
            return Ok(status);
        }
        if let Ok(workshop) = cache.workshop() {
            let compiled = rustc.compile(&checked, workshop.path(), console)?;
            let stored = cache.store(&key, &compiled);
            drop(workshop);
            if let Ok(status) = stored.and_then(|program| hand_over(&program)) {
                return Ok(status);
            }
        }
    }
    run_uncached(&checked, &rustc, console)
}

/// For a user with no cache folder, or one in which no program can be stored or started.
fn run_uncached(checked: &Checked, rustc: &Rustc, console: &Console) -> Outcome {
    let workshop = tempfile::tempdir()
        .map_err(|error| Failure::io("cannot make a folder to compile in", &error))?;
    let program = rustc.compile(checked, workshop.path(), console)?;
    wait_for(&program).map_err(|error| Failure::io("cannot start the compiled program", &error))
}

/// The program takes this process's place, so signals reach it and its status is exact.
#[cfg(unix)]
fn hand_over(program: &Path) -> io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(&mut Command::new(program)))
}

#[cfg(not(unix))]
fn hand_over(program: &Path) -> io::Result<ExitCode> {
    wait_for(program)
}

fn wait_for(program: &Path) -> io::Result<ExitCode> {
    let status = Command::new(program).status()?;
    let code = status.code();
    #[cfg(unix)]
    let code = code.or(std::os::unix::process::ExitStatusExt::signal(&status).map(|n| 128 + n));
    Ok(ExitCode::from(code.and_then(|code| u8::try_from(code).ok()).unwrap_or(u8::MAX)))
}
