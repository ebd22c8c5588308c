//! Finds the threads that need only a small stack: those that can neither recurse nor call the
//! user's Rust, of whose depth nothing is known.

use mool_front::graph;
use mool_front::typed::{FunctionId, Invocation, Step, Typed, ValueKind};

use crate::callees::Callees;

/// A quarter of the stack that `mool::spawn_shallow` gives, since frames are only estimated.
const SHALLOW_BYTES: usize = 512 << 10;

pub struct Stacks {
    callees: Callees,
    frame_bytes: Vec<usize>,
    /// For each function, the most that a call of it puts on the stack, if that has a bound.
    call_bytes: Vec<Option<usize>>,
}

impl Stacks {
    pub fn new(typed: &Typed, callees: Callees, frame_bytes: Vec<usize>) -> Self {
        let calls: Vec<Vec<Option<usize>>> =
            typed.functions.iter().map(|function| calls_in(&function.body, &callees)).collect();
        let edges: Vec<Vec<usize>> =
            calls.iter().map(|calls| calls.iter().flatten().copied().collect()).collect();
        let mut stacks = Self { callees, frame_bytes, call_bytes: vec![None; calls.len()] };
        // A function that recurses has a callee with no bound yet, and so gets none itself.
        for function in graph::successors_first(&graph::components(&edges)) {
            stacks.call_bytes[function] = stacks.bytes(function, &calls[function]);
        }
        stacks
    }

    /// `thread` is the body of a `spawn` in `function`.
    pub fn is_shallow(&self, function: FunctionId, thread: &[Step]) -> bool {
        let bytes = self.bytes(function.0, &calls_in(thread, &self.callees));
        bytes.is_some_and(|bytes| bytes <= SHALLOW_BYTES)
    }

    /// A frame of `function`, and the deepest of these calls.
    fn bytes(&self, function: usize, calls: &[Option<usize>]) -> Option<usize> {
        let mut deepest = 0;
        for &callee in calls {
            deepest = deepest.max(self.call_bytes[callee?]?);
        }
        Some(self.frame_bytes[function].saturating_add(deepest))
    }
}

/// The functions that a block calls on its own thread. `None` stands for the user's Rust.
fn calls_in(block: &[Step], callees: &Callees) -> Vec<Option<usize>> {
    let mut calls = Vec::new();
    let mut note = |call: &Invocation| calls.push(callees.of(call));
    let mut pending: Vec<&Step> = block.iter().collect();
    while let Some(step) = pending.pop() {
        match step {
            Step::Spawn { .. } => continue,
            Step::Call(call) => note(&call.invocation),
            _ => {}
        }
        step.walk_values(&mut |value| {
            if let ValueKind::Call(call) = &value.kind {
                note(call);
            }
        });
        pending.extend(step.blocks().into_iter().flatten());
    }
    calls
}
