//! Jumps, and the points where they meet.

use super::{Env, Held, Writer, held};
use crate::flow::code::{self, Destination, Edge, Op, Slot};
use crate::ordered::sorted_unique;
use crate::program::Base;
use crate::typed::{Block, Join, JoinId, Jump, Loop, Shape, Step, Value, Var};

/// What a jump turns out to be, once all the jumps to its label are known.
pub enum Completion {
    Args(Vec<Value>),
    /// It was the only way to this arm.
    Arm(Block),
}

impl Writer<'_> {
    pub(super) fn jump(&mut self, edge: Edge, mut env: Env) -> Option<Env> {
        match edge.to {
            Destination::Label(label) => {
                self.release(&mut env, self.code.floor(edge.to));
                self.arrive(JoinId(label.index()), env);
                None
            }
            Destination::Exit(outcome) => {
                let value = edge.carries.map(|slot| held(&env, slot).value);
                edge.carries.into_iter().for_each(|slot| env.remove(slot.index()));
                self.exit(outcome, value, false, &mut env)
            }
            Destination::Nowhere => None,
        }
    }

    pub(super) fn arrive(&mut self, label: JoinId, env: Env) {
        let id = self.jumps.len();
        self.jumps.push(Completion::Args(Vec::new()));
        self.steps.push(Step::Jump(Jump { to: label, args: Vec::new(), number: id }));
        self.arrivals.entry(label).or_default().push((id, env));
        self.ways_out += 1;
    }

    fn take_arrivals(&mut self, label: JoinId) -> Vec<(usize, Env)> {
        let arrivals = self.arrivals.swap_remove(&label).unwrap_or_default();
        self.ways_out -= arrivals.len();
        arrivals
    }

    pub(super) fn fork(
        &mut self,
        head: &[Op],
        arms: &[(code::Label, Vec<Op>)],
        end: code::Label,
        entry: Env,
    ) -> Option<Env> {
        let mut body = self.block(head, entry.clone());
        for (label, arm) in arms {
            let label = JoinId(label.index());
            match <[_; 1]>::try_from(self.take_arrivals(label)) {
                Ok([(jump, env)]) => self.jumps[jump] = Completion::Arm(self.block(arm, env)),
                Err(arrivals) => {
                    if let Some((params, env)) = self.join(arrivals, &entry) {
                        body = vec![Step::Block(Join { id: label, params, is_arm: true }, body)];
                        body.extend(self.block(arm, env));
                    }
                }
            }
        }
        self.close(JoinId(end.index()), body, &entry)
    }

    /// Writes steps that go on by jumps to a label of their own.
    pub(super) fn gather(
        &mut self,
        entry: &Env,
        write: impl FnOnce(&mut Self, JoinId),
    ) -> Option<Env> {
        let label = JoinId(self.labels);
        self.labels += 1;
        let body = self.nested(|this| write(this, label));
        self.close(label, body, entry)
    }

    fn close(&mut self, label: JoinId, body: Block, entry: &Env) -> Option<Env> {
        let arrivals = self.take_arrivals(label);
        let (params, env) = self.join(arrivals, entry).unzip();
        self.steps.push(Step::Block(
            Join { id: label, params: params.unwrap_or_default(), is_arm: false },
            body,
        ));
        env
    }

    /// A slot that has changed since `entry` gets a parameter, even if there is one way only, so
    /// that no variable is used outside the block that defines it.
    fn join(&mut self, arrivals: Vec<(usize, Env)>, entry: &Env) -> Option<(Vec<Var>, Env)> {
        let mut env = arrivals.first()?.1.clone();
        let (mut changed, mut earlier) = (Vec::new(), entry);
        for (_, way) in &arrivals {
            way.changes_since(earlier, &mut |slot, held| {
                changed.extend((earlier.get(slot) != Some(held)).then_some(Slot(slot as u32)))
            });
            earlier = way;
        }
        let mut params = Vec::new();
        for slot in sorted_unique(changed) {
            let ways: Vec<Held> = arrivals.iter().map(|(_, way)| held(way, slot)).collect();
            let shape = Shape::union(ways.iter().map(|way| way.value.shape.clone()));
            let origin = |held: &Held| held.root.or(held.value.var());
            let before = held(entry, slot);
            let root =
                origin(&before).filter(|&root| ways.iter().all(|way| origin(way) == Some(root)));
            if root.is_some() && shape == before.value.shape {
                env.set(slot.index(), before);
                continue;
            }
            if let Some(param) = self.define(&mut env, slot, shape) {
                params.push(param);
                arrivals.iter().zip(ways).for_each(|((jump, _), way)| self.pass(*jump, way.value));
            }
            env.set(slot.index(), Held { root, ..held(&env, slot) });
        }
        Some((params, env))
    }

    fn pass(&mut self, jump: usize, arg: Value) {
        if let Completion::Args(args) = &mut self.jumps[jump] {
            args.push(arg);
        }
    }

    pub(super) fn repeat(&mut self, repeated: &code::Loop, mut env: Env) -> Option<Env> {
        let tops = &self.plan.bodies[self.job.body?].spec.loop_tops[&repeated.top];
        let (label, first_var) = (JoinId(repeated.top.index()), Var(self.vars.len()));
        let (mut slots, mut params, mut start) = (Vec::new(), Vec::new(), Vec::new());
        for (&(slot, is_assigned), top) in repeated.mentions.iter().zip(tops) {
            let Some(top) = top else { continue };
            let base = if self.code.cell(slot).is_some() {
                Base::Unit
            } else {
                self.code.slot(slot).ty.base
            };
            let (shape, before) = (Shape::of_set(top, base), held(&env, slot).value);
            let can_change = is_assigned
                || shape != before.shape
                || shape.as_ref().is_some_and(|shape| self.is_used_up_by_tests(shape));
            if let Some(param) = can_change.then(|| self.define(&mut env, slot, shape)).flatten() {
                slots.push(slot);
                params.push(param);
                start.push(before);
            }
        }
        let ways_out_before = self.ways_out;
        let mut body = self.block(&repeated.body, env.clone());
        for (jump, way) in self.take_arrivals(label) {
            slots.iter().for_each(|&slot| self.pass(jump, held(&way, slot).value));
        }
        if self.ways_out == ways_out_before {
            body.splice(..0, self.keeps(&env));
        }
        self.steps.push(Step::Loop(Box::new(Loop {
            top: Join { id: label, params, is_arm: false },
            start,
            first_var,
            body,
        })));
        None
    }

    pub(super) fn complete_jumps(&mut self, block: &mut Block) {
        let mut position = 0;
        while let Some(step) = block.get_mut(position) {
            if let Step::Jump(jump) = step {
                match std::mem::replace(&mut self.jumps[jump.number], Completion::Args(Vec::new()))
                {
                    Completion::Args(args) => jump.args = args,
                    Completion::Arm(arm) => {
                        block.splice(position.., arm);
                        continue;
                    }
                }
            }
            step.blocks_mut().into_iter().for_each(|inner| self.complete_jumps(inner));
            position += 1;
        }
    }
}
