//! Which fields each method can touch, judged from its text and that of all it self-calls.

use std::sync::Arc;

use crate::graph;
use crate::ordered::OrderedSet;
use crate::ordered::sorted_unique;
use crate::program::{
    Block, Callee, ExprKind, FieldId, MethodId, Place, Poison, Program, StmtKind,
};

/// Each list is sorted.
#[derive(Clone, Debug, Default)]
pub struct Effects {
    pub touched: Arc<[FieldId]>,
    pub assigned: Arc<[FieldId]>,
    /// The fields that its own text reads.
    pub read: Vec<FieldId>,
    /// The fields that it assigns before it can read them or end.
    pub overwritten: Vec<FieldId>,
    /// Not those inside a `spawn`, which are outside calls.
    pub self_calls: Vec<MethodId>,
}

/// The effects of every method, by its number.
pub fn find(program: &Program) -> Vec<Effects> {
    let mut all: Vec<Effects> =
        program.method_ids().map(|method| own_effects(program, method)).collect();
    let callees =
        |effects: &Effects| effects.self_calls.iter().map(|callee| callee.index()).collect();
    let component = graph::components(&all.iter().map(callees).collect::<Vec<_>>());
    for members in
        graph::successors_first(&component).chunk_by(|&a, &b| component[a] == component[b])
    {
        let callees =
            members.iter().flat_map(|&member| &all[member].self_calls).map(|callee| callee.index());
        let involved = sorted_unique(callees.chain(members.iter().copied()).collect());
        if involved.len() > 1 {
            let unite = |list: fn(&Effects) -> &[FieldId]| -> Arc<[FieldId]> {
                sorted_unique(
                    involved.iter().flat_map(|&method| list(&all[method])).copied().collect(),
                )
                .into()
            };
            let (touched, assigned) =
                (unite(|effects| &effects.touched), unite(|effects| &effects.assigned));
            for &member in members {
                (all[member].touched, all[member].assigned) = (touched.clone(), assigned.clone());
            }
        }
    }
    all
}

fn own_effects(program: &Program, method: MethodId) -> Effects {
    let (Some(body), Some(class)) = (program[method].body(), program[method].class) else {
        return Effects::default();
    };
    let mut found = Found::default();
    found.scan(&body.block, false);
    if found.doubts_everything {
        found.assigned.extend((0..program[class].fields.len() as u32).map(FieldId));
    }
    let touched = sorted_unique([&found.read[..], &found.assigned].concat()).into();
    let assigned = sorted_unique(found.assigned).into();
    Effects {
        touched,
        assigned,
        overwritten: overwritten(&body.block),
        read: sorted_unique(found.read),
        self_calls: sorted_unique(found.self_calls),
    }
}

/// Looks at the assignments with which a body begins, as far as they make no call.
fn overwritten(block: &Block) -> Vec<FieldId> {
    let (mut read, mut overwritten) = (OrderedSet::default(), Vec::new());
    for stmt in &block.stmts {
        let StmtKind::Assign(Place::Field(field), value) = &stmt.kind else { break };
        let mut calls = false;
        value.walk(&mut |expr| {
            calls |= matches!(expr.kind, ExprKind::Call(_));
            read.extend(expr.as_place());
        });
        if calls {
            break;
        }
        overwritten.extend((!read.contains(&Place::Field(*field))).then_some(*field));
    }
    sorted_unique(overwritten)
}

#[derive(Default)]
struct Found {
    read: Vec<FieldId>,
    assigned: Vec<FieldId>,
    self_calls: Vec<MethodId>,
    doubts_everything: bool,
}

impl Found {
    fn scan(&mut self, block: &Block, in_spawn: bool) {
        let field =
            |place: &Place| if let Place::Field(field) = *place { Some(field) } else { None };
        for stmt in &block.stmts {
            match &stmt.kind {
                StmtKind::Assign(place, _) => self.assigned.extend(field(place)),
                StmtKind::Spawn(spawn) => self
                    .read
                    .extend(spawn.mentions.iter().filter_map(|mention| field(&mention.place))),
                _ => {}
            }
            if let Some(expr) = stmt.expr() {
                expr.walk(&mut |expr| match &expr.kind {
                    ExprKind::Place(place) => self.read.extend(field(place)),
                    ExprKind::Call(call) => match call.callee {
                        Callee::Own(callee) if !in_spawn => self.self_calls.push(callee),
                        _ => {}
                    },
                    ExprKind::Error(Poison::Places(places)) => {
                        self.read.extend(places.iter().filter_map(field))
                    }
                    ExprKind::Error(Poison::Everything) => self.doubts_everything = true,
                    _ => {}
                });
            }
            for inner in stmt.blocks() {
                self.scan(inner, in_spawn || matches!(stmt.kind, StmtKind::Spawn(_)));
            }
        }
    }
}
