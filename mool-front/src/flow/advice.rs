//! The words of the flow checker's diagnostics.

use super::code::{Code as Body, Holder, Loss, Outcome, Slot};
use super::set::{Cause, Fact, Possibility, Set};
use super::solver::Entrance;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Base, MethodId, Place, Program, StateId};
use crate::source::Span;
use crate::syntax::ast::Name;
use crate::usage::{Next, Step, Transition};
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

    pub fn unavailable(
        &self,
        subject: &Subject,
        fact: Fact,
        method: MethodId,
        span: Span,
    ) -> Diagnostic {
        let (program, state) = (self.0, state_of(fact));
        let (name, class) = (&program[method].name, &program[program[state].class]);
        let offers = |state: StateId| program[state].transition(method).is_some();
        if !class.states.iter().any(|&state| !program[state].inline && offers(state)) {
            let error = Diagnostic::new(
                Code::UnavailableMethod,
                span,
                format!("`{}` is private to `{}`", name.text, class.name.text),
            );
            return error
                .related(class.usage.unwrap_or(name.span), "the usage does not name it")
                .note(self.offers(state));
        }
        let message = format!(
            "{} {} {}, which does not offer `{}`",
            subject.phrase,
            subject.is(),
            self.in_state(state),
            name.text
        );
        let error =
            Diagnostic::new(Code::UnavailableMethod, span, message).label("not available here");
        let error = self.with_state(error, subject, fact);
        match program.shortest_way(state, offers) {
            _ if subject.holder == Holder::Main => {
                error.help("a program starts with `new Main().main()`, so offer `main` first")
            }
            Some(way) => error.help(format!(
                "to reach a state that offers `{}`, call {}",
                name.text,
                self.way(subject, &way)
            )),
            None => error.help(format!(
                "no call leads from here to a state that offers `{}`, so call it earlier",
                name.text
            )),
        }
    }

    pub fn untested(&self, subject: &Subject, choice: &Transition, span: Span) -> Diagnostic {
        let method = &self.0[choice.method];
        let message = format!(
            "the result of `{}` decides the state of {}, but is not tested",
            method.name.text, subject.phrase
        );
        let sides = choice.next.states().iter().enumerate().take(8).map(|(side, &state)| {
            format!(
                "`{}` leads to `{}`",
                self.0.side_name(method.result.base, side),
                self.0.state_name(state)
            )
        });
        let help = match method.result.base {
            Base::Bool => {
                "make the call in the condition of an `if` or a `while`, or as the result of a `bool` method"
            }
            _ => {
                "make the call as the subject of a `switch`, or as the result of a method of its enum type"
            }
        };
        Diagnostic::new(Code::UntestedChoice, span, message)
            .related(choice.span, "the usage has a choice here")
            .note(sides.collect::<Vec<_>>().join(", "))
            .help(help)
    }

    pub fn wrong_state(
        &self,
        subject: &Subject,
        fact: Fact,
        declared: StateId,
        span: Span,
    ) -> Diagnostic {
        let (program, state) = (self.0, state_of(fact));
        let wanted = format!(
            "{}[{}]",
            program[program[declared].class].name.text,
            program.state_name(declared)
        );
        let is_alike = program.state_name(state) == program.state_name(declared);
        let wanted = if is_alike {
            "the type declares another that begins alike".to_owned()
        } else {
            format!("`{wanted}` is needed")
        };
        let message =
            format!("{} {} {}, but {wanted}", subject.phrase, subject.is(), self.in_state(state));
        let error =
            self.with_state(Diagnostic::new(Code::WrongState, span, message), subject, fact);
        let error = if program[declared].inline {
            error.related(program[declared].span, "the state that is needed")
        } else {
            error
        };
        let error = match program.mismatch(state, declared) {
            Some((way, reason)) if way.is_empty() => error.label(reason),
            Some((way, reason)) => {
                error.label(format!("after {}, {reason}", self.way(&Self::this(), &way)))
            }
            None => error,
        };
        match program.shortest_way(state, |state| program.is_subtype(state, declared)) {
            Some(way) => error.help(format!("to get it there, call {}", self.way(subject, &way))),
            None => error.help(
                "no call leads there from here: pass it earlier, or declare a state that it is in",
            ),
        }
    }

    pub fn null_given(span: Span) -> Diagnostic {
        Diagnostic::new(Code::NoValue, span, "`null` is given where a value is needed")
            .help("only a type with `?` takes `null`")
    }

    pub fn no_value(
        &self,
        subject: &Subject,
        fact: Fact,
        null_store: Option<Span>,
        span: Span,
    ) -> Diagnostic {
        let name = subject.place.as_deref().unwrap_or("x");
        let test = format!("test it first, with `if ({name} != null)`");
        let (condition, origin, help) = match fact.cause {
            Cause::Unassigned => (
                "unassigned",
                "declared here without a value",
                "assign it on every path to here".to_owned(),
            ),
            Cause::FieldStart => (
                "unset",
                "a field starts as `null`",
                format!("assign it before this can run, or {test}"),
            ),
            Cause::CallStart => (
                "unset",
                "each outside call starts with its own, which is `null`",
                "assign it earlier in the same call, or give the class a linear usage".to_owned(),
            ),
            Cause::Moved => (
                "moved",
                "moved here",
                "a linear object has one owner: use it before it moves, or where it went"
                    .to_owned(),
            ),
            Cause::MovedToThread => (
                "moved",
                "moved into a thread here",
                "a linear object has one owner: use it inside the `spawn`, or before".to_owned(),
            ),
            Cause::AssignedByThread => (
                "without a value",
                "a thread assigns its own copy here",
                "to hear from a thread, share an object with it".to_owned(),
            ),
            _ if subject.place.is_none() => {
                ("`null`", "", "keep it in a local, and test that with `!= null`".to_owned())
            }
            _ => ("`null`", "it can be `null` from here on", test),
        };
        let verb = match (subject.is_uncertain, condition) {
            (true, "moved") => "may have been",
            (false, "moved") => "has been",
            _ => subject.is(),
        };
        let error =
            Diagnostic::new(Code::NoValue, span, format!("{} {verb} {condition}", subject.phrase))
                .label("its value is needed here");
        if let Some(store) = null_store {
            return error
                .related(store, "another call can store `null` at any moment")
                .help("copy the field to a local, and test and use that");
        }
        let error = match fact.cause {
            Cause::CallStart => error.note(
                "a shared state stores a linear object in this field, which makes it call-local",
            ),
            _ => error,
        };
        match fact.origin == span {
            true if condition == "moved" => {
                error.note("it was moved here in an earlier round of the loop, or an earlier call")
            }
            false if !origin.is_empty() => error.related(fact.origin, origin),
            _ => error,
        }
        .help(help)
    }

    pub fn lost(&self, subject: &Subject, fact: Fact, loss: Loss, span: Span) -> Diagnostic {
        let (phrase, state) = (&subject.phrase, self.in_state(state_of(fact)));
        let is_named = matches!(subject.holder, Holder::Place(_));
        let (span, message, label) = match loss {
            _ if subject.holder == Holder::Main => (
                span,
                format!("the program can end with `Main` {state}"),
                "nothing is called after this".to_owned(),
            ),
            Loss::Overwritten => (
                span,
                format!("{phrase} is overwritten while it {} {state}", subject.is()),
                "the old object is lost here".to_owned(),
            ),
            Loss::Failure(method) => (
                span,
                format!("{phrase} is lost {state} if `{}` fails", self.0[method].name.text),
                "this call can fail".to_owned(),
            ),
            Loss::Jump(keyword) if is_named || keyword == "throw" => (
                span,
                format!("{phrase} is lost {state}"),
                format!("this `{keyword}` leaves it unfinished"),
            ),
            Loss::Scope if is_named => {
                (span, format!("{phrase} is lost {state}"), "it goes out of scope here".to_owned())
            }
            _ => (
                subject.declared,
                format!("{phrase} is dropped {state}"),
                "nothing keeps it".to_owned(),
            ),
        };
        let error = self.with_state(
            Diagnostic::new(Code::Unfinished, span, message).label(label),
            subject,
            fact,
        );
        let finish = self.finish(subject, state_of(fact));
        error.help(match loss {
            _ if subject.holder == Holder::Main => {
                "`main` must leave `Main` finished or shared".to_owned()
            }
            Loss::Failure(_) if is_named => {
                format!("put the call in a `try`, and in its `catch` {finish}")
            }
            Loss::Failure(_) if subject.place.is_some() => {
                format!("make the call first, in a `try`, and in its `catch` {finish}")
            }
            Loss::Failure(_) => {
                format!("keep it in a local, put the call in a `try`, and in its `catch` {finish}")
            }
            _ if is_named => finish,
            _ => format!("keep it in a local, and {finish}"),
        })
    }

    pub fn left_by_thread(&self, subject: &Subject, fact: Fact, spawn: Span) -> Diagnostic {
        let state = state_of(fact);
        let message =
            format!("this thread can end with {} {}", subject.phrase, self.in_state(state));
        let error =
            self.with_state(Diagnostic::new(Code::Unfinished, spawn, message), subject, fact);
        if fact.what.is_linear() {
            return error.help(format!(
                "a thread completes what it takes: inside the `spawn`, {}",
                self.finish(subject, state)
            ));
        }
        error.help("a thread brings what it takes to `end`: make the object shared before the `spawn`, or create it inside")
    }

    pub fn stranded(
        &self,
        field: &str,
        fact: Fact,
        method: MethodId,
        outcome: Outcome,
        entered: StateId,
        branch: Option<Span>,
    ) -> Diagnostic {
        let (program, subject) = (self.0, Subject::field(field));
        let (name, class) = (&program[method].name, &program[program[entered].class]);
        let is_choice = |transition: &Transition| {
            Some(transition.span) == branch && matches!(transition.next, Next::Choice(_))
        };
        let when = match outcome {
            Outcome::Failure => "if this fails".to_owned(),
            Outcome::Side(side)
                if class
                    .states
                    .iter()
                    .flat_map(|&state| &program[state].transitions)
                    .any(is_choice) =>
            {
                format!("if this gives `{}`", program.side_name(program[method].result.base, side))
            }
            Outcome::Side(_) => "after this".to_owned(),
        };
        let fate = match &program[entered] {
            _ if outcome == Outcome::Failure && branch.is_none() => "there is no object",
            state if state.is_linear() => "the object's owner may stop",
            state if state.is_end() && class.usage.is_some() => {
                "the object is finished, and its fields are lost"
            }
            _ => "the object becomes shared, and may hold nothing linear",
        };
        let message = format!(
            "`{}` can leave {} {}",
            name.text,
            subject.phrase,
            self.in_state(state_of(fact))
        );
        let mut error =
            Diagnostic::new(Code::Unfinished, name.span, message).label(format!("{when}, {fate}"));
        error
            .related
            .extend(branch.map(|branch| {
                (branch, format!("this leads to `{}`", program.state_name(entered)))
            }));
        self.with_state(error, &subject, fact).help(match class.usage {
            _ if !fact.what.must_go_on() => "a shared object cannot keep one that has a single owner: set the field to `null`, or keep the state linear".to_owned(),
            None => format!("give `{}` a linear usage, or {}", class.name.text, self.finish(&subject, state_of(fact))),
            Some(_) => self.finish(&subject, state_of(fact)),
        })
    }

    pub fn call_local_left(&self, field: &str, fact: Fact, method: MethodId) -> Diagnostic {
        let (name, subject) = (&self.0[method].name, Subject::field(field));
        let message = format!(
            "`{}` can leave {} {}",
            name.text,
            subject.phrase,
            self.in_state(state_of(fact))
        );
        let error = Diagnostic::new(Code::Unfinished, name.span, message)
            .label("the field does not outlive this call");
        self.with_state(error, &subject, fact)
            .note("in a shared state, a field that is given a linear object is call-local: each outside call has its own")
            .help(format!("give the class a linear usage, or {}", self.finish(&subject, state_of(fact))))
    }

    pub fn this_escapes(
        &self,
        message: &str,
        span: Span,
        method: Option<MethodId>,
        entrance: Entrance,
    ) -> Diagnostic {
        let error = Diagnostic::new(Code::ThisEscapes, span, message)
            .label("this would give the object a second owner");
        let error = match method {
            Some(method) if self.0.is_constructor(method) => {
                error.note("an object is never shared while its constructor runs")
            }
            Some(method) => self.with_entrance(error, method, entrance),
            None => error,
        };
        error.help("do this in a method that runs in a shared state")
    }

    pub fn call_local_read(&self, field: &Name, span: Span) -> Diagnostic {
        Diagnostic::new(
            Code::CallLocalRead,
            span,
            format!("`{}` is `null` here in every call from outside", field.text),
        )
        .related(
            field.span,
            "another method stores a linear object in this field, which makes it call-local",
        )
        .help("to keep the object from one call to the next, give the class a linear usage")
    }

    pub fn assigned_after_spawn(subject: &Subject, spawn: Span, span: Span) -> Diagnostic {
        Diagnostic::new(
            Code::AssignedAfterSpawn,
            span,
            format!("the thread does not see this assignment to {}", subject.phrase),
        )
        .related(spawn, "it took a copy here")
        .help("share an object with the thread, or give it a local of its own if a copy is meant")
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

    fn way(&self, subject: &Subject, way: &[Step]) -> String {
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
            Step::Call(method) => call(method),
            Step::Side(method, side) => format!(
                "{} giving `{}`",
                call(method),
                self.0.side_name(self.0[method].result.base, side)
            ),
            Step::Failure(method) => format!("{} failing", call(method)),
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
