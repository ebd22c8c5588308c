//! The three properties, for one program or a batch.

use std::fs::{self, File};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Command;
use std::time::{Duration, Instant};

use mool_codegen::print::{self, Form};
use mool_files::Disk;
use mool_front::check::Checked;
use mool_front::diagnostic::{Code, has_errors};
use mool_front::load::Loader;
use mool2rust::machine::{Failure, FailureKind, Machine, Options, Outputs};

use crate::common::batch::{Batch, Program, SHARED_RUNTIME};
use crate::common::{Ending, rendered};
use crate::problems::{Problem, Problems, Stage};
use crate::tally::Tally;

/// Calls, rounds of loops and bytes of output after which a program is taken not to end.
const LONGEST_RUN: usize = 20_000;
const MOST_STATES: usize = 200;
const MOST_STATES_TO_MATCH: usize = 20_000;
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Accepted {
    pub text: String,
    pub checked: Checked,
    pub ends: Ends,
}

/// Whether a program finishes or faults.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ends {
    Always,
    /// On the schedules that were tried, which are not all.
    SoFar,
    NotAlways,
}

pub struct Refused {
    pub diagnostics: String,
    pub is_well_typed: bool,
}

pub fn judge(text: &str) -> Result<Result<Accepted, Refused>, Problem> {
    without_panic(Stage::Machine, || {
        let mut disk = Disk::default();
        let mut loader = Loader::new(&mut disk);
        loader.add_bytes("random.mool", text.into());
        let checked = Checked::new(loader.finish());
        let diagnostics = &checked.loaded.diagnostics;
        if has_errors(diagnostics) {
            use Code::*;
            let about_flow =
                [UnavailableMethod, UntestedChoice, NoValue, Unfinished, WrongState, ThisEscapes];
            let mut errors = diagnostics.iter().filter(|it| it.is_error());
            let is_well_typed = errors.all(|error| about_flow.contains(&error.code));
            return Ok(Err(Refused { diagnostics: rendered(&checked), is_well_typed }));
        }
        let ends = watch(&checked)?;
        Ok(Ok(Accepted { text: text.to_owned(), checked, ends }))
    })
}

/// Runs the program under the monitor.
fn watch(checked: &Checked) -> Result<Ends, Problem> {
    let Ok(machine) = Machine::new(checked) else { return Ok(Ends::NotAlways) };
    let is_an_end = |failure: &Failure| match failure.kind {
        FailureKind::Violation => {
            let at = checked.loaded.sources.location(failure.span);
            Err(Problem {
                stage: Stage::Machine,
                report: format!("violation: {}\nat {at}", failure.message),
            })
        }
        // The machine and the compiled program have their own limits.
        FailureKind::Fault => Ok(!["stack overflow", "out of memory"].contains(&&*failure.message)),
        FailureKind::Deadlock | FailureKind::Endless => Ok(false),
    };
    let (mut run, mut printed) = (machine.start(0, false), 0);
    let end = loop {
        let end = run.turn();
        printed += run.take_output().len();
        match end {
            Some(end) => break end,
            None if run.work + printed > LONGEST_RUN => return Ok(Ends::NotAlways),
            None => {}
        }
    };

    let options = Options { max_states: MOST_STATES, graph: false, outputs: Outputs::Ignored };
    let found = machine.explore(&options, &mut |_, _| {});
    let mut ends = if found.limit.is_none() { Ends::Always } else { Ends::SoFar };
    for failure in found.outcomes.into_iter().filter_map(|it| it.failure).chain(end.err()) {
        if !is_an_end(&failure)? {
            ends = Ends::NotAlways;
        }
    }
    Ok(ends)
}

pub fn compile_and_run(
    batch: Vec<Accepted>,
    edition: &'static str,
    tally: &mut Tally,
    problems: &mut Problems,
) {
    let mut pending = Vec::new();
    for accepted in batch {
        match generate(&accepted, pending.len(), edition) {
            Ok(program) => pending.push((accepted, program)),
            Err(problem) => problems.add(&accepted.text, problem),
        }
    }
    let (mut batch, mut programs): (Vec<_>, Vec<_>) = pending.into_iter().unzip();
    let compiled = loop {
        let said = match Batch::compile(&programs, &["--edition", edition]) {
            Ok(compiled) => break compiled,
            Err(said) => said,
        };
        let count = programs.len();
        for number in (0..count).rev() {
            if let Some(problem) = complaint(&said, &programs[number], edition) {
                programs.remove(number);
                problems.add(&batch.remove(number).text, problem);
            }
        }
        assert!(programs.len() < count, "rustc blames no program:\n{said}");
    };
    for (number, accepted) in batch.iter().enumerate() {
        tally.count("compiled");
        if accepted.ends != Ends::NotAlways {
            match compare(accepted, compiled.command(number), edition) {
                Ok(is_decided) => tally.add("compared", is_decided.into()),
                Err(problem) => problems.add(&accepted.text, problem),
            }
        }
    }
}

