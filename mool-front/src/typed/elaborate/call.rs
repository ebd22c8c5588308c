//! Calls: whom they invoke, what each outcome does to the caller's slots, and where it leads.

use std::sync::Arc;

use super::Elaborator;
use super::branch::group_sides;
use super::slots::Env;
use crate::flow::ir::{CallKind, CallOp, Edge, Flow, Need, ResultUse, Rvalue, Slot};
use crate::program::{Lending, Local, Mode, StateId};
use crate::typed::error::{Broken, OrBroken};
use crate::typed::plan::Setting;
use crate::typed::{
    Arm, CallStep, Ending, Interface, Invocation, JoinId, Outcome, Pattern, Receiver, Returns,
    Role, Shape, Step, Success, Target, Value, ValueKind, Var,
};

/// The slots that one outcome of a call defines anew, with their shapes.
type Effect = Vec<(Slot, Option<Shape>)>;

/// What a call does to its caller, for each ending that its interface has.
type EffectOf<'e> = &'e dyn Fn(Outcome, &Ending) -> Result<Effect, Broken>;

impl Elaborator<'_> {
    pub(super) fn call(&mut self, call: &CallOp, mut env: Env) -> Result<Flow<Env>, Broken> {
        if let CallKind::SelfCall(fields) = &call.kind
            && self.job.role.borrowing().is_some()
        {
            fields.iter().try_for_each(|&slot| self.go_home(&mut env, slot))?;
        }
        let args = self.arguments(call, &mut env)?;
        let of_function = || Arc::clone(self.plan.interfaces.of_function(call.method));
        let (target, interface) = match &call.kind {
            CallKind::Outside { receiver, .. } => {
                return self.outside_call(call, args, *receiver, env);
            }
            CallKind::SelfCall(fields) => return self.self_call(call, args, fields, env),
            CallKind::SelfCallInThread => {
                (Target::Object(self.this()?), self.interface_in(self.shared_state()?, call)?)
            }
            CallKind::New(class) => (Target::New(*class), of_function()),
            CallKind::Function => (Target::Extern, of_function()),
        };
        self.invoke(
            call,
            Invocation { target, interface, args, span: call.name },
            &|_, _| Ok(Vec::new()),
            env,
        )
    }

    fn arguments(&mut self, call: &CallOp, env: &mut Env) -> Result<Vec<Value>, Broken> {
        let program = self.program;
        let argument = |(arg, param): (&Rvalue, &Local)| match (param.mode.lending(), arg.slot()) {
            (Some(Lending::Mutable), Some(slot)) => self.changeable(env, slot),
            (Some(Lending::Shared), _) => self.value(env, arg, Need::Look),
            _ => self.value(env, arg, Need::TakeNullable),
        };
        call.args.iter().zip(&program[call.method].params).map(argument).collect()
    }

    /// Defines the places whose values come back after `outcome`, and gives their variables.
    fn take_back(&mut self, call: &CallOp, outcome: Outcome, env: &mut Env) -> Vec<Option<Var>> {
        let mut returned = Vec::new();
        for (arg, param) in call.args.iter().zip(&self.program[call.method].params) {
            if let (Mode::Returned { .. }, Some(slot)) = (param.mode, arg.slot()) {
                let ty = param.mode.returned(outcome);
                let var = self.define(env, slot, ty.map(Shape::of_type));
                returned.extend(ty.map(|_| var));
            }
        }
        returned
    }

    fn interface_in(&self, state: StateId, call: &CallOp) -> Result<Arc<Interface>, Broken> {
        let interface = self.plan.interfaces.find_method(state, call.method);
        interface.cloned().or_broken("a method is called in a state that does not offer it")
    }

    /// Each state is a Rust type of its own, so a receiver with several needs a call for each.
    fn outside_call(
        &mut self,
        call: &CallOp,
        args: Vec<Value>,
        receiver: Slot,
        env: Env,
    ) -> Result<Flow<Env>, Broken> {
        let object = env.value(receiver)?;
        let shape = object.shape.clone().filter(|shape| !shape.optional);
        let states = shape.or_broken("a method is called on what may be `null`")?.states;
        if let [state] = *states {
            return self.call_in_state(call, args, receiver, state, env);
        }
        self.with_new_join(&env, |this, after| {
            let mut cases = Vec::new();
            for &state in states.iter() {
                let mut env = env.clone();
                let shape = Shape::of_state(this.program, state);
                let var = this.narrow(&mut env, receiver, Some(shape))?;
                let body = this.nested(|this| {
                    let flow = this.call_in_state(call, args.clone(), receiver, state, env)?;
                    if let Flow::Continues(env) = flow {
                        this.arrive(after, env);
                    }
                    Ok(())
                })?;
                cases.push((state, var, body));
            }
            this.steps.push(Step::Split(object, cases));
            Ok(())
        })
    }

    fn call_in_state(
        &mut self,
        call: &CallOp,
        args: Vec<Value>,
        receiver: Slot,
        state: StateId,
        mut env: Env,
    ) -> Result<Flow<Env>, Broken> {
        let program = self.program;
        let interface = self.interface_in(state, call)?;
        let target = Target::Object(match interface.receiver {
            Receiver::BorrowedMut(_) => self.changeable(&mut env, receiver)?,
            _ => env.value(receiver)?,
        });
        let invocation = Invocation { target, interface, args, span: call.name };
        let effect = |_, ending: &Ending| match ending.next {
            Some(next) => Ok(vec![(receiver, Some(Shape::of_state(program, next)))]),
            None => Ok(Vec::new()),
        };
        self.invoke(call, invocation, &effect, env)
    }

    /// `slots` are those of the fields that the callee touches.
    fn self_call(
        &mut self,
        call: &CallOp,
        args: Vec<Value>,
        slots: &[Slot],
        env: Env,
    ) -> Result<Flow<Env>, Broken> {
        let plan = self.plan;
        let entry = slots.iter().map(|&slot| Ok(env.value(slot)?.shape));
        let entry = entry.collect::<Result<_, Broken>>()?;
        let setting = Setting::of(self.shared, self.job.role.borrowing());
        let callee = plan.instance(plan.find_instance((setting, call.method, entry))?);
        let function = callee.function.or_broken("a self call has no function to call")?;
        let role = &plan.jobs[function.0].role;
        let interface = Arc::clone(role.interface().or_broken("a self call has no interface")?);

        let touched = &plan.effects(call.method).touched;
        let mut inputs = Vec::new();
        let mut stays_with_caller = vec![false; slots.len()];
        for input in &interface.inputs {
            let position = touched.binary_search(&input.field).ok();
            let position = position.or_broken("an input is not touched")?;
            // Of a borrowed field, the caller still learns what it holds afterwards.
            match self.homes.get(&slots[position]) {
                Some(home) => inputs.push(home.clone()),
                None => {
                    stays_with_caller[position] = input.stays_with_caller;
                    inputs.push(env.value(slots[position])?);
                }
            }
        }
        let target = match role {
            Role::Helper(_) => Target::Helper(function, inputs),
            _ => Target::Object(self.this()?),
        };
        let effect = |outcome, _: &Ending| {
            let shapes = callee.exits.get(&outcome).or_broken("a helper has an ending too many")?;
            let changed = (0..slots.len()).filter(|&at| !stays_with_caller[at]);
            Ok(changed.map(|at| (slots[at], shapes[at].clone())).collect())
        };
        if callee.exits.is_empty() {
            self.steps.extend(self.keeps(&env));
        }
        self.invoke(call, Invocation { target, interface, args, span: call.name }, &effect, env)
    }

    /// Writes the call, and follows each outcome that it can have.
    fn invoke(
        &mut self,
        call: &CallOp,
        invocation: Invocation,
        effect_of: EffectOf,
        mut env: Env,
    ) -> Result<Flow<Env>, Broken> {
        let interface = Arc::clone(&invocation.interface);
        let mut failure = None;
        if let Some(ending) = &interface.failure {
            let edge = call.failure.or_broken("a failure has nowhere to go")?;
            let effect = effect_of(Outcome::Failure, ending)?;
            failure = Some(self.arm(call, Vec::new(), effect, edge, env.clone())?);
        }
        let with_success = |success| CallStep { invocation, success, failure };

        match &interface.returns {
            Returns::Never => {
                self.steps.push(Step::Call(Box::new(with_success(Success::Never))));
                Ok(Flow::Diverges)
            }
            Returns::Whole(ending) => {
                let places = self.apply(effect_of(Outcome::Side(0), ending)?, &mut env);
                let returned = self.take_back(call, Outcome::Side(0), &mut env);
                let result = match call.result {
                    ResultUse::Kept(slot) => {
                        self.fill(&mut env, slot);
                        env.value(slot)?
                    }
                    ResultUse::Tested(_) => {
                        self.temporary("result", Shape::of_type(self.program[call.method].result))
                    }
                };
                let values = ending.values.iter().map(|_| result.var()).collect();
                let step = with_success(Success::Next(Pattern { places, values, returned }));
                self.steps.push(as_value_if_simple(step, &result));
                self.drop_temporary_receiver(call, &mut env)?;
                match &call.result {
                    ResultUse::Kept(_) => Ok(Flow::Continues(env)),
                    ResultUse::Tested(edges) => {
                        self.branch(result, edges, env)?;
                        Ok(Flow::Diverges)
                    }
                }
            }
            Returns::Choice(endings) => {
                let mut effects = Vec::new();
                for (side, ending) in endings.iter().enumerate() {
                    if let Some(ending) = ending {
                        effects.push((side, effect_of(Outcome::Side(side), ending)?));
                    }
                }
                let with_arms = |arms| Step::Call(Box::new(with_success(Success::Sides(arms))));
                match &call.result {
                    ResultUse::Tested(edges) => {
                        let arms = self.tested_arms(call, edges, effects, &env)?;
                        self.steps.push(with_arms(arms));
                        Ok(Flow::Diverges)
                    }
                    &ResultUse::Kept(result) => self.with_new_join(&env, |this, after| {
                        let mut arms = Vec::new();
                        for (side, effect) in effects {
                            arms.push(this.untested_arm(
                                call,
                                side,
                                effect,
                                result,
                                after,
                                env.clone(),
                            )?);
                        }
                        this.steps.push(with_arms(arms));
                        Ok(())
                    }),
                }
            }
        }
    }

    fn tested_arms(
        &mut self,
        call: &CallOp,
        edges: &[Edge],
        effects: Vec<(usize, Effect)>,
        env: &Env,
    ) -> Result<Vec<Arm>, Broken> {
        let mut groups = group_sides(edges, effects);
        groups.sort_by_key(|group| group.edge.is_else);
        let arms = groups.into_iter();
        arms.map(|group| self.arm(call, group.sides, group.effect, group.edge, env.clone()))
            .collect()
    }

    fn arm(
        &mut self,
        call: &CallOp,
        sides: Vec<usize>,
        effect: Effect,
        edge: Edge,
        mut env: Env,
    ) -> Result<Arm, Broken> {
        let places = self.apply(effect, &mut env);
        let outcome = sides.first().map_or(Outcome::Failure, |&side| Outcome::Side(side));
        let returned = self.take_back(call, outcome, &mut env);
        let values = self.fill_all(&mut env, edge.carries);
        let body = self.nested(|this| {
            this.drop_temporary_receiver(call, &mut env)?;
            this.jump(edge, env)
        })?;
        Ok(Arm { sides, pattern: Pattern { places, values, returned }, body })
    }

    /// One side of a self call whose result is only kept. It is put together again in `result`.
    fn untested_arm(
        &mut self,
        call: &CallOp,
        side: usize,
        effect: Effect,
        result: Slot,
        after: JoinId,
        mut env: Env,
    ) -> Result<Arm, Broken> {
        let places = self.apply(effect, &mut env);
        let base = self.body.slot(result).ty.base;
        let returned = self.take_back(call, Outcome::Side(side), &mut env);
        let shapes = self.program.payload(base, side).iter().copied().map(Shape::of_type);
        let value = |shape: Shape| {
            if shape.is_trivial(self.program) {
                Value::trivial(shape)
            } else {
                self.temporary("value", shape)
            }
        };
        let payload: Vec<Value> = shapes.map(value).collect();
        let pattern =
            Pattern { places, values: payload.iter().map(Value::var).collect(), returned };
        let body = self.nested(|this| {
            this.define_as(&mut env, result, Value::of_side(base, side, payload));
            this.arrive(after, env);
            Ok(())
        })?;
        Ok(Arm { sides: vec![side], pattern, body })
    }

    /// Defines the slots of an effect, and gives the variables that the call's pattern must bind.
    fn apply(&mut self, effect: Effect, env: &mut Env) -> Vec<Option<Var>> {
        let vars = effect.into_iter().filter_map(|(slot, shape)| self.define(env, slot, shape));
        vars.map(Some).collect()
    }

    fn drop_temporary_receiver(&mut self, call: &CallOp, env: &mut Env) -> Result<(), Broken> {
        if let CallKind::Outside { receiver, is_temporary: true, .. } = call.kind {
            self.drop_value(env.value(receiver)?);
            env.remove(receiver.index());
        }
        Ok(())
    }
}

/// A call that cannot fail, and gives nothing but `result`, can be part of an expression.
fn as_value_if_simple(call: CallStep, result: &Value) -> Step {
    let gives_only_result = matches!(&call.success, Success::Next(pattern) if pattern.places.is_empty() && pattern.returned.is_empty());
    if call.failure.is_some() || !gives_only_result {
        return Step::Call(Box::new(call));
    }
    let kind = ValueKind::Call(Box::new(call.invocation));
    let value = Value { kind, shape: result.shape.clone() };
    match result.var() {
        Some(var) => Step::Let(var, value),
        None => Step::Do(value),
    }
}
