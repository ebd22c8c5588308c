//! Says which method or field stands in the way: of any usage, or of a place in the one found.

use std::collections::BTreeSet;

use mool_front::diagnostic::{Code, Diagnostic};
use mool_front::flow::Possibility;
use mool_front::program::{FieldId, MethodId};

use super::explore::{Exploration, MOST_STATES};
use super::trial::Trial;

pub fn in_constructor(error: Diagnostic) -> Vec<Diagnostic> {
    vec![error.note("no usage was found under which the constructor checks")]
}

/// For a trial in which the class does not check.
pub fn unverified(trial: Trial) -> Vec<Diagnostic> {
    let note = format!(
        "no usage was found without this error; the last one tried was `{:.300}`",
        trial.clause
    );
    trial.class_errors.into_iter().map(|error| error.note(&note)).collect()
}

/// Why the object cannot be finished, or else why no method can be offered.
pub fn errors(exploration: &Exploration) -> Vec<Diagnostic> {
    let Exploration { program, class, .. } = exploration;
    let class = &program[*class];
    if exploration.is_partial {
        let message = format!("the search for a usage of `{}` gave up", class.name.text);
        return vec![Diagnostic::new(Code::Limit, class.name.span, message).note(partial())];
    }
    let dead_end = if exploration.can_finish() {
        class.methods.iter().find_map(|&method| dead_end_after(exploration, method))
    } else {
        Some(0)
    };
    let Some((field, state)) = dead_end.and_then(|start| stuck_field(exploration, start)) else {
        let refusals = class
            .methods
            .iter()
            .filter_map(|method| Some((method, exploration.refusals.get(method)?)));
        let noted = |(&method, error): (&MethodId, &Diagnostic)| {
            error.clone().note(format!("so no usage can offer `{}`", program[method].name.text))
        };
        return refusals.map(noted).collect();
    };
    let name = &class.fields[field.index()].name;
    let message = format!("no usage lets `{}` finish its field `{}`", class.name.text, name.text);
    let mut error = Diagnostic::new(Code::Unfinished, name.span, message)
        .label(format!("this can be left {state}, with no sure way on"))
        .help(format!(
            "add a method that finishes `{}` from there, or hands it to the caller",
            name.text
        ));
    for &method in class.methods.iter().filter(|&&method| exploration.probe.touches(method, field))
    {
        let is_ever_accepted = exploration
            .whole
            .states
            .iter()
            .flat_map(|it| &it.calls)
            .any(|call| call.method == method);
        if let Some(refusal) = exploration.refusals.get(&method).filter(|_| !is_ever_accepted) {
            let name = &program[method].name.text;
            error = error
                .related(refusal.span, format!("`{name}` cannot be offered: {}", refusal.message));
        }
    }
    vec![error]
}

/// About each method that is neither offered nor self-called, or does not borrow as a call needs.
pub fn warnings(
    exploration: &Exploration,
    offered: &BTreeSet<MethodId>,
    left_out: Option<MethodId>,
    trial: &Trial,
) -> Vec<Diagnostic> {
    let Exploration { program, class, .. } = exploration;
    let class = &program[*class];
    let mut warnings = Vec::new();
    if exploration.is_partial {
        let message = format!("the usage of `{}` permits less than it could", class.name.text);
        warnings.push(
            Diagnostic::new(Code::UnreachableState, class.name.span, message).note(partial()),
        );
    }
    for &(method, call) in &trial.refused_loans {
        let name = &program[method].name;
        let message = format!("the usage does not let `{}` borrow as a caller needs", name.text);
        let warning = Diagnostic::new(Code::UnreachableState, name.span, message)
            .related(call, "this call is on a borrowed place")
            .note("a method that borrows cannot consume a linear field or move it out, nor under `&` change any");
        warnings.push(warning);
    }
    for &method in class.methods.iter().filter(|method| !offered.contains(method)) {
        let name = &program[method].name;
        // After an error elsewhere the checker gives no warnings, and so cannot say what is used.
        if trial.other_errors == 0 && !trial.unused.contains(&name.span) {
            continue;
        }
        let warning = Diagnostic::new(
            Code::UnusedMethod,
            name.span,
            format!("the usage leaves out `{}`", name.text),
        );
        let stuck =
            dead_end_after(exploration, method).and_then(|state| stuck_field(exploration, state));
        warnings.push(match (stuck, exploration.refusals.get(&method)) {
            _ if left_out == Some(method) => warning.note("no usage that offers it was found"),
            (Some((field, state)), _) => {
                let field = &class.fields[field.index()].name;
                let text =
                    format!("after it, `{}` can be left {state}, with no sure way on", field.text);
                warning.related(field.span, text)
            }
            (None, Some(refusal)) => warning.related(refusal.span, &refusal.message),
            (None, None) => warning.note("it checks only in states that this usage does not reach"),
        });
    }
    warnings
}

fn partial() -> String {
    format!(
        "its fields have over {MOST_STATES} combinations of states, so the methods that change them were tried in source order only"
    )
}

/// A state that cannot be finished, to which `method` leads from one that can.
fn dead_end_after(exploration: &Exploration, method: MethodId) -> Option<usize> {
    let Exploration { whole, pruned, finishes, .. } = exploration;
    let calls = pruned.reachable().into_iter().flat_map(|state| &whole.states[state].calls);
    calls
        .filter(|call| call.method == method)
        .flat_map(|call| call.successors())
        .find(|&next| !finishes[next])
}

/// Of the dead ends from `start` on, takes the furthest in which fewest fields must go on, and
/// gives one of those fields with how it is left.
fn stuck_field(exploration: &Exploration, start: usize) -> Option<(FieldId, String)> {
    let Exploration { program, whole, finishes, .. } = exploration;
    let duties = |state: usize| {
        let sets = (0..).map(FieldId).zip(&whole.states[state].fields);
        sets.filter_map(|(field, set)| {
            Some((field, set.find(Possibility::must_go_on)?.what.state()))
        })
    };
    let dead_ends = whole.reachable_from(start).into_iter().filter(|&state| !finishes[state]);
    let goes_on = |state: usize| whole.states[state].successors().any(|next| next != state);
    let last = dead_ends.rev().min_by_key(|&state| (duties(state).count(), goes_on(state)))?;
    let (field, state) = duties(last).next()?;
    Some(match state {
        Some(state) => (field, format!("in state `{}`", program.state_name(state))),
        None => (field, "with unfinished objects in it".to_owned()),
    })
}
