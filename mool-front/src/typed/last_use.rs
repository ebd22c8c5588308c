//! Marks the last use of each variable, at which its value can move instead of being copied.

use super::{Function, JoinId, Loop, Step, Success, Value, ValueKind};
use crate::flow::trie::{Notable, Trie};
use crate::ordered::OrderedMap;
use crate::ordered::sorted_unique;

pub fn mark(function: &mut Function) {
    let mut marker =
        Marker { nothing: Trie::new(function.vars.len()), at_labels: OrderedMap::default() };
    marker.block(&mut function.body);
}

/// The variables that are used later. One that is not yet defined may be among them, to no effect.
type Live = Trie<Used>;

#[derive(Clone)]
struct Used;

impl Notable for Used {
    fn is_notable(&self) -> bool {
        false
    }
}

struct Marker {
    nothing: Live,
    at_labels: OrderedMap<JoinId, Live>,
}

impl Marker {
    fn block(&mut self, block: &mut [Step]) -> Live {
        block.iter_mut().rev().fold(self.nothing.clone(), |after, step| self.step(step, after))
    }

    fn step(&mut self, step: &mut Step, after: Live) -> Live {
        let mut live = match step {
            Step::Block(join, body) => {
                self.at_labels.insert(join.id, after);
                self.block(body)
            }
            Step::Loop(repeated) => {
                let top = self.at_top(repeated);
                self.at_labels.insert(repeated.top.id, top);
                self.block(&mut repeated.body)
            }
            Step::Spawn { body, .. } => {
                self.block(body);
                after
            }
            Step::Jump(jump) => self.at_labels[&jump.to].clone(),
            Step::Exit(exit) => {
                let mut live = after;
                exit.fields.iter_mut().rev().for_each(|(_, value)| use_all(vec![value], &mut live));
                let answers = exit.fields.len();
                let mut values = step.values_mut();
                values.truncate(values.len() - answers);
                use_all(values, &mut live);
                return live;
            }
            _ => {
                let goes_on =
                    !matches!(step, Step::Call(call) if !matches!(call.success, Success::Next(_)));
                let ways: Vec<Live> =
                    step.blocks_mut().into_iter().map(|block| self.block(block)).collect();
                goes_on
                    .then_some(after)
                    .into_iter()
                    .chain(ways)
                    .reduce(unite)
                    .unwrap_or_else(|| self.nothing.clone())
            }
        };
        use_all(step.values_mut(), &mut live);
        live
    }

    /// What the loop uses of the variables outside it, and what is used after it.
    fn at_top(&self, repeated: &Loop) -> Live {
        let (mut labels, mut used) = (Vec::new(), Vec::new());
        for step in &repeated.body {
            step.walk(&mut |step| {
                labels.extend(if let Step::Jump(jump) = step { Some(jump.to.0) } else { None });
                step.walk_values(&mut |value| {
                    used.extend(value.var().filter(|&var| var < repeated.first_var))
                });
            });
        }
        let labels = sorted_unique(labels);
        let after =
            labels.into_iter().filter_map(|label| self.at_labels.get(&JoinId(label))).cloned();
        let mut live = after.reduce(unite).unwrap_or_else(|| self.nothing.clone());
        used.into_iter().for_each(|var| live.set(var.0, Used));
        live
    }
}

fn unite(mut all: Live, more: Live) -> Live {
    if all.is_empty() {
        return more;
    }
    more.changes_since(&all.clone(), &mut |var, _| {
        if all.get(var).is_none() {
            all.set(var, Used);
        }
    });
    all
}

/// A variable that is named twice may still be borrowed by one operand while the other is evaluated.
fn use_all(mut values: Vec<&mut Value>, live: &mut Live) {
    let mut named = Vec::new();
    values.iter().for_each(|value| value.walk(&mut |value| named.extend(value.var())));
    named.sort();
    for value in &mut values {
        value.walk_mut(&mut |value| {
            if let ValueKind::Var { var, is_last } = &mut value.kind {
                let is_named_again =
                    named.get(named.partition_point(|other| other < var) + 1) == Some(var);
                *is_last = !is_named_again && live.get(var.0).is_none();
            }
        });
    }
    for var in named {
        if live.get(var.0).is_none() {
            live.set(var.0, Used);
        }
    }
}
