//! A linear object is lost.

use super::{Advice, Culprit, CulpritKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::flow::ir::Loss;
use crate::flow::set::Fact;
use crate::flow::solution::FailureSite;
use crate::program::{Field, Method, MethodId, StateId, StmtKind};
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
    pub fn lost(&self, culprit: &Culprit, object: Fact, loss: Loss, span: Span) -> Diagnostic {
        let error = self.loss_at(culprit, object, loss, span);
        let finish = self.how_to_finish(culprit, object);
        let help = match (culprit.kind, loss) {
            (CulpritKind::Main, _) => "`main` must leave `Main` finished or shared".to_owned(),
            (CulpritKind::Unbound(_), _) => format!("name it in the pattern, and {finish}"),
            (CulpritKind::Rest(_), _) => how_to_empty_the_list(loss),
            (CulpritKind::Named, Loss::Failure(_)) => in_a_catch(&finish),
            (CulpritKind::Named, _) => finish,
            (_, Loss::Failure(_)) if culprit.place.is_some() => {
                format!("make the call first, in a `try`, and in its `catch` {finish}")
            }
            (_, Loss::Failure(_)) => {
                format!("keep it in a local, {}", in_a_catch(&finish))
            }
            _ => format!("keep it in a local, and {finish}"),
        };
        self.with_origin(error, culprit, object).help(help)
    }

    /// For a parameter with `->` that is lost when its method fails.
    pub fn with_way_back(error: Diagnostic) -> Diagnostic {
        error.note(
            "to give it back on a failure too, name its state then, as in `[A -> B throws A]`",
        )
    }

    /// The message and the label for a loss.
    fn loss_at(&self, culprit: &Culprit, object: Fact, loss: Loss, span: Span) -> Diagnostic {
        let phrase = &culprit.phrase;
        let in_state = self.condition(culprit, object);
        let at = |span, message| Diagnostic::new(Code::Unfinished, span, message);
        match (culprit.kind, loss) {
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
            (CulpritKind::Unbound(case), _) => {
                at(case, format!("{phrase} is lost {in_state}")).label("this case does not name it")
            }
            (CulpritKind::Named | CulpritKind::Rest(_), Loss::Jump(keyword))
            | (_, Loss::Jump(keyword @ "throw")) => {
                at(span, format!("{phrase} is lost {in_state}"))
                    .label(format!("this `{keyword}` leaves it unfinished"))
            }
            (CulpritKind::Named, _) => {
                at(span, format!("{phrase} is lost {in_state}")).label("it goes out of scope here")
            }
            (CulpritKind::Temporary(expr) | CulpritKind::Rest(expr), _) => {
                at(expr, format!("{phrase} is dropped {in_state}")).label("nothing keeps it")
            }
        }
    }

    pub fn left_by_thread(&self, culprit: &Culprit, object: Fact, spawn: Span) -> Diagnostic {
        let in_state = self.condition(culprit, object);
        let message = format!("this thread can end with {} {in_state}", culprit.phrase);
        let help = if object.what.kind() == Some(StateKind::Shared) {
            "a thread brings what it takes to `end`: \
             make the object shared before the `spawn`, or create it inside"
                .to_owned()
        } else {
            let finish = self.how_to_finish(culprit, object);
            format!("a thread completes what it takes: inside the `spawn`, {finish}")
        };
        let error = Diagnostic::new(Code::Unfinished, spawn, message);
        self.with_origin(error, culprit, object).help(help)
    }

    /// `site` is where the method fails, if that is how it strands the object.
    pub fn stranded(
        &self,
        field: &Field,
        object: Fact,
        stranding: Stranding,
        site: Option<FailureSite>,
    ) -> Diagnostic {
        let program = self.program;
        let culprit = Culprit::field(field);
        let class = &program[program[stranding.entered].class];
        let why = format!("{}, {}", self.when(stranding), self.fate(stranding));
        let mut error = self.left_in_field(&culprit, object, stranding.method, why, site);
        if let Some(offer) = stranding.offer {
            let entered = program.state_name(stranding.entered);
            error = error.related(offer.span, format!("this leads to `{entered}`"));
        }
        let finish = self.how_to_finish(&culprit, object);
        let may_stop = object.what.kind() == Some(StateKind::Stoppable);
        let help = if may_stop && class.usage.is_none() {
            format!(
                "a shared object cannot keep one that has a single owner: \
                 give `{}` a linear usage, so that it has one owner too",
                class.name.text
            )
        } else if may_stop {
            "a shared object cannot keep one that has a single owner: \
             set the field to `null`, or keep the state linear"
                .to_owned()
        } else if let Some(site) = site {
            before_failing(site, &finish)
        } else if class.usage.is_none() {
            format!("give `{}` a linear usage, or {finish}", class.name.text)
        } else {
            finish
        };
        let mut error = self.with_origin(error, &culprit, object);
        let entered = &program[stranding.entered];
        if site.is_none() && !entered.is_linear() && !entered.is_end() {
            error = self.with_way_to_a_thread(error, stranding.method);
        }
        error.help(help)
    }

    /// A shared class that is to keep a linear object may be meant as a channel between threads.
    fn with_way_to_a_thread(&self, error: Diagnostic, method: MethodId) -> Diagnostic {
        let program = self.program;
        let mut has_threads = program[method].class.is_some_and(|it| program.has_sync_method(it));
        for body in program.methods.iter().filter_map(Method::body) {
            body.block.walk(&mut |stmt| has_threads |= matches!(stmt.kind, StmtKind::Spawn(_)));
        }
        if !has_threads {
            return error;
        }
        error.note(
            "a linear object reaches another thread only by moving into a `spawn` that mentions \
             it, as in `spawn worker.handle(x);`",
        )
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

    /// `site` is where the method fails, if that is how it leaves the object.
    pub fn call_local_left(
        &self,
        field: &Field,
        object: Fact,
        method: MethodId,
        site: Option<FailureSite>,
    ) -> Diagnostic {
        let culprit = Culprit::field(field);
        let why = "the field does not outlive this call".to_owned();
        let error = self.left_in_field(&culprit, object, method, why, site);
        let finish = self.how_to_finish(&culprit, object);
        let help = match site {
            Some(site) => before_failing(site, &finish),
            None => format!("give the class a linear usage, or {finish}"),
        };
        let note = "in a shared state, a field that is given a linear object is call-local: \
                    each outside call has its own";
        let mut error = self.with_origin(error, &culprit, object).note(note);
        if site.is_none() {
            error = self.with_way_to_a_thread(error, method);
        }
        error.help(help)
    }

    /// `why` marks the method's name. The error stands at the failure if there is one, as it does
    /// for a local, and else at that name.
    fn left_in_field(
        &self,
        field: &Culprit,
        object: Fact,
        method: MethodId,
        why: String,
        site: Option<FailureSite>,
    ) -> Diagnostic {
        let name = &self.program[method].name;
        if let Some(FailureSite { loss, span }) = site {
            return self.loss_at(field, object, loss, span).related(name.span, why);
        }
        let in_state = self.condition(field, object);
        let message = format!("`{}` can leave {} {in_state}", name.text, field.phrase);
        Diagnostic::new(Code::Unfinished, name.span, message).label(why)
    }
}

/// The advice for a `for` that takes a list, and is left early by `loss`.
fn how_to_empty_the_list(loss: Loss) -> String {
    match loss {
        Loss::Failure(_) => "catch the failure inside the loop, so that the loop runs to its end; \
                             to pass it on, keep it in a local, and `throw` that after the loop"
            .to_owned(),
        Loss::Jump(keyword @ ("return" | "throw")) => format!(
            "let the loop run to its end: note in a local what has happened, \
             and `{keyword}` after the loop"
        ),
        _ => "let the loop run to its end, or take the elements one by one in \
              `while (!xs.isEmpty())`, and finish the rest afterwards"
            .to_owned(),
    }
}

/// The advice to do `finish` before a failure leaves the method.
fn before_failing(site: FailureSite, finish: &str) -> String {
    match site.loss {
        Loss::Failure(_) => in_a_catch(finish),
        _ => format!("before the `throw`, {finish}"),
    }
}

fn in_a_catch(finish: &str) -> String {
    format!("put the call in a `try`, and in its `catch` or `finally` {finish}")
}
