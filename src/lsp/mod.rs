//! The language server: reads messages from standard input and answers each in turn.

mod completion;
mod describe;
mod diagnostics;
mod hints;
mod hover;
mod navigation;
mod outline;
mod positions;
mod probe;
mod server;
mod snapshot;
mod uri;
mod workspace;

use std::io;
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{ErrorCode, Message};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::output;
use server::Server;

pub fn serve() -> Outcome {
    let inbox = read_in_background()?;
    let mut server = Server::default();
    loop {
        // Checking waits for a pause, so that a burst of keystrokes is checked once.
        let message = match inbox.try_recv() {
            Ok(message) => Some(message),
            Err(_) => {
                send(server.news())?;
                inbox.recv().ok()
            }
        };
        match message {
            Some(Ok(Message::Request(request))) => {
                send(server.news())?;
                send([server.answer(request).into()])?;
            }
            Some(Ok(Message::Notification(notice))) if notice.method == "exit" => break,
            Some(Ok(Message::Notification(notice))) => server.take_note(notice),
            Some(Ok(Message::Response(_))) => {}
            Some(Err(_)) => refuse_malformed()?,
            None => break,
        }
    }
    Ok(if server.is_shut_down() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// `lsp_server::Connection` would stop at a message that it cannot decode, and a buffer that is not
/// valid Unicode makes one.
fn read_in_background() -> Outcome<Receiver<io::Result<Message>>> {
    let (sender, receiver) = mpsc::channel();
    let read = move || {
        let mut stdin = io::stdin().lock();
        let messages = std::iter::from_fn(|| Message::read(&mut stdin).transpose());
        let can_go_on = |read: &io::Result<Message>| {
            read.as_ref().err().is_none_or(|error| error.kind() == io::ErrorKind::InvalidData)
        };
        messages.take_while(can_go_on).try_for_each(|message| sender.send(message).ok())
    };
    let started = thread::Builder::new().spawn(read);
    started.map(|_| receiver).map_err(|error| Failure::io("cannot start a thread", &error))
}

fn send(messages: impl IntoIterator<Item = Message>) -> Outcome<()> {
    let mut bytes = Vec::new();
    for message in messages {
        message.write(&mut bytes).map_err(|error| Failure::io("cannot send a message", &error))?;
    }
    output::print(bytes)
}

/// A `Response` cannot have the null id that this answer needs.
fn refuse_malformed() -> Outcome<()> {
    let error = json!({"code": ErrorCode::ParseError as i32, "message": "malformed message"});
    let body = json!({"jsonrpc": "2.0", "id": null, "error": error}).to_string();
    output::print(format!("Content-Length: {}\r\n\r\n{body}", body.len()))
}
