//! Whether a program can do without the deep stack of a thread of its own. A process with one
//! thread allocates faster.

use mool_front::graph;
use mool_front::program::{Base, Program};
use mool_front::typed::{Shape, Step, Typed, ValueKind};

/// Half of the least that a main thread has on the usual systems.
const BUDGET_BYTES: usize = 512 << 10;
/// The copies of one value that a frame may hold without optimisation.
const COPIES: usize = 4;
const FIELD_BYTES: usize = 32;
const EXTERN_BYTES: usize = 512;

/// Without recursion, the stack never holds more than every frame once.
pub fn is_shallow(program: &Program, typed: &Typed) -> bool {
    let sizes = state_sizes(program, typed);
    let mut callees = vec![Vec::new(); program.methods.len() + 1];
    let mut bytes: usize = 0;
    for function in &typed.functions {
        let called = &mut callees
            [function.role.method().map_or(program.methods.len(), |method| method.index())];
        let mut add = |shape: Option<&Shape>| {
            bytes = bytes.saturating_add(size(shape, &sizes).saturating_mul(COPIES))
        };
        function.vars.iter().for_each(|var| add(Some(&var.shape)));
        for step in &function.body {
            step.walk(&mut |step| {
                if let Step::Call(call) = step {
                    called.push(call.invocation.method.index());
                }
                step.walk_values(&mut |value| {
                    add(value.shape.as_ref());
                    if let ValueKind::Call(call) = &value.kind {
                        called.push(call.method.index());
                    }
                });
            });
        }
        // An outside call that only forwards names its own method, and is no recursion.
        if function.forwards {
            called.pop();
        }
    }
    let component = graph::components(&callees);
    let recurses = |(caller, callees): (usize, &Vec<usize>)| {
        callees.iter().any(|&callee| component[callee] == component[caller])
    };
    bytes <= BUDGET_BYTES && !callees.iter().enumerate().any(recurses)
}

/// A field on a cycle is a pointer, and so counts as no more than any other.
fn state_sizes(program: &Program, typed: &Typed) -> Vec<usize> {
    let held = typed.layouts.iter().map(|layout| {
        layout
            .fields
            .iter()
            .flat_map(|stored| &*stored.shape.states)
            .map(|state| state.index())
            .collect()
    });
    let mut sizes = vec![0; program.states.len()];
    for state in graph::successors_first(&graph::components(&held.collect::<Vec<_>>())) {
        let own = if program[program.states[state].class].is_extern() { EXTERN_BYTES } else { 0 };
        let fields =
            typed.layouts[state].fields.iter().map(|stored| size(Some(&stored.shape), &sizes));
        sizes[state] = fields.fold(own, usize::saturating_add);
    }
    sizes
}

fn size(shape: Option<&Shape>, sizes: &[usize]) -> usize {
    match shape {
        Some(Shape { base: Base::Enum(_), .. }) => 2 * FIELD_BYTES,
        Some(shape) => shape
            .states
            .iter()
            .map(|state| sizes[state.index()])
            .max()
            .unwrap_or(0)
            .saturating_add(FIELD_BYTES),
        None => FIELD_BYTES,
    }
}
