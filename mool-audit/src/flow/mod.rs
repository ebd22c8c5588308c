//! Follows objects through functions, and notes each place where one is lost.
//!
//! - An *object* is a value in a state that must be finished.
//! - A *path* is what is known at one point of a body, for some of the ways of getting there: a
//!   [`value::Value`] for each local, and what the tests on the way have shown.
//! - Two paths have the same *shape* if they hold objects in the same places. Where paths meet,
//!   those of one shape are merged, and the others stay apart, up to a limit. So the work is linear
//!   in the size of the body, and a test still goes with the objects that depend on it.
//! - An object is *optional* if it is inside an enum or a collection. It has a [`Doubt`] if the audit
//!   is not sure that it is there. Losing one that has is a warning, and losing any other an error.
//!
//! ```text
//! let mut slot = None;
//! if n > 0 { slot = Some(Tx::new()) }       A: n ≤ 0, slot = None      B: n > 0, slot = Some(Open)
//! if verbose { println!("{n}") }            four paths meet, and are merged into A and B
//! if n > 1 { slot.unwrap().commit(); }      only B can go in
//! }                                         B with n = 1 drops an `Open`: an error
//! ```
//!
//! Each function that can meet an object is walked by itself, with whatever its parameters' types
//! allow. A call walks its callee again with what the caller really passes, once for each such input.

mod access;
mod branches;
mod calls;
mod drops;
mod follow;
mod fresh;
mod join;
mod models;
mod numbers;
mod path;
mod unseen;
mod value;
mod walk;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

pub use value::{Doubt, Object, Reason};

use crate::mir::{Generics, Span};
use crate::program::{ItemId, Program};

#[derive(Default)]
pub struct Report {
    pub losses: Vec<Loss>,
    /// The functions that were not walked to their end, each with the line that cannot be read, if
    /// that is why.
    pub skipped: BTreeMap<ItemId, Option<String>>,
    /// The functions that were walked for some call.
    called: HashSet<ItemId>,
}

impl Report {
    pub fn is_sure(&self, loss: &Loss) -> bool {
        !matches!(loss.cause, Cause::OutOfSight(_))
            && loss.object.doubt.is_none_or(|doubt| match doubt.reason {
                // If there are calls, they show what it is really given.
                Reason::Parameter(function) => !self.called.contains(&function),
                _ => false,
            })
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Loss {
    pub object: Object,
    pub span: Span,
    pub cause: Cause,
    pub variable: Option<Rc<str>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Cause {
    QuestionMark,
    Jump,
    /// A macro returns, as the last statement in the braces that are blamed.
    Macro,
    Assignment,
    EndOfScope,
    Call(Rc<str>),
    /// With the name of the function that takes it, if one does.
    OutOfSight(Option<Rc<str>>),
}

/// What the walks of all bodies share.
struct Analysis<'p, 'a> {
    program: &'p mut Program<'a>,
    terms: numbers::Terms,
    summaries: HashMap<follow::Input, Option<Rc<follow::Summary>>>,
    input_counts: HashMap<(ItemId, Generics), usize>,
    /// The functions that are being walked, each called by the one before.
    stack: Vec<ItemId>,
    report: Report,
}

pub fn follow_all(program: &mut Program) -> Report {
    let mut pending: Vec<ItemId> =
        (0..program.items.len()).filter(|&id| program.items[id].meets_objects).collect();
    let mut analysis = Analysis {
        program,
        terms: numbers::Terms::default(),
        summaries: HashMap::new(),
        input_counts: HashMap::new(),
        stack: Vec::new(),
        report: Report::default(),
    };
    while !pending.is_empty() {
        // Closures come last, since most are walked where they are called.
        pending.sort_by_key(|&id| analysis.program.items[id].is_closure());
        for id in std::mem::take(&mut pending) {
            if analysis.is_walked_alone(id) && analysis.walk_alone(id) {
                pending.extend(analysis.program.note_hiding(id));
            }
        }
    }
    analysis.report
}

impl Analysis<'_, '_> {
    fn is_walked_alone(&self, id: ItemId) -> bool {
        let item = &self.program.items[id];
        let is_copy = item.name.last().starts_with("{synthetic#");
        // The body of an `async fn` can have callers that are not seen, and a closure cannot.
        let own_type = item.parameters.first().and_then(|ty| ty.pointee().name());
        let is_async_fn = own_type.is_some_and(|name| name.path.ends_with("{async}"));
        let has_other_callers =
            !item.is_closure() || is_async_fn || !self.report.called.contains(&id);
        item.is_local && !item.is_generated && !is_copy && has_other_callers
    }
}
