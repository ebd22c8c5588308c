//! Collects errors. A body is checked many times over, and each mistake in it is reported once.

use super::observations::Observations;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::ordered::OrderedMap;
use crate::program::MethodId;
use crate::source::Span;

/// All that has been found in a program so far.
#[derive(Default)]
pub struct Findings {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub observations: Observations,
    /// The first one.
    pub bug: Option<CheckerBug>,
}

/// An invariant of the checker that did not hold. It becomes an internal error if code is to be
/// generated, which is only for a program without errors.
#[derive(Clone, Copy, Debug)]
pub struct CheckerBug {
    /// Absent for the code that starts the program.
    pub method: Option<MethodId>,
    pub problem: &'static str,
}

/// Tells one mistake from another. Errors with the same key are about the same mistake.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Mistake(pub Code, pub Span, pub Span);

impl Mistake {
    pub fn at(code: Code, span: Span) -> Self {
        Self(code, span, span)
    }
}

/// The errors of one class in one context. Sets only grow, and an error that holds of some sets
/// holds of all larger ones, so an error is kept from when it is first found.
#[derive(Default)]
pub struct Errors {
    list: Vec<Diagnostic>,
    positions: OrderedMap<Mistake, usize>,
    is_past_limit: bool,
}

impl Errors {
    /// Calls `describe` only if the mistake is new, since good advice takes a search of the usage.
    pub fn report(&mut self, mistake: Mistake, describe: impl FnOnce() -> Diagnostic) {
        let is_full = self.is_past_limit || self.list.len() > limits::DIAGNOSTICS;
        if !is_full && !self.positions.contains_key(&mistake) {
            self.positions.insert(mistake, self.list.len());
            self.list.push(describe());
        }
    }

    /// Marks one more span in the error about `mistake`, if that has been reported.
    pub fn also_at(&mut self, mistake: Mistake, span: Span, text: &str) {
        const MOST_SHOWN: usize = 6;
        let Some(&position) = self.positions.get(&mistake) else { return };
        let error = &mut self.list[position];
        let is_marked = error.span == span || error.related.iter().any(|&(at, _)| at == span);
        if !is_marked && error.related.len() < MOST_SHOWN {
            error.related.push((span, text.to_owned()));
        }
    }

    /// Reports that the checker gives up. What it finds afterwards is not to be trusted.
    pub fn report_limit(&mut self, error: Diagnostic) {
        self.is_past_limit = true;
        self.list.push(error);
    }

    pub fn is_past_limit(&self) -> bool {
        self.is_past_limit
    }

    pub fn into_list(self) -> Vec<Diagnostic> {
        self.list
    }
}
