//! The server's life cycle, and which feature answers which request.

use std::panic::{self, AssertUnwindSafe};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use mool_front::source::SourceFile;
use serde::Deserialize;
use serde_json::{Value, json};

use super::diagnostics::{self, Publisher};
use super::positions::{Columns, Position, Range};
use super::snapshot::View;
use super::workspace::Workspace;
use super::{completion, hints, hover, navigation, outline};
use crate::fmt;

#[derive(Default)]
pub struct Server {
    phase: Phase,
    workspace: Workspace,
    publisher: Publisher,
    has_news: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Starting,
    Serving,
    ShutDown,
}

type Answer<T = Value> = Result<T, (ErrorCode, String)>;

impl Server {
    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    pub fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let crash = || Err((ErrorCode::InternalError, "this is a bug in mool2rust".to_owned()));
        match surviving(|| self.dispatch(&method, &params)).unwrap_or_else(crash) {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }
    }

    pub fn take_note(&mut self, Notification { method, params }: Notification) {
        let document = &params["textDocument"];
        let uri = document["uri"].as_str().unwrap_or_default();
        let last_change = params["contentChanges"].as_array().and_then(|changes| changes.last());
        let text = last_change.unwrap_or(document)["text"].as_str();
        match (method.as_str(), text) {
            _ if self.phase != Phase::Serving => return,
            ("textDocument/didOpen" | "textDocument/didChange", Some(text)) => {
                self.workspace.set(uri, text, document["version"].as_i64());
            }
            ("textDocument/didClose", _) => self.workspace.close(uri),
            ("textDocument/didSave" | "workspace/didChangeWatchedFiles", _) => {}
            _ => return,
        }
        self.has_news = true;
    }

    /// Checks again if anything has changed, and gives the diagnostics to publish.
    pub fn news(&mut self) -> Vec<Message> {
        if !std::mem::take(&mut self.has_news) {
            return Vec::new();
        }
        surviving(|| {
            self.workspace.check();
            self.publisher.publish(&self.workspace)
        })
        .unwrap_or_default()
    }

    fn dispatch(&mut self, method: &str, params: &Value) -> Answer {
        match (self.phase, method) {
            (Phase::Starting, "initialize") => Ok(self.initialize(params)),
            (Phase::Starting, _) => {
                Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".to_owned()))
            }
            (Phase::ShutDown, _) | (_, "initialize") => {
                Err((ErrorCode::InvalidRequest, format!("it is too late for `{method}`")))
            }
            (Phase::Serving, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving, _) => self.about_document(method, params),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        const WHOLE_TEXT: u8 = 1;
        self.phase = Phase::Serving;
        let offered = &params["capabilities"]["general"]["positionEncodings"];
        let mut offered = offered.as_array().into_iter().flatten();
        self.workspace.columns =
            offered.find_map(|name| Columns::deserialize(name).ok()).unwrap_or_default();
        json!({
            "serverInfo": {"name": "mool2rust", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": self.workspace.columns,
                "textDocumentSync": {"openClose": true, "change": WHOLE_TEXT, "save": true},
                "codeActionProvider": {"codeActionKinds": ["quickfix"]},
                "completionProvider": {"triggerCharacters": ["."]},
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "inlayHintProvider": true,
            },
        })
    }

    fn about_document(&self, method: &str, params: &Value) -> Answer {
        let position = |view: View| Ok(view.offset(field::<Position>(params, "position")?));
        let range = |view: View| Ok(view.span(field::<Range>(params, "range")?));
        let with_view = |answer: &dyn Fn(View) -> Answer| {
            let uri: String = field(&params["textDocument"], "uri")?;
            self.workspace.view(&uri).map_or(Ok(Value::Null), answer)
        };
        match method.strip_prefix("textDocument/").unwrap_or_default() {
            "codeAction" => with_view(&|view| Ok(diagnostics::quick_fixes(view, range(view)?))),
            "completion" => {
                with_view(&|view| Ok(completion::complete(&self.workspace, view, position(view)?)))
            }
            "definition" => with_view(&|view| Ok(navigation::definition(view, position(view)?))),
            "documentSymbol" => with_view(&|view| Ok(outline::symbols(view))),
            "formatting" => with_view(&|view| Ok(self.formatting(view))),
            "hover" => with_view(&|view| Ok(hover::hover(view, position(view)?))),
            "inlayHint" => with_view(&|view| Ok(hints::after_calls(view, range(view)?))),
            _ => Err((ErrorCode::MethodNotFound, format!("`{method}` is not supported"))),
        }
    }

    /// Text that does not parse is left alone.
    fn formatting(&self, view: View) -> Value {
        let Some(text) = self.workspace.text(view.uri()) else { return Value::Null };
        let Ok(formatted) = fmt::format(view.file, text) else { return Value::Null };
        let buffer = SourceFile::from_text(String::new(), text.to_owned());
        let range = self.workspace.columns.range(&buffer, 0..text.len());
        let edit = (formatted != text).then(|| json!({"range": range, "newText": formatted}));
        edit.into_iter().collect()
    }
}

fn field<'a, T: Deserialize<'a>>(params: &'a Value, name: &str) -> Answer<T> {
    T::deserialize(&params[name])
        .map_err(|error| (ErrorCode::InvalidParams, format!("`{name}`: {error}")))
}

/// A bug that one text brings out must not cost the user the server.
fn surviving<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
