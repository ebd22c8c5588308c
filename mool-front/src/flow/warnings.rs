//! Warnings about what is never reached, or can never finish.

use mool_usage::warnings;

use super::analysis::ClassFacts;
use crate::diagnostic::{Code, Diagnostic};
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{Block, ClassId, MethodId, Program};

pub fn unreached(
    program: &Program,
    class: ClassId,
    facts: &ClassFacts,
    diagnostics: &mut Vec<Diagnostic>,
) {
    // A Rust class has warned of its own states.
    if program[class].rust().is_some() {
        return;
    }
    let protocol = program.protocol(class);
    let is_reached = |state| facts.is_reached(program, state);
    let first = program[class].start.as_slice();
    diagnostics.extend(warnings::endless_states(protocol, first, &is_reached));
    if !program[class].is_extern() {
        let note = "no call that can happen leads there, so the methods that it offers are not checked there";
        diagnostics.extend(warnings::unreached_states(protocol, &is_reached, note));
        unreached_methods(program, facts, class, diagnostics);
    }
}

fn unreached_methods(
    program: &Program,
    facts: &ClassFacts,
    class: ClassId,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let reached = reached_statements(facts);
    // The warning about a state that is not reached covers the methods that it offers.
    let mut already_covered = OrderedSet::default();
    for &state in &program[class].states {
        if !facts.is_reached(program, state) {
            already_covered.extend(program[state].transitions.iter().map(|offer| offer.method));
        }
    }
    for &method in program[class].constructor.iter().chain(&program[class].methods) {
        if let (Some(reached), Some(body)) = (reached.get(&method), program[method].body()) {
            unreached_code(&body.block, true, &mut reached.iter().copied(), diagnostics);
        } else if !already_covered.contains(&method) {
            let name = &program[method].name;
            let message = format!("`{}` is never called", name.text);
            let note = "the usage does not name it, and no code that is reached self-calls it";
            diagnostics.push(Diagnostic::new(Code::UnusedMethod, name.span, message).note(note));
        }
    }
}

/// For each method that is called, whether any specialisation reaches each of its statements.
fn reached_statements(facts: &ClassFacts) -> OrderedMap<MethodId, Vec<bool>> {
    let mut reached = OrderedMap::default();
    for solution in facts.shared.values().chain([&facts.linear]) {
        for specialisation in solution.live() {
            let here = &specialisation.trace.reached;
            let anywhere = reached.entry(specialisation.method).or_insert_with(|| here.clone());
            for (anywhere, &here) in anywhere.iter_mut().zip(here) {
                *anywhere |= here;
            }
        }
    }
    reached
}

/// Reports the first statement of each stretch that is not reached. `reached` has an item for each
/// statement, in source order.
fn unreached_code(
    block: &Block,
    mut follows_reached: bool,
    reached: &mut impl Iterator<Item = bool>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for stmt in &block.stmts {
        let Some(is_reached) = reached.next() else { return };
        if follows_reached && !is_reached {
            let message = "this code is never reached";
            let note = "its names and types are checked, but not its protocols";
            diagnostics.push(Diagnostic::new(Code::UnreachableCode, stmt.span, message).note(note));
        }
        follows_reached = is_reached;
        for inner in stmt.blocks() {
            unreached_code(inner, is_reached, reached, diagnostics);
        }
    }
}
