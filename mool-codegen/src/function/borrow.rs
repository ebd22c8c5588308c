//! Borrowed places, and the operands that a call changes in place.
//!
//! A borrowed field stays where it is, in the type that its state stores. Where the checker knows
//! more of it and no test has bound a reference, `mool::known` takes off the `Option`, and a `match`
//! the enum of several states.

use mool_front::program::{Base, Lending};
use mool_front::typed::{Shape, Value, ValueKind};
use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use crate::convert::Operand;

impl Writer<'_> {
    pub(super) fn is_borrowed(&self, value: &Value) -> bool {
        value.as_stored().var().is_some_and(|var| self.function.vars[var.0].is_borrowed())
    }

    /// A value that is about to be lent in this way.
    pub(super) fn lent_operand(&mut self, value: &Value, lending: Lending) -> Operand {
        if self.is_borrowed(value) {
            return self.borrowed(value, lending);
        }
        if let (Lending::Mutable, Some(variable)) = (lending, self.variable_of(value)) {
            self.mutated(variable);
        }
        self.operand(value).unboxed()
    }

    /// A borrowed value, in the shape that the checker knows.
    pub(super) fn borrowed(&mut self, value: &Value, lending: Lending) -> Operand {
        let stored = self.as_stored(value);
        let (Some(all), Some(known)) = (stored.shape.clone(), &value.shape) else { return stored };
        if known.optional && known.states == all.states {
            return stored;
        }
        if known.optional {
            let object = self.in_fewer_states(
                Operand::referred(Lending::Shared, quote!(object), Some(all)),
                known,
                Lending::Shared,
            );
            let object = self.generator.own(object).tokens;
            return Operand::owned(
                stored.dot(quote!(as_ref().map(|object| #object))),
                value.shape.clone(),
            );
        }
        let present = self.present(value, lending);
        self.in_fewer_states(present, known, lending)
    }

    /// The borrowed variable in `value`, whatever is known of it.
    pub(super) fn as_stored(&mut self, value: &Value) -> Operand {
        let stored = value.as_stored();
        match stored.kind {
            ValueKind::Var { var, .. } => {
                self.variable(self.scopes.of(var), false, stored.shape.clone())
            }
            _ => self.operand(stored),
        }
    }

    /// A borrowed value that is not `null`, in all the states that are stored.
    pub(super) fn present(&mut self, value: &Value, lending: Lending) -> Operand {
        let stored = self.as_stored(value);
        let Some(shape) =
            stored.shape.as_ref().filter(|shape| shape.optional || self.is_link(value))
        else {
            return stored;
        };
        let option = inside_option(&stored, lending);
        Operand::referred(lending, quote!(mool::known(#option)), Some(shape.present()))
    }

    /// Whether a borrowed value is a field that its state keeps in a `Link`.
    fn is_link(&self, value: &Value) -> bool {
        let home =
            self.function.fields.iter().find(|&&(_, var)| Some(var) == value.as_stored().var());
        home.zip(self.function.role.borrowing()).is_some_and(|(&(field, _), borrowing)| {
            self.generator
                .is_stored_link(borrowing.state, self.generator.stored(borrowing.state, field))
        })
    }

    /// An object that is known to be in one of the states of `known`. If those are several, it is a copy.
    fn in_fewer_states(&self, object: Operand, known: &Shape, lending: Lending) -> Operand {
        let generator = self.generator;
        let known = known.present();
        let Some(all) = object.shape.as_ref().filter(|all| all.states != known.states) else {
            return object;
        };
        let union = generator.union(&all.states);
        let subject = object.borrow(lending);
        let arms = known.states.iter().map(|&state| {
            let one = Operand::referred(
                lending,
                quote!(object),
                Some(Shape::of_state(generator.program, state)),
            );
            let value = if known.states.len() == 1 {
                quote!(object)
            } else {
                generator.convert(one, &known, false)
            };
            let variant = generator.names.state(state);
            quote!(#union::#variant(object) => Some(#value))
        });
        let found = quote!(mool::known(match #subject { #(#arms,)* _ => None, }));
        if known.states.len() == 1 {
            Operand::referred(lending, found, Some(known))
        } else {
            Operand::owned(found, Some(known))
        }
    }

    pub(super) fn assign_borrowed(&mut self, value: &Value, place: &Value) {
        let target = self.as_stored(place);
        if let ValueKind::Concat(parts) = &value.kind
            && parts[0] == *place
            && !parts[1..].iter().any(|part| self.is_in_place_of(part, place))
        {
            return self.append(&target, &parts[1..]);
        }
        let field = place.var().and_then(|var| self.function.vars[var.0].field);
        let operand = self.operand(value);
        let value = match field.zip(self.function.role.borrowing()) {
            Some((field, borrowing)) => {
                self.generator.to_unchained(borrowing.state, field, operand)
            }
            None => self.generator.convert(
                operand,
                place.shape.as_ref().unwrap_or(&Shape::plain(Base::Unit)),
                false,
            ),
        };
        let target = target.tokens;
        self.statement(quote!(#target = #value;));
    }

    /// Whether `value` mentions the place of the variable `place`, or a view, which may be of that.
    fn is_in_place_of(&self, value: &Value, place: &Value) -> bool {
        let info = |value: &Value| value.var().map(|var| &self.function.vars[var.0]);
        let mut found = false;
        value.walk(&mut |inner| {
            found |= info(inner)
                .zip(info(place))
                .is_some_and(|(inner, place)| inner.place == place.place || inner.is_view());
        });
        found
    }
}

/// An `Option` of a reference to what is in an `Option` or a `Link`.
pub(super) fn inside_option(option: &Operand, lending: Lending) -> TokenStream {
    option.dot(match lending {
        Lending::Shared => quote!(as_ref()),
        Lending::Mutable => quote!(as_mut()),
    })
}
