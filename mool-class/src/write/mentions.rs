//! Makes each name in the usage a mention of the Rust item that it stands for, so that rust-analyzer
//! can go to its definition, and renames it with the rest. rustc gets none of this.

use mool_usage::build::StateUse;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Call, Writer};

impl Writer<'_> {
    /// Statements for the body of the state's method.
    pub(super) fn mentions_of_method(&self, call: &Call) -> Option<TokenStream> {
        let uses = self.class.method_uses.iter().filter(|(_, method)| *method == call.method);
        let names = uses.map(|&(place, _)| {
            let mut name = self.name(call);
            name.set_span(self.setting.origins.mark(place));
            name
        });
        self.setting.is_for_editor.then(|| quote!(#(let _ = Self::#names;)*))
    }

    pub(super) fn mentions_of_states(&self) -> Option<TokenStream> {
        let module = &self.names.module;
        let names =
            self.class.state_uses.iter().filter_map(|&StateUse { span, definition, .. }| {
                let mut all = self.state_names.all();
                let mut name =
                    all.find(|it| self.setting.place_of(it) == Some(definition))?.clone();
                name.set_span(self.setting.origins.mark(span));
                Some(name)
            });
        self.setting
            .is_for_editor
            .then(|| quote!(fn __states() { #(let _: super::#module::#names;)* }))
    }
}
