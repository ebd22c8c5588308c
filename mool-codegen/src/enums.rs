//! Enums, and the choices that have their labels.

use mool_front::ordered::{OrderedMap, OrderedSet};
use mool_front::program::{Base, EnumId, Label};
use mool_front::usage::StateKind;
use mool_typestate::docs::{doc, doc_or};
use mool_typestate::names::ident;
use mool_typestate::tokens::CHOICE_MUST_BE_USED;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::Generator;
use crate::types::{Site, fields};

impl Generator<'_> {
    pub fn enums(&self) -> Vec<TokenStream> {
        let thrown: OrderedSet<Base> =
            self.program.methods.iter().filter_map(|method| Some(method.throws?.base)).collect();
        let mut holds_objects = OrderedMap::default();
        let mut items = Vec::new();
        for id in self.program.enum_ids() {
            if !self.program[id].is_hidden {
                items.push(self.enum_type(id, self.holds_objects(id, &mut holds_objects)));
                items.push(self.display(id));
            }
            let name = &self.names.enumeration(id).ty;
            if thrown.contains(&Base::Enum(id)) {
                items.push(quote!(impl ::core::error::Error for #name {}));
            }
            if self.wanted.borrow().choices.contains(&id) {
                items.push(self.choice_module(id));
            }
        }
        items
    }

    pub fn declared_enums(&self) -> impl Iterator<Item = EnumId> {
        self.program.enum_ids().filter(|&id| !self.program[id].is_hidden)
    }

    /// Those whose `Choice` a public method gives. A Rust class has enums of its own for that.
    pub fn enums_in_usages(&self) -> OrderedSet<EnumId> {
        let states =
            self.program.states.iter().filter(|state| self.program[state.class].rust().is_none());
        let transitions = states.flat_map(|state| &state.transitions);
        let choices = transitions.filter(|transition| transition.is_choice());
        choices
            .filter_map(|choice| {
                if let Base::Enum(id) = self.program[choice.method].result.base {
                    Some(id)
                } else {
                    None
                }
            })
            .collect()
    }

    fn holds_objects(&self, id: EnumId, known: &mut OrderedMap<EnumId, bool>) -> bool {
        if let Some(&holds) = known.get(&id) {
            return holds;
        }
        let holds =
            self.program[id].values().any(|value| match self.program.innermost(value).base {
                Base::Enum(inner) => self.holds_objects(inner, known),
                base => matches!(base, Base::Class(_)),
            });
        known.insert(id, holds);
        holds
    }

    fn label_docs(label: &Label) -> TokenStream {
        doc_or(&label.doc, || format!("The label `{}`.", label.name.text))
    }

    fn enum_type(&self, id: EnumId, holds_objects: bool) -> TokenStream {
        let declared = &self.program[id];
        let name = &self.names.enumeration(id).ty;
        let variants = declared.labels.iter().enumerate().map(|(side, label)| {
            let docs = Self::label_docs(label);
            let name = self.names.label(id, side);
            let values =
                fields(label.values.iter().map(|&ty| self.declared_type(ty, Site::Top)).collect());
            quote!(#docs #name #values)
        });
        let mut derived = Vec::from_iter((declared.kind == StateKind::Shared).then_some("Clone"));
        if declared.carries_nothing() {
            derived.push("Copy");
        }
        derived.push("Debug");
        derived.extend(["PartialEq", "Eq", "Hash"].into_iter().filter(|_| !holds_objects));
        if self.program.collections.iter().any(|map| map.key == Some(Base::Enum(id))) {
            derived.extend(["PartialOrd", "Ord"]);
        }
        let must_use = (declared.kind == StateKind::Linear
            && !self.has_attribute(&declared.marks.attributes, "must_use"))
        .then(|| quote!(#[must_use = "it may hold an object that must finish: `match` on it"]));
        let attributes = self.attributes(&declared.marks.attributes, &derived);
        let derived = derived.into_iter().map(ident);
        let docs = doc_or(&declared.doc, || "One of these labels.".to_owned());
        quote!(#docs #[derive(#(#derived),*)] #must_use #attributes pub enum #name { #(#variants,)* })
    }

    fn display(&self, id: EnumId) -> TokenStream {
        let name = &self.names.enumeration(id).ty;
        let arms = self.program[id].labels.iter().enumerate().map(|(side, label)| {
            let variant = self.names.label(id, side);
            let text = &*label.name.text;
            let payload = fields(vec![quote!(_); label.values.len()]);
            quote!(Self::#variant #payload => #text)
        });
        quote! {
            impl ::core::fmt::Display for #name {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { f.pad(match self { #(#arms,)* }) }
            }
        }
    }

    fn choice_module(&self, id: EnumId) -> TokenStream {
        let labels = &self.program[id].labels;
        let names = self.names.enumeration(id);
        let params: Vec<_> = (0..labels.len()).map(|side| format_ident!("S{side}")).collect();
        let variants = labels.iter().zip(&params).enumerate().map(|(side, (label, next))| {
            let docs = Self::label_docs(label);
            let name = self.names.label(id, side);
            let payload = label.values.iter().map(|&ty| self.declared_type(ty, Site::Choice));
            quote!(#docs #name(#next #(, #payload)*))
        });
        let module = &names.module;
        let docs = doc(&format!(
            "A `{}` that decides an object's next state, which comes first in each variant.",
            names.ty
        ));
        let module_docs = doc(&format!("The choice that a `{}` makes.", names.ty));
        quote! {
            #module_docs
            pub mod #module {
                #docs
                #[must_use = #CHOICE_MUST_BE_USED]
                #[derive(Debug)]
                pub enum Choice<#(#params),*> { #(#variants,)* }
            }
        }
    }
}
