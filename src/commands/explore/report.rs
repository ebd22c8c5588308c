//! The outcomes of exploring, as text and as JSON. The JSON fields are a public interface.

use mool_front::source::Sources;
use mool_report::printable;
use serde_json::{Value, json};

use crate::commands::eval::step_line;
use crate::machine::{Exploration, Limit, Outcome, Step};

/// Failures come last, next to the summary.
pub fn text(sources: &Sources, found: &Exploration) -> String {
    let mut text = String::new();
    for outcome in &found.outcomes {
        text += &heading(sources, outcome);
        text += if outcome.output.is_empty() { "\n  no output\n" } else { "\n  output:\n" };
        for line in outcome.output.split_terminator('\n') {
            text.extend(["    ", &printable(line), "\n"]);
        }
        if !outcome.schedule.is_empty() {
            text += "  schedule:\n";
            text.extend(
                outcome.schedule.iter().map(|it| format!("    {}\n", step_line(sources, it))),
            );
        }
        text += "\n";
    }
    text + &summary(found) + "\n"
}

pub fn heading(sources: &Sources, outcome: &Outcome) -> String {
    let Some(failure) = &outcome.failure else { return "finished".to_owned() };
    printable(&format!(
        "{}: {}: {}",
        failure.kind.name(),
        sources.location(failure.span),
        failure.message
    ))
}

fn summary(found: &Exploration) -> String {
    let counted =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let failures = found.outcomes.iter().filter(|outcome| outcome.failure.is_some()).count();
    let verdict = match found.limit {
        None if failures == 0 => "every schedule finishes".to_owned(),
        None => format!("every schedule was tried, and {} found", counted(failures, "failure")),
        Some(Limit::States) => "incomplete: stopped at `--max-states`".to_owned(),
        Some(Limit::Memory) => "incomplete: the states take too much memory".to_owned(),
        Some(Limit::Threads) => "incomplete: too many threads run at once".to_owned(),
    };
    format!(
        "{}, {}; {verdict}",
        counted(found.states, "state"),
        counted(found.outcomes.len(), "outcome")
    )
}

pub fn json(sources: &Sources, found: &Exploration) -> String {
    // One outcome at a time, since a tree of them all would take many times the memory.
    let outcomes: Vec<_> =
        found.outcomes.iter().map(|it| outcome(sources, it).to_string()).collect();
    let states = found.states;
    let complete = found.limit.is_none();
    let outcomes = outcomes.join(",");
    format!("{{\"states\":{states},\"complete\":{complete},\"outcomes\":[{outcomes}]}}\n")
}

fn outcome(sources: &Sources, outcome: &Outcome) -> Value {
    let Some(failure) = &outcome.failure else {
        return json!({"end": "finished", "output": outcome.output});
    };
    let step = |Step { thread, rule, span, detail }: &Step| {
        let file = &sources[span.file];
        json!({"thread": thread, "rule": rule, "file": file.name, "line": file.line(span.start), "detail": detail})
    };
    let file = &sources[failure.span.file];
    json!({
        "end": failure.kind.name(),
        "output": outcome.output,
        "message": failure.message,
        "file": file.name,
        "line": file.line(failure.span.start),
        "schedule": outcome.schedule.iter().map(step).collect::<Value>(),
    })
}
