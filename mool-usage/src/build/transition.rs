//! The rules for the branches of one state.

use std::sync::Arc;

use super::builder::Builder;
use super::{Beginning, Failing};
use crate::automaton::{MethodId, Next, OfferKind, StateId, Transition};
use crate::diagnostic::{Code, Diagnostic};
use crate::names::{Name, Names, declare};
use crate::syntax::ast::{self, Branch, Usage, UsageKind};

impl<'u> Builder<'_, 'u> {
    pub(super) fn check_offers(&mut self, usage: &Usage) {
        let mut seen = Names::default();
        for method in usage.offered() {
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
        let is_named_like_class = self.members.beginning() == Beginning::NamedLikeClass;
        if is_named_like_class && name.text == self.scope.name.text {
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
        let method = self.members.method(name);
        self.failed |= method.is_none();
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
        let method = method?;
        let targets: Vec<StateId> = targets.into_iter().collect::<Option<_>>()?;
        let is_linear = self.states[from].is_linear();
        if !is_linear && !self.check_shared_step(from, name, next, targets[0]) {
            return None;
        }
        let (next, labels) = self.next(method, next, &targets)?;
        let can_fail = match self.members.failing(method) {
            Failing::Can => true,
            Failing::Cannot => false,
            Failing::Unknown => throws.is_some(),
        };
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
            None => Some(self.states[from].after_failure(from, OfferKind::Step, self.scope.end)),
        };
        Some(Transition {
            method,
            name: name.text.clone(),
            kind: OfferKind::Step,
            is_implied: false,
            next,
            labels,
            failure,
            span: name.span,
        })
    }

    /// Tells whether it leads back to its state, as it must.
    fn check_shared_step(
        &mut self,
        from: StateId,
        method: &Name,
        next: &ast::Next,
        to: StateId,
    ) -> bool {
        let (span, target) = match next {
            ast::Next::State(_) if to == from => return true,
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
        false
    }

    /// What follows a success, and the labels of its sides. `targets` are in their written order.
    fn next(
        &mut self,
        method: MethodId,
        written: &ast::Next,
        targets: &[StateId],
    ) -> Option<(Next, Vec<Arc<str>>)> {
        let labelled = match written {
            ast::Next::State(_) => return Some((Next::State(targets[0]), Vec::new())),
            ast::Next::Choice(..) => &[][..],
            ast::Next::Labelled(sides, _) => sides,
        };
        let mut seen = Names::default();
        if let Err(twice) = labelled.iter().try_for_each(|side| declare(&mut seen, &side.label, ()))
        {
            self.fail(*twice);
            return None;
        }
        let Some(order) = self.members.sides(method, written) else {
            self.failed = true;
            return None;
        };
        let states = order.iter().map(|&side| targets[side]);
        let labels = order.iter().filter_map(|&side| Some(labelled.get(side)?.label.text.clone()));
        Some((Next::Choice(states.collect()), labels.collect()))
    }
}
