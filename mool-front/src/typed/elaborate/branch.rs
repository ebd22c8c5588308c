//! Branches on a `bool`, on a label, and on `null`.

use std::hash::Hash;

use super::Elaborator;
use super::slots::Env;
use crate::flow::ir::{Destination, Edge, Slot};
use crate::ordered::OrderedMap;
use crate::program::Base;
use crate::typed::error::Broken;
use crate::typed::{Arm, Block, IfSet, Outcome, Pattern, Shape, Step, Value};

impl Elaborator<'_> {
    /// Takes the edge of the side that `subject` is on.
    pub(super) fn branch(
        &mut self,
        subject: Value,
        edges: &[Edge],
        env: Env,
    ) -> Result<(), Broken> {
        // Lowering gives each side of a result its own exit, which only a choice needs.
        let returns_its_side =
            |(side, edge): (usize, &Edge)| edge.to == Destination::Exit(Outcome::Side(side));
        if edges.iter().enumerate().all(returns_its_side) && !self.gives_choice() {
            return self.exit_with_whole(subject, env);
        }

        if subject.is_always(Base::Bool) {
            let yes = self.jump_block(edges[0], env.clone())?;
            let no = self.jump_block(edges[1], env)?;
            self.steps.push(if is_second_written_first(edges) {
                Step::If(subject.negated(), no, yes)
            } else {
                Step::If(subject, yes, no)
            });
            return Ok(());
        }

        let mut arms = Vec::new();
        for SideGroup { sides, edge, .. } in group_sides(edges, (0..edges.len()).map(|it| (it, ())))
        {
            let mut env = env.clone();
            let pattern =
                Pattern { values: self.fill_all(&mut env, edge.carries), ..Pattern::default() };
            arms.push(Arm { sides, pattern, body: self.jump_block(edge, env)? });
        }
        self.steps.push(Step::Switch(subject, arms));
        Ok(())
    }

    pub(super) fn null_test(
        &mut self,
        slot: Slot,
        edges: [Edge; 2],
        env: Env,
    ) -> Result<(), Broken> {
        let [if_null, if_present] = edges;
        let is_cell = self.body.cell(slot).is_some();
        let subject = if is_cell { self.cell_value(&env, slot)? } else { env.value(slot)? };
        let Some(shape) = subject.shape.clone() else { return self.jump(if_null, env) };

        let mut set_env = env.clone();
        let mut unset_env = env;
        if is_cell {
            self.note_cell_is_set(&mut set_env, slot);
        }
        if !shape.optional {
            return self.jump(if_present, set_env);
        }
        let mut var = None;
        if !is_cell {
            self.narrow(&mut unset_env, slot, None)?;
            var = self.narrow(&mut set_env, slot, Some(shape.present()))?;
        }
        let subject = if is_cell { subject } else { subject.as_stored().clone() };
        let unset = self.jump_block(if_null, unset_env)?;
        let set = self.jump_block(if_present, set_env)?;
        let unset_first = !is_second_written_first(&edges);
        self.steps.push(Step::IfSet(Box::new(IfSet { subject, var, set, unset, unset_first })));
        Ok(())
    }

    pub(super) fn note_cell_is_set(&mut self, env: &mut Env, cell: Slot) {
        self.define(env, cell, Some(Shape::plain(Base::Unit)));
    }

    fn jump_block(&mut self, edge: Edge, env: Env) -> Result<Block, Broken> {
        self.nested(|this| this.jump(edge, env))
    }
}

/// As in `if (!b) … else …`. The generated code keeps the order of the source.
fn is_second_written_first(edges: &[Edge]) -> bool {
    edges[0].is_else && !edges[1].is_else
}

/// Sides of a result that can share one arm.
pub(super) struct SideGroup<E> {
    pub sides: Vec<usize>,
    pub edge: Edge,
    pub effect: E,
}

/// Puts together the sides that go to one join point with the same effect.
pub(super) fn group_sides<E: Clone + Eq + Hash>(
    edges: &[Edge],
    effects: impl IntoIterator<Item = (usize, E)>,
) -> Vec<SideGroup<E>> {
    let mut groups: Vec<SideGroup<E>> = Vec::new();
    let mut positions = OrderedMap::default();
    for (side, effect) in effects {
        let edge = edges[side];
        let position = match edge.to {
            Destination::Join(join) => {
                *positions.entry((join, effect.clone())).or_insert(groups.len())
            }
            Destination::Exit(_) | Destination::Nowhere => groups.len(),
        };
        match groups.get_mut(position) {
            Some(group) => group.sides.push(side),
            None => groups.push(SideGroup { sides: vec![side], edge, effect }),
        }
    }
    groups
}
