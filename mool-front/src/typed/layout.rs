//! Finds the fields that each state stores: those that are set there and are *needed*.
//!
//! A field is needed in a state if a method there uses its value, if it holds a linear object, or if
//! a later state needs it and the call that leads there does not overwrite it first. With
//!
//! ```text
//! Open  = lin{show; Stale}       void show() { println(text); }
//! Stale = lin{reset; Open}       void reset() { text = "b"; }
//! ```
//!
//! `Open` stores `text`, and `Stale` stores nothing.

use super::plan::Plan;
use super::{
    Access, Conversion, Function, Layout, Receiver, Shape, Step, Stored, Value, ValueKind,
};
use crate::flow::solution::Solution;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{FieldId, MethodId, Program, StateId};

/// By state.
pub fn of_states(plan: &Plan) -> Vec<Layout> {
    let program = plan.program;
    let analysis = plan.analysis;
    let mut layouts: Vec<Layout> = program
        .state_ids()
        .map(|state| Layout { is_reached: analysis.is_reached(state), ..Layout::default() })
        .collect();

    let mut needed = needed_by_linear_methods(plan);
    needed.extend(linear_objects(plan));
    for (&state, solution) in analysis.classes.iter().flat_map(|facts| &facts.shared) {
        let layout = of_shared_state(plan, state, solution);
        needed.extend(layout.fields.iter().map(|stored| (state, stored.field)));
        layouts[state.index()] = layout;
    }

    // Follow each need back through the usage, as far as the field is set.
    let predecessors = predecessors(program);
    let mut seen = OrderedSet::default();
    while let Some((state, field)) = needed.pop() {
        if !seen.insert((state, field)) {
            continue;
        }
        let Some(shape) = plan.field_shape(state, field) else { continue };
        for (&earlier, ways) in &predecessors[state.index()] {
            if ways.iter().any(|way| way.keeps(plan, field)) {
                needed.push((earlier, field));
            }
        }
        if program[state].is_linear() && !shape.is_trivial(program) {
            layouts[state.index()].fields.push(Stored { field, shape, access: Access::Plain });
        }
    }
    for layout in &mut layouts {
        layout.fields.sort_by_key(|stored| stored.field);
    }
    layouts
}

/// A shared state stores the cells that its methods read.
fn of_shared_state(plan: &Plan, state: StateId, solution: &Solution) -> Layout {
    let methods: OrderedSet<MethodId> = solution.live().map(|live| live.method).collect();
    let read: OrderedSet<FieldId> =
        methods.iter().flat_map(|&method| &plan.effects(method).read).copied().collect();
    let mut fields = Vec::new();
    for field in read.into_iter().filter(|&field| solution.context.is_cell(field)) {
        let cell = &solution.cells[field.index()];
        if let Some(shape) = Shape::of_set(&cell.set, plan.field_type(state, field))
            && !shape.is_trivial(plan.program)
        {
            // `note_unlocked_accesses` corrects this once the bodies are written.
            let access = if cell.is_stored { Access::UnderLock } else { Access::Plain };
            fields.push(Stored { field, shape, access });
        }
    }
    let has_lock = methods.iter().any(|&method| plan.program[method].sync);
    Layout { is_reached: true, fields, has_lock }
}

/// What the methods of linear states read, pass to a helper, or must drop when they assign it.
fn needed_by_linear_methods(plan: &Plan) -> Vec<(StateId, FieldId)> {
    let mut needed = Vec::new();
    for job in &plan.jobs {
        if let (Some(borrowing), Some(method)) = (job.role.borrowing(), job.role.method()) {
            // A borrowed field is assigned in place, so it must have one.
            needed
                .extend(plan.effects(method).touched.iter().map(|&field| (borrowing.state, field)));
        }
        let (Receiver::Consumed(state), Some(method)) = (job.role.receiver(), job.role.method())
        else {
            continue;
        };
        let effects = plan.effects(method);
        for &field in effects.touched.iter() {
            if job.forwards || plan.owns_extern(plan.field_type(state, field)) {
                needed.push((state, field));
            }
        }
        let passed_on = effects.self_calls.iter().flat_map(|&it| plan.effects(it).touched.iter());
        for &field in effects.read.iter().chain(passed_on) {
            if !overwrites(plan, method, field) {
                needed.push((state, field));
            }
        }
    }
    needed
}

