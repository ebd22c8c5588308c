//! The words of the flow checker's diagnostics. Nothing here decides whether there is an error.

mod borrows;
mod losses;
mod states;
mod values;

pub use borrows::{Lender, Misuse};
pub use losses::Stranding;

use crate::diagnostic::{Code, Diagnostic};
use crate::flow::ir::{Loss, LoweredBody, Slot, SlotKind};
use crate::flow::set::{Cause, Fact, ObjectFact, Set};
use crate::flow::solution::Entrance;
use crate::program::{Base, Field, MethodId, Program, StateId};
use crate::source::Span;
use crate::usage::PathStep;
use crate::wording;

pub struct Advice<'p> {
    program: &'p Program,
}

/// The place or the value that a diagnostic is about.
pub struct Culprit {
    /// Such as "`f`" or "the result of `open`".
    phrase: String,
    /// The name of the place that it is, or has its value from.
    place: Option<String>,
    kind: CulpritKind,
    base: Base,
    /// Whether there are other possibilities than the one at fault.
    is_uncertain: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum CulpritKind {
    /// The user has a name for it.
    Named,
    /// The value of the expression at this span.
    Temporary(Span),
    /// What a label carries, in the case at this span.
    Unbound(Span),
    /// What a `for` has yet to take of the list at this span.
    Rest(Span),
    /// The object that the program starts with.
    Main,
}

impl Culprit {
    pub fn this() -> Self {
        let phrase = "`this`".to_owned();
        Self {
            phrase,
            place: None,
            kind: CulpritKind::Named,
            base: Base::Error,
            is_uncertain: false,
        }
    }

    fn field(field: &Field) -> Self {
        let name = &*field.name.text;
        let phrase = format!("the field `{name}`");
        let place = Some(name.to_owned());
        Self { phrase, place, kind: CulpritKind::Named, base: field.ty.base, is_uncertain: false }
    }

    /// The verb for a sentence about its state.
    fn is(&self) -> &'static str {
        if self.is_uncertain { "may be" } else { "is" }
    }
}

