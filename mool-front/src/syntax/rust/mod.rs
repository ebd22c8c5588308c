//! The pieces of Rust in a Mool program. Each becomes one token, and is read by another crate.
//!
//! | piece | where | token |
//! |---|---|---|
//! | `use a::b;` | at the top level | `Use` |
//! | `impl A { … }` | in a class | `Impl` |
//! | `(Vec<u8>, T)` | after a label, in the usage of a Rust class | `Values` |
//! | `#[…]`, `pub`, `pub(crate)` | before a declaration | `Attribute`, `Visibility` |
//!
//! A *Rust class* is an `extern class` without a path, whose members are `impl` blocks. None of
//! these words is reserved: each begins a piece only where it cannot be a Mool name.

mod lexemes;

use std::ops::Range;

pub(super) use lexemes::{Lexeme, Lexemes, Shape, raw_name_length};

use super::marks;
use super::token::{Kind, Tokens};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Bracket::{self, Curly, Round, Square};

/// Adds the piece that `ahead` begins with, if it is one here, and gives the position after it.
pub(super) fn piece(tokens: &mut Tokens, mut ahead: Lexemes) -> Option<usize> {
    let first = ahead.next()?;
    let (kind, outcome) = match first.shape {
        Shape::Word("pub") if tokens.is_at_item() => {
            marks::visibility(tokens, first, &mut ahead);
            return Some(ahead.offset() as usize);
        }
        Shape::Punct('#') => {
            let open = ahead.eat(Shape::Open(Square))?;
            let content = ahead.clone();
            let outcome = group(tokens, open, &mut ahead);
            if outcome.is_ok() {
                marks::attribute(tokens, content, first.start..ahead.offset());
                return Some(ahead.offset() as usize);
            }
            (Kind::Attribute, outcome)
        }
        Shape::Word("use") if tokens.is_at_item() && begins_path(&ahead) => {
            (Kind::Use, use_line(tokens, first, &mut ahead))
        }
        Shape::Word("unsafe") if ahead.nearby().next() == Some(Shape::Word("impl")) => {
            let keyword = ahead.next().filter(|_| begins_block(tokens, &ahead))?;
            (Kind::Impl, block(tokens, keyword, &mut ahead))
        }
        Shape::Word("impl") if begins_block(tokens, &ahead) => {
            (Kind::Impl, block(tokens, first, &mut ahead))
        }
        Shape::Open(Round) if tokens.is_after_rust_label() => {
            (Kind::Values, group(tokens, first, &mut ahead))
        }
        _ => return None,
    };
    let at = first.start..ahead.offset();
    match outcome {
        Ok(()) if kind == Kind::Impl => tokens.push_block(at),
        Ok(()) => tokens.push(kind, 0, at),
        Err(error) => {
            tokens.report(*error);
            tokens.push(Kind::Invalid, 0, at);
        }
    }
    Some(ahead.offset() as usize)
}

/// Whether a piece can begin with this word, which spares the lexer a second look at all others.
pub(super) fn may_begin_with(word: &str) -> bool {
    matches!(word, "pub" | "use" | "unsafe" | "impl")
}

/// The strings in a piece of Rust, and its other literals. Their white space has a meaning.
pub fn literals(piece: &str) -> impl Iterator<Item = Range<usize>> {
    let found = Lexemes::of_text(piece, 0).filter(|lexeme| lexeme.shape == Shape::Literal);
    found.map(|lexeme| lexeme.start as usize..lexeme.end as usize)
}

type Outcome = Result<(), Box<Diagnostic>>;

/// `use "other.mool";` is a slip for `import`.
fn begins_path(after_use: &Lexemes) -> bool {
    after_use.nearby().next() != Some(Shape::Literal)
}

/// In a Mool class, `impl x;` is a field and `impl m() { }` a method.
fn begins_block(tokens: &Tokens, after_impl: &Lexemes) -> bool {
    if tokens.is_in_rust_class() || tokens.is_at_item() {
        return true;
    }
    if !tokens.is_at_member() {
        return false;
    }
    let mut shapes = after_impl.nearby();
    match (shapes.next(), shapes.next()) {
        (Some(Shape::Punct('<')), _) => true,
        (Some(Shape::Word("where")), _) => false,
        (Some(Shape::Word(_)), Some(after)) => {
            matches!(after, Shape::Open(Curly) | Shape::Punct('<' | ':') | Shape::Word("for"))
        }
        _ => false,
    }
}

