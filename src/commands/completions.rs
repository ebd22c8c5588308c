//! `mool2rust completions`

use std::process::ExitCode;

use clap_complete::Shell;

use crate::failure::Outcome;
use crate::output;

#[derive(clap::Args)]
pub struct Arguments {
    shell: Shell,
}

pub fn run(arguments: &Arguments, mut command: clap::Command) -> Outcome {
    // The generator panics if it cannot write, so it does not get standard output.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "mool2rust", &mut script);
    output::print(script)?;
    Ok(ExitCode::SUCCESS)
}
