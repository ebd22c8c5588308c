//! The words of the flow checker's diagnostics.

mod losses;
mod states;
mod values;

use super::code::{Code as Body, Holder, Slot};
use super::set::{Cause, Fact, Possibility, Set};
use super::solver::Entrance;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Base, MethodId, Place, Program, StateId};
use crate::source::Span;
use crate::usage::PathStep;
use crate::wording;

pub struct Advice<'p>(pub &'p Program);

/// What a diagnostic is about.
pub struct Subject {
    /// Such as "`f`" or "the result of `open`".
    phrase: String,
    /// The place, if it is one.
    place: Option<String>,
    holder: Holder,
    declared: Span,
    /// Whether there are other possibilities than the one at fault.
    is_uncertain: bool,
}

impl Subject {
    fn field(name: &str) -> Self {
        let (phrase, place) = (format!("the field `{name}`"), Some(name.to_owned()));
        Self {
            phrase,
            place,
            holder: Holder::Operand,
            declared: Span::default(),
            is_uncertain: false,
        }
    }

    fn is(&self) -> &'static str {
        if self.is_uncertain { "may be" } else { "is" }
    }
}

impl Advice<'_> {
    pub fn subject(&self, body: &Body, slot: Slot, set: &Set) -> Subject {
        let (program, info) = (self.0, body.slot(slot));
        let method = body.method.map(|method| &program[method]);
        let name = |place| match place {
            Place::Local(local) => Some(&method?.body()?.locals.get(local.index())?.name.text),
            Place::Field(field) => Some(&program[method?.class?].fields[field.index()].name.text),
        };
        let place = match info.holder {
            Holder::Place(place) | Holder::ValueOf(place) => name(place),
            Holder::Cell(field) => name(Place::Field(field)),
            _ => None,
        };
        let phrase = match (place, info.holder) {
            (Some(name), _) => format!("`{name}`"),
            (_, Holder::ResultOf(method)) if program.is_constructor(method) => {
                format!("the new `{}`", program[method].name.text)
            }
            (_, Holder::ResultOf(method)) => {
                format!("the result of `{}`", program[method].name.text)
            }
            (_, Holder::Main) => "`Main`".to_owned(),
            _ => "this value".to_owned(),
        };
        let place = place.map(|name| name.to_string());
        Subject {
            phrase,
            place,
            holder: info.holder,
            declared: info.span,
            is_uncertain: set.facts().len() > 1,
        }
    }

    pub fn this() -> Subject {
        Subject { phrase: "`this`".to_owned(), place: None, ..Subject::field("") }
    }

    pub fn with_entrance(
        &self,
        error: Diagnostic,
        method: MethodId,
        entrance: Entrance,
    ) -> Diagnostic {
        let (program, name) = (self.0, &self.0[method].name.text);
        match entrance {
            Entrance::SelfCall(call) => {
                error.related(call, format!("when `{name}` is called from here"))
            }
            Entrance::State(state) if program[program[state].class].usage.is_some() => {
                let how = if program[state].transition(method).is_some() {
                    ""
                } else {
                    "by a thread, which counts as an outside call, "
                };
                error.note(format!(
                    "this is when `{name}` is called {how}in state `{}`",
                    program.state_name(state)
                ))
            }
            _ => error,
        }
    }

    /// Why a field that some method sets may still be unset in a class without a usage.
    pub fn with_first_call(
        &self,
        error: Diagnostic,
        entrance: Entrance,
        method: MethodId,
    ) -> Diagnostic {
        let name = &self.0[method].name.text;
        match entrance {
            Entrance::State(state) if self.0[self.0[state].class].usage.is_none() => error.note(format!(
                "the class has no usage, so `{name}` can be its first call: set the field in the constructor, or write a usage without `{name}`")),
            _ => error,
        }
    }

    /// Adds the line that put the object in its state, and what that state offers.
    fn with_state(&self, error: Diagnostic, subject: &Subject, fact: Fact) -> Diagnostic {
        let state = state_of(fact);
        let (phrase, in_state) = (&subject.phrase, self.in_state(state));
        if self.is_extern_type(state) {
            return error.related(fact.origin, "it comes from here");
        }
        let is_same_call = fact.origin.file == error.span.file
            && fact.origin.start <= error.span.start
            && error.span.end <= fact.origin.end;
        let origin = match fact.cause {
            Cause::Called | Cause::Failed
                if is_same_call && error.code == Code::UnavailableMethod =>
            {
                return error
                    .note("this same call left it so, when it was made before")
                    .note(self.offers(state));
            }
            Cause::Called => format!("this call leaves it {in_state}"),
            Cause::Failed => format!("a failure of this call leaves it {in_state}"),
            _ if subject.place.is_some() => {
                format!("the object in {phrase} starts here, {in_state}")
            }
            _ => format!("it is {in_state} from here"),
        };
        let error =
            if fact.origin == error.span { error } else { error.related(fact.origin, origin) };
        error.note(self.offers(state))
    }

    fn in_state(&self, state: StateId) -> String {
        match self.0[self.0[state].class].usage {
            None if self.is_extern_type(state) => "holding a value that has one owner".to_owned(),
            None if !self.0[state].inline && !self.0[state].is_linear() => "shared".to_owned(),
            _ => format!("in state `{}`", self.0.state_name(state)),
        }
    }

    fn is_extern_type(&self, state: StateId) -> bool {
        self.0.is_extern_type(Base::Class(self.0[state].class))
    }

    fn offers(&self, state: StateId) -> String {
        let class = &self.0[self.0[state].class];
        let offers = wording::list(self.0.offers(state), "and");
        match class.usage {
            Some(_) => {
                format!("`{}[{}]` offers {offers}", class.name.text, self.0.state_name(state))
            }
            None => format!("`{}` offers {offers}", class.name.text),
        }
    }

    fn finish(&self, subject: &Subject, state: StateId) -> String {
        match self.0.shortest_way(state, |state| !self.0[state].must_go_on()) {
            Some(way) => format!("finish it by calling {}", self.way(subject, &way)),
            None => "hand it on, since its usage has no way to finish from here".to_owned(),
        }
    }

    fn way(&self, subject: &Subject, way: &[PathStep]) -> String {
        const SHOWN: usize = 12;
        let receiver = subject.place.as_ref().map_or(String::new(), |place| format!("{place}."));
        let call = |method: MethodId| {
            let method = &self.0[method];
            format!(
                "`{receiver}{}({})`",
                method.name.text,
                if method.params.is_empty() { "" } else { "…" }
            )
        };
        let steps = way.iter().take(SHOWN).map(|&step| match step {
            PathStep::Call(method) => call(method),
            PathStep::Side(method, side) => format!(
                "{} giving `{}`",
                call(method),
                self.0.side_name(self.0[method].result.base, side)
            ),
            PathStep::Failure(method) => format!("{} failing", call(method)),
        });
        let more = (way.len() > SHOWN).then(|| format!("{} more", way.len() - SHOWN));
        steps.chain(more).collect::<Vec<_>>().join(", then ")
    }
}

/// The state of a fact that was picked for having one.
fn state_of(fact: Fact) -> StateId {
    match fact.what {
        Possibility::State(state, _) => state,
        _ => StateId(0),
    }
}
