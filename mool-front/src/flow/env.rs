//! The sets of all slots at one point of a body, and their union where paths meet.

use super::set::Set;
use super::trie::Trie;

/// The set of each slot that is in scope. Between calls, the set of each field of an object.
pub type Env = Trie<Set>;

impl Env {
    /// Sets a slot, but leaves an equal set alone. That keeps the origins of its facts, and lets
    /// copies of the map go on sharing memory.
    pub fn update(&mut self, slot: usize, set: &Set) {
        if self.get(slot) != Some(set) {
            self.set(slot, set.clone());
        }
    }

    pub fn to_list(&self) -> Vec<Set> {
        self.entries().into_iter().map(|(_, set)| set.clone()).collect()
    }
}

/// The union of the paths that have come to one point.
pub struct Merge {
    pub env: Env,
    /// Each path is compared with the one before it, from which it differs less than from the union.
    latest: Env,
}

impl Merge {
    pub fn new(first: Env) -> Self {
        Self { latest: first.clone(), env: first }
    }

    /// Adds a path, and tells whether the union has grown.
    pub fn add(&mut self, path: Env) -> bool {
        let mut has_grown = false;
        path.changes_since(&self.latest, &mut |slot, set| match self.env.get(slot) {
            Some(known) if known.includes(set) => {
                // Nothing is new, but a warning needs to know if any path has made a copy.
                if set.copied_at().is_some() && known.copied_at().is_none() {
                    self.env.set(slot, set.union(known));
                }
            }
            Some(known) => {
                self.env.set(slot, known.union(set));
                has_grown = true;
            }
            None => {
                self.env.set(slot, set.clone());
                has_grown = true;
            }
        });
        self.latest = path;
        has_grown
    }
}