/// Tries one program as far as `last`.
pub fn first_problem(text: &str, last: Stage) -> Option<Problem> {
    let accepted = match judge(text) {
        Ok(verdict) => verdict.ok()?,
        Err(problem) => return Some(problem),
    };
    let (edition, emit) = match last {
        Stage::Rustc(edition) => (edition, "--emit=metadata"),
        Stage::Run(edition) if accepted.ends != Ends::NotAlways => (edition, "--emit=link"),
        _ => return None,
    };
    let programs = match generate(&accepted, 0, edition) {
        Ok(program) => [program],
        Err(problem) => return Some(problem),
    };
    match Batch::compile(&programs, &["--edition", edition, emit]) {
        Ok(_) if last == Stage::Rustc(edition) => None,
        Ok(compiled) => compare(&accepted, compiled.command(0), edition).err(),
        Err(said) => complaint(&said, &programs[0], edition),
    }
}

fn generate(accepted: &Accepted, number: usize, edition: &'static str) -> Result<Program, Problem> {
    without_panic(Stage::Rustc(edition), || {
        let rust = print::print(&accepted.checked, Form::SelfContained { runtime: SHARED_RUNTIME })
            .unwrap()
            .text;
        let has_main = accepted.checked.program.main.is_some();
        Ok(Program { name: format!("random{number}"), rust, has_main })
    })
}

/// The first of rustc's errors that is about this program.
fn complaint(said: &str, program: &Program, edition: &'static str) -> Option<Problem> {
    let file = format!("-{}.rs:", program.name);
    let report = said.split("\n\n").find(|error| error.contains(&file))?.to_owned();
    Some(Problem { stage: Stage::Rustc(edition), report })
}

/// Looks for a schedule on which the machine does just what the compiled program did. Says whether
/// the search came to an end.
fn compare(accepted: &Accepted, command: Command, edition: &'static str) -> Result<bool, Problem> {
    let problem = |report| Problem { stage: Stage::Run(edition), report };
    let ending = match (finish(command), accepted.ends) {
        (Some(ending), _) => ending,
        (None, Ends::Always) => return Err(problem("the compiled program hangs".to_owned())),
        (None, _) => return Ok(false),
    };
    let machine = Machine::new(&accepted.checked).unwrap();
    let outputs = Outputs::Only(&ending.stdout);
    let options = Options { max_states: MOST_STATES_TO_MATCH, graph: false, outputs };
    let found = machine.explore(&options, &mut |_, _| {});
    let as_process = |failure: Option<&Failure>, output: &str| match failure {
        None => Ending::printing(output),
        Some(Failure { kind, span, message }) => {
            let at = accepted.checked.loaded.sources.location(*span);
            let stderr = format!("{}: {at}: {message}\n", kind.name());
            Ending { status: Some(101), stdout: output.to_owned(), stderr }
        }
    };
    let is_allowed =
        found.outcomes.iter().any(|it| as_process(it.failure.as_ref(), &it.output) == ending);
    if is_allowed || found.limit.is_some() {
        return Ok(is_allowed);
    }
    let mut run = machine.start(0, false);
    let end = std::iter::repeat_with(|| run.turn()).flatten().next().unwrap();
    let allowed = as_process(end.err().as_ref(), &run.take_output());
    let statuses = format!("{:?}, not {:?}", ending.status, allowed.status);
    Err(problem(format!(
        "a run ending {statuses} is not allowed\ncompiled: {ending:?}\nmachine:  {allowed:?}"
    )))
}

fn finish(mut command: Command) -> Option<Ending> {
    let folder = tempfile::tempdir().unwrap();
    let [stdout, stderr] = ["stdout", "stderr"].map(|name| folder.path().join(name));
    command.stdout(File::create(&stdout).unwrap()).stderr(File::create(&stderr).unwrap());
    let (mut child, start) = (command.spawn().unwrap(), Instant::now());
    let status = loop {
        match child.try_wait().unwrap() {
            Some(status) => break status.code(),
            None if start.elapsed() < PATIENCE => std::thread::sleep(start.elapsed() / 2),
            None => {
                child.kill().and_then(|()| child.wait()).unwrap();
                return None;
            }
        }
    };
    let [stdout, stderr] = [stdout, stderr].map(|path| fs::read_to_string(path).unwrap());
    Some(Ending { status, stdout, stderr })
}

fn without_panic<T>(stage: Stage, work: impl FnOnce() -> Result<T, Problem>) -> Result<T, Problem> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
        Err(Problem { stage, report: format!("panic: {message}") })
    })
}
