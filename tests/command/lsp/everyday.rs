//! Borrowing, `for`, `finally`, collections and strings.

use super::completion::assert_offers;
use super::{client, each, main_with, range};

const CONN: &str = "class Conn {
    usage Live where Live = lin{&mut send + idle; Idle} Idle = lin{close; end} * = lin{&id};
    int id() { 1 } void send() {} void idle() {} void close() {} }
    enum Event { Sent(int, List<string>) }";
const OF_INTS: &str = "size isEmpty add insert remove pop reverse get set clear contains sort join";
const READING_INTS: &str = "size isEmpty get contains join";
const OF_STRINGS: &str = "length isEmpty contains startsWith endsWith indexOf substring trim \
    toLowerCase toUpperCase replace split words lines chars toInt";

/// A program whose line 0 has these members.
fn class_with(members: &str) -> String {
    format!("class A {{ {members}\n}} {CONN}")
}

#[test]
fn built_in_methods_are_offered_if_the_receiver_can_take_them() {
    let cases = [
        ("void m(List<int> xs) { xs.‸ }", OF_INTS),
        ("void m(List<Conn> xs) { xs.‸ }", "size isEmpty add insert remove pop reverse"),
        ("void m(&List<Conn> xs) { xs.‸ }", "size isEmpty"),
        ("void m(List<Conn> xs) { xs.pop().‸ }", "id send idle"),
        ("void m(Map<int, int> n) { n.keys().‸ }", READING_INTS),
        (
            "void m(Map<int, int> n) { n.‸ }",
            "size isEmpty containsKey get getOr put remove clear keys values",
        ),
        ("void m() { [1, 2].‸ }", READING_INTS),
        ("void m() { \"a\".‸ }", OF_STRINGS),
        ("void m() { args().get(0).tr‸ }", OF_STRINGS),
        ("void m(List<string> xs) { for (string s : xs) s.‸ }", OF_STRINGS),
        ("usage lin{&m + end}; List<int> xs; A() { xs = []; } void m() { xs.‸ }", READING_INTS),
    ];
    assert_offers(cases.map(|(members, wanted)| (class_with(members), wanted)));
}

#[test]
fn a_borrowed_place_is_offered_only_what_borrows() {
    let cases = [
        ("void m(Conn c) { c.‸ }", "id send idle"),
        ("void m(&mut Conn c) { c.‸ }", "id send"),
        ("void m(&Conn c) { c.‸ }", "id"),
        ("void m(&mut List<Conn> cs) { for (&mut Conn c : cs) { c.‸ } }", "id send"),
        (
            "void m(Conn c) { rest(c); c.‸ } void rest(Conn[Live -> Idle] c) { c.idle(); }",
            "id close",
        ),
        (
            "usage lin{&mut m + stop; end}; Conn c; A() { c = new Conn(); } void m() { c.‸ } void stop() { c.idle(); c.close(); }",
            "id send",
        ),
    ];
    assert_offers(cases.map(|(members, wanted)| (class_with(members), wanted)));
}

#[test]
fn completion_works_in_loop_heads_updates_literals_and_finally() {
    let cases = [
        ("for (f.‸; true; ) {}", "open"),
        ("for (f.open(); !f.‸", "eof"),
        ("for (f.open(); !f.‸; f.skip()) { println(1); }", "eof"),
        ("for (f.open(); !f.eof(); f.‸) {}", "read skip"),
        ("for (int i = 0; i < 1; i++) println(f.‸", "open"),
        ("f.open(); for (string s : [\"a\" ++ f.‸]) {}", "eof"),
        ("string s = \"\"; for (string w : s.‸) { println(w); }", OF_STRINGS),
        ("List<int> xs = []; for (int i = 0; i < xs.‸", OF_INTS),
        ("int n = 0; n += f.‸", "open"),
        ("f.open(); if (!f.eof()) { List<string> xs = [f.read(), f.‸ }", "eof"),
        ("try { f.open(); } finally { f.‸ }", "eof"),
    ];
    assert_offers(cases.map(|(body, wanted)| (main_with(body), wanted)));

    let offered = each(&client().ask_at("completion", &main_with("‸")), "label");
    for word in ["for", "finally", "List", "Map", "args", "readLine"] {
        assert!(offered.iter().any(|label| label == word), "{offered:?}");
    }
}

#[test]
fn hover_spells_each_declaration_as_it_is_written() {
    let mut client = client();
    let signature =
        "void m(&Conn a, &mut List<Conn[Idle]> b, Conn[Live -> Idle throws Live] c) throws string";
    let declared = signature.replace("m(", "‸m(") + " { c.idle(); }";
    for (members, wanted) in [
        (&*declared, signature),
        ("void m(&mut List<Conn> cs) { for (&mut Conn c : cs) ‸c.send(); }", "&mut Conn c"),
        ("void m() { Event e = Event.Se‸nt(1, []); }", "Event.Sent(int, List<string>)"),
        ("void m(Map<string, List<int>> n) { ‸n.size(); }", "Map<string, List<int>> n"),
        ("void m(Map<string, int> n) { n.g‸et(\"a\"); }", "int? get(string key)"),
        ("void m(List<Conn[Idle]> cs) { cs.p‸op().close(); }", "Conn[Idle] pop()"),
        ("void m(Conn[Live -> Idle] c) { ‸c.idle(); }", "Conn[Live -> Idle] c"),
        ("void m(string s) { s.sub‸string(0, 1); }", "string substring(int from, int to)"),
        ("void m() { ar‸gs(); }", "List<string> args()"),
        ("Li‸st<int> xs;", "List<T>"),
        ("usage lin{end} where * = lin{&mut ‸m}; void m() {}", "void m()"),
    ] {
        let reply = client.ask_at("hover", &class_with(members));
        let shown = reply["contents"]["value"].as_str().and_then(|text| text.lines().nth(1));
        assert_eq!(shown, Some(wanted), "{members}");
    }
    let reply = client.ask_at("hover", &class_with("void m(&Conn c) { ‸c.id(); }"));
    let text = reply["contents"]["value"].as_str().unwrap();
    assert!(text.contains("- `&mut send`\n") && text.contains("- `&id`"), "{text}");
}

#[test]
fn definitions_are_found_from_the_new_forms() {
    let mut client = client();
    for (members, wanted) in [
        ("void m() { for (int x : [1]) println(‸x); }", range(0, 30, 31)),
        ("void m() { for (int i = 0; i < 1; ‸i++) {} }", range(0, 30, 31)),
        ("void m(Event e) { switch (e) { case Sent(_, w) -> ‸w.size(); } }", range(0, 54, 55)),
        ("void m(Conn[Live -> Id‸le] c) { c.idle(); }", range(2, 56, 60)),
        ("void m() { new List<Conn[Id‸le]>(); }", range(2, 56, 60)),
    ] {
        assert_eq!(client.ask_at("definition", &class_with(members))["range"], wanted, "{members}");
    }
}
