//! The pieces of Rust in a program as tokens, and the places that rustc is to show for their errors.

use mool_front::source::Span;
use mool_rust::Origin;
use mool_rust::rewrite::{is_punct, shifted};
use mool_rust::uses::Import;
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use crate::types::Site;
use crate::{Generator, Output, Unit};

impl Unit<'_> {
    /// Whether rustc cannot point at `place`, as in a file that a macro has read.
    pub(crate) fn needs_line(&self, place: Span) -> bool {
        self.output == Output::Macro && self.sources[place.file].text().is_some()
    }

    /// Where rustc cannot point at `place`, it does name the macro that an error comes from. So
    /// these items become the expansion of one that is named after the line.
    pub fn at_line(&self, place: Span, items: TokenStream) -> TokenStream {
        if !self.needs_line(place) || has_dollar(items.clone()) {
            return items;
        }
        let file = &self.sources[place.file];
        let stem = file.name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        let name = format_ident!("extern_at_{stem}_line_{}", file.line(place.start));
        self.placed(quote!(macro_rules! #name { () => { #items } } #name!();), place)
    }

    /// Gives `place` to each token that has none yet.
    pub fn placed(&self, tokens: TokenStream, place: Span) -> TokenStream {
        self.with_span(tokens, self.origins.mark(place))
    }

    fn with_span(&self, tokens: TokenStream, span: proc_macro2::Span) -> TokenStream {
        let placed = tokens.into_iter().map(|mut tree| {
            if self.origins.is_mark(tree.span()) {
                return tree;
            }
            if let TokenTree::Group(group) = &tree {
                tree = Group::new(group.delimiter(), self.with_span(group.stream(), span)).into();
            }
            tree.set_span(span);
            tree
        });
        placed.collect()
    }
}

fn has_dollar(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|tree| match &tree {
        TokenTree::Group(group) => has_dollar(group.stream()),
        _ => is_punct(&tree, '$'),
    })
}

impl Generator<'_> {
    /// A piece of the user's Rust, for a module that is `depth` below the scope of the program.
    pub fn users_rust(&self, piece: Span, depth: usize) -> TokenStream {
        let Ok(tokens) = mool_rust::tokens(self.unit.sources, self.unit.origins, piece) else {
            self.note_broken(None, "Rust that was checked cannot be read again");
            return TokenStream::new();
        };
        shifted(tokens, depth + self.unit.depth)
    }

    pub fn placed(&self, tokens: TokenStream, place: Span) -> TokenStream {
        self.unit.placed(tokens, place)
    }

    /// Where the user wrote the first of these tokens.
    pub fn place_of(&self, tokens: impl ToTokens) -> Option<Span> {
        let first = tokens.to_token_stream().into_iter().next()?;
        Some(self.unit.origins.find(first.span())?.place())
    }

    /// What the program's `use` lines import, for a module of the user's Rust. Each comes with its line.
    pub fn imports(&self) -> Vec<(Span, Import)> {
        let of_line = |&line: &Span| {
            let imports = mool_rust::uses::imports(self.users_rust(line, 2));
            imports.into_iter().map(move |import| (line, import))
        };
        self.program.uses.iter().flat_map(of_line).collect()
    }

    pub fn import(&self, tree: &TokenStream) -> TokenStream {
        self.maybe_unused(quote!(pub(super) use #tree;))
    }

    /// An import that its module may have no need of.
    pub fn maybe_unused(&self, import: TokenStream) -> TokenStream {
        let mool = self.runtime(Site::Rust);
        let is_written = |tree: TokenTree| {
            matches!(self.unit.origins.find(tree.span()), Some(Origin::Written(_)))
        };
        match self.unit.output {
            Output::Macro if !import.clone().into_iter().any(is_written) => import,
            Output::Included => quote!(#mool::unlinted! { #import }),
            Output::Macro | Output::Standalone => quote!(#[allow(unused_imports)] #import),
        }
    }
}
