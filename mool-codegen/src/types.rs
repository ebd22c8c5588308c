//! Rust types for states, shapes and results.

use std::sync::Arc;

use mool_front::ordered::OrderedMap;
use mool_front::program::{Base, ClassId, ClassKind, FieldId, Lending, StateId, Type};
use mool_front::typed::{Interface, Shape, View};
use mool_typestate::Output;
use mool_typestate::names::{ident, plain};
use mool_typestate::tokens::library_module;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::Generator;

/// The module in which a type is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    Top,
    /// That of the states of this class.
    States(ClassId),
    /// That of an enum's choice.
    Choice,
    /// `externs`, where the user's names may hide any of the prelude's.
    Externs,
    /// A module of a Rust class, of which the same is true.
    Rust,
    /// A child of `externs`, which sees no trait.
    Probe,
}

/// The private enums for places that may be in one of several states.
pub type Unions = OrderedMap<Arc<[StateId]>, Ident>;

impl Site {
    /// The path from here to the top.
    pub fn top(self) -> Option<TokenStream> {
        match self {
            Self::Top => None,
            Self::States(_) | Self::Choice | Self::Externs | Self::Rust => Some(quote!(super::)),
            Self::Probe => Some(quote!(super::super::)),
        }
    }

    /// Only the top imports `std`, and the user's module may have turned the prelude off.
    pub fn std(self) -> TokenStream {
        if self == Self::Top { quote!(std) } else { quote!(::std) }
    }

