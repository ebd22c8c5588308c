//! Finds the body that a call runs.
//!
//! A call names a method by its type, as `Session::finish`, and its body by a place, as
//! `<impl at src/a.rs:7:1: 7:13>::finish`. So the two are matched by name and signature.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Item, ItemId, Program};
use crate::mir::{Function, Generics, Name, Ty, Type};

#[derive(Clone)]
pub enum Callee {
    Body(ItemId, Generics),
    Generated,
    /// One of several functions of the user's, each of which is audited by itself.
    Users,
    Unseen,
}

#[derive(Default)]
pub(super) struct Index<'a> {
    by_path: HashMap<(usize, &'a str), Vec<ItemId>>,
    free: HashMap<Name, Vec<ItemId>>,
    methods: HashMap<Rc<str>, Vec<ItemId>>,
    /// By their name and a type in their signature.
    methods_of: HashMap<(Rc<str>, Name), Vec<ItemId>>,
    closures: HashMap<Name, ItemId>,
    resolved: HashMap<Function, Callee>,
}

/// Beyond this many methods of one name, only those that mention the right type are tried.
const FEW: usize = 16;

impl<'a> Index<'a> {
    pub(super) fn add(&mut self, id: ItemId, item: &Item<'a>) {
        if item.is_closure() {
            self.by_path.entry((item.krate, item.path)).or_default().push(id);
            if let Some(closure) = item.parameters.first().and_then(|ty| ty.pointee().name()) {
                self.closures.entry(closure.clone()).or_insert(id);
            }
        } else if item.is_associated() || item.path.contains('<') {
            let method: Rc<str> = item.name.last().into();
            self.methods.entry(method.clone()).or_default().push(id);
            for ty in item.parameters.iter().chain([&item.result]) {
                ty.mentions(&mut |name| {
                    let ids = self.methods_of.entry((method.clone(), name.clone())).or_default();
                    if ids.last() != Some(&id) {
                        ids.push(id);
                    }
                    false
                });
            }
        } else {
            self.free.entry(item.name.clone()).or_default().push(id);
        }
    }
}

