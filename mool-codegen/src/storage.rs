//! How a state keeps its fields: their declarations, and the code that builds, reads and writes them.

use mool_front::program::{Base, FieldId, StateId};
use mool_front::typed::{Access, Shape, Stored, Value, ValueKind};
use mool_typestate::Field;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::Generator;
use crate::convert::{Binding, Mode, Operand};
use crate::types::Site;

impl Generator<'_> {
    /// Whether a shared state has anything for its owners to share.
    pub fn has_shared_part(&self, state: StateId) -> bool {
        let layout = &self.typed.layouts[state.index()];
        !self.program[state].is_linear() && (layout.has_lock || !layout.fields.is_empty())
    }

    pub fn field_name(&self, state: StateId, field: FieldId) -> &Ident {
        self.names.field(self.program[state].class, field)
    }

    pub fn stored(&self, state: StateId, field: FieldId) -> &Stored {
        self.typed.layouts[state.index()]
            .stored(field)
            .expect("only stored fields are read and written")
    }

    pub fn is_stored_link(&self, state: StateId, stored: &Stored) -> bool {
        self.is_link(self.program[state].class, stored.field, &stored.shape)
    }

    pub fn is_chain(&self, state: StateId, field: FieldId) -> bool {
        if !self.program[state].is_linear() {
            return self.cycles.chains.contains(&(state, field));
        }
        let class = self.program[state].class;
        self.cycles.links.contains(&(class, field))
            && self.program[class].fields[field.index()].ty.base.collection().is_some()
    }

    /// The cell of a field that calls can write at the same time, and whether it is an atomic.
    fn cell(stored: &Stored) -> Option<(TokenStream, bool)> {
        match (stored.shape.optional, stored.shape.base) {
            _ if stored.access == Access::Plain => None,
            (false, Base::Int) => Some((quote!(IntCell), true)),
            (false, Base::Bool) => Some((quote!(BoolCell), true)),
            _ => Some((quote!(Cell), false)),
        }
    }

    pub fn field_type(&self, state: StateId, stored: &Stored, site: Site) -> TokenStream {
        let mool = self.runtime(site);
        if self.is_stored_link(state, stored) {
            let target = self.ty(&stored.shape.present(), false, site);
            return quote!(#mool::Link<#target>);
        }
        let ty = self.ty(&stored.shape, false, site);
        let ty = match Self::cell(stored) {
            Some((atomic, true)) => quote!(#mool::#atomic),
            Some((cell, false)) => quote!(#mool::#cell<#ty>),
            None => ty,
        };
        if self.is_chain(state, stored.field) { quote!(#mool::Chain<#ty>) } else { ty }
    }

    /// What a helper is lent of a borrowed field: a link as it is, and a list without its chain.
    pub fn borrowed_field_type(&self, state: StateId, field: FieldId) -> TokenStream {
        let stored = self.stored(state, field);
        if self.is_chain(state, field) {
            self.ty(&stored.shape, false, Site::Top)
        } else {
            self.field_type(state, stored, Site::Top)
        }
    }

    /// A value in the form in which the field keeps it.
    pub fn to_stored(&self, state: StateId, field: FieldId, value: Operand) -> TokenStream {
        let value = self.to_unchained(state, field, value);
        if self.is_chain(state, field) { quote!(mool::Chain::new(#value)) } else { value }
    }

    /// The same, short of a chain around it.
    pub fn to_unchained(&self, state: StateId, field: FieldId, value: Operand) -> TokenStream {
        let stored = self.stored(state, field);
        let is_link = self.is_stored_link(state, stored);
        let value = self.convert(value, &stored.shape, is_link);
        match Self::cell(stored) {
            _ if is_link && stored.shape.optional => quote!(mool::Link::optional(#value)),
            _ if is_link => quote!(mool::Link::new(#value)),
            Some((cell, _)) => quote!(mool::#cell::new(#value)),
            None => value,
        }
    }

    /// The struct of an object's state.
    pub fn inside(&self, state: StateId, object: &TokenStream) -> TokenStream {
        if self.program[self.program[state].class].usage.is_some() {
            quote!(#object.state)
        } else {
            object.clone()
        }
    }

    pub fn field_place(&self, state: StateId, object: &TokenStream, field: FieldId) -> TokenStream {
        let inside = self.inside(state, object);
        let name = self.field_name(state, field);
        if self.program[state].is_linear() {
            quote!(#inside.#name)
        } else {
            quote!(#inside.shared.#name)
        }
    }

    /// The value of a field. From a linear object it is moved.
    pub fn read_field(&self, state: StateId, object: &TokenStream, field: FieldId) -> Operand {
        let stored = self.stored(state, field);
        let place = self.field_place(state, object, field);
        let owned = |tokens| Operand::owned(tokens, Some(stored.shape.clone()));
        match Self::cell(stored) {
            Some((_, true)) if stored.access == Access::UnderLock => {
                owned(quote!(#place.get_locked()))
            }
            Some(_) => owned(quote!(#place.get())),
            None if self.is_stored_link(state, stored) => {
                let open = if stored.shape.optional { quote!(open_optional) } else { quote!(open) };
                Operand { is_boxed: true, ..owned(quote!(#place.#open())) }
            }
            None if self.program[state].is_linear() && self.is_chain(state, field) => {
                owned(quote!(#place.open()))
            }
            None if self.program[state].is_linear() || stored.shape.is_copied(self.program) => {
                owned(place)
            }
            None if self.is_chain(state, field) => {
                Operand { mode: Mode::Place, binding: Binding::Prefix, ..owned(quote!(*#place)) }
            }
            None => Operand { mode: Mode::Place, ..owned(place) },
        }
    }

    pub fn write_shared_field(
        &self,
        state: StateId,
        object: &TokenStream,
        field: FieldId,
        value: Operand,
    ) -> TokenStream {
        let stored = self.stored(state, field);
        let place = self.field_place(state, object, field);
        let is_relaxed =
            matches!(Self::cell(stored), Some((_, true))) && stored.access == Access::UnderLock;
        let set = if is_relaxed { quote!(set_locked) } else { quote!(set) };
        let value = self.convert(value, &stored.shape, false);
        quote!(#place.#set(#value);)
    }

    /// For a field of `to`, what `object` has there in state `from`, if `value` says to keep that.
    pub fn carried_over(
        &self,
        (from, to): (StateId, StateId),
        object: &TokenStream,
        field: FieldId,
        value: &Value,
    ) -> Option<TokenStream> {
        let operand = match &value.kind {
            ValueKind::Field(_)
                if self.program[to].is_linear()
                    && value.shape.as_ref() == Some(&self.stored(to, field).shape) =>
            {
                return Some(self.field_place(from, object, field));
            }
            ValueKind::Field(_) => self.read_field(from, object, field),
            _ => return None,
        };
        Some(self.to_stored(to, field, operand))
    }

    /// `null`, or the one value of a shape.
    pub fn nothing(shape: Option<Shape>) -> Operand {
        Operand::owned(if shape.is_some() { quote!(()) } else { quote!(None) }, shape)
    }

    /// An object of a Mool class, from each of its stored fields.
    pub fn build(&self, state: StateId, fields: Vec<(FieldId, TokenStream)>) -> TokenStream {
        let mut fields: Vec<TokenStream> = fields
            .into_iter()
            .map(|(field, value)| initialise(self.field_name(state, field), value))
            .collect();
        if self.has_shared_part(state) {
            if self.typed.layouts[state.index()].has_lock {
                fields.push(quote!(lock: mool::SyncLock::new()));
            }
            let part = self.shared_part(state);
            fields = vec![Field::shared_value(&quote!(std), &quote!(#part { #(#fields),* }))];
        }
        self.assemble(state, fields)
    }

    /// An object from the fields of its state's struct, but for the one that guards or seals it.
    pub fn assemble(&self, state: StateId, mut fields: Vec<TokenStream>) -> TokenStream {
        let class = self.program[state].class;
        if self.program[class].usage.is_some() {
            return self.typestate(class).object(state, fields);
        }
        if fields.is_empty() {
            fields.push(quote!(sealed: ()));
        }
        let name = self.state_struct(state, Site::Top);
        quote!(#name { #(#fields),* })
    }

    /// The statement by which an object leaves its state on purpose.
    pub fn disarm(&self, state: StateId, object: &TokenStream) -> Option<TokenStream> {
        mool_typestate::disarm(&self.program[state], object)
    }

    /// The name of the struct behind a shared state's `Arc`.
    pub fn shared_part(&self, state: StateId) -> Ident {
        let name = || {
            let class = &self.names.class(self.program[state].class).stem;
            let state = if self.is_plain(state) {
                String::new()
            } else {
                mool_typestate::names::plain(self.names.state(state))
            };
            self.names.types.borrow_mut().numbered(&format!("{class}{state}Fields"), "")
        };
        self.wanted.borrow_mut().shared_parts.entry(state).or_insert_with(name).clone()
    }
}

pub fn initialise(field: &Ident, value: TokenStream) -> TokenStream {
    let mut trees = value.clone().into_iter();
    match (trees.next(), trees.next()) {
        (Some(proc_macro2::TokenTree::Ident(variable)), None) if variable == *field => value,
        _ => quote!(#field: #value),
    }
}
