//! `mool2rust infer`

use std::process::ExitCode;

use mool_front::resolve::resolve;

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::input::{Input, find_class};
use crate::{infer, output};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The class to find a usage for; any that it has is ignored
    #[arg(long, value_name = "C")]
    class: String,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let mut loaded = arguments.input.load()?;
    console.report(&loaded.sources, &mut loaded.diagnostics)?;
    // Errors of names wait until the class's own usage is out of the way.
    let program = resolve(&loaded.files, &loaded.sources, &mut Vec::new());
    let class = &program[find_class(&program, &arguments.class)?];
    if class.is_extern() {
        let name = &class.name.text;
        return Err(Failure::Trouble(format!(
            "`{name}` is extern, so it has no bodies to infer a usage from"
        )));
    }
    let mut diagnostics = Vec::new();
    let clause = infer::infer(&mut loaded.files, &loaded.sources, &class.name, &mut diagnostics);
    console.report(&loaded.sources, &mut diagnostics)?;
    output::print(clause.ok_or(Failure::Refused)?)?;
    Ok(ExitCode::SUCCESS)
}
