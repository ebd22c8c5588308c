//! `mool2rust graph`

use std::process::ExitCode;

use mool_front::program::Program;

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::graph::{Diagram, dot, mermaid, svg};
use crate::input::{Input, classes, find_classes};
use crate::{macro_calls, output};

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
    let programs = programs(&arguments.input, console)?;
    let mut chosen = match &arguments.class {
        Some(name) => find_classes(&programs, name)?,
        None => {
            classes(&programs).filter(|&(program, class)| program[class].usage.is_some()).collect()
        }
    };
    if chosen.is_empty() {
        chosen.extend(classes(&programs));
    }
    let diagrams: Vec<Diagram> =
        chosen.iter().map(|&(program, class)| Diagram::new(program, class)).collect();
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

/// The Mool files are one program, and each macro call in a Rust file is another.
fn programs(input: &Input, console: &Console) -> Outcome<Vec<Program>> {
    let (rust_files, files): (Vec<_>, Vec<_>) =
        input.files.iter().cloned().partition(|path| macro_calls::is_rust_file(path));
    let mut programs = Vec::new();
    if !files.is_empty() {
        programs.push(Input { files }.check(console)?.program);
    }
    for path in &rust_files {
        programs.extend(macro_calls::check(path, console)?);
    }
    Ok(programs)
}
