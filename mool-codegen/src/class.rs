//! The items of a class: its type, its states, and an `impl` for each.

use mool_front::ordered::OrderedMap;
use mool_front::program::{Base, ClassId, ClassKind, StateId};
use mool_front::syntax::ast::{self, Marks};
use mool_front::typed::{Conversion, FunctionId, Interface, Role, ValueKind};

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Generics;

use crate::any::{Any, Variant};
use crate::docs::doc;
use crate::marks::Exports;
use crate::names::{TypeNames, plain};
use crate::storage::{Field, declare_fields};
use crate::transition::{Definition, Inlining, Visibility};
use crate::types::Site;
use crate::{Generator, Output};

impl<'a> Generator<'a> {
    pub fn class(
        &self,
        id: ClassId,
        functions: &[FunctionId],
        conversions: &[&Conversion],
    ) -> Vec<TokenStream> {
        let class = &self.program[id];
        if let ClassKind::ExternType(_) = class.kind {
            return Vec::new();
        }
        let mut items = vec![self.class_type(id)];
        items.extend(self.state_module(id));
        for &state in class.states.iter().filter(|&&state| self.has_shared_part(state)) {
            let (name, fields) = (self.shared_part(state), self.shared_fields(state));
            let fields = declare_fields(&fields, &quote!());
            items.push(quote!(struct #name { #fields }));
        }

        let mut methods: OrderedMap<Option<StateId>, Vec<FunctionId>> = OrderedMap::default();
        for &function in functions {
            let state = match &self.typed.functions[function.0].role {
                Role::Constructor(_) => class.start,
                role => role.receiver().state(),
            };
            methods.entry(state).or_default().push(function);
        }
        let others = class.states.iter().copied().filter(|&state| Some(state) != class.start);
        for state in class.start.into_iter().chain(others) {
            items.extend(
                self.methods(state, &methods.swap_remove(&Some(state)).unwrap_or_default()),
            );
        }
        items.extend(
            methods.swap_remove(&None).into_iter().flatten().map(|helper| self.function(helper)),
        );
        items.extend(conversions.iter().map(|conversion| self.conversion(conversion)));
        items.extend(self.states_with_structs(id).flat_map(|state| self.descriptions(state)));
        items
    }

    pub fn exports(&self) -> Vec<Exports> {
        let mut by_visibility =
            [ast::Visibility::Public, ast::Visibility::Crate, ast::Visibility::Super]
                .map(|it| (it, Vec::new()));
        let mut export = |marks: &Marks, names: &TypeNames, has_module: bool| {
            for (_, list) in
                by_visibility.iter_mut().filter(|(visibility, _)| *visibility == marks.visibility)
            {
                list.push(names.ty.clone());
                list.extend(has_module.then(|| names.module.clone()));
            }
        };
        for class in self.shown_classes() {
            export(
                &self.program[class].marks,
                self.names.class(class),
                self.has_state_module(class),
            );
        }
        let in_usages = self.enums_in_usages();
        for id in self.declared_enums() {
            export(&self.program[id].marks, self.names.enumeration(id), in_usages.contains(&id));
        }
        let used = by_visibility.into_iter().filter(|(_, names)| !names.is_empty());
        used.map(|(visibility, names)| Exports {
            visibility: self.visibility_in_scope(visibility),
            names,
        })
        .collect()
    }

    fn has_state_module(&self, class: ClassId) -> bool {
        self.states_in_module(class).next().is_some() || self.program[class].options.any
    }

    /// The classes that have a type of their own, as an `extern type` has not.
    pub fn shown_classes(&self) -> impl Iterator<Item = ClassId> {
        self.program.class_ids().filter(|&class| !self.program.is_extern_type(Base::Class(class)))
    }

    pub fn states_with_structs(&self, class: ClassId) -> impl Iterator<Item = StateId> + use<'a> {
        let program = self.program;
        program[class].states.iter().copied().filter(|&state| !program.is_over(state))
    }

    fn states_in_module(&self, class: ClassId) -> impl Iterator<Item = StateId> {
        self.states_with_structs(class).filter(|&state| !self.is_plain(state))
    }

    pub fn class_type(&self, id: ClassId) -> TokenStream {
        let (class, name) = (&self.program[id], &self.names.class(id).ty);
        let (docs, attributes) =
            (self.class_docs(id), self.attributes(&class.marks.attributes, &[]));
        let docs = quote!(#docs #attributes);
        if let Some(state) = class.start.filter(|&state| self.is_plain(state)) {
            let fields = declare_fields(&self.state_fields(state, Site::Top), &quote!());
            return quote!(#docs #[derive(Clone)] pub struct #name { #fields });
        }
        let has = |is_linear: bool| {
            self.states_with_structs(id).any(|state| self.program[state].is_linear() == is_linear)
        };
        let clone = has(false).then(|| quote!(Clone,));
        let must_use = (has(true) && !self.has_attribute(&class.marks.attributes, "must_use")).then(|| quote!(#[must_use = "go on with the protocol from this state, or give the object up with `mool::abandon`"]));
        let state = if name == "S" { quote!(State) } else { quote!(S) };
        // A trait's associated type may then be one that only the crate can see.
        let is_restricted =
            class.rust().is_some() && class.marks.visibility != ast::Visibility::Public;
        let visibility = if is_restricted { quote!(pub(crate)) } else { quote!(pub) };
        let derives = match class.rust() {
            // For rustdoc, the user's names are in scope here.
            Some(_) => {
                let clone = clone.map(|_| quote!(::core::clone::Clone,));
                quote!(#clone ::core::fmt::Debug)
            }
            None => quote!(#clone Debug),
        };
        quote!(#docs #must_use #[derive(#derives)] #visibility struct #name<#state> { state: #state })
    }

    fn state_module(&self, class: ClassId) -> Option<TokenStream> {
        let declare = |state: StateId| {
            let (name, aliases, docs) =
                (self.names.state(state), self.names.state_aliases(state), self.state_docs(state));
            let clone = (!self.program[state].is_linear()).then(|| quote!(#[derive(Clone)]));
            let aliases = aliases.iter().map(|alias| self.alias(alias, name));
            let fields = self.state_fields(state, Site::States(class));
            let fields = declare_fields(&fields, &quote!(pub(super)));
            quote!(#docs #clone pub struct #name { #fields } #(#aliases)*)
        };
        let states: Vec<TokenStream> = self.states_in_module(class).map(declare).collect();
        let names = self.names.class(class);
        let (module, docs) = (&names.module, doc(&format!("The states of `{}`.", names.ty)));
        let any = self.program[class].options.any.then(|| {
            let states = self.states_in_module(class).filter(|&state| !self.program[state].inline);
            let variants = states.map(|state| Variant {
                state,
                ty: self.state_type(state, Site::States(class)),
                condition: None,
            });
            self.any(class, &Any { variants: variants.collect(), ..Any::default() })
        });
        self.has_state_module(class).then(|| quote!(#docs pub mod #module { #(#states)* #any }))
    }

    fn alias(&self, alias: &Ident, state: &Ident) -> TokenStream {
        let docs = doc(&format!("Another name of `{state}`."));
        let item = quote!(#docs pub type #alias = #state;);
        if self.unit.output == Output::Included {
            quote!(::mool::unlinted! { #item })
        } else {
            item
        }
    }

    pub fn state_fields(&self, state: StateId, site: Site) -> Vec<Field> {
        let (top, mool) = (site.top(), self.runtime(site));
        if !self.typed.layouts[state.index()].is_reached {
            return vec![Field::new("never", quote!(#mool::Never))];
        }
        let mut fields = Vec::new();
        if self.program[state].must_go_on() {
            // It is dropped first, so that it speaks before the guard of an object in a field.
            fields.push(Field::new("guard", quote!(#mool::Guard<Self>)));
        }
        if self.program[self.program[state].class].is_extern() {
            fields.extend(self.extern_field(state, site));
        } else if self.has_shared_part(state) {
            let (part, std) = (self.shared_part(state), site.std());
            fields.push(Field::new("shared", quote!(#std::sync::Arc<#top #part>)));
        } else {
            fields.extend(self.stored_fields(state, site));
        }
        if fields.is_empty() {
            fields.push(Field::new("sealed", quote!(())));
        }
        fields
    }

    fn stored_fields(&self, state: StateId, site: Site) -> Vec<Field> {
        let declared = &self.program[self.program[state].class].fields;
        let fields = self.typed.layouts[state.index()].fields.iter().map(|stored| Field {
            docs: declared[stored.field.index()].doc.as_deref().map(doc),
            name: self.field_name(state, stored.field).clone(),
            ty: self.field_type(state, stored, site),
        });
        fields.collect()
    }

    /// The fields of the struct behind a shared state's `Arc`.
    pub fn shared_fields(&self, state: StateId) -> Vec<Field> {
        let mut fields = self.stored_fields(state, Site::Top);
        if self.typed.layouts[state.index()].has_lock {
            fields.push(Field::new("lock", quote!(mool::SyncLock)));
        }
        fields
    }

    fn methods(&self, state: StateId, functions: &[FunctionId]) -> Option<TokenStream> {
        let class = &self.program[self.program[state].class];
        let mut methods: Vec<TokenStream> =
            functions.iter().map(|&function| self.function(function)).collect();
        if let Some(constructor) = class.constructor
            && class.is_extern()
            && class.start == Some(state)
        {
            methods.push(self.extern_call(self.typed.interfaces.of_function(constructor)));
        }
        for transition in &self.program[state].transitions {
            let interface = self.typed.interfaces.of_method(state, transition.method);
            if class.is_extern() {
                methods.push(self.extern_call(interface));
            } else if !self.typed.layouts[state.index()].is_reached {
                methods.push(self.unreached_method(state, interface));
            }
        }
        let name = &self.names.class(self.program[state].class).ty;
        let ty = if self.program.is_over(state) {
            quote!(#name<()>)
        } else {
            self.state_type(state, Site::Top)
        };
        (!methods.is_empty()).then(|| quote!(impl #ty { #(#methods)* }))
    }

    /// Clients handle a state that is never reached like any other.
    fn unreached_method(&self, state: StateId, interface: &Interface) -> TokenStream {
        let inside = self.inside(state, &quote!(self));
        let definition = Definition {
            name: self.names.method(interface.method),
            visibility: Visibility::Public,
            inlining: Inlining::Default,
            mutates_self: false,
            patterns: vec![quote!(_); interface.params.len()],
            body: quote!(#inside.never.absurd()),
        };
        self.define(interface, definition)
    }

    fn conversion(&self, &Conversion { from, to, ref fields }: &Conversion) -> TokenStream {
        let object = quote!(object);
        let (inside, disarm) = (self.inside(from, &object), self.disarm(from, &object));
        let (is_reached, is_extern) = (
            self.typed.layouts[from.index()].is_reached,
            self.program[self.program[to].class].is_extern(),
        );
        let body = if !is_reached {
            quote!(#inside.never.absurd())
        } else if is_extern {
            let converted = self.assemble(to, vec![quote!(inner: #inside.inner)]);
            quote!(#disarm #converted)
        } else {
            let fields = fields.iter().map(|(field, value)| {
                let carried = self.carried_over((from, to), &object, *field, value);
                (
                    *field,
                    carried.unwrap_or_else(|| {
                        self.to_stored(to, *field, Self::nothing(value.shape.clone()))
                    }),
                )
            });
            let converted = self.build(to, fields.collect());
            quote!(#disarm #converted)
        };
        let is_used = disarm.is_some()
            || !is_reached
            || is_extern
            || fields.iter().any(|(_, value)| matches!(value.kind, ValueKind::Field(_)));
        let (object, trait_name) =
            (if is_used { object } else { quote!(_) }, self.prelude(Site::Top, "convert", "From"));
        let (from, to) = (self.state_type(from, Site::Top), self.state_type(to, Site::Top));
        quote!(impl #trait_name<#from> for #to { fn from(#object: #from) -> Self { #body } })
    }

    /// What `Debug` shows of a state, and what its drop guard says.
    fn descriptions(&self, state: StateId) -> Vec<TokenStream> {
        let ty = self.state_struct(state, Site::Top);
        let mut items =
            vec![debug_impl(&Generics::default(), &ty, &self.shown_name(state), "f", None)];
        if self.program[state].must_go_on() && self.typed.layouts[state.index()].is_reached {
            items.push(self.guard_facts(state, &ty));
        }
        items
    }

    fn shown_name(&self, state: StateId) -> String {
        if self.is_plain(state) {
            self.program[self.program[state].class].name.text.to_string()
        } else {
            plain(self.names.state(state))
        }
    }

    /// `tag` is the argument of the state's guard.
    pub fn guard_facts(&self, state: StateId, tag: &TokenStream) -> TokenStream {
        let class = &*self.program[self.program[state].class].name.text;
        let (shown, offers) =
            (self.shown_name(state), self.offers(self.program[state].own_transitions()));
        let finish =
            self.way_to_finish(state).map(|way| quote!(const FINISH: &'static str = #way;));
        quote! {
            impl mool::Linear for #tag {
                const CLASS: &'static str = #class;
                const STATE: &'static str = #shown;
                const OFFERS: &'static str = #offers;
                #finish
            }
        }
    }
}

/// `formatter` is the name of the parameter, which no constant in scope may have.
pub fn debug_impl(
    generics: &Generics,
    ty: &TokenStream,
    shown: &str,
    formatter: &str,
    first: Option<TokenStream>,
) -> TokenStream {
    let (clause, f) = (&generics.where_clause, crate::names::ident(formatter));
    quote! {
        impl #generics ::core::fmt::Debug for #ty #clause {
            fn fmt(&self, #f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #first #f.write_str(#shown) }
        }
    }
}
