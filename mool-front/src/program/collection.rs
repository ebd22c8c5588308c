//! Lists and maps as types, and which values have one owner.

use super::{Base, CollectionId, Program, StateId, Type};
use crate::usage::StateKind;

/// Each is made once, so two types are the same exactly if their ids are.
#[derive(Debug)]
pub struct Collection {
    /// Absent for a list.
    pub key: Option<Base>,
    /// Never nullable. An object's state is part of it.
    pub element: Type,
    /// Such as `List<File[Open]>`.
    pub name: String,
}

impl Base {
    pub fn collection(self) -> Option<CollectionId> {
        if let Self::List(id) | Self::Map(id) = self { Some(id) } else { None }
    }
}

impl Program {
    /// Of a list, or the value of a map.
    pub fn element(&self, base: Base) -> Option<Type> {
        Some(self[base.collection()?].element)
    }

    /// What is left of a type without the collections around it.
    pub fn innermost(&self, mut ty: Type) -> Type {
        while let Some(element) = self.element(ty.base) {
            ty = element;
        }
        ty
    }

    /// Whether the values of a type must finish, may stop, or are copied, as shared objects are.
    pub fn kind_of(&self, ty: Type) -> StateKind {
        match self.innermost(ty) {
            Type { state: Some(state), .. } => self[state].kind,
            Type { base: Base::Enum(id), .. } => self[id].kind,
            _ => StateKind::Shared,
        }
    }

    /// Whether this is a list or an enum with linear values in it.
    pub fn is_linear_container(&self, base: Base) -> bool {
        self.kind_of(Type::plain(base)) != StateKind::Shared
    }

    /// The states of the objects that a list, a map or an enum can hold, at any depth.
    pub fn states_inside(&self, base: Base) -> Vec<StateId> {
        let mut states = Vec::new();
        let mut seen = crate::ordered::OrderedSet::default();
        let mut pending = vec![Type::plain(base)];
        while let Some(ty) = pending.pop() {
            let ty = self.innermost(ty);
            states.extend(ty.state);
            if let Base::Enum(id) = ty.base
                && seen.insert(id)
            {
                pending.extend(self[id].values());
            }
        }
        states
    }

    /// With the state of an object, unless that is the one which the bare name means.
    pub fn type_name(&self, ty: Type) -> String {
        let mut name = self.base_name(ty.base).to_owned();
        if let Some(state) = ty.state.filter(|&state| self[self[state].class].start != Some(state))
        {
            name += &format!("[{}]", self.state_name(state));
        }
        if ty.nullable { name + "?" } else { name }
    }
}
