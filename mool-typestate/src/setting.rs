//! What the generated Rust is for, and the places that rustc is to show for its errors.

use mool_usage::source::{Sources, Span};
use mool_usage::syntax::ast::Visibility;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use crate::origins::{Origin, Origins};
use crate::tokens::is_punct;

/// Generated items stand in one private module, called the *top*, or in a child of it.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub sources: &'a Sources,
    pub origins: &'a Origins,
    pub output: Output,
    /// How many modules that repeat the user's scope stand between it and the top.
    pub depth: usize,
    /// rust-analyzer is expanding the macro, so the Rust is only read, and never compiled.
    pub is_for_editor: bool,
}

/// What the Rust is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Output {
    /// The expansion of a macro, in which rustc shows its errors at the user's own tokens.
    Macro,
    /// Text for a crate that depends on the runtime, and that lints it as its own.
    Included,
    /// Text that comes with its own copy of the runtime.
    Standalone,
}

/// Public items of the top that have one visibility in the user's scope.
pub struct Exports {
    pub visibility: TokenStream,
    pub names: Vec<Ident>,
}

impl Setting<'_> {
    /// The path of the runtime, from a child of the top.
    pub fn runtime_from_child(&self) -> TokenStream {
        // There the crate itself is in scope, and a longer path would be linted.
        if self.output == Output::Included { quote!(::mool) } else { quote!(super::mool) }
    }

    pub fn exports(&self, visibility: Visibility, names: Vec<Ident>) -> Exports {
        let visibility = match visibility {
            Visibility::Public => quote!(pub),
            // A file that stands alone may be a crate's root, which has no `super`.
            Visibility::Super if self.output != Output::Standalone => quote!(pub(super)),
            Visibility::Super | Visibility::Crate => quote!(pub(crate)),
        };
        Exports { visibility, names }
    }

    /// An import in a child of the top, which its siblings can take with a glob.
    pub fn import(&self, tree: &TokenStream) -> TokenStream {
        self.maybe_unused(quote!(pub(super) use #tree;))
    }

    /// An import that its module may have no need of.
    pub fn maybe_unused(&self, import: TokenStream) -> TokenStream {
        let is_written =
            |tree: TokenTree| matches!(self.origins.find(tree.span()), Some(Origin::Written(_)));
        match self.output {
            Output::Macro if !import.clone().into_iter().any(is_written) => import,
            Output::Included => quote!(::mool::unlinted! { #import }),
            Output::Macro | Output::Standalone => quote!(#[allow(unused_imports)] #import),
        }
    }

    /// Where the user wrote the first of these tokens.
    pub fn place_of(&self, tokens: impl ToTokens) -> Option<Span> {
        let first = tokens.to_token_stream().into_iter().next()?;
        Some(self.origins.find(first.span())?.place())
    }

    /// Items whose errors rustc is to show at `place`.
    pub fn items_at(&self, place: Span, items: TokenStream) -> TokenStream {
        self.at_line(place, self.placed(items, place))
    }

    /// Whether rustc cannot point at `place`, as in a file that a macro has read.
    pub fn needs_line(&self, place: Span) -> bool {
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
        // An editor would take the `new` of `Guard::new` for the user's own `new`.
        if self.is_for_editor { tokens } else { self.with_span(tokens, self.origins.mark(place)) }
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
