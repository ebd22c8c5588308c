//! The flow checker: finds what each place may hold at each point, and reports every use that
//! could break a protocol.
//!
//! # Terms
//!
//! - A *place* is a local, a parameter or a field.
//! - A *possibility* is one thing that a place may hold: `null`, nothing (it is *gone*), a plain
//!   value, or an object in some state. A place has a [`Set`] of them, since paths meet.
//! - An *outside call* is a call on an object, which follows its usage. A *self call* is a call of
//!   the class's own method on `this`, which does not.
//! - An *outcome* is a way in which a method ends: a failure, or one *side* of its result (`true`,
//!   `false`, or a label).
//! - A *specialisation* is a method together with the sets of the fields that it touches. Methods
//!   do not declare what they need of fields, so each specialisation is checked on its own.
//! - In a shared state, a field is a *cell*, which all calls share, unless it is ever given a linear
//!   object. Then it is *call-local*: each outside call has its own.
//!
//! # Example
//!
//! With `Shut = lin{open; Open + lock; end}` and `Open = lin{shut; Shut}`, the set of `d` is:
//!
//! ```text
//! Door d = new Door();     {Shut}
//! if (b) d.open();         {Open} in the branch, and {Shut, Open} after it
//! d.lock();                error: `Open` does not offer `lock`; {unknown} from here on
//! ```
//!
//! # Layers
//!
//! Each module imports only from the rows above its own, and a test keeps it so.
//!
//! | modules | job |
//! |---|---|
//! | `trie`, `ir`, `demands`, `observations` | a cheap map; lowered bodies; what a text asks of its places; what an editor shows |
//! | `effects` | the fields that methods touch |
//! | `set`, `lower`, `liveness`, `findings` | sets of possibilities; resolved bodies to lowered ones; values that are never read; errors without repeats |
//! | `rules`, `env` | **the table of rules**; the sets of all slots at one point |
//! | `solution` | the specialisations of a class, with what is known of each |
//! | `analysis`, `advice`, `worklist` | the checker's result; the words of its diagnostics; what is left to check |
//! | `run`, `warnings` | applies the rules to bodies, up to a fixed point; what is never reached |
//! | `class` | follows a usage from state to state |
//! | `probe` | checks single calls, for `infer` |

mod advice;
pub(crate) mod analysis;
mod class;
mod demands;
pub(crate) mod effects;
mod env;
mod findings;
pub(crate) mod ir;
mod liveness;
pub(crate) mod lower;
mod observations;
mod probe;
mod rules;
mod run;
mod set;
pub(crate) mod solution;
#[cfg(test)]
mod tests;
pub(crate) mod trie;
mod warnings;
mod worklist;

pub use analysis::Analysis;
pub use observations::{CallSeen, Observations, PlaceSeen};
pub use probe::{Exit, Fields, Probe};
pub use set::{Possibility, Set};

use crate::diagnostic::{self, Diagnostic};
use crate::program::Program;
use analysis::ClassFacts;
use findings::Findings;
use worklist::Inputs;

/// Checks a program, which may have errors of names and types.
pub fn check(program: &Program, diagnostics: &mut Vec<Diagnostic>) -> Analysis {
    analyse(program, diagnostics, false)
}

/// Checks a program, and keeps what an editor shows.
pub fn observe(program: &Program, diagnostics: &mut Vec<Diagnostic>) -> Analysis {
    analyse(program, diagnostics, true)
}

/// Checks a program, and keeps nothing of one class while it checks the next.
pub fn diagnose(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    let inputs = Inputs { program, effects: &effects::find(program), observing: false };
    check_classes(inputs, diagnostics, |_facts| {});
}

fn analyse(program: &Program, diagnostics: &mut Vec<Diagnostic>, observing: bool) -> Analysis {
    let effects = effects::find(program);
    let inputs = Inputs { program, effects: &effects, observing };
    let mut classes = Vec::new();
    let findings = check_classes(inputs, diagnostics, |facts| classes.push(facts));
    Analysis::new(program, effects, classes, findings)
}

/// Moves the errors and warnings to `diagnostics`, and returns the rest of what was found.
fn check_classes(
    inputs: Inputs,
    diagnostics: &mut Vec<Diagnostic>,
    mut keep: impl FnMut(ClassFacts),
) -> Findings {
    let mut findings = Findings::default();
    for class in inputs.program.class_ids() {
        let facts = class::check(inputs, class, &mut findings);
        warnings::unreached(inputs.program, class, &facts, &mut findings.warnings);
        keep(facts);
    }
    if let Some(main) = inputs.program.main {
        class::check_start(inputs, main, &mut findings);
    }
    diagnostics.append(&mut findings.errors);
    // An error can make code seem unreachable, so warnings wait until there is none.
    if !diagnostic::has_errors(diagnostics) {
        diagnostics.append(&mut findings.warnings);
    }
    findings
}
