//! The enum `Any`, for keeping an object whose state is known only at run time.

use mool_usage::automaton::StateId;
use proc_macro2::TokenStream;
use quote::quote;

use crate::docs::doc;
use crate::names::plain;
use crate::setting::Output;
use crate::states::{Parameters, Typestate};
use crate::tokens::with_arguments;

pub struct Variant {
    pub state: StateId,
    /// That of an object in the state, as the module of the states spells it.
    pub ty: TokenStream,
    /// A `cfg`.
    pub condition: Option<TokenStream>,
}

impl Typestate<'_> {
    /// It stands in the module of the states.
    pub fn any(&self, parameters: &Parameters, variants: &[Variant]) -> TokenStream {
        let Parameters { declared, arguments, clause, .. } = parameters;
        // A parameter may be named `Any`.
        let path = if arguments.is_empty() { quote!(Any) } else { quote!(self::Any) };
        let any = with_arguments(path.clone(), arguments);
        let object = self.variable("object");
        let mut declarations = Vec::new();
        let mut arms = Vec::new();
        let mut impls = Vec::new();
        for Variant { state, ty, condition } in variants {
            let name = self.state_names.own(*state);
            let docs = doc(&format!("The object is in state `{name}`."));
            let shown = plain(name);
            declarations.push(quote!(#condition #docs #name(#ty)));
            arms.push(quote!(#condition Self::#name(_) => #shown));
            impls.push(quote! {
                #condition
                impl #declared ::core::convert::From<#ty> for #any #clause {
                    #[inline]
                    fn from(#object: #ty) -> Self { Self::#name(#object) }
                }
            });
        }
        if self.setting.output == Output::Included {
            impls.push(
                quote!(impl #declared ::mool::Reachable<#any> for () #clause { type Items = #any; }),
            );
        }
        // An enum without variants is never shown, but must not make rustc call any code unreachable.
        let shown = if arms.is_empty() { quote!("") } else { quote!(match *self { #(#arms,)* }) };
        impls.push(self.debug_impl(path, parameters, &shown));
        let docs =
            doc(&format!("A `{}` in a state that is known only at run time.", self.names.ty));
        quote! {
            #docs
            #[must_use = "the object is inside: `match` on it to go on with its protocol"]
            pub enum Any #declared #clause { #(#declarations,)* }
            #(#impls)*
        }
    }
}
