//! The enums `AfterM`, which a method gives if a label of its result decides the next state.

use std::sync::Arc;

use mool_typestate::docs::doc;
use mool_typestate::names::{Namer, camel_case, plain};
use mool_typestate::tokens::CHOICE_MUST_BE_USED;
use mool_usage::automaton::StateId;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::Type;
use syn::parse::Parser;

use super::{Call, DEPTH, Writer};
use crate::class::Label;
use crate::rust::{moved_piece, signature};

#[derive(Default)]
pub(super) struct Choices(Vec<Choice>);

pub(super) struct Choice {
    pub name: Ident,
    method: Ident,
    /// Each label, and how many values follow the object in it.
    pub shape: Vec<(Ident, usize)>,
}

/// One side of a choice in one offer.
pub(super) struct Side {
    pub label: Ident,
    pub written: Arc<str>,
    pub next: StateId,
    /// The types in the Rust variant.
    pub values: Vec<Type>,
    pub has_brackets: bool,
    /// The first of them becomes the next state.
    pub holds_first: bool,
}

impl Side {
    pub fn other_values(&self) -> &[Type] {
        self.values.get(usize::from(self.holds_first)..).unwrap_or_default()
    }
}

impl Choices {
    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.0.iter().map(|choice| &choice.name)
    }

    pub fn enums(&self) -> impl Iterator<Item = TokenStream> {
        self.0.iter().map(Choice::declaration)
    }

    fn find(&self, method: &Ident, sides: &[Side]) -> Option<&Choice> {
        let fits = |choice: &&Choice| {
            let has = |side: &Side| {
                choice.shape.contains(&(side.label.clone(), side.other_values().len()))
            };
            choice.method == *method && choice.shape.len() == sides.len() && sides.iter().all(has)
        };
        self.0.iter().find(fits)
    }
}

impl Choice {
    fn declaration(&self) -> TokenStream {
        let mut parameters = Vec::new();
        let mut variants = Vec::new();
        let mut value_names = (0usize..).map(|number| format_ident!("V{number}"));
        for (side, (label, values)) in self.shape.iter().enumerate() {
            let values = value_names.by_ref().take(*values);
            let held: Vec<Ident> = [format_ident!("S{side}")].into_iter().chain(values).collect();
            let docs = doc(&format!("The method gave `{label}`."));
            variants.push(quote!(#docs #label(#(#held),*)));
            parameters.extend(held);
        }
        let name = &self.name;
        let method = plain(&self.method);
        let docs = doc(&format!(
            "What `{method}` gives. The object, in its next state, comes first in each variant."
        ));
        quote! {
            #docs
            #[must_use = #CHOICE_MUST_BE_USED]
            #[derive(::core::fmt::Debug)]
            pub enum #name<#(#parameters),*> { #(#variants,)* }
        }
    }
}

impl Writer<'_> {
    pub(super) fn find_choices(&self) -> Choices {
        let mut choices = Choices::default();
        let mut namer = Namer::default();
        namer.reserve(self.state_names.all().map(plain));
        let mut calls: Vec<Call> = self.states().flat_map(|state| self.calls_in(state)).collect();
        calls.retain(|call| !call.offer.labels.is_empty());
        calls.sort_by_key(|call| call.transition.map(|transition| transition.span));
        for call in &calls {
            let method = self.name(call);
            let sides = self.sides(call);
            if choices.find(&method, &sides).is_none() {
                let name = namer.numbered(&format!("After{}", camel_case(&plain(&method))), "");
                let shape =
                    sides.iter().map(|side| (side.label.clone(), side.other_values().len()));
                choices.0.push(Choice { name, method, shape: shape.collect() });
            }
        }
        choices
    }

    /// The path of the enum for a labelled choice, and the sides in the order of its variants.
    pub(super) fn choice(&self, call: &Call) -> (TokenStream, Vec<Side>) {
        let mut sides = self.sides(call);
        let choice =
            self.choices.find(&self.name(call), &sides).expect("every offer has been looked at");
        sides.sort_by_key(|side| choice.shape.iter().position(|(label, _)| *label == side.label));
        let module = &self.names.module;
        let name = &choice.name;
        (quote!(#module::#name), sides)
    }

    fn sides(&self, call: &Call) -> Vec<Side> {
        let side = |written: &Label| {
            let mut label = Namer::default().claim(&written.name.text);
            label.set_span(self.setting.origins.mark(written.name.span));
            Side {
                label,
                written: written.name.text.clone(),
                next: written.next,
                values: self.label_values(call, written),
                has_brackets: written.values.is_some(),
                holds_first: written.holds_next(call.described),
            }
        };
        call.offer.labels.iter().map(side).collect()
    }

    fn label_values(&self, call: &Call, label: &Label) -> Vec<Type> {
        let success = signature::success(&call.function.result());
        match (label.values, signature::inside("Option", &success)) {
            (Some(brackets), _) => {
                let written = moved_piece(&self.setting, brackets, DEPTH);
                let tokens = self.blocks.without_self(written, call.block);
                signature::label_values.parse2(tokens).unwrap_or_default()
            }
            (None, Some(content)) if &*label.name.text == "Some" => vec![content.clone()],
            (None, _) => Vec::new(),
        }
    }
}
