//! Which functions in the `impl` blocks of a class a name means.
//!
//! A `Method` cannot tell: functions that look alike to Mool share one, even if they are for
//! different Rust types. The state in which the name is offered or called decides.

use mool_class::description::{Function, Receiver};
use mool_front::program::{MethodId, Program, StateId, Symbol};
use mool_front::source::Span;

use super::navigation::symbol_at;
use super::snapshot::View;

pub fn all(program: &Program) -> impl Iterator<Item = &Function> {
    program
        .classes
        .iter()
        .filter_map(|class| class.rust())
        .flat_map(|it| &it.class.description.functions)
}

/// The name at `offset` with its functions, if it names any.
pub fn at(view: View<'_>, offset: u32) -> Option<(Span, Vec<&Function>)> {
    let program = &view.snapshot.program;
    if let Some(declared) = all(program).find(|it| view.touches(it.name.span, offset)) {
        return Some((declared.name.span, vec![declared]));
    }
    let (name, Symbol::Method(method)) = symbol_at(view, offset)? else { return None };
    let mut states = program[program[method].class?].states.clone();
    states.retain(|&state| program[state].transitions.iter().any(|offer| offer.span == name));
    let calls = &view.snapshot.analysis.observations().calls;
    states.extend(calls.iter().filter(|call| call.name == name).flat_map(|call| &call.before));
    let functions = offered(program, method, &states);
    (!functions.is_empty()).then_some((name, functions))
}

/// The functions that `states` offer by the name of `method`, or else all that it could mean.
pub fn offered<'a>(
    program: &'a Program,
    method: MethodId,
    states: &[StateId],
) -> Vec<&'a Function> {
    let Some(rust) = program[method].class.and_then(|class| program[class].rust()) else {
        return Vec::new();
    };
    let is_held = |function: &Function| {
        function.receiver != Receiver::None
            && states.iter().any(|&state| program.held_type(state) == Some(function.owner))
    };
    let mut functions: Vec<&Function> = rust.class.description.functions.iter().collect();
    functions.retain(|function| function.name.text == program[method].name.text);
    if functions.iter().any(|function| is_held(function)) {
        functions.retain(|function| is_held(function));
    } else if program.is_constructor(method) {
        functions.retain(|function| function.receiver == Receiver::None);
    }
    functions
}
