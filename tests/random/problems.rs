//! What went wrong in a run. The shortest program to show each kind of problem is shrunk.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use mool_front::limits::with_deep_stack;
use mool_random::Shrinking;
use proptest::test_runner::{TestCaseError, TestError};

use crate::trial::{self, Refused};

pub struct Problem {
    pub stage: Stage,
    /// The first line says what kind of problem it is.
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
    kinds: BTreeMap<String, Vec<(String, Problem)>>,
}

impl Problem {
    /// Without the names and numbers that differ from program to program.
    fn kind(&self) -> String {
        let line = self.report.lines().next().unwrap_or_default();
        let words: String = line.split('`').step_by(2).collect();
        let (code, rest) = words.split_once(": ").unwrap_or((&words, ""));
        format!("{code}: {}", rest.replace(|it: char| it.is_ascii_digit(), ""))
    }
}

impl Problems {
    pub fn add(&mut self, text: &str, problem: Problem) {
        let entry = self.kinds.entry(problem.kind());
        if let Entry::Vacant(_) = entry {
            println!("found: {}", problem.report);
        }
        entry.or_default().push((text.to_owned(), problem));
    }

    pub fn refused(&mut self, text: &str, refused: &Refused) {
        self.add(text, Problem { stage: Stage::Verdict, report: refused.diagnostics.clone() });
    }

    pub fn assert_none(&self) {
        for (kind, found) in &self.kinds {
            let (text, problem) = found.iter().min_by_key(|(text, _)| text.len()).unwrap();
            println!("==== {} times: {}\n{text}", found.len(), problem.report);
            let still_fails = |text: String| match trial::first_problem(&text, problem.stage) {
                Some(again) if again.kind() == *kind => Err(TestCaseError::fail(again.report)),
                _ => Ok(()),
            };
            let shrink =
                || mool_random::runner(0, 0).run_one(Shrinking::new(text.clone()), still_fails);
            if let Err(TestError::Fail(report, smallest)) = with_deep_stack(shrink).unwrap() {
                println!("==== shrunk: {report}\n{smallest}");
            }
        }
        assert!(self.kinds.is_empty(), "{:#?}", self.kinds.keys());
    }
}
