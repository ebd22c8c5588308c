//! The ways out of a function.

use mool_front::program::{FieldId, StateId};
use mool_front::typed::{Answer, Exit, Outcome, Role, Value};
use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use super::control::Tail;
use super::lines::Line;
use super::scope::Form;
use crate::types::{Site, is_unit, tuple};

impl Writer<'_> {
    pub(super) fn exit(&mut self, exit: &Exit, tail: Tail) {
        let result = self
            .function
            .role
            .method()
            .map_or_else(|| quote!(()), |method| self.result(exit, method));
        let result = (!is_unit(&result)).then_some(result);
        self.lines.extend(if tail == Tail::Function {
            result.map(Line::Last)
        } else {
            Some(Line::Leave(quote!(return #result)))
        });
    }

    fn result(&mut self, exit: &Exit, method: mool_front::program::MethodId) -> TokenStream {
        let (generator, declared) = (self.generator, &self.generator.program[method]);
        let is_constructor = matches!(self.function.role, Role::Constructor(_));
        let answer = match &exit.answer {
            Answer::Whole(value) => Some((value, declared.result))
                .filter(|_| generator.has_result(method) && !is_constructor),
            Answer::Side(side, payload) => {
                payload.as_ref().zip(generator.program.payload(declared.result.base, *side))
            }
            Answer::Failure(error) => Some(error).zip(declared.throws),
        };
        let answer = answer.map(|(value, ty)| {
            let tokens = self.declared(value, ty);
            if !self.must_come_first(value, exit) {
                return tokens;
            }
            let variable = self.scopes.declare_extra("result");
            let ty = value.shape.is_none().then(|| generator.declared_type(ty, Site::Top));
            self.lines.push(Line::Let { parts: vec![Some(variable)], ty, value: tokens });
            self.scopes[variable].tokens.clone()
        });
        let mut places = self.places(exit);
        let success = match exit.answer {
            Answer::Side(side, _) => {
                generator.side(declared.result.base, side, tuple(places), answer)
            }
            Answer::Whole(_) | Answer::Failure(_) => {
                places.extend(answer);
                tuple(places)
            }
        };
        let can_fail = match &self.function.role {
            Role::Helper(_, signature) => signature.outputs.contains_key(&Outcome::Failure),
            _ => declared.throws.is_some(),
        };
        match exit.answer {
            Answer::Failure(_) => quote!(Err(#success)),
            _ if can_fail => quote!(Ok(#success)),
            _ => success,
        }
    }

    /// Whether the answer reads something that is gone or changed once the rest is put together.
    fn must_come_first(&self, answer: &Value, exit: &Exit) -> bool {
        let stays = self.linear_state().is_some() && self.next_state(exit) == self.linear_state();
        let mut must = false;
        answer.walk(&mut |value| {
            let Some((var, id)) = value.var().zip(self.variable_of(value)) else { return };
            let (info, variable) = (&self.function.vars[var.0], &self.scopes[id]);
            let is_moved = || {
                !self.generator.is_copy(&info.shape)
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
        let next = match (&self.function.role, outcome(exit)) {
            (Role::Constructor(_), Outcome::Side(_)) => program[self.class?].start,
            (_, outcome) => self.transition()?.after(outcome),
        };
        next.filter(|&next| !program.is_over(next))
    }

    pub(super) fn gives_only_the_answer(&self, exit: &Exit) -> bool {
        exit.fields.is_empty() && self.next_state(exit).is_none()
    }

    fn places(&mut self, exit: &Exit) -> Vec<TokenStream> {
        let generator = self.generator;
        if let (Role::Helper(_, signature), Some(class)) = (&self.function.role, self.class) {
            let outputs = signature.outputs[&outcome(exit)].iter().zip(&exit.fields);
            return outputs
                .map(|((field, shape), (_, value))| {
                    self.converted(value, shape.clone(), generator.is_link(class, *field, shape))
                })
                .collect();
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
        let (generator, this) = (self.generator, quote!(self));
        let before = self.lines.len();
        for (field, value) in fields {
            if self.variable_of(value).is_none_or(|variable| self.scopes[variable].name.is_some()) {
                let (place, value) = (
                    generator.field_place(state, &this, *field),
                    generator.to_stored(state, *field, self.operand(value)),
                );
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
