//! Imported files: their URIs, and their changes on disk.

use serde_json::{Value, json};

use super::Client;

const BROKEN: &str = "class B { Oops o; }";

/// The patterns that the server has asked the client to watch since the last call.
fn newly_watched(client: &mut Client) -> Vec<Value> {
    client.catch_up();
    let mut patterns = Vec::new();
    for message in client.received.drain(..) {
        if message["method"] == "client/registerCapability" {
            let registration = &message["params"]["registrations"][0];
            assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
            let watchers = registration["registerOptions"]["watchers"].as_array().unwrap();
            patterns.extend(watchers.iter().map(|watcher| watcher["globPattern"].clone()));
        }
    }
    patterns
}

#[test]
fn a_client_that_can_watch_files_is_asked_to() {
    let watching = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut client = Client::offering(watching, &[("b.mool", BROKEN)]);
    client.open("a.mool", "import \"b.mool\";");
    assert_eq!(newly_watched(&mut client), ["**/*.{mool,rs}"]);
    assert_eq!(client.diagnostics("b.mool").len(), 1);

    client.sandbox.write("b.mool", "class B {}");
    let changes = json!({"changes": [{"uri": client.uri("b.mool"), "type": 2}]});
    client.notify("workspace/didChangeWatchedFiles", changes);
    assert!(client.diagnostics("b.mool").is_empty());

    assert!(newly_watched(&mut Client::start(&[])).is_empty());
}

#[test]
fn folders_outside_the_workspace_are_watched_too() {
    let watching = json!({"dynamicRegistration": true, "relativePatternSupport": true});
    let capabilities = json!({"workspace": {"didChangeWatchedFiles": watching}});
    let mut client = Client::offering(capabilities, &[("app/a.mool", ""), ("lib/b.mool", "")]);
    client.open("app/a.mool", "");
    assert_eq!(newly_watched(&mut client).len(), 2);
    client.change("app/a.mool", "import \"../lib/b.mool\";");
    let wanted = json!({"baseUri": client.uri("lib"), "pattern": "*.{mool,rs}"});
    assert_eq!(newly_watched(&mut client), [wanted]);
}

#[test]
fn errors_stay_when_a_file_is_opened_or_closed_however_its_uri_is_spelt() {
    for (name, spelling) in [
        ("a$b/b.mool", "a$b/b.mool"),
        ("josé/b.mool", "josé/b.mool"),
        ("josé/b.mool", "jos%c3%a9/b.mool"),
        ("b+c.mool", "b+c.mool"),
        ("b$.mool", "b$.mool"),
    ] {
        let mut client = Client::start(&[(name, BROKEN)]);
        client.open("a.mool", &format!("import \"{name}\";"));
        assert_eq!(client.diagnostics(name).len(), 1, "{spelling}");
        client.open(spelling, BROKEN);
        assert_eq!(client.diagnostics(name).len(), 1, "{spelling}, once opened");
        client.close(spelling);
        assert_eq!(client.diagnostics(name).len(), 1, "{spelling}, once closed");
    }
}

#[test]
fn an_import_is_found_and_named_by_the_clients_own_spelling() {
    let mut client = Client::start(&[("a$b/lib/b c.mool", BROKEN)]);
    let folder = client.uri("a$b").replace("file:", "FILE:");
    let root = format!("{folder}/a.mool");
    let document = json!({"uri": root, "text": "import \"lib/b c.mool\"; class A { B b; }"});
    client.notify("textDocument/didOpen", json!({"textDocument": document}));
    client.catch_up();
    let published = client.received.iter().map(|it| &it["params"]);
    let counts = published.map(|it| json!([it["uri"], it["diagnostics"].as_array().map(Vec::len)]));
    assert_eq!(
        counts.collect::<Value>(),
        json!([[root, 0], [format!("{folder}/lib/b%20c.mool"), 1]])
    );
}
