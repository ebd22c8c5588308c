//! Finds each `mool!` and `#[mool::class]` among the tokens of a Rust file.

use std::ops::Range;

use mool_front::source::{Bracket, InputKind, Span};

use super::tokens::RustTokens;

/// The input of one macro.
pub struct Call {
    /// The number in the file of each of its tokens.
    pub tokens: Vec<usize>,
    pub kind: Kind,
}

pub enum Kind {
    /// `mool! { … }`
    Program,
    /// `#[mool::class(…)] impl … { … }`. The tokens before `item_start` are its argument.
    Attribute { item_start: usize },
}

impl Call {
    /// The text of the tokens in `span`. Past the end stands the last token of all.
    pub fn bytes(&self, span: Span, file: &RustTokens) -> Range<usize> {
        let token = |number: u32| {
            let known = self.tokens.get(number as usize).or(self.tokens.last());
            known.map_or(0..0, |&at| file.bytes(at))
        };
        token(span.start).start..token(span.end.saturating_sub(1).max(span.start)).end
    }
}

/// The body of a `macro_rules!` is passed over, since it is only a pattern for programs.
pub fn calls(file: &RustTokens) -> Vec<Call> {
    let mut calls = Vec::new();
    let mut at = 0;
    while at < file.list.len() {
        match [file.text(at), file.text(at + 1)] {
            ["macro_rules", "!"] if file.opens(at + 3) => at = file.after(at + 3),
            ["mool", "!"] if file.opens(at + 2) => {
                calls.push(Call { tokens: file.inside(at + 2).collect(), kind: Kind::Program });
                at = file.after(at + 2);
            }
            ["#", _] if file.is_open(at + 1, Bracket::Square) => {
                calls.extend(attribute_call(file, at + 1));
                at = file.after(at + 1);
            }
            _ => at += 1,
        }
    }
    calls
}

/// The call that the attribute which opens at `open` makes, by itself or through `cfg_attr`.
fn attribute_call(file: &RustTokens, open: usize) -> Option<Call> {
    let is_conditional = file.text(open + 1) == "cfg_attr" && file.opens(open + 2);
    let list = file.inside(if is_conditional { open + 2 } else { open });
    let name = file.siblings(list.start).find(|&at| file.text(at) == "class")?;
    let (item, is_impl) = item(file, file.after(open));
    // Other crates have attributes of that name, for other items.
    if !is_impl && file.text(name.wrapping_sub(3)) != "mool" {
        return None;
    }
    let argument = if file.opens(name + 1) { file.inside(name + 1) } else { 0..0 };
    let kind = Kind::Attribute { item_start: argument.len() };
    Some(Call { kind, tokens: argument.chain(without_bodies(file, item)).collect() })
}

/// The tokens of the item that begins at `start`, and whether it is an `impl`.
fn item(file: &RustTokens, start: usize) -> (Range<usize>, bool) {
    let mut words = file.siblings(start).filter(|&at| file.list[at].kind == InputKind::Word);
    let keyword = words.find(|&at| file.text(at) != "unsafe");
    let last = file.siblings(start).find(|&at| file.text(at) == ";" || is_body(file, at));
    let end = last.or_else(|| file.siblings(start).last()).map_or(start, |last| file.after(last));
    (start..end, keyword.is_some_and(|at| file.text(at) == "impl"))
}

/// Whether braces open here that are no part of a type, as those in `Row<{ N + 1 }>` and `ty! { … }` are.
fn is_body(file: &RustTokens, at: usize) -> bool {
    let follows_macro = file.text(at - 1) == "!" && file.list[at - 2].kind == InputKind::Word;
    file.is_open(at, Bracket::Curly)
        && !follows_macro
        && !matches!(file.text(file.after(at)), ">" | ",")
}

/// The tokens of an `impl`, with only the inner attributes of each body, as the attribute takes it.
fn without_bodies(file: &RustTokens, item: Range<usize>) -> Vec<usize> {
    let mut in_header = file.siblings(item.start).take_while(|at| item.contains(at));
    let Some(block) = in_header.find(|&at| is_body(file, at)) else { return item.collect() };
    let mut tokens = Vec::new();
    let mut next = item.start;
    for body in file.siblings(block + 1).filter(|&at| is_body(file, at)) {
        let mut statements = body + 1;
        while file.text(statements) == "#" && file.text(statements + 1) == "!" {
            statements = file.after(statements + 2).min(file.inside(body).end);
        }
        tokens.extend(next..statements);
        next = file.inside(body).end;
    }
    tokens.extend(next..item.end);
    tokens
}