impl Program<'_> {
    /// The body of the closure that `parent` makes. Macros can give several bodies one path.
    pub fn closure_in(&self, parent: ItemId, segment: &str) -> Option<ItemId> {
        let item = &self.items[parent];
        let path = format!("{}::{segment}", item.path);
        let by_path: &HashMap<(usize, &str), Vec<ItemId>> = &self.functions.by_path;
        let ids = by_path.get(&(item.krate, path.as_str()))?;
        ids.get(ids.partition_point(|&id| id < parent)).copied()
    }

    pub fn closure_of_type(&self, name: &Name) -> Option<ItemId> {
        self.functions.closures.get(name).copied()
    }

    /// A method of this type that takes `&mut self` and nothing else, as `drop` and `next` do.
    pub fn method_on(&self, ty: &Name, method: &str) -> Option<ItemId> {
        let ids = self.functions.methods_of.get(&(method.into(), ty.clone()))?;
        ids.iter().copied().find(|&id| match &self.items[id].parameters[..] {
            [receiver] => receiver.is_ref() && receiver.part(0).name() == Some(ty),
            _ => false,
        })
    }

    pub fn callee(&mut self, function: &Function) -> Callee {
        if let Some(callee) = self.functions.resolved.get(function) {
            return callee.clone();
        }
        let callee = match self.search(function) {
            Callee::Body(id, _) if self.items[id].is_generated => Callee::Generated,
            callee => callee,
        };
        self.functions.resolved.insert(function.clone(), callee.clone());
        callee
    }

    fn search(&mut self, function: &Function) -> Callee {
        let owner = function.owner.as_ref();
        let of_class = owner.and_then(|ty| ty.name()).is_some_and(Name::is_generated);
        let is_inherent = |class: &Name| function.path.module().ends_with(class.last());
        let is_own_method = of_class && owner.and_then(|ty| ty.name()).is_some_and(is_inherent);
        if !function.is_of_trait && (function.path.is_generated() || is_own_method) {
            return Callee::Generated;
        }
        let is_users = |ty: &Ty| ty.pointee().name().is_some_and(|name| !name.is_std);
        let converts = matches!(&*function.name, "from" | "try_from")
            && function.parameters.iter().any(is_users);
        if function.path.is_std
            && !(function.is_of_trait && (owner.is_some_and(is_users) || converts))
        {
            return Callee::Unseen;
        }
        let mut fitting = Vec::new();
        for id in self.candidates(function) {
            if let Some(bindings) = self.fit(id, function) {
                let module = owner.and_then(|ty| ty.name()).map(Name::module);
                let is_elsewhere = module != Some(self.items[id].name.module());
                // A blanket `impl` of the user's cannot be for a trait of `std`.
                let is_blanket = bindings.iter().any(|it| Some(&it.1) == owner);
                if !(is_blanket && function.path.is_std) {
                    fitting.push(((bindings.len(), is_elsewhere), id, bindings));
                }
            }
        }
        fitting.sort_by_key(|it| it.0);
        match &fitting[..] {
            [(a, ..), (b, ..), ..] if a == b && a.0 == 0 => Callee::Users,
            [(a, ..), (b, ..), ..] if a == b => Callee::Unseen,
            [(_, id, bindings), ..] => Callee::Body(*id, Generics(bindings[..].into())),
            [] if owner.is_some_and(|ty| self.state_of(ty).is_some()) && !function.is_of_trait => {
                Callee::Generated
            }
            [] if self.is_dispatched(function) => Callee::Users,
            [] => Callee::Unseen,
        }
    }

    /// Whether it is a method of one of the user's traits, on a type that is not known here.
    fn is_dispatched(&mut self, function: &Function) -> bool {
        let owner =
            function.owner.as_ref().filter(|_| function.is_of_trait && !function.path.is_std);
        owner.is_some_and(|ty| matches!(**ty, Type::Dyn(_)) || self.is_parameter(ty))
            && self.functions.methods.contains_key(&function.name)
    }

    fn candidates(&self, function: &Function) -> Vec<ItemId> {
        let index = &self.functions;
        if let Some(ids) = index.free.get(&function.path) {
            return ids.clone();
        }
        let all = index.methods.get(&function.name).map_or(&[][..], Vec::as_slice);
        let Some(owner) = &function.owner else {
            // A function inside a method.
            let nested = all.iter().copied().filter(|&id| !self.items[id].is_associated());
            return nested.take(FEW).collect();
        };
        if all.len() <= FEW {
            return all.to_vec();
        }
        let mut ids = Vec::new();
        for ty in std::iter::once(owner).chain(&function.parameters) {
            ty.mentions(&mut |name| {
                let name = self.originals(name).first().and_then(|ty| ty.name()).unwrap_or(name);
                if !name.is_std {
                    ids.extend(index.methods_of.get(&(function.name.clone(), name.clone())));
                }
                !ids.is_empty()
            });
        }
        ids.first().map(|&ids: &&Vec<ItemId>| ids.clone()).unwrap_or_default()
    }

    /// What an item's type parameters must be for it to be this function.
    fn fit(&mut self, id: ItemId, function: &Function) -> Option<Vec<(Ty, Ty)>> {
        let item = &self.items[id];
        let is_free = !item.is_associated() && self.functions.free.contains_key(&function.path);
        if item.parameters.len() != function.parameters.len() {
            return None;
        }
        let declared: Vec<Ty> = item.parameters.iter().chain([&item.result]).cloned().collect();
        let actual = function.parameters.iter().chain([&function.result]);
        let mut bindings = Vec::new();
        let mut fits = true;
        for (declared, actual) in declared.iter().zip(actual) {
            fits &= self.unify(declared, actual, &mut bindings);
        }
        (fits || is_free).then_some(bindings)
    }

    fn unify(&mut self, declared: &Ty, actual: &Ty, bindings: &mut Vec<(Ty, Ty)>) -> bool {
        if declared == actual || matches!(**actual, Type::Other(_)) {
            return true;
        }
        if self.is_parameter(declared) {
            if !bindings.iter().any(|it| it.0 == *declared) {
                bindings.push((declared.clone(), actual.clone()));
            }
            return true;
        }
        let is_alike = match (&**declared, &**actual) {
            // A crate that is not read has its types under a name of each crate that uses it.
            (Type::Named { name: a, .. }, Type::Named { name: b, .. }) => {
                let is_renamed = self.originals(b).iter().any(|ty| ty.name() == Some(a));
                a == b || a.path == b.path || a.is_closure() && b.is_closure() || is_renamed
            }
            (Type::Ref { is_mutable: a, .. }, Type::Ref { is_mutable: b, .. }) => a == b,
            (Type::Tuple(a), Type::Tuple(b)) => a.len() == b.len(),
            (Type::Array(..), Type::Array(..)) => true,
            (Type::Function(..), Type::Function(..)) | (Type::Dyn(_), Type::Dyn(_)) => return true,
            _ => false,
        };
        let mut parts = declared.parts().iter().zip(actual.parts());
        is_alike && parts.all(|(declared, actual)| self.unify(declared, actual, bindings))
    }

    /// Whether a generated method is of a Rust class whose Rust type can hold an object. No checker
    /// sees to it that such a class finishes what it is given.
    pub fn may_keep_arguments(&self, function: &Function) -> bool {
        let Some(class) = &function.owner else { return false };
        let is_of_owner = |&id: &ItemId| {
            let item = &self.items[id];
            let own_type = match item.parameters.first() {
                Some(receiver) if function.parameters[0].pointee() == class => receiver.pointee(),
                _ => &item.result,
            };
            !item.is_generated && self.may_own(own_type) && self.declares(id, function)
        };
        function.parameters.iter().any(|ty| ty != class && self.may_own(ty))
            && (class.part(0).parts().iter().any(|argument| self.may_own(argument))
                || self.namesakes(function).iter().any(is_of_owner))
    }

    /// Whether an item may be the Rust function behind a generated method.
    fn declares(&self, id: ItemId, function: &Function) -> bool {
        let declared = &self.items[id].parameters;
        function.path.is_in_rust_class()
            && declared.len() == function.parameters.len()
            && declared.iter().zip(&function.parameters).any(|(a, b)| a == b && self.may_own(a))
    }

    /// All the functions that a call could mean, whatever its types.
    pub(super) fn namesakes(&self, function: &Function) -> Vec<ItemId> {
        let index = &self.functions;
        index
            .free
            .get(&function.path)
            .or(index.methods.get(&function.name))
            .cloned()
            .unwrap_or_default()
    }
}
