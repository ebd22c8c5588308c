//! The rules for the branches of one state.

use super::builder::Builder;
use super::offered;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Base, EnumId, MethodId, StateId};
use crate::resolve::{Names, declare};
use crate::source::Span;
use crate::syntax::ast::{self, Branch, Name, Usage, UsageKind};
use crate::usage::{Next, OfferKind, Transition};
use crate::wording;

impl<'u> Builder<'_, '_, 'u> {
    pub(super) fn check_offers(&mut self, usage: &Usage) {
        let mut seen = Names::default();
        for method in offered(usage) {
            if declare(&mut seen, method, ()).is_err() {
                self.bad(method.span, format!("this state offers `{}` twice", method.text));
            }
        }
        let UsageKind::State { linear, branches, .. } = &usage.kind else { return };
        if *linear && branches.is_empty() {
            let diagnostic =
                Diagnostic::new(Code::BadUsage, usage.span, "a linear state must offer something");
            self.fail(diagnostic.help("write `end` for a finished object").fix(usage.span, "end"));
        }
        let stops = branches
            .iter()
            .filter_map(|branch| if let Branch::Stop(span) = branch { Some(*span) } else { None });
        // A linear state may have one `end` among its branches, and a shared one none.
        for stop in stops.skip(usize::from(*linear)) {
            self.bad(stop, "this state may stop already, so `end` cannot be a branch of it");
        }
    }

    pub(super) fn method(&mut self, name: &Name) -> Option<MethodId> {
        let class = &self.resolver.program[self.class];
        if name.text == class.name.text && class.rust().is_none() {
            let diagnostic = Diagnostic::new(
                Code::BadUsage,
                name.span,
                "the constructor cannot be offered here",
            );
            self.fail(diagnostic.note(format!(
                "a usage may only begin with it, alone, as in `lin{{{}; …}}`",
                name.text
            )));
            return None;
        }
        let method = self.resolver.find_method(self.class, name);
        if method.is_none() {
            self.failed = true;
            self.resolver.report_unknown_method(Code::BadUsage, self.class, name);
        }
        method
    }

    pub(super) fn transition(&mut self, from: StateId, branch: &'u Branch) -> Option<Transition> {
        let (name, next, throws) = match branch {
            Branch::Call { method, next, throws } => (method, next, throws),
            Branch::Borrow { method, is_mutable } => {
                return self.borrowing(from, method, *is_mutable);
            }
            Branch::Stop(_) => return None,
        };
        let method = self.method(name);
        let targets: Vec<Option<StateId>> =
            next.usages().into_iter().map(|usage| self.state(usage)).collect();
        let written_failure = throws.as_ref().map(|usage| (self.state(usage), usage.span));
        let (method, targets) = (method?, targets.into_iter().collect::<Option<Vec<_>>>()?);
        let is_linear = self.resolver.program[from].is_linear();
        if !is_linear {
            self.check_shared_step(from, name, next, targets[0]);
        }
        // What a Rust method gives, and whether it can fail, is known once the state's type is.
        let is_rust = self.resolver.program[method].rust().is_some();
        let next = if is_rust {
            self.as_written(next, targets)?
        } else {
            self.next(method, next, targets)?
        };
        let can_fail =
            self.resolver.program[method].throws.is_some() || is_rust && throws.is_some();
        let failure = match written_failure {
            Some((_, span)) if !is_linear || !can_fail => {
                let why = if can_fail {
                    "a shared state stays as it is".to_owned()
                } else {
                    format!("`{}` does not declare `throws`", name.text)
                };
                self.bad(span, format!("there can be no state after a failure here: {why}"));
                return None;
            }
            Some((state, _)) => Some(state?),
            None if !can_fail => None,
            None if is_linear => Some(self.resolver.program[self.class].end),
            None => Some(from),
        };
        Some(Transition {
            method,
            kind: OfferKind::Step,
            is_implied: false,
            next,
            failure,
            span: name.span,
        })
    }

