//! The names that the user's Rust can see, and the types that it shows to Mool code.

use mool_front::ordered::OrderedSet;
use mool_front::program::{Base, StateId};
use mool_front::rust::TypeId;
use mool_rust::rewrite::{is_punct, names_in, replace_names, spelling};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{ClassWriter, DEPTH, quiet};
use crate::names::ident;
use crate::types::{Site, prelude_type};
use crate::{Generator, Output};

impl ClassWriter<'_> {
    /// They are all visible to the module of the states, which takes them with a glob.
    pub(super) fn imports(&self) -> Vec<TokenStream> {
        let generator = self.generator;
        let file = generator.program[self.id].span.file;
        let mut imports = vec![generator.import(&quote!(super::super::*))];
        let mut imported = OrderedSet::default();
        for (line, import) in generator.imports().into_iter().filter(|(line, _)| line.file == file)
        {
            imports.push(generator.unit.at_line(line, generator.import(&import.tree)));
            imported.extend(import.name);
        }
        let (bare, with_arguments) = self.mentioned_names();
        for name in bare.union(&with_arguments).filter(|&name| !imported.contains(name)) {
            let meaning = self.meaning_from_mool(name, with_arguments.contains(name));
            imports.extend(meaning.map(|path| {
                let name = ident(name);
                generator.import(&quote!(#path as #name))
            }));
        }
        imports
    }

    /// Those that stand alone, and those that `<` follows.
    fn mentioned_names(&self) -> (OrderedSet<String>, OrderedSet<String>) {
        let (mut bare, mut with_arguments) = (OrderedSet::default(), OrderedSet::default());
        let labels = self.rust.offers.values().flat_map(|offer| &offer.labels);
        for piece in self.rust.blocks.iter().copied().chain(labels.filter_map(|label| label.values))
        {
            replace_names(self.generator.users_rust(piece, DEPTH), &mut |mention| {
                let has_arguments = mention.rest.first().is_some_and(|next| is_punct(next, '<'));
                let names = if has_arguments { &mut with_arguments } else { &mut bare };
                names.insert(mention.name.trim_start_matches("r#").to_owned());
                None
            });
        }
        (bare, with_arguments)
    }

    /// What a name that the Mool program declares stands for here. A class that is named like a
    /// type of the prelude would otherwise hide that.
    fn meaning_from_mool(&self, name: &str, has_arguments: bool) -> Option<TokenStream> {
        let (generator, program) = (self.generator, self.generator.program);
        if let Some(id) = generator.declared_enums().find(|&id| *program[id].name.text == *name) {
            let ty = &generator.names.enumeration(id).ty;
            return if has_arguments { prelude_type(name) } else { Some(quote!(super::#ty)) };
        }
        let class = program.class_ids().find(|&class| *program[class].name.text == *name)?;
        if program.is_extern_type(Base::Class(class)) {
            (!has_arguments).then(|| generator.rust_type(class, Site::Rust))
        } else {
            prelude_type(name).filter(|_| generator.names.class(class).ty == name)
        }
    }

    /// If Mool code uses the class: a name for each Rust type, and a check that threads may have it.
    pub(super) fn held_types(&self) -> Vec<TokenStream> {
        let (generator, mut items) = (self.generator, Vec::new());
        let described = self.rust.description.types.iter().filter(|_| self.rust.is_used_by_mool);
        for (at, (described, held)) in described.zip(&self.blocks.types).enumerate() {
            let is_shared = |state: StateId| {
                self.rust.holds[&state] == TypeId(at) && !generator.program[state].is_linear()
            };
            let (check, bounds) = if self.states().any(is_shared) {
                (
                    quote!(shared_between_threads),
                    quote!(::core::marker::Send + ::core::marker::Sync),
                )
            } else {
                (quote!(sent_between_threads), quote!(::core::marker::Send))
            };
            let (name, ty, quiet) = (held_name(TypeId(at)), &held.ty, quiet());
            let condition = self.condition(TypeId(at));
            let item = quote! {
                #condition #quiet pub(super) type #name = #ty;
                #condition #quiet const _: () = {
                    const fn #check<T: #bounds>() {}
                    #check::<#ty>();
                };
            };
            items.push(
                generator.unit.at_line(described.span, generator.placed(item, described.span)),
            );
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
        let rust_module = &self.generator.names.class(self.id).rust_module;
        let parameters: Vec<String> =
            generics.params.iter().map(mool_rust::parameter_name).collect();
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
            mool_rust::rewrite::Replacement::of(path).filter(|_| is_hidden)
        })
    }

    fn names_of_state_module(&self) -> OrderedSet<String> {
        let names = &self.generator.names;
        let states = self
            .states()
            .flat_map(|state| [names.state(state)].into_iter().chain(names.state_aliases(state)));
        let any = self.generator.program[self.id].options.any.then(|| "Any".to_owned());
        states.chain(self.choices.names()).map(Ident::to_string).chain(any).collect()
    }
}

impl Generator<'_> {
    /// Lets the links in a class's doc comment name what the user's module has. Beside Mool code,
    /// those names could clash with the ones that it needs.
    pub fn scope_of_links(&self) -> Option<TokenStream> {
        let is_all_rust = self.program.classes.iter().all(|class| class.rust().is_some())
            && self.declared_enums().next().is_none();
        (is_all_rust && self.unit.output == Output::Macro).then(|| {
            quote!(
                #[cfg(doc)]
                use super::*;
            )
        })
    }

    /// The Rust type that an extern object is in `state`.
    pub fn held_type(&self, state: StateId, site: Site) -> TokenStream {
        let class = self.program[state].class;
        if self.program[class].rust().is_none() {
            return self.rust_type(class, site);
        }
        // An object in `end` holds nothing, so any of the types will do.
        let name = held_name(self.program.held_type(state).unwrap_or(TypeId(0)));
        let (top, module) = (site.top(), &self.names.class(class).rust_module);
        quote!(#top #module::#name)
    }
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

fn held_name(ty: TypeId) -> Ident {
    format_ident!("__Held{}", ty.0)
}
