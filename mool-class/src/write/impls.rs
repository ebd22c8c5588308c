//! The `impl` blocks of each state: one for each of the user's blocks that has a part in it.

use mool_usage::automaton::StateId;
use mool_usage::build::Constructor;
use mool_usage::ordered::OrderedSet;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics};

use super::method::Placement;
use super::states::may_be_unsized;
use super::{Call, Writer, quiet};
use crate::rust::attributes::attributes_named;
use crate::rust::block_type::{parameter_name, single_bounds};
use crate::rust::blocks::{Associated, Block, BlockFn};
use crate::rust::rewrite::{is_punct, names_in, spelling};

/// A state that lacks the second trait of a pair cannot have the first. Only rustc knows the
/// supertraits of other traits.
const SUPERTRAITS: [(&str, &str); 13] = [
    ("AsyncBufRead", "AsyncRead"),
    ("BorrowMut", "Borrow"),
    ("BufRead", "Read"),
    ("Copy", "Clone"),
    ("DerefMut", "Deref"),
    ("DoubleEndedIterator", "Iterator"),
    ("Eq", "PartialEq"),
    ("Error", "Display"),
    ("ExactSizeIterator", "Iterator"),
    ("FusedFuture", "Future"),
    ("FusedIterator", "Iterator"),
    ("FusedStream", "Stream"),
    ("IndexMut", "Index"),
];

