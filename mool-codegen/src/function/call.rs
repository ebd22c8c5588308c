//! Calls, and the patterns that take their results apart.

use mool_front::program::Base;
use mool_front::typed::{
    Answer, Arm, Call, Invocation, Pattern, Role, Step, Success, Target, Value,
};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Writer;
use super::control::Tail;
use super::lines::Line;
use super::scope::{Form, VariableId};
use crate::convert::Operand;
use crate::types::Site;

/// The variables of a [`Pattern`].
struct Bound {
    places: Vec<Option<VariableId>>,
    value: Option<VariableId>,
    /// The box that the receiver came out of, and the variable from which it goes back.
    rebox: Option<(VariableId, VariableId)>,
}

impl Writer<'_> {
    pub(super) fn invocation(&mut self, invocation: &Invocation) -> TokenStream {
        let (generator, method) = (self.generator, invocation.method);
        let receiver = if let Target::Object(receiver) = &invocation.target {
            Some(self.operand(receiver).unboxed())
        } else {
            None
        };
        let params = generator.program[method].params.iter().zip(&invocation.args);
        let mut args: Vec<TokenStream> = params
            .map(|(param, arg)| {
                if param.ty.base == Base::String {
                    self.operand(arg).lend_as(param.ty.nullable)
                } else {
                    self.declared(arg, param.ty)
                }
            })
            .collect();
        let callee = match &invocation.target {
            Target::Object(_) => {
                return self.method_call(
                    &receiver.unwrap_or_else(|| self.this.clone()),
                    generator.names.method(method),
                    &args,
                );
            }
            Target::Helper(id, inputs) => {
                let (helper, name) =
                    (&generator.typed.functions[id.0], generator.names.function(*id));
                if let (Role::Helper(_, signature), Some(class)) = (&helper.role, self.class) {
                    args.extend(signature.inputs.iter().zip(inputs).map(|(input, value)| {
                        match input.is_lent && !generator.is_copy(&input.shape) {
                            true => self.operand(value).lend(),
                            false => self.converted(
                                value,
                                input.shape.clone(),
                                generator.is_link(class, input.field, &input.shape),
                            ),
                        }
                    }));
                }
                if helper.shared.is_some() {
                    return self.method_call(&self.this, name, &args);
                }
                quote!(#name)
            }
            Target::New(class) => {
                let class = &generator.names.class(*class).ty;
                quote!(#class::new)
            }
            Target::Extern => generator.extern_callee(method),
        };
        quote!(#callee(#(#args),*))
    }

    fn method_call(&self, receiver: &Operand, name: &Ident, args: &[TokenStream]) -> TokenStream {
        let shared = receiver
            .shape
            .as_ref()
            .map(|shape| shape.states[0])
            .filter(|&state| !self.generator.program[state].is_linear());
        // Rust would find these in the prelude first, since there they take `self` and here `&self`.
        match shared.filter(|_| name == "into" || name == "try_into") {
            Some(state) => {
                let (ty, receiver) = (self.generator.state_type(state, Site::Top), receiver.lend());
                quote!(<#ty>::#name(#receiver #(, #args)*))
            }
            None => receiver.dot(quote!(#name(#(#args),*))),
        }
    }

    pub(super) fn call(&mut self, call: &Call, tail: Tail) {
        let (generator, method) = (self.generator, call.invocation.method);
        let mut value = self.invocation(&call.invocation);
        let failure = call.failure.as_ref().filter(|&arm| !self.only_passes_on(arm));
        if call.failure.is_some() && failure.is_none() {
            value = quote!(#value?);
        }
        let ok =
            |pattern: TokenStream| if failure.is_some() { quote!(Ok(#pattern)) } else { pattern };
        let never = || vec![Line::Last(quote!(never.absurd()))];
        let mut arms = match &call.success {
            Success::Next(pattern) => return self.go_on(call, pattern, value, failure),
            Success::Never if failure.is_none() => {
                return self.lines.push(Line::Last(quote!(#value.absurd())));
            }
            Success::Never => vec![(ok(quote!(never)), never())],
            Success::Sides(arms)
                if let [whole] = &arms[..]
                    && whole.sides.is_empty() =>
            {
                let (mut bound, body) = self.arm(call, whole, tail);
                bound.places.extend(generator.has_result(method).then_some(bound.value));
                if let Some(arm) = failure.filter(|_| body.is_empty() && bound.places.is_empty()) {
                    let (failed, body) = self.failure_arm(call, arm, tail);
                    return self.if_else(quote!(let #failed = #value), &body, &[]);
                }
                vec![(ok(self.pattern(&bound.places)), body)]
            }
            Success::Sides(arms) => {
                let result = generator.program[method].result;
                let side = |side: usize, places: &TokenStream, payload: &TokenStream| {
                    generator.side(
                        result.base,
                        side,
                        places.clone(),
                        generator.program.payload(result.base, side).map(|_| payload.clone()),
                    )
                };
                let mut can_happen = vec![false; generator.program.sides(result).unwrap_or(0)];
                let mut written = Vec::new();
                for arm in arms {
                    let (bound, body) = self.arm(call, arm, tail);
                    let (places, payload) = (self.pattern(&bound.places), self.part(bound.value));
                    let sides = arm
                        .sides
                        .iter()
                        .inspect(|&&side| can_happen[side] = true)
                        .map(|&at| side(at, &places, &payload));
                    written.push((ok(quote!(#(#sides)|*)), body));
                }
                let missing: Vec<_> = (0..can_happen.len())
                    .filter(|&at| !can_happen[at])
                    .map(|at| side(at, &quote!(never), &quote!(_)))
                    .collect();
                written.extend((!missing.is_empty()).then(|| (ok(quote!(#(#missing)|*)), never())));
                written
            }
        };
        arms.extend(failure.map(|arm| self.failure_arm(call, arm, tail)));
        self.lines.push(Line::Last(self.match_on(value, arms)));
    }

    /// A call after which the block goes on.
    fn go_on(
        &mut self,
        call: &Call,
        pattern: &Pattern,
        mut value: TokenStream,
        failure: Option<&Arm>,
    ) {
        let has_value = self.generator.has_result(call.invocation.method);
        let gives_nothing = pattern.places.is_empty() && !has_value;
        if let Some((failed, body)) = failure.map(|arm| self.failure_arm(call, arm, Tail::Other)) {
            if gives_nothing {
                let body = self.statements(&body);
                return self.statement(quote!(if let #failed = #value { #body }));
            }
            value = self.match_on(
                value,
                vec![(quote!(Ok(result)), vec![Line::Last(quote!(result))]), (failed, body)],
            );
        }
        let only = match (&pattern.places[..], has_value) {
            ([], false) => return self.statement(quote!(#value;)),
            ([only], false) => *only,
            ([], true) => pattern.value,
            _ => None,
        };
        let reused = only.and_then(|var| Some((var, self.scopes.reusable(var)?)));
        if let Some((var, variable)) = reused.filter(|&(var, variable)| {
            self.scopes[variable].form == self.form_in_result(call, pattern, var)
        }) {
            let target = self.mutated(variable);
            self.scopes.bind(var, variable);
            return self.statement(quote!(#target = #value;));
        }
        let mut bound = self.bind(call, pattern);
        bound.places.extend(has_value.then_some(bound.value));
        self.lines.push(Line::Let { parts: bound.places, ty: None, value });
        self.rebox(bound.rebox);
    }

    fn form_in_result(&self, call: &Call, pattern: &Pattern, var: mool_front::typed::Var) -> Form {
        let is_output =
            matches!(call.invocation.target, Target::Helper(..)) && pattern.value != Some(var);
        if is_output { self.usual_form(var) } else { Form::Plain }
    }

    fn bind(&mut self, call: &Call, pattern: &Pattern) -> Bound {
        let boxed = match (&call.invocation.target, &pattern.places[..]) {
            (Target::Object(receiver), &[Some(next)])
                if receiver.shape.as_ref() == Some(self.shape(next)) =>
            {
                self.variable_of(receiver)
                    .filter(|&boxed| self.scopes[boxed].form == Form::Boxed)
                    .zip(Some(next))
            }
            _ => None,
        };
        boxed.into_iter().for_each(|(boxed, _)| self.scopes[boxed].reservations += 1);
        let mut declare = |var: &Option<_>| {
            var.map(|var| self.scopes.declare(var, self.form_in_result(call, pattern, var)))
        };
        let (places, value) =
            (pattern.places.iter().map(&mut declare).collect::<Vec<_>>(), declare(&pattern.value));
        let rebox = boxed.and_then(|(boxed, next)| {
            self.scopes[boxed].reservations -= 1;
            self.scopes.bind(next, boxed);
            Some((boxed, places[0]?))
        });
        Bound { places, value, rebox }
    }

    fn rebox(&mut self, rebox: Option<(VariableId, VariableId)>) {
        if let Some((boxed, object)) = rebox {
            self.scopes.retire(object);
            let (boxed, object) = (self.mutated(boxed), &self.scopes[object].tokens);
            self.statement(quote!(*#boxed = #object;));
        }
    }

    fn arm(&mut self, call: &Call, arm: &Arm, tail: Tail) -> (Bound, Vec<Line>) {
        self.nested(|this| {
            let bound = this.bind(call, &arm.pattern);
            this.rebox(bound.rebox);
            this.steps(&arm.body, tail);
            bound
        })
    }

    fn failure_arm(&mut self, call: &Call, arm: &Arm, tail: Tail) -> (TokenStream, Vec<Line>) {
        let (mut bound, body) = self.arm(call, arm, tail);
        bound.places.push(bound.value);
        let pattern = self.pattern(&bound.places);
        (quote!(Err(#pattern)), body)
    }

    /// Whether `?` does all that the arm for a failure does.
    fn only_passes_on(&self, arm: &Arm) -> bool {
        let [Step::Exit(exit)] = &arm.body[..] else { return false };
        let is_the_error =
            |error: &Value| error.var().is_some() && error.var() == arm.pattern.value;
        arm.pattern.places.is_empty()
            && matches!(&exit.answer, Answer::Failure(error) if is_the_error(error))
            && self.gives_only_the_answer(exit)
    }
}
