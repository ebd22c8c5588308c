//! The input of the macros, as rustc would split it.

use crate::source::{Bracket, FileId, InputKind, InputToken, Position, Span};
use crate::syntax::ast::*;
use crate::syntax::parse_macro;

/// A token for each word, with `«` and `»` as the invisible brackets.
pub(super) fn input(words: &str) -> Vec<InputToken> {
    let token = |(word, number): (&str, u32)| {
        let kind = match word {
            "(" => InputKind::Open(Bracket::Round),
            "[" => InputKind::Open(Bracket::Square),
            "{" => InputKind::Open(Bracket::Curly),
            "«" => InputKind::Open(Bracket::Invisible),
            ")" => InputKind::Close(Bracket::Round),
            "]" => InputKind::Close(Bracket::Square),
            "}" => InputKind::Close(Bracket::Curly),
            "»" => InputKind::Close(Bracket::Invisible),
            _ if word.contains('"') || word.parse::<u8>().is_ok() => InputKind::Literal,
            _ if word.contains(char::is_alphabetic) => InputKind::Word,
            _ => InputKind::Punct { is_joint: false },
        };
        let is_bracket = matches!(kind, InputKind::Open(_) | InputKind::Close(_));
        let position = Position { line: 1, column: 2 * number };
        InputToken { kind, text: if is_bracket { "" } else { word }.into(), position }
    };
    words.split_whitespace().zip(1..).map(token).collect()
}

fn slice(words: &str, span: Span) -> String {
    words.split_whitespace().collect::<Vec<_>>()[span.range()].join(" ")
}

#[test]
fn pieces_of_rust_may_come_as_fragments() {
    let blocks = [
        "« impl < T > A < T > { } »",
        "# [ doc = \"a\" ] # [ « cfg ( a ) » ] « « unsafe impl B for « C < u8 > » { } » »",
        "« # [ a ] » impl « & ' a u8 » { }",
    ];
    let words = format!(
        "« use a : : * ; » # [ « doc = r\"b\" » ] « pub ( crate ) » « » extern class A {{
         usage lin {{ new ; < B ( « Vec < u8 > » ) : end > + & mut r#type }} ; {} }}",
        blocks.join(" ")
    );
    let mut errors = Vec::new();
    let file = parse_macro(FileId(0), &input(&words), &mut errors);
    assert_eq!(errors, []);
    let [Item::Use(line), Item::Class(class)] = &file.items[..] else { panic!("{file:?}") };
    assert_eq!(slice(&words, *line), "use a : : * ;");
    assert_eq!((class.doc.as_deref(), class.marks.visibility), (Some("b"), Visibility::Crate));
    let found = class.blocks.iter().map(|&span| slice(&words, span));
    assert_eq!(found.collect::<Vec<_>>(), ["impl < T > A < T > { }", blocks[1], blocks[2]]);
}
