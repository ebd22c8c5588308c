//! An object is not in the state that a call or a type needs.

use super::{Advice, Culprit, CulpritKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::flow::set::{Cause, ObjectFact};
use crate::program::{Base, MethodId, StateId};
use crate::source::Span;
use crate::usage::Transition;

impl Advice<'_> {
    pub fn unavailable(
        &self,
        culprit: &Culprit,
        object: ObjectFact,
        method: MethodId,
        span: Span,
    ) -> Diagnostic {
        let program = self.program;
        let state = object.state;
        let name = &program[method].name;
        let class = &program[program[state].class];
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
            culprit.phrase,
            culprit.is(),
            self.in_state(state),
            name.text
        );
        let error =
            Diagnostic::new(Code::UnavailableMethod, span, message).label("not available here");
        let error = self.with_state(error, culprit, object);
        match program.states.shortest_way(state, offers) {
            _ if culprit.kind == CulpritKind::Main => {
                error.help("a program starts with `new Main().main()`, so offer `main` first")
            }
            Some(path) => error.help(format!(
                "to reach a state that offers `{}`, call {}",
                name.text,
                self.calls(culprit, &path)
            )),
            None if object.cause == Cause::Failed && program[state].is_end() => error.help(
                "a failure ends the protocol, unless the usage names a state for it, as in `m; A throws B`",
            ),
            None => error.help(format!(
                "no call leads from here to a state that offers `{}`, so call it earlier",
                name.text
            )),
        }
    }

    pub fn untested(&self, culprit: &Culprit, choice: &Transition, span: Span) -> Diagnostic {
        const MOST_SHOWN: usize = 8;
        let method = &self.program[choice.method];
        let message = format!(
            "the result of `{}` decides the state of {}, but is not tested",
            method.name.text, culprit.phrase
        );
        let sides =
            choice.next.states().iter().enumerate().take(MOST_SHOWN).map(|(side, &state)| {
                format!(
                    "`{}` leads to `{}`",
                    self.program.side_name(method.result.base, side),
                    self.program.state_name(state)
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
        culprit: &Culprit,
        object: ObjectFact,
        declared: StateId,
        span: Span,
    ) -> Diagnostic {
        let program = self.program;
        let state = object.state;
        let declared_name = program.state_name(declared);
        let wanted = if program.state_name(state) == declared_name {
            "the type declares another that begins alike".to_owned()
        } else {
            format!("`{}[{declared_name}]` is needed", program[program[declared].class].name.text)
        };
        let message =
            format!("{} {} {}, but {wanted}", culprit.phrase, culprit.is(), self.in_state(state));
        let mut error =
            self.with_state(Diagnostic::new(Code::WrongState, span, message), culprit, object);
        if program[declared].inline {
            error = error.related(program[declared].span, "the state that is needed");
        }
        error.label = program.states.mismatch(state, declared).map(|(path, reason)| {
            if path.is_empty() {
                return reason;
            }
            format!("after {}, {reason}", self.calls(&Culprit::this(), &path))
        });
        match program.states.shortest_way(state, |state| program.is_subtype(state, declared)) {
            Some(path) => {
                error.help(format!("to get it there, call {}", self.calls(culprit, &path)))
            }
            None => error.help(
                "no call leads there from here: pass it earlier, or declare a state that it is in",
            ),
        }
    }
}
