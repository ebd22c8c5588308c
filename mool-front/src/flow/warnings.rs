//! Warnings about what is never reached, or can never finish.

use super::analysis::ClassFacts;
use crate::diagnostic::{Code, Diagnostic};
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{Block, ClassId, MethodId, Program, StateId};
use crate::source::Span;

pub fn unreached(
    program: &Program,
    class: ClassId,
    facts: &ClassFacts,
    diagnostics: &mut Vec<Diagnostic>,
) {
    endless_states(program, facts, class, diagnostics);
    if !program[class].is_extern() {
        unreached_states(program, &|state| facts.is_reached(program, state), class, diagnostics);
        unreached_methods(program, facts, class, diagnostics);
    } else if program[class].rust().is_some_and(|rust| !rust.is_used_by_mool) {
        let reached = reached_from_rust(program, class);
        unreached_states(program, &|state| reached.contains(&state), class, diagnostics);
    }
}

/// The states that constructors, calls and conversions lead to. Only an extern could give another.
fn reached_from_rust(program: &Program, class: ClassId) -> OrderedSet<StateId> {
    let mut supertypes: OrderedMap<StateId, Vec<StateId>> = OrderedMap::default();
    for &state in &program[class].states {
        for &subtype in &program[state].subtypes {
            supertypes.entry(subtype).or_default().push(state);
        }
    }
    let (mut reached, mut pending) = (OrderedSet::default(), program[class].first_states());
    while let Some(state) = pending.pop() {
        if reached.insert(state) {
            pending.extend(program[state].successors());
            pending.extend(supertypes.get(&state).into_iter().flatten());
        }
    }
    reached
}

fn span_of(program: &Program, state: StateId) -> Span {
    program[state].names.first().map_or(program[state].span, |name| name.span)
}

/// Of a run of states without names, only the first is reported.
fn unreached_states(
    program: &Program,
    is_reached: &dyn Fn(StateId) -> bool,
    class: ClassId,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let unreached = || program[class].states.iter().copied().filter(|&state| !is_reached(state));
    let followers: OrderedSet<StateId> = unreached()
        .flat_map(|state| program[state].successors().filter(move |&next| next != state))
        .collect();
    for state in unreached() {
        let is_unnamed = program[state].names.is_empty() || program[state].inline;
        if program[state].is_end() || (is_unnamed && followers.contains(&state)) {
            continue;
        }
        let message = format!(
            "no `{}` is ever in state `{}`",
            program[class].name.text,
            program.state_name(state)
        );
        let note = if program[state].inline {
            "no state that is reached is a subtype of it"
        } else if program[class].is_extern() {
            "no call that can happen leads there"
        } else {
            "no call that can happen leads there, so the methods that it offers are not checked there"
        };
        diagnostics.push(
            Diagnostic::new(Code::UnreachableState, span_of(program, state), message).note(note),
        );
    }
}

/// Reports each state from which an object cannot finish, if it is the first such state on some path.
fn endless_states(
    program: &Program,
    facts: &ClassFacts,
    class: ClassId,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let can_finish = program.distances(class, |state| !program[state].must_go_on());
    let next_states = program[class]
        .states
        .iter()
        .filter(|state| can_finish.contains_key(*state))
        .flat_map(|&state| program[state].successors());
    for state in next_states.chain(program[class].first_states()) {
        if !can_finish.contains_key(&state)
            && facts.is_reached(program, state)
            && !program[state].inline
        {
            let message = format!(
                "a `{}` in state `{}` can never be finished",
                program[class].name.text,
                program.state_name(state)
            );
            let help = "add a way to `end`, or `+ end` to let its owner stop";
            diagnostics.push(
                Diagnostic::new(Code::EndlessState, span_of(program, state), message).help(help),
            );
        }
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
