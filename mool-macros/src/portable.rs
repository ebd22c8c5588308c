//! Generated tokens as plain data, which can cross to rustc's thread and become its tokens there.

use mool_class::rust::{DOLLAR_CRATE, needs_parentheses};
use mool_typestate::{Origin, Origins};
use proc_macro::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

use crate::editor;
use crate::input::Anchors;
use crate::message::Places;

/// The name that stands for the path of the runtime, which only rustc's thread has.
pub const RUNTIME: &str = "__mool_runtime_path";

/// A flat list, so that making rustc's tokens of it needs no recursion.
pub struct Portable(Vec<Token>);

struct Token {
    kind: Kind,
    anchor: Option<Anchor>,
}

/// An input token, by its number.
#[derive(Clone, Copy)]
enum Anchor {
    /// The generator wrote this token on behalf of that one.
    For(u32),
    /// This token is that one.
    Same(u32),
}

enum Kind {
    Open,
    Close(Delimiter),
    Ident(String),
    Punct(char, Spacing),
    Literal(String),
}

impl Portable {
    pub fn new(tokens: proc_macro2::TokenStream, origins: &Origins, places: &Places) -> Self {
        let mut portable = Self(Vec::new());
        portable.add(tokens, &|tree| match origins.find(tree.span())? {
            Origin::Written(place) if places.is_token(place) => Some(Anchor::Same(place.start)),
            origin if editor::is_host() => {
                let proc_macro2::TokenTree::Ident(word) = tree else { return None };
                let place = origin.place();
                places.is_word(place, &word.to_string()).then_some(Anchor::Same(place.start))
            }
            origin => Some(Anchor::For(places.tokens(origin.place()).start)),
        });
        portable
    }

    fn add(
        &mut self,
        tokens: proc_macro2::TokenStream,
        find: &dyn Fn(&proc_macro2::TokenTree) -> Option<Anchor>,
    ) {
        use proc_macro2::{Delimiter as From, TokenTree as Tree};
        let trees: Vec<Tree> = tokens.into_iter().collect();
        for (at, tree) in trees.iter().enumerate() {
            let before = trees[..at].last();
            let after = trees.get(at + 1);
            let mut anchor = find(tree);
            let kind = match tree {
                Tree::Group(group) if needs_parentheses(before, group, after) => {
                    // They are the macro's own, so that rustc does not call them needless.
                    anchor = None;
                    self.0.push(Token { kind: Kind::Open, anchor });
                    self.add(group.stream(), find);
                    Kind::Close(Delimiter::Parenthesis)
                }
                Tree::Group(group) => {
                    self.0.push(Token { kind: Kind::Open, anchor });
                    self.add(group.stream(), find);
                    Kind::Close(match group.delimiter() {
                        From::Parenthesis => Delimiter::Parenthesis,
                        From::Brace => Delimiter::Brace,
                        From::Bracket => Delimiter::Bracket,
                        From::None => Delimiter::None,
                    })
                }
                // An ordinary name in the user's edition may be a keyword in the macro's.
                Tree::Ident(ident) if ident == "gen" => Kind::Ident("r#gen".to_owned()),
                Tree::Ident(ident) => Kind::Ident(ident.to_string()),
                Tree::Punct(punct) => match punct.spacing() {
                    proc_macro2::Spacing::Alone => Kind::Punct(punct.as_char(), Spacing::Alone),
                    proc_macro2::Spacing::Joint => Kind::Punct(punct.as_char(), Spacing::Joint),
                },
                Tree::Literal(literal) => Kind::Literal(literal.to_string()),
            };
            self.0.push(Token { kind, anchor });
        }
    }

    /// A token that stands for one of the input is shown at that one, but is still the macro's own,
    /// so that lints pass over it.
    pub fn to_tokens(&self, anchors: &Anchors, runtime: &TokenStream) -> TokenStream {
        let mut enclosing = Vec::new();
        let mut current = Vec::new();
        for Token { kind, anchor } in &self.0 {
            let span = match anchor {
                Some(Anchor::For(number)) => Span::call_site().located_at(anchors.span(*number)),
                Some(Anchor::Same(number)) => anchors.tree(*number),
                None => Span::call_site(),
            };
            let mut tree: TokenTree = match kind {
                Kind::Open => {
                    enclosing.push(std::mem::take(&mut current));
                    continue;
                }
                Kind::Close(delimiter) => {
                    let outer = enclosing.pop().expect("each group was opened");
                    let content = std::mem::replace(&mut current, outer);
                    Group::new(*delimiter, content.into_iter().collect()).into()
                }
                Kind::Ident(text) if text == RUNTIME => {
                    current.extend(runtime.clone());
                    continue;
                }
                Kind::Ident(text) if text == DOLLAR_CRATE => Ident::new("$crate", span).into(),
                Kind::Ident(text) => match text.strip_prefix("r#") {
                    Some(raw) => Ident::new_raw(raw, span).into(),
                    None => Ident::new(text, span).into(),
                },
                Kind::Punct(character, spacing) => Punct::new(*character, *spacing).into(),
                Kind::Literal(text) => TokenTree::Literal(text.parse().expect("it was a literal")),
            };
            tree.set_span(span);
            current.push(tree);
        }
        current.into_iter().collect()
    }
}
