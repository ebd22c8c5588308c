//! The reference semantics: a small-step machine whose monitor reports any breach of the promise.
//!
//! It starts from the resolved program, and takes nothing from the flow checker but the table of
//! call-local fields. Method bodies are flattened into operations so that a thread is plain data:
//! a stack of values and a stack of frames.

mod builtins;
mod calls;
mod code;
mod config;
mod encode;
mod eval;
mod explore;
mod flatten;
mod heap;
mod lending;
mod monitor;
mod operators;
mod show;
mod space;
mod step;
mod strings;
mod value;

use std::io;

use mool_front::check::Checked;
use mool_front::program::Program;
use mool_front::source::Span;

pub use eval::Run;
pub use explore::{Edge, Exploration, Limit, Options, Outcome, Outputs};
pub(crate) use strings::MAX_STRING_BYTES;

use code::Code;
use config::ThreadName;

pub struct Machine<'a> {
    program: &'a Program,
    code: Code,
}

impl<'a> Machine<'a> {
    /// The program has passed the name and type checks, if not the others.
    pub fn new(Checked { program, analysis, .. }: &'a Checked) -> Result<Self, Unrunnable> {
        if program.has_externs() {
            return Err(Unrunnable::Externs);
        }
        let main = program.main.ok_or(Unrunnable::NoMain)?;

        Ok(Self { program, code: Code::new(program, main, &analysis.call_locals()) })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unrunnable {
    NoMain,
    Externs,
}

/// What stops a program before its threads have ended.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Failure {
    pub kind: FailureKind,
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FailureKind {
    /// Something that a checked program may do, such as dividing by zero.
    Fault,
    /// A breach of the promise.
    Violation,
    Deadlock,
    /// Threads can move, but no schedule leads to an end. Only exploring finds this.
    Endless,
}

impl FailureKind {
    /// To the user, threads that spin for ever are deadlocked as much as threads that wait.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fault => "fault",
            Self::Violation => "violation",
            Self::Deadlock | Self::Endless => "deadlock",
        }
    }
}

/// One reduction, as a trace shows it.
#[derive(Clone, Debug)]
pub struct Step {
    pub thread: ThreadName,
    pub rule: &'static str,
    pub span: Span,
    pub detail: String,
}

/// What `args()` and `readLine()` give. By default there is nothing.
pub struct ProgramInput {
    pub words: Vec<String>,
    /// Gives a line without its line end, or `None` at the end of the input.
    pub read_line: Box<dyn FnMut() -> io::Result<Option<String>>>,
}

impl Default for ProgramInput {
    fn default() -> Self {
        Self { words: Vec::new(), read_line: Box::new(|| Ok(None)) }
    }
}

/// What steps read, and what they leave behind for the scheduler to collect.
struct Effects {
    input: ProgramInput,
    output: String,
    traced: Traced,
    steps: Vec<Step>,
}

#[derive(Clone, Copy)]
enum Traced {
    Nothing,
    VisibleSteps,
    Everything,
}

impl Effects {
    fn new(traced: Traced) -> Self {
        Self { input: ProgramInput::default(), output: String::new(), traced, steps: Vec::new() }
    }
}
