//! The input of the macros, as rustc would split it.

use crate::diagnostic::Diagnostic;
use crate::source::{Bracket, FileId, InputKind, InputToken, Position, Span};
use crate::syntax::ast::*;
use crate::syntax::{parse_attribute, parse_macro};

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

fn attribute(argument: &str, item: &str) -> (Option<Item>, Vec<Diagnostic>) {
    let (all, mut errors) = (input(&format!("{argument} {item}")), Vec::new());
    let mut file = parse_attribute(FileId(0), &all, input(argument).len(), &mut errors);
    assert!(file.items.len() <= 1, "{argument}: {file:?}");
    (file.items.pop(), errors)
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
    let found = class.rust.iter().flat_map(|rust| &rust.blocks).map(|&span| slice(&words, span));
    assert_eq!(found.collect::<Vec<_>>(), ["impl < T > A < T > { }", blocks[1], blocks[2]]);
}

#[test]
fn the_attribute_stands_for_an_extern_class() {
    let argument = "pub ( super ) Door = lin new ; A where * = lin { & size } A = lin spawn ; end \
                    ; any , module = states ,";
    let item = "# [ doc = \"a\" ] # [ allow ( b ) ] # [ doc = \"c\" ] impl < T > Hinge < T > { }";
    let (Some(Item::Class(class)), errors) = attribute(argument, item) else { panic!("no class") };
    assert_eq!(errors, []);
    assert_eq!((&*class.name.text, class.doc.as_deref()), ("Door", Some("a\nc")));
    assert_eq!((class.marks.visibility, class.marks.attributes.len()), (Visibility::Super, 0));
    assert!(class.options.any);
    assert_eq!(&*class.options.module.unwrap().text, "states");
    let (usage, rust) = (class.usage.unwrap(), class.rust.unwrap());
    assert_eq!((usage.definitions.len(), usage.everywhere.len()), (1, 1));
    assert!(rust.is_attribute);
    let [block] = rust.blocks[..] else { panic!("{rust:?}") };
    assert_eq!(slice(&format!("{argument} {item}"), block), item);

    let mut starred = input("A = B where B = end * = lin { & a } impl C { }");
    starred[7].kind = InputKind::Punct { is_joint: true };
    let mut errors = Vec::new();
    parse_attribute(FileId(0), &starred, starred.len() - 4, &mut errors);
    assert_eq!(errors, [], "`*=` begins a definition");

    for argument in ["A = end", "A = end ;", "A = lin a ; end", "« » « A » = lin lin ; any ; any"]
    {
        assert_eq!(attribute(argument, "« unsafe impl B for C { } »").1, [], "{argument}");
    }
}

#[test]
fn each_mistake_in_the_attribute_gives_one_error() {
    let arguments = [
        "",
        "pub",
        "Door",
        "Door =",
        "Door : end",
        "Door < T > = end",
        "\"Door\" = end",
        "lin { new ; end }",
        "usage lin { new ; end }",
        "enum = end",
        "Door = lin { new ; A } where",
        "Door = lin { new ; A } where A =",
        "Door = lin { new ; A } A = end",
        "Door = lin { new ; A } ; where A = end",
        "Door = lin { new ; A } where A = B ; B = end",
        "Door = lin { new ; A } where A = end , any",
        "Door = lin { new ; end } , module = states",
        "Door = lin { new } ; module = states",
        "Door = end ; all",
        "Door = end ; any , any",
        "Door = end ; any ; module = states",
    ];
    let on_impl = arguments.map(|argument| (argument, "impl Hinge { }"));
    let elsewhere = ["# [ a ] struct Hinge ;", "pub fn f ( ) { }", ""];
    let mut out = String::new();
    for (argument, item) in on_impl.into_iter().chain(elsewhere.map(|item| ("Door = end", item))) {
        let (parsed, errors) = attribute(argument, item);
        let [error] = &errors[..] else { panic!("{argument}: {errors:#?}") };
        let names: Vec<Name> = match parsed {
            Some(Item::Class(class)) => {
                [class.name].into_iter().chain(class.options.module).collect()
            }
            Some(Item::Broken(names, _)) => names,
            _ => Vec::new(),
        };
        let names: Vec<&str> = names.iter().map(|name| &*name.text).collect();
        let marked = slice(&format!("{argument} {item}"), error.span);
        out += &format!("({argument}) {item}\n    «{marked}» {}\n", error.message);
        out += &format!("    declares {names:?}\n");
    }
    insta::assert_snapshot!(out);
}

#[test]
fn no_order_of_a_few_tokens_makes_the_attribute_panic() {
    let words = ["A", "=", ";", "lin", "{ }", "( )", "class", "impl", "pub", "# [ a ]", "« »", "&"];
    for number in 0..words.len().pow(3) {
        let word = |place| words[number / words.len().pow(place) % words.len()];
        let tail = [word(0), word(1), word(2)].join(" ");
        for argument in [format!("A = {tail}"), tail] {
            let all = input(&format!("{argument} impl B {{ }}"));
            let mut errors = Vec::new();
            let file = parse_attribute(FileId(0), &all, input(&argument).len(), &mut errors);
            let is_class = matches!(&file.items[..], [Item::Class(Class { rust: Some(_), .. })]);
            assert!(is_class || !errors.is_empty(), "{argument}: {file:?}");
            assert!(errors.iter().all(|error| error.span.range().end <= all.len()), "{argument}");
        }
    }
}
