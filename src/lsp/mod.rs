//! The language server: reads messages from standard input and answers each in turn.

mod builtins;
mod capabilities;
mod completion;
mod describe;
mod diagnostics;
mod document;
mod edits;
mod hints;
mod hover;
mod navigation;
mod outline;
mod positions;
mod probe;
mod rust_functions;
mod server;
mod snapshot;
mod transport;
mod uri;
mod watchers;
mod workspace;

use std::process::ExitCode;

use lsp_server::ErrorCode;
use serde_json::Value;

use crate::failure::Outcome;
use server::Server;
use transport::{Incoming, refuse, send};

pub fn serve() -> Outcome {
    let inbox = transport::read_in_background()?;
    let mut server = Server::default();
    loop {
        // Checking waits for a pause, so that a burst of keystrokes is checked once.
        let incoming = match inbox.try_recv() {
            Ok(incoming) => Some(incoming),
            Err(_) => {
                send(server.news())?;
                inbox.recv().ok()
            }
        };
        match incoming {
            Some(Incoming::Request(request)) => {
                send(server.news())?;
                send([server.answer(request).into()])?;
            }
            Some(Incoming::Notification(notice, _)) if notice.method == "exit" => break,
            Some(Incoming::Notification(notice, fidelity)) => {
                send(server.take_note(&notice, fidelity))?;
            }
            Some(Incoming::Response) => {}
            Some(Incoming::Invalid { id }) => {
                // A change has no id.
                if id.is_null() {
                    server.note_lost_message();
                }
                refuse(&id, ErrorCode::InvalidRequest, "this is not a request or a notification")?;
            }
            Some(Incoming::Unreadable) => {
                server.note_lost_message();
                refuse(&Value::Null, ErrorCode::ParseError, "malformed message")?;
            }
            None => break,
        }
    }
    Ok(if server.is_shut_down() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
