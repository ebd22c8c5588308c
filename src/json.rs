//! The lines of `--message-format json`. Their fields are a public interface.

use mool_front::diagnostic::Diagnostic;
use mool_front::source::{Sources, Span};
use mool_report::Style;
use serde_json::{Value, json};

pub fn diagnostic(sources: &Sources, diagnostic: &Diagnostic) -> String {
    let at = |span, fields| located(sources, span, fields);
    let related = diagnostic.related.iter().map(|(span, text)| at(*span, json!({"message": text})));
    let fix = diagnostic.fix.as_ref();
    let fields = json!({
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "code": diagnostic.code.name(),
        "message": diagnostic.message,
        "label": diagnostic.label,
        "related": related.collect::<Value>(),
        "notes": diagnostic.notes,
        "help": diagnostic.help,
        "fix": fix.map(|fix| at(fix.span, json!({"replacement": fix.replacement}))),
        "rendered": mool_report::render(sources, diagnostic, Style::Plain),
    });
    format!("{}\n", at(diagnostic.span, fields))
}

pub fn plain_error(message: &str) -> String {
    let fields = json!({
        "severity": "error",
        "code": null,
        "message": message,
        "file": null,
        "line": null,
        "column": null,
    });
    format!("{fields}\n")
}

fn located(sources: &Sources, span: Span, mut fields: Value) -> Value {
    let file = &sources[span.file];
    let start = file.position(span.start);
    let end = file.position(span.end);
    fields["file"] = json!(file.name);
    fields["line"] = json!(start.line);
    fields["column"] = json!(start.column);
    fields["end_line"] = json!(end.line);
    fields["end_column"] = json!(end.column);
    fields
}
