//! `mool2rust build`

use std::path::PathBuf;
use std::process::ExitCode;

use mool_codegen::print::{self, Form};

use crate::console::Console;
use crate::failure::Outcome;
use crate::input::Input;
use crate::output;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT.rs", default_value = "-", hide_default_value = true)]
    output: PathBuf,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let checked = arguments.input.check(console)?;
    let rust = print::print(&checked, Form::SelfContained { runtime: mool::SOURCE })?;
    output::write_product(&arguments.output, rust.text, &checked.loaded)?;
    Ok(ExitCode::SUCCESS)
}
