//! Offers that borrow the object, and so leave it in its state: `&m`, `&mut m` and `* = lin{…}`.

use super::builder::Builder;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{MethodId, StateId};
use crate::source::Span;
use crate::syntax::ast::{Branch, Name, Usage, UsageKind};
use crate::usage::{OfferKind, Transition};

/// An offer of every linear state.
#[derive(Clone, Copy)]
pub(super) struct Everywhere {
    method: MethodId,
    kind: OfferKind,
    span: Span,
}

pub(super) fn kind(is_mutable: bool) -> OfferKind {
    if is_mutable { OfferKind::BorrowMut } else { OfferKind::Borrow }
}

impl Builder<'_, '_, '_> {
    pub(super) fn borrowing(
        &mut self,
        state: StateId,
        name: &Name,
        is_mutable: bool,
    ) -> Option<Transition> {
        let method = self.method(name)?;
        if !self.resolver.program[state].is_linear() {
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
        Some(Transition {
            kind: kind(is_mutable),
            ..self.resolver.staying(method, state, name.span)
        })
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
                    let offer = Everywhere { method, kind: kind(*is_mutable), span: name.span };
                    self.resolver.classes[self.class.index()].states.everywhere.push(offer);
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
        if !self.resolver.program[state].is_linear() {
            return own;
        }
        for Everywhere { method, kind, span } in
            self.resolver.classes[self.class.index()].states.everywhere.clone()
        {
            match own.iter().find(|offer| offer.method == method) {
                Some(again) if again.is_implied => {}
                Some(again) => {
                    let message = format!(
                        "every linear state offers `{}` already",
                        self.resolver.program[method].name.text
                    );
                    self.fail(
                        Diagnostic::new(Code::BadUsage, again.span, message)
                            .related(span, "through this"),
                    );
                }
                None => own.push(Transition {
                    kind,
                    is_implied: true,
                    ..self.resolver.staying(method, state, span)
                }),
            }
        }
        own
    }
}
