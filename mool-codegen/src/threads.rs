//! Finds the extern classes whose values can get to another thread, and so must be `Send`.

use mool_front::ordered::OrderedSet;
use mool_front::program::{ClassId, Program, StateId};
use mool_front::typed::{Shape, Step, Typed};

/// Those that a `spawn` takes or a shared object holds, at any depth.
pub fn sent_classes(program: &Program, typed: &Typed) -> OrderedSet<ClassId> {
    let held = |shape: &Shape| [shape.states.to_vec(), program.states_inside(shape.base)].concat();
    let states = (0..program.states.len() as u32).map(StateId);
    let mut pending: Vec<StateId> = states.filter(|&state| !program[state].is_linear()).collect();
    for step in typed.functions.iter().flat_map(|function| &function.body) {
        step.walk(&mut |step| {
            if let Step::Spawn { captures, .. } = step {
                let shapes = captures.iter().filter_map(|(_, value)| value.shape.as_ref());
                pending.extend(shapes.flat_map(held));
            }
        });
    }
    let mut sent = OrderedSet::default();
    while let Some(state) = pending.pop() {
        if !program[state].is_end() && sent.insert(state) {
            let fields = &typed.layouts[state.index()].fields;
            pending.extend(fields.iter().flat_map(|stored| held(&stored.shape)));
        }
    }
    sent.iter().map(|&state| program[state].class).collect()
}
