//! Which fields each method can touch, judged from its text and that of all it self-calls.
//!
//! A method is checked once for each combination of sets in the fields that it touches, so leaving
//! out the others keeps both the checker's work and the generated code small.

use std::hash::Hash;
use std::sync::Arc;

use super::demands::{Demand, Demands};
use crate::graph;
use crate::ordered::{OrderedMap, OrderedSet, sorted_unique};
use crate::program::{
    Block, Body, Callee, Expr, ExprKind, FieldId, LocalId, MethodId, Place, Poison, Program,
    StmtKind,
};

/// Each list is sorted.
#[derive(Clone, Debug, Default)]
pub struct Effects {
    /// The fields that it reads or assigns, itself or through self calls.
    pub touched: Arc<[FieldId]>,
    /// The fields that it assigns or changes in place, itself or through self calls.
    pub assigned: Arc<[FieldId]>,
    /// The fields to which it does more than `&` allows, itself or through self calls.
    pub claimed: Arc<[FieldId]>,
    /// The parameters and locals whose values its own text hands on, as by `this.file = file`.
    pub handed_on: Vec<LocalId>,
    /// The fields that its own text reads.
    pub read: Vec<FieldId>,
    /// The fields that it assigns before it can read them or end.
    pub overwritten: Vec<FieldId>,
    /// Not those inside a `spawn`, which are outside calls.
    pub self_calls: Vec<MethodId>,
    /// The self calls inside a `spawn`.
    pub thread_calls: Vec<MethodId>,
}

impl Effects {
    /// Whether it can run while `field` is lent as `&`.
    pub fn only_looks_at(&self, field: FieldId) -> bool {
        self.claimed.binary_search(&field).is_err()
    }
}

/// The effects of every method, by its number.
pub fn find(program: &Program) -> Vec<Effects> {
    let demands = Demands::new(program);
    let mut all: Vec<Effects> =
        program.method_ids().map(|method| own_effects(program, &demands, method)).collect();
    let callees: Vec<Vec<usize>> = all
        .iter()
        .map(|effects| effects.self_calls.iter().map(|callee| callee.index()).collect())
        .collect();

    // Methods that call one another have the same effects. Callees are done before their callers.
    let component = graph::components(&callees);
    let order = graph::successors_first(&component);
    for members in order.chunk_by(|&a, &b| component[a] == component[b]) {
        let called = members.iter().flat_map(|&member| &callees[member]);
        let involved = sorted_unique(called.chain(members).copied().collect());
        if involved.len() == 1 {
            continue;
        }
        let touched = union(involved.iter().map(|&method| &*all[method].touched));
        let assigned = union(involved.iter().map(|&method| &*all[method].assigned));
        let claimed = union(involved.iter().map(|&method| &*all[method].claimed));
        for &member in members {
            all[member].claimed = Arc::clone(&claimed);
            all[member].touched = Arc::clone(&touched);
            all[member].assigned = Arc::clone(&assigned);
        }
    }
    all
}

fn union<'a>(lists: impl IntoIterator<Item = &'a [FieldId]>) -> Arc<[FieldId]> {
    sorted_unique(lists.into_iter().flatten().copied().collect()).into()
}

/// The fields that may be read after `method` has ended: by a method that self-called it, or by a
/// later outside call.
pub fn read_after(program: &Program, all: &[Effects], method: MethodId) -> OrderedSet<FieldId> {
    let Some(class) = program[method].class.map(|class| &program[class]) else {
        return OrderedSet::default();
    };
    let mut callers: OrderedMap<MethodId, Vec<MethodId>> = OrderedMap::default();
    for &caller in class.constructor.iter().chain(&class.methods) {
        for &callee in &all[caller.index()].self_calls {
            callers.entry(callee).or_default().push(caller);
        }
    }
    let callers_of = |callee| callers.get(&callee).into_iter().flatten().copied();
    let waiting = reachable(callers_of(method), callers_of);
    let is_running = |other: MethodId| other == method || waiting.contains(&other);

    let mut next_states = Vec::new();
    if class.constructor.is_some_and(is_running) {
        next_states.extend(class.start);
    }
    for offer in class.states.iter().flat_map(|&state| &program[state].transitions) {
        if is_running(offer.method) {
            next_states.extend(offer.successors());
        }
    }
    let later_states = reachable(next_states, |state| program[state].successors());
    let later_offers = later_states.iter().flat_map(|&state| &program[state].transitions);

    let roots = later_offers.map(|offer| offer.method).chain(waiting.iter().copied());
    let later_methods = reachable(roots, |caller: MethodId| {
        let effects = &all[caller.index()];
        effects.self_calls.iter().chain(&effects.thread_calls).copied()
    });
    later_methods.iter().flat_map(|later| &all[later.index()].read).copied().collect()
}

