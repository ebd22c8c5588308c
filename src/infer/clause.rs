//! An automaton as text, with names for its states.

use std::collections::HashSet;
use std::sync::Arc;

use mool_front::program::{Base, Lending, MethodId, Program};
use mool_front::source::FileId;
use mool_front::usage::StateKind;

use super::automaton::{Automaton, Call, State};
use crate::fmt;

/// A state that offers more methods of its own than this is not named for them.
const MOST_IN_A_NAME: usize = 2;

/// The clause on one line. Each of `given` is a name that the program's types use, with its state.
/// The offers in `starred` are written once, after `* =`.
pub fn write(
    program: &Program,
    automaton: &Automaton,
    given: &[(Arc<str>, usize)],
    starred: &[(MethodId, Lending)],
) -> String {
    let names = names(program, automaton, given);
    let writer = Writer { program, automaton, names: &names, starred };
    let states = automaton.states.iter().zip(&names).filter(|(state, _)| !state.is_end());
    let mut definitions: Vec<String> =
        states.map(|(state, name)| format!("{name} = {}", writer.state(state))).collect();
    if given.is_empty() && automaton.states[0].kind == StateKind::Shared {
        return format!("usage {};", writer.state(&automaton.states[0]));
    }
    let aliases = given.iter().filter(|(name, state)| **name != names[*state]);
    definitions.extend(aliases.map(|(name, state)| format!("{name} = {}", names[*state])));
    if !starred.is_empty() {
        let offers =
            starred.iter().map(|&(method, it)| borrowing_offer(&program[method].name.text, it));
        definitions.push(format!("* = lin{{{}}}", offers.collect::<Vec<_>>().join(" + ")));
    }
    let word = if definitions.is_empty() { "" } else { " where " };
    format!("usage {}{word}{};", names[0], definitions.join(" "))
}

pub fn borrowing_offer(method: &str, lending: Lending) -> String {
    match lending {
        Lending::Shared => format!("&{method}"),
        Lending::Mutable => format!("&mut {method}"),
    }
}

/// The clause as `fmt` lays it out in a class, less that indentation.
pub fn laid_out(clause: &str) -> String {
    let Ok(class) = fmt::format(FileId(0), &format!("class C {{ {clause} }}")) else {
        return format!("{clause}\n");
    };
    class
        .lines()
        .filter_map(|line| line.strip_prefix("    "))
        .flat_map(|line| [line, "\n"])
        .collect()
}

struct Writer<'a> {
    program: &'a Program,
    automaton: &'a Automaton,
    names: &'a [String],
    starred: &'a [(MethodId, Lending)],
}

impl Writer<'_> {
    fn state(&self, state: &State) -> String {
        if state.is_end() {
            return "end".to_owned();
        }
        if state.kind == StateKind::Shared {
            let methods: Vec<&str> =
                state.calls.iter().map(|call| &*self.program[call.method].name.text).collect();
            return format!("*{{{}}}", methods.join(" + "));
        }
        let stop = (state.kind == StateKind::Stoppable).then(|| "end".to_owned());
        let is_own = |call: &&Call| self.starred.iter().all(|&(method, _)| method != call.method);
        let branches: Vec<String> =
            state.calls.iter().filter(is_own).map(|call| self.branch(call)).chain(stop).collect();
        format!("lin{{{}}}", branches.join(" + "))
    }

    fn branch(&self, call: &Call) -> String {
        let method = &self.program[call.method];
        if let Some(lending) = call.lending {
            return borrowing_offer(&method.name.text, lending);
        }
        let sides: Vec<&str> = call.next.iter().map(|&state| &*self.names[state]).collect();
        let next = match sides[..] {
            [only] => only.to_owned(),
            _ if method.result.base == Base::Bool => format!("<{}>", sides.join(" + ")),
            _ => {
                let labelled = |(side, state)| {
                    format!("{}: {state}", self.program.side_name(method.result.base, side))
                };
                format!(
                    "<{}>",
                    sides.iter().enumerate().map(labelled).collect::<Vec<_>>().join(", ")
                )
            }
        };
        match call.failure.filter(|&state| !self.automaton.states[state].is_end()) {
            Some(failed) => format!("{}; {next} throws {}", method.name.text, self.names[failed]),
            None => format!("{}; {next}", method.name.text),
        }
    }
}

/// A state is named for the methods that set it apart, or else for the call that first leads there.
fn names(program: &Program, automaton: &Automaton, given: &[(Arc<str>, usize)]) -> Vec<String> {
    let word = |method: MethodId| capitalised(&program[method].name.text);
    let mut arrivals: Vec<Option<String>> = vec![None; automaton.states.len()];
    arrivals[0] = Some("Start".to_owned());
    for call in automaton.states.iter().flat_map(|state| &state.calls) {
        let is_choice = call.next.len() > 1;
        for (side, &next) in call.next.iter().enumerate() {
            let label = if is_choice {
                program.side_name(program[call.method].result.base, side)
            } else {
                ""
            };
            arrivals[next]
                .get_or_insert_with(|| format!("After{}{}", word(call.method), capitalised(label)));
        }
        if let Some(failed) = call.failure {
            arrivals[failed].get_or_insert_with(|| format!("{}Failed", word(call.method)));
        }
    }

    let linear = || {
        automaton.states.iter().filter(|state| state.kind != StateKind::Shared && !state.is_end())
    };
    let mut everywhere: Vec<MethodId> =
        linear().take(1).flat_map(|state| &state.calls).map(|call| call.method).collect();
    linear().for_each(|state| {
        everywhere.retain(|&method| state.calls.iter().any(|call| call.method == method))
    });

    let mut taken: HashSet<String> = given.iter().map(|(name, _)| name.to_string()).collect();
    let name = |(number, (state, arrival)): (usize, (&State, Option<String>))| {
        if state.is_end() {
            return "end".to_owned();
        }
        if let Some((name, _)) = given.iter().find(|(_, state)| *state == number) {
            return name.to_string();
        }
        let is_telling =
            |call: &&Call| state.calls.len() == 1 || !everywhere.contains(&call.method);
        let telling: Vec<String> =
            state.calls.iter().filter(is_telling).map(|call| word(call.method)).collect();
        let own = match state.kind {
            StateKind::Shared => Some("Shared".to_owned()),
            _ => (1..=MOST_IN_A_NAME)
                .contains(&telling.len())
                .then(|| format!("Can{}", telling.join("Or"))),
        };
        let base = own.filter(|own| !taken.contains(own)).or(arrival).unwrap_or_default();
        let numbered = (2..).map(|number| format!("{base}{number}"));
        let free =
            std::iter::once(base.clone()).chain(numbered).find(|name| taken.insert(name.clone()));
        free.unwrap_or(base)
    };
    automaton.states.iter().zip(arrivals).enumerate().map(name).collect()
}

fn capitalised(name: &str) -> String {
    let words = name.split('_').map(str::chars);
    words
        .flat_map(|mut letters| {
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters)
        })
        .collect()
}
