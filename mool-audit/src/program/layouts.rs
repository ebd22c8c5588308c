//! Learns what structs and enums hold. MIR has no type definitions, so this is read off their uses:
//!
//! ```text
//! _1 = Conn::Busy(move _2)                       `Busy` has one field, of the type of `_2`
//! switchInt(discriminant(_1)) -> [1: bb3, …]
//! bb3: _4 = move ((_1 as Busy).0: Tx<Open>)      `Busy` is number 1
//! ```

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::{ItemId, Program};
use crate::mir::{
    Aggregate, BlockId, Body, Generics, Label, Name, Operand, Place, Projection, Rvalue, Statement,
    Subject, Terminator, Ty, Type,
};

#[derive(Default)]
pub(super) struct Layout {
    /// A struct's one variant has no label.
    variants: BTreeMap<Option<Label>, Vec<Instance>>,
    numbers: BTreeMap<Label, i64>,
    /// The least and the greatest number of any variant, if a `match` names them all.
    range: Option<(i64, i64)>,
    /// Of a struct, the fields that are used. For one that is built nowhere, that is all there is.
    used_fields: BTreeMap<usize, Ty>,
    field_names: Vec<Rc<str>>,
}

/// The types of a variant's fields, for one choice of type arguments.
#[derive(Clone)]
struct Instance {
    arguments: Vec<Ty>,
    fields: Vec<Ty>,
}

/// These share what they hold, or never drop it.
const NEVER_OWNERS: &[&str] = &[
    "Arc",
    "LocalKey",
    "ManuallyDrop",
    "MaybeUninit",
    "NonNull",
    "PhantomData",
    "Rc",
    "Receiver",
    "SendError",
    "Sender",
    "SyncSender",
    "TrySendError",
    "UnboundedReceiver",
    "UnboundedSender",
    "Weak",
];

pub fn is_collection(ty: &Type) -> bool {
    let names = [
        "Vec",
        "VecDeque",
        "LinkedList",
        "BinaryHeap",
        "HashSet",
        "BTreeSet",
        "HashMap",
        "BTreeMap",
    ];
    matches!(ty, Type::Array(..)) || names.contains(&ty.std_name())
}

