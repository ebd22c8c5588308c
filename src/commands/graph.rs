//! `mool2rust graph`

use std::process::ExitCode;

use mool_front::program::ClassId;

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::graph::{Diagram, dot, mermaid, svg};
use crate::input::{Input, find_class};
use crate::output;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The class to draw [default: every class that has a usage]
    #[arg(long, value_name = "C")]
    class: Option<String>,
    /// What to write to standard output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Dot,
    Mermaid,
    Svg,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let program = &arguments.input.check(console)?.program;
    let mut classes: Vec<ClassId> = match &arguments.class {
        Some(name) => vec![find_class(program, name)?],
        None => program.class_ids().filter(|&class| program[class].usage.is_some()).collect(),
    };
    if classes.is_empty() {
        classes.extend(program.class_ids());
    }
    let diagrams: Vec<Diagram> =
        classes.iter().map(|&class| Diagram::new(program, class)).collect();
    output::print(match arguments.format {
        Format::Dot => dot::draw(&diagrams),
        Format::Mermaid => mermaid::draw(&diagrams),
        Format::Svg => svg::draw(&diagrams).map_err(|Diagram { title, .. }| {
            let most = svg::MOST_ARROWS;
            Failure::Trouble(format!(
                "`{title}` is too large for SVG, which takes {most} arrows a class: use `--format dot`"
            ))
        })?,
    })?;
    Ok(ExitCode::SUCCESS)
}
