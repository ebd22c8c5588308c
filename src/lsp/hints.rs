//! Inlay hints: the state after each call on an object that has a usage.

use mool_front::flow::CallSeen;
use mool_front::program::StateId;
use mool_front::source::Span;
use serde_json::{Value, json};

use super::describe;
use super::snapshot::View;

const TYPE_HINT: u8 = 1;

pub fn after_calls(view: View, visible: Span) -> Value {
    let snapshot = view.snapshot;
    let program = &snapshot.program;
    let has_usage = |&state: &StateId| program[program[state].class].usage.is_some();
    let is_shown = |call: &&CallSeen| {
        call.span.file == view.file
            && view.touches(visible, call.span.end)
            && call.after.first().is_some_and(has_usage)
    };
    let hint = |call: &CallSeen| {
        json!({
            "position": snapshot.range(call.span).end,
            "label": format!("→ {}", describe::alternatives(program, &call.after)),
            "kind": TYPE_HINT,
            "paddingLeft": true,
        })
    };
    snapshot.analysis.observations().calls.iter().filter(is_shown).map(hint).collect()
}
