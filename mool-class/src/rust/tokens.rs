//! A piece of Rust in a Mool program, as tokens.

use mool_typestate::{Origin, Origins, Setting};
use mool_usage::diagnostic::{Code, Diagnostic};
use mool_usage::source::{Bracket, InputKind, InputToken, Sources, Span};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream, TokenTree};

use crate::rust::rewrite::{is_punct, shifted};

/// Stands for `$crate`, which only rustc can make.
pub const DOLLAR_CRATE: &str = "__mool_dollar_crate";

/// syn and the printer recurse once for each token that may nest, as `&` and `<` may.
const DEEPEST: usize = 2_000;

/// The tokens of `piece`, each marked as written by the user.
pub fn tokens(
    sources: &Sources,
    origins: &Origins,
    piece: Span,
) -> Result<TokenStream, Box<Diagnostic>> {
    let file = &sources[piece.file];
    let at = |start: usize, end: usize| Span {
        start: piece.start + start as u32,
        end: piece.start + end as u32,
        ..piece
    };
    let mark = |start, end| origins.span(Origin::Written(at(start, end)));
    let tokens = match (file.text(), file.tokens()) {
        (Some(text), _) => lex(&text[piece.range()]).map_err(|offset| {
            Diagnostic::new(Code::Syntax, at(offset, offset), "this is not a token of Rust")
        })?,
        (None, input) => from_input(&input.unwrap_or_default()[piece.range()], &mark),
    };
    if is_too_deep(tokens.clone()) {
        let message = format!("this Rust may be nested more than {DEEPEST} levels deep");
        let help = "move it to a Rust function or type, and name that";
        return Err(Box::new(Diagnostic::new(Code::Limit, at(0, 1), message).help(help)));
    }
    Ok(if file.text().is_some() { marked(tokens, &mark) } else { tokens })
}

/// A piece that has been checked, for a module that is `depth` below the user's scope.
pub fn moved_piece(setting: &Setting, piece: Span, depth: usize) -> Option<TokenStream> {
    let tokens = tokens(setting.sources, setting.origins, piece).ok()?;
    Some(shifted(tokens, depth + setting.depth))
}

/// Makes a span from two offsets in the piece.
type Mark<'a> = &'a dyn Fn(usize, usize) -> proc_macro2::Span;

/// The error is the offset of what is not Rust.
fn lex(text: &str) -> Result<TokenStream, usize> {
    // A line of a Mool file may end in a lone CR. A line feed in its place keeps every offset.
    let mut bytes = text.as_bytes().to_vec();
    for at in 0..bytes.len() {
        if bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n') {
            bytes[at] = b'\n';
        }
    }
    String::from_utf8_lossy(&bytes)
        .parse()
        .map_err(|error: proc_macro2::LexError| error.span().byte_range().start)
}

fn marked(tokens: TokenStream, mark: Mark) -> TokenStream {
    let trees = tokens.into_iter().map(|mut tree| {
        // Offsets are quick to find only in the order of the text.
        if let TokenTree::Group(group) = &tree {
            let start = group.span_open().byte_range().start;
            let mut inside = Group::new(group.delimiter(), marked(group.stream(), mark));
            inside.set_span(mark(start, group.span_close().byte_range().end));
            return inside.into();
        }
        let bytes = tree.span().byte_range();
        if let TokenTree::Literal(literal) = &tree {
            tree = on_one_line(literal).unwrap_or_else(|| literal.clone()).into();
        }
        tree.set_span(mark(bytes.start, bytes.end));
        tree
    });
    trees.collect()
}

/// A string that has line ends or other controls in it, with escapes for them. So it means what
/// rustc would read from the file, and no formatting can change it.
fn on_one_line(literal: &Literal) -> Option<Literal> {
    let text = literal.to_string();
    if !text.contains(|letter: char| letter.is_control() || letter > '\u{2000}') {
        return None;
    }
    match syn::Lit::new(text.replace("\r\n", "\n").parse().ok()?) {
        syn::Lit::Str(text) => Some(Literal::string(&text.value())),
        syn::Lit::ByteStr(bytes) => Some(Literal::byte_string(&bytes.value())),
        syn::Lit::CStr(text) => Some(Literal::c_string(&text.value())),
        _ => None,
    }
}

fn from_input(input: &[InputToken], mark: Mark) -> TokenStream {
    let mut enclosing = Vec::new();
    let mut current = Vec::new();
    for (at, InputToken { kind, text, .. }) in input.iter().enumerate() {
        let mut span = mark(at, at + 1);
        let mut tree: TokenTree = match *kind {
            InputKind::Open(_) => {
                enclosing.push((at, std::mem::take(&mut current)));
                continue;
            }
            InputKind::Close(bracket) => {
                let Some((start, outer)) = enclosing.pop() else { continue };
                span = mark(start, at + 1);
                let content = std::mem::replace(&mut current, outer);
                Group::new(delimiter(bracket), content.into_iter().collect()).into()
            }
            InputKind::Word => match text.strip_prefix("r#") {
                Some(raw) => Ident::new_raw(raw, span).into(),
                None if &**text == "$crate" => Ident::new(DOLLAR_CRATE, span).into(),
                None => Ident::new(text, span).into(),
            },
            InputKind::Punct { is_joint } => {
                let spacing = if is_joint { Spacing::Joint } else { Spacing::Alone };
                Punct::new(text.chars().next().unwrap_or('?'), spacing).into()
            }
            InputKind::Literal => match text.parse::<Literal>() {
                Ok(literal) => literal.into(),
                // rustc has reported it.
                Err(_) => continue,
            },
        };
        tree.set_span(span);
        current.push(tree);
    }
    // A piece can begin or end inside a fragment of `macro_rules!`.
    enclosing.into_iter().flat_map(|(_, outer)| outer).chain(current).collect()
}

fn delimiter(bracket: Bracket) -> Delimiter {
    match bracket {
        Bracket::Round => Delimiter::Parenthesis,
        Bracket::Square => Delimiter::Bracket,
        Bracket::Curly => Delimiter::Brace,
        Bracket::Invisible => Delimiter::None,
    }
}

/// Counts each token as a level, until the end of its statement or of its element of a list.
pub fn is_too_deep(tokens: TokenStream) -> bool {
    let mut pending = vec![(tokens, 0)];
    while let Some((tokens, outer)) = pending.pop() {
        let mut depth = outer;
        let mut has_angle = false;
        let mut trees = tokens.into_iter().peekable();
        while let Some(tree) = trees.next() {
            depth += 1;
            if depth > DEEPEST {
                return true;
            }
            has_angle |= is_punct(&tree, '<') || is_punct(&tree, '|');
            let mut ends_element = is_punct(&tree, ';') || is_punct(&tree, ',') && !has_angle;
            if let TokenTree::Group(group) = &tree {
                pending.push((group.stream(), depth));
                let goes_on =
                    matches!(trees.peek(), Some(TokenTree::Ident(next)) if next == "else");
                ends_element = match group.delimiter() {
                    Delimiter::Brace => !goes_on,
                    // Doc comments.
                    Delimiter::Bracket => trees.peek().is_some_and(|next| is_punct(next, '#')),
                    _ => false,
                };
            }
            if ends_element {
                (depth, has_angle) = (outer, false);
            }
        }
    }
    false
}
