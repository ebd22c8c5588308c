//! Marks: the `pub` and the attributes before a declaration.
//!
//! The grammar does not know them. Like doc comments, they are set aside under the token that
//! follows them, where the declaration that begins with that token finds them.

use std::ops::Range;

use mool_usage::syntax::marks::{self, OPTIONS, WrittenOption};

use super::ast::{Marks, Options, Visibility};
use super::rust::{self, Lexeme, Lexemes, Shape};
use super::token::{Kind, Token, Tokens};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Bracket::{Round, Square};

#[derive(Debug)]
pub(super) enum Mark {
    Visibility(Visibility),
    /// An attribute that may be copied to any Rust item.
    Attribute,
    Cfg,
    Derive,
    Options(Vec<WrittenOption>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Class,
    Enum,
    Method,
}

/// Adds the visibility that begins with `keyword`.
pub(super) fn visibility<'a>(tokens: &mut Tokens, keyword: Lexeme<'a>, ahead: &mut Lexemes<'a>) {
    let mut visibility = Visibility::Public;
    if ahead.nearby().next() == Some(Shape::Open(Round))
        && let Some(open) = ahead.next()
    {
        let inside: Vec<Shape> = ahead.nearby().take(2).collect();
        let outcome = rust::group(tokens, open, ahead);
        let at = keyword.start..ahead.offset();
        if let Err(error) = outcome {
            tokens.report(*error);
            return tokens.push(Kind::Invalid, 0, at);
        }
        match marks::restricted_visibility(&inside, tokens.span(at)) {
            Ok(restricted) => visibility = restricted,
            Err(error) => tokens.report(*error),
        }
    }
    tokens.push_mark(Mark::Visibility(visibility), keyword.start..ahead.offset());
}

/// Adds the attribute at `at`, whose `content` begins after its `[`.
pub(super) fn attribute(tokens: &mut Tokens, content: Lexemes, at: Range<u32>) {
    let content: Vec<Lexeme> = content.take_while(|lexeme| lexeme.end < at.end).collect();
    let shapes = content.iter().map(|lexeme| match lexeme.shape {
        Shape::Word(word) => Shape::Word(word.trim_start_matches("r#")),
        shape => shape,
    });
    let shapes: Vec<Shape> = shapes.collect();
    let applies = |name| {
        let applied = [Shape::Punct(','), Shape::Word(name), Shape::Open(Round)];
        shapes.windows(3).any(|three| three == applied)
    };
    let mark = match shapes[..] {
        [Shape::Word("cfg"), ..] => Mark::Cfg,
        [Shape::Word("derive"), ..] => Mark::Derive,
        [Shape::Word("cfg_attr"), ..] if applies("cfg") => Mark::Cfg,
        [Shape::Word("cfg_attr"), ..] if applies("derive") => Mark::Derive,
        [Shape::Word("mool"), Shape::Open(Round), .., Shape::Close(Round)] => {
            let list = &content[2..content.len() - 1];
            Mark::Options(marks::options(tokens.file, list, &mut tokens.errors))
        }
        [Shape::Word("mool"), ..] => {
            let message = "`#[mool]` takes a class's options in parentheses";
            let error = Diagnostic::new(Code::Syntax, tokens.span(at.clone()), message);
            tokens.report(error.note(OPTIONS).help("write it as in `#[mool(any)]`"));
            Mark::Attribute
        }
        [] | [Shape::Literal | Shape::Open(Square | Round), ..] => {
            let message = "an attribute begins with a name";
            let error = Diagnostic::new(Code::Syntax, tokens.span(at.clone()), message);
            tokens.report(error.help("write it as in `#[must_use]`"));
            Mark::Attribute
        }
        _ => Mark::Attribute,
    };
    tokens.push_mark(mark, at);
}

/// What the `written` marks say of a declaration. Those that do not fit it are reported.
pub(super) fn apply(
    tokens: &Tokens,
    written: &[Token],
    target: Target,
    errors: &mut Vec<Diagnostic>,
) -> (Marks, Options) {
    let mut marks = Marks::default();
    let mut options = Options::default();
    let mut has_visibility = false;
    for &token in written {
        let span = tokens.span(token.start..token.end);
        let error = |message| Diagnostic::new(Code::Syntax, span, message);
        match (tokens.mark(token), target) {
            (Mark::Visibility(_), Target::Method) => errors.push(misplaced(tokens, token)),
            (Mark::Visibility(_), _) if has_visibility => {
                errors.push(error("a declaration has one visibility").help("remove this one"));
            }
            (Mark::Visibility(visibility), _) => {
                (marks.visibility, has_visibility) = (*visibility, true);
            }
            (Mark::Cfg, _) => errors.push(
                error("a part of a Mool program cannot have `cfg`")
                    .note("the program is checked as a whole, so no part of it may be left out")
                    .help(
                        "put the `cfg` on the macro call, or on the module that holds the program",
                    ),
            ),
            (Mark::Derive, Target::Class) => errors.push(
                error("a class cannot have `derive`")
                    .note("it has `Debug` already, and a copy or a default could skip its protocol")
                    .help("remove it, and write a method for what the trait would do"),
            ),
            (Mark::Derive, Target::Method) => {
                errors.push(error("a method cannot have `derive`").help("remove it"));
            }
            (Mark::Derive | Mark::Attribute, _) => marks.attributes.push(span),
            (Mark::Options(list), Target::Class) => {
                options.add(list, errors);
            }
            (Mark::Options(_), _) => errors.push(
                error("only a class takes options")
                    .note("`any` and `module` are about the states of a class")
                    .help("remove it, or move it before a class"),
            ),
        }
    }
    (marks, options)
}

/// The error for a mark that stands before no declaration that could take it.
pub(super) fn misplaced(tokens: &Tokens, mark: Token) -> Diagnostic {
    let (message, note) = match mark.kind {
        Kind::Visibility => ("`pub` cannot stand here", "only a class or an enum has a visibility"),
        _ => (
            "an attribute cannot stand here",
            "an attribute goes before a class, an enum or a method, and is copied to its Rust item",
        ),
    };
    let span = tokens.span(mark.start..mark.end);
    Diagnostic::new(Code::Syntax, span, message).note(note).help("remove it")
}

impl Tokens {
    pub(super) fn push_mark(&mut self, mark: Mark, at: Range<u32>) {
        let kind = match mark {
            Mark::Visibility(_) => Kind::Visibility,
            _ => Kind::Attribute,
        };
        self.mark_values.push(mark);
        self.push(kind, self.mark_values.len() as u32 - 1, at);
    }

    fn mark(&self, token: Token) -> &Mark {
        &self.mark_values[token.value as usize]
    }

    /// Moves the marks from `list` to `marks`.
    pub(super) fn set_marks_aside(&mut self) {
        if self.mark_values.is_empty() {
            return;
        }
        let mut run: Vec<Token> = Vec::new();
        self.list.retain_mut(|token| {
            if token.kind.is_mark() {
                run.push(*token);
                return false;
            }
            if let Some(first) = run.first() {
                token.starts_line |= first.starts_line;
                self.marks.insert(token.start, std::mem::take(&mut run));
            }
            true
        });
        if !run.is_empty() {
            self.marks.insert(u32::MAX, run);
        }
    }
}
