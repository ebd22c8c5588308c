//! `mool2rust graph`

use std::process::ExitCode;

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::graph::{Diagram, Subject, dot, mermaid, svg};
use crate::input::{Input, no_such_class};
use crate::macro_calls::{self, Declared};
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
    let declared = declared(&arguments.input, console)?;
    let subjects: Vec<Subject> = declared.iter().flat_map(subjects).collect();
    let chosen = choose(&subjects, arguments.class.as_deref())?;
    let diagrams: Vec<Diagram> = chosen.into_iter().map(Diagram::new).collect();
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

/// The Mool files are one program, and each macro call in a Rust file stands alone.
fn declared(input: &Input, console: &Console) -> Outcome<Vec<Declared>> {
    let (input, rust_files) = input.without_rust_files();
    let mut declared = Vec::new();
    if let Some(input) = input {
        declared.push(Declared::Program(Box::new(input.check(console)?.program)));
    }
    for path in &rust_files {
        declared.extend(macro_calls::check(path, console)?);
    }
    Ok(declared)
}

fn subjects(declared: &Declared) -> Vec<Subject<'_>> {
    match declared {
        Declared::Program(program) => {
            program.class_ids().map(|class| Subject::of_program(program, class)).collect()
        }
        Declared::Class(class) => vec![Subject::of_rust(class)],
    }
}

/// Those of this name; or else those with a usage; or else all.
fn choose<'s, 'a>(all: &'s [Subject<'a>], name: Option<&str>) -> Outcome<Vec<&'s Subject<'a>>> {
    let Some(name) = name.map(mool_usage::names::normal_form) else {
        let any_has_usage = all.iter().any(|subject| subject.has_usage);
        return Ok(all.iter().filter(|subject| subject.has_usage || !any_has_usage).collect());
    };
    let named: Vec<&Subject> = all.iter().filter(|subject| subject.name() == name).collect();
    if named.is_empty() {
        return Err(no_such_class(&name, &all.iter().map(Subject::name).collect::<Vec<_>>()));
    }
    Ok(named)
}
