//! Finds the fields that each state stores.

use super::plan::Plan;
use super::{
    Access, Conversion, Function, Layout, Receiver, Shape, Step, Stored, Value, ValueKind,
};
use crate::flow::Analysis;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{FieldId, MethodId, Program, StateId};

pub fn of_states(program: &Program, analysis: &Analysis, plan: &Plan) -> Vec<Layout> {
    let states = || (0..program.states.len() as u32).map(StateId);
    let mut layouts: Vec<Layout> = states()
        .map(|state| Layout { is_reached: analysis.is_reached(state), ..Layout::default() })
        .collect();
    let mut needed: Vec<(StateId, FieldId)> = Vec::new();
    for (&state, solved) in analysis.classes.iter().flat_map(|facts| &facts.shared) {
        let methods: OrderedSet<MethodId> = solved.live_specs().map(|spec| spec.method).collect();
        let read: OrderedSet<FieldId> = methods
            .iter()
            .flat_map(|method| &analysis.effects[method.index()].read)
            .copied()
            .collect();
        let stored =
            read.iter().copied().filter(|&field| solved.context.is_cell(field)).filter_map(
                |field| {
                    let cell = &solved.cells[field.index()];
                    let shape = Shape::of_set(
                        &cell.set,
                        program[program[state].class].fields[field.index()].ty.base,
                    )?;
                    let access = if cell.is_stored { Access::UnderLock } else { Access::Plain };
                    (!shape.is_trivial(program)).then_some(Stored { field, shape, access })
                },
            );
        let layout = &mut layouts[state.index()];
        (layout.fields, layout.has_lock) =
            (stored.collect(), methods.iter().any(|&method| program[method].sync));
        needed.extend(layout.fields.iter().map(|stored| (state, stored.field)));
    }
    needed.extend(needed_by_methods(plan));
    for (&state, fields) in analysis
        .classes
        .iter()
        .flat_map(|facts| &facts.fields)
        .filter(|&(&state, _)| program[state].is_linear())
    {
        let linear = fields.entries().into_iter().filter(|(_, set)| set.may_be_linear());
        needed.extend(linear.map(|(field, _)| (state, FieldId(field as u32))));
    }

    // For each state, the earlier ones, each with the methods that lead from it. A subtype needs none.
    let mut ways_in: OrderedMap<StateId, OrderedMap<StateId, Vec<Option<MethodId>>>> =
        OrderedMap::default();
    for state in states() {
        let subtypes = program[state].subtypes.iter().map(|&subtype| (subtype, state, None));
        let calls = program[state]
            .transitions
            .iter()
            .flat_map(|call| call.successors().map(|next| (state, next, Some(call.method))));
        for (from, to, method) in calls.chain(subtypes) {
            ways_in.entry(to).or_default().entry(from).or_default().push(method);
        }
    }
    let mut seen = OrderedSet::default();
    while let Some((state, field)) = needed.pop() {
        let Some(shape) =
            seen.insert((state, field)).then(|| plan.field_shape(state, field)).flatten()
        else {
            continue;
        };
        let keeps = |method: &Option<MethodId>| {
            method.is_none_or(|method| !overwrites(plan, method, field))
        };
        let ways = ways_in
            .get(&state)
            .into_iter()
            .flatten()
            .filter(|(_, methods)| methods.iter().any(keeps));
        needed.extend(ways.map(|(&earlier, _)| (earlier, field)));
        if program[state].is_linear() && !shape.is_trivial(program) {
            layouts[state.index()].fields.push(Stored { field, shape, access: Access::Plain });
        }
    }
    layouts.iter_mut().for_each(|layout| layout.fields.sort_by_key(|stored| stored.field));
    layouts
}

/// What the methods of linear states read, pass to a helper, or must drop when they assign it.
fn needed_by_methods(plan: &Plan) -> Vec<(StateId, FieldId)> {
    let (program, all) = (plan.program, &plan.analysis.effects);
    let mut needed = Vec::new();
    for job in &plan.jobs {
        let Some(interface) = job.role.interface() else { continue };
        if let Receiver::Consumed(state) = interface.receiver {
            let method = interface.method;
            let (effects, fields) = (&all[method.index()], &program[program[state].class].fields);
            let is_passed_or_dropped =
                |field: &&FieldId| job.forwards || plan.owns_extern(fields[field.index()].ty.base);
            let passed_on =
                effects.self_calls.iter().flat_map(|callee| &*all[callee.index()].touched);
            let read = effects
                .read
                .iter()
                .chain(passed_on)
                .filter(|&&field| !overwrites(plan, method, field));
            needed.extend(
                effects
                    .touched
                    .iter()
                    .filter(is_passed_or_dropped)
                    .chain(read)
                    .map(|&field| (state, field)),
            );
        }
    }
    needed
}

fn overwrites(plan: &Plan, method: MethodId, field: FieldId) -> bool {
    plan.analysis.effects[method.index()].overwritten.binary_search(&field).is_ok()
}

/// What an object in a linear state has in a field that no method has touched.
pub fn untouched(program: &Program, shape: Option<Shape>, field: FieldId) -> Value {
    match shape {
        None => Value::null(),
        Some(shape) if shape.is_trivial(program) => Value::trivial(shape),
        shape => Value { kind: ValueKind::Field(field), shape },
    }
}

pub fn conversions(plan: &Plan, layouts: &[Layout]) -> Vec<Conversion> {
    let declared = plan.program.states.iter().zip(0..);
    let pairs = declared
        .flat_map(|(state, to)| state.subtypes.iter().map(move |&from| (from, StateId(to))));
    let conversion = |(from, to): (StateId, StateId)| {
        let value = |stored: &Stored| {
            (
                stored.field,
                untouched(plan.program, plan.field_shape(from, stored.field), stored.field),
            )
        };
        Conversion { from, to, fields: layouts[to.index()].fields.iter().map(value).collect() }
    };
    pairs.map(conversion).collect()
}

pub fn note_unlocked_accesses(functions: &[Function], layouts: &mut [Layout]) {
    fn note(step: &Step, is_locked: bool, layout: &mut Layout) {
        let mut touch = |field| {
            if let Some(position) = layout
                .position(field)
                .filter(|&at| !is_locked && layout.fields[at].access != Access::Plain)
            {
                layout.fields[position].access = Access::Concurrent;
            }
        };
        if let Step::Store(field, _) = step {
            touch(*field);
        }
        step.walk_values(&mut |value| {
            if let ValueKind::Field(field) = value.kind {
                touch(field);
            }
        });
        let stays_locked = is_locked && !matches!(step, Step::Spawn { .. });
        step.blocks().into_iter().flatten().for_each(|inner| note(inner, stays_locked, layout));
    }
    for function in functions {
        if let Some(state) = function.role.shared_state() {
            function
                .body
                .iter()
                .for_each(|step| note(step, function.locks, &mut layouts[state.index()]));
        }
    }
}
