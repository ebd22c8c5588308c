//! The items of a class: its type, its states, and an `impl` for each.

use mool_front::ordered::OrderedMap;
use mool_front::program::{Base, ClassId, ClassKind, StateId};
use mool_front::syntax::ast::{self, Marks};
use mool_front::typed::{Conversion, FunctionId, Interface, Role};
use mool_typestate::docs::{doc, doc_or};
use mool_typestate::names::{TypeNames, plain};
use mool_typestate::{
    Exports, Field, Home, Parameters, StateType, Typestate, Variant, declare_fields,
};
use proc_macro2::TokenStream;
use quote::quote;

use crate::Generator;
use crate::transition::{Definition, Inlining, Visibility};
use crate::types::Site;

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
            let name = self.shared_part(state);
            let fields = self.shared_fields(state);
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
                if has_module {
                    list.push(names.module.clone());
                }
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
        used.map(|(visibility, names)| self.unit.setting.exports(visibility, names)).collect()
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

    pub fn typestate(&self, class: ClassId) -> Typestate<'_> {
        Typestate {
            setting: self.unit.setting,
            protocol: self.program.protocol(class),
            home: Home::Top,
            names: self.names.class(class),
            state_names: &self.names.states,
            method_names: &self.names.methods,
        }
    }

    fn class_type(&self, id: ClassId) -> TokenStream {
        let class = &self.program[id];
        let attributes = self.attributes(&class.marks.attributes, &[]);
        if let Some(state) = class.start.filter(|&state| self.is_plain(state)) {
            let docs = doc_or(&class.doc, || "An object with any number of owners.".to_owned());
            let name = &self.names.class(id).ty;
            let fields = declare_fields(&self.state_fields(state, Site::Top), &quote!());
            return quote!(#docs #attributes #[derive(Clone)] pub struct #name { #fields });
        }
        let typestate = self.typestate(id);
        let docs = typestate.class_docs(&class.doc, class.start.map(|it| (it, None)).as_slice());
        typestate.class_struct(
            &self.states_with_structs(id).collect::<Vec<_>>(),
            &quote!(#docs #attributes),
            self.has_attribute(&class.marks.attributes, "must_use"),
            &quote!(pub),
        )
    }

    fn state_module(&self, class: ClassId) -> Option<TokenStream> {
        let typestate = self.typestate(class);
        let site = Site::States(class);
        let mut items = TokenStream::new();
        for state in self.states_in_module(class) {
            let fields = self.state_fields(state, site);
            items.extend(typestate.state_struct(state, &StateType::default(), &fields));
        }
        if self.program[class].options.any {
            let states = self.states_in_module(class).filter(|&state| !self.program[state].inline);
            let variant =
                |state| Variant { state, ty: self.state_type(state, site), condition: None };
            let variants: Vec<Variant> = states.map(variant).collect();
            items.extend(typestate.any(&Parameters::default(), &variants));
        }
        self.has_state_module(class).then(|| typestate.state_module(&quote!(), &items))
    }

    pub fn state_fields(&self, state: StateId, site: Site) -> Vec<Field> {
        let class = self.program[state].class;
        if !self.typed.layouts[state.index()].is_reached {
            return vec![Field::never(&self.runtime(site))];
        }
        let held = if self.program[class].is_extern() {
            Vec::from_iter(self.extern_field(state, site))
        } else if self.has_shared_part(state) {
            let top = site.top();
            let part = self.shared_part(state);
            vec![Field::shared(&site.std(), &quote!(#top #part))]
        } else {
            self.stored_fields(state, site)
        };
        self.typestate(class).state_fields(state, &StateType::default(), held)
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
        let class = self.program[to].class;
        let convert = |object: &TokenStream| {
            if !self.typed.layouts[from.index()].is_reached {
                return None;
            }
            if self.program[class].is_extern() {
                return Some(self.assemble(to, vec![quote!(inner: #object.state.inner)]));
            }
            let fields = fields.iter().map(|(field, value)| {
                let nothing = || self.to_stored(to, *field, Self::nothing(value.shape.clone()));
                (
                    *field,
                    self.carried_over((from, to), object, *field, value).unwrap_or_else(nothing),
                )
            });
            Some(self.build(to, fields.collect()))
        };
        self.typestate(class).conversion(from, to, &Parameters::default(), &convert)
    }

    /// What `Debug` shows of a state, and what its drop guard says.
    fn descriptions(&self, state: StateId) -> Vec<TokenStream> {
        let class = self.program[state].class;
        let typestate = self.typestate(class);
        let shown = if self.is_plain(state) {
            self.program[class].name.text.to_string()
        } else {
            plain(self.names.state(state))
        };
        let path = self.state_struct(state, Site::Top);
        let mut items = vec![typestate.debug_impl(path, &Parameters::default(), &quote!(#shown))];
        if self.typed.layouts[state.index()].is_reached {
            items.extend(typestate.guard_facts(state, &StateType::default()));
        }
        items
    }
}
