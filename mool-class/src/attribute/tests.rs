use mool_typestate::Output;
use mool_usage::source::{Bracket, InputKind, InputToken, Position, SourceFile, Span};
use mool_usage::syntax::ast::Visibility;

use super::*;

/// A token for each word, with `«` and `»` as the invisible brackets.
fn input(words: &str) -> Vec<InputToken> {
    let token = |word: &str| {
        let bracket = |all: &str| {
            let brackets = [Bracket::Round, Bracket::Square, Bracket::Curly, Bracket::Invisible];
            Some(brackets[all.chars().position(|it| word == it.to_string())?])
        };
        let (kind, text) = match (bracket("([{«"), bracket(")]}»")) {
            (Some(bracket), _) => (InputKind::Open(bracket), ""),
            (_, Some(bracket)) => (InputKind::Close(bracket), ""),
            _ if word.contains('"') => (InputKind::Literal, word),
            _ if word.contains(char::is_alphabetic) => (InputKind::Word, word),
            _ => (InputKind::Punct { is_joint: word == "'" || word == "-" }, word),
        };
        InputToken { kind, text: text.into(), position: Position { line: 1, column: 1 } }
    };
    words.split_whitespace().map(token).collect()
}

fn slice(words: &str, span: Span) -> String {
    words.split_whitespace().collect::<Vec<_>>()[span.range()].join(" ")
}

fn read(argument: &str, item: &str) -> (Argument, Vec<Diagnostic>) {
    let mut errors = Vec::new();
    let all = input(&format!("{argument} {item}"));
    (Argument::read(&all, input(argument).len(), &mut errors), errors)
}

fn sources(argument: &str, item: &str) -> Sources {
    SourceFile::from_tokens(String::new(), input(&format!("{argument} {item}"))).into()
}

#[test]
fn each_part_of_the_argument_is_read() {
    let argument = "pub ( super ) Door = lin new ; A where * = lin { & size } \
                    # [ doc = \"A\" ] A = lin spawn ; end ; any , module = states ,";
    let item = "# [ doc = \"a\" ] # [ allow ( b ) ] # [ doc = \"c\" ] impl < T > Hinge < T > { }";
    let (class, errors) = read(argument, item);
    assert_eq!(errors, []);
    assert_eq!(&*class.name.unwrap().text, "Door");
    assert_eq!(class.doc.as_deref(), Some("a\nc"));
    assert_eq!(class.visibility, Visibility::Super);
    assert!(class.options.any);
    assert_eq!(&*class.options.module.unwrap().text, "states");
    let usage = class.usage.unwrap();
    assert_eq!((usage.definitions.len(), usage.everywhere.len()), (1, 1));
    assert_eq!(slice(&format!("{argument} {item}"), class.block), item);

    for argument in [
        "A = end",
        "A = end ;",
        "A = lin a ; end",
        "« » « A » = lin lin ; any ; any",
        "A = lin { throws ; μX . X throws end + & mut mut + & mut + r#type : < B ( u8 ) : end > }",
    ] {
        assert_eq!(read(argument, "« unsafe impl B for C { } »").1, [], "{argument}");
    }
}

