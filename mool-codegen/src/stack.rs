//! Estimates the stack that a program needs when it is compiled without optimisation.

use mool_front::graph;
use mool_front::program::{Base, Program};
use mool_front::typed::{Shape, Step, Typed, ValueKind};

#[derive(Clone, Copy)]
pub enum Stack {
    /// The main thread's will do, and a process with one thread allocates faster.
    Ordinary,
    /// So many MiB, for the deepest recursion that Mool promises.
    Deep(usize),
}

/// A quarter of the least that a main thread has on the usual systems.
const ORDINARY_BYTES: usize = 256 << 10;
const RECURSION_DEPTH: usize = 100_000;
const DEEP_MIB: std::ops::RangeInclusive<usize> = 1 << 10..=16 << 10;
/// The copies of one value that a frame holds.
const COPIES: usize = 2;
const FIELD_BYTES: usize = 32;
const EXTERN_BYTES: usize = 512;

pub fn needed(program: &Program, typed: &Typed) -> Stack {
    let sizes = state_sizes(program, typed);
    let mut callees = vec![Vec::new(); program.methods.len() + 1];
    let (mut frames, mut total) = (vec![0; callees.len()], 0_usize);
    for function in &typed.functions {
        let caller = function.role.method().map_or(program.methods.len(), |method| method.index());
        let (called, mut bytes) = (&mut callees[caller], 0_usize);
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
        frames[caller] = bytes.max(frames[caller]);
        total = total.saturating_add(bytes);
    }
    let component = graph::components(&callees);
    let recurses = |&caller: &usize| {
        callees[caller].iter().any(|&callee| component[callee] == component[caller])
    };
    match (0..callees.len()).filter(recurses).map(|caller| frames[caller]).max() {
        // Without recursion, the stack never holds more than every frame once.
        None if total <= ORDINARY_BYTES => Stack::Ordinary,
        frame => {
            let bytes = frame.unwrap_or(0).saturating_mul(RECURSION_DEPTH).saturating_add(total);
            Stack::Deep((bytes >> 20).clamp(*DEEP_MIB.start(), *DEEP_MIB.end()))
        }
    }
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
