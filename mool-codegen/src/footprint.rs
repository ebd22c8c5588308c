//! Rough sizes of states and functions, and what follows from them: how much stack a program
//! needs, and which methods are worth inlining.

use mool_front::graph;
use mool_front::program::{Base, Program, StateId};
use mool_front::typed::{Function, FunctionId, Role, Shape, Step, Typed, ValueKind};

use crate::callees::Callees;
use crate::stacks::Stacks;

#[derive(Clone, Copy)]
pub enum Stack {
    /// The main thread's will do, and a process with one thread allocates faster.
    Ordinary,
    /// So many MiB, for the deepest recursion that Mool promises.
    Deep(usize),
}

const FIELD_BYTES: usize = 32;
const EXTERN_BYTES: usize = 512;
/// The copies of one value that a frame holds without optimisation.
const COPIES: usize = 2;
/// A quarter of the least that a main thread has on the usual systems.
const ORDINARY_STACK_BYTES: usize = 256 << 10;
const RECURSION_DEPTH: usize = 100_000;
const DEEP_STACK_MIB: std::ops::RangeInclusive<usize> = 1 << 10..=16 << 10;
/// A state past this is copied in and out of each call that is not inlined.
const SMALL_STATE_BYTES: usize = 4 * FIELD_BYTES;
/// The expressions that forced inlining may add, over all the calls of one function.
const INLINING_BUDGET: usize = 4_000;

pub struct Footprints {
    pub stack: Stack,
    pub threads: Stacks,
    must_inline: Vec<bool>,
}

#[derive(Default)]
struct Measure {
    /// One for each call.
    callees: Vec<usize>,
    expressions: usize,
    frame_bytes: usize,
    /// What a call moves in.
    moved_bytes: usize,
}

impl Footprints {
    pub fn new(program: &Program, typed: &Typed) -> Self {
        let targets = Callees::new(typed);
        let mut measures = measures(program, typed, &targets);
        let callees: Vec<Vec<usize>> =
            measures.iter_mut().map(|measure| std::mem::take(&mut measure.callees)).collect();
        let component = graph::components(&callees);
        let mut calls = vec![0; measures.len()];
        for &callee in callees.iter().flatten() {
            calls[callee] += 1;
        }

        let mut must_inline = vec![false; measures.len()];
        let mut all_frames = 0_usize;
        let mut recursive_frame = None;
        for function in graph::successors_first(&component) {
            let recurses =
                callees[function].iter().any(|&callee| component[callee] == component[function]);
            for &callee in callees[function].iter().filter(|&&callee| must_inline[callee]) {
                measures[function].expressions += measures[callee].expressions;
            }
            let Measure { expressions, frame_bytes, moved_bytes, .. } = measures[function];
            must_inline[function] = !recurses
                && moved_bytes > SMALL_STATE_BYTES
                && expressions * calls[function].max(1) <= INLINING_BUDGET;
            all_frames = all_frames.saturating_add(frame_bytes);
            recursive_frame = recursive_frame.max(recurses.then_some(frame_bytes));
        }
        // Without recursion, the stack never holds more than every frame once.
        let bytes =
            recursive_frame.unwrap_or(0).saturating_mul(RECURSION_DEPTH).saturating_add(all_frames);
        let stack = match recursive_frame {
            None if bytes <= ORDINARY_STACK_BYTES => Stack::Ordinary,
            _ => Stack::Deep((bytes >> 20).clamp(*DEEP_STACK_MIB.start(), *DEEP_STACK_MIB.end())),
        };
        let frame_bytes = measures.iter().map(|measure| measure.frame_bytes).collect();
        Self { stack, threads: Stacks::new(typed, targets, frame_bytes), must_inline }
    }

    pub fn must_inline(&self, function: FunctionId) -> bool {
        self.must_inline[function.0]
    }
}

fn measures(program: &Program, typed: &Typed, callees: &Callees) -> Vec<Measure> {
    let sizes = state_sizes(program, typed);
    typed.functions.iter().map(|function| measure(function, &sizes, callees)).collect()
}

fn measure(function: &Function, sizes: &[usize], callees: &Callees) -> Measure {
    let mut found = Measure::default();
    let mut bytes = function
        .vars
        .iter()
        .fold(FIELD_BYTES, |sum, var| sum.saturating_add(size(Some(&var.shape), sizes)));
    for step in &function.body {
        step.walk(&mut |step| {
            if let Step::Call(call) = step {
                found.callees.extend(callees.of(&call.invocation));
            }
            step.walk_values(&mut |value| {
                found.expressions += 1;
                bytes = bytes.saturating_add(size(value.shape.as_ref(), sizes));
                if let ValueKind::Call(call) = &value.kind {
                    found.callees.extend(callees.of(call));
                }
            });
        });
    }
    let moved_bytes = match &function.role {
        role if role.borrowing().is_some() => 0,
        Role::Method(state, _) if function.role.shared_state().is_none() => sizes[state.index()],
        Role::Helper(interface) => interface
            .inputs
            .iter()
            .fold(0, |sum: usize, input| sum.saturating_add(size(Some(&input.shape), sizes))),
        _ => 0,
    };
    Measure { frame_bytes: bytes.saturating_mul(COPIES), moved_bytes, ..found }
}

/// A shared state is a pointer, and a field on a cycle counts as no more than one.
fn state_sizes(program: &Program, typed: &Typed) -> Vec<usize> {
    let mut held = vec![Vec::new(); typed.layouts.len()];
    for (held, layout) in held.iter_mut().zip(&typed.layouts) {
        for stored in &layout.fields {
            held.extend(stored.shape.states.iter().map(|state| state.index()));
        }
    }
    let component = graph::components(&held);
    let mut sizes = vec![0; held.len()];
    for state in graph::successors_first(&component) {
        let described = &program[StateId(state as u32)];
        if !described.is_linear() {
            continue;
        }
        let own = if program[described.class].is_extern() { EXTERN_BYTES } else { 0 };
        sizes[state] = typed.layouts[state].fields.iter().fold(own, |sum, stored| {
            let is_on_cycle = stored
                .shape
                .states
                .iter()
                .any(|inner| component[inner.index()] == component[state]);
            sum.saturating_add(size(Some(&stored.shape).filter(|_| !is_on_cycle), &sizes))
        });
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