/// The variants of an enum whose crate is not read, in order, each with the type argument that it holds.
pub fn std_labels(ty: &Type) -> Option<[(&'static str, Option<usize>); 2]> {
    let name = ty.name()?;
    Some(match name.last() {
        "Option" if name.is_std => [("None", None), ("Some", Some(0))],
        "Result" if name.is_std => [("Ok", Some(0)), ("Err", Some(1))],
        "ControlFlow" if name.is_std => [("Continue", Some(1)), ("Break", Some(0))],
        "Poll" if name.is_std => [("Ready", Some(0)), ("Pending", None)],
        "Choice" if name.path.contains("mool") && !name.path.contains("__mool_") => {
            [("True", Some(0)), ("False", Some(1))]
        }
        _ => return None,
    })
}

impl Program<'_> {
    /// Whether a value of this type may hold an object that must be finished.
    pub fn may_own(&self, ty: &Type) -> bool {
        let parts_own = || ty.parts().iter().any(|part| self.may_own(part));
        match ty {
            Type::Named { name, .. } if self.owners.contains(name) => true,
            Type::Named { name, has_lifetime, .. } => {
                let borrows = *has_lifetime && !matches!(name.last(), "Drain" | "ScopedJoinHandle");
                let shares = NEVER_OWNERS.contains(&name.last()) || name.path.contains("mpsc::");
                parts_own() && (!borrows && !shares || !name.is_std && self.has_layout(name))
            }
            Type::Tuple(_) | Type::Array(..) => parts_own(),
            _ => false,
        }
    }

    pub fn mentions_owner(&self, ty: &Type) -> bool {
        ty.mentions(&mut |name| self.owners.contains(name))
    }

    fn has_layout(&self, name: &Name) -> bool {
        self.layouts.get(name).is_some_and(|layout| !layout.variants.is_empty())
    }

    /// Whether some function that was given builds a value of this type.
    pub(super) fn is_built(&mut self, name: &Name) -> bool {
        self.learn(name);
        self.has_layout(name)
    }

    /// The fields of each variant that is built anywhere, unless they cannot be told for this type.
    pub fn variants(&mut self, ty: &Type) -> Option<Vec<(Option<Label>, Vec<Ty>)>> {
        // A type can hold an instance of itself that is twice as large, and that one another.
        let name = ty.name().filter(|name| !name.is_std && !ty.has_more_parts_than(200))?;
        self.learn(name);
        let mut variants = Vec::new();
        for (label, instances) in self.layouts.get(name)?.variants.clone() {
            let exact = instances.iter().find(|it| it.arguments == ty.parts());
            let instance = exact.or_else(|| {
                instances.iter().find(|it| it.arguments.iter().all(|ty| self.is_parameter(ty)))
            })?;
            let pairs = instance.arguments.iter().cloned().zip(ty.parts().iter().cloned());
            let generics = Generics(pairs.collect());
            variants.push((label, instance.fields.iter().map(|ty| generics.apply(ty)).collect()));
        }
        let used = &self.layouts.get(name)?.used_fields;
        if variants.is_empty()
            && used.values().any(|field| self.may_own(field))
            && let Some((&last, _)) = used.last_key_value()
        {
            let field = |index| used.get(&index).cloned().unwrap_or_else(Type::unknown);
            variants.push((None, (0..=last).map(field).collect()));
        }
        (!variants.is_empty()).then_some(variants)
    }

    pub fn field_name(&mut self, of: &Name, position: usize) -> Option<Rc<str>> {
        self.learn(of);
        self.layouts.get(of)?.field_names.get(position).cloned()
    }

    /// Those numbers of an enum's variants that are known.
    pub fn variant_numbers(&mut self, ty: &Type) -> BTreeMap<Label, i64> {
        if let Some(labels) = std_labels(ty) {
            return labels.into_iter().map(|it| it.0.into()).zip(0..).collect();
        }
        let Some(name) = ty.name() else { return BTreeMap::new() };
        self.learn(name);
        self.layouts.get(name).map(|layout| layout.numbers.clone()).unwrap_or_default()
    }

    /// The least and the greatest number of an enum's variants, if they are known.
    pub fn variant_range(&mut self, ty: &Type) -> Option<(i64, i64)> {
        if std_labels(ty).is_some() {
            return Some((0, 1));
        }
        let name = ty.name()?;
        self.learn(name);
        self.layouts.get(name)?.range
    }

    pub(super) fn is_parameter(&mut self, ty: &Type) -> bool {
        match ty {
            Type::Named { name, arguments, .. } => {
                let is_bare = arguments.is_empty() && !name.path.contains([':', '{']);
                is_bare && !name.is_std && !self.is_built(name)
            }
            Type::Other(_) => true,
            _ => false,
        }
    }

    fn learn(&mut self, name: &Name) {
        for id in self.mentions.remove(name).unwrap_or_default() {
            if !self.items[id].is_generated || self.items[id].name.last() == "fmt" {
                // A body that cannot be read is reported if it is to be followed.
                let _ = self.body(id);
            }
        }
    }

    /// Starting from the states, finds each type that is built from an owner.
    pub(super) fn find_owners(&mut self) {
        let mut states: Vec<Name> = self.state_ids.keys().cloned().collect();
        states.sort_by_key(|name| self.state_ids[name]);
        let mentions = self.mentions.clone();
        self.add_owners(states, &mentions);
        let renamed = self.find_renames(&mentions);
        self.add_owners(renamed, &mentions);
        self.find_makers(&mentions);
    }

    fn add_owners(&mut self, mut pending: Vec<Name>, mentions: &HashMap<Name, Vec<ItemId>>) {
        self.owners.extend(pending.clone());
        while let Some(owner) = pending.pop() {
            for &id in mentions.get(&owner).into_iter().flatten() {
                (self.items[id].mentions_owner, self.items[id].meets_objects) = (true, true);
                if self.items[id].is_generated {
                    continue;
                }
                let Ok(body) = self.body(id) else { continue };
                for (name, _, field) in &body.structs.fields {
                    if self.may_own(field) && self.owners.insert(name.clone()) {
                        pending.push(name.clone());
                    }
                }
                for (ty, _, fields) in self.built_in(id, &body) {
                    let holds = fields.iter().any(|field| self.may_own(field));
                    if let Some(name) = ty.name().filter(|name| !name.is_std)
                        && holds
                        && !ty.parts().iter().any(|part| self.may_own(part))
                        && self.owners.insert(name.clone())
                    {
                        pending.push(name.clone());
                    }
                }
            }
        }
    }

    /// The type, variant and field types of each value that a body builds. A closure counts as
    /// building itself.
    fn built_in(&self, id: ItemId, body: &Body) -> Vec<(Ty, Option<Label>, Vec<Ty>)> {
        let item = &self.items[id];
        let mut built = Vec::new();
        if let Some(closure) = item.parameters.first().filter(|_| item.is_closure()) {
            built.push((closure.pointee().clone(), None, body.captures.clone()));
        }
        for (statement, _) in body.blocks.iter().flat_map(|block| &block.statements) {
            let Statement::Assign(to, Rvalue::Aggregate(kind, fields)) = statement else {
                continue;
            };
            let label = match kind {
                Aggregate::Struct => None,
                Aggregate::Variant(label) => Some(label.clone()),
                _ => continue,
            };
            let ty = |field: &Operand| field.place().map_or_else(Type::unknown, |it| it.ty.clone());
            built.push((to.ty.clone(), label, fields.iter().map(ty).collect()));
        }
        built
    }

    pub(super) fn learn_from(&mut self, id: ItemId, body: &Body) {
        for (ty, label, fields) in self.built_in(id, body) {
            let Some(name) = ty.name().filter(|name| !name.is_std) else { continue };
            let layout = self.layouts.entry(name.clone()).or_default();
            let instances = layout.variants.entry(label).or_default();
            match instances.iter_mut().find(|it| it.arguments == ty.parts()) {
                // The type of a field is not shown where it is set to a constant.
                Some(known) => {
                    for (old, new) in known.fields.iter_mut().zip(fields) {
                        if matches!(**old, Type::Other(_)) {
                            *old = new;
                        }
                    }
                }
                None => instances.push(Instance { arguments: ty.parts().to_vec(), fields }),
            }
        }
        for (name, position, ty) in &body.structs.fields {
            self.layouts.entry(name.clone()).or_default().used_fields.insert(*position, ty.clone());
        }
        for (name, names) in &body.structs.field_names {
            self.layouts.entry(name.clone()).or_default().field_names.clone_from(names);
        }
        let is_derived = matches!(self.items[id].name.last(), "fmt" | "clone")
            && body.locals[0].span.is_some_and(|span| self.items[id].is_derived_at(span));
        for block in &body.blocks {
            if let Terminator::Switch { subject: Subject::VariantOf(place), cases, otherwise } =
                &block.terminator
                && let Some(name) = place.ty.name().filter(|name| !name.is_std)
            {
                if body.blocks[*otherwise].is_unreachable() {
                    let numbers = || cases.iter().map(|case| case.0);
                    self.layouts.entry(name.clone()).or_default().range =
                        numbers().min().zip(numbers().max());
                }
                for &(number, arm) in cases {
                    if let Some(label) = label_of_arm(body, arm, place, is_derived) {
                        self.layouts.entry(name.clone()).or_default().numbers.insert(label, number);
                    }
                }
            }
        }
    }
}

