//! The state before the constructor, with which a usage can begin.

use super::builder::{Builder, Meaning};
use super::{Constructor, Presence};
use crate::diagnostic::{Code, Diagnostic};
use crate::names::Name;
use crate::source::Span;
use crate::syntax::ast::{self, Branch, Usage, UsageKind};

const NO_FAILURE_STATE: &str = "a constructor that fails gives no object, so no state follows";

impl<'u> Builder<'_, 'u> {
    /// The `U` of a usage that begins `lin{C; U}`. A choice there is an error, and its first side
    /// stands in for it.
    pub(super) fn after_constructor(&mut self, start: &'u Usage) -> Option<&'u Usage> {
        let Meaning::Written(first) = self.meaning(start)? else { return None };
        let UsageKind::State { linear: true, branches, .. } = &first.kind else { return None };
        let [Branch::Call { method, next, throws }] = branches.as_slice() else {
            return None;
        };
        if method.text != self.scope.name.text {
            return None;
        }
        match self.members.constructor(method) {
            Presence::Present => {}
            Presence::Unknown => self.failed = true,
            Presence::Absent => {
                let name = &method.text;
                let message = format!("the usage names a constructor, but `{name}` declares none");
                let help = format!(
                    "declare `{name}() {{ … }}`, or start the usage with the state after `{name};`"
                );
                self.fail(Diagnostic::new(Code::BadUsage, method.span, message).help(help));
            }
        }
        if let Some(failure) = throws {
            self.bad(failure.span, NO_FAILURE_STATE);
        }
        self.constructor_state = Some(first.span);
        match next {
            ast::Next::State(state) => Some(state),
            ast::Next::Choice(sides, span) => {
                self.refuse_choice(method, *span, "a `bool`", "<… + …>");
                Some(&sides[0])
            }
            ast::Next::Labelled(sides, span) => {
                let ast::Side { label, usage: side, .. } = sides.first()?;
                self.refuse_choice(method, *span, "an enum", &format!("<{}: …>", label.text));
                Some(side)
            }
        }
    }

    fn refuse_choice(&mut self, constructor: &Name, choice: Span, result: &str, sketch: &str) {
        let help = format!(
            "begin with a method that asks, and gives {result}: `lin{{{}; lin{{ask; {sketch}}}}}`",
            constructor.text
        );
        let diagnostic =
            Diagnostic::new(Code::BadUsage, choice, "no choice can follow a constructor")
                .note("`new` gives only the object, so its caller has no result to test");
        self.fail(diagnostic.help(help));
    }

    /// Takes the first state of a usage that lists its constructors.
    pub(super) fn listed_constructors(&mut self, start: &'u Usage) -> Vec<Constructor> {
        let Some(Meaning::Written(first)) = self.meaning(start) else { return Vec::new() };
        let UsageKind::State { linear: true, branches, .. } = &first.kind else {
            self.refuse_first_state(first.span, "this usage does not begin with a constructor");
            return Vec::new();
        };
        self.constructor_state = Some(first.span);
        self.check_offers(first);
        branches.iter().filter_map(|branch| self.listed_constructor(branch)).collect()
    }

    fn listed_constructor(&mut self, branch: &'u Branch) -> Option<Constructor> {
        let name = match branch {
            Branch::Call { method, .. } | Branch::Borrow { method, .. } => method,
            Branch::Stop(span) => {
                self.refuse_first_state(*span, "there is no object yet that could stop");
                return None;
            }
        };
        let method = self.method(name)?;
        let is_constructor = self.members.constructor(name) == Presence::Present;
        let (Branch::Call { next, throws, .. }, true) = (branch, is_constructor) else {
            let problem = if is_constructor {
                "has no object to borrow"
            } else {
                "takes a receiver, so it is no constructor"
            };
            self.refuse_first_state(name.span, &format!("`{}` {problem}", name.text));
            return None;
        };
        if let Some(failure) = throws {
            let error = Diagnostic::new(Code::BadUsage, failure.span, NO_FAILURE_STATE);
            self.fail(
                error.help("leave `throws` out: the constructor's `Result` is kept as it is"),
            );
        }
        let usage = match next {
            ast::Next::State(usage) => usage,
            ast::Next::Choice(_, span) | ast::Next::Labelled(_, span) => {
                let error =
                    Diagnostic::new(Code::BadUsage, *span, "no choice can follow a constructor");
                let help = "name the one state of its object; a `Result` or an `Option` around that is kept";
                self.fail(error.help(help));
                return None;
            }
        };
        let state = self.state(usage)?;
        // No state has its transitions yet, so `is_end` would hold of every shared one.
        if state == self.scope.end {
            let message = format!("`{}` would give an object that has ended", name.text);
            let help = "lead to a state that offers something, or to `lin{end}`, which holds the value until it is dropped";
            self.fail(Diagnostic::new(Code::BadUsage, usage.span, message).help(help));
            return None;
        }
        Some(Constructor { method, name: name.clone(), gives: state })
    }

    fn refuse_first_state(&mut self, span: Span, message: &str) {
        let help = "the first state names only functions without a receiver, as in `lin{new; Ready}`; \
                    `fn from(value: Self) -> Self;` adopts a value that you have";
        self.fail(Diagnostic::new(Code::BadUsage, span, message).help(help));
    }
}
