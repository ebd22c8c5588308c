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
    console.report(&loaded.sources, &mut loaded.diagnostics)?;
    Ok(ExitCode::SUCCESS)
}