fn use_line<'a>(tokens: &Tokens, keyword: Lexeme<'a>, ahead: &mut Lexemes<'a>) -> Outcome {
    let mut last = keyword;
    while let Some(next) = ahead.peek() {
        let wants_name = matches!(last.shape, Shape::Word("use" | "as") | Shape::Punct(':' | '.'));
        match next.shape {
            Shape::Word(word) if !wants_name && word != "as" => break,
            Shape::Punct('#') | Shape::Close(_) => break,
            _ => _ = ahead.next(),
        }
        match next.shape {
            Shape::Punct(';') => return Ok(()),
            Shape::Open(_) => group(tokens, next, ahead)?,
            Shape::Unclosed(what) => return Err(never_closed(tokens, next, what)),
            _ => {}
        }
        last = next;
    }
    Err(Box::new(error(tokens, keyword, "this `use` does not end").help("add `;` after its path")))
}

fn block<'a>(tokens: &Tokens, keyword: Lexeme<'a>, ahead: &mut Lexemes<'a>) -> Outcome {
    let mut last = keyword.shape;
    let mut angles = 0;
    while let Some(next) = ahead.peek().filter(|next| !matches!(next.shape, Shape::Close(_))) {
        ahead.next();
        match next.shape {
            Shape::Open(bracket) => {
                group(tokens, next, ahead)?;
                // A header may have braces of its own, as in `Row<{ N + 1 }>` and `ty! { … }`.
                let is_in_header = last == Shape::Punct('!')
                    || angles > 0 && matches!(last, Shape::Punct('<' | ',' | '='));
                if bracket == Curly && !is_in_header {
                    return Ok(());
                }
            }
            Shape::Punct('<') => angles += 1,
            Shape::Punct('>') if last != Shape::Punct('-') => angles -= 1,
            Shape::Punct(';') => break,
            Shape::Unclosed(what) => return Err(never_closed(tokens, next, what)),
            _ => {}
        }
        last = next.shape;
    }
    let error = error(tokens, keyword, "this `impl` has no body");
    Err(Box::new(error.help("list its methods in braces: `impl Type { fn new() -> Self; }`")))
}

/// Takes all up to the bracket that closes `open`.
pub(super) fn group<'a>(tokens: &Tokens, open: Lexeme<'a>, ahead: &mut Lexemes<'a>) -> Outcome {
    let mut unclosed = vec![open];
    while let Some(&innermost) = unclosed.last() {
        let before = ahead.clone();
        let Some(next) = ahead.next() else {
            return Err(Box::new(error(tokens, innermost, "this bracket is never closed")));
        };
        match next.shape {
            Shape::Open(_) => unclosed.push(next),
            Shape::Close(bracket) if innermost.shape == Shape::Open(bracket) => _ = unclosed.pop(),
            Shape::Close(bracket) => {
                *ahead = before;
                let braces = unclosed.iter().filter(|open| open.shape == Shape::Open(Curly));
                skip_braces(braces.count(), ahead);
                return Err(mismatched(tokens, innermost, next, bracket));
            }
            Shape::Unclosed(what) => return Err(never_closed(tokens, next, what)),
            _ => {}
        }
    }
    Ok(())
}

/// After a bracket that does not match, the braces alone are the best guess at the piece's end.
fn skip_braces(mut open: usize, ahead: &mut Lexemes) {
    while open > 0
        && let Some(next) = ahead.next()
    {
        match next.shape {
            Shape::Open(Curly) => open += 1,
            Shape::Close(Curly) => open -= 1,
            _ => {}
        }
    }
}

fn mismatched(tokens: &Tokens, open: Lexeme, close: Lexeme, found: Bracket) -> Box<Diagnostic> {
    let Shape::Open(wanted) = open.shape else { unreachable!("a group begins with a bracket") };
    let message = format!("expected `{}`, found `{}`", wanted.closer(), found.closer());
    Box::new(error(tokens, close, &message).related(tokens.span(open.range()), "to close this"))
}

fn never_closed(tokens: &Tokens, rest: Lexeme, what: &str) -> Box<Diagnostic> {
    let first = Lexeme { end: rest.start + 1, ..rest };
    Box::new(error(tokens, first, &format!("this {what} is never closed")))
}

fn error(tokens: &Tokens, about: Lexeme, message: &str) -> Diagnostic {
    Diagnostic::new(Code::Syntax, tokens.span(about.range()), message)
}
