//! The enum `Any`, for keeping an object whose state is known only at run time.

use mool_front::program::{ClassId, StateId};
use proc_macro2::TokenStream;
use quote::quote;

use crate::docs::doc;
use crate::names::plain;
use crate::types::Site;
use crate::{Generator, Output};

/// As the module of the states spells it.
#[derive(Default)]
pub struct Any {
    /// With their brackets and bounds.
    pub parameters: TokenStream,
    pub arguments: Vec<TokenStream>,
    pub clause: TokenStream,
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub state: StateId,
    /// That of an object in the state.
    pub ty: TokenStream,
    /// A `cfg`.
    pub condition: Option<TokenStream>,
}

impl Generator<'_> {
    pub fn any(
        &self,
        class: ClassId,
        Any { parameters, arguments, clause, variants }: &Any,
    ) -> TokenStream {
        let any =
            if arguments.is_empty() { quote!(Any) } else { quote!(self::Any<#(#arguments),*>) };
        let (mut declared, mut arms, mut conversions) = (Vec::new(), Vec::new(), Vec::new());
        for Variant { state, ty, condition } in variants {
            let name = self.names.state(*state);
            let (docs, shown) = (doc(&format!("The object is in state `{name}`.")), plain(name));
            declared.push(quote!(#condition #docs #name(#ty)));
            arms.push(quote!(#condition Self::#name(_) => #shown));
            conversions.push(quote! {
                #condition
                impl #parameters ::core::convert::From<#ty> for #any #clause {
                    #[inline]
                    fn from(__object: #ty) -> Self { Self::#name(__object) }
                }
            });
        }
        let docs = doc(&format!(
            "A `{}` in a state that is known only at run time.",
            self.names.class(class).ty
        ));
        let shown = if arms.is_empty() {
            quote!(match *self {})
        } else {
            quote!(__formatter.write_str(match self { #(#arms,)* }))
        };
        let mool = self.runtime(Site::Rust);
        let reachable = (self.unit.output == Output::Included)
            .then(|| quote!(impl #parameters #mool::Reachable<#any> for () #clause { type Items = #any; }));
        quote! {
            #docs
            #[must_use = "the object is inside: `match` on it to go on with its protocol"]
            pub enum Any #parameters #clause { #(#declared,)* }
            #(#conversions)*
            #reachable
            impl #parameters ::core::fmt::Debug for #any #clause {
                fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #shown }
            }
        }
    }
}
