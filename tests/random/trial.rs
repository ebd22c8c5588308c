//! Compiles accepted programs in a batch, runs them, and holds each run against the machine.

use std::fs::{self, File};
use std::process::Command;
use std::time::{Duration, Instant};

use mool_codegen::print::{self, Form};
use mool_random::{Project, WITNESS_SOURCE};
use mool2rust::machine::{Failure, Machine, Options, Outputs};

use crate::common::Ending;
use crate::common::batch::{Batch, Program, SHARED_RUNTIME};
use crate::problems::{Problem, Problems, Stage, without_panic};
use crate::tally::Tally;
use crate::verdict::{Accepted, Ends, Verdict, judge};

const MOST_STATES_TO_MATCH: usize = 20_000;
/// These save rustc's time. A program's panic ends the process in its hook, so none unwinds.
pub const QUICK: &[&str] =
    &["-Cpanic=abort", "-Cdebug-assertions=off", "-Coverflow-checks=on", "-Ccodegen-units=1"];
/// The witness comes before it.
const FIRST_PROGRAM: usize = 1;
const PATIENCE: Duration = Duration::from_secs(30);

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
            Err(problem) => problems.add(&accepted.project, problem),
        }
    }
    let (mut batch, mut programs): (Vec<_>, Vec<_>) = pending.into_iter().unzip();
    let compiled = loop {
        let said = match compile(&programs, &[&["--edition", edition], QUICK].concat()) {
            Ok(compiled) => break compiled,
            Err(said) => said,
        };
        let count = programs.len();
        for number in (0..count).rev() {
            if let Some(problem) = complaint(&said, &programs[number], edition) {
                programs.remove(number);
                problems.add(&batch.remove(number).project, problem);
            }
        }
        if programs.len() == count {
            let report =
                format!("rustc blames no program, and gives up on this one's batch\n{said}");
            let first = batch.first().expect(&report);
            return problems.add(&first.project, Problem { stage: Stage::Rustc(edition), report });
        }
    };
    for (number, accepted) in batch.iter().enumerate() {
        let has_externs = accepted.checked.program.has_externs();
        tally.count("compiled");
        tally.count_if("compiled with externs", has_externs);
        if accepted.ends != Ends::NotAlways {
            match compare(accepted, compiled.command(FIRST_PROGRAM + number), edition) {
                Ok(is_decided) => {
                    tally.count_if("compared", is_decided);
                    tally.count_if("compared with a twin", is_decided && has_externs);
                }
                Err(problem) => problems.add(&accepted.project, problem),
            }
        }
    }
}

/// Tries one program as far as `last`.
pub fn first_problem(project: &Project, last: Stage) -> Option<Problem> {
    let accepted = match judge(project) {
        Ok(Verdict::Accepted(accepted)) if project.matches_its_rust() => accepted,
        Ok(_) => return None,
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
    match compile(&programs, &[&["--edition", edition, emit], QUICK].concat()) {
        Ok(_) if last == Stage::Rustc(edition) => None,
        Ok(compiled) => compare(&accepted, compiled.command(FIRST_PROGRAM), edition).err(),
        Err(said) => complaint(&said, &programs[0], edition),
    }
}

/// The programs share one copy of the witness, as they do of the runtime.
fn compile(programs: &[Program], flags: &[&str]) -> Result<Batch, String> {
    let rust = format!("#![allow(unused)]\n{WITNESS_SOURCE}");
    let mut modules = vec![Program { name: "witness".to_owned(), rust, has_main: false }];
    modules.extend(programs.iter().map(|Program { name, rust, has_main }| Program {
        name: name.clone(),
        rust: rust.replace(WITNESS_SOURCE.trim_end(), "pub use crate::program_0::*;"),
        has_main: *has_main,
    }));
    Batch::compile(&modules, flags)
}

fn generate(accepted: &Accepted, number: usize, edition: &'static str) -> Result<Program, Problem> {
    without_panic(Stage::Rustc(edition), || {
        let checked = &accepted.checked;
        let mut rust =
            print::print(checked, Form::SelfContained { runtime: SHARED_RUNTIME }).unwrap().text;
        let has_main = checked.program.main.is_some();
        if has_main && !checked.loaded.rust_modules.is_empty() {
            // The Rust behind the externs gets the last word, to look for values never dropped.
            let main = "pub fn main() { program::main(); program::native::after_main(); }";
            rust = format!("pub mod program {{\n{rust}}}\n{main}\n");
        }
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
    if let Some((_, objection)) = ending.stderr.split_once("panic: witness: ") {
        return Err(problem(format!("witness: {objection}compiled: {ending:?}")));
    }
    let machine = Machine::new(accepted.reference()).unwrap();
    let outputs = Outputs::Only(&ending.stdout);
    let options = Options { max_states: MOST_STATES_TO_MATCH, graph: false, outputs };
    let found = machine.explore(&options, &mut |_, _| {});
    let as_process = |failure: Option<&Failure>, output: &str| match failure {
        None => Ending::printing(output),
        Some(Failure { kind, span, message }) => {
            let at = accepted.reference().loaded.sources.location(*span);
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

pub fn finish(mut command: Command) -> Option<Ending> {
    let folder = tempfile::tempdir().unwrap();
    let [stdout, stderr] = ["stdout", "stderr"].map(|name| folder.path().join(name));
    command.stdout(File::create(&stdout).unwrap()).stderr(File::create(&stderr).unwrap());
    let mut child = command.spawn().unwrap();
    let start = Instant::now();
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
