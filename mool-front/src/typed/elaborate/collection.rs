//! Built-in methods, and the loops over lists.

use std::sync::Arc;

use super::Elaborator;
use super::slots::Env;
use crate::flow::ir::{BuiltinOp, EachOp, Need, SlotMention};
use crate::program::Lending;
use crate::typed::error::Broken;
use crate::typed::{BuiltinCall, Shape, Step, Value, ValueKind};

impl Elaborator<'_> {
    pub(super) fn builtin(&mut self, call: &BuiltinOp, env: &mut Env) -> Result<(), Broken> {
        let args = self.values(env, &call.args, Need::Take)?;
        let receiver = match call.receiver {
            Some((cell, _)) if self.body.cell(cell).is_some() => Some(self.cell_value(env, cell)?),
            Some((slot, _)) if call.used.builtin.changes_receiver() => {
                Some(self.changeable(env, slot)?)
            }
            Some((slot, _)) => Some(env.value(slot)?),
            None => None,
        };
        let kind = ValueKind::Builtin(Box::new(BuiltinCall {
            used: Arc::clone(&call.used),
            receiver,
            args,
            span: call.name,
        }));
        let value = Value { kind, shape: Some(Shape::of_type(call.used.result)) };
        let result = self.fill(env, call.result);
        self.steps.push(match result {
            Some(var) => Step::Let(var, value),
            None => Step::Do(value),
        });
        Ok(())
    }

    /// The list that a `for` goes over. Unless it lends the elements, the loop has it from here on.
    /// `mentions` are those of the loop's body.
    pub(super) fn list_of(
        &mut self,
        each: &EachOp,
        mentions: &[SlotMention],
        env: &mut Env,
    ) -> Result<Value, Broken> {
        match self.body.slot(each.element).lending {
            Some(Lending::Mutable) => self.changeable(env, each.list),
            Some(Lending::Shared) => {
                // A reference that a test has bound may be `&mut`, and then admits no second one.
                let is_used_inside = mentions.iter().any(|mention| mention.slot == each.list);
                if is_used_inside && self.lending(each.list).is_some() {
                    self.go_home(env, each.list)?;
                }
                self.lent_lists.push(each.list);
                env.value(each.list)
            }
            None => {
                let list = env.value(each.list);
                env.remove(each.list.index());
                list
            }
        }
    }
}