    fn check_shared_step(&mut self, from: StateId, method: &Name, next: &ast::Next, to: StateId) {
        let (span, target) = match next {
            ast::Next::State(_) if to == from => return,
            ast::Next::State(usage) => (usage.span, "another state"),
            ast::Next::Choice(_, span) | ast::Next::Labelled(_, span) => (*span, "a choice"),
        };
        self.failed = true;
        if self.reported_shared.insert(from) {
            self.reported_shared.insert(to);
            let message = format!("`{}` leads from a shared state to {target}", method.text);
            let diagnostic = Diagnostic::new(Code::SharedState, method.span, message)
                .related(span, "this is not the state that it starts in")
                .note("a shared object has many owners, and one's call must not change what the others may do");
            self.fail(diagnostic.help("make the state linear with `lin`, or lead back to it"));
        }
    }

    fn as_written(&mut self, next: &ast::Next, targets: Vec<StateId>) -> Option<Next> {
        let ast::Next::Labelled(sides, _) = next else {
            return Some(if let [only] = targets[..] {
                Next::State(only)
            } else {
                Next::Choice(targets)
            });
        };
        let mut seen = Names::default();
        if let Err(twice) = sides.iter().try_for_each(|side| declare(&mut seen, &side.label, ())) {
            self.fail(*twice);
            return None;
        }
        Some(Next::Choice(targets))
    }

    /// Checks that a choice fits the method's result.
    fn next(&mut self, method: MethodId, next: &ast::Next, targets: Vec<StateId>) -> Option<Next> {
        let result = self.resolver.program[method].result;
        let (span, wanted) = match (next, result.base) {
            (ast::Next::State(_), _) => return Some(Next::State(targets[0])),
            (_, Base::Error) => {
                self.failed = true;
                return None;
            }
            (ast::Next::Choice(..), Base::Bool) if !result.nullable => {
                return Some(Next::Choice(targets));
            }
            (ast::Next::Labelled(sides, span), Base::Enum(id)) if !result.nullable => {
                return self.labelled_choice(id, sides, targets, *span);
            }
            (ast::Next::Choice(_, span), _) => (*span, "`bool`"),
            (ast::Next::Labelled(_, span), _) => (*span, "an enum"),
        };
        let name = &self.resolver.program[method].name;
        let gives = format!(
            "{}{}",
            self.resolver.program.base_name(result.base),
            if result.nullable { "?" } else { "" }
        );
        let diagnostic = Diagnostic::new(
            Code::BadUsage,
            span,
            format!("this choice must follow a method that gives {wanted}"),
        );
        self.fail(diagnostic.related(name.span, format!("`{}` gives `{gives}`", name.text)));
        None
    }

    /// Puts the `targets` of the `sides` in the order of the enum's labels.
    fn labelled_choice(
        &mut self,
        id: EnumId,
        sides: &[ast::Side],
        targets: Vec<StateId>,
        span: Span,
    ) -> Option<Next> {
        let mut states = vec![None; self.resolver.program[id].labels.len()];
        let mut seen = Names::default();
        let mut is_spelt_well = true;
        for (ast::Side { label: name, .. }, target) in sides.iter().zip(targets) {
            let label = self.resolver.find_label(Code::BadUsage, id, name);
            if let Err(twice) = declare(&mut seen, name, ()) {
                self.resolver.report(*twice);
                is_spelt_well = false;
            } else if let Some(label) = label {
                states[label] = Some(target);
            } else {
                is_spelt_well = false;
            }
        }
        if !is_spelt_well {
            self.failed = true;
        } else if states.contains(&None) {
            let labels = self.resolver.program[id].labels.iter().zip(&states);
            let missing =
                labels.filter(|(_, state)| state.is_none()).map(|(label, _)| &label.name.text);
            self.bad(span, format!("this choice has no side for {}", wording::list(missing, "or")));
        }
        states.into_iter().collect::<Option<_>>().map(Next::Choice)
    }
}
