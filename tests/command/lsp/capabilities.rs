//! A client gets what it says that it understands, and what it asks for.

use serde_json::{Value, json};

use super::{Client, FILE, client, each, main_with, range};

const MISSPELT: &str = "class Door {} class A { Doro d; }";

fn plain_client() -> Client {
    Client::offering(json!({}), &[("file.mool", FILE)])
}

#[test]
fn markdown_goes_only_to_a_client_that_prefers_it() {
    let hover = json!({"hover": {"contentFormat": ["plaintext", "markdown"]}});
    let prefers_plain = Client::offering(json!({"textDocument": hover}), &[]);
    for mut client in [plain_client(), prefers_plain] {
        let contents = &client.ask_at("hover", "/// Shut.\nclass Do‸or {}")["contents"];
        assert_eq!(*contents, json!({"kind": "plaintext", "value": "class Door\n\nShut."}));
    }

    let documentation = |mut client: Client| {
        let offered = client.ask_at("completion", &main_with("f.open(); if (!f.eof()) f.‸"));
        offered[0]["documentation"].clone()
    };
    let doc = "Takes the next line.";
    assert_eq!(documentation(plain_client()), doc);
    assert_eq!(documentation(client()), json!({"kind": "markdown", "value": doc}));
}

#[test]
fn symbols_are_flat_unless_the_client_can_nest_them() {
    let mut client = plain_client();
    let symbols = client.ask_at("documentSymbol", "class A { int n; }");
    let at = |start, end| json!({"uri": client.uri("a.mool"), "range": range(0, start, end)});
    let wanted = json!([
        {"name": "A", "kind": 5, "location": at(0, 18)},
        {"name": "n", "kind": 8, "location": at(14, 15), "containerName": "A"},
    ]);
    assert_eq!(symbols, wanted);
}

#[test]
fn the_newer_kinds_go_only_to_a_client_that_lists_kinds() {
    let kinds_of_label = |mut client: Client| {
        let offered = client.ask_at("completion", "enum E { L } class A { void m() { E.‸ } }");
        let symbols = client.ask_at("documentSymbol", "enum E { L }");
        let label = symbols.get(1).unwrap_or(&symbols[0]["children"][0]);
        json!([offered[0]["kind"], label["kind"]])
    };
    assert_eq!(kinds_of_label(client()), json!([20, 22]));
    assert_eq!(kinds_of_label(plain_client()), json!([12, 14]));
}

#[test]
fn only_the_kinds_of_action_that_are_asked_for_are_given() {
    let mut client = client();
    client.open("a.mool", MISSPELT);
    for (only, count) in [
        (Value::Null, 1),
        (json!(["source", "quickfix"]), 1),
        (json!([""]), 1),
        (json!(["source.organizeImports"]), 0),
        (json!(["quickfix.other"]), 0),
    ] {
        let params = json!({
            "textDocument": {"uri": client.uri("a.mool")},
            "range": range(0, 0, 40),
            "context": {"diagnostics": [], "only": only},
        });
        let actions = &client.request("textDocument/codeAction", params)["result"];
        assert_eq!(each(actions, "kind").len(), count, "{only}");
    }
}

#[test]
fn a_quick_fix_has_the_form_that_the_client_takes() {
    let actions = |capabilities| {
        let mut client = Client::offering(capabilities, &[]);
        client.open("a.mool", MISSPELT);
        client.ask("codeAction", "a.mool", None)
    };
    assert_eq!(actions(json!({"textDocument": {"codeAction": {}}})), json!([]));

    let versioned = actions(json!({"workspace": {"workspaceEdit": {"documentChanges": true}}}));
    let change = &versioned[0]["edit"]["documentChanges"][0];
    assert_eq!(change["textDocument"]["version"], 1);
    assert_eq!(change["edits"], json!([{"range": range(0, 24, 28), "newText": "Door"}]));
}
