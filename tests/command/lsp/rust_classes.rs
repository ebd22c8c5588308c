//! Classes that are made of `impl` blocks.

use serde_json::{Value, json};

use super::{client, each};

const WORD: &str = "extern class Word {
    usage lin{new; Letters + raw; Bytes + scaled; Bytes} where
        Letters = lin{&mut push_str + into_bytes; Bytes}
        Bytes = lin{pop; <Some: Bytes, None: end> + &mut clear + end};
    impl String {
        fn new() -> Self;
        /// Counts letters.
        fn len(&self) -> u32 { self.chars().count() as u32 }
        fn push_str(&mut self, text: &str);
        fn as_bytes(&self) -> &[f32];
        fn clear(&mut self);
        fn into_bytes(self) -> Vec<u8>;
    }
    impl Vec<u8> {
        fn raw() -> Self { Vec::new() }
        fn scaled(by: f64) -> Self { vec![by as u8] }
        fn len(&self) -> usize;
        fn clear(&mut self);
        fn pop(&mut self) -> Option<u8>;
    }
}
";

fn main_with(body: &str) -> String {
    format!("{WORD}class Main {{ void main() {{ Word w = new Word();\n{body}\n}} }}")
}

/// The class, with a cursor where `marked` has one.
fn word_at(marked: &str) -> String {
    WORD.replacen(&marked.replace('‸', ""), marked, 1)
}

#[test]
fn hover_gives_the_rust_signature_that_the_state_picks() {
    let mut client = client();
    let mut hover = |text: String| client.ask_at("hover", &text)["contents"]["value"].clone();
    let letters = "State `Letters` (linear) offers:\n\n\
                   - `&mut push_str`\n- `into_bytes` → `Bytes`\n- `&len`\n- `&as_bytes`";
    let len = "```rust\nfn len(&self) -> u32\n```";
    assert_eq!(hover(main_with("w.l‸en();")), format!("{len}\n\n{letters}\n\nCounts letters."));
    for (text, signature) in [
        (main_with("w.into_bytes(); w.l‸en();"), "fn len(&self) -> usize"),
        (main_with("new Word.r‸aw();"), "fn raw() -> Self"),
        (word_at("l‸en(&self) -> usize"), "fn len(&self) -> usize"),
        (word_at("&mut pu‸sh_str"), "fn push_str(&mut self, text: &str)"),
        (word_at("sc‸aled; Bytes"), "fn scaled(by: f64) -> Self"),
        (word_at("p‸op; <"), "fn pop(&mut self) -> Option<u8>"),
    ] {
        assert_eq!(hover(text).as_str().unwrap().lines().nth(1), Some(signature));
    }
    let switch = "w.into_bytes(); switch (w.pop()) { case So‸me(n) -> {} case None -> {} }";
    for text in [main_with(switch), word_at("<So‸me"), word_at("te‸xt: &str"), word_at("ch‸ars")]
    {
        assert_eq!(hover(text), Value::Null);
    }
}

#[test]
fn a_definition_is_in_the_block_for_the_type_of_the_state() {
    let mut client = client();
    let line = |location: &Value| location["range"]["start"]["line"].clone();
    for (text, wanted) in [
        (main_with("w.l‸en();"), 7),
        (main_with("w.into_bytes(); w.l‸en();"), 16),
        (main_with("new Word.r‸aw();"), 14),
        (word_at("&mut cl‸ear"), 17),
    ] {
        assert_eq!(line(&client.ask_at("definition", &text)), wanted, "{text}");
    }
    let unreached = client.ask_at("definition", &main_with("while (true) {} w.l‸en();"));
    assert_eq!(Vec::from_iter(unreached.as_array().unwrap().iter().map(line)), [7, 16]);
}

#[test]
fn completion_offers_what_mool_can_call() {
    let mut client = client();
    for (text, wanted) in [
        (main_with("w.‸"), "push_str into_bytes len"),
        (main_with("w.into_bytes(); w.‸"), "len pop clear"),
        (main_with("new Word.raw().‸"), "len pop clear"),
        (main_with("Word v = new Word.‸"), "new raw"),
        (word_at("self.‸chars"), ""),
    ] {
        assert_eq!(each(&client.ask_at("completion", &text), "label").join(" "), wanted, "{text}");
    }
    let members = client.ask_at("completion", &main_with("w.into_bytes(); w.‸"));
    assert_eq!(members[0]["detail"], "fn len(&self) -> usize");

    let names = client.ask_at("completion", &main_with("‸"));
    assert!(names.as_array().unwrap().iter().all(|name| name["kind"] != 13), "an enum: {names}");
    let names = each(&client.ask_at("completion", &word_at("lin{pop‸")), "label");
    let counts = ["raw", "len", "Bytes"].map(|name| names.iter().filter(|it| *it == name).count());
    assert_eq!(counts, [1, 1, 1]);
}

#[test]
fn the_outline_has_every_function_and_nothing_hidden() {
    let outline = client().ask_at("documentSymbol", WORD);
    assert_eq!(each(&outline, "name"), ["Word"]);
    let members = &outline[0]["children"];
    let wanted =
        "Letters Bytes new len push_str as_bytes clear into_bytes raw scaled len clear pop";
    assert_eq!(each(members, "name").join(" "), wanted);
    assert_eq!(json!([members[8]["kind"], members[8]["detail"]]), json!([9, "fn raw() -> Self"]));
}

#[test]
fn no_half_typed_class_gets_an_error_for_an_answer() {
    let whole = main_with("w.into_bytes(); switch (w.pop()) { case Some(n) -> new Word.raw(); }");
    let mut client = client();
    for cut in (0..whole.len()).step_by(5) {
        let typed = &whole[..cut];
        let rest = &whole[cut + 1..];
        for text in [format!("{typed}‸"), format!("{typed}.‸{rest}")] {
            let position = client.open("a.mool", &text);
            assert!(client.ask("completion", "a.mool", Some(&position)).is_array());
            assert!(client.ask("documentSymbol", "a.mool", None).is_array());
            for method in ["hover", "definition"] {
                client.ask(method, "a.mool", Some(&position));
            }
        }
    }
}
