//! Marks the last use of each variable, at which its value can move instead of being cloned.
//!
//! This is liveness analysis. A variable is *live* at a point if some path from there uses it, and
//! a use is the last if the variable is not live after it. A use of a view is one of what it
//! views too, and a borrowed variable has no last use. Each block is read once, backwards.
//!
//! ```text
//! before                              after
//! print s                             print s
//! if b { exit s } else { exit "" }    if last b { exit last s } else { exit "" }
//! ```

use super::{Function, JoinId, Loop, Step, Value, ValueKind, VarInfo, viewed};
use crate::flow::trie::TrieSet;
use crate::ordered::{OrderedMap, sorted_unique};

pub fn mark(function: &mut Function) {
    let nothing = Live::new(function.vars.len());
    Marker { vars: &function.vars, nothing, at_joins: OrderedMap::default() }
        .block(&mut function.body);
}

/// The numbers of the live variables. None is removed at its definition: nothing uses it earlier,
/// so that would change no mark.
type Live = TrieSet;

struct Marker<'a> {
    vars: &'a [VarInfo],
    nothing: Live,
    at_joins: OrderedMap<JoinId, Live>,
}

impl Marker<'_> {
    /// Gives what is live at the start of the block.
    fn block(&mut self, block: &mut [Step]) -> Live {
        let mut live = self.nothing.clone();
        for step in block.iter_mut().rev() {
            live = self.after_operands(step, live);
            mark_operands(self.vars, step, &mut live);
        }
        live
    }

    /// Marks the blocks of a step, and gives what is live once its own values are evaluated.
    fn after_operands(&mut self, step: &mut Step, at_next_step: Live) -> Live {
        match step {
            Step::Block(join, body) => {
                self.at_joins.insert(join.id, at_next_step);
                self.block(body)
            }
            Step::Loop(repeated) => {
                let at_top = self.at_top(repeated);
                self.at_joins.insert(repeated.top.id, at_top);
                let mut live = self.block(&mut repeated.body);
                if let Some(each) = &mut repeated.each {
                    live.absorb(&self.block(&mut each.done));
                }
                live
            }
            Step::Spawn { body, .. } => {
                self.block(body);
                at_next_step
            }
            Step::Jump(jump) => self.at_joins[&jump.to].clone(),
            // A terminator is the last step, so nothing is live at the next one.
            _ => {
                let mut live = at_next_step;
                for block in step.blocks_mut() {
                    live.absorb(&self.block(block));
                }
                live
            }
        }
    }

    /// What the loop uses of the variables outside it, and what is live where it is left. This
    /// needs no fixed point, since a variable is never assigned again.
    fn at_top(&self, repeated: &Loop) -> Live {
        let mut targets = Vec::new();
        let mut used = Vec::new();
        for step in repeated.body.iter().chain(repeated.each.iter().flat_map(|each| &each.done)) {
            step.walk(&mut |step| {
                if let Step::Jump(jump) = step {
                    targets.push(jump.to);
                }
                step.walk_vars(&mut |var| {
                    used.extend([var].into_iter().chain(viewed(self.vars, var)))
                });
            });
        }
        let mut live = self.nothing.clone();
        // Only the join points outside the loop are known yet.
        for at_join in sorted_unique(targets).iter().filter_map(|join| self.at_joins.get(join)) {
            live.absorb(at_join);
        }
        for var in used.into_iter().filter(|&var| var < repeated.first_var) {
            live.insert(var.0);
        }
        live
    }
}

fn mark_operands(vars: &[VarInfo], step: &mut Step, live: &mut Live) {
    let is_exit = matches!(step, Step::Exit(_));
    let mut values = step.values_mut();
    if is_exit {
        // An exit is done with each of its values before it evaluates the next.
        for value in values.chunks_mut(1).rev() {
            mark_together(vars, value, live);
        }
    } else {
        mark_together(vars, &mut values, live);
    }
}

/// A variable that is named twice in `values` gets no mark, since one operand may still borrow it
/// while the other is evaluated.
fn mark_together(vars: &[VarInfo], values: &mut [&mut Value], live: &mut Live) {
    let mut named = Vec::new();
    for value in values.iter() {
        value.walk_vars(&mut |var| named.extend([var].into_iter().chain(viewed(vars, var))));
    }
    named.sort_unstable();
    for value in values {
        value.walk_mut(&mut |value| {
            if let ValueKind::Var { var, is_last } = &mut value.kind {
                let first = named.partition_point(|other| other < var);
                let is_named_twice = named.get(first + 1) == Some(var);
                *is_last = !is_named_twice && !live.contains(var.0) && !vars[var.0].is_borrowed();
            }
        });
    }
    for var in named {
        live.insert(var.0);
    }
}
