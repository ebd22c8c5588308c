//! Keeps generated text quiet under a crate's lints. A crate may forbid a lint, and to allow it is
//! then an error, so a lint is allowed only if the user's own names or code can set it off.

use mool_front::program::ClassId;
use mool_typestate::names::plain;
use mool_typestate::{Field, Output};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::Generator;
use crate::types::Site;

/// These judge the user's Mool, or the style of code that nobody is to edit.
const ALWAYS: [&str; 7] = [
    "unconditional_recursion",
    "unused_assignments",
    "unused_comparisons",
    "rustdoc::all",
    "clippy::all",
    "clippy::pedantic",
    "clippy::nursery",
];

/// The lints of `clippy::restriction` that generated code sets off. The whole group cannot be
/// allowed, since it has those that crates forbid, such as `unwrap_used`.
const RESTRICTIONS: &[&str] = &[
    "clippy::absolute_paths",
    "clippy::allow_attributes",
    "clippy::allow_attributes_without_reason",
    "clippy::arbitrary_source_item_ordering",
    "clippy::decimal_literal_representation",
    "clippy::default_numeric_fallback",
    "clippy::disallowed_script_idents",
    "clippy::else_if_without_else",
    "clippy::exhaustive_enums",
    "clippy::field_scoped_visibility_modifiers",
    "clippy::if_then_some_else_none",
    "clippy::implicit_return",
    "clippy::infinite_loop",
    "clippy::let_underscore_must_use",
    "clippy::let_underscore_untyped",
    "clippy::min_ident_chars",
    "clippy::missing_docs_in_private_items",
    "clippy::missing_inline_in_public_items",
    "clippy::missing_trait_methods",
    "clippy::module_name_repetitions",
    "clippy::non_ascii_literal",
    "clippy::pattern_type_mismatch",
    "clippy::print_stdout",
    "clippy::pub_use",
    "clippy::pub_with_shorthand",
    "clippy::question_mark_used",
    "clippy::redundant_type_annotations",
    "clippy::same_name_method",
    "clippy::semicolon_outside_block",
    "clippy::shadow_reuse",
    "clippy::shadow_same",
    "clippy::shadow_unrelated",
    "clippy::single_call_fn",
    "clippy::std_instead_of_alloc",
    "clippy::std_instead_of_core",
    "clippy::unseparated_literal_suffix",
    "clippy::unused_trait_names",
];

/// The generator cannot know whether a Rust type is private, or needs no drop.
const WITH_EXTERNS: [&str; 4] = [
    "dropping_copy_types",
    "dropping_references",
    "private_interfaces",
    "undropped_manually_drops",
];

/// A size is cast to `i64`, and Mool code may ignore what `insert` or `remove` gives.
const WITH_COLLECTIONS: [&str; 3] =
    ["clippy::as_conversions", "let_underscore_drop", "unused_results"];

impl Generator<'_> {
    pub fn allowed_lints(&self, items: &[TokenStream]) -> Vec<&'static str> {
        let mut lints = ALWAYS.to_vec();
        match self.unit.setting.output {
            Output::Standalone => {
                lints.extend(["dead_code", "unreachable_pub", "clippy::restriction"])
            }
            Output::Included => lints.extend(RESTRICTIONS),
            // An expansion is not text, and need not pay for the search of its names below.
            Output::Macro => return Vec::new(),
        }
        if self.program.has_externs() {
            lints.extend(WITH_EXTERNS);
        }
        if self.unit.setting.output == Output::Included && !self.program.collections.is_empty() {
            lints.extend(WITH_COLLECTIONS);
        }
        lints.extend(self.lints_of_attributes());
        let wanted = self.wanted.borrow();
        let derived = wanted.unions.values().chain(wanted.shared_parts.values());
        let derived = derived.chain(wanted.pools.values().flatten());
        if self.names.types_and_labels().chain(derived).any(|name| !is_camel_case(&plain(name))) {
            lints.extend(["bindings_with_variant_name", "non_camel_case_types"]);
        }
        if items.iter().cloned().any(has_unusual_name) {
            lints.push("non_snake_case");
        }
        lints
    }

    /// Items that use all the others, so that none is dead code. See `mool::Reachable`.
    pub fn uses(&self, entry: Option<&Ident>) -> Vec<TokenStream> {
        let mut types = Vec::new();
        let classes = || self.shown_classes().filter(|&class| self.program[class].rust().is_none());
        for class in classes() {
            let name = &self.names.class(class).ty;
            if self.program[class].usage.is_some() {
                types.push(quote!(#name<()>));
            }
            types.extend(
                self.states_with_structs(class).map(|state| self.state_struct(state, Site::Top)),
            );
        }
        for id in self.program.enum_ids() {
            let names = self.names.enumeration(id);
            let name = &names.ty;
            let module = &names.module;
            if !self.program[id].is_hidden {
                types.push(quote!(#name));
            }
            if self.wanted.borrow().choices.contains(&id) {
                let sides = self.program[id].labels.iter().map(|_| quote!(()));
                types.push(quote!(#module::Choice<#(#sides),*>));
            }
        }
        let local = self.names.types.borrow_mut().numbered("_Local", "");
        let mut items = vec![
            quote!(struct #local;),
            quote!(impl mool::Reachable<#local> for () { type Items = (#(#types,)*); }),
        ];
        if let Some(entry) = entry {
            items.push(quote!(const _: fn() = #entry;));
        }
        for class in self.shown_classes() {
            items.extend(self.field_uses(class));
        }
        for (states, union) in &self.wanted.borrow().unions {
            let variants = states.iter().map(|&state| self.names.state(state));
            let arms = variants.map(|variant| quote!(#union::#variant(it) => #union::#variant(it)));
            items.push(quote!(const _: fn(#union) -> #union = |any| match any { #(#arms,)* };));
        }
        items
    }

    /// A field may be kept only to be dropped, or for code that turns out not to be reached.
    fn field_uses(&self, class: ClassId) -> Vec<TokenStream> {
        let reading = |ty: TokenStream, fields: Vec<Field>| {
            let names = fields.iter().map(|field| &field.name);
            quote!(const _: fn(&#ty) = |it| _ = (#(&it.#names,)*);)
        };
        let mut items = Vec::new();
        if self.program[class].usage.is_some() {
            let name = &self.names.class(class).ty;
            items.push(quote!(const _: fn(&#name<()>) = |it| _ = &it.state;));
        }
        if self.program[class].rust().is_some() {
            return items;
        }
        for state in self.states_with_structs(class) {
            items.push(reading(
                self.state_struct(state, Site::Top),
                self.state_fields(state, Site::Top),
            ));
            if self.has_shared_part(state) {
                items.push(reading(
                    self.shared_part(state).to_token_stream(),
                    self.shared_fields(state),
                ));
            }
        }
        items
    }
}

/// What goes before the module of an imported Rust file, which a program may use little of.
/// `missing_docs` passes over what is hidden.
pub const IMPORT_ATTRIBUTES: &str = "#[allow(warnings)]\n#[doc(hidden)]";

fn is_camel_case(name: &str) -> bool {
    let name = name.trim_matches('_');
    !name.starts_with(char::is_lowercase) && !name.contains('_')
}

/// Whether a name may not be snake case, although its letters were made small where they could be.
fn has_unusual_name(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|tree| match tree {
        TokenTree::Group(group) => has_unusual_name(group.stream()),
        TokenTree::Ident(ident) => {
            let name = ident.to_string();
            name.trim_matches('_').contains("__")
                || name.contains(|it: char| !it.is_ascii() && it.is_uppercase())
        }
        _ => false,
    })
}
