//! The ways out of a function.

use mool_front::program::{FieldId, StateId, Type};
use mool_front::typed::{Answer, Ending, Exit, Interface, Outcome, Role, Use, Value, VarKind};
use mool_typestate::tokens::is_unit;
use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use super::control::Tail;
use super::lines::Line;
use super::scope::Form;
use crate::transition::{as_result, with_returned};
use crate::types::Site;

impl Writer<'_> {
    pub(super) fn exit(&mut self, exit: &Exit, tail: Tail) {
        let result = match self.function.role.interface() {
            Some(interface) => Some(self.result(exit, interface)).filter(|result| !is_unit(result)),
            None => None,
        };
        if tail != Tail::Function {
            self.lines.push(Line::Leave(quote!(return #result)));
        } else if let Some(result) = result {
            self.lines.push(Line::Last(result));
        }
    }

    fn result(&mut self, exit: &Exit, interface: &Interface) -> TokenStream {
        let generator = self.generator;
        let outcome = outcome(exit);
        let ending = interface.ending(outcome).expect("the interface has every way of ending");
        // A constructor's result is the object, which is built from the fields below.
        let builds =
            matches!(self.function.role, Role::Constructor(_)) && outcome != Outcome::Failure;
        let answers = exit.answer.values().iter().zip(&ending.values).filter(|_| !builds);
        let answers: Vec<(&Value, &Type)> = answers.collect();
        let comes_first = answers.iter().any(|(value, _)| self.must_come_first(value, exit));
        let answer = answers.into_iter().map(|(value, &ty)| {
            let tokens = self.declared(value, ty);
            if !comes_first {
                return tokens;
            }
            let variable = self.scopes.declare_extra("result");
            let ty = value.shape.is_none().then(|| generator.declared_type(ty, Site::Top));
            self.lines.push(Line::Let { parts: vec![Some(variable)], ty, value: tokens });
            self.scopes[variable].tokens.clone()
        });
        let answer = answer.collect();
        let places = self.places(exit, interface, ending);
        let returned =
            exit.returned.iter().zip(&ending.returned).map(|(value, &ty)| self.declared(value, ty));
        let ending =
            with_returned(generator.ending(interface, outcome, places, answer), returned.collect());
        as_result(interface, outcome, ending)
    }

    /// Whether the answer reads something that is gone or changed once the rest is put together.
    fn must_come_first(&self, answer: &Value, exit: &Exit) -> bool {
        let stays = self.linear_state().is_some() && self.next_state(exit) == self.linear_state();
        let gives_fields = !exit.fields.is_empty() || self.next_state(exit).is_some();
        let mut must = false;
        answer.walk_uses(Use::Take, &mut |_, var, how| {
            let info = &self.function.vars[var.0];
            let variable = &self.scopes[self.scopes.of(var)];
            // A reference may lead into a field.
            must |= gives_fields && (how == Use::Change || info.kind != VarKind::Owned);
            let is_moved = || {
                !info.shape.is_copied(self.generator.program)
                    && exit.fields.iter().any(|(field, _)| info.field == Some(*field))
            };
            must |= stays
                && (variable.name.is_none() || variable.form == Form::Lent && info.field.is_some())
                || is_moved();
        });
        must
    }

    /// The state of the object that the exit gives, if it gives one.
    fn next_state(&self, exit: &Exit) -> Option<StateId> {
        let program = self.generator.program;
        let outcome = outcome(exit);
        let ending = self.function.role.interface()?.ending(outcome)?;
        match (&self.function.role, outcome) {
            (Role::Constructor(_), Outcome::Side(_)) => ending.values.first()?.state,
            _ => ending.object(program),
        }
    }

    pub(super) fn gives_only_the_answer(&self, exit: &Exit) -> bool {
        exit.fields.is_empty() && exit.returned.is_empty() && self.next_state(exit).is_none()
    }

    fn places(&mut self, exit: &Exit, interface: &Interface, ending: &Ending) -> Vec<TokenStream> {
        let generator = self.generator;
        if let Role::Helper(_) = self.function.role {
            let mut outputs = Vec::new();
            for ((field, shape), (_, value)) in ending.outputs.iter().zip(&exit.fields) {
                let is_boxed = generator.is_passed_boxed(interface, *field, shape);
                outputs.push(self.converted(value, shape.clone(), is_boxed));
            }
            return outputs;
        }
        let Some(next) = self.next_state(exit) else { return Vec::new() };
        if Some(next) == self.linear_state() {
            self.put_back(next, &exit.fields);
            return vec![quote!(self)];
        }
        let fields = exit.fields.iter().map(|(field, value)| {
            let carried = self.linear_state().and_then(|from| {
                generator.carried_over((from, next), &quote!(self), *field, value)
            });
            (
                *field,
                carried.unwrap_or_else(|| generator.to_stored(next, *field, self.operand(value))),
            )
        });
        vec![generator.build(next, fields.collect())]
    }

    /// Makes `self` whole again, in the state that it was in.
    fn put_back(&mut self, state: StateId, fields: &[(FieldId, Value)]) {
        let generator = self.generator;
        let this = quote!(self);
        let before = self.lines.len();
        for (field, value) in fields {
            if self.variable_of(value).is_none_or(|variable| self.scopes[variable].name.is_some()) {
                let place = generator.field_place(state, &this, *field);
                let value = generator.to_stored(state, *field, self.operand(value));
                self.statement(quote!(#place = #value;));
            }
        }
        if generator.program[state].must_go_on() && self.may_leave_state() {
            self.statement(quote!(self.state.guard = mool::Guard::new();));
        }
        self.mutates_self |= self.lines.len() > before;
    }
}

fn outcome(exit: &Exit) -> Outcome {
    match exit.answer {
        Answer::Whole(_) => Outcome::Side(0),
        Answer::Side(side, _) => Outcome::Side(side),
        Answer::Failure(_) => Outcome::Failure,
    }
}
