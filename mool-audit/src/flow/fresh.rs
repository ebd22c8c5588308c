//! Makes a value from nothing but its type: one that holds all that the type allows.

use std::collections::HashSet;
use std::rc::Rc;

use super::access::array_of;
use super::value::{Doubt, Kind, OTHER_VARIANTS, Object, Value};
use super::walk::Walker;
use crate::mir::{Generics, Name, Ty, Type};
use crate::program::{StateId, is_collection, std_labels};

pub fn enum_kind(ty: &Type) -> Kind {
    Kind::Enum(ty.name().filter(|_| std_labels(ty).is_none()).cloned())
}

pub fn is_map(ty: &Type) -> bool {
    matches!(ty.std_name(), "HashMap" | "BTreeMap")
}

pub fn is_cell(ty: &Type) -> bool {
    matches!(ty.std_name(), "Cell" | "RefCell" | "Mutex" | "RwLock")
}

fn element_type(collection: &Ty) -> Ty {
    match is_map(collection) {
        true => Rc::new(Type::Tuple(vec![collection.part(0), collection.part(1)])),
        false => collection.part(0),
    }
}

/// The types that are being built, each inside the one before, and how many more may be.
struct Nesting {
    names: Vec<Name>,
    budget: usize,
}

impl Walker<'_, '_, '_> {
    pub fn fresh(&mut self, ty: &Ty) -> Value {
        self.build(ty, &mut Nesting { names: Vec::new(), budget: 300 })
    }

    fn object(&self, state: StateId) -> Value {
        Value::Object(Rc::new(Object { state, origin: self.span, passed: None, doubt: None }))
    }

    fn build(&mut self, ty: &Ty, nesting: &mut Nesting) -> Value {
        if !self.analysis.program.may_own(ty) {
            return Value::UNKNOWN;
        }
        if let Some(state) = self.analysis.program.state_of(ty) {
            return self.object(state);
        }
        if nesting.budget == 0 {
            return self.opaque(ty);
        }
        nesting.budget -= 1;
        let mut part = |index| self.build(&ty.part(index), nesting);
        if let Some(labels) = std_labels(ty) {
            let variants = labels.map(|(label, held)| {
                Value::record(
                    Kind::Variant(label.into()),
                    held.map(&mut part).into_iter().collect(),
                )
            });
            return Value::record(Kind::Enum(None), variants.into());
        }
        match &**ty {
            Type::Tuple(parts) => Value::tuple((0..parts.len()).map(part).collect()),
            Type::Array(_, length) => array_of(part(0), *length),
            _ if ty.std_name() == "Box" => Value::record(Kind::Box, vec![part(0)]),
            _ if ty.std_name() == "Pin" => Value::tuple(vec![part(0)]),
            _ if is_cell(ty) => Value::record(Kind::Cell, vec![part(0)]),
            _ if is_collection(ty)
                || ty.name().is_some_and(|it| it.is_std && &*it.path == "vec::IntoIter") =>
            {
                Value::record(Kind::Bag(0), vec![self.build(&element_type(ty), nesting)])
            }
            Type::Named { name, .. } if !nesting.names.contains(name) => {
                nesting.names.push(name.clone());
                let value = self.build_named(ty, name, nesting);
                nesting.names.pop();
                value.unwrap_or_else(|| self.opaque(ty))
            }
            _ => self.opaque(ty),
        }
    }

    fn build_named(&mut self, ty: &Ty, name: &Name, nesting: &mut Nesting) -> Option<Value> {
        let mut variants = Vec::new();
        for (label, types) in self.analysis.program.variants(ty)? {
            let fields = types.iter().map(|ty| self.build(ty, nesting)).collect();
            let kind = match (label, self.analysis.program.closure_of_type(name)) {
                (Some(label), _) => Kind::Variant(label),
                (None, Some(closure)) => {
                    return Some(Value::record(
                        Kind::Closure(closure, Generics::default()),
                        fields,
                    ));
                }
                (None, None) => return Some(Value::record(Kind::Struct(name.clone()), fields)),
            };
            variants.push(Value::record(kind, fields));
        }
        variants.push(Value::record(Kind::Variant(OTHER_VARIANTS.into()), Vec::new()));
        Some(Value::record(enum_kind(ty), variants))
    }

    fn opaque(&mut self, ty: &Ty) -> Value {
        let objects = self.states_in(ty).into_iter().map(|state| self.object(state)).collect();
        Value::record(Kind::Slots, objects).obscured(Doubt::ASSUMED)
    }

    /// The states of all the objects that a value of this type may hold.
    pub fn states_in(&mut self, ty: &Ty) -> Vec<StateId> {
        let program = &mut *self.analysis.program;
        let mut states = Vec::new();
        let mut seen = HashSet::new();
        let mut pending = vec![ty.clone()];
        // A type can hold ever larger instances of itself.
        while let Some(ty) = pending.pop().filter(|_| seen.len() < 1_000) {
            if !program.may_own(&ty) || !seen.insert(ty.clone()) {
                continue;
            }
            if let Some(state) = program.state_of(&ty) {
                states.push(state);
            } else if let Some(variants) = program.variants(&ty) {
                pending.extend(variants.into_iter().flat_map(|variant| variant.1));
            } else {
                let originals = ty.name().map_or(&[][..], |name| program.originals(name));
                pending.extend(ty.parts().iter().chain(originals).cloned());
            }
        }
        states
    }

    /// Puts what the type allows into the parts of a value that are unknown.
    pub fn filled(&mut self, value: &Value, ty: &Ty) -> Value {
        if !self.analysis.program.may_own(ty) {
            return if value.is(&Kind::Opaque) && !ty.primitive().is_empty() {
                Value::UNKNOWN
            } else {
                value.clone()
            };
        }
        match (value.kind(), std_labels(ty)) {
            _ if value.is_unknown() => {
                let doubt = value.objects().first().and_then(|object| object.doubt);
                let fresh = self.fresh(ty);
                match doubt {
                    Some(_) if fresh.is_unknown() => value.clone(),
                    _ => fresh.doubting_optional(doubt.unwrap_or(Doubt::ASSUMED)),
                }
            }
            (Some(Kind::Enum(_)), Some(labels)) => value.map_fields(|variant| {
                let held =
                    labels.iter().find(|it| variant.label().is_some_and(|label| **label == *it.0));
                match held.and_then(|it| it.1) {
                    Some(index) => {
                        variant.map_fields(|payload| self.filled_optional(payload, &ty.part(index)))
                    }
                    None => variant.clone(),
                }
            }),
            (Some(Kind::List | Kind::Bag(_)), _) if is_collection(ty) => {
                value.map_fields(|element| self.filled_optional(element, &element_type(ty)))
            }
            (Some(Kind::Tuple), _) if matches!(**ty, Type::Tuple(_)) => {
                let parts = ty.parts().iter().enumerate();
                Value::tuple(
                    parts.map(|(index, ty)| self.filled(&value.field(index), ty)).collect(),
                )
            }
            _ => value.clone(),
        }
    }

    fn filled_optional(&mut self, value: &Value, ty: &Ty) -> Value {
        let filled = self.filled(value, ty);
        if value.is_unknown() { filled.doubting_all(Doubt::ASSUMED) } else { filled }
    }
}
