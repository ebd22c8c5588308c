//! What a method of a state makes of the result of the user's function.
//!
//! Each part is built as a type and an expression together, so the two cannot disagree. For
//! `dial; Open throws Shut` on `fn dial(&mut self) -> Result<u8, E>`:
//!
//! | part | type | expression |
//! |---|---|---|
//! | success | `(Safe<Open>, u8)` | `(Safe { state: Open { … } }, __value)` |
//! | failure | `(Safe<Shut>, E)` | `(Safe { state: Shut { … } }, __error)` |

use mool_typestate::disarm;
use mool_typestate::tokens::is_unit;
use mool_usage::automaton::{Next, StateId};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{GenericArgument, PathArguments, Type};

use super::{Call, Writer};
use crate::description::Receiver;
use crate::rust::opaque::has_impl_trait;
use crate::rust::rewrite::names_in;
use crate::rust::signature::{self, Fallible, bare};

pub(super) struct Outcome {
    /// With its arrow, if there is one.
    pub result: TokenStream,
    pub body: TokenStream,
    /// What the states in the result ask of their arguments.
    pub bounds: Vec<TokenStream>,
}

struct Part {
    ty: TokenStream,
    value: TokenStream,
}

/// What the error of a `Result` becomes.
struct ErrorPart {
    pattern: TokenStream,
    part: Part,
}

struct Builder<'a> {
    writer: &'a Writer<'a>,
    call: &'a Call<'a>,
    bounds: Vec<TokenStream>,
}

