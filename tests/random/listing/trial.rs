//! Finds the combinations that the checker accepts, and holds their Rust against the machine.

use std::collections::BTreeSet;

use mool_codegen::print::{self, Form};
use mool_front::check::Checked;
use mool_random::{File, ROOT};
use mool2rust::machine::Machine;

use super::group::Group;
use super::types::NATIVE;
use crate::common::batch::{Batch, Program, SHARED_RUNTIME};
use crate::common::{Ending, rendered};
use crate::problems::{Stage, without_panic};
use crate::trial::{QUICK, finish};
use crate::verdict::{self, errors, is_well_typed};

/// Counts are of combinations.
#[derive(Default)]
pub struct Findings {
    pub listed: usize,
    pub accepted: usize,
    pub agreed: usize,
    /// See [`Group::parts`].
    pub accepted_parts: BTreeSet<String>,
    pub problems: Vec<String>,
}

impl Findings {
    pub fn absorb(&mut self, other: Self) {
        self.listed += other.listed;
        self.accepted += other.accepted;
        self.agreed += other.agreed;
        self.accepted_parts.extend(other.accepted_parts);
        self.problems.extend(other.problems);
    }
}

/// The accepted groups of one type, as one program.
struct Trial<'g> {
    groups: &'g [Group],
    program: Program,
    /// What the machine prints.
    expected: String,
}

pub fn try_batch(groups: &[Group], edition: &'static str) -> Findings {
    let mut findings = Findings { listed: combinations(groups), ..Findings::default() };
    let mut accepted = Vec::new();
    for group in groups {
        match accepted_part(group.clone()) {
            Ok(group) => accepted.extend(group),
            Err(problem) => findings.problems.push(problem),
        }
    }
    findings.accepted = combinations(&accepted);
    findings.accepted_parts = accepted.iter().flat_map(Group::parts).collect();

    let mut trials = Vec::new();
    for groups in accepted.chunk_by(|a, b| a.ty.name == b.ty.name) {
        match prepare(groups) {
            Ok(trial) => trials.push(trial),
            Err(problem) => findings.problems.push(problem),
        }
    }
    let programs: Vec<Program> = trials
        .iter()
        .map(|Trial { program, .. }| Program {
            name: program.name.clone(),
            rust: program.rust.clone(),
            has_main: true,
        })
        .collect();
    match Batch::compile(&programs, &[&["--edition", edition], QUICK].concat()) {
        Err(said) => findings.problems.extend(complaints(&said, &trials)),
        Ok(batch) => {
            for (number, trial) in trials.iter().enumerate() {
                match trial.difference(finish(batch.command(number))) {
                    Some(problem) => findings.problems.push(problem),
                    None => findings.agreed += combinations(trial.groups),
                }
            }
        }
    }
    findings
}

fn combinations(groups: &[Group]) -> usize {
    groups.iter().map(|group| group.frames.len()).sum()
}

fn check(text: String) -> Checked {
    let native = File { path: "native.rs".into(), text: NATIVE.to_owned() };
    verdict::check(vec![File { path: ROOT.into(), text }, native])
}

/// Takes out the methods that have an error until there is none, since one error can hide another.
fn accepted_part(mut group: Group) -> Result<Option<Group>, String> {
    while !group.frames.is_empty() {
        let text = group.class() + &group.declarations(true);
        let checked = check(text.clone());
        let line_of = |at: u32| text[..at as usize].matches('\n').count();
        let refused: BTreeSet<usize> = errors(&checked).map(|it| line_of(it.span.start)).collect();
        let Some(&first) = refused.first() else { return Ok(Some(group)) };
        if first >= group.frames.len() || !is_well_typed(&checked) {
            return Err(format!("the tables have a mistake\n{}", rendered(&checked)));
        }
        let frames = group.frames.iter().enumerate();
        group.frames = frames.filter(|(line, _)| !refused.contains(line)).map(|it| *it.1).collect();
    }
    Ok(None)
}

