//! What people try when they bind Rust, and Mool does not have: each error says what to use.

use super::errors;
use crate::diagnostic::Code;
use crate::syntax::token::Kind;

/// The code, the marked text, the message and the help of a program's only error.
fn only_error(text: &str) -> (Code, &str, String, String) {
    let found = errors(text);
    let [error] = &found[..] else { panic!("{text}: {found:#?}") };
    let help = error.help.clone().unwrap_or_default();
    (error.code, &text[error.span.range()], error.message.clone(), help)
}

#[test]
fn a_method_cannot_be_async() {
    for (text, advice) in [
        ("class A { async void dial() {} }", "`spawn dial();`"),
        ("class A { async A dial() { new A() } }", "`spawn dial();`"),
        ("class A { async A() {} }", "`spawn dial();`"),
        ("class A { public async void dial() {} }", "`spawn dial();`"),
        ("class A { sync async void dial() {} }", "`spawn dial();`"),
        ("class A { async sync void dial() {} }", "`spawn dial();`"),
        ("class A { void async dial() {} }", "`spawn dial();`"),
        ("extern class A = \"A\" { async void dial(); }", "blocks until"),
        ("extern async int dial() = \"dial\";", "blocks until"),
        ("async extern int dial() = \"dial\";", "blocks until"),
    ] {
        let (code, marked, message, help) = only_error(text);
        assert_eq!((code, marked), (Code::Syntax, "async"), "{text}");
        assert_eq!(message, "a Mool method cannot be `async`", "{text}");
        assert!(help.contains(advice), "{text}: {help}");
    }
    let (_, marked, _, help) = only_error("class A { void m() { async { m(); } } }");
    assert_eq!((marked, &*help), ("async", "run the work on a thread, with `spawn { … }`"));
    assert_eq!(errors("class async { async async_(async async) { async } }"), []);
}

#[test]
fn no_choice_follows_a_constructor() {
    let lamp = |usage: &str| {
        format!(
            "enum E {{ A, B }}
             class Lamp {{ usage {usage} On = lin{{off; end}} Off = end; Lamp() {{}} void off() {{}} }}"
        )
    };
    for (usage, choice, advice) in [
        ("lin{Lamp; <On + Off>} where", "<On + Off>", "`lin{Lamp; lin{ask; <… + …>}}`"),
        ("lin Lamp; <On + Off> where", "<On + Off>", "a `bool`"),
        ("New where New = lin{Lamp; <A: On, B: Off>}", "<A: On, B: Off>", "lin{ask; <A: …>}"),
    ] {
        let text = lamp(usage);
        let (code, marked, message, help) = only_error(&text);
        assert_eq!((code, marked), (Code::BadUsage, choice));
        assert_eq!(message, "no choice can follow a constructor");
        assert!(help.contains(advice), "{usage}: {help}");
    }
}

#[test]
fn a_type_that_cannot_be_held_has_an_alternative() {
    for (path, what, advice) in [
        ("std::str::Chars<'_>", "a type that borrows", "owns its data"),
        ("&[u8]", "a reference", "\"Vec<u8>\""),
        ("dyn Read", "a bare trait, whose size is not known", "\"Box<dyn"),
        ("(u8, u8)", "a tuple unless its type has a name", "`type Pair = (u8, u8);`"),
    ] {
        for text in
            [format!("extern type L = \"{path}\";"), format!("extern class L = \"{path}\" {{ }}")]
        {
            let (code, _, message, help) = only_error(&text);
            assert_eq!((code, message), (Code::Syntax, format!("an extern cannot hold {what}")));
            assert!(help.contains(advice), "{text}: {help}");
        }
    }
    let (_, _, message, _) = only_error("extern int f() = \"size_of::<&str>\";");
    assert_eq!(message, "an extern's path cannot mention a reference");
}

#[test]
fn a_rust_method_named_like_a_keyword_is_bound_under_another_name() {
    let keywords = Kind::WORDS.iter().filter(|kind| !kind.is_name());
    for word in keywords.filter_map(|kind| kind.spelling()) {
        for members in ["void #();", "usage lin{#; end};\n  C #(int n) throws string"] {
            let text = format!("extern class C = \"C\" {{\n  {}\n}}", members.replace('#', word));
            let (_, marked, message, help) = only_error(&text);
            assert_eq!(message, format!("`{word}` is a keyword, and cannot be a name"), "{text}");
            assert_eq!(marked, word);
            assert!(help.ends_with(&format!("`{word}_(…) = \"{word}\";`")), "{text}: {help}");
        }
    }
    let call_first =
        "class A { void m(C c) { c.spawn(); } } extern class C = \"C\" { void spawn(); }";
    assert!(only_error(call_first).3.contains("= \"spawn\""));
    for text in [
        "extern class C = \"C\" { void spawn() = \"start\"; }",
        "extern class C = \"C\" { void m(int spawn); }",
        "extern class C = \"C\" { } class A { void spawn() { } }",
        "extern class C = \"C\" { } extern void spawn() = \"f\";",
    ] {
        assert_eq!(only_error(text).3, "choose another name, such as `spawn_`", "{text}");
    }
}