/// The fields that may hold a linear object, which lives as long as its owner keeps it.
fn linear_objects(plan: &Plan) -> Vec<(StateId, FieldId)> {
    let mut found = Vec::new();
    for (&state, fields) in plan.analysis.classes.iter().flat_map(|facts| &facts.fields) {
        if plan.program[state].is_linear() {
            let linear = fields.entries().into_iter().filter(|(_, set)| set.may_be_linear());
            found.extend(linear.map(|(field, _)| (state, FieldId(field as u32))));
        }
    }
    found
}

/// How an object gets from one state to another.
enum Way {
    Call(MethodId),
    /// It is passed as a declared state of which its own is a subtype.
    Conversion,
}

impl Way {
    fn keeps(&self, plan: &Plan, field: FieldId) -> bool {
        match *self {
            Self::Call(method) => !overwrites(plan, method, field),
            Self::Conversion => true,
        }
    }
}

/// By state: the states that lead to it, each with the ways in which it does.
fn predecessors(program: &Program) -> Vec<OrderedMap<StateId, Vec<Way>>> {
    let mut all: Vec<OrderedMap<StateId, Vec<Way>>> = Vec::new();
    all.resize_with(program.states.len(), OrderedMap::default);
    for state in program.state_ids() {
        for offer in &program[state].transitions {
            for next in offer.successors() {
                all[next.index()].entry(state).or_default().push(Way::Call(offer.method));
            }
        }
        for &subtype in &program[state].subtypes {
            all[state.index()].entry(subtype).or_default().push(Way::Conversion);
        }
    }
    all
}

fn overwrites(plan: &Plan, method: MethodId, field: FieldId) -> bool {
    plan.effects(method).overwritten.binary_search(&field).is_ok()
}

/// What an object in the linear state `state` has in a field that the running method leaves alone.
pub fn untouched(plan: &Plan, state: StateId, field: FieldId) -> Value {
    match plan.field_shape(state, field) {
        None => Value::null(),
        Some(shape) if shape.is_trivial(plan.program) => Value::trivial(shape),
        shape => Value { kind: ValueKind::Field(field), shape },
    }
}

pub fn conversions(plan: &Plan, layouts: &[Layout]) -> Vec<Conversion> {
    let mut conversions = Vec::new();
    for to in plan.program.state_ids() {
        for &from in &plan.program[to].subtypes {
            let stored = layouts[to.index()].fields.iter();
            let fields = stored.map(|stored| (stored.field, untouched(plan, from, stored.field)));
            conversions.push(Conversion { from, to, fields: fields.collect() });
        }
    }
    conversions
}

/// Marks as concurrent each cell that is written somewhere, and used somewhere outside the lock.
pub fn note_unlocked_accesses(functions: &[Function], layouts: &mut [Layout]) {
    for function in functions {
        if let Some(state) = function.role.shared_state() {
            note_accesses(&function.body, function.locks, &mut layouts[state.index()]);
        }
    }
}

fn note_accesses(block: &[Step], is_locked: bool, layout: &mut Layout) {
    for step in block {
        if !is_locked {
            if let Step::Store(field, _) = step {
                note_unlocked(*field, layout);
            }
            step.walk_values(&mut |value| {
                if let ValueKind::Field(field) = value.kind {
                    note_unlocked(field, layout);
                }
            });
        }
        // A thread does not hold its parent's lock.
        let stays_locked = is_locked && !matches!(step, Step::Spawn { .. });
        for inner in step.blocks() {
            note_accesses(inner, stays_locked, layout);
        }
    }
}

fn note_unlocked(field: FieldId, layout: &mut Layout) {
    if let Some(position) = layout.position(field)
        && layout.fields[position].access == Access::UnderLock
    {
        layout.fields[position].access = Access::Concurrent;
    }
}