#[test]
fn each_mistake_in_the_attribute_gives_one_error() {
    let arguments = [
        "",
        "pub",
        "pub ( in a ) Door = end",
        "Door",
        "Door =",
        "Door : end",
        "Door < T > = end",
        "\"Door\" = end",
        "lin { new ; end }",
        "usage lin { new ; end }",
        "Door = lin { new ; A } where",
        "Door = lin { new ; A } where A =",
        "Door = lin { new ; A } A = end",
        "Door = lin { new ; A } wehre A = end",
        "Door = lin { new ; A } ; where A = end",
        "Door = lin { new ; A } where A = B ; B = end",
        "Door = lin { new ; A } where A = end , any",
        "Door = lin { new ; end } , module = states",
        "Door = lin { new } ; module = states",
        "Door = lni { new ; end }",
        "Door = { new ; end }",
        "Door = lin { new ( ) ; end }",
        "Door = lin { a ; A b ; B }",
        "Door = lin { a ; A , b ; B }",
        "Door = lin { a ; A + }",
        "Door = lin { a < A + B > }",
        "Door = lin { a ; < A + B }",
        "Door = lin { a ; < A : < B + C > > }",
        "Door = lin { a ; < < A + B > + C > }",
        "Door = lin { a < T > ; A }",
        "Door = lin { a : : < T > ; A }",
        "Door = lin { & mut a < T > }",
        "Door = lin { a ; A < T > }",
        "Door = lin { mut a }",
        "Door = lin { & mut a ; A }",
        "Door = * { & a }",
        "Door = end ; all",
        "Door = end ; any , any",
        "Door = end ; any ; module = states",
    ];
    let on_impl = arguments.map(|argument| (argument, "impl Hinge { }"));
    let elsewhere = ["# [ a ] struct Hinge ;", "pub fn f ( ) { }", ""];
    let mut out = String::new();
    for (argument, item) in on_impl.into_iter().chain(elsewhere.map(|item| ("Door = end", item))) {
        let (class, errors) = read(argument, item);
        let [error] = &errors[..] else { panic!("{argument}: {errors:#?}") };
        let names: Vec<&str> =
            class.name.iter().chain(&class.options.module).map(|name| &*name.text).collect();
        let marked = slice(&format!("{argument} {item}"), error.span);
        out += &format!("({argument}) {item}\n    «{marked}» {}\n", error.message);
        out += &format!("    declares {names:?}\n");
    }
    insta::assert_snapshot!(out);
}

#[test]
fn no_order_of_a_few_tokens_makes_the_attribute_panic() {
    let words = ["A", "=", ";", "lin", "{ }", "( )", "μ", "impl", "pub", "# [ a ]", "« »", "&"];
    let item = "impl B { }";
    for number in 0..words.len().pow(3) {
        let word = |place| words[number / words.len().pow(place) % words.len()];
        let tail = [word(0), word(1), word(2)].join(" ");
        for argument in [format!("A = {tail}"), tail] {
            let sources = sources(&argument, item);
            let checked = check(&sources, &Origins::new(&sources), input(&argument).len());
            // The block has no constructor, so no usage fits it.
            assert!(diagnostic::has_errors(&checked.diagnostics), "{argument}");
            let is_inside = |error: &Diagnostic| error.span.range().end <= sources[INPUT].end();
            assert!(checked.diagnostics.iter().all(is_inside), "{argument}");
        }
    }
}

#[test]
fn a_class_is_written_after_an_error_only_if_all_its_names_are_there() {
    let item = "impl B { fn new ( ) - > Self { } pub fn go ( & mut self ) { } }";
    for (usage, wanted) in [
        ("lin { new ; lin { go ; end } }", Health::Sound),
        ("lin { new ; lin { end } }", Health::Partial),
        ("lin { new ; lin { og ; end } }", Health::Partial),
        ("lin { new ; lin { & go + end } }", Health::Partial),
        ("lin { new ; lin { go ; Missing } }", Health::Broken),
        ("lin { nwe ; lin { go ; end } }", Health::Broken),
        ("lin { new ; * { og } }", Health::Broken),
    ] {
        let argument = format!("A = {usage}");
        let sources = sources(&argument, item);
        let origins = &Origins::new(&sources);
        let checked = check(&sources, origins, input(&argument).len());
        let class = checked.class.unwrap();
        assert_eq!(class.health, wanted, "{usage}");
        let output = Output::Macro;
        let setting =
            Setting { sources: &sources, origins, output, depth: 0, is_for_editor: false };
        assert_eq!(write(&class, setting).is_some(), wanted != Health::Broken, "{usage}");
        assert_eq!(checked.diagnostics.len(), usize::from(wanted != Health::Sound), "{usage}");
    }
}

#[test]
fn only_a_consuming_offer_gets_the_captures_that_it_lacks() {
    let argument = "A = lin { new ; B } where B = lin { step ; B + & look + end }";
    let item = "impl < ' a , T > C < ' a , T > { fn new ( ) - > Self { } \
                fn step < U > ( & mut self ) - > impl Sized + ' static { } \
                fn look ( & self ) - > impl Sized + ' static { } }";
    let missing = missing_captures(&sources(argument, item), input(argument).len());
    let [(number, list)] = &missing[..] else { panic!("{missing:?}") };
    let place = Span { file: INPUT, start: number - 5, end: number + 1 };
    assert_eq!(slice(&format!("{argument} {item}"), place), "mut self ) - > impl");
    assert_eq!(list.replace(' ', ""), "use<T,U>+");
}
