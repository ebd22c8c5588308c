//! Warns of a `Result` under a name that does not show it.
//!
//! With `type Fallible<T> = Result<T, E>`, the offer `login; Root` on `fn login(&mut self) ->
//! Fallible<()>` leads to `Root` even if the login fails. A macro sees only the name, so it asks
//! rustc, through a *probe*: a call of a method that is deprecated only for a `Result`.

use mool_usage::automaton::Next;
use mool_usage::ordered::OrderedSet;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{ReturnType, Type};

use super::method::joined;
use super::{Call, Writer};
use crate::description::{Form, Receiver};
use crate::rust::attributes::attributes_named;
use crate::rust::rewrite::{respanned, spelling, without_captures};
use crate::rust::signature::bare;

impl Writer<'_> {
    /// One for each function that may need it.
    pub(super) fn hidden_result_probes(&self) -> Vec<TokenStream> {
        let mut probed = OrderedSet::default();
        let calls = self.states().flat_map(|state| self.calls_in(state));
        let doubtful =
            calls.filter(|call| self.may_hide_result(call) && probed.insert(call.number));
        doubtful.map(|call| self.probe(&call)).collect()
    }

    /// Whether the object goes on whatever the call gives, and that is a type of any name.
    fn may_hide_result(&self, call: &Call) -> bool {
        let described = call.described;
        let goes_on = call.transition.is_some_and(
            |offer| matches!(offer.next, Next::State(next) if !self.class.states[next].is_end()),
        );
        let is_unknown = matches!(described.success.form, Form::Name(_) | Form::Path | Form::Other);
        self.consumes(call)
            && goes_on
            && described.receiver != Receiver::Value
            && described.failure.is_none()
            && is_unknown
            && matches!(bare(&call.function.result()), Type::Path(_) | Type::Macro(_))
            // The result becomes the type of a parameter, where this cannot stand.
            && !spelling(call.function.result()).contains("-> impl ")
    }

    fn probe(&self, call: &Call) -> TokenStream {
        let Call { block, function, .. } = *call;
        let result = function.result();
        let written = match &function.written.output {
            ReturnType::Type(_, ty) => self.setting.place_of(ty),
            ReturnType::Default => None,
        };
        let place = written.unwrap_or(call.described.name.span);
        let result = without_captures(quote!(#result));
        let generics = joined(&block.generics, &function.signature.generics);
        let clause = &generics.where_clause;
        let mool = self.setting.runtime_from_child();
        let of_block = attributes_named(&block.attributes, &["allow", "cfg"]);
        let of_function = attributes_named(&function.attributes, &["allow", "cfg"]);
        let probe = quote! {
            #of_block #of_function
            const _: () = {
                fn _probe #generics(__result: &#mool::ResultProbe<#result>) #clause {
                    __result.mool_warning();
                }
            };
        };
        // As the macro's own tokens, the user's types set off no lint for a second time.
        self.setting.at_line(place, respanned(probe, self.setting.origins.mark(place)))
    }
}
