//! Jumps, and the join points where they meet.
//!
//! The parameters of a join point are known only once all the jumps to it are. So a jump is first
//! written without arguments, and *completed* when the whole function is.

use super::Elaborator;
use super::slots::{Env, Held};
use crate::flow::ir::{Destination, Edge, Flow, LoopOp, Op, Slot};
use crate::ordered::sorted_unique;
use crate::program::Base;
use crate::typed::error::{Broken, OrBroken, ensure};
use crate::typed::{Block, Each, Join, JoinId, Jump, Loop, Shape, Step, Value, Var};

/// A jump whose join point is still to be written.
pub(super) struct Arrival {
    /// The number of the jump.
    jump: usize,
    env: Env,
}

/// What a jump turns out to be.
#[derive(Default)]
pub(super) struct Completion {
    args: Vec<Value>,
    /// If it was the only jump to an arm: that arm, which takes its place.
    arm: Option<Block>,
}

impl Elaborator<'_> {
    pub(super) fn jump(&mut self, edge: Edge, mut env: Env) -> Result<(), Broken> {
        match edge.to {
            Destination::Join(join) => {
                self.release(&mut env, self.body.floor(edge.to));
                self.arrive(join, env);
                Ok(())
            }
            Destination::Exit(outcome) => {
                let mut carried = Vec::new();
                for slot in edge.carries.iter() {
                    carried.push(env.value(slot)?);
                    env.remove(slot.index());
                }
                self.exit(outcome, carried, env)
            }
            Destination::Nowhere => Err(Broken::new("a jump that has no target is reached")),
        }
    }

    /// Writes a jump that releases nothing.
    pub(super) fn arrive(&mut self, join: JoinId, env: Env) {
        let number = self.completions.len();
        self.completions.push(Completion::default());
        self.steps.push(Step::Jump(Jump { to: join, args: Vec::new(), number }));
        self.arrivals.entry(join).or_default().push(Arrival { jump: number, env });
        self.ways_out += 1;
    }

    fn take_arrivals(&mut self, join: JoinId) -> Vec<Arrival> {
        let arrivals = self.arrivals.swap_remove(&join).unwrap_or_default();
        self.ways_out -= arrivals.len();
        arrivals
    }

    pub(super) fn fork(
        &mut self,
        head: &[Op],
        arms: &[(JoinId, Vec<Op>)],
        end: JoinId,
        entry: Env,
    ) -> Result<Flow<Env>, Broken> {
        let mut body = self.block(head, entry.clone())?;
        for (id, arm) in arms {
            let mut arrivals = self.take_arrivals(*id);
            if arrivals.len() > 1 {
                let (params, env) = self.merge(&arrivals, &entry)?;
                body = vec![Step::Block(Join { id: *id, params, is_arm: true }, body)];
                body.extend(self.block(arm, env)?);
            } else if let Some(only) = arrivals.pop() {
                self.completions[only.jump].arm = Some(self.block(arm, only.env)?);
            }
        }
        self.close(end, body, &entry)
    }

    /// Writes steps that branch, and go on by jumps to a new join point, which `write` is given.
    pub(super) fn with_new_join(
        &mut self,
        entry: &Env,
        write: impl FnOnce(&mut Self, JoinId) -> Result<(), Broken>,
    ) -> Result<Flow<Env>, Broken> {
        let id = self.next_join;
        self.next_join = JoinId(id.0 + 1);
        let body = self.nested(|this| write(this, id))?;
        self.close(id, body, entry)
    }

    /// Writes `body` as the block that the join point `id` ends.
    fn close(&mut self, id: JoinId, body: Block, entry: &Env) -> Result<Flow<Env>, Broken> {
        let arrivals = self.take_arrivals(id);
        let (params, flow) = if arrivals.is_empty() {
            (Vec::new(), Flow::Diverges)
        } else {
            let (params, env) = self.merge(&arrivals, entry)?;
            (params, Flow::Continues(env))
        };
        self.steps.push(Step::Block(Join { id, params, is_arm: false }, body));
        Ok(flow)
    }

    /// The parameters of a join point with these jumps to it, and what the slots hold there.
    ///
    /// A slot that has changed since `entry` gets a parameter even if there is one jump only, so
    /// that no variable is used outside the block that defines it.
    fn merge(&mut self, arrivals: &[Arrival], entry: &Env) -> Result<(Vec<Var>, Env), Broken> {
        let mut env = arrivals[0].env.clone();
        let mut params = Vec::new();
        for slot in changed_slots(arrivals, entry) {
            let on_each_path: Option<Vec<&Held>> =
                arrivals.iter().map(|arrival| arrival.env.get(slot.index())).collect();
            // A slot that some path lacks is out of scope from here on.
            let Some(on_each_path) = on_each_path else {
                env.remove(slot.index());
                continue;
            };
            let shape = Shape::union(on_each_path.iter().map(|held| held.value.shape.clone()));

            // If the paths have only narrowed the slot, the variable from before still has its value.
            let before = entry.get(slot.index()).filter(|_| self.lending(slot).is_none());
            let original = before
                .and_then(Held::original)
                .filter(|&var| on_each_path.iter().all(|held| held.original() == Some(var)));
            if let Some(before) = before
                && original.is_some()
                && shape == before.value.shape
            {
                env.set(slot.index(), before.clone());
                continue;
            }

            if let Some(param) = self.define(&mut env, slot, shape) {
                params.push(param);
                for (arrival, held) in arrivals.iter().zip(on_each_path) {
                    self.completions[arrival.jump].args.push(held.value.clone());
                }
            }
            env.set_unnarrowed(slot, original)?;
        }
        Ok((params, env))
    }

    /// The jumps back to the top come too late to tell its shapes, so those are the checker's.
    pub(super) fn repeat(&mut self, repeated: &LoopOp, mut env: Env) -> Result<(), Broken> {
        let sets = self.instance.and_then(|it| it.specialisation.loop_tops.get(&repeated.top));
        let sets = sets.or_broken("a loop is reached that the checker did not reach")?;
        let outer_lists = self.lent_lists.len();
        let list = match &repeated.each {
            Some(each) => Some(self.list_of(each, &repeated.mentions, &mut env)?),
            None => None,
        };
        let first_var = Var(self.vars.len());
        let mut slots = Vec::new();
        let mut params = Vec::new();
        let mut start = Vec::new();
        for (mention, set) in repeated.mentions.iter().zip(sets) {
            let Some(set) = set else { continue };
            ensure(!set.is_unknown(), "the checker knows nothing of a place in a loop")?;
            let slot = mention.slot;
            // A parameter would move the list from under the elements that are lent.
            if self.lent_lists.contains(&slot) {
                continue;
            }
            let is_cell = self.body.cell(slot).is_some();
            let base = if is_cell { Base::Unit } else { self.body.slot(slot).ty.base };
            let shape = Shape::of_set(set, base);
            let before = env.value(slot)?;
            let can_change = mention.assigned
                || self.lending(slot).is_some()
                || shape != before.shape
                || shape.as_ref().is_some_and(|shape| self.is_consumed_by_tests(shape));
            if can_change && let Some(param) = self.define(&mut env, slot, shape) {
                slots.push(slot);
                params.push(param);
                start.push(before);
            }
        }

        let ways_out_before = self.ways_out;
        let mut round = env.clone();
        let mut each = None;
        if let Some((op, list)) = repeated.each.as_ref().zip(list) {
            let lending = self.body.slot(op.element).lending;
            let element = self.fill(&mut round, op.element);
            let done = self.nested(|this| this.jump(op.done, env.clone()))?;
            each = Some(Each { list, lending, element, done });
        }
        let mut body = self.block(&repeated.body, round)?;
        self.lent_lists.truncate(outer_lists);
        for arrival in self.take_arrivals(repeated.top) {
            for &slot in &slots {
                self.completions[arrival.jump].args.push(arrival.env.value(slot)?);
            }
        }
        let is_endless = self.ways_out == ways_out_before;
        if is_endless {
            body.splice(..0, self.keeps(&env));
        }
        let top = Join { id: repeated.top, params, is_arm: false };
        self.steps.push(Step::Loop(Box::new(Loop { top, start, first_var, each, body })));
        Ok(())
    }

    pub(super) fn complete_jumps(&mut self, block: &mut Block) {
        // An arm that takes the place of a jump may itself end in one.
        while let Some(Step::Jump(jump)) = block.last_mut() {
            let Completion { args, arm } = std::mem::take(&mut self.completions[jump.number]);
            jump.args = args;
            let Some(arm) = arm else { break };
            block.pop();
            block.extend(arm);
        }
        for inner in block.iter_mut().flat_map(Step::blocks_mut) {
            self.complete_jumps(inner);
        }
    }
}

/// The slots in which some path differs from `entry`. Each path is compared with the one before
/// it, from which it differs less.
fn changed_slots(arrivals: &[Arrival], entry: &Env) -> Vec<Slot> {
    let mut changed = Vec::new();
    let mut previous = entry;
    for Arrival { env, .. } in arrivals {
        env.changes_since(previous, &mut |slot, held| {
            if previous.get(slot) != Some(held) {
                changed.push(Slot::at(slot));
            }
        });
        previous = env;
    }
    sorted_unique(changed)
}
