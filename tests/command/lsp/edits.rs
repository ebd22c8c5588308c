//! No edit is made from text that the client does not have.

use serde_json::{Value, json};

use super::{Client, each, range};

/// It is untidy, and has an error with a quick fix.
const TEXT: &str = "class Door{} class A { Doro d; }";

/// Whether the server would format the file, and whether it offers a quick fix in it.
fn offers_edits(client: &mut Client, name: &str) -> [bool; 2] {
    let params = json!({"textDocument": {"uri": client.uri(name)}});
    let formatting = client.request("textDocument/formatting", params);
    [formatting["result"][0].is_object(), client.ask("codeAction", name, None)[0].is_object()]
}

/// A `didChange` of `a.mool`, with these bytes for its `contentChanges`.
fn change_message(client: &Client, changes: &[u8]) -> Vec<u8> {
    let document = json!({"uri": client.uri("a.mool"), "version": 2});
    let start = format!(
        r#"{{"method": "textDocument/didChange",
            "params": {{"textDocument": {document}, "contentChanges": "#
    );
    [start.as_bytes(), changes, b"}}"].concat()
}

#[test]
fn text_that_is_not_unicode_is_checked_but_never_edited() {
    let mut client = Client::start(&[]);
    client.open("other.mool", TEXT);
    let comments: [(&[u8], bool); 6] = [
        (b"caf\xE9", false),
        (br"\ud83d", false),
        (br"\ude00\\\ud83d\n", false),
        (br"\ud83d\ude00", true),
        (br"\\ud83d", true),
        (br"\ufffd", true),
    ];
    for (comment, is_unicode) in comments {
        client.open("a.mool", TEXT);
        let changes = [br#"[{"text": "class New {} "#, TEXT.as_bytes(), b"//", comment, br#""}]"#];
        client.send(&change_message(&client, &changes.concat()));
        let comment = String::from_utf8_lossy(comment);
        assert_eq!(client.ask("documentSymbol", "a.mool", None)[0]["name"], "New", "{comment}");
        assert_eq!(offers_edits(&mut client, "a.mool"), [is_unicode; 2], "{comment}");
        assert_eq!(offers_edits(&mut client, "other.mool"), [true; 2], "{comment}");
    }
}

#[test]
fn after_a_change_that_was_lost_edits_wait_for_the_whole_text() {
    let mut client = Client::start(&[]);
    let framed =
        |body: &[u8]| [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
    let sound = change_message(&client, br#"[{"text": "class New {}"}]"#);
    let lost_changes = [
        framed(&change_message(&client, b"[{\"text\": \"a raw\nline end\"}]")),
        framed(&change_message(&client, br#"[{"text": 7}]"#)),
        framed(&change_message(&client, b"null")),
        framed(br#"{"method": "textDocument/didChange", "params": {}}"#),
        framed(&[b"[", &*sound, b"]"].concat()),
        [b"Content-Length: many\r\n\r\n", &*sound].concat(),
        [b"Content-Length: 20\r\n\r\n", &*sound].concat(),
    ];
    client.open("a.mool", TEXT);
    for bytes in lost_changes {
        client.send_unframed(&bytes);
        let message = String::from_utf8_lossy(&bytes);
        assert_eq!(offers_edits(&mut client, "a.mool"), [false; 2], "{message}");
        client.change("a.mool", TEXT);
        assert_eq!(offers_edits(&mut client, "a.mool"), [true; 2], "{message}");
    }
}

#[test]
fn a_change_to_a_range_keeps_the_rest_of_the_text() {
    let mut client = Client::start(&[]);
    client.open("a.mool", "/*𝄞*/class A{}\nclass B{}");
    let changes = json!([
        {"range": range(0, 12, 13), "text": "First"},
        {"range": range(1, 0, 0), "text": "class New{}"},
    ]);
    client.send(&change_message(&client, changes.to_string().as_bytes()));
    let now = "/*𝄞*/class First{}\nclass New{}class B{}";
    let tidy = client.sandbox.call_with_input(&["fmt", "-"], now).stdout;
    assert_eq!(each(&client.ask("formatting", "a.mool", None), "newText"), [tidy]);
}

#[test]
fn a_file_that_is_not_open_is_not_edited() {
    let mut client = Client::start(&[("b.mool", TEXT)]);
    client.open("a.mool", "import \"b.mool\";");
    assert_eq!(client.diagnostics("b.mool").len(), 1);
    assert_eq!(offers_edits(&mut client, "b.mool"), [false; 2]);
}

#[test]
fn a_byte_order_mark_counts_in_the_columns_of_the_first_line() {
    for (encoding, mark) in [("utf-16", 1), ("utf-8", 3), ("utf-32", 1)] {
        let mut client =
            Client::offering(json!({"general": {"positionEncodings": [encoding]}}), &[]);
        client.open("a.mool", &format!("\u{FEFF}{TEXT}\nclass B {{ Doro d; }}"));
        let uri = client.uri("a.mool");
        let mut fixed_at = |line: u32, character: u32| -> Value {
            let cursor = json!({"line": line, "character": character});
            let fixes = client.ask("codeAction", "a.mool", Some(&cursor));
            fixes[0]["edit"]["changes"][&uri][0]["range"].clone()
        };
        assert_eq!(fixed_at(0, mark + 27), range(0, mark + 23, mark + 27), "{encoding}");
        assert_eq!(fixed_at(0, mark + 22), Value::Null, "{encoding}");
        assert_eq!(fixed_at(1, 10), range(1, 10, 14), "{encoding}");

        let edit = json!([{"range": range(0, mark, mark + 9), "newText": "class A {}\n"}]);
        assert_eq!(client.ask_at("formatting", "\u{FEFF}class A{}"), edit, "{encoding}");
    }
}