impl Writer<'_> {
    pub(super) fn outcome(&self, call: &Call, users_call: TokenStream) -> Outcome {
        let disarm =
            disarm(&self.class.states[call.state], &quote!(self)).filter(|_| self.consumes(call));
        let declared = call.function.result();
        let ends = call.transition.is_some_and(|transition| {
            !transition.is_choice()
                && transition.successors().all(|next| self.class.states[next].is_end())
        });
        if self.keeps_signature(call) || ends {
            let result = call.function.signature.output.to_token_stream();
            return Outcome { result, body: quote!(#disarm #users_call), bounds: Vec::new() };
        }
        let mut builder = Builder { writer: self, call, bounds: Vec::new() };
        let success = builder.success(&signature::success(&declared));
        let annotation =
            (!has_impl_trait(&declared) && !is_never(&declared)).then(|| quote!(: #declared));
        let (ty, rest) = match signature::fallible(&declared) {
            Some(fallible) => builder.fallible(&declared, &fallible, success),
            None => (success.ty, success.value),
        };
        let result = if is_unit(&ty) { quote!() } else { quote!(-> #ty) };
        Outcome {
            result,
            body: quote!(#disarm let __value #annotation = #users_call; #rest),
            bounds: builder.bounds,
        }
    }

    /// In an error that is written as a pair, the position of the object that is given back.
    pub(super) fn given_back(&self, call: &Call) -> Option<usize> {
        call.described
            .failure?
            .position_in_pair
            .filter(|_| call.described.receiver == Receiver::Value)
    }
}

impl Builder<'_> {
    /// From `__value`, which is of type `given`.
    fn success(&mut self, given: &Type) -> Part {
        let value = Part { ty: given.to_token_stream(), value: quote!(__value) };
        let Some(transition) = self.call.transition else { return self.constructed(given) };
        match transition.next {
            Next::State(next) if self.is_end(next) => value,
            Next::State(next) if self.takes_self() => self.holding(next, given, &value.value),
            Next::State(next) if signature::is_unit(given) || is_never(given) => self.keeping(next),
            Next::State(next) => pair(self.keeping(next), value),
            Next::Choice(ref sides) if self.call.offer.labels.is_empty() => {
                let choice = self.writer.setting.runtime_from_child();
                let Part { ty: yes_type, value: yes } = self.keeping(sides[0]);
                let Part { ty: no_type, value: no } = self.keeping(sides[1]);
                Part {
                    ty: quote!(#choice::Choice<#yes_type, #no_type>),
                    value: quote!(if __value { #choice::Choice::True(#yes) } else { #choice::Choice::False(#no) }),
                }
            }
            Next::Choice(_) => self.by_label(given),
        }
    }

    fn constructed(&mut self, given: &Type) -> Part {
        let state = self.call.state;
        let option = quote!(::core::option::Option);
        match signature::inside("Option", given)
            .filter(|_| self.call.described.success.block_type.is_none())
        {
            None => self.holding(state, given, &quote!(__value)),
            Some(content) => {
                let Part { ty, value } = self.holding(state, content, &quote!(__value));
                Part {
                    ty: quote!(#option<#ty>),
                    value: quote!(#option::map(__value, |__value| #value)),
                }
            }
        }
    }

    fn by_label(&mut self, given: &Type) -> Part {
        let (choice, sides) = self.writer.choice(self.call);
        let rust_enum = signature::path_without_arguments(given);
        let mut types = Vec::new();
        let mut arms = Vec::new();
        for side in &sides {
            let names: Vec<_> =
                (0..side.values.len()).map(|at| format_ident!("__value{at}")).collect();
            let Part { ty, value: object } = match side.values.first() {
                Some(first) if side.holds_first => {
                    self.holding(side.next, first, &names[0].to_token_stream())
                }
                _ => self.keeping(side.next),
            };
            types.push(ty);
            types.extend(side.other_values().iter().map(ToTokens::to_token_stream));
            let label = &side.label;
            let others = &names[names.len() - side.other_values().len()..];
            let fields = (side.has_brackets || !names.is_empty()).then(|| quote!((#(#names),*)));
            let arm =
                quote!(#rust_enum::#label #fields => super::#choice::#label(#object #(, #others)*));
            let place =
                self.writer.setting.place_of(label).unwrap_or(self.call.described.name.span);
            arms.push(self.writer.setting.placed(arm, place));
        }
        Part {
            ty: quote!(super::#choice<#(#types),*>),
            value: quote!(match __value { #(#arms,)* }),
        }
    }

    /// The result type, and the statements that give it from `__value`, which is a `Result`.
    fn fallible(
        &mut self,
        declared: &Type,
        fallible: &Fallible,
        success: Part,
    ) -> (TokenStream, TokenStream) {
        let result = quote!(::core::result::Result);
        let error = match fallible.error {
            Some(error) => error.to_token_stream(),
            None => {
                let mool = self.writer.setting.runtime_from_child();
                let is_opaque = fallible.success.is_some_and(has_impl_trait);
                let named = if is_opaque {
                    with_success(declared, &quote!(()))
                } else {
                    declared.to_token_stream()
                };
                quote!(<#named as #mool::Fallible>::Error)
            }
        };
        let next = self
            .call
            .transition
            .and_then(|transition| transition.failure)
            .filter(|&next| !self.is_end(next));
        let ErrorPart { pattern, part: failure } = self.failure(declared, next, error);
        let Part { ty: success_type, value: success } = success;
        let Part { ty: error, value: failure } = failure;
        // An alias reads better, and only one named `Result` is sure to have nothing else to say.
        let ty =
            if next.is_none() && fallible.segment.ident == "Result" && fallible.success.is_some() {
                with_success(declared, &success_type)
            } else {
                quote!(#result<#success_type, #error>)
            };
        (
            ty,
            quote!(match __value { #result::Ok(__value) => #result::Ok(#success), #result::Err(#pattern) => #result::Err(#failure), }),
        )
    }

    /// `next` is the state after a failure, unless that ends the protocol.
    fn failure(&mut self, declared: &Type, next: Option<StateId>, error: TokenStream) -> ErrorPart {
        let pattern = quote!(__error);
        let error = Part { ty: error, value: quote!(__error) };
        let Some(next) = next else { return ErrorPart { pattern, part: error } };
        if self.takes_self()
            && self.call.described.failure.is_some_and(|failure| failure.is_only_the_value)
            && let Some(given) = signature::fallible(declared).and_then(|fallible| fallible.error)
        {
            return ErrorPart { pattern, part: self.holding(next, given, &error.value) };
        }
        let (Some(at), Some(types)) =
            (self.writer.given_back(self.call), signature::error_pair(declared))
        else {
            return ErrorPart { pattern, part: pair(self.keeping(next), error) };
        };
        let object = self.holding(next, types[at], &quote!(__value));
        let error = Part { ty: types[1 - at].to_token_stream(), ..error };
        match at {
            0 => ErrorPart { pattern: quote!((__value, __error)), part: pair(object, error) },
            _ => ErrorPart { pattern: quote!((__error, __value)), part: pair(error, object) },
        }
    }

    /// The object in `next`, with the Rust value that it has had.
    fn keeping(&mut self, next: StateId) -> Part {
        if self.is_end(next) {
            return Part { ty: quote!(()), value: quote!(()) };
        }
        let ty = self.writer.typestate().object_type(next, &self.call.block.instance.arguments);
        Part { ty, value: self.writer.object(next, &quote!(self.state.inner)) }
    }

    /// An object in `next` around `value`, which is of type `given`.
    fn holding(&mut self, next: StateId, given: &Type, value: &TokenStream) -> Part {
        let in_scope = [&self.call.block.generics, &self.call.function.signature.generics];
        let arguments = self
            .writer
            .blocks
            .instance(given, &in_scope)
            .map(|it| it.arguments)
            .unwrap_or_default();
        let can_be_written =
            |bound: &TokenStream| !has_impl_trait(bound) && !names_in(bound).contains("'_");
        self.bounds.extend(
            self.writer.held(next).bounds_on(&arguments).into_iter().filter(can_be_written),
        );
        Part {
            ty: self.writer.typestate().object_type(next, &arguments),
            value: self.writer.object(next, value),
        }
    }

    fn takes_self(&self) -> bool {
        self.call.described.receiver == Receiver::Value
    }

    fn is_end(&self, state: StateId) -> bool {
        self.writer.class.states[state].is_end()
    }
}

fn pair(first: Part, second: Part) -> Part {
    let Part { ty: first_type, value: first } = first;
    let Part { ty: second_type, value: second } = second;
    Part { ty: quote!((#first_type, #second_type)), value: quote!((#first, #second)) }
}

fn is_never(ty: &Type) -> bool {
    matches!(bare(ty), Type::Never(_))
}

/// A `Result` with another first type argument.
fn with_success(result: &Type, success: &TokenStream) -> TokenStream {
    let mut result = bare(result).clone();
    if let Type::Path(path) = &mut result
        && let Some(PathArguments::AngleBracketed(list)) =
            path.path.segments.last_mut().map(|last| &mut last.arguments)
        && let Some(first) =
            list.args.iter_mut().find(|argument| matches!(argument, GenericArgument::Type(_)))
    {
        *first = GenericArgument::Type(Type::Verbatim(success.clone()));
    }
    result.into_token_stream()
}
