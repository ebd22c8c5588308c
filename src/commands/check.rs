//! `mool2rust check`

use std::process::ExitCode;

use crate::console::Console;
use crate::failure::Outcome;
use crate::input::Input;
use crate::macro_calls;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let (input, rust_files) = arguments.input.without_rust_files();
    // Each is checked, whatever becomes of the others.
    let mut outcomes = Vec::from_iter(input.map(|input| check_program(&input, console)));
    outcomes.extend(rust_files.iter().map(|path| macro_calls::check(path, console).map(drop)));
    outcomes.into_iter().collect::<Outcome<()>>()?;
    Ok(ExitCode::SUCCESS)
}

fn check_program(input: &Input, console: &Console) -> Outcome<()> {
    let mut loaded = input.load()?;
    let program = mool_front::check::diagnose(&mut loaded);
    console.report(&loaded.sources, &mut loaded.diagnostics)?;
    // The process is about to end, and freeing a large program takes a while.
    std::mem::forget((loaded, program));
    Ok(())
}
