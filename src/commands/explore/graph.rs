//! The reduction graph, in Graphviz's DOT.

use mool_front::source::Sources;
use mool_report::printable;

use super::report::heading;
use crate::machine::{Edge, Exploration};

pub fn dot(sources: &Sources, found: &Exploration) -> String {
    let mut dot = "digraph reductions {\n".to_owned();
    if found.limit.is_some() {
        dot += "    label=\"incomplete: not every schedule was tried\";\n";
    }
    dot += "    node [shape=point, width=0.12];\n    edge [fontsize=10];\n";
    dot += "    0 [shape=oval, label=\"start\"];\n";
    for outcome in &found.outcomes {
        let colour = if outcome.failure.is_some() { "red" } else { "darkgreen" };
        let label = quoted(&format!("{}\n{}", heading(sources, outcome), outcome.output));
        dot += &format!("    {} [shape=box, color={colour}, label={label}];\n", outcome.node);
    }
    for Edge { from, to, thread, step } in &found.edges {
        let step = step.as_ref().map(|step| {
            format!(": {} {}\n{}", step.rule, step.detail, sources.location(step.span))
        });
        let label = quoted(&format!("thread {thread}{}", step.unwrap_or_default()));
        dot += &format!("    {from} -> {to} [label={label}];\n");
    }
    dot + "}\n"
}

/// A label with its lines to the left, in which nothing is an escape or an entity.
fn quoted(text: &str) -> String {
    let text = printable(text.trim_end()).replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\\l\"", text.replace('&', "&amp;").replace('\n', "\\l"))
}
