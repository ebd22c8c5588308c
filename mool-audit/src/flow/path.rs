//! What is known on one path, and the set of paths that reach one point.

use super::numbers::Facts;
use super::value::{Address, Doubt, Kind, Value};

/// The slots are the leaves of a tree, so that copying, comparing and merging two paths costs only
/// as much as they differ. A part of the tree in which all slots are empty is left out.
#[derive(Clone, PartialEq)]
pub struct Path {
    slots: Value,
    height: u32,
    pub facts: Facts,
}

const WIDTH: usize = 8;

impl Path {
    pub fn new(slot_count: usize) -> Path {
        let height = slot_count.max(1).ilog(WIDTH) + 1;
        Path { slots: Value::Nothing, height, facts: Facts::default() }
    }

    pub fn slot(&self, slot: usize) -> &Value {
        let branches = (0..self.height).rev().map(|level| slot / WIDTH.pow(level) % WIDTH);
        branches
            .fold(&self.slots, |node, branch| node.fields().get(branch).unwrap_or(&Value::Nothing))
    }

    pub fn get(&self, address: &Address) -> Value {
        address.steps.iter().fold(self.slot(address.slot).clone(), |value, step| value.child(step))
    }

    pub fn set(&mut self, address: &Address, value: Value) {
        if value == Value::Nothing && self.get(address) == Value::Nothing {
            return;
        }
        let whole = self.slot(address.slot).with(&address.steps, value);
        self.slots = with_slot(&self.slots, self.height, address.slot, whole);
    }

    pub fn replace(&mut self, address: &Address, value: Value) -> Value {
        let old = self.get(address);
        self.set(address, value);
        old
    }

    pub fn take(&mut self, address: &Address) -> Value {
        self.replace(address, Value::Nothing)
    }

    /// Whether an object is anywhere but in the result.
    pub fn holds_more_than_result(&self) -> bool {
        let nodes = std::iter::successors(Some(&self.slots), |node| node.fields().first());
        nodes.take(self.height as usize).any(|node| node.fields().iter().skip(1).any(Value::holds))
    }

    pub fn doubt_optional(&mut self, doubt: Doubt) {
        self.slots = self.slots.doubting_optional(doubt);
    }

    /// Whether an enum holds an object on one path, and is another variant on the other.
    pub fn differs_in_a_variant(&self, other: &Path) -> bool {
        self.slots.differs_in_a_variant(&other.slots)
    }

    pub fn doubt_all(&mut self, doubt: Doubt) {
        self.slots = self.slots.doubting_all(doubt);
    }

    fn join(&self, other: &Path) -> Path {
        Path { slots: self.slots.join(&other.slots), facts: self.facts.join(&other.facts), ..*self }
    }
}

fn with_slot(node: &Value, height: u32, slot: usize, value: Value) -> Value {
    let Some(below) = height.checked_sub(1) else { return value };
    let mut branches = node.fields().to_vec();
    let branch = slot / WIDTH.pow(below) % WIDTH;
    branches.resize(WIDTH, Value::Nothing);
    branches[branch] = with_slot(&branches[branch], below, slot, value);
    match branches.iter().all(|it| matches!(it, Value::Nothing)) {
        true => Value::Nothing,
        false => Value::record(Kind::Slots, branches),
    }
}

#[derive(Default)]
pub struct Paths {
    /// Each with whether it has changed since it was last walked.
    paths: Vec<(Path, bool)>,
    is_merged: bool,
}

impl Paths {
    /// The most shapes that are kept apart.
    pub const MOST: usize = 24;

    /// Gives whether this adds anything. `doubt` is for the objects, if shapes have to be merged.
    pub fn add(&mut self, mut path: Path, doubt: Doubt) -> bool {
        let is_alike = |old: &(Path, bool)| self.is_merged || old.0.slots.has_shape_of(&path.slots);
        let alike = self.paths.iter().position(is_alike);
        if alike.is_none() && self.paths.len() < Self::MOST {
            self.paths.push((path, true));
            return true;
        }
        if alike.is_none() {
            self.is_merged = true;
            for (other, _) in self.paths.split_off(1) {
                path = path.join(&other);
            }
        }
        let (old, has_changed) = &mut self.paths[alike.unwrap_or(0)];
        let mut joined = old.join(&path);
        if self.is_merged && (alike.is_none() || joined != *old) {
            joined.doubt_optional(doubt);
        }
        let is_new = joined != *old || alike.is_none();
        (*old, *has_changed) = (joined, *has_changed || is_new);
        is_new
    }

    pub fn all(&self) -> Vec<Path> {
        self.paths.iter().map(|(path, _)| path.clone()).collect()
    }

    /// The paths that have changed since the last call.
    pub fn changed(&mut self) -> Vec<Path> {
        let changed = self.paths.iter_mut().filter(|it| it.1);
        changed
            .map(|(path, has_changed)| {
                *has_changed = false;
                path.clone()
            })
            .collect()
    }

    pub fn as_one(paths: impl IntoIterator<Item = Path>, doubt: Doubt) -> Option<Path> {
        Paths::merged(paths, doubt).into_iter().reduce(|a, b| {
            let mut joined = a.join(&b);
            joined.doubt_optional(doubt);
            joined
        })
    }

    pub fn merged(paths: impl IntoIterator<Item = Path>, doubt: Doubt) -> Vec<Path> {
        let mut all = Paths::default();
        for path in paths {
            all.add(path, doubt);
        }
        all.changed()
    }
}
