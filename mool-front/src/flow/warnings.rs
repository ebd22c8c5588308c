//! Warnings about what is never reached, or can never finish.

use super::ClassFacts;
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
        states(program, facts, class, diagnostics);
        methods(program, facts, class, diagnostics);
    }
}

fn span_of(program: &Program, state: StateId) -> Span {
    program[state].names.first().map_or(program[state].span, |name| name.span)
}

/// Of a run of states without names, only the first is reported.
fn states(
    program: &Program,
    facts: &ClassFacts,
    class: ClassId,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let unreached =
        || program[class].states.iter().copied().filter(|&state| !facts.is_reached(program, state));
    let followers: OrderedSet<StateId> = unreached()
        .flat_map(|state| program[state].successors().filter(move |&next| next != state))
        .collect();
    for state in unreached() {
        let is_follower = program[state].names.is_empty() && followers.contains(&state);
        if program[state].is_end()
            || is_follower
            || program[state].inline && followers.contains(&state)
        {
            continue;
        }
        let message = format!(
            "no `{}` is ever in state `{}`",
            program[class].name.text,
            program.state_name(state)
        );
        let note = match program[state].inline {
            true => "no state that is reached is a subtype of it",
            false => {
                "no call that can happen leads there, so the methods that it offers are not checked there"
            }
        };
        diagnostics.push(
            Diagnostic::new(Code::UnreachableState, span_of(program, state), message).note(note),
        );
    }
}

/// Reports the states through which an object comes to have no way to finish.
fn endless_states(
    program: &Program,
    facts: &ClassFacts,
    class: ClassId,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let can_finish = program.distances(class, |state| !program[state].must_go_on());
    let ways_in = program[class]
        .states
        .iter()
        .filter(|state| can_finish.contains_key(*state))
        .flat_map(|&state| program[state].successors());
    for state in ways_in.chain(program[class].start) {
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

fn methods(
    program: &Program,
    facts: &ClassFacts,
    class: ClassId,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut reached: OrderedMap<MethodId, Vec<bool>> = OrderedMap::default();
    for spec in facts.shared.values().chain([&facts.linear]).flat_map(|solved| solved.live_specs())
    {
        let statements = reached.entry(spec.method).or_insert_with(|| spec.trace.reached.clone());
        statements.iter_mut().zip(&spec.trace.reached).for_each(|(any, &here)| *any |= here);
    }
    let unreached_states =
        program[class].states.iter().filter(|&&state| !facts.is_reached(program, state));
    let warned_of: OrderedSet<MethodId> = unreached_states
        .flat_map(|&state| &program[state].transitions)
        .map(|offer| offer.method)
        .collect();
    for &method in program[class].constructor.iter().chain(&program[class].methods) {
        match (reached.get(&method), program[method].body()) {
            (Some(reached), Some(body)) => {
                code(&body.block, true, &mut reached.iter().copied(), diagnostics)
            }
            _ if warned_of.contains(&method) => {}
            _ => {
                let name = &program[method].name;
                let warning = Diagnostic::new(
                    Code::UnusedMethod,
                    name.span,
                    format!("`{}` is never called", name.text),
                );
                diagnostics.push(
                    warning.note(
                        "the usage does not name it, and no code that is reached self-calls it",
                    ),
                );
            }
        }
    }
}

/// Reports the first statement of each stretch that is not reached.
fn code(
    block: &Block,
    mut follows_reached: bool,
    reached: &mut impl Iterator<Item = bool>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for stmt in &block.stmts {
        let is_reached = reached.next().unwrap_or(true);
        if follows_reached && !is_reached {
            let warning =
                Diagnostic::new(Code::UnreachableCode, stmt.span, "this code is never reached");
            diagnostics
                .push(warning.note("its names and types are checked, but not its protocols"));
        }
        follows_reached = is_reached;
        stmt.blocks().into_iter().for_each(|inner| code(inner, is_reached, reached, diagnostics));
    }
}
