//! The language server, over standard input and output.

mod capabilities;
mod client;
mod completion;
mod edits;
mod everyday;
mod files;
mod rust_classes;

use client::Client;
use serde_json::{Value, json};

const FILE: &str = "/// A file of lines.
class File {
    usage Closed where
        Closed = lin{open; Check}
        Check = lin{eof; <Done + More>}
        More = lin{read; Check + skip; Check}
        Done = lin{close; end};
    int left;
    File() { left = 2; }
    void open() {}
    bool eof() { left == 0; }
    /// Takes the next line.
    string read() { skip(); \"line\"; }
    void skip() { left = left - 1; }
    void close() {}
}
";

/// A client with `file.mool` on disk.
fn client() -> Client {
    Client::start(&[("file.mool", FILE)])
}

/// A program whose line 1, counting from 0, is this body.
fn main_with(body: &str) -> String {
    format!(
        "import \"file.mool\"; class Main {{ void main() {{ File f = new File();\n{body}\n}} }}"
    )
}

fn each(list: &Value, field: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap().to_owned()).collect()
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}

#[test]
fn the_life_cycle_follows_the_protocol() {
    let error_of =
        |client: &mut Client, method| client.request(method, json!({}))["error"]["code"].clone();
    let mut client = Client::connect(&[]);
    assert_eq!(error_of(&mut client, "textDocument/hover"), -32002);
    assert_eq!(client.initialize(json!({}))["positionEncoding"], "utf-16");
    assert_eq!(error_of(&mut client, "textDocument/rename"), -32601);
    assert_eq!(error_of(&mut client, "textDocument/hover"), -32602);
    assert_eq!(client.ask("documentSymbol", "never-opened.mool", None), Value::Null);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(error_of(&mut client, "textDocument/hover"), -32600);
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::start(&[]).exit(), Some(1));
}

#[test]
fn diagnostics_follow_the_text_and_have_their_related_lines() {
    let mut client = client();
    client.open("a.mool", &main_with("f.open();\nf.close();"));
    let [error] = &client.diagnostics("a.mool")[..] else { panic!() };
    assert_eq!((&error["code"], &error["range"]), (&json!("unavailable-method"), &range(2, 2, 7)));
    let related = error["relatedInformation"].as_array().unwrap();
    assert!(related.iter().any(|it| it["location"]["range"]["start"]["line"] == 1), "{error}");

    client.change("a.mool", &main_with("f.open(); while (!f.eof()) f.skip(); f.close();"));
    assert_eq!(client.diagnostics("a.mool"), [(); 0].map(Value::from));
}

#[test]
fn columns_are_utf_16_unless_the_client_offers_otherwise() {
    for (offered, start) in [(json!([]), 19), (json!(["utf-8"]), 22), (json!(["x", "utf-32"]), 18)]
    {
        let mut client = Client::connect(&[]);
        client.initialize(json!({"general": {"positionEncodings": offered}}));
        client.open("a.mool", "class Door {}\r\nclass A { /*é𝄞*/  Doro d; }");
        assert_eq!(client.diagnostics("a.mool")[0]["range"], range(1, start, start + 4));

        let inside = json!({"line": 1, "character": start});
        let fixes = client.ask("codeAction", "a.mool", Some(&inside));
        let edit = json!([{"range": range(1, start, start + 4), "newText": "Door"}]);
        assert_eq!(fixes[0]["edit"]["changes"][client.uri("a.mool")], edit);
    }
}

#[test]
fn imports_use_unsaved_buffers() {
    let mut client = Client::start(&[("b c.mool", "class B { Oops o; }")]);
    let counts =
        |client: &mut Client| ["a.mool", "b c.mool"].map(|it| client.diagnostics(it).len());
    client.open("a.mool", "import \"b c.mool\"; class A { B b; }");
    assert_eq!(counts(&mut client), [0, 1]);
    client.open("b c.mool", "class Renamed { A a; }");
    assert_eq!(counts(&mut client), [1, 0]);
    client.close("b c.mool");
    assert_eq!(counts(&mut client), [0, 1]);
    client.close("a.mool");
    assert_eq!(counts(&mut client), [0, 0]);

    client.open("new/d.mool", "class D {}");
    client.open("a.mool", "import \"./new/../new/d.mool\"; class A { D d; }");
    assert!(client.diagnostics("a.mool").is_empty());
}

#[test]
fn hover_gives_the_state_what_it_offers_and_the_doc_comment() {
    let mut client = client();
    let mut hover = |body: &str| {
        let reply = client.ask_at("hover", &main_with(body));
        reply["contents"]["value"].as_str().unwrap().to_owned()
    };
    let more = "State `More` (linear) offers:\n\n- `read` → `Check`\n- `skip` → `Check`";
    assert_eq!(
        hover("f.open(); while (!f.eof()) ‸f.read(); f.close();"),
        format!("```mool\nFile f\n```\n\n{more}\n\nA file of lines.")
    );
    assert_eq!(
        hover("f.open(); while (!f.eof()) f.re‸ad(); f.close();"),
        format!("```mool\nstring read()\n```\n\n{more}\n\nTakes the next line.")
    );
    assert!(hover("f.open(); f‸.close();").contains("`eof` → `<true: Done, false: More>`"));
    assert!(hover("File g = f; ‸f.open();").contains("moved"));
    assert!(hover("Fi‸le g;").contains("Done = lin{close; end}"));
}

