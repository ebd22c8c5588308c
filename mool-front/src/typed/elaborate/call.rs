//! Calls.

use std::sync::Arc;

use super::{Env, Writer, group_sides, held, side_value};
use crate::flow::code::{self, Callee, Need, Outcome, Slot, Then};
use crate::program::StateId;
use crate::typed::{
    Arm, CallStep, Invocation, Pattern, Receiver, Role, Shape, Step, Success, Target, Value,
    ValueKind,
};

/// The slots that a call defines anew, when it ends in some way.
type Effect = Vec<(Slot, Option<Shape>)>;

/// A call whose receiver is in one state.
struct Site<'s> {
    call: &'s code::Call,
    invocation: Invocation,
    /// Absent for an outcome that cannot happen.
    effect: &'s dyn Fn(Outcome) -> Option<Effect>,
}

impl Writer<'_> {
    pub(super) fn call(&mut self, call: &code::Call, mut env: Env) -> Option<Env> {
        let args: Vec<Value> =
            call.args.iter().map(|arg| self.value(&mut env, arg, Need::Copy)).collect();
        let interfaces = &self.plan.interfaces;
        let (target, interface) = match &call.callee {
            Callee::On { receiver, .. } => return self.call_on(call, args, *receiver, env),
            Callee::Own(fields) => return self.self_call(call, args, fields, env),
            Callee::Detached => {
                (Target::Object(self.this()), interfaces.of_method(self.shared?, call.method))
            }
            Callee::New(class) => (Target::New(*class), interfaces.of_function(call.method)),
            Callee::Function => (Target::Extern, interfaces.of_function(call.method)),
        };
        let invocation = Invocation { target, interface: Arc::clone(interface), args };
        self.outcomes(Site { call, invocation, effect: &|_| Some(Vec::new()) }, env)
    }

    fn call_on(
        &mut self,
        call: &code::Call,
        args: Vec<Value>,
        receiver: Slot,
        env: Env,
    ) -> Option<Env> {
        let object = held(&env, receiver).value;
        let states = object.shape.as_ref()?.states.clone();
        if let [state] = *states {
            return self.call_in_state(call, args, receiver, state, env);
        }
        self.gather(&env, |this, after| {
            let cases = states.iter().map(|&state| {
                let mut env = env.clone();
                let var =
                    this.narrow(&mut env, receiver, Some(Shape::of_state(this.program, state)));
                let body = this.nested(|this| {
                    this.call_in_state(call, args.clone(), receiver, state, env)
                        .into_iter()
                        .for_each(|env| this.arrive(after, env));
                });
                (state, var, body)
            });
            let split = Step::Split(object, cases.collect());
            this.steps.push(split);
        })
    }

    fn call_in_state(
        &mut self,
        call: &code::Call,
        args: Vec<Value>,
        receiver: Slot,
        state: StateId,
        env: Env,
    ) -> Option<Env> {
        let program = self.program;
        let interface = self.plan.interfaces.of_method(state, call.method);
        let target = Target::Object(held(&env, receiver).value);
        let invocation = Invocation { target, interface: Arc::clone(interface), args };
        let effect = |outcome| match interface.receiver {
            Receiver::Consumed(_) => {
                let next = interface.ending(outcome)?.next?;
                Some(vec![(receiver, Some(Shape::of_state(program, next)))])
            }
            _ => Some(Vec::new()),
        };
        self.outcomes(Site { call, invocation, effect: &effect }, env)
    }

    fn self_call(
        &mut self,
        call: &code::Call,
        args: Vec<Value>,
        slots: &[Slot],
        env: Env,
    ) -> Option<Env> {
        let plan = self.plan;
        let entry = slots.iter().map(|&slot| held(&env, slot).value.shape).collect();
        let body = &plan.bodies[plan.body(self.shared, call.method, entry)];
        let (function, touched) =
            (body.function?, &plan.analysis.effects[call.method.index()].touched);
        let role = &plan.jobs[function.0].role;
        let interface = Arc::clone(role.interface()?);
        let mut is_lent = vec![false; slots.len()];
        let inputs = interface.inputs.iter().filter_map(|input| {
            let position = touched.binary_search(&input.field).ok()?;
            is_lent[position] = input.stays_with_caller;
            Some(held(&env, slots[position]).value)
        });
        let target = match role {
            Role::Helper(_) => Target::Helper(function, inputs.collect()),
            _ => Target::Object(self.this()),
        };
        let effect = |outcome| {
            let after = slots.iter().zip(body.exits.get(&outcome)?).zip(&is_lent);
            Some(
                after
                    .filter(|(_, is_lent)| !**is_lent)
                    .map(|((&slot, shape), _)| (slot, shape.clone()))
                    .collect(),
            )
        };
        if body.exits.is_empty() {
            self.steps.extend(self.keeps(&env));
        }
        let invocation = Invocation { target, interface, args };
        self.outcomes(Site { call, invocation, effect: &effect }, env)
    }

    fn outcomes(&mut self, Site { call, invocation, effect }: Site, mut env: Env) -> Option<Env> {
        let failure = call.failure.and_then(|edge| {
            Some(self.arm(call, Vec::new(), effect(Outcome::Failure)?, edge, env.clone()))
        });
        let has_sides = invocation.interface.gives_choice();
        let step = |success| Step::Call(Box::new(CallStep { invocation, success, failure }));
        match (&call.then, has_sides, effect(Outcome::Side(0))) {
            (Then::Test(edges), true, _) => {
                let mut groups = group_sides(edges, |side| effect(Outcome::Side(side)));
                groups.sort_by_key(|(sides, _)| edges[sides[0]].is_else);
                let arms = groups.into_iter().map(|(sides, effect)| {
                    let edge = edges[sides[0]];
                    self.arm(call, sides, effect, edge, env.clone())
                });
                let step = step(Success::Sides(arms.collect()));
                self.steps.push(step);
                None
            }
            (&Then::Value(result), true, _) => self.gather(&env, |this, after| {
                let sides = 0..this.program.sides(this.program[call.method].result).unwrap_or(0);
                let arms = sides.filter_map(|side| {
                    Some(this.untested_arm(
                        call,
                        side,
                        effect(Outcome::Side(side))?,
                        (result, after),
                        env.clone(),
                    ))
                });
                let step = step(Success::Sides(arms.collect()));
                this.steps.push(step);
            }),
            (_, false, None) => {
                self.steps.push(step(Success::Never));
                None
            }
            (then, false, Some(effect)) => {
                let places = self.apply(effect, &mut env);
                let result = match then {
                    Then::Value(slot) => {
                        self.fill(&mut env, *slot);
                        held(&env, *slot).value
                    }
                    Then::Test(_) => {
                        self.temporary("result", Shape::of_type(self.program[call.method].result))
                    }
                };
                self.steps.push(as_value_if_simple(
                    step(Success::Next(Pattern { places, value: result.var() })),
                    &result,
                ));
                self.forget_receiver(call, &mut env);
                if let Then::Test(edges) = then { self.test(result, edges, env) } else { Some(env) }
            }
        }
    }

    fn arm(
        &mut self,
        call: &code::Call,
        sides: Vec<usize>,
        effect: Effect,
        edge: code::Edge,
        mut env: Env,
    ) -> Arm {
        let places = self.apply(effect, &mut env);
        let value = edge.carries.and_then(|slot| self.fill(&mut env, slot));
        let body = self.nested(|this| {
            this.forget_receiver(call, &mut env);
            this.jump(edge, env);
        });
        Arm { sides, pattern: Pattern { places, value }, body }
    }

    /// One side of a self call whose result is only kept.
    fn untested_arm(
        &mut self,
        call: &code::Call,
        side: usize,
        effect: Effect,
        (result, after): (Slot, crate::typed::JoinId),
        mut env: Env,
    ) -> Arm {
        let (places, base) = (self.apply(effect, &mut env), self.program[call.method].result.base);
        let payload = self.program.payload(base, side).map(Shape::of_type).map(|shape| match shape
            .is_trivial(self.program)
        {
            true => Value::trivial(shape),
            false => self.temporary("value", shape),
        });
        let pattern = Pattern { places, value: payload.as_ref().and_then(Value::var) };
        let body = self.nested(|this| {
            let var = this.fill(&mut env, result);
            this.steps.extend(var.map(|var| Step::Let(var, side_value(base, side, payload))));
            this.arrive(after, env);
        });
        Arm { sides: vec![side], pattern, body }
    }

    fn apply(&mut self, effect: Effect, env: &mut Env) -> Vec<Option<crate::typed::Var>> {
        effect
            .into_iter()
            .filter_map(|(slot, shape)| self.define(env, slot, shape))
            .map(Some)
            .collect()
    }

    fn forget_receiver(&mut self, call: &code::Call, env: &mut Env) {
        if let Callee::On { receiver, temporary: true, .. } = call.callee {
            self.drop_value(held(env, receiver).value);
            env.remove(receiver.index());
        }
    }
}

fn as_value_if_simple(step: Step, result: &Value) -> Step {
    match step {
        Step::Call(call)
            if call.failure.is_none()
                && matches!(&call.success, Success::Next(pattern) if pattern.places.is_empty()) =>
        {
            let value = Value {
                kind: ValueKind::Call(Box::new(call.invocation)),
                shape: result.shape.clone(),
            };
            match result.var() {
                Some(var) => Step::Let(var, value),
                None => Step::Do(value),
            }
        }
        step => step,
    }
}
