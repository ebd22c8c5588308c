//! Calls, and the patterns that take their results apart.

use mool_front::program::Lending;
use mool_front::typed::{
    Answer, Arm, CallStep, Input, Interface, Invocation, Outcome, Passing, Pattern, Receiver, Step,
    Success, Target, Value, Var,
};
use mool_typestate::tokens::is_unit;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Writer;
use super::control::Tail;
use super::lines::Line;
use super::scope::{Form, VariableId};
use crate::convert::Operand;
use crate::transition::with_returned;
use crate::types::{Site, tuple};

/// What the prelude's traits can add to any state.
const PRELUDE_METHODS: [&str; 7] =
    ["clone", "clone_from", "clone_into", "into", "to_owned", "to_string", "try_into"];

/// The variables of a [`Pattern`].
struct Bound {
    places: Vec<Option<VariableId>>,
    values: Vec<Option<VariableId>>,
    returned: Vec<Option<VariableId>>,
    /// The box that the receiver came out of, and the variable from which it goes back.
    rebox: Option<(VariableId, VariableId)>,
}

impl Writer<'_> {
    /// With `keeps_box`, a receiver that is moved out of a box will go back into it.
    pub(super) fn invocation(&mut self, invocation: &Invocation, keeps_box: bool) -> TokenStream {
        let generator = self.generator;
        let interface = &invocation.interface;
        let callee = match &invocation.target {
            Target::Object(receiver) => {
                let receiver = match interface.receiver {
                    Receiver::Consumed(_) if !keeps_box && !self.is_borrowed(receiver) => {
                        generator.out_of_box(self.operand(receiver))
                    }
                    Receiver::BorrowedMut(_) => self.lent_operand(receiver, Lending::Mutable),
                    _ => self.lent_operand(receiver, Lending::Shared),
                };
                let args = self.arguments(invocation);
                return self.method_call(interface, &receiver, &generator.callee(interface), &args);
            }
            Target::Helper(id, _) if interface.receiver != Receiver::None => {
                let args = self.arguments(invocation);
                return self.method_call(
                    interface,
                    &self.this,
                    generator.names.function(*id),
                    &args,
                );
            }
            Target::Helper(id, _) => generator.names.function(*id).to_token_stream(),
            Target::New(class) => {
                let class = &generator.names.class(*class).ty;
                let name = generator.callee(interface);
                quote!(#class::#name)
            }
            Target::Extern => generator.extern_callee(interface.method),
        };
        let args = self.arguments(invocation);
        quote!(#callee(#(#args),*))
    }

    fn arguments(
        &mut self,
        Invocation { target, interface, args, span }: &Invocation,
    ) -> Vec<TokenStream> {
        let mut written = Vec::new();
        for (param, arg) in interface.params.iter().zip(args) {
            written.push(match param.passing {
                Passing::ByValue => self.declared(arg, param.ty),
                Passing::Lent => self.operand(arg).lend_as(param.ty.nullable),
                Passing::Borrowed(lending) => self.lent_operand(arg, lending).borrow(lending),
            });
        }
        if self.generator.takes_location(interface) {
            written.push(self.generator.unit.setting.sources.location(*span).to_token_stream());
        }
        let Target::Helper(_, values) = target else { return written };
        for (Input { field, shape, passing, .. }, value) in interface.inputs.iter().zip(values) {
            let is_boxed = self.generator.is_passed_boxed(interface, *field, shape);
            written.push(match passing {
                Passing::ByValue => self.converted(value, shape.clone(), is_boxed),
                Passing::Lent => self.operand(value).lend(),
                Passing::Borrowed(lending) => self.as_stored(value).borrow(*lending),
            });
        }
        written
    }

    fn method_call(
        &self,
        interface: &Interface,
        receiver: &Operand,
        name: &Ident,
        args: &[TokenStream],
    ) -> TokenStream {
        match interface.receiver {
            // Rust would find these in the prelude first, since there they take `self` or `&mut self`.
            Receiver::Shared(state) | Receiver::Borrowed(state)
                if name == "into" || name == "try_into" || name == "clone_from" =>
            {
                let ty = self.generator.state_type(state, Site::Top);
                let receiver = receiver.lend();
                quote!(<#ty>::#name(#receiver #(, #args)*))
            }
            // Rust would find the prelude's `into` or `clone` first, which ask less than `&mut self`.
            Receiver::BorrowedMut(state) if PRELUDE_METHODS.iter().any(|known| name == known) => {
                let ty = self.generator.state_type(state, Site::Top);
                let receiver = receiver.borrow(Lending::Mutable);
                quote!(<#ty>::#name(#receiver #(, #args)*))
            }
            _ => receiver.dot(quote!(#name(#(#args),*))),
        }
    }

    pub(super) fn call(&mut self, call: &CallStep, tail: Tail) {
        let mut patterns: Vec<&Pattern> = call.failure.iter().map(|arm| &arm.pattern).collect();
        match &call.success {
            Success::Next(pattern) => patterns.push(pattern),
            Success::Sides(arms) => patterns.extend(arms.iter().map(|arm| &arm.pattern)),
            Success::Never => {}
        }
        let keeps_box = patterns.iter().any(|pattern| self.kept_box(call, pattern).is_some());
        let mut value = self.invocation(&call.invocation, keeps_box);
        let failure = call.failure.as_ref().filter(|&arm| !self.only_passes_on(arm));
        if call.failure.is_some() && failure.is_none() {
            value = quote!(#value?);
        }
        let mut arms = match &call.success {
            Success::Next(pattern) => return self.go_on(call, pattern, value, failure),
            Success::Never if failure.is_none() => {
                return self.lines.push(Line::Last(quote!(#value.absurd())));
            }
            Success::Never => vec![(quote!(never), cannot_happen())],
            Success::Sides(arms) if call.invocation.interface.gives_choice() => {
                self.choice_arms(call, arms, tail)
            }
            Success::Sides(arms) => {
                let (bound, body) = self.arm(call, &arms[0], tail);
                let pattern = self.whole_pattern(call, &bound, Outcome::Side(0));
                if let Some(arm) = failure.filter(|_| body.is_empty() && is_unit(&pattern)) {
                    let (failed, body) = self.failure_arm(call, arm, tail);
                    return self.if_else(quote!(let #failed = #value), &body, &[]);
                }
                vec![(pattern, body)]
            }
        };
        if let Some(arm) = failure {
            for (pattern, _) in &mut arms {
                *pattern = quote!(Ok(#pattern));
            }
            arms.push(self.failure_arm(call, arm, tail));
        }
        self.lines.push(Line::Last(self.match_on(value, arms)));
    }

    fn choice_arms(
        &mut self,
        call: &CallStep,
        arms: &[Arm],
        tail: Tail,
    ) -> Vec<(TokenStream, Vec<Line>)> {
        let generator = self.generator;
        let interface = &*call.invocation.interface;
        let result = generator.program[interface.method].result;
        let pattern =
            |this: &Self, sides: &[usize], places: TokenStream, values: &[Option<VariableId>]| {
                let sides = sides.iter().map(|&side| {
                    let values =
                        this.values(values, generator.program.payload(result.base, side).len());
                    generator.ending(interface, Outcome::Side(side), vec![places.clone()], values)
                });
                quote!(#(#sides)|*)
            };
        let mut written = Vec::new();
        let mut returned = 0;
        for arm in arms {
            let (bound, body) = self.arm(call, arm, tail);
            let sides = pattern(self, &arm.sides, self.pattern(&bound.places), &bound.values);
            returned = bound.returned.len();
            written.push((with_returned(sides, self.parts(&bound.returned)), body));
        }
        let sides = 0..generator.program.sides(result).unwrap_or(0);
        let impossible: Vec<usize> =
            sides.filter(|&side| interface.ending(Outcome::Side(side)).is_none()).collect();
        if !impossible.is_empty() {
            let sides = pattern(self, &impossible, quote!(never), &[]);
            written.push((with_returned(sides, vec![quote!(_); returned]), cannot_happen()));
        }
        written
    }

    /// A call after which the block goes on.
    fn go_on(
        &mut self,
        call: &CallStep,
        pattern: &Pattern,
        mut value: TokenStream,
        failure: Option<&Arm>,
    ) {
        let has_value = call.invocation.interface.whole_value().is_some();
        let gives_nothing = pattern.places.is_empty() && !has_value && pattern.returned.is_empty();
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
        let only = match (&pattern.places[..], &pattern.values[..], &pattern.returned[..]) {
            ([], [], []) => return self.statement(quote!(#value;)),
            ([only], [], []) | ([], [only], []) | ([], [], [only]) => *only,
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
        let Bound { places, values, returned, rebox } = self.bind(call, pattern);
        self.lines.push(Line::Unpack { parts: [places, values].concat(), returned, value });
        self.rebox(rebox);
    }

    fn form_in_result(&self, call: &CallStep, pattern: &Pattern, var: Var) -> Form {
        let is_output = matches!(call.invocation.target, Target::Helper(..))
            && pattern.places.contains(&Some(var));
        if is_output { self.usual_form(var) } else { Form::Plain }
    }

    /// The box that the receiver comes out of, and its next value, if that can go back there.
    fn kept_box(&self, call: &CallStep, pattern: &Pattern) -> Option<(VariableId, Var)> {
        match (&call.invocation.target, &pattern.places[..]) {
            (Target::Object(receiver), &[Some(next)])
                if receiver.shape.as_ref() == Some(self.shape(next)) =>
            {
                self.variable_of(receiver)
                    .filter(|&boxed| self.scopes[boxed].form == Form::Boxed)
                    .zip(Some(next))
            }
            _ => None,
        }
    }

    fn bind(&mut self, call: &CallStep, pattern: &Pattern) -> Bound {
        let boxed = self.kept_box(call, pattern);
        if let Some((boxed, _)) = boxed {
            self.scopes[boxed].reservations += 1;
        }
        let mut declare = |var: &Option<_>| {
            var.map(|var| self.scopes.declare(var, self.form_in_result(call, pattern, var)))
        };
        let [places, values, returned] = [&pattern.places, &pattern.values, &pattern.returned]
            .map(|vars| vars.iter().map(&mut declare).collect::<Vec<_>>());
        let rebox = boxed.and_then(|(boxed, next)| {
            self.scopes[boxed].reservations -= 1;
            self.scopes.bind(next, boxed);
            Some((boxed, places[0]?))
        });
        Bound { places, values, returned, rebox }
    }

    fn rebox(&mut self, rebox: Option<(VariableId, VariableId)>) {
        if let Some((boxed, object)) = rebox {
            self.scopes.retire(object);
            let boxed = self.mutated(boxed);
            let object = &self.scopes[object].tokens;
            self.statement(quote!(*#boxed = #object;));
        }
    }

    fn arm(&mut self, call: &CallStep, arm: &Arm, tail: Tail) -> (Bound, Vec<Line>) {
        self.nested(|this| {
            let bound = this.bind(call, &arm.pattern);
            this.rebox(bound.rebox);
            this.steps(&arm.body, tail);
            bound
        })
    }

    fn failure_arm(&mut self, call: &CallStep, arm: &Arm, tail: Tail) -> (TokenStream, Vec<Line>) {
        let (bound, body) = self.arm(call, arm, tail);
        let pattern = self.whole_pattern(call, &bound, Outcome::Failure);
        (quote!(Err(#pattern)), body)
    }

    /// For an outcome that is no side of a choice.
    fn whole_pattern(&self, call: &CallStep, bound: &Bound, outcome: Outcome) -> TokenStream {
        let count =
            call.invocation.interface.ending(outcome).map_or(0, |ending| ending.values.len());
        let usual = [self.parts(&bound.places), self.values(&bound.values, count)].concat();
        with_returned(tuple(usual), self.parts(&bound.returned))
    }

    /// Whether `?` does all that the arm for a failure does.
    fn only_passes_on(&self, arm: &Arm) -> bool {
        let [Step::Exit(exit)] = &arm.body[..] else { return false };
        let is_the_error =
            |error: &Value| error.var().is_some() && arm.pattern.values == [error.var()];
        arm.pattern.places.is_empty()
            && arm.pattern.returned.is_empty()
            && matches!(&exit.answer, Answer::Failure(error) if is_the_error(error))
            && self.gives_only_the_answer(exit)
    }
}

/// The body of an arm that binds a `mool::Never` as `never`.
fn cannot_happen() -> Vec<Line> {
    vec![Line::Last(quote!(never.absurd()))]
}
