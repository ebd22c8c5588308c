//! `mool2rust explain`: prints a section of the manual's page on errors.

use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use mool_front::diagnostic::Code;

use crate::failure::{Failure, Outcome};
use crate::output;

const PAGE: &str = include_str!("../../docs/errors.md");

#[derive(clap::Args)]
pub struct Arguments {
    /// The word in brackets after `error` or `warning`
    #[arg(value_parser = PossibleValuesParser::new(Code::ALL.iter().map(|code| code.name())))]
    code: String,
}

pub fn run(Arguments { code }: &Arguments) -> Outcome {
    let section = section(code).ok_or_else(|| Failure::Trouble(format!("`{code}` has no page")))?;
    output::print(format!("{code}\n{}", with_indented_examples(section)))?;
    Ok(ExitCode::SUCCESS)
}

fn section(code: &str) -> Option<&'static str> {
    let mut sections = PAGE.split("\n## ").filter_map(|section| section.split_once('\n'));
    sections.find(|(title, _)| title.trim_end() == code).map(|(_, body)| body)
}

fn with_indented_examples(markdown: &str) -> String {
    let mut text = String::new();
    let mut is_example = false;
    for line in markdown.lines() {
        if line.starts_with("```") {
            is_example = !is_example;
        } else {
            text.extend([if is_example && !line.is_empty() { "    " } else { "" }, line, "\n"]);
        }
    }
    text
}