    /// `i64`, `bool` or `str`, which the user's scope may hide from externs.
    fn primitive(self, name: &str) -> TokenStream {
        let name = ident(name);
        if self == Self::Externs { quote!(::core::primitive::#name) } else { quote!(#name) }
    }
}

impl Generator<'_> {
    /// The path of the runtime.
    pub fn runtime(&self, site: Site) -> TokenStream {
        match site {
            Site::Top => quote!(mool),
            Site::Probe if self.unit.setting.output != Output::Included => {
                quote!(super::super::mool)
            }
            _ => self.unit.setting.runtime_from_child(),
        }
    }

    /// An item of the prelude, from this module of Rust's library.
    pub fn prelude(&self, site: Site, module: &str, name: &str) -> TokenStream {
        let module = library_module(module);
        let item = ident(name);
        if site != Site::Top || self.names.is_hidden(name) {
            quote!(#module::#item)
        } else {
            quote!(#item)
        }
    }

    /// The `macro_rules!` of a crate reach into the code that it includes, and may have any name.
    pub fn library_macro(&self, library: &str, name: &str) -> TokenStream {
        let library = ident(library);
        let name = ident(name);
        if self.unit.setting.output == Output::Standalone {
            quote!(#name)
        } else {
            quote!(::#library::#name)
        }
    }

    /// Whether the state is the class's own type, and not an argument of it.
    pub fn is_plain(&self, state: StateId) -> bool {
        let class = &self.program[self.program[state].class];
        class.usage.is_none() && class.start == Some(state)
    }

    /// The struct that holds what an object has in this state.
    pub fn state_struct(&self, state: StateId, site: Site) -> TokenStream {
        let names = self.names.class(self.program[state].class);
        let top = site.top();
        let class = &names.ty;
        let module = &names.module;
        let name = self.names.state(state);
        if self.is_plain(state) {
            quote!(#top #class)
        } else if site == Site::States(self.program[state].class) {
            quote!(#name)
        } else {
            quote!(#top #module::#name)
        }
    }

    pub fn state_type(&self, state: StateId, site: Site) -> TokenStream {
        let id = self.program[state].class;
        let top = site.top();
        let class = &self.program[id];
        let name = &self.names.class(id).ty;
        match class.kind {
            ClassKind::ExternType(_) => self.rust_type(id, site),
            _ if self.program.is_over(state) => quote!(()),
            _ if class.usage.is_none() => self.state_struct(state, site),
            _ => {
                let state = self.state_struct(state, site);
                quote!(#top #name<#state>)
            }
        }
    }

    pub fn ty(&self, shape: &Shape, is_boxed: bool, site: Site) -> TokenStream {
        let top = site.top();
        let mut ty = match (shape.base, &*shape.states) {
            (_, &[state]) => self.state_type(state, site),
            (Base::Class(_), _) => {
                let union = self.union(&shape.states);
                quote!(#top #union)
            }
            (Base::Enum(id), _) => {
                let name = &self.names.enumeration(id).ty;
                quote!(#top #name)
            }
            (Base::List(id) | Base::Map(id), _) => {
                let element = self.declared_type(self.program[id].element, site);
                self.collection_type(shape.base, &element, site)
            }
            (Base::Int, _) => site.primitive("i64"),
            (Base::Bool, _) => site.primitive("bool"),
            (Base::String, _) => self.prelude(site, "string", "String"),
            (Base::Unit | Base::Null | Base::Error, _) => quote!(()),
        };
        if is_boxed {
            let boxed = self.prelude(site, "boxed", "Box");
            ty = quote!(#boxed<#ty>);
        }
        self.optional_if(shape.optional, ty, site)
    }

    /// A list or a map of `element`.
    pub fn collection_type(&self, base: Base, element: &TokenStream, site: Site) -> TokenStream {
        let name = self.collection_name(base, site);
        let key = base.collection().and_then(|id| self.program[id].key).into_iter();
        let key = key.map(|key| self.declared_type(Type::plain(key), site));
        quote!(#name<#(#key,)* #element>)
    }

    pub fn collection_name(&self, base: Base, site: Site) -> TokenStream {
        let std = site.std();
        if let Base::Map(_) = base {
            quote!(#std::collections::BTreeMap)
        } else {
            self.prelude(site, "vec", "Vec")
        }
    }

    pub fn optional_if(&self, is_optional: bool, ty: TokenStream, site: Site) -> TokenStream {
        let option = self.prelude(site, "option", "Option");
        if is_optional { quote!(#option<#ty>) } else { ty }
    }

    /// The type in which a value that cannot be copied is lent.
    pub fn lent_type(&self, shape: &Shape, site: Site) -> TokenStream {
        let ty = match shape.base.view() {
            Some(View::Str) => site.primitive("str"),
            Some(View::Slice) => {
                let element = self
                    .program
                    .element(shape.base)
                    .map(|element| self.declared_type(element, site));
                quote!([#element])
            }
            None => self.ty(&shape.present(), false, site),
        };
        self.optional_if(shape.optional, quote!(&#ty), site)
    }

    pub fn declared_type(&self, ty: Type, site: Site) -> TokenStream {
        self.ty(&Shape::of_type(ty), false, site)
    }

    /// The type of a field that goes into or out of a helper.
    pub fn passed_field_type(
        &self,
        helper: &Interface,
        field: FieldId,
        shape: &Shape,
    ) -> TokenStream {
        self.ty(shape, self.is_passed_boxed(helper, field, shape), Site::Top)
    }

    /// A link keeps its box on its way through a helper.
    pub fn is_passed_boxed(&self, helper: &Interface, field: FieldId, shape: &Shape) -> bool {
        self.program[helper.method].class.is_some_and(|class| self.is_link(class, field, shape))
    }

    /// Whether a field keeps its object in a box.
    pub fn is_link(&self, class: ClassId, field: FieldId, shape: &Shape) -> bool {
        self.cycles.links.contains(&(class, field))
            && shape.is_moved(self.program)
            && shape.base.collection().is_none()
    }

    pub fn union(&self, states: &Arc<[StateId]>) -> Ident {
        const NAMED: usize = 3;
        let unions = &mut self.wanted.borrow_mut().unions;
        let add = || {
            let class = &self.names.class(self.program[states[0]].class).stem;
            let names = || {
                states
                    .iter()
                    .map(|&state| plain(self.names.state(state)))
                    .collect::<Vec<_>>()
                    .join("Or")
            };
            let name = if states.len() > NAMED {
                format!("{class}InOneOf")
            } else {
                format!("{class}{}", names())
            };
            self.names.types.borrow_mut().numbered(&name, "")
        };
        unions.entry(Arc::clone(states)).or_insert_with(add).clone()
    }

    pub fn unions(&self) -> Vec<TokenStream> {
        let all = self.wanted.borrow().unions.clone();
        let declare = |(states, name): (&Arc<[StateId]>, &Ident)| {
            let derive = states
                .iter()
                .all(|&state| !self.program[state].is_linear())
                .then(|| quote!(#[derive(Clone)]));
            let variants = states.iter().map(|&state| self.names.state(state));
            let types = states.iter().map(|&state| self.state_type(state, Site::Top));

            quote!(#derive enum #name { #(#variants(#types),)* })
        };
        all.iter().map(declare).collect()
    }
}

/// A type, expression or pattern of these parts. One part stands alone.
pub fn tuple(parts: Vec<TokenStream>) -> TokenStream {
    <[TokenStream; 1]>::try_from(parts).map_or_else(|parts| quote!((#(#parts),*)), |[only]| only)
}

/// The brackets of a variant, unless it has nothing in them.
pub fn fields(parts: Vec<TokenStream>) -> Option<TokenStream> {
    (!parts.is_empty()).then(|| quote!((#(#parts),*)))
}

/// Names for `count` variables: `name`, `name2` and so on.
pub fn numbered(name: &str, count: usize) -> Vec<TokenStream> {
    let names = (1..=count).map(|number| {
        ident(&if number == 1 { name.to_owned() } else { format!("{name}{number}") })
    });
    names.map(|name| quote!(#name)).collect()
}

pub fn reference(lending: Lending, ty: &TokenStream) -> TokenStream {
    match lending {
        Lending::Shared => quote!(&#ty),
        Lending::Mutable => quote!(&mut #ty),
    }
}
