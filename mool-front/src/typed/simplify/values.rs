//! Moves temporaries into the expressions that use them.

use super::Simplifier;
use super::clash::Claims;
use crate::typed::{Block, Step, Success, Value, ValueKind, Var};

/// The step into which values move.
struct Destination {
    builds_object: bool,
    claims: Claims,
}

impl Simplifier<'_> {
    /// Pushes a step, after moving into it the temporaries that `out` ends by defining.
    pub(super) fn push_inlining(&self, out: &mut Block, mut step: Step) {
        let builds_object = self.is_constructor && matches!(step, Step::Exit(_));
        match &mut step {
            Step::Let(var, value) if self.define_in_last_step(out, *var, value) => return,
            // These act on a variable, and not only on its value.
            Step::Drop(_) | Step::Keep(_) | Step::Separate { .. } => {}
            step if matches!(out.last(), Some(Step::Let(..))) => {
                let mut into = Destination { builds_object, claims: self.claims_of(step) };
                for value in step.values_mut().into_iter().rev() {
                    self.inline(out, value, &mut into);
                }
            }
            _ => {}
        }
        out.push(step);
    }

    /// Lowering has put in a temporary each earlier operand whose turn matters. So the last steps
    /// can move to wherever their values are used, as long as they keep their order.
    fn inline(&self, out: &mut Block, value: &mut Value, into: &mut Destination) {
        match &mut value.kind {
            &mut ValueKind::Var { var, .. } => {
                let defines_it = |last: &mut Step| match last {
                    Step::Let(defined, definition) if *defined == var => {
                        let can_move = self.is_single_use_temporary(var)
                            || (into.builds_object && self.can_initialise_field(var, definition));
                        can_move && self.admit(&mut into.claims, definition)
                    }
                    _ => false,
                };
                if let Some(Step::Let(_, definition)) = out.pop_if(defines_it) {
                    *value = definition;
                }
            }
            // The second operand is not always evaluated.
            ValueKind::And(pair) | ValueKind::Or(pair) => self.inline(out, &mut pair[0], into),
            // The arguments would be evaluated under the lock of a cell.
            ValueKind::Builtin(call) if call.receiver.as_ref().is_some_and(is_field) => {}
            _ => {
                for operand in value.operands_mut().into_iter().rev() {
                    self.inline(out, operand, into);
                }
            }
        }
    }

    fn is_single_use_temporary(&self, var: Var) -> bool {
        self.vars[var.0].is_temporary && self.uses[var.0] == 1
    }

    /// A constructor's exit can take a field's value as it is written, unless that reads a field,
    /// which may have moved by then.
    fn can_initialise_field(&self, var: Var, definition: &Value) -> bool {
        let is_field = |var: Var| self.vars[var.0].field.is_some();
        let mut reads_field = false;
        definition.walk_vars(&mut |used| reads_field |= is_field(used));
        is_field(var) && self.uses[var.0] == 1 && !reads_field
    }

    /// If `value` is only the result of the last step, lets that step define `var` instead, and
    /// gives true.
    fn define_in_last_step(&self, out: &mut Block, var: Var, value: &Value) -> bool {
        let result = match out.last_mut() {
            Some(Step::Call(call)) => match &mut call.success {
                Success::Next(pattern) if pattern.values.len() == 1 => &mut pattern.values[0],
                _ => return false,
            },
            Some(Step::Separate { taken, .. }) => taken,
            _ => return false,
        };
        let is_that_result =
            value.var().is_some_and(|it| *result == Some(it) && self.is_single_use_temporary(it));
        if is_that_result {
            *result = Some(var);
        }
        is_that_result
    }
}

fn is_field(value: &Value) -> bool {
    matches!(value.as_stored().kind, ValueKind::Field(_))
}

/// Moves a value into the jump that follows it and is its only use. A `++` stays, since the
/// generator can append to a variable in place.
pub(super) fn inline_into_jumps(block: &mut Block) {
    for inner in block.iter_mut().flat_map(Step::blocks_mut) {
        inline_into_jumps(inner);
    }
    if let [.., Step::Let(var, value), Step::Jump(jump)] = &mut block[..]
        && let [arg] = &mut jump.args[..]
        && arg.var() == Some(*var)
        && !matches!(value.kind, ValueKind::Concat(_))
    {
        std::mem::swap(arg, value);
        block.remove(block.len() - 2);
    }
}
