//! Keeps apart two uses of a place that Rust does not allow in one expression.
//!
//! Mool evaluates the arguments of `xs.set(0, xs.pop())` first, but Rust borrows `xs` before them.
//! So the result of `pop` must stay in its temporary.

use super::Simplifier;
use crate::ordered::OrderedMap;
use crate::typed::{Step, Use, Value, Var};

/// What one step does to each place, with all that has moved into it so far.
#[derive(Default)]
pub(super) struct Claims(OrderedMap<usize, Claim>);

#[derive(Clone, Copy, Default)]
struct Claim {
    is_looked_at: bool,
    is_moved: bool,
    is_changed: bool,
}

impl Simplifier<'_> {
    pub(super) fn claims_of(&self, step: &Step) -> Claims {
        let mut claims = Claims::default();
        let mut claim = |_: &Value, var, how| self.claim(&mut claims, var, how);
        match step {
            // The value is complete before its place is assigned.
            Step::Assign(value, _) => value.walk_uses(Use::Take, &mut claim),
            // So is an answer before the fields are put together, if it has to be.
            Step::Exit(exit) if !self.is_constructor => {
                exit.answer
                    .values()
                    .iter()
                    .for_each(|value| value.walk_uses(Use::Take, &mut claim));
            }
            _ => step.walk_uses(&mut claim),
        }
        // The list of a `for` is in use throughout the loop.
        if let Step::Loop(repeated) = step
            && repeated.each.is_some()
        {
            for &param in &repeated.top.params {
                self.claim(&mut claims, param, Use::Change);
            }
            let mut changed = Vec::new();
            let mut note_changes = |step: &Step| {
                step.walk_uses(&mut |_, var, how| {
                    if how == Use::Change {
                        changed.push(var);
                    }
                });
                // A new value goes into its place's Rust variable, even if the next round does not see it.
                changed.extend(step.defines());
                changed.extend(step.defines_in_blocks().into_iter().flatten());
            };
            repeated.body.iter().for_each(|step| step.walk(&mut note_changes));
            for var in changed {
                self.claim(&mut claims, var, Use::Change);
            }
        }
        claims
    }

    /// Adds the claims of `definition`, unless they clash with those that are there.
    pub(super) fn admit(&self, claims: &mut Claims, definition: &Value) -> bool {
        let mut own = Claims::default();
        definition.walk_uses(Use::Take, &mut |_, var, how| self.claim(&mut own, var, how));
        let clashes = |(place, new): (&usize, &Claim)| {
            claims.0.get(place).is_some_and(|old| {
                old.is_changed
                    || new.is_changed
                    || old.is_moved && new.is_looked_at
                    || new.is_moved && old.is_looked_at
            })
        };
        if own.0.iter().any(clashes) {
            return false;
        }
        definition.walk_uses(Use::Take, &mut |_, var, how| self.claim(claims, var, how));
        true
    }

    fn claim(&self, claims: &mut Claims, var: Var, how: Use) {
        let info = &self.vars[var.0];
        // A collection that is named twice in one step would be cloned.
        let can_move = info.shape.is_moved(self.program) || info.shape.base.collection().is_some();
        let claim = claims.0.entry(info.place).or_default();
        match how {
            Use::Change => claim.is_changed = true,
            Use::Take if can_move => claim.is_moved = true,
            Use::Take | Use::Look => claim.is_looked_at = true,
        }
    }
}