/// The roots, and all that `next` leads to from them in any number of steps.
fn reachable<T: Copy + Eq + Hash, Next: Iterator<Item = T>>(
    roots: impl IntoIterator<Item = T>,
    next: impl Fn(T) -> Next,
) -> OrderedSet<T> {
    let mut found: OrderedSet<T> = roots.into_iter().collect();
    let mut visited = 0;
    while let Some(&node) = found.get_index(visited) {
        found.extend(next(node));
        visited += 1;
    }
    found
}

fn own_effects(program: &Program, demands: &Demands, method: MethodId) -> Effects {
    let (Some(body), Some(class)) = (program[method].body(), program[method].class) else {
        return Effects::default();
    };
    let mut scan = Scan::default();
    scan.block(program, body, &body.block, false);
    if scan.poisons_everything {
        scan.assigned.extend((0..program[class].fields.len() as u32).map(FieldId));
    }
    let mut claimed = scan.assigned.clone();
    let mut handed_on = Vec::new();
    for (place, demand) in demands.of(body) {
        match place {
            Place::Field(field) if demand != Demand::Look => claimed.push(field),
            Place::Local(local) if demand == Demand::Take => handed_on.push(local),
            _ => {}
        }
    }
    Effects {
        claimed: sorted_unique(claimed).into(),
        handed_on: sorted_unique(handed_on),
        touched: union([&scan.read[..], &scan.assigned]),
        assigned: sorted_unique(scan.assigned).into(),
        overwritten: overwritten(&body.block),
        read: sorted_unique(scan.read),
        self_calls: sorted_unique(scan.self_calls),
        thread_calls: sorted_unique(scan.thread_calls),
    }
}

/// Looks at the assignments with which a body begins, as far as they make no call.
fn overwritten(block: &Block) -> Vec<FieldId> {
    let mut read = OrderedSet::default();
    let mut overwritten = Vec::new();
    for stmt in &block.stmts {
        let StmtKind::Assign(Place::Field(field), value) = &stmt.kind else { break };
        let mut has_call = false;
        value.walk(&mut |expr| match expr.kind {
            ExprKind::Call(_) => has_call = true,
            ExprKind::Place(place) => {
                read.insert(place);
            }
            _ => {}
        });
        if has_call {
            break;
        }
        if !read.contains(&Place::Field(*field)) {
            overwritten.push(*field);
        }
    }
    sorted_unique(overwritten)
}

/// What the text of one method names.
#[derive(Default)]
struct Scan {
    read: Vec<FieldId>,
    assigned: Vec<FieldId>,
    self_calls: Vec<MethodId>,
    thread_calls: Vec<MethodId>,
    /// It has an error that may have been meant to assign any field.
    poisons_everything: bool,
}

impl Scan {
    fn block(&mut self, program: &Program, body: &Body, block: &Block, in_spawn: bool) {
        for stmt in &block.stmts {
            match &stmt.kind {
                StmtKind::Assign(Place::Field(field), _) => self.assigned.push(*field),
                StmtKind::ForEach(each)
                    if body.locals[each.variable.index()].mode.changes_argument() =>
                {
                    self.assigned.extend(each.list.as_place().and_then(Place::as_field));
                }
                StmtKind::Spawn(spawn) => {
                    let places = spawn.mentions.iter().map(|mention| mention.place);
                    self.read.extend(places.filter_map(Place::as_field));
                }
                _ => {}
            }
            if let Some(expr) = stmt.expr() {
                expr.walk(&mut |expr| self.expr(program, expr, in_spawn));
            }
            for inner in stmt.blocks() {
                self.block(
                    program,
                    body,
                    inner,
                    in_spawn || matches!(stmt.kind, StmtKind::Spawn(_)),
                );
            }
        }
    }

    fn expr(&mut self, program: &Program, expr: &Expr, in_spawn: bool) {
        match &expr.kind {
            ExprKind::Place(Place::Field(field)) => self.read.push(*field),
            ExprKind::Call(call) => {
                self.assigned
                    .extend(call.changed_places(program).into_iter().filter_map(Place::as_field));
                match call.callee {
                    Callee::Own(callee) if in_spawn => self.thread_calls.push(callee),
                    Callee::Own(callee) => self.self_calls.push(callee),
                    _ => {}
                }
            }
            ExprKind::Error(Poison::Places(places)) => {
                self.read.extend(places.iter().copied().filter_map(Place::as_field));
            }
            ExprKind::Error(Poison::Everything) => self.poisons_everything = true,
            _ => {}
        }
    }
}
