//! Diagnostics, as the client is told of them.

use std::collections::{BTreeMap, BTreeSet};

use lsp_server::{Message, Notification};
use mool_front::diagnostic::{Code, Diagnostic};
use serde_json::{Value, json};

use super::snapshot::{Snapshot, View};
use super::workspace::Workspace;

const ERROR: u8 = 1;
const WARNING: u8 = 2;
/// The tag for which editors fade the text.
const UNNECESSARY: u8 = 1;

#[derive(Default)]
pub struct Publisher {
    /// The files that have been given diagnostics, which stay until they are replaced.
    marked: BTreeSet<String>,
}

impl Publisher {
    pub fn publish(&mut self, workspace: &Workspace) -> Vec<Message> {
        let mut lists: BTreeMap<String, Vec<Value>> = BTreeMap::new();
        for view in workspace.views() {
            let list = lists.entry(view.uri().to_owned()).or_default();
            // Several programs may import one file.
            for diagnostic in in_file(view).map(|it| translate(view.snapshot, it)) {
                if !list.contains(&diagnostic) {
                    list.push(diagnostic);
                }
            }
        }
        lists.retain(|uri, list| !list.is_empty() || workspace.document(uri).is_some());
        let marked_before = std::mem::replace(&mut self.marked, lists.keys().cloned().collect());
        let cleared = marked_before.difference(&self.marked).map(|uri| (uri.clone(), Vec::new()));
        let notify = |(uri, diagnostics): (String, Vec<Value>)| {
            let mut params = json!({"uri": uri, "diagnostics": diagnostics});
            if let Some(version) = workspace.document(&uri).and_then(|document| document.version) {
                params["version"] = json!(version);
            }
            Notification::new("textDocument/publishDiagnostics".to_owned(), params).into()
        };
        // A file's URI may be spelt anew when it is opened or closed. Clearing comes first, since
        // a client may take the two spellings for one.
        cleared.chain(lists).map(notify).collect()
    }
}

pub fn in_file(view: View<'_>) -> impl Iterator<Item = &Diagnostic> {
    let all = view.snapshot.loaded.diagnostics.iter();
    all.filter(move |diagnostic| diagnostic.span.file == view.file)
}

pub fn translate(snapshot: &Snapshot, diagnostic: &Diagnostic) -> Value {
    let mut lines = vec![diagnostic.message.clone()];
    lines.extend(diagnostic.label.clone());
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
    let related = diagnostic.related.iter();
    let related =
        related.map(|(span, text)| json!({"location": snapshot.location(*span), "message": text}));
    let is_dead = matches!(
        diagnostic.code,
        Code::UnreachableCode | Code::UnreachableState | Code::UnusedMethod
    );
    json!({
        "range": snapshot.range(diagnostic.span),
        "severity": if diagnostic.is_error() { ERROR } else { WARNING },
        "code": diagnostic.code.name(),
        "source": "mool",
        "message": lines.join("\n"),
        "relatedInformation": related.collect::<Value>(),
        "tags": Vec::from_iter(is_dead.then_some(UNNECESSARY)),
    })
}
