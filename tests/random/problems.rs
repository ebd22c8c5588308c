//! What went wrong in a run. The shortest program to show each kind of problem is shrunk.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use mool_front::check::Checked;
use mool_front::limits::with_deep_stack;
use mool_random::{Project, Shrinking};
use proptest::test_runner::{TestCaseError, TestError};

use crate::common::rendered;
use crate::trial;

pub struct Problem {
    pub stage: Stage,
    /// The first error, or else the first line, says what kind of problem it is.
    pub report: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// A legal program is refused. It cannot be shrunk, since a smaller one need not be legal.
    Verdict,
    Machine,
    Rustc(&'static str),
    Run(&'static str),
}

#[derive(Default)]
pub struct Problems {
    kinds: BTreeMap<String, Vec<(Project, Problem)>>,
}

impl Problem {
    /// Without the names and numbers that differ from program to program.
    fn kind(&self) -> String {
        let error = self.report.lines().find(|line| line.starts_with("error"));
        let line = error.or(self.report.lines().next()).unwrap_or_default();
        let words: String = line.split('`').step_by(2).collect();
        let (code, rest) = words.split_once(": ").unwrap_or((&words, ""));
        format!("{code}: {}", rest.replace(|it: char| it.is_ascii_digit(), ""))
    }
}

impl Problems {
    pub fn add(&mut self, project: &Project, problem: Problem) {
        self.kinds.entry(problem.kind()).or_default().push((project.clone(), problem));
    }

    /// Prints each kind that is new, with its program, in case the run does not get to its end.
    pub fn absorb(&mut self, other: Self) {
        for (kind, found) in other.kinds {
            if !self.kinds.contains_key(&kind) {
                let (project, problem) = &found[0];
                println!("found: {}\n{}", problem.report, project.text());
            }
            self.kinds.entry(kind).or_default().extend(found);
        }
    }

    pub fn count(&self) -> usize {
        self.kinds.values().map(Vec::len).sum()
    }

    /// `refused` is a generated program, or its twin.
    pub fn refused(&mut self, project: &Project, refused: &Checked) {
        self.add(project, Problem { stage: Stage::Verdict, report: rendered(refused) });
    }

    pub fn assert_none(&self) {
        let tries = crate::setting("MOOL_SHRINK_TRIES", 2000) as u32;
        for (kind, found) in &self.kinds {
            let (project, problem) = found.iter().min_by_key(|(it, _)| it.text().len()).unwrap();
            println!("==== {} times: {}\n{project}", found.len(), problem.report);
            if problem.stage == Stage::Verdict || tries == 0 {
                continue;
            }
            let still_fails =
                |text| match trial::first_problem(&project.with_text(text), problem.stage) {
                    Some(again) if again.kind() == *kind => Err(TestCaseError::fail(again.report)),
                    _ => Ok(()),
                };
            let shrink = || {
                mool_random::shrinker(tries)
                    .run_one(Shrinking::new(project.text().into()), still_fails)
            };
            if let Err(TestError::Fail(report, smallest)) = with_deep_stack(shrink).unwrap() {
                println!("==== shrunk: {report}\n{}", project.with_text(smallest));
            }
        }
        assert!(self.kinds.is_empty(), "{:#?}", self.kinds.keys());
    }
}

pub fn without_panic<T>(
    stage: Stage,
    work: impl FnOnce() -> Result<T, Problem>,
) -> Result<T, Problem> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
        Err(Problem { stage, report: format!("panic: {message}") })
    })
}
