//! Completion, mostly in text that does not parse.

use super::{client, each, main_with};
use crate::common::assert_none;

/// Each text must be offered exactly these names.
#[track_caller]
pub fn assert_offers<'a>(cases: impl IntoIterator<Item = (String, &'a str)>) {
    let mut client = client();
    assert_none(cases.into_iter().filter_map(|(text, wanted)| {
        let offered = each(&client.ask_at("completion", &text), "label").join(" ");
        (offered != wanted).then(|| format!("{text}\nwanted {wanted:?}, got {offered:?}"))
    }));
}

#[test]
fn only_what_the_state_allows_is_offered() {
    let cases = [
        ("f.‸", "open"),
        ("f.open(); f.‸", "eof"),
        ("f.open(); f.e‸o", "eof"),
        ("f.open(); f.‸close();", "eof"),
        ("f.open()\nf.‸", "eof"),
        ("f.open(); f.‸\nf.close();", "eof"),
        ("f.open(); if (f.eof()) f.‸", "close"),
        ("f.open(); if (f.eof()) f.close(); else f.‸", "read skip"),
        ("f.open(); while (!f.eof()) { f.‸ } f.close();", "read skip"),
        ("f.open(); while (!f.eof()) { println(f.‸) } f.close();", "read skip"),
        ("f.open(); while (!f.eof()) { string s = \"> \" ++ f.‸", "read skip"),
        ("f.open(); while (!f.eof()) f.skip(); f.‸", "close"),
        ("f.open(); while (!f.‸) { f.skip(); }", "eof"),
        ("f.open(); if (f.‸) { f.close(); } else { f.skip(); }", "eof"),
        ("f.open(); switch (f.‸) { case A -> {} }", "eof"),
        ("f.open(); spawn f.‸", "eof"),
        ("if (1 < 2) f.open(); f.‸", ""),
        ("File g = f; f.‸", ""),
        ("File g = f; (g).‸", "open"),
        ("new File().‸", "open"),
    ];
    assert_offers(cases.map(|(body, wanted)| (main_with(body), wanted)));
}

#[test]
fn earlier_calls_of_the_same_statement_count() {
    let cases = [
        ("f.open(); if (!f.eof() && f.‸", "read skip"),
        ("f.open(); if (f.eof() || f.‸) {}", "read skip"),
        ("f.open(); if (f.eof() || f.read() == \"\" && !(f.‸", "eof"),
        ("f.open(); if (!f.eof()) println(f.read() ++ f.‸", "eof"),
        ("f.open(); if (!f.eof()) both(f.read(), f.‸);", "eof"),
    ];
    assert_offers(cases.map(|(body, wanted)| (main_with(body), wanted)));
}

#[test]
fn fields_parameters_this_and_enums_are_receivers_too() {
    let reader = "import \"file.mool\"; enum Reply { Ok, Line(string) }
        class Reader { usage lin{start; lin{step; end}}; File f;
            void start() { f = new File(); f.open(); }
            void step() {";
    let cases = [
        ("f.‸ } }", "eof"),
        ("this.f.‸ } }", "eof"),
        ("f.‸", "eof"),
        ("this.‸ } }", "f start step"),
        ("Reply.‸ } }", "Ok Line"),
        ("} } class B { void m(File[More] g) { g.‸ } }", "read skip"),
        ("} void uncalled(File[Done] g) { g.‸ } }", "close"),
        ("} void uncalled(File g) { g.open(); g.‸ } }", "eof"),
        ("} void uncalled() { f.‸ } }", "open eof read skip close"),
    ];
    assert_offers(cases.map(|(rest, wanted)| (format!("{reader} {rest}"), wanted)));
}

#[test]
fn nothing_is_offered_in_a_string_a_comment_or_after_a_plain_value() {
    let cases = ["println(\"f.‸\");", "// f.‸", "/* f.‸ */", "int n = 1; n.‸", "nobody.‸"];
    assert_offers(cases.map(|body| (main_with(body), "")));
}

#[test]
fn elsewhere_the_names_in_scope_and_the_keywords_are_offered() {
    let offered = each(&client().ask_at("completion", &main_with("/**/ wh‸; int later;")), "label");
    let has = |name: &str| offered.iter().any(|other| other == name);
    assert!(["while", "f", "File", "main", "println"].into_iter().all(has), "{offered:?}");
    assert!(!["later", "left", "open"].into_iter().any(has), "{offered:?}");
}