impl Writer<'_> {
    pub(super) fn constructor_impls(&self) -> Vec<TokenStream> {
        let constructors = self.class.constructors.iter();
        let calls = constructors
            .flat_map(|&Constructor { method, gives, .. }| self.calls(gives, method, true));
        calls.flat_map(|call| self.constructor_impl(call)).collect()
    }

    fn constructor_impl(&self, call: Call) -> Vec<TokenStream> {
        let block = call.block;
        let state = call.state;
        if block.instance.id == self.class.holds[&state] {
            return self.inherent_impl(block, state, &[(call, Placement::Own)]);
        }
        // The state's parameters come from the function alone, so its `impl` can have none.
        let class = &self.names.ty;
        let is_generic = !self.held(state).generics.params.is_empty();
        let ty = if is_generic {
            quote!(super::#class<()>)
        } else {
            self.typestate().object_type(state, &[])
        };
        let attributes = block_attributes(block);
        let function = self.method(&call, Placement::Own, &block.generics);
        vec![self.at_name(&call, quote!(#attributes impl #ty { #function }))]
    }

    pub(super) fn method_impls(&self, state: StateId) -> Vec<TokenStream> {
        let calls = self.calls_in(state);
        let mut items = Vec::new();
        for block in &self.blocks.blocks {
            let of_block = calls.iter().filter(|call| std::ptr::eq(call.block, block));
            let mut own = Vec::new();
            if self.implements(state, block, &calls) {
                items.push(self.trait_impl(block, state, of_block.clone()));
                let wanted = of_block.filter(|call| self.is_called_by_mool(call));
                own.extend(wanted.map(|&call| (call, Placement::ForMool)));
            } else {
                let unique = of_block.filter(|call| !self.gives_way(call, &calls));
                own.extend(unique.map(|&call| (call, Placement::Own)));
            }
            items.extend(self.inherent_impl(block, state, &own));
        }
        items
    }

    /// Whether `state`, which offers `calls`, has the trait of `block`.
    pub(super) fn implements(&self, state: StateId, block: &Block, calls: &[Call]) -> bool {
        let Some(name) =
            trait_name(block).filter(|_| block.instance.id == self.class.holds[&state])
        else {
            return false;
        };
        let is_unchanged = |function: &BlockFn| {
            let offered = calls.iter().find(|call| std::ptr::eq(call.function, function));
            let needs_no_offer = function.signature.receiver().is_none();
            !function.mentions_self(block)
                && (needs_no_offer || offered.is_some_and(|call| self.keeps_signature(call)))
        };
        let supertrait =
            SUPERTRAITS.iter().find(|(sub, _)| name == *sub).map(|(_, supertrait)| *supertrait);
        let mut of_supertrait = self.blocks.blocks.iter().filter(|other| {
            other.instance.id == block.instance.id
                && supertrait.is_some()
                && trait_name(other).as_deref() == supertrait
        });
        block.functions.iter().all(is_unchanged)
            && of_supertrait.all(|other| self.implements(state, other, calls))
    }

    /// A state can have only one method of a name, and a trait's is the last choice.
    fn gives_way(&self, call: &Call, calls: &[Call]) -> bool {
        let rank = |call: &Call| (call.block.of_trait.is_some(), call.described.position.0);
        let is_preferred = |other: &Call| {
            other.method == call.method
                && rank(other) < rank(call)
                && spelling(&other.block.ty) == spelling(&call.block.ty)
                && !self.implements(call.state, other.block, calls)
        };
        call.block.of_trait.is_some() && calls.iter().any(is_preferred)
    }

    /// The generics of `block`, with all that `state` asks of them.
    fn generics_in(&self, block: &Block, state: StateId) -> Generics {
        let mut generics = block.generics.clone();
        let held = self.held(state);
        let arguments = &block.instance.arguments;
        add_bounds(&mut generics, held.bounds_on(arguments));
        // A later block may say `?Sized` where the first does not.
        let is_loose = |argument: &TokenStream| {
            let mut params = block.generics.params.iter();
            params.any(|it| {
                parameter_name(it) == argument.to_string() && may_be_unsized(it, &block.generics)
            })
        };
        let pairs = held.generics.params.iter().zip(arguments);
        let sized = pairs.filter(|(param, argument)| {
            !may_be_unsized(param, &held.generics) && is_loose(argument)
        });
        add_bounds(
            &mut generics,
            sized.map(|(_, it)| quote!(#it: ::core::marker::Sized)).collect(),
        );
        generics
    }

    fn inherent_impl(
        &self,
        block: &Block,
        state: StateId,
        calls: &[(Call, Placement)],
    ) -> Vec<TokenStream> {
        let (generics, of_methods) = split_generics(self.generics_in(block, state), block);
        let attributes = block_attributes(block);
        let clause = &generics.where_clause;
        let ty = self.typestate().object_type(state, &block.instance.arguments);
        let is_apart = self.setting.needs_line(self.class.name.span);
        let groups = calls.chunks(if is_apart { 1 } else { calls.len().max(1) });
        let items = groups.map(|group| {
            let methods =
                group.iter().map(|(call, placement)| self.method(call, *placement, &of_methods));
            self.at_name(
                &group[0].0,
                quote!(#attributes impl #generics #ty #clause { #(#methods)* }),
            )
        });
        items.collect()
    }

    fn trait_impl<'c>(
        &self,
        block: &Block,
        state: StateId,
        calls: impl Iterator<Item = &'c Call<'c>>,
    ) -> TokenStream {
        let held = &block.ty;
        let of_trait = self.blocks.without_self(&block.of_trait, block);
        let mut generics = self.generics_in(block, state);
        if block.functions.iter().any(|function| function.taking.pin.is_some()) {
            add_bounds(&mut generics, vec![quote!(#held: ::core::marker::Unpin)]);
        }
        let mut items: Vec<TokenStream> =
            block.associated.iter().map(|item| self.associated(block, item, &of_trait)).collect();
        items.extend(calls.map(|call| self.method(call, Placement::InTrait, &Generics::default())));
        let without_receiver =
            block.functions.iter().filter(|function| function.signature.receiver().is_none());
        items.extend(without_receiver.map(|function| self.forwarded(block, function)));
        let attributes = block_attributes(block);
        let clause = &generics.where_clause;
        let ty = self.typestate().object_type(state, &block.instance.arguments);
        // The trait's methods then give boxed futures, and so must those of any `impl` of it.
        let boxing = block.attributes.iter().filter(|attribute| {
            attribute.path().segments.last().is_some_and(|last| last.ident == "async_trait")
        });
        let item =
            quote!(#attributes #(#boxing)* impl #generics #of_trait for #ty #clause { #(#items)* });
        let header = self.setting.place_of(&block.of_trait).unwrap_or(self.class.blocks[0]);
        self.setting.items_at(header, item)
    }

    fn associated(&self, block: &Block, item: &Associated, of_trait: &TokenStream) -> TokenStream {
        let Associated { attributes, name, generics, ty, is_constant } = item;
        let held = &block.ty;
        let clause = &generics.where_clause;
        let item = if *is_constant {
            quote!(#(#attributes)* const #name: #ty = <#held as #of_trait>::#name;)
        } else {
            quote!(#(#attributes)* type #name #generics = #ty #clause;)
        };
        self.blocks.without_self(item, block)
    }

    pub(super) fn at_name(&self, call: &Call, item: TokenStream) -> TokenStream {
        let place = call.described.name.span;
        self.setting.items_at(place, item)
    }
}

fn trait_name(block: &Block) -> Option<String> {
    Some(block.of_trait.as_ref()?.segments.last()?.ident.to_string())
}

fn block_attributes(block: &Block) -> TokenStream {
    let kept = attributes_named(&block.attributes, &["cfg", "allow"]);
    let quiet = quiet();
    quote!(#kept #quiet)
}

/// Adds the predicates that `generics` does not have yet.
pub(super) fn add_bounds(generics: &mut Generics, bounds: Vec<TokenStream>) {
    let mut known: OrderedSet<String> =
        single_bounds(generics).iter().map(TokenStream::to_string).collect();
    for bound in bounds.into_iter().filter(|bound| known.insert(bound.to_string())) {
        generics.make_where_clause().predicates.extend(syn::parse2::<syn::WherePredicate>(bound));
    }
}

/// Parts the generics of a block into those that an inherent `impl` can have, and those that only
/// its trait mentions, such as the `I` of `Index<I>`. The methods take these.
fn split_generics(mut generics: Generics, block: &Block) -> (Generics, Generics) {
    let mut determined = names_in(&block.ty);
    for bound in single_bounds(&generics) {
        let is_equation = |tree: &TokenTree| is_punct(tree, '=') || is_punct(tree, '-');
        determined.extend(names_in(
            bound.into_iter().skip_while(|tree| !is_equation(tree)).collect::<TokenStream>(),
        ));
    }
    let is_loose = |param: &GenericParam| {
        !matches!(param, GenericParam::Lifetime(_)) && !determined.contains(&parameter_name(param))
    };
    let loose: OrderedSet<String> =
        generics.params.iter().filter(|param| is_loose(param)).map(parameter_name).collect();
    let mut of_methods = Generics::default();
    if loose.is_empty() {
        return (generics, of_methods);
    }
    let mentions_loose = |tokens: &dyn ToTokens| !names_in(tokens).is_disjoint(&loose);
    let (of_loose, others) =
        single_bounds(&generics).into_iter().partition(|bound| mentions_loose(bound));
    generics.where_clause = None;
    for mut param in std::mem::take(&mut generics.params) {
        if let GenericParam::Type(param) = &mut param {
            let bounds = param
                .bounds
                .iter()
                .filter(|bound| !mentions_loose(bound) || spelling(bound).starts_with('?'));
            param.bounds = bounds.cloned().collect();
        }
        if is_loose(&param) { &mut of_methods } else { &mut generics }.params.push(param);
    }
    add_bounds(&mut generics, others);
    add_bounds(&mut of_methods, of_loose);
    (generics, of_methods)
}
