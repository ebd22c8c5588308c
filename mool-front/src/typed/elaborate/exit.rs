//! The ways out of a function.

use super::{Env, Writer, held, side_value};
use crate::flow::code::{Outcome, Slot};
use crate::program::{Base, FieldId, StateId};
use crate::typed::{Answer, Exit, Receiver, Role, Shape, Step, Value, ValueKind, layout};

impl Writer<'_> {
    /// With `is_whole`, `value` is the result itself, and not the payload of one of its sides.
    pub(super) fn exit(
        &mut self,
        outcome: Outcome,
        value: Option<Value>,
        is_whole: bool,
        env: &mut Env,
    ) -> Option<Env> {
        let value = value.map(|value| self.settled(value, env));
        self.release(env, self.code.fields.len());
        let result = self.code.method.map(|method| self.program[method].result);
        let unit = || Value::trivial(Shape::plain(Base::Unit));
        let answer = match (
            outcome,
            result.filter(|&result| !is_whole && self.program.sides(result).is_some()),
        ) {
            (Outcome::Failure, _) => Answer::Failure(value.unwrap_or_else(unit)),
            (Outcome::Side(side), _) if self.gives_sides() => Answer::Side(side, value),
            (Outcome::Side(side), Some(result)) => {
                Answer::Whole(side_value(result.base, side, value))
            }
            (Outcome::Side(_), None) => Answer::Whole(value.unwrap_or_else(unit)),
        };
        let fields = self.exit_fields(outcome, env);
        self.steps.push(Step::Exit(Exit { answer, fields }));
        self.ways_out += 1;
        None
    }

    /// The value in a form that needs none of the locals that are about to be dropped.
    fn settled(&mut self, value: Value, env: &Env) -> Value {
        let needs_nothing = matches!(value.kind, ValueKind::Literal(_))
            || value.var().is_some_and(|var| self.vars[var.0].is_temporary);
        match value.shape.clone() {
            Some(shape)
                if !needs_nothing && !env.notable_from(self.code.fields.len()).is_empty() =>
            {
                let result = self.temporary("result", shape);
                self.steps.extend(result.var().map(|var| Step::Let(var, value)));
                result
            }
            _ => value,
        }
    }

    fn exit_fields(&self, outcome: Outcome, env: &Env) -> Vec<(FieldId, Value)> {
        let touched = |field: FieldId| {
            self.code
                .fields
                .binary_search(&field)
                .ok()
                .map(|slot| held(env, Slot(slot as u32)).value)
        };
        let only_touched = |field: FieldId| Some((field, touched(field)?));
        let Some(interface) = self.job.role.interface() else { return Vec::new() };
        let ending = interface.ending(outcome).expect("the checker found every way of ending");
        let (from, to) = match (&self.job.role, interface.receiver) {
            (Role::Helper(_), _) => {
                return ending
                    .outputs
                    .iter()
                    .filter_map(|&(field, _)| only_touched(field))
                    .collect();
            }
            (Role::Constructor(_), _) if outcome != Outcome::Failure => {
                (None, self.program.result_type(interface.method).state)
            }
            (_, Receiver::Consumed(state)) => (Some(state), ending.next),
            _ => (None, None),
        };
        let Some(layout) = to.map(|to: StateId| &self.layouts[to.index()]) else {
            return Vec::new();
        };
        if from == to {
            let in_place = |(&field, slot): (&FieldId, u32)| {
                let (shape, held) = (&layout.stored(field)?.shape, held(env, Slot(slot)));
                let root = held.root.filter(|root| self.vars[root.0].shape == *shape);
                Some((field, root.map_or(held.value, |root| Value::of_var(root, shape.clone()))))
            };
            return self.code.fields.iter().zip(0..).filter_map(in_place).collect();
        }
        let untouched = |field| {
            layout::untouched(
                self.program,
                from.and_then(|from| self.plan.field_shape(from, field)),
                field,
            )
        };
        layout
            .fields
            .iter()
            .map(|stored| {
                (stored.field, touched(stored.field).unwrap_or_else(|| untouched(stored.field)))
            })
            .collect()
    }
}
