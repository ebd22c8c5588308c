//! The user's attributes, and the `use` lines through which they may name things.

use mool_class::rust::attributes::{conditional, has_attribute};
use mool_class::rust::moved_piece;
use mool_class::rust::uses::{self, Import};
use mool_class::write::DEPTH;
use mool_front::source::Span;
use mool_typestate::names::plain;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Path, Token};

use crate::Generator;

const PRELUDE_DERIVES: [&str; 9] =
    ["Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];

/// An attribute, and a lint that generated code would set off by using an item that has it.
const LINTED_USES: [(&str, &str); 2] =
    [("deprecated", "deprecated"), ("must_use", "unused_must_use")];

impl Generator<'_> {
    /// The attributes for an item at the top, less any derive that is among `derived`.
    pub fn attributes(&self, written: &[Span], derived: &[&str]) -> TokenStream {
        let mut derived: Vec<String> = derived.iter().map(|&name| name.to_owned()).collect();
        let kept = |attribute: &Attribute| match self.meta(&attribute.meta, &mut derived)? {
            // As it stands, it keeps the place of its brackets.
            meta if meta.to_string() == attribute.meta.to_token_stream().to_string() => {
                Some(attribute.to_token_stream())
            }
            meta => Some(quote!(#[#meta])),
        };
        self.parse_attributes(written).iter().filter_map(kept).collect()
    }

    /// What stands in an attribute's brackets, unless nothing is left of it.
    fn meta(&self, meta: &Meta, derived: &mut Vec<String>) -> Option<TokenStream> {
        if let Some((condition, parts)) = conditional(meta) {
            // Another `cfg_attr` may derive the same under the opposite condition.
            let mut derived = derived.clone();
            let kept: Vec<_> = parts.iter().filter_map(|it| self.meta(it, &mut derived)).collect();
            return (!kept.is_empty()).then(|| quote!(cfg_attr(#condition, #(#kept),*)));
        }
        let name = meta.path().get_ident();
        if let Meta::List(list) = meta
            && name.is_some_and(|name| plain(name) == "derive")
            && let Ok(paths) = list.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)
        {
            let paths: Vec<_> = paths.iter().filter_map(|it| self.derive(it, derived)).collect();
            return (!paths.is_empty()).then(|| quote!(derive(#(#paths),*)));
        }
        let is_imported = name.is_some_and(|name| self.is_imported(name));
        Some(if is_imported { quote!(externs::#meta) } else { quote!(#meta) })
    }

    /// The path of a derive as the top must spell it, unless the item has it already.
    fn derive(&self, path: &Path, derived: &mut Vec<String>) -> Option<TokenStream> {
        let name = plain(&path.segments.last()?.ident);
        if derived.contains(&name) {
            return None;
        }
        derived.push(name.clone());
        Some(match path.segments.first().filter(|_| path.leading_colon.is_none()) {
            Some(first) if self.is_imported(&first.ident) => quote!(externs::#path),
            Some(_) if path.segments.len() == 1 && !PRELUDE_DERIVES.contains(&&*name) => {
                quote!(super::#path)
            }
            _ => path.to_token_stream(),
        })
    }

    /// What the program's `use` lines import, for a module of the user's Rust. Each comes with its line.
    pub fn imports(&self) -> Vec<(Span, Import)> {
        let of_line = |&line: &Span| {
            let imports = uses::imports(self.users_rust(line, DEPTH));
            imports.into_iter().map(move |import| (line, import))
        };
        self.program.uses.iter().flat_map(of_line).collect()
    }

    /// A piece of the user's Rust, for a module that is `depth` below the scope of the program.
    fn users_rust(&self, piece: Span, depth: usize) -> TokenStream {
        moved_piece(&self.unit.setting, piece, depth).unwrap_or_else(|| {
            self.note_broken(None, "Rust that was checked cannot be read again");
            TokenStream::new()
        })
    }

    fn is_imported(&self, name: &Ident) -> bool {
        self.imports()
            .iter()
            .any(|(_, import)| import.name.as_ref().is_some_and(|imported| name == imported))
    }

    fn parse_attributes(&self, written: &[Span]) -> Vec<Attribute> {
        let parse =
            |&attribute: &Span| Attribute::parse_outer.parse2(self.users_rust(attribute, 1));
        written.iter().flat_map(parse).flatten().collect()
    }

    pub fn has_attribute(&self, written: &[Span], name: &str) -> bool {
        has_attribute(&self.parse_attributes(written), name)
    }

    pub fn lints_of_attributes(&self) -> Vec<&'static str> {
        let program = self.program;
        let marks = program
            .classes
            .iter()
            .map(|class| &class.marks)
            .chain(program.enums.iter().map(|it| &it.marks));
        let of_methods = program.methods.iter().flat_map(|method| &method.attributes);
        let all: Vec<Span> =
            marks.flat_map(|marks| &marks.attributes).chain(of_methods).copied().collect();
        LINTED_USES
            .into_iter()
            .filter(|(name, _)| self.has_attribute(&all, name))
            .map(|(_, lint)| lint)
            .collect()
    }
}
