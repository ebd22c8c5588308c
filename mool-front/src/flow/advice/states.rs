//! An object is not in the state that a call or a type needs.

use super::{Advice, Subject, state_of};
use crate::diagnostic::{Code, Diagnostic};
use crate::flow::code::Holder;
use crate::flow::set::Fact;
use crate::program::{Base, MethodId, StateId};
use crate::source::Span;
use crate::usage::Transition;

impl Advice<'_> {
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
}
