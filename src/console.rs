//! Standard error: diagnostics and plain messages, as text or as JSON.

use std::io::{self, Write};
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::AnsiColor;
use mool_front::diagnostic::{self, Diagnostic};
use mool_front::source::Sources;
use mool_report::Style;

use crate::failure::{Failure, Outcome};
use crate::json;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum MessageFormat {
    #[default]
    Human,
    Json,
}

pub struct Console {
    format: MessageFormat,
    style: Style,
}

impl Console {
    pub fn new(format: MessageFormat) -> Self {
        let style = match AutoStream::choice(&io::stderr()) {
            ColorChoice::Never => Style::Plain,
            _ => Style::Colour,
        };
        Self { format, style }
    }

    pub fn is_json(&self) -> bool {
        self.format == MessageFormat::Json
    }

    /// Shows the first diagnostics in source order, and fails if one is an error.
    pub fn report(&self, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Outcome<()> {
        diagnostic::arrange(diagnostics);
        self.report_all(sources, diagnostics)
    }

    /// Shows the diagnostics as they are, and fails if one is an error.
    pub fn report_all(&self, sources: &Sources, diagnostics: &[Diagnostic]) -> Outcome<()> {
        write(&match self.format {
            MessageFormat::Human => mool_report::render_all(sources, diagnostics, self.style),
            MessageFormat::Json => {
                diagnostics.iter().map(|diagnostic| json::diagnostic(sources, diagnostic)).collect()
            }
        });
        if diagnostic::has_errors(diagnostics) { Err(Failure::Refused) } else { Ok(()) }
    }

    /// Says what the command is doing, unless the reader expects JSON.
    pub fn progress(&self, message: &str) {
        if !self.is_json() {
            write(&format!("{}\n", mool_report::printable(message)));
        }
    }

    /// Shows an error that has no place in the program.
    pub fn error(&self, message: &str) {
        let red = AnsiColor::BrightRed.on_default().bold();
        let shown = mool_report::printable(message);
        write(&match (self.format, self.style) {
            (MessageFormat::Json, _) => json::plain_error(message),
            (MessageFormat::Human, Style::Plain) => format!("error: {shown}\n"),
            (MessageFormat::Human, Style::Colour) => format!("{red}error{red:#}: {shown}\n"),
        });
    }

    /// Says what is left to say, and gives the exit status.
    pub fn finish(&self, failure: Failure) -> ExitCode {
        match failure {
            Failure::Refused => ExitCode::from(1),
            Failure::Trouble(message) => {
                self.error(&message);
                ExitCode::from(2)
            }
            Failure::ClosedPipe => ExitCode::SUCCESS,
        }
    }
}

fn write(text: &str) {
    // With standard error gone, the exit status is all that is left to say.
    let _ = anstream::stderr().write_all(text.as_bytes());
}
