//! A place lacks the value that is needed, or has another than it seems to.

use super::{Advice, Culprit};
use crate::diagnostic::{Code, Diagnostic};
use crate::flow::set::{Cause, Fact};
use crate::flow::solution::Entrance;
use crate::program::{Base, MethodId};
use crate::source::Span;
use crate::syntax::ast::Name;

impl Advice<'_> {
    pub fn null_given(span: Span) -> Diagnostic {
        Diagnostic::new(Code::NoValue, span, "`null` is given where a value is needed")
            .help("only a type with `?` takes `null`")
    }

    /// `null_store` is where some call stores `null`, if the value is that of a cell.
    pub fn no_value(
        &self,
        culprit: &Culprit,
        fact: Fact,
        null_store: Option<Span>,
        span: Span,
    ) -> Diagnostic {
        let name = culprit.place.as_deref().unwrap_or("x");
        let test = format!("test it first, with `if ({name} != null)`");
        let (condition, at_origin, help) = match fact.cause {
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
            Cause::Passed if !matches!(culprit.base, Base::Class(_)) => (
                "moved",
                "moved here",
                "to keep it, let the method borrow it, as `&T x` or `&mut T x`".to_owned(),
            ),
            Cause::Passed => (
                "moved",
                "moved here",
                "to keep it, let the method borrow it, as `&T x` or `&mut T x`, or give it back, as `C[A -> B] x`".to_owned(),
            ),
            Cause::KeptByCallee => (
                "gone",
                "it does not come back if this call fails",
                "name its state after a failure, as in `C[A -> B throws V] x`".to_owned(),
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
            _ if culprit.place.is_none() => {
                ("`null`", "", "keep it in a local, and test that with `!= null`; of a map, `getOr` needs no test".to_owned())
            }
            _ => ("`null`", "it can be `null` from here on", test),
        };
        let has_moved = matches!(fact.cause, Cause::Moved | Cause::Passed | Cause::MovedToThread);
        let verb = match (has_moved, culprit.is_uncertain) {
            (true, true) => "may have been",
            (true, false) => "has been",
            (false, _) => culprit.is(),
        };
        let mut error =
            Diagnostic::new(Code::NoValue, span, format!("{} {verb} {condition}", culprit.phrase))
                .label("its value is needed here");
        if let Some(store) = null_store {
            return error
                .related(store, "another call can store `null` at any moment")
                .help("copy the field to a local, and test and use that");
        }
        if fact.cause == Cause::CallStart {
            error = error.note(
                "a shared state stores a linear object in this field, which makes it call-local",
            );
        }
        if fact.origin == span && has_moved {
            error =
                error.note("it was moved here in an earlier round of the loop, or an earlier call");
        } else if fact.origin != span && !at_origin.is_empty() {
            error = error.related(fact.origin, at_origin);
        }
        error.help(help)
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
            Some(method) if self.program.is_constructor(method) => {
                error.note("an object is never shared while its constructor runs")
            }
            Some(method) => self.with_entrance(error, method, entrance),
            None => error,
        };
        error.help("do this in a method that runs in a shared state")
    }

    pub fn call_local_read(field: &Name, span: Span) -> Diagnostic {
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

    pub fn assigned_after_spawn(culprit: &Culprit, spawn: Span, span: Span) -> Diagnostic {
        Diagnostic::new(
            Code::AssignedAfterSpawn,
            span,
            format!("the thread does not see this assignment to {}", culprit.phrase),
        )
        .related(spawn, "it took a copy here")
        .help("share an object with the thread, or give it a local of its own if a copy is meant")
    }
}
