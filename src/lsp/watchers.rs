//! Asks the client to report changes on disk, since an imported file need not be open.

use std::collections::BTreeSet;

use lsp_server::{Message, Request};
use serde_json::{Value, json};

use super::uri;
use super::workspace::Workspace;

const IMPORTABLE: &str = "*.{mool,rs}";

#[derive(Default)]
pub struct Watchers {
    /// The URIs of the folders that have a watcher of their own.
    folders: BTreeSet<String>,
    requests_sent: u32,
}

impl Watchers {
    /// Watches the client's whole workspace, where a missing import may yet appear.
    pub fn watch_workspace(&mut self) -> Message {
        self.register(&[json!(format!("**/{IMPORTABLE}"))])
    }

    /// Watches each folder that holds a file of an open program, as it may be outside the workspace.
    pub fn watch_new_folders(&mut self, workspace: &Workspace) -> Option<Message> {
        let mut patterns = Vec::new();
        for folder in workspace.views().filter_map(|view| uri::folder(view.uri())) {
            if self.folders.insert(folder.to_owned()) {
                patterns.push(json!({"baseUri": folder, "pattern": IMPORTABLE}));
            }
        }
        if patterns.is_empty() { None } else { Some(self.register(&patterns)) }
    }

    fn register(&mut self, patterns: &[Value]) -> Message {
        self.requests_sent += 1;
        let id = format!("watch-{}", self.requests_sent);
        let watchers: Value = patterns.iter().map(|it| json!({"globPattern": it})).collect();
        let params = json!({"registrations": [{
            "id": id,
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": {"watchers": watchers},
        }]});
        Request::new(id.into(), "client/registerCapability".to_owned(), params).into()
    }
}
