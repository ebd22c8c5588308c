//! Mermaid, as a flowchart: its state diagrams have neither shapes nor dashed arrows.

use super::{Diagram, INK, Node, Shape};

pub fn draw(diagrams: &[Diagram]) -> String {
    let mut lines = vec!["flowchart TB".to_owned()];
    for (class, diagram) in diagrams.iter().enumerate() {
        lines.push(format!("    subgraph c{class} [\"{}\"]", escaped(&diagram.title)));
        lines.push("        direction TB".to_owned());
        // Mermaid leaves room for only one line of title.
        if !diagram.notes.is_empty() {
            lines.push(format!("        c{class}_notes[\"{}\"]", escaped_lines(&diagram.notes)));
            lines.push(format!("        style c{class}_notes fill:none,stroke:none"));
        }
        for (number, Node { label, shape }) in diagram.nodes.iter().enumerate() {
            let label = if label.is_empty() { " ".to_owned() } else { escaped(label) };
            let [open, close] = brackets(*shape);
            let style = shape.name();
            lines.push(format!("        c{class}_{number}{open}\"{label}\"{close}:::{style}"));
        }
        for edge in &diagram.edges {
            let mut arrow = if edge.is_failure { "-.->" } else { "-->" }.to_owned();
            if !edge.labels.is_empty() {
                arrow += &format!("|\"{}\"|", escaped_lines(&edge.labels));
            }
            lines.push(format!("        c{class}_{} {arrow} c{class}_{}", edge.from, edge.to));
        }
        lines.push("    end".to_owned());
    }
    for shape in [Shape::Start, Shape::Choice].into_iter().chain(Shape::STATES) {
        let style = shape.name();
        let fill = shape.fill();
        lines.push(format!("    classDef {style} fill:{fill},stroke:{INK},color:{INK}"));
    }
    lines.join("\n") + "\n"
}

fn brackets(shape: Shape) -> [&'static str; 2] {
    match shape {
        Shape::Start => ["((", "))"],
        Shape::Linear => ["[", "]"],
        Shape::MayStop => ["[[", "]]"],
        Shape::Shared => ["([", "])"],
        Shape::End => ["(((", ")))"],
        Shape::Choice => ["{", "}"],
    }
}

fn escaped_lines(lines: &[String]) -> String {
    lines.iter().map(|line| escaped(line)).collect::<Vec<_>>().join("<br>")
}

/// Even in quotes, Mermaid reads Markdown, where `_` means nothing only inside a word, and
/// takes any line that holds `direction TB` or the like for that statement.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for character in text.chars() {
        let is_in_word = out.ends_with(char::is_alphanumeric);
        match character {
            ' ' if out.ends_with("direction") => out.push_str("#32;"),
            '_' if is_in_word => out.push('_'),
            '_' | '*' | '"' | '#' | '&' | '<' | '>' | '`' | '\\' => {
                out += &format!("#{};", character as u32)
            }
            _ => out.push(character),
        }
    }
    out
}
