//! The input of `#[mool::class(…)]` as the tokens of the `extern class` that it stands for.
//!
//! ```text
//! input     pub Door = lin{…} where …; any      /// Doc.
//!                                               impl Hinge { … }
//! tokens    /// Doc.
//!           pub #[mool(any)] extern class Door { usage lin{…} where …; impl Hinge { … } }
//! ```
//!
//! A token that nobody wrote has the place of a neighbour.

use super::Reader;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, InputToken};
use crate::syntax::marks;
use crate::syntax::rust::{Lexeme, Lexemes, Shape};
use crate::syntax::token::{Kind, Tokens};

const EXAMPLE: &str =
    "write it as in `#[mool::class(Door = lin{new; Shut} where Shut = lin{open; end})]`";

/// The argument is the input before `item_start`.
pub fn class_tokens(file: FileId, input: &[InputToken], item_start: usize) -> Tokens {
    let mut reader = Reader::new(file, input);
    reader.tokens.is_attribute = true;
    let keyword = reader.item_docs(item_start);
    let mut ahead = Lexemes::of_tokens(&input[..item_start], 0);
    if let Some(word) = ahead.eat(Shape::Word("pub")) {
        marks::visibility(&mut reader.tokens, word, &mut ahead);
    }
    let argument: Vec<Lexeme> = ahead.collect();
    let (class, options) = split_options(&argument);
    if let [first, list @ ..] = options {
        if first.shape != Shape::Punct(';') {
            let span = reader.tokens.span(first.range());
            let error = Diagnostic::new(Code::Syntax, span, "the options follow a `;`");
            reader.tokens.report(error.help("write `;` in place of this `,`"));
        }
        let mark = marks::options(&mut reader.tokens, list);
        reader.tokens.push_mark(mark, first.start..item_start as u32);
    }
    match mistake(&reader.tokens, class, keyword) {
        Some(error) => reader.broken_class(class.first(), error),
        None => reader.class(class, options.first(), item_start),
    }
    reader.tokens.settle();
    reader.tokens
}

impl<'a> Reader<'a> {
    /// Takes the item's doc comments, and gives its first word after its attributes and `unsafe`.
    fn item_docs(&mut self, item_start: usize) -> Option<Lexeme<'a>> {
        let mut ahead = Lexemes::of_tokens(self.input, item_start);
        while let Some(attribute) = self.attribute(ahead.peek()?.start as usize, self.input.len()) {
            if let Some(text) = &attribute.doc {
                self.tokens.doc(text, ahead.offset());
            }
            ahead = Lexemes::of_tokens(self.input, attribute.end);
        }
        ahead.eat(Shape::Word("unsafe"));
        ahead.next()
    }

    /// `class` is the name, `=` and the usage. `semicolon` is the one before the options.
    fn class(&mut self, class: &[Lexeme], semicolon: Option<&Lexeme>, item_start: usize) {
        let (name, equals, last) = (class[0], class[1], class[class.len() - 1]);
        self.tokens.push(Kind::Extern, 0, name.range());
        self.tokens.push(Kind::Class, 0, name.range());
        self.tokens.word(&self.input[name.start as usize].text, name.range());
        self.tokens.push(Kind::OpenBrace, 0, equals.range());
        self.tokens.push(Kind::Usage, 0, equals.range());
        self.read(equals.end as usize..semicolon.map_or(item_start, |it| it.start as usize));
        self.tokens.push(Kind::Semicolon, 0, semicolon.unwrap_or(&last).range());
        let end = self.input.len() as u32;
        self.tokens.line_break();
        self.tokens.push(Kind::Impl, 0, item_start as u32..end);
        self.tokens.push(Kind::CloseBrace, 0, end - 1..end);
    }

    /// Leaves the name, if there is one, for recovery to make a broken item of.
    fn broken_class(&mut self, first: Option<&Lexeme>, error: Diagnostic) {
        self.tokens.report(error);
        let place = first.map_or(0..1, |first| first.range());
        self.tokens.push(Kind::Invalid, 0, place.clone());
        if let Some(Shape::Word(name)) = first.map(|first| first.shape)
            && !begins_usage(name)
        {
            self.tokens.word(name, place);
        }
    }
}

