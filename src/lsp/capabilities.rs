//! What the client says, in `initialize`, that it understands.

use serde::Deserialize;
use serde_json::{Value, json};

use super::positions::Columns;

#[derive(Clone, Copy, Default)]
pub struct Capabilities {
    pub columns: Columns,
    pub hover_markup: Markup,
    pub completion_markup: Markup,
    /// Whether it takes the kinds of completion that the protocol's first version lacked.
    pub newer_completion_kinds: bool,
    /// The same for the kinds of symbol.
    pub newer_symbol_kinds: bool,
    pub nested_symbols: bool,
    /// Whether a code action may hold an edit.
    pub quick_fixes: bool,
    /// Whether an edit may name the version of the text that it was made from.
    pub versioned_edits: bool,
    /// Whether the server may ask it to watch files.
    pub watches_files: bool,
    /// Whether those files may lie outside its workspace.
    pub watches_any_folder: bool,
}

#[derive(Clone, Copy, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Markup {
    #[default]
    PlainText,
    Markdown,
}

impl Capabilities {
    pub fn read(offered: &Value) -> Self {
        let at = |path: &str| offered.pointer(path).unwrap_or(&Value::Null);
        let has = |path: &str| !at(path).is_null();
        let is_on = |path: &str| *at(path) == true;
        Self {
            columns: first_known(at("/general/positionEncodings")),
            hover_markup: first_known(at("/textDocument/hover/contentFormat")),
            completion_markup: first_known(at(
                "/textDocument/completion/completionItem/documentationFormat",
            )),
            newer_completion_kinds: has("/textDocument/completion/completionItemKind/valueSet"),
            newer_symbol_kinds: has("/textDocument/documentSymbol/symbolKind/valueSet"),
            nested_symbols: is_on("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            // A client that describes no code actions, and yet asks for them, gets the usual kind.
            quick_fixes: has("/textDocument/codeAction/codeActionLiteralSupport")
                || !has("/textDocument/codeAction"),
            versioned_edits: is_on("/workspace/workspaceEdit/documentChanges"),
            watches_files: is_on("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            watches_any_folder: is_on("/workspace/didChangeWatchedFiles/relativePatternSupport"),
        }
    }
}

impl Markup {
    /// The protocol's `MarkupContent`.
    pub fn content(self, text: &str) -> Value {
        let kind = match self {
            Self::PlainText => "plaintext",
            Self::Markdown => "markdown",
        };
        json!({"kind": kind, "value": text})
    }
}

/// A client lists what it prefers first.
fn first_known<'a, T: Deserialize<'a> + Default>(list: &'a Value) -> T {
    let mut names = list.as_array().into_iter().flatten();
    names.find_map(|name| T::deserialize(name).ok()).unwrap_or_default()
}
