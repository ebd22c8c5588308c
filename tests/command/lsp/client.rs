//! A small editor, which talks to the real server over its standard streams.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};

use serde_json::{Value, json};

use crate::common::sandbox::Sandbox;

/// Stands for the cursor in a text.
pub const CURSOR: char = '‸';

pub struct Client {
    pub sandbox: Sandbox,
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    /// By decoded URI, since an editor takes all the spellings of a URI for one.
    diagnostics: HashMap<String, Value>,
    /// All that the server has sent, apart from the answers that [`Self::request`] gave.
    pub received: Vec<Value>,
    last_id: u32,
}

impl Client {
    /// A client that understands what today's editors do.
    pub fn start(files: &[(&str, &str)]) -> Self {
        let all_kinds = json!({"valueSet": Vec::from_iter(1..=25)});
        let capabilities = json!({"textDocument": {
            "hover": {"contentFormat": ["markdown", "plaintext"]},
            "completion": {
                "completionItem": {"documentationFormat": ["markdown"]},
                "completionItemKind": all_kinds,
            },
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true, "symbolKind": all_kinds},
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
        }});
        Self::offering(capabilities, files)
    }

    pub fn offering(capabilities: Value, files: &[(&str, &str)]) -> Self {
        let mut client = Self::connect(files);
        client.initialize(capabilities);
        client
    }

    pub fn connect(files: &[(&str, &str)]) -> Self {
        Self::launch(&["lsp"], files)
    }

    pub fn launch(arguments: &[&str], files: &[(&str, &str)]) -> Self {
        let sandbox = Sandbox::with(files);
        let mut server = sandbox.command(arguments).stderr(Stdio::inherit()).spawn().unwrap();
        let input = server.stdin.take().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        Self {
            sandbox,
            server,
            input,
            output,
            diagnostics: HashMap::new(),
            received: Vec::new(),
            last_id: 0,
        }
    }

    pub fn initialize(&mut self, capabilities: Value) -> Value {
        let reply = self.request("initialize", json!({"capabilities": capabilities}));
        self.notify("initialized", json!({}));
        reply["result"]["capabilities"].clone()
    }

    pub fn uri(&self, name: &str) -> String {
        let folder = self.sandbox.path("").canonicalize().unwrap();
        format!("file://{}/{}", folder.display(), name.replace(' ', "%20"))
    }

    /// Gives the position of the text's [`CURSOR`], or else of its end, in UTF-16.
    pub fn open(&mut self, name: &str, text: &str) -> Value {
        let before = text.split(CURSOR).next().unwrap();
        let document =
            json!({"uri": self.uri(name), "version": 1, "text": text.replace(CURSOR, "")});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        json!({"line": before.matches('\n').count(), "character": column})
    }

    pub fn change(&mut self, name: &str, text: &str) {
        let document = json!({"uri": self.uri(name), "version": 2});
        let params = json!({"textDocument": document, "contentChanges": [{"text": text}]});
        self.notify("textDocument/didChange", params);
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// The last that were published, once the server has caught up.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.catch_up();
        self.diagnostics[&decoded(&self.uri(name))].as_array().unwrap().clone()
    }

    /// Receives all that the server has to say about the messages so far.
    pub fn catch_up(&mut self) {
        self.request("test/catchUp", Value::Null);
    }

    /// Asks about a whole document, or about a position in it.
    pub fn ask(&mut self, method: &str, name: &str, position: Option<&Value>) -> Value {
        let first = json!({"line": 0, "character": 0});
        let last = json!({"line": 999, "character": 0});
        let range = json!({"start": position.unwrap_or(&first), "end": position.unwrap_or(&last)});
        let document = json!({"uri": self.uri(name)});
        let params = json!({"textDocument": document, "position": position, "range": range});
        let reply = self.request(&format!("textDocument/{method}"), params);
        reply.get("result").unwrap_or_else(|| panic!("{method}: {reply}")).clone()
    }

    /// Opens a text as `a.mool`, and asks about its cursor.
    pub fn ask_at(&mut self, method: &str, text: &str) -> Value {
        let position = self.open("a.mool", text);
        self.ask(method, "a.mool", Some(&position))
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let request =
            json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params});
        self.send(request.to_string().as_bytes());
        loop {
            let message = self.receive();
            if message["id"] == self.last_id {
                return message;
            }
            if let Some(uri) = message["params"]["uri"].as_str() {
                self.diagnostics.insert(decoded(uri), message["params"]["diagnostics"].clone());
            }
            self.received.push(message);
        }
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        let notification = json!({"jsonrpc": "2.0", "method": method, "params": params});
        self.send(notification.to_string().as_bytes());
    }

    pub fn send(&mut self, body: &[u8]) {
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        self.send_unframed(&[header.as_bytes(), body].concat());
    }

    pub fn send_unframed(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.output.read_line(&mut header).unwrap() > 0, "the server has ended");
        }
        let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
        let mut body = vec![0; length];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }
}

fn decoded(uri: &str) -> String {
    percent_encoding::percent_decode_str(uri).decode_utf8().unwrap().into_owned()
}