fn begins_usage(word: &str) -> bool {
    matches!(word, "lin" | "un" | "rec" | "usage")
}

/// Splits the argument before the `;` that begins its options, if it has one.
fn split_options<'l, 'a>(argument: &'l [Lexeme<'a>]) -> (&'l [Lexeme<'a>], &'l [Lexeme<'a>]) {
    let shape = |at: usize| argument.get(at).map(|lexeme| lexeme.shape);
    let mut depth = 0;
    for (at, lexeme) in argument.iter().enumerate() {
        match lexeme.shape {
            Shape::Open(_) => depth += 1,
            Shape::Close(_) => depth -= 1,
            Shape::Punct(',') if depth == 0 && is_only_options(&argument[at + 1..]) => {
                return argument.split_at(at);
            }
            Shape::Punct(';') if depth == 0 => {
                let is_short_form = shape(at.wrapping_sub(2)) == Some(Shape::Word("lin"));
                // A `;` between definitions is a slip, which the parser knows how to report.
                let usage_goes_on = match (shape(at + 1), shape(at + 2)) {
                    (Some(Shape::Word("where") | Shape::Punct('*')), _) => true,
                    (Some(Shape::Word(state)), Some(Shape::Punct('='))) => {
                        state.starts_with(char::is_uppercase)
                    }
                    _ => false,
                };
                if !is_short_form && !usage_goes_on {
                    return argument.split_at(at);
                }
            }
            _ => {}
        }
    }
    (argument, &[])
}

/// Whether what follows a `,` was meant as options. `module = Name` may define a state.
fn is_only_options(rest: &[Lexeme]) -> bool {
    let shapes: Vec<Shape> = rest.iter().take(3).map(|lexeme| lexeme.shape).collect();
    match shapes[..] {
        [Shape::Word("any")] | [Shape::Word("any"), Shape::Punct(','), ..] => true,
        [Shape::Word("module"), Shape::Punct('='), Shape::Word(name)] => {
            name.starts_with(char::is_lowercase) && !matches!(name, "lin" | "un" | "rec" | "end")
        }
        _ => false,
    }
}

/// What is wrong, unless `class` is `Name = …` and the item's `keyword` is `impl`.
fn mistake(tokens: &Tokens, class: &[Lexeme], keyword: Option<Lexeme>) -> Option<Diagnostic> {
    let error = |about: Option<&Lexeme>, message: &str| {
        let span = tokens.span(about.map_or(0..1, |lexeme| lexeme.range()));
        Diagnostic::new(Code::Syntax, span, message)
    };
    if keyword.is_none_or(|keyword| keyword.shape != Shape::Word("impl")) {
        let error = error(keyword.as_ref(), "`#[mool::class]` goes on an `impl` block");
        return Some(error.help("move it to the `impl` that has the type's methods"));
    }
    let shapes: Vec<Shape> = class.iter().take(3).map(|lexeme| lexeme.shape).collect();
    let error = match shapes[..] {
        [Shape::Word(_), Shape::Punct('='), _] => return None,
        [] => error(keyword.as_ref(), "`#[mool::class]` needs a name and a usage"),
        [Shape::Word(_), Shape::Punct('=')] => error(class.get(1), "expected a usage after `=`"),
        [Shape::Word(_), Shape::Punct('<'), ..] => {
            error(class.get(1), "the name of a class has no parameters")
                .note("each state takes the parameters of the `impl` that its type mentions")
        }
        [Shape::Word(name), ..] if !begins_usage(name) => {
            error(class.get(1).or(class.first()), "expected `=` and a usage after the class's name")
        }
        _ => error(class.first(), "expected the name of the class, and `=`, before the usage"),
    };
    Some(error.help(EXAMPLE))
}
