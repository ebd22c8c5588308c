//! Graphviz's DOT, with a cluster for each class.

use super::{Diagram, FAILURE_INK, Node, Shape};

pub fn draw(diagrams: &[Diagram]) -> String {
    let mut lines = vec![
        "digraph usages {".to_owned(),
        "    graph [fontname=monospace, nodesep=0.5];".to_owned(),
        "    node [fontname=monospace, style=filled];".to_owned(),
        "    edge [fontname=monospace];".to_owned(),
    ];
    for (class, diagram) in diagrams.iter().enumerate() {
        lines.push(format!("    subgraph cluster_{class} {{"));
        let notes: String = diagram.notes.iter().map(|note| format!("\n{note}")).collect();
        lines.push(format!("        label={};", quoted(&format!("{}{notes}", diagram.title))));
        for (number, Node { label, shape }) in diagram.nodes.iter().enumerate() {
            let label = quoted(label);
            let look = look(*shape);
            let fill = shape.fill();
            lines.push(format!(
                "        c{class}_{number} [label={label}, {look}, fillcolor=\"{fill}\"];"
            ));
        }
        for edge in &diagram.edges {
            let mut attributes = format!("label={}", quoted(&edge.labels.join("\n")));
            if edge.is_failure {
                attributes += &format!(
                    ", style=dashed, color=\"{FAILURE_INK}\", fontcolor=\"{FAILURE_INK}\""
                );
            }
            lines.push(format!(
                "        c{class}_{} -> c{class}_{} [{attributes}];",
                edge.from, edge.to
            ));
        }
        lines.push("    }".to_owned());
    }
    lines.join("\n") + "\n}\n"
}

fn look(shape: Shape) -> &'static str {
    match shape {
        Shape::Start => "shape=point, width=0.15",
        Shape::Linear => "shape=box",
        Shape::MayStop => "shape=box, peripheries=2",
        Shape::Shared | Shape::End => "shape=ellipse, peripheries=2",
        Shape::Choice => "shape=diamond, width=0.3, height=0.3",
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}
