//! The state before the constructor, with which a usage can begin.

use super::builder::{Builder, Meaning};
use crate::diagnostic::{Code, Diagnostic};
use crate::program::StateId;
use crate::rust::Receiver;
use crate::source::Span;
use crate::syntax::ast::{self, Branch, Name, Usage, UsageKind};

const NO_FAILURE_STATE: &str = "a constructor that fails gives no object, so no state follows";

impl<'u> Builder<'_, '_, 'u> {
    /// The `U` of a usage that begins `lin{C; U}`. A choice there is an error, and its first side
    /// stands in for it.
    pub(super) fn after_constructor(&mut self, start: &'u Usage) -> Option<&'u Usage> {
        let Meaning::Written(first) = self.meaning(start)? else { return None };
        let UsageKind::State { linear: true, branches, .. } = &first.kind else { return None };
        let [Branch::Call { method, next, throws }] = branches.as_slice() else {
            return None;
        };
        if method.text != self.resolver.program[self.class].name.text {
            return None;
        }
        if self.resolver.find_method(self.class, method).is_none() {
            self.failed = true;
            if !self.resolver.program[self.class].incomplete {
                let message =
                    format!("the usage names a constructor, but `{}` declares none", method.text);
                let help = format!(
                    "declare `{0}() {{ … }}`, or start the usage with the state after `{0};`",
                    method.text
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

    /// Takes the first state of a Rust class, which names its constructors. Gives the state after
    /// `new`, or else after the first.
    pub(super) fn after_rust_constructors(&mut self, start: &'u Usage) -> Option<StateId> {
        let Meaning::Written(first) = self.meaning(start)? else { return None };
        let UsageKind::State { linear: true, branches, .. } = &first.kind else {
            self.refuse_first_state(first.span, "this usage does not begin with a constructor");
            return None;
        };
        self.constructor_state = Some(first.span);
        self.check_offers(first);
        let mut start = None;
        for branch in branches {
            let Some((name, state)) = self.rust_constructor(branch) else { continue };
            if start.is_none() || &*name.text == "new" {
                start = Some(state);
            }
        }
        start
    }

    fn rust_constructor(&mut self, branch: &'u Branch) -> Option<(&'u Name, StateId)> {
        let name = match branch {
            Branch::Call { method, .. } | Branch::Borrow { method, .. } => method,
            Branch::Stop(span) => {
                self.refuse_first_state(*span, "there is no object yet that could stop");
                return None;
            }
        };
        let method = self.method(name)?;
        let functions = &self.resolver.program[self.class].rust()?.description.functions;
        let is_constructor =
            functions.iter().any(|it| it.name.text == name.text && it.receiver == Receiver::None);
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
                self.fail(error.help("name the one state of its object; a `Result` or an `Option` around that is kept"));
                return None;
            }
        };
        let state = self.state(usage)?;
        // No state has its transitions yet, so `is_end` would hold of every shared one.
        if state == self.resolver.program[self.class].end {
            let message = format!("`{}` would give an object that has ended", name.text);
            let help = "lead to a state that offers something, or to `lin{end}`, which holds the value until it is dropped";
            self.fail(Diagnostic::new(Code::BadUsage, usage.span, message).help(help));
        }
        self.resolver.classes[self.class.index()].constructors.push((method, name.span, state));
        Some((name, state))
    }

    fn refuse_first_state(&mut self, span: Span, message: &str) {
        let help = "the first state names only functions without a receiver, as in `lin{new; Ready}`; \
                    `fn from(value: Self) -> Self;` adopts a value that you have";
        self.fail(Diagnostic::new(Code::BadUsage, span, message).help(help));
    }
}
