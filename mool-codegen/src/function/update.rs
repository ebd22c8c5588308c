//! `m.put(k, m.getOr(k, 0) + n)`, and the like with other arithmetic, as one search of the map.
//!
//! ```text
//! let value = m.getOr(k, 0) + n       mool::update(&mut m, k, 0, |old| mool::add(old, n, …));
//! do m.put(k, last value)
//! ```
//!
//! The search has no effect, so it may come after `n`. Faults keep their order: `n`, then the sum.

use mool_front::program::{Base, Builtin, BuiltinUse, Lending};
use mool_front::source::Span;
use mool_front::syntax::ast::Arithmetic;
use mool_front::typed::{BuiltinCall, Step, Value, ValueKind};
use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use super::lines::Line;
use super::value::checked_function;
use crate::convert::Mode;

pub(super) struct Update<'a> {
    put: &'a BuiltinUse,
    map: &'a Value,
    key: &'a Value,
    default: &'a Value,
    op: Arithmetic,
    span: Span,
    /// The operand that is not the old value.
    other: &'a Value,
    old_is_left: bool,
}

impl<'a> Update<'a> {
    pub(super) fn of(first: &'a Step, second: &'a Step) -> Option<Self> {
        let (Step::Let(var, value), Step::Do(put)) = (first, second) else { return None };
        let ValueKind::Arithmetic(op, span, operands) = &value.kind else { return None };
        let put = call_of(Builtin::Put, put)?;
        let (Some(map), [key, stored]) = (&put.receiver, &put.args[..]) else { return None };
        if stored.kind != (ValueKind::Var { var: *var, is_last: true }) {
            return None;
        }
        let default_of = |operand: &'a Value| {
            let get = call_of(Builtin::GetOr, operand)?;
            let [sought, default] = &get.args[..] else { return None };
            let is_entry = is_same(get.receiver.as_ref()?, map) && is_same(sought, key);
            (is_entry && is_simple(default)).then_some(default)
        };
        let [left, right] = &**operands;
        let (default, other, old_is_left) = match default_of(left) {
            Some(default) => (default, right, true),
            None => (default_of(right)?, left, false),
        };
        Some(Self { put: &put.used, map, key, default, op: *op, span: *span, other, old_is_left })
    }
}

fn call_of(builtin: Builtin, value: &Value) -> Option<&BuiltinCall> {
    match &value.kind {
        ValueKind::Builtin(call) if call.used.builtin == builtin => Some(call),
        _ => None,
    }
}

fn is_simple(value: &Value) -> bool {
    matches!(value.as_stored().kind, ValueKind::Literal(_) | ValueKind::Var { .. })
}

fn is_same(one: &Value, other: &Value) -> bool {
    match (&one.as_stored().kind, &other.as_stored().kind) {
        (ValueKind::Var { var: one, .. }, ValueKind::Var { var: other, .. }) => one == other,
        (ValueKind::Literal(one), ValueKind::Literal(other)) => one == other,
        _ => false,
    }
}

impl Writer<'_> {
    pub(super) fn update(&mut self, update: &Update) {
        let other = self.captured(update.other);
        let map = self.lent_operand(update.map, Lending::Mutable).borrow(Lending::Mutable);
        let key = self.operand(update.key);
        let default = self.operand(update.default).tokens;
        let (function, key) =
            if update.put.params[0].base == Base::String && key.mode != Mode::Owned {
                (quote!(update_text), key.lend())
            } else {
                (quote!(update), self.generator.own(key).tokens)
            };
        let (old, _) = self.nested(|this| {
            let old = this.scopes.declare_extra("old");
            this.scopes[old].tokens.clone()
        });
        let operands = if update.old_is_left { quote!(#old, #other) } else { quote!(#other, #old) };
        let op = checked_function(update.op);
        let at = self.generator.unit.setting.sources.location(update.span);
        self.statement(
            quote!(mool::#function(#map, #key, #default, |#old| mool::#op(#operands, #at));),
        );
    }

    /// An int as a literal or a local, which a closure can use while the map is borrowed.
    fn captured(&mut self, value: &Value) -> TokenStream {
        let is_local = self.variable_of(value).is_some_and(|it| self.scopes[it].name.is_some());
        let tokens = self.operand(value).tokens;
        if is_local || matches!(value.kind, ValueKind::Literal(_)) {
            return tokens;
        }
        let amount = self.scopes.declare_extra("amount");
        self.lines.push(Line::Let { parts: vec![Some(amount)], ty: None, value: tokens });
        self.scopes[amount].tokens.clone()
    }
}
