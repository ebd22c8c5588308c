//! Offers that borrow the object, and so leave it in its state: `&m`, `&mut m` and `* = lin{…}`.

use super::builder::Builder;
use crate::automaton::{MethodId, OfferKind, StateId, Transition};
use crate::diagnostic::{Code, Diagnostic};
use crate::names::Name;
use crate::source::Span;
use crate::syntax::ast::{Branch, Usage, UsageKind};

/// An offer of every linear state.
#[derive(Clone)]
pub(super) struct Everywhere {
    method: MethodId,
    name: Name,
    kind: OfferKind,
}

pub(super) fn kind(is_mutable: bool) -> OfferKind {
    if is_mutable { OfferKind::BorrowMut } else { OfferKind::Borrow }
}

impl Builder<'_, '_> {
    pub(super) fn borrowing(
        &mut self,
        state: StateId,
        name: &Name,
        is_mutable: bool,
    ) -> Option<Transition> {
        let method = self.method(name)?;
        if !self.states[state].is_linear() {
            let error = Diagnostic::new(
                Code::BadUsage,
                name.span,
                "only a linear state has offers that borrow",
            );
            self.fail(error.help(format!(
                "a shared state lends itself to every call: write `*{{{}}}`",
                name.text
            )));
            return None;
        }
        Some(Transition { kind: kind(is_mutable), ..self.staying(method, name, state) })
    }

    pub(super) fn define_everywhere(&mut self, definitions: &[(Span, Usage)]) {
        let Some(((first, usage), others)) = definitions.split_first() else { return };
        for (star, _) in others {
            let error = Diagnostic::new(Code::BadUsage, *star, "`*` is defined twice");
            self.fail(error.related(*first, "first defined here"));
        }
        let branches = match &usage.kind {
            UsageKind::State { linear: true, branches, .. } => branches,
            UsageKind::Broken => return self.failed = true,
            _ => return self.refuse_step(usage.span),
        };
        self.check_offers(usage);
        for branch in branches {
            match branch {
                Branch::Borrow { method: name, is_mutable } => {
                    let Some(method) = self.method(name) else { continue };
                    let offer = Everywhere { method, name: name.clone(), kind: kind(*is_mutable) };
                    self.scope.everywhere.push(offer);
                }
                Branch::Call { method: Name { span, .. }, .. } | Branch::Stop(span) => {
                    self.refuse_step(*span)
                }
            }
        }
    }

    fn refuse_step(&mut self, span: Span) {
        let error = Diagnostic::new(Code::BadUsage, span, "`*` can only have offers that borrow");
        self.fail(error.help(
            "write it as `* = lin{&size + &mut rename}`, and put other offers in their states",
        ));
    }

    pub(super) fn with_offers_of_all_states(
        &mut self,
        state: StateId,
        mut own: Vec<Transition>,
    ) -> Vec<Transition> {
        if !self.states[state].is_linear() {
            return own;
        }
        for Everywhere { method, name, kind } in self.scope.everywhere.clone() {
            match own.iter().find(|offer| offer.method == method) {
                Some(again) if again.is_implied => {}
                Some(again) => {
                    let message = format!("every linear state offers `{}` already", name.text);
                    let error = Diagnostic::new(Code::BadUsage, again.span, message);
                    self.fail(error.related(name.span, "through this"));
                }
                None => {
                    let staying = self.staying(method, &name, state);
                    own.push(Transition { kind, is_implied: true, ..staying });
                }
            }
        }
        own
    }
}
