//! `mool2rust run`: compiles a program unless the cache has it, and becomes that program.

mod cache;
mod imports;
mod inputs;
mod rustc;
mod rustc_errors;
mod toolchain;

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::{self, Command};

use mool_front::check::Checked;

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::input::Invocation;
use cache::{Cache, Key};
use rustc::Rustc;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    invocation: Invocation,
    /// Compile with optimisations
    #[arg(long)]
    release: bool,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let (input, words) = arguments.invocation.files_and_words()?;
    let mut checked = input.check(console)?;
    if checked.program.main.is_none() {
        return Err(Failure::no_main());
    }
    let rustc = Rustc::new(arguments.release);
    let status = match run_cached(&mut checked, &rustc, words, console)? {
        Some(status) => status,
        None => run_uncached(&mut checked, &rustc, words, console)?,
    };
    // An `ExitCode` holds a byte, and a status on Windows has 32 bits.
    process::exit(status)
}

/// Gives `None` if there is no cache folder, or no program can be stored or started there.
fn run_cached(
    checked: &mut Checked,
    rustc: &Rustc,
    words: &[OsString],
    console: &Console,
) -> Outcome<Option<i32>> {
    let Some(cache) = Cache::open() else { return Ok(None) };
    let key = Key::new(&checked.loaded, rustc);
    // A program that does not start may just have been evicted.
    if let Some(Ok(status)) = cache.find(&key).map(|program| hand_over(&program, words)) {
        return Ok(Some(status));
    }
    let Ok(workshop) = cache.workshop() else { return Ok(None) };
    let compiled = rustc.compile(checked, workshop.path(), console)?;
    let Some(inputs) = &compiled.inputs else { return Ok(wait_for(&compiled.program, words).ok()) };
    let stored = cache.store(&key, &compiled.program, inputs);
    drop(workshop);
    Ok(stored.and_then(|program| hand_over(&program, words)).ok())
}

fn run_uncached(
    checked: &mut Checked,
    rustc: &Rustc,
    words: &[OsString],
    console: &Console,
) -> Outcome<i32> {
    let workshop = tempfile::tempdir()
        .map_err(|error| Failure::io("cannot make a folder to compile in", &error))?;
    let compiled = rustc.compile(checked, workshop.path(), console)?;
    wait_for(&compiled.program, words)
        .map_err(|error| Failure::io("cannot start the compiled program", &error))
}

/// The program takes this process's place, so signals reach it and its status is exact.
#[cfg(unix)]
fn hand_over(program: &Path, words: &[OsString]) -> io::Result<i32> {
    Err(std::os::unix::process::CommandExt::exec(Command::new(program).args(words)))
}

#[cfg(not(unix))]
fn hand_over(program: &Path, words: &[OsString]) -> io::Result<i32> {
    wait_for(program, words)
}

fn wait_for(program: &Path, words: &[OsString]) -> io::Result<i32> {
    let status = Command::new(program).args(words).status()?;
    let code = status.code();
    #[cfg(unix)]
    let code = code.or(std::os::unix::process::ExitStatusExt::signal(&status).map(|n| 128 + n));
    Ok(code.unwrap_or(u8::MAX.into()))
}
