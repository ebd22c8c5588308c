//! The server's life cycle, and which feature answers which request.

use std::panic::{self, AssertUnwindSafe};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::Deserialize;
use serde_json::{Value, json};

use super::capabilities::Capabilities;
use super::diagnostics::Publisher;
use super::document::{Change, Fidelity};
use super::positions::{Position, Range};
use super::snapshot::View;
use super::watchers::Watchers;
use super::workspace::Workspace;
use super::{completion, edits, hints, hover, navigation, outline};

#[derive(Default)]
pub struct Server {
    phase: Phase,
    workspace: Workspace,
    publisher: Publisher,
    watchers: Watchers,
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

    /// Gives the request, if any, that the server makes in return.
    pub fn take_note(&mut self, notice: &Notification, fidelity: Fidelity) -> Option<Message> {
        if self.phase != Phase::Serving {
            return None;
        }
        let params = &notice.params;
        let document = &params["textDocument"];
        match &*notice.method {
            "initialized" if self.workspace.client.watches_files => {
                return Some(self.watchers.watch_workspace());
            }
            "textDocument/didOpen" => {
                let whole_text = Change::deserialize(document).ok();
                self.change(document, whole_text.map(|text| vec![text]), fidelity);
            }
            "textDocument/didChange" => {
                self.change(document, field(params, "contentChanges").ok(), fidelity);
            }
            "textDocument/didClose" => self.workspace.close(document["uri"].as_str()?),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {}
            _ => return None,
        }
        self.has_news = true;
        None
    }

    /// A message that could not be understood may have changed any document.
    pub fn note_lost_message(&mut self) {
        self.workspace.distrust_all();
    }

    /// Checks again if anything has changed, and gives what the client must be told.
    pub fn news(&mut self) -> Vec<Message> {
        if !std::mem::take(&mut self.has_news) {
            return Vec::new();
        }
        surviving(|| {
            self.workspace.check();
            let mut news = self.publisher.publish(&self.workspace);
            if self.workspace.client.watches_files && self.workspace.client.watches_any_folder {
                news.extend(self.watchers.watch_new_folders(&self.workspace));
            }
            news
        })
        .unwrap_or_default()
    }

    /// `changes` is `None` if they could not be understood.
    fn change(&mut self, document: &Value, changes: Option<Vec<Change>>, fidelity: Fidelity) {
        match (document["uri"].as_str(), changes) {
            (Some(uri), Some(changes)) => {
                self.workspace.change(uri, document["version"].as_i64(), changes, fidelity);
            }
            (Some(uri), None) => self.workspace.distrust(uri),
            (None, _) => self.note_lost_message(),
        }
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
        self.workspace.client = Capabilities::read(&params["capabilities"]);
        json!({
            "serverInfo": {"name": "mool2rust", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": self.workspace.client.columns,
                "textDocumentSync": {"openClose": true, "change": WHOLE_TEXT, "save": true},
                "codeActionProvider": {"codeActionKinds": [edits::QUICK_FIX]},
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
        let client = &self.workspace.client;
        let position = |view: View| Ok(view.offset(field::<Position>(params, "position")?));
        let range = |view: View| Ok(view.span(field::<Range>(params, "range")?));
        let with_view = |answer: &dyn Fn(View) -> Answer| {
            let uri: String = field(&params["textDocument"], "uri")?;
            self.workspace.view(&uri).map_or(Ok(Value::Null), answer)
        };
        match method.strip_prefix("textDocument/").unwrap_or_default() {
            "codeAction" => with_view(&|view| {
                let only: Option<Vec<String>> = field(&params["context"], "only")?;
                Ok(edits::quick_fixes(&self.workspace, view, range(view)?, only.as_deref()))
            }),
            "completion" => {
                with_view(&|view| Ok(completion::complete(&self.workspace, view, position(view)?)))
            }
            "definition" => with_view(&|view| Ok(navigation::definition(view, position(view)?))),
            "documentSymbol" => with_view(&|view| Ok(outline::symbols(view, client))),
            "formatting" => with_view(&|view| self.formatting(view)),
            "hover" => {
                with_view(&|view| Ok(hover::hover(view, position(view)?, client.hover_markup)))
            }
            "inlayHint" => with_view(&|view| Ok(hints::after_calls(view, range(view)?))),
            _ => Err((ErrorCode::MethodNotFound, format!("`{method}` is not supported"))),
        }
    }

    fn formatting(&self, view: View) -> Answer {
        match self.workspace.editable(view.uri()) {
            Some(document) => Ok(edits::formatting(view, document, self.workspace.client.columns)),
            None if self.workspace.document(view.uri()).is_none() => Ok(Value::Null),
            None => {
                let reason = "not formatted: the text is not valid Unicode, or a change was lost";
                Err((ErrorCode::RequestFailed, reason.to_owned()))
            }
        }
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