fn program_text(groups: &[Group], with_externs: bool) -> String {
    let mut text = String::new();
    for (position, group) in groups.iter().enumerate() {
        if position == 0 || group.ty.is_on_cycle {
            text += &group.declarations(with_externs);
        }
        text += &group.class();
    }
    let callers: Vec<String> = groups.iter().map(Group::caller).collect();
    let starts: Vec<String> = groups.iter().map(Group::start).collect();
    let callers = callers.join("\n");
    let starts = starts.join("\n");
    text + &format!(
        "class Main {{ usage lin{{main; end}};\n{callers}\nvoid main() {{\n{starts}\n}} }}"
    )
}

fn prepare(groups: &[Group]) -> Result<Trial<'_>, String> {
    let checked = check(program_text(groups, true));
    if errors(&checked).next().is_some() {
        return Err(format!("accepted alone, but not with its caller\n{}", rendered(&checked)));
    }
    let twin = checked.program.has_externs().then(|| check(program_text(groups, false)));
    let expected = run_on_machine(twin.as_ref().unwrap_or(&checked))?;
    let form = Form::SelfContained { runtime: SHARED_RUNTIME };
    let printed = without_panic(Stage::Machine, || Ok(print::print(&checked, form)));
    let rust = match printed {
        Ok(Ok(printed)) => printed.text,
        Ok(Err(bug)) => return Err(with_its_class(bug.to_string(), &bug.to_string(), groups)),
        Err(panic) => return Err(format!("{} with {}", panic.report, groups[0].ty.name)),
    };
    let program = Program { name: format!("listed{}", groups[0].number), rust, has_main: true };
    Ok(Trial { groups, program, expected })
}

fn run_on_machine(checked: &Checked) -> Result<String, String> {
    let machine = Machine::new(checked).unwrap();
    let mut run = machine.start(0, false);
    let end = std::iter::repeat_with(|| run.turn()).flatten().next().unwrap();
    let Err(failure) = end else { return Ok(run.take_output()) };
    let output = run.take_output();
    let last_call = output.lines().rfind(|line| line.starts_with("Case")).unwrap_or_default();
    Err(format!("the machine stops in {last_call}: {}", failure.message))
}

impl Trial<'_> {
    fn difference(&self, ending: Option<Ending>) -> Option<String> {
        let Some(ending) = ending else { return Some(format!("{} hangs", self.program.name)) };
        if ending == Ending::printing(&self.expected) {
            return None;
        }
        let compiled: Vec<&str> = ending.stdout.split("Case").collect();
        let machine: Vec<&str> = self.expected.split("Case").collect();
        let first = compiled.iter().zip(&machine).find(|(compiled, machine)| compiled != machine);
        let (compiled, machine) = first.unwrap_or((&"", &""));
        let report = format!(
            "compiled: Case{compiled}machine: Case{machine}status {:?}: {}",
            ending.status, ending.stderr
        );
        Some(with_its_class(report, &format!("Case{machine}"), self.groups))
    }
}

/// The first few of rustc's errors, each with the Mool that it is about.
fn complaints(said: &str, trials: &[Trial]) -> Vec<String> {
    const MOST_SHOWN: usize = 5;
    let with_mool = |error: &str| {
        let class = trials.iter().find_map(|Trial { groups, program, .. }| {
            let (_, place) = error.split_once(&format!("-{}.rs:", program.name))?;
            let line: usize = place.split(':').next()?.parse().ok()?;
            let before: Vec<&str> = program.rust.lines().take(line).collect();
            Some(with_its_class(error.to_owned(), &before.join("\n"), groups))
        });
        class.unwrap_or_else(|| error.to_owned())
    };
    said.split("\n\n").take(MOST_SHOWN).map(with_mool).collect()
}

/// Adds the class that `text` names last.
fn with_its_class(report: String, text: &str, groups: &[Group]) -> String {
    let number = text.rsplit("Case").find_map(|after| {
        after.split(|it: char| !it.is_ascii_digit()).next()?.parse::<usize>().ok()
    });
    match groups.iter().find(|group| Some(group.number) == number) {
        Some(group) => format!("{report}\n{}", group.class()),
        None => report,
    }
}
