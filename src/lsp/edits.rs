//! Formatting and quick fixes: all that changes the user's text.
//!
//! An edit is made only for a document whose text the server has [exactly](Workspace::editable).

use mool_front::diagnostic::Diagnostic;
use mool_front::source::{SourceFile, Span};
use serde_json::{Value, json};

use super::diagnostics;
use super::document::Document;
use super::positions::{BYTE_ORDER_MARK, Columns};
use super::snapshot::View;
use super::workspace::Workspace;
use crate::fmt;

pub const QUICK_FIX: &str = "quickfix";

/// Text that does not parse is left alone, and so is a byte order mark.
pub fn formatting(view: View, document: &Document, columns: Columns) -> Value {
    let whole = &*document.text;
    let code = whole.strip_prefix(BYTE_ORDER_MARK).unwrap_or(whole);
    let Ok(formatted) = fmt::format(view.file, code) else { return Value::Null };
    if formatted == code {
        return json!([]);
    }
    let buffer = SourceFile::from_text(String::new(), whole.to_owned());
    let range = columns.range(&buffer, whole.len() - code.len()..whole.len());
    json!([{"range": range, "newText": formatted}])
}

/// `only` lists the kinds of action that the client wants, if it does not want all.
pub fn quick_fixes(
    workspace: &Workspace,
    view: View,
    selection: Span,
    only: Option<&[String]>,
) -> Value {
    // Kinds form a tree, whose root is the empty one.
    let is_wanted = |kinds: &[String]| kinds.iter().any(|it| it == QUICK_FIX || it.is_empty());
    if !workspace.client.quick_fixes || !only.is_none_or(is_wanted) {
        return json!([]);
    }
    let is_selected = |span: Span| span.start <= selection.end && selection.start <= span.end;
    let selected = diagnostics::in_file(view).filter(|diagnostic| is_selected(diagnostic.span));
    selected.filter_map(|diagnostic| quick_fix(workspace, view, diagnostic)).collect()
}

fn quick_fix(workspace: &Workspace, view: View, diagnostic: &Diagnostic) -> Option<Value> {
    let snapshot = view.snapshot;
    let fix = diagnostic.fix.as_ref()?;
    let uri = snapshot.uri(fix.span.file);
    let document = workspace.editable(uri)?;
    let edits = json!([{"range": snapshot.range(fix.span), "newText": fix.replacement}]);
    let edit = if workspace.client.versioned_edits {
        // The client then refuses the edit if the user has typed on since.
        let target = json!({"uri": uri, "version": document.version});
        json!({"documentChanges": [{"textDocument": target, "edits": edits}]})
    } else {
        json!({"changes": {uri: edits}})
    };
    Some(json!({
        "title": diagnostic.help.as_ref().unwrap_or(&diagnostic.message),
        "kind": QUICK_FIX,
        "isPreferred": true,
        "diagnostics": [diagnostics::translate(snapshot, diagnostic)],
        "edit": edit,
    }))
}
