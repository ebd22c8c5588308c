//! A linear object is lost.

use super::{Advice, Culprit, CulpritKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::flow::ir::Loss;
use crate::flow::set::ObjectFact;
use crate::program::{MethodId, StateId};
use crate::source::Span;
use crate::usage::{Outcome, StateKind, Transition};

/// The end of an outside call, after which the object's fields may not hold all that they do.
#[derive(Clone, Copy)]
pub struct Stranding<'p> {
    pub method: MethodId,
    pub outcome: Outcome,
    pub entered: StateId,
    /// Absent for the constructor.
    pub offer: Option<&'p Transition>,
}

impl Advice<'_> {
    /// A local or a temporary is lost at `span`, or a place is overwritten there.
    pub fn lost(
        &self,
        culprit: &Culprit,
        object: ObjectFact,
        loss: Loss,
        span: Span,
    ) -> Diagnostic {
        let (phrase, in_state) = (&culprit.phrase, self.in_state(object.state));
        let at = |span, message| Diagnostic::new(Code::Unfinished, span, message);
        let error = match (culprit.kind, loss) {
            (CulpritKind::Main, _) => {
                at(span, format!("the program can end with `Main` {in_state}"))
                    .label("nothing is called after this")
            }
            (_, Loss::Overwritten) => {
                at(span, format!("{phrase} is overwritten while it {} {in_state}", culprit.is()))
                    .label("the old object is lost here")
            }
            (_, Loss::Failure(method)) => {
                let method = &self.program[method].name.text;
                at(span, format!("{phrase} is lost {in_state} if `{method}` fails"))
                    .label("this call can fail")
            }
            (CulpritKind::Named, Loss::Jump(keyword)) | (_, Loss::Jump(keyword @ "throw")) => {
                at(span, format!("{phrase} is lost {in_state}"))
                    .label(format!("this `{keyword}` leaves it unfinished"))
            }
            (CulpritKind::Named, _) => {
                at(span, format!("{phrase} is lost {in_state}")).label("it goes out of scope here")
            }
            (CulpritKind::Temporary(expr), _) => {
                at(expr, format!("{phrase} is dropped {in_state}")).label("nothing keeps it")
            }
        };
        let finish = self.how_to_finish(culprit, object.state);
        let help = match (culprit.kind, loss) {
            (CulpritKind::Main, _) => "`main` must leave `Main` finished or shared".to_owned(),
            (CulpritKind::Named, Loss::Failure(_)) => {
                format!("put the call in a `try`, and in its `catch` {finish}")
            }
            (CulpritKind::Named, _) => finish,
            (_, Loss::Failure(_)) if culprit.place.is_some() => {
                format!("make the call first, in a `try`, and in its `catch` {finish}")
            }
            (_, Loss::Failure(_)) => {
                format!("keep it in a local, put the call in a `try`, and in its `catch` {finish}")
            }
            _ => format!("keep it in a local, and {finish}"),
        };
        self.with_state(error, culprit, object).help(help)
    }

    pub fn left_by_thread(&self, culprit: &Culprit, object: ObjectFact, spawn: Span) -> Diagnostic {
        let in_state = self.in_state(object.state);
        let message = format!("this thread can end with {} {in_state}", culprit.phrase);
        let help = if object.kind == StateKind::Shared {
            "a thread brings what it takes to `end`: \
             make the object shared before the `spawn`, or create it inside"
                .to_owned()
        } else {
            let finish = self.how_to_finish(culprit, object.state);
            format!("a thread completes what it takes: inside the `spawn`, {finish}")
        };
        let error = Diagnostic::new(Code::Unfinished, spawn, message);
        self.with_state(error, culprit, object).help(help)
    }

    pub fn stranded(&self, field: &str, object: ObjectFact, stranding: Stranding) -> Diagnostic {
        let (program, culprit) = (self.program, Culprit::field(field));
        let class = &program[program[stranding.entered].class];
        let why = format!("{}, {}", self.when(stranding), self.fate(stranding));
        let mut error = self.left_in_field(&culprit, object, stranding.method).label(why);
        if let Some(offer) = stranding.offer {
            let entered = program.state_name(stranding.entered);
            error = error.related(offer.span, format!("this leads to `{entered}`"));
        }
        let finish = self.how_to_finish(&culprit, object.state);
        let help = if object.kind == StateKind::Stoppable {
            "a shared object cannot keep one that has a single owner: \
             set the field to `null`, or keep the state linear"
                .to_owned()
        } else if class.usage.is_none() {
            format!("give `{}` a linear usage, or {finish}", class.name.text)
        } else {
            finish
        };
        self.with_state(error, &culprit, object).help(help)
    }

    fn when(&self, Stranding { method, outcome, offer, .. }: Stranding) -> String {
        match outcome {
            Outcome::Failure => "if this fails".to_owned(),
            Outcome::Side(side) if offer.is_some_and(Transition::is_choice) => {
                let result = self.program[method].result.base;
                format!("if this gives `{}`", self.program.side_name(result, side))
            }
            Outcome::Side(_) => "after this".to_owned(),
        }
    }

    /// What becomes of the object that has the field.
    fn fate(&self, Stranding { outcome, entered, offer, .. }: Stranding) -> &'static str {
        if outcome == Outcome::Failure && offer.is_none() {
            "there is no object"
        } else if self.program[entered].is_linear() {
            "the object's owner may stop"
        } else if self.program[entered].is_end() && self.has_usage(entered) {
            "the object is finished, and its fields are lost"
        } else {
            "the object becomes shared, and may hold nothing linear"
        }
    }

    pub fn call_local_left(&self, field: &str, object: ObjectFact, method: MethodId) -> Diagnostic {
        let culprit = Culprit::field(field);
        let error = self
            .left_in_field(&culprit, object, method)
            .label("the field does not outlive this call");
        let finish = self.how_to_finish(&culprit, object.state);
        self.with_state(error, &culprit, object)
            .note(
                "in a shared state, a field that is given a linear object is call-local: \
                 each outside call has its own",
            )
            .help(format!("give the class a linear usage, or {finish}"))
    }

    fn left_in_field(&self, field: &Culprit, object: ObjectFact, method: MethodId) -> Diagnostic {
        let (name, in_state) = (&self.program[method].name, self.in_state(object.state));
        let message = format!("`{}` can leave {} {in_state}", name.text, field.phrase);
        Diagnostic::new(Code::Unfinished, name.span, message)
    }
}
