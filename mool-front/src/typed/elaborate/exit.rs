//! The ways out of a function.

use super::Elaborator;
use super::slots::Env;
use crate::flow::ir::Destination;
use crate::program::{FieldId, StateId};
use crate::typed::error::{Broken, OrBroken};
use crate::typed::{Answer, Exit, Outcome, Receiver, Role, Step, Value, ValueKind, layout};

type FieldValues = Vec<(FieldId, Value)>;

impl Elaborator<'_> {
    /// `carried` is the error, the values of a label, or a result that has no sides.
    pub(super) fn exit(
        &mut self,
        outcome: Outcome,
        carried: Vec<Value>,
        mut env: Env,
    ) -> Result<(), Broken> {
        let mut carried: Vec<Value> =
            carried.into_iter().map(|value| self.before_drops(value, &env)).collect();
        let result = self.body.method.map(|method| self.program[method].result);
        let answer = match (outcome, result) {
            (Outcome::Failure, _) => {
                Answer::Failure(carried.pop().or_broken("a failure has no error")?)
            }
            (Outcome::Side(side), _) if self.gives_choice() => Answer::Side(side, carried),
            (Outcome::Side(side), Some(result)) if self.program.sides(result).is_some() => {
                Answer::Whole(Value::of_side(result.base, side, carried))
            }
            (Outcome::Side(_), _) => Answer::Whole(carried.pop().unwrap_or_else(Value::unit)),
        };
        self.write_exit(outcome, answer, &mut env)
    }

    /// Returns a result that has sides, from a function that does not tell them apart.
    pub(super) fn exit_with_whole(&mut self, result: Value, mut env: Env) -> Result<(), Broken> {
        let answer = Answer::Whole(self.before_drops(result, &env));
        self.write_exit(Outcome::Side(0), answer, &mut env)
    }

    fn write_exit(
        &mut self,
        outcome: Outcome,
        answer: Answer,
        env: &mut Env,
    ) -> Result<(), Broken> {
        let mut returned = Vec::new();
        for (slot, _) in self.body.returned(self.program, outcome) {
            returned.push(env.value(slot)?);
            env.remove(slot.index());
        }
        self.release(env, self.body.floor(Destination::Exit(outcome)));
        let fields = self.exit_fields(outcome, env)?;
        self.steps.push(Step::Exit(Exit { answer, fields, returned }));
        self.ways_out += 1;
        Ok(())
    }

    /// Evaluates the answer now, if it may need one of the locals that are about to be dropped.
    fn before_drops(&mut self, value: Value, env: &Env) -> Value {
        let needs_no_local = matches!(value.kind, ValueKind::Literal(_))
            || value.var().is_some_and(|var| self.vars[var.0].is_temporary);
        if needs_no_local || env.needing_cleanup(self.body.fields.len()).is_empty() {
            return value;
        }
        let Some(shape) = value.shape.clone() else { return value };
        let result = self.temporary("result", shape);
        if let Some(var) = result.var() {
            self.steps.push(Step::Let(var, value));
        }
        result
    }

    fn exit_fields(&self, outcome: Outcome, env: &Env) -> Result<FieldValues, Broken> {
        let Some(interface) = self.job.role.interface() else { return Ok(Vec::new()) };
        let ending = interface.ending(outcome).or_broken("the checker did not find an exit")?;
        match (&self.job.role, interface.receiver) {
            (Role::Helper(_), _) => {
                let output = |&(field, _): &(FieldId, _)| {
                    let slot = self.body.slot_of(field).or_broken("an output is not touched")?;
                    Ok((field, env.value(slot)?))
                };
                ending.outputs.iter().map(output).collect()
            }
            (Role::Constructor(_), _) if outcome != Outcome::Failure => {
                let start = self.program.result_type(interface.method).state;
                self.fields_of_new_state(None, start.or_broken("a class has no first state")?, env)
            }
            (_, Receiver::Consumed(state)) => {
                let next = ending.next.or_broken("a transition has no next state")?;
                if next == state {
                    self.fields_in_place(state, env)
                } else {
                    self.fields_of_new_state(Some(state), next, env)
                }
            }
            _ => Ok(Vec::new()),
        }
    }

    /// All that `to` stores. `from` is absent in a constructor, where untouched fields are `null`.
    fn fields_of_new_state(
        &self,
        from: Option<StateId>,
        to: StateId,
        env: &Env,
    ) -> Result<FieldValues, Broken> {
        let mut fields = Vec::new();
        for field in self.layouts[to.index()].fields.iter().map(|stored| stored.field) {
            let value = match (self.body.slot_of(field), from) {
                (Some(slot), _) => env.value(slot)?,
                (None, Some(from)) => layout::untouched(self.plan, from, field),
                (None, None) => Value::null(),
            };
            fields.push((field, value));
        }
        Ok(fields)
    }

    /// What the method touches of all that its state stores.
    fn fields_in_place(&self, state: StateId, env: &Env) -> Result<FieldValues, Broken> {
        let mut fields = Vec::new();
        for (slot, &field) in self.body.field_slots().zip(self.body.fields.iter()) {
            let Some(stored) = self.layouts[state.index()].stored(field) else { continue };
            let held = env.held(slot)?;
            // A field that was only narrowed is still in place, and need not be put back.
            let value = match held.unnarrowed {
                Some(var) if self.vars[var.0].shape == stored.shape => {
                    Value::of_var(var, stored.shape.clone())
                }
                _ => held.value.clone(),
            };
            fields.push((field, value));
        }
        Ok(fields)
    }
}
