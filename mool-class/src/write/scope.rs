//! The names that the user's Rust can see, and the types that it shows to Mool code.

use mool_typestate::names::ident;
use mool_typestate::tokens::prelude_type;
use mool_usage::automaton::StateId;
use mool_usage::ordered::OrderedSet;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{DEPTH, Writer, quiet};
use crate::description::TypeId;
use crate::rust::block_type::parameter_name;
use crate::rust::moved_piece;
use crate::rust::rewrite::{Replacement, is_punct, names_in, replace_names, spelling};

impl Writer<'_> {
    /// They are all visible to the module of the states, which takes them with a glob.
    pub(super) fn imports(&self) -> Vec<TokenStream> {
        let setting = &self.setting;
        let mut imports = vec![setting.import(&quote!(super::super::*))];
        let mut imported = OrderedSet::default();
        for (line, import) in &self.surroundings.imports {
            imports.push(setting.at_line(*line, setting.import(&import.tree)));
            imported.extend(import.name.clone());
        }
        // The class is exported to the user's scope, where it hides a type of the prelude.
        let own = self.names.ty.to_string();
        let Some(meaning) = self.surroundings.meaning else {
            imports.extend(prelude_type(&own).map(|path| setting.import(&path)));
            return imports;
        };
        let (bare, with_arguments) = self.mentioned_names();
        for name in bare.union(&with_arguments).filter(|&name| !imported.contains(name)) {
            if let Some(path) = meaning(name, with_arguments.contains(name)) {
                let name = ident(name);
                imports.push(setting.import(&quote!(#path as #name)));
            }
        }
        imports
    }

    /// Those that stand alone, and those that `<` follows.
    fn mentioned_names(&self) -> (OrderedSet<String>, OrderedSet<String>) {
        let mut bare = OrderedSet::default();
        let mut with_arguments = OrderedSet::default();
        let labels = self.class.offers.values().flat_map(|offer| &offer.labels);
        for piece in
            self.class.blocks.iter().copied().chain(labels.filter_map(|label| label.values))
        {
            replace_names(moved_piece(&self.setting, piece, DEPTH), &mut |mention| {
                let has_arguments = mention.rest.first().is_some_and(|next| is_punct(next, '<'));
                let names = if has_arguments { &mut with_arguments } else { &mut bare };
                names.insert(mention.name.trim_start_matches("r#").to_owned());
                None
            });
        }
        (bare, with_arguments)
    }

    /// If Mool code uses the class: a name for each Rust type, and a check that threads may have it.
    pub(super) fn held_types(&self) -> Vec<TokenStream> {
        let mut items = Vec::new();
        let described =
            self.class.description.types.iter().filter(|_| self.surroundings.is_used_by_mool);
        for (at, (described, held)) in described.zip(&self.blocks.types).enumerate() {
            let is_shared = |state: StateId| {
                self.class.holds[&state] == TypeId(at) && !self.class.states[state].is_linear()
            };
            let (check, bounds) = if self.states().any(is_shared) {
                (
                    quote!(shared_between_threads),
                    quote!(::core::marker::Send + ::core::marker::Sync),
                )
            } else {
                (quote!(sent_between_threads), quote!(::core::marker::Send))
            };
            let name = held_name(TypeId(at));
            let ty = &held.ty;
            let quiet = quiet();
            let condition = self.condition(TypeId(at));
            let item = quote! {
                #condition #quiet pub(super) type #name = #ty;
                #condition #quiet const _: () = {
                    const fn #check<T: #bounds>() {}
                    #check::<#ty>();
                };
            };
            items.push(self.setting.items_at(described.span, item));
        }
        items
    }

    /// A type or some generics, as the module of the states must spell them, where a state
    /// `Session` hides the user's.
    pub(super) fn seen_from_states(
        &self,
        tokens: TokenStream,
        generics: &syn::Generics,
    ) -> TokenStream {
        let rust_module = &self.names.rust_module;
        let parameters: Vec<String> = generics.params.iter().map(parameter_name).collect();
        let hiding = self.names_of_state_module();
        if names_in(&tokens).is_disjoint(&hiding) {
            return tokens;
        }
        // A trait stands after a `:` or a `dyn`. Anywhere else, `Copy` is a type of the user's.
        let has_bounds = spelling(&tokens).contains(": ") || names_in(&tokens).contains("dyn");
        replace_names(tokens, &mut |mention| {
            let name = mention.ident;
            let path = prelude_type(&mention.name)
                .or_else(|| prelude_trait(name).filter(|_| has_bounds))
                .unwrap_or_else(|| quote!(super::#rust_module::#name));
            let is_hidden = hiding.contains(&mention.name) && !parameters.contains(&mention.name);
            Replacement::of(path).filter(|_| is_hidden)
        })
    }

    fn names_of_state_module(&self) -> OrderedSet<String> {
        let states = self.states().flat_map(|state| {
            [self.state_names.own(state)].into_iter().chain(self.state_names.aliases(state))
        });
        let any = self.class.options.any.then(|| "Any".to_owned());
        states.chain(self.choices.names()).map(Ident::to_string).chain(any).collect()
    }
}

/// Lets the links in a class's doc comment name what the user's module has. It stands at the top, so
/// beside Mool code those names could clash with the ones that it needs.
pub fn scope_of_links() -> TokenStream {
    quote!(
        #[cfg(doc)]
        use super::*;
    )
}

/// The path of a trait of the prelude, which no module of ours can export.
fn prelude_trait(name: &Ident) -> Option<TokenStream> {
    const IN_CORE: &str = "AsMut AsRef AsyncFn AsyncFnMut AsyncFnOnce Clone Copy Default \
        DoubleEndedIterator Drop Eq ExactSizeIterator Extend Fn FnMut FnOnce From FromIterator \
        Future Into IntoFuture IntoIterator Iterator Ord PartialEq PartialOrd Send Sized Sync \
        TryFrom TryInto Unpin";
    if name == "ToOwned" || name == "ToString" {
        return Some(quote!(::std::prelude::v1::#name));
    }
    IN_CORE.split(' ').any(|it| name == it).then(|| quote!(::core::prelude::rust_2024::#name))
}

/// The name of a type that Mool code needs, in the module of the user's Rust.
pub fn held_name(ty: TypeId) -> Ident {
    format_ident!("__Held{}", ty.0)
}
