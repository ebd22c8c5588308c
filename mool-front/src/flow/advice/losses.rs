//! A linear object is lost.

use super::{Advice, Subject, state_of};
use crate::diagnostic::{Code, Diagnostic};
use crate::flow::code::{Holder, Loss, Outcome};
use crate::flow::set::Fact;
use crate::program::{MethodId, StateId};
use crate::source::Span;
use crate::usage::Transition;

impl Advice<'_> {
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
        let is_choice =
            |transition: &Transition| Some(transition.span) == branch && transition.is_choice();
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
}
