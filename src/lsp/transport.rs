//! JSON-RPC messages on standard input and output.
//!
//! `lsp_server`'s reader drops a message that is not valid Unicode, and an editor sends one when its
//! buffer is not. If that message was a change, the server would go on with the old text.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};

use super::document::Fidelity;
use crate::failure::{Failure, Outcome};
use crate::output;

pub enum Incoming {
    Request(Request),
    /// The fidelity is that of the texts in it.
    Notification(Notification, Fidelity),
    /// The client's answer to a request from the server.
    Response,
    /// JSON that is not a message. The id is null if it has none.
    Invalid {
        id: Value,
    },
    /// Not JSON at all.
    Unreadable,
}

/// Reads until standard input ends.
pub fn read_in_background() -> Outcome<Receiver<Incoming>> {
    let (sender, receiver) = mpsc::channel();
    let read_all = move || {
        let mut stdin = io::stdin().lock();
        while let Ok(incoming) = read(&mut stdin) {
            if sender.send(incoming).is_err() {
                break;
            }
        }
    };
    let started = thread::Builder::new().spawn(read_all);
    started.map(|_| receiver).map_err(|error| Failure::io("cannot start a thread", &error))
}

pub fn send(messages: impl IntoIterator<Item = Message>) -> Outcome<()> {
    let mut bytes = Vec::new();
    for message in messages {
        message.write(&mut bytes).map_err(|error| Failure::io("cannot send a message", &error))?;
    }
    output::print(bytes)
}

/// Answers what is not a message. A `Response` could not have a null id.
pub fn refuse(id: &Value, code: ErrorCode, reason: &str) -> Outcome<()> {
    let error = json!({"code": code as i32, "message": reason});
    let body = json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string();
    output::print(format!("Content-Length: {}\r\n\r\n{body}", body.len()))
}

fn read(input: &mut impl BufRead) -> io::Result<Incoming> {
    let Some(length) = read_header(input)? else { return Ok(Incoming::Unreadable) };
    let mut body = Vec::new();
    if input.take(length).read_to_end(&mut body)? as u64 != length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok(decode(&body))
}

/// Reads up to the empty line, and gives the length of the body if the header has one.
fn read_header(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    const FIELD: &str = "content-length:";
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() {
            return Ok(length);
        }
        // After a body of the wrong length, the rest of it comes first on this line.
        if let Some((_, number)) = line.rsplit_once(FIELD) {
            length = number.trim().parse().ok();
        }
    }
}

fn decode(body: &[u8]) -> Incoming {
    let text = String::from_utf8_lossy(body);
    let text = replace_lone_surrogates(&text);
    let fidelity = if text.as_bytes() == body { Fidelity::Exact } else { Fidelity::Approximate };
    let Ok(json) = serde_json::from_str::<Value>(&text) else { return Incoming::Unreadable };

    let id = json["id"].clone();
    let has = |field: &str| json.get(field).is_some();
    if !has("method") && (has("result") || has("error")) {
        return Incoming::Response;
    }
    let message = if !json.is_object() {
        None
    } else if id.is_null() {
        serde_json::from_value(json).ok().map(|notice| Incoming::Notification(notice, fidelity))
    } else {
        serde_json::from_value(json).ok().map(Incoming::Request)
    };
    let id = if id.is_number() || id.is_string() { id } else { Value::Null };
    message.unwrap_or(Incoming::Invalid { id })
}

/// JSON can spell half of a UTF-16 pair, as in `"\ud83d"`, but a Rust string cannot hold it.
fn replace_lone_surrogates(json: &str) -> Cow<'_, str> {
    const ESCAPE_LENGTH: usize = r"\ud83d".len();
    let unit_at = |at: usize| {
        let digits = json.get(at..at + ESCAPE_LENGTH)?.strip_prefix(r"\u")?;
        u16::from_str_radix(digits, 16).ok()
    };
    let mut repaired = Cow::Borrowed(json);
    let mut escape_end = 0;
    for (at, _) in json.match_indices('\\') {
        if at < escape_end {
            continue;
        }
        escape_end = match (unit_at(at), unit_at(at + ESCAPE_LENGTH)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => at + 2 * ESCAPE_LENGTH,
            (Some(0xD800..=0xDFFF), _) => {
                repaired.to_mut().replace_range(at..at + ESCAPE_LENGTH, r"\ufffd");
                at + ESCAPE_LENGTH
            }
            _ => at + r"\n".len(),
        };
    }
    repaired
}
