//! `mool2rust check`

use std::process::ExitCode;

use crate::console::Console;
use crate::failure::Outcome;
use crate::input::Input;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let mut loaded = arguments.input.load()?;
    let program = mool_front::check::diagnose(&mut loaded);
    console.report(&loaded.sources, &mut loaded.diagnostics)?;
    // The process is about to end, and freeing a large program takes a while.
    std::mem::forget((loaded, program));
    Ok(ExitCode::SUCCESS)
}
