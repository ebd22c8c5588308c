//! Why a command stops early, and the exit status that says so.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use mool_front::load::reason;
use mool_front::typed::InternalError;

pub type Outcome<T = ExitCode> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The program has errors, which have been reported. Status 1.
    Refused,
    /// A wrong call, a file or tool that cannot be used, or a bug of ours. Status 2.
    Trouble(String),
    /// Nobody reads the output any more. Status 0, in silence.
    ClosedPipe,
}

impl From<InternalError> for Failure {
    fn from(bug: InternalError) -> Self {
        Self::Trouble(bug.to_string())
    }
}

impl Failure {
    pub fn io(attempt: impl Display, error: &io::Error) -> Self {
        Self::Trouble(format!("{attempt}: {}", reason(error)))
    }

    pub fn no_main() -> Self {
        Self::Trouble("the program has no class `Main`, so there is nothing to run".to_owned())
    }

    pub fn stdout(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::io("cannot write to standard output", &error),
        }
    }

    pub fn unreadable(path: &Path, error: &io::Error) -> Self {
        Self::io(format_args!("cannot read `{}`", path.display()), error)
    }

    pub fn unwritable(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::io(format_args!("cannot write `{}`", path.display()), error),
        }
    }
}