impl<'p> Advice<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self { program }
    }

    pub fn culprit(&self, body: &LoweredBody, slot: Slot, set: &Set) -> Culprit {
        let program = self.program;
        let info = body.slot(slot);
        let place = body.place_name(program, slot).map(ToString::to_string);
        let phrase = match (&place, info.kind) {
            (Some(name), _) => format!("`{name}`"),
            (None, SlotKind::ResultOf(method)) if program.is_constructor(method) => {
                format!("the new `{}`", program[method].name.text)
            }
            (None, SlotKind::ResultOf(method)) => {
                format!("the result of `{}`", program[method].name.text)
            }
            (None, SlotKind::ResultOfBuiltin(name)) => format!("the result of `{name}`"),
            (None, SlotKind::ReturnValue) => "the result".to_owned(),
            (None, SlotKind::Unbound(id, side)) => {
                format!("a value of `{}`", program.side_name(Base::Enum(id), side))
            }
            (None, SlotKind::Rest) => "the rest of the list".to_owned(),
            (None, SlotKind::Main) => "`Main`".to_owned(),
            (None, _) => "this value".to_owned(),
        };
        let kind = match info.kind {
            SlotKind::Place(_) => CulpritKind::Named,
            SlotKind::Main => CulpritKind::Main,
            SlotKind::Unbound(..) => CulpritKind::Unbound(info.span),
            SlotKind::Rest => CulpritKind::Rest(info.span),
            _ => CulpritKind::Temporary(info.span),
        };
        Culprit { phrase, place, kind, base: info.ty.base, is_uncertain: set.facts().len() > 1 }
    }

    /// A `finally` block is checked for each kind of way into it, and an error may be about only one.
    pub fn with_way_into_finally(error: Diagnostic, held_up: Option<Loss>) -> Diagnostic {
        let way = match held_up {
            Some(Loss::Jump(keyword)) => format!("a `{keyword}`"),
            Some(Loss::Failure(_)) => "a call that fails".to_owned(),
            _ => return error,
        };
        error.note(format!("this is when the `finally` block runs after {way}"))
    }

    /// Adds the call of `method` that led to the error.
    pub fn with_entrance(
        &self,
        error: Diagnostic,
        method: MethodId,
        entrance: Entrance,
    ) -> Diagnostic {
        let program = self.program;
        let name = &self.program[method].name.text;
        match entrance {
            Entrance::SelfCall(call) => {
                error.related(call, format!("when `{name}` is called from here"))
            }
            Entrance::State(state) if self.has_usage(state) => {
                let how = match program[state].transition(method) {
                    Some(_) => "",
                    None => "by a thread, which counts as an outside call, ",
                };
                let state = program.state_name(state);
                error.note(format!("this is when `{name}` is called {how}in state `{state}`"))
            }
            Entrance::State(_) | Entrance::Other => error,
        }
    }

    /// Adds why a field that some method sets may still be unset in a class without a usage.
    pub fn with_first_call(
        &self,
        error: Diagnostic,
        method: MethodId,
        entrance: Entrance,
    ) -> Diagnostic {
        let name = &self.program[method].name.text;
        match entrance {
            Entrance::State(state) if !self.has_usage(state) => error.note(format!(
                "the class has no usage, so `{name}` can be its first call: \
                 set the field in the constructor, or write a usage without `{name}`"
            )),
            _ => error,
        }
    }

    /// Adds the line that put the object in its state, and what that state offers.
    fn with_state(&self, error: Diagnostic, culprit: &Culprit, object: ObjectFact) -> Diagnostic {
        let ObjectFact { state, cause, origin, .. } = object;
        if self.is_extern_type(state) {
            return error.related(origin, "it comes from here");
        }
        let is_same_call = origin.file == error.span.file
            && origin.start <= error.span.start
            && error.span.end <= origin.end;
        let in_state = self.in_state(state);
        let how = match cause {
            Cause::Called | Cause::Failed
                if is_same_call && error.code == Code::UnavailableMethod =>
            {
                return error
                    .note("this same call left it so, when it was made before")
                    .note(self.offers(state));
            }
            Cause::Called => format!("this call leaves it {in_state}"),
            Cause::Failed => format!("a failure of this call leaves it {in_state}"),
            _ if culprit.place.is_some() => {
                format!("the object in {} starts here, {in_state}", culprit.phrase)
            }
            _ => format!("it is {in_state} from here"),
        };
        let error = if origin == error.span { error } else { error.related(origin, how) };
        error.note(self.offers(state))
    }

    /// The same for a linear value of any kind.
    fn with_origin(&self, error: Diagnostic, culprit: &Culprit, fact: Fact) -> Diagnostic {
        if let Some(object) = fact.object() {
            return self.with_state(error, culprit, object);
        }
        let how = match (fact.cause, culprit.base) {
            _ if fact.origin == error.span => return error,
            (Cause::Filled, _) => "it may have elements from here on",
            _ => "it comes from here",
        };
        error.related(fact.origin, how)
    }

    /// How a linear value is, such as "in state `Open`".
    fn condition(&self, culprit: &Culprit, fact: Fact) -> String {
        match (fact.what.state(), fact.what.must_go_on(), culprit.base) {
            (Some(state), ..) => self.in_state(state),
            (None, false, _) => "holding values that have one owner".to_owned(),
            (None, true, Base::List(_)) => "holding elements that must finish".to_owned(),
            (None, true, _) => "holding a value that must finish".to_owned(),
        }
    }

    /// Such as "in state `Open`".
    fn in_state(&self, id: StateId) -> String {
        let state = &self.program[id];
        if self.is_extern_type(id) {
            "holding a value that has one owner".to_owned()
        } else if !self.has_usage(id) && !state.inline && !state.is_linear() {
            "shared".to_owned()
        } else {
            format!("in state `{}`", self.program.state_name(id))
        }
    }

    fn has_usage(&self, state: StateId) -> bool {
        self.program[self.program[state].class].usage.is_some()
    }

    fn is_extern_type(&self, state: StateId) -> bool {
        self.program.is_extern_type(Base::Class(self.program[state].class))
    }

    /// Such as "`File[Open]` offers `read` and `close`".
    fn offers(&self, state: StateId) -> String {
        let class = &self.program[self.program[state].class].name.text;
        let offers = wording::list(self.program.offers(state), "and");
        if self.has_usage(state) {
            format!("`{class}[{}]` offers {offers}", self.program.state_name(state))
        } else {
            format!("`{class}` offers {offers}")
        }
    }

    /// Such as "finish it by calling `f.close()`".
    fn how_to_finish(&self, culprit: &Culprit, fact: Fact) -> String {
        let name = culprit.place.as_deref().unwrap_or("xs");
        let state = match (fact.what.state(), culprit.base) {
            (Some(state), _) => state,
            (None, Base::List(_)) => {
                return format!(
                    "finish each element, in `for (… : {name})` or `while (!{name}.isEmpty())`"
                );
            }
            (None, _) => return "`switch` on it, and finish what its labels carry".to_owned(),
        };
        match self.program.states.shortest_way(state, |state| !self.program[state].must_go_on()) {
            Some(path) => format!("finish it by calling {}", self.calls(culprit, &path)),
            None => "hand it on, since its usage has no way to finish from here".to_owned(),
        }
    }

    /// Such as "`f.eof()` giving `true`, then `f.close()`".
    fn calls(&self, culprit: &Culprit, path: &[PathStep]) -> String {
        const MOST_SHOWN: usize = 12;
        let program = self.program;
        let receiver = culprit.place.as_ref().map_or(String::new(), |place| format!("{place}."));
        let call = |method: MethodId| {
            let args = if program[method].params.is_empty() { "" } else { "…" };
            format!("`{receiver}{}({args})`", program[method].name.text)
        };
        let describe = |&step: &PathStep| match step {
            PathStep::Call(method) => call(method),
            PathStep::Side(method, side) => {
                let side = program.side_name(program[method].result.base, side);
                format!("{} giving `{side}`", call(method))
            }
            PathStep::Failure(method) => format!("{} failing", call(method)),
        };
        let mut parts: Vec<String> = path.iter().take(MOST_SHOWN).map(describe).collect();
        if path.len() > MOST_SHOWN {
            parts.push(format!("{} more", path.len() - MOST_SHOWN));
        }
        parts.join(", then ")
    }
}