#[test]
fn hints_give_the_state_after_each_call() {
    let mut client = client();
    client.open("a.mool", &main_with("f.open(); while (!f.eof()) println(f.read()); f.close();"));
    let hints = client.ask("inlayHint", "a.mool", None);
    assert_eq!(each(&hints, "label"), ["→ Closed", "→ Check", "→ Done | More", "→ Check", "→ end"]);
    assert_eq!(hints[1]["position"], json!({"line": 1, "character": 8}));
}

#[test]
fn definitions_are_found_across_files() {
    let mut client = client();
    let targets = [
        (main_with("Fi‸le g;"), "file.mool", range(1, 6, 10)),
        (main_with("f.op‸en();"), "file.mool", range(9, 9, 13)),
        (main_with("File[Mo‸re] g;"), "file.mool", range(5, 8, 12)),
        (main_with("int n = 1; println(n‸);"), "a.mool", range(1, 4, 5)),
        ("import \"fi‸le.mool\";".to_owned(), "file.mool", range(0, 0, 0)),
    ];
    for (text, file, range) in targets {
        let wanted = json!({"uri": client.uri(file), "range": range});
        assert_eq!(client.ask_at("definition", &text), wanted, "{text}");
    }
}

#[test]
fn the_outline_nests_members_in_their_class() {
    let outline =
        client().ask_at("documentSymbol", &format!("{FILE} enum E {{ A, B }} class C {{}}"));
    assert_eq!(each(&outline, "name"), ["File", "E", "C"]);
    let members = "Closed Check More Done left File open eof read skip close";
    assert_eq!(each(&outline[0]["children"], "name").join(" "), members);
    assert_eq!(each(&outline[1]["children"], "name"), ["A", "B"]);
    assert_eq!(outline[2]["children"], json!([]));
}

#[test]
fn formatting_is_that_of_fmt_and_spares_text_that_does_not_parse() {
    let mut client = client();
    let untidy = "class A{int  n;}";
    let tidy = client.sandbox.call_with_input(&["fmt", "-"], untidy).stdout;
    let edit = json!([{"range": range(0, 0, 16), "newText": tidy}]);
    assert_eq!(client.ask_at("formatting", untidy), edit);
    assert_eq!(client.ask_at("formatting", &tidy), json!([]));
    assert_eq!(client.ask_at("formatting", "class A{"), Value::Null);
}

#[test]
fn no_half_typed_text_gets_an_error_for_an_answer() {
    const TEXT: &str = "import \"file.mool\"; enum E { A(int), B }
        class Ü { usage μX. lin{m; <X + end> throws end}; File[More]? f; /* 𝄞 */
            bool m(E e) throws string {
                switch (e) { case A(n) -> throw \"é\" ++ n; case _ -> spawn this.f.skip(); }
                try { new File().open(); } catch (string s) {} !f.eof() && f.read() == \"\" } }";
    let mut client = client();
    for (cut, letter) in TEXT.char_indices() {
        let typed = &TEXT[..cut];
        let rest = &TEXT[cut + letter.len_utf8()..];
        for text in [typed.to_owned(), format!("{typed}.‸{rest}")] {
            let position = client.open("a.mool", &text);
            assert!(client.ask("completion", "a.mool", Some(&position)).is_array());
            for method in ["hover", "definition", "codeAction", "formatting"] {
                client.ask(method, "a.mool", Some(&position));
            }
            for method in ["documentSymbol", "inlayHint"] {
                assert!(client.ask(method, "a.mool", None).is_array(), "{text}");
            }
        }
    }
}

#[test]
fn a_malformed_message_does_not_end_the_server() {
    let mut client = client();
    client.send(br#"{"method": "textDocument/didChange", "params": {"text": "\ud83d"}}"#);
    client.send(b"\xFF");
    client.notify("textDocument/didOpen", json!(7));
    assert_eq!(each(&client.ask_at("documentSymbol", "class A {}"), "name"), ["A"]);
}

#[test]
fn json_that_is_not_a_request_is_told_from_text_that_is_not_json() {
    let mut client = client();
    for (message, answer) in [
        (r#"{"jsonrpc": "2.0", "id": "x", "method": 5}"#, json!([["x", -32600]])),
        (r#"{"jsonrpc": "2.0", "id": 70}"#, json!([[70, -32600]])),
        (r#"{"jsonrpc": "2.0", "id": {}, "method": "shutdown"}"#, json!([[null, -32600]])),
        (r#"{"jsonrpc": "2.0", "method": 5}"#, json!([[null, -32600]])),
        (r#"["exit"]"#, json!([[null, -32600]])),
        (r#"{"jsonrpc": "2.0", "id": 71,"#, json!([[null, -32700]])),
        (r#"{"jsonrpc": "2.0", "id": 72, "result": null}"#, json!([])),
    ] {
        client.send(message.as_bytes());
        client.catch_up();
        let answers = client.received.drain(..).map(|it| json!([it["id"], it["error"]["code"]]));
        assert_eq!(answers.collect::<Value>(), answer, "{message}");
    }
}

#[test]
fn the_arguments_that_editors_add_are_accepted() {
    for added in [["--stdio", "--clientProcessId=1"], ["--clientProcessId", "1"]] {
        let mut client = Client::launch(&["lsp", added[0], added[1]], &[]);
        assert_eq!(client.initialize(json!({}))["hoverProvider"], true);
    }
}
