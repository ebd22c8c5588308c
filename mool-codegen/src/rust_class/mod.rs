//! A Rust class in a Mool program. `mool-class` writes it, and this adds what Mool code needs of it.

mod calls;
mod crossing;

pub use calls::MoolCalls;
use mool_class::description::TypeId;
use mool_class::write::{self, Surroundings, Writer, held_name};
use mool_front::program::{Base, ClassId, RustClass, StateId};
use mool_typestate::Output;
use mool_typestate::tokens::prelude_type;
use proc_macro2::TokenStream;
use quote::quote;

use crate::Generator;
use crate::types::Site;

impl Generator<'_> {
    /// All Mool code must have been written, so that its calls are known.
    pub fn rust_class(&self, id: ClassId, rust: &RustClass) -> Vec<TokenStream> {
        let class = &self.program[id];
        let calls = self.mool_calls(id, rust);
        let mut imports = self.imports();
        imports.retain(|(line, _)| line.file == class.span.file);
        let surroundings = Surroundings {
            attributes: self.attributes(&class.marks.attributes, &[]),
            has_must_use: self.has_attribute(&class.marks.attributes, "must_use"),
            imports,
            meaning: Some(&|name, has_arguments| self.meaning_in_rust(name, has_arguments)),
            is_used_by_mool: rust.is_used_by_mool,
            mool_calls: calls.iter().map(|call| (call.own_state, call.own_method)).collect(),
        };
        let Some(writer) =
            Writer::new(&rust.class, self.unit.setting, self.names.class(id), surroundings)
        else {
            self.note_broken(None, "blocks that were checked cannot be read again");
            return Vec::new();
        };
        let mut items = writer.items();
        items.extend(calls.iter().map(|call| self.call_from_mool(call, &writer)));
        items
    }

    /// What a name that the program declares stands for in the user's Rust. A class that is named like
    /// a type of the prelude would otherwise hide that.
    fn meaning_in_rust(&self, name: &str, has_arguments: bool) -> Option<TokenStream> {
        let program = self.program;
        if let Some(id) = self.declared_enums().find(|&id| *program[id].name.text == *name) {
            let ty = &self.names.enumeration(id).ty;
            return if has_arguments { prelude_type(name) } else { Some(quote!(super::#ty)) };
        }
        let class = program.class_ids().find(|&class| *program[class].name.text == *name)?;
        if program.is_extern_type(Base::Class(class)) {
            (!has_arguments).then(|| self.rust_type(class, Site::Rust))
        } else {
            prelude_type(name).filter(|_| self.names.class(class).ty == name)
        }
    }

    /// There is none beside Mool code, whose names could clash with the user's.
    pub fn scope_of_links(&self) -> Option<TokenStream> {
        let is_all_rust = self.program.classes.iter().all(|class| class.rust().is_some())
            && self.declared_enums().next().is_none();
        (is_all_rust && self.unit.setting.output == Output::Macro).then(write::scope_of_links)
    }

    /// The Rust type that an extern object is in `state`.
    pub fn held_type(&self, state: StateId, site: Site) -> TokenStream {
        let class = self.program[state].class;
        if self.program[class].rust().is_none() {
            return self.rust_type(class, site);
        }
        // An object in `end` holds nothing, so any of the types will do.
        let name = held_name(self.program.held_type(state).unwrap_or(TypeId(0)));
        let top = site.top();
        let module = &self.names.class(class).rust_module;
        quote!(#top #module::#name)
    }
}
