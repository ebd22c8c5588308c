//! `mool2rust eval`, and what it has in common with `explore`.

use std::io::{self, BufRead, BufWriter, IsTerminal, Read, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use mool_front::check::Checked;
use mool_front::diagnostic::Code;
use mool_front::flow;
use mool_front::program::{ExprKind, Method, Program};
use mool_front::resolve::resolve;
use mool_front::source::Sources;

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::input::{Input, Invocation};
use crate::machine::{MAX_STRING_BYTES, Machine, ProgramInput, Step, Unrunnable};

const FAULT_STATUS: u8 = 101;
/// The longest that printed text waits in the buffer while the program computes.
const FLUSH_INTERVAL: Duration = Duration::from_millis(25);

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    invocation: Invocation,
    #[command(flatten)]
    checking: Checking,
    /// Show each step on standard error, with its thread, rule and state change
    #[arg(long)]
    trace: bool,
    /// Pick the thread schedule; the same seed gives the same run
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let (input, words) = arguments.invocation.files_and_words()?;
    let checked = arguments.checking.check(&input, console)?;
    let sources = &checked.loaded.sources;
    let machine = machine(&checked)?;
    let mut run = machine.start(arguments.seed, arguments.trace);
    let words = words.iter().map(|word| word.to_string_lossy().into_owned()).collect();
    run.set_input(ProgramInput { words, read_line: Box::new(read_line) });
    let mut stdout = BufWriter::new(io::stdout().lock());
    let is_watched = arguments.trace || io::stdout().is_terminal();
    let mut flushed = Instant::now();
    let report = loop {
        let end = run.turn();
        let trace: String = run.take_steps().map(|step| step_line(sources, &step) + "\n").collect();
        // A trace that nobody reads any more ends the run, as unread output does.
        io::stderr().write_all(trace.as_bytes()).map_err(|_| Failure::ClosedPipe)?;
        let mut written = stdout.write_all(run.take_output().as_bytes());
        let is_due = || is_watched || run.may_read() || flushed.elapsed() > FLUSH_INTERVAL;
        if end.is_some() || !stdout.buffer().is_empty() && is_due() {
            written = written.and_then(|()| stdout.flush());
            flushed = Instant::now();
        }
        // As in a compiled program, a fault of its own matters more than output that is lost.
        match (end, written) {
            (_, Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Err(Failure::ClosedPipe);
            }
            (Some(Err(failure)), _) => {
                let at = sources.location(failure.span);
                break format!("{}: {at}: {}", failure.kind.name(), failure.message);
            }
            (_, Err(error)) => break format!("fault: cannot write the output: {error}"),
            (Some(Ok(())), Ok(())) => return Ok(ExitCode::SUCCESS),
            (None, Ok(())) => {}
        }
    };
    // With standard error gone, the exit status is all that is left to say.
    let _ = writeln!(io::stderr(), "{report}");
    Ok(ExitCode::from(FAULT_STATUS))
}

/// Reads one byte past the longest string that a program may have, so that an endless line ends.
fn read_line() -> io::Result<Option<String>> {
    let mut bytes = Vec::new();
    let mut input = io::stdin().lock().take(MAX_STRING_BYTES as u64 + 1);
    if input.read_until(b'\n', &mut bytes)? == 0 {
        return Ok(None);
    }
    let line = bytes.strip_suffix(b"\r\n").or(bytes.strip_suffix(b"\n")).unwrap_or(&bytes);
    Ok(Some(String::from_utf8_lossy(line).into_owned()))
}

#[derive(clap::Args)]
pub struct Checking {
    /// Check only names and types, so that a broken protocol is found as the program runs
    #[arg(long)]
    unchecked: bool,
}

impl Checking {
    pub fn check(&self, input: &Input, console: &Console) -> Outcome<Checked> {
        if !self.unchecked {
            return input.check(console);
        }
        let mut loaded = input.load()?;
        let program = resolve(&loaded.files, &loaded.sources, &mut loaded.diagnostics);
        // The resolver finds some faults of borrowing too. They are the monitor's to find here.
        if !has_gaps(&program) {
            loaded.diagnostics.retain(|diagnostic| diagnostic.code != Code::Borrowed);
        }
        console.report(&loaded.sources, &mut loaded.diagnostics)?;
        // The flow checker still runs, for the call-local fields alone.
        let analysis = flow::check(&program, &mut Vec::new());
        Ok(Checked { loaded, program, analysis })
    }
}

/// Whether the resolver has left out an expression because of an error.
fn has_gaps(program: &Program) -> bool {
    let mut has_gaps = false;
    for body in program.methods.iter().filter_map(Method::body) {
        body.block.walk_exprs(&mut |expr| has_gaps |= matches!(expr.kind, ExprKind::Error(_)));
    }
    has_gaps
}

pub fn machine(checked: &Checked) -> Outcome<Machine<'_>> {
    Machine::new(checked).map_err(|reason| match reason {
        Unrunnable::NoMain => Failure::no_main(),
        Unrunnable::Externs => Failure::Trouble(
            "the program has externs, which only `mool2rust run` can call".to_owned(),
        ),
    })
}

pub fn step_line(sources: &Sources, Step { thread, rule, span, detail }: &Step) -> String {
    let line = format!("thread {thread}  {}  {rule:<13}  {detail}", sources.location(*span));
    mool_report::printable(line.trim_end()).replace('\n', "\\n")
}
