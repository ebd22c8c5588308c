//! What the checker and the reference machine make of one program.

use std::io;
use std::path::{Component, Path, PathBuf};

use mool_front::check::Checked;
use mool_front::diagnostic::{Code, Diagnostic};
use mool_front::load::{Files, Loader};
use mool_random::{File, Project, ROOT};
use mool2rust::machine::{Failure, FailureKind, Machine, Options, Outputs};

use crate::common::rendered;
use crate::problems::{Problem, Stage, without_panic};

/// Calls, rounds of loops and bytes of output after which a program is taken not to end.
const LONGEST_RUN: usize = 20_000;
const MOST_STATES: usize = 200;

pub enum Verdict {
    Accepted(Accepted),
    Refused(Refused),
}

pub struct Accepted {
    pub project: Project,
    pub checked: Checked,
    pub twin: Twin,
    pub ends: Ends,
}

pub struct Refused {
    pub checked: Checked,
    pub twin: Twin,
}

/// The program with Mool code in place of its externs, which the machine cannot run.
pub enum Twin {
    /// The program has no externs, or has errors that are not about protocols.
    Needless,
    /// It has the same verdict as the program.
    Agrees(Box<Checked>),
    /// It has an error in what it does not share with the program, as when a change has put an
    /// `int` where the twin calls `.show()`.
    Broken(Box<Checked>),
}

/// Whether a program finishes or faults.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ends {
    Always,
    /// On the schedules that were tried, which are not all.
    SoFar,
    /// Or else the machine cannot run it.
    NotAlways,
}

impl Accepted {
    /// What the machine runs.
    pub fn reference(&self) -> &Checked {
        match &self.twin {
            Twin::Agrees(twin) => twin,
            Twin::Needless | Twin::Broken(_) => &self.checked,
        }
    }
}

pub fn judge(project: &Project) -> Result<Verdict, Problem> {
    without_panic(Stage::Machine, || {
        let checked = check(project.files());
        let twin = judge_twin(project, &checked)?;
        if has_errors(&checked) {
            return Ok(Verdict::Refused(Refused { checked, twin }));
        }
        let mut accepted = Accepted { project: project.clone(), checked, twin, ends: Ends::SoFar };
        accepted.ends = watch(accepted.reference())?;
        Ok(Verdict::Accepted(accepted))
    })
}

/// A protocol binds the users of an extern just as it binds those of a Mool class.
fn judge_twin(project: &Project, real: &Checked) -> Result<Twin, Problem> {
    if !is_well_typed(real) {
        return Ok(Twin::Needless);
    }
    let Some(files) = project.twin_files() else { return Ok(Twin::Needless) };
    let twin = Box::new(check(files));
    if !is_well_typed(&twin) || has_error_in_an_extern(&twin, real) {
        return Ok(Twin::Broken(twin));
    }
    let report = match (has_errors(real), has_errors(&twin)) {
        (true, false) => format!("refused, unlike its twin\n{}", rendered(real)),
        (false, true) => format!("accepted, unlike its twin\n{}", rendered(&twin)),
        _ => return Ok(Twin::Agrees(twin)),
    };
    Err(Problem { stage: Stage::Machine, report })
}

/// The twin of an extern has its body on the line of the declaration.
fn has_error_in_an_extern(twin: &Checked, real: &Checked) -> bool {
    errors(twin).any(|error| {
        let line = twin.loaded.sources.location(error.span);
        let mut externs = real.program.methods.iter().filter(|method| method.body().is_none());
        externs.any(|method| real.loaded.sources.location(method.name.span) == line)
    })
}

pub fn errors(checked: &Checked) -> impl Iterator<Item = &Diagnostic> {
    checked.loaded.diagnostics.iter().filter(|diagnostic| diagnostic.is_error())
}

fn has_errors(checked: &Checked) -> bool {
    errors(checked).next().is_some()
}

/// Whether all its errors, if it has any, are about protocols.
pub fn is_well_typed(checked: &Checked) -> bool {
    use Code::*;
    let about_flow =
        [UnavailableMethod, UntestedChoice, NoValue, Unfinished, WrongState, ThisEscapes, Borrowed];
    errors(checked).all(|error| about_flow.contains(&error.code))
}

pub fn check(files: Vec<File>) -> Checked {
    let mut files = InMemory(files);
    let mut loader = Loader::new(&mut files);
    loader.add_file(ROOT.as_ref()).unwrap();
    Checked::new(loader.finish())
}

/// A folder that is the root of its own file system.
struct InMemory(Vec<File>);

impl Files for InMemory {
    fn real_path(&mut self, path: &Path) -> io::Result<PathBuf> {
        let mut real = PathBuf::from("/");
        for component in path.components() {
            match component {
                Component::Normal(name) => real.push(name),
                Component::ParentDir if !real.pop() => return Err(io::ErrorKind::NotFound.into()),
                _ => {}
            }
        }
        Ok(real)
    }

    fn read(&mut self, real_path: &Path, at_most: usize) -> io::Result<Vec<u8>> {
        let file = self.0.iter().find(|file| Path::new("/").join(&file.path) == real_path);
        let bytes = file.ok_or(io::ErrorKind::NotFound)?.text.as_bytes();
        Ok(bytes[..bytes.len().min(at_most)].to_vec())
    }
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
    let mut run = machine.start(0, false);
    let mut printed = 0;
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