impl super::Item<'_> {
    /// All of a derived `impl` has the span of the trait's name.
    fn is_derived_at(&self, result: crate::mir::Span) -> bool {
        let (line, column) = result.start;
        let (end_line, end_column) = result.end;
        let ends_impl = self.path.contains(&format!(": {end_line}:{end_column}>"));
        ends_impl && (line, column) <= (end_line, end_column)
    }
}

/// The variant that an arm of a `match` reads from or, in a derived `Debug` or `Clone`, names.
fn label_of_arm(body: &Body, mut arm: BlockId, tested: &Place, is_derived: bool) -> Option<Label> {
    let is_boxed = |place: &Place| {
        body.locals[place.local].name.is_none() && body.locals[place.local].ty.is_ref()
    };
    let read_from = |place: &Place| {
        // Each use of what a `Box` holds goes through a pointer of its own.
        let is_same = place.local == tested.local
            || is_boxed(place) && body.locals[place.local].ty == body.locals[tested.local].ty;
        match place.projections.strip_prefix(&tested.projections[..])? {
            [Projection::Variant(label), ..] if is_same => Some(label.clone()),
            _ => None,
        }
    };
    loop {
        let block = body.blocks.get(arm).filter(|block| !block.is_join)?;
        let found = block.statements.iter().find_map(|(statement, _)| match statement {
            Statement::Assign(_, Rvalue::Use(Operand::Constant(text))) if is_derived => {
                Some(text.strip_prefix("const \"")?.strip_suffix('"')?.into())
            }
            Statement::Assign(_, Rvalue::Aggregate(Aggregate::Variant(label), _)) if is_derived => {
                Some(label.clone())
            }
            Statement::Assign(_, Rvalue::Use(operand)) => read_from(operand.place()?),
            Statement::Assign(_, Rvalue::Ref { place, .. }) => read_from(place),
            _ => None,
        });
        match &block.terminator {
            _ if found.is_some() => return found,
            Terminator::Goto(next) if *next > arm => arm = *next,
            Terminator::Drop(place, _)
            | Terminator::Switch { subject: Subject::VariantOf(place), .. } => {
                return read_from(place);
            }
            _ => return None,
        }
    }
}
