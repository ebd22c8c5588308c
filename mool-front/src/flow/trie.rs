//! A map from small numbers whose copies share structure. Copying is free, and comparing two
//! copies costs as much as they have changed, so that a pass over a body stays linear in its size.

use std::sync::Arc;

const BITS: u32 = 3;
const WIDTH: usize = 1 << BITS;

/// Few values need anything done when their scope ends. The map marks the way to those that do, so
/// that leaving a scope does not cost as much as the scope is large.
pub trait NeedsCleanup: Clone {
    fn needs_cleanup(&self) -> bool;
}

/// A tree with one level for each octal digit of the key.
#[derive(Clone, Debug)]
pub struct Trie<T> {
    root: Link<T>,
    /// The number of levels above the leaves.
    height: u32,
}

/// Absent if there is no entry below it.
type Link<T> = Option<Arc<Node<T>>>;

#[derive(Clone, Debug)]
enum Node<T> {
    Leaf([Option<T>; WIDTH]),
    Branch { children: [Link<T>; WIDTH], needs_cleanup: bool },
}

impl<T: NeedsCleanup> Trie<T> {
    /// An empty map for the keys below `capacity`.
    pub fn new(capacity: usize) -> Self {
        Self { root: None, height: capacity.max(1).ilog2() / BITS }
    }

    pub fn is_empty(&self) -> bool {
        self.root.is_none()
    }

    pub fn get(&self, key: usize) -> Option<&T> {
        let mut node = self.root.as_deref()?;
        let mut height = self.height;
        loop {
            match node {
                Node::Leaf(values) => return values[digit(key, 0)].as_ref(),
                Node::Branch { children, .. } => node = children[digit(key, height)].as_deref()?,
            }
            height -= 1;
        }
    }

    pub fn set(&mut self, key: usize, value: T) {
        edit(&mut self.root, self.height, key, Edit::Set(value));
    }

    pub fn remove(&mut self, key: usize) {
        if self.get(key).is_some() {
            edit(&mut self.root, self.height, key, Edit::Remove);
        }
    }

    /// Removes `floor` and every key above it.
    pub fn truncate(&mut self, floor: usize) {
        // An edit copies the nodes on its way, so make none that changes nothing.
        let first = Search { floor, cleanup_only: false, limit: 1 };
        if !self.search(first).is_empty() {
            edit(&mut self.root, self.height, floor, Edit::RemoveFrom);
        }
    }

    pub fn entries(&self) -> Vec<(usize, &T)> {
        self.search(Search { floor: 0, cleanup_only: false, limit: usize::MAX })
    }

    /// The entries from `floor` up that need cleanup, in order.
    pub fn needing_cleanup(&self, floor: usize) -> Vec<(usize, &T)> {
        self.search(Search { floor, cleanup_only: true, limit: usize::MAX })
    }

    fn search(&self, search: Search) -> Vec<(usize, &T)> {
        let mut found = Vec::new();
        search.below(&self.root, self.height, 0, &mut found);
        found
    }

    /// Visits, in order, each entry that is new or changed since `earlier`, and a few of their
    /// neighbours.
    pub fn changes_since(&self, earlier: &Self, visit: &mut impl FnMut(usize, &T)) {
        changes(&self.root, &earlier.root, 0, visit);
    }
}

/// A set of small numbers.
pub type TrieSet = Trie<()>;

impl NeedsCleanup for () {
    fn needs_cleanup(&self) -> bool {
        false
    }
}

impl TrieSet {
    pub fn contains(&self, key: usize) -> bool {
        self.get(key).is_some()
    }

    /// Tells whether the key is new.
    pub fn insert(&mut self, key: usize) -> bool {
        let is_new = !self.contains(key);
        if is_new {
            self.set(key, ());
        }
        is_new
    }

    /// Adds the keys of `other`, and tells whether any was new.
    pub fn absorb(&mut self, other: &Self) -> bool {
        if self.is_empty() {
            *self = other.clone();
            return !other.is_empty();
        }
        let mut has_grown = false;
        other.changes_since(&self.clone(), &mut |key, ()| has_grown |= self.insert(key));
        has_grown
    }
}

/// Which child of a node at this height leads to `key`.
fn digit(key: usize, height: u32) -> usize {
    (key >> (BITS * height)) % WIDTH
}

/// Asks for the first `limit` entries from `floor` up.
#[derive(Clone, Copy)]
struct Search {
    floor: usize,
    cleanup_only: bool,
    limit: usize,
}

impl Search {
    /// `first_key` is the least key that can be below `link`.
    fn below<'a, T: NeedsCleanup>(
        self,
        link: &'a Link<T>,
        height: u32,
        first_key: usize,
        found: &mut Vec<(usize, &'a T)>,
    ) {
        let Some(node) = link.as_deref() else { return };
        if self.cleanup_only && matches!(node, Node::Branch { needs_cleanup: false, .. }) {
            return;
        }
        let keys_per_child = 1 << (BITS * height);
        for at in self.floor.saturating_sub(first_key) / keys_per_child..WIDTH {
            if found.len() == self.limit {
                return;
            }
            let key = first_key + at * keys_per_child;
            match node {
                Node::Branch { children, .. } => self.below(&children[at], height - 1, key, found),
                Node::Leaf(values) => match &values[at] {
                    Some(value) if !self.cleanup_only || value.needs_cleanup() => {
                        found.push((key, value));
                    }
                    _ => {}
                },
            }
        }
    }
}

/// `prefix` is the digits that lead to the two links.
fn changes<T>(new: &Link<T>, old: &Link<T>, prefix: usize, visit: &mut impl FnMut(usize, &T)) {
    let Some(node) = new else { return };
    if old.as_ref().is_some_and(|old| Arc::ptr_eq(node, old)) {
        return;
    }
    match &**node {
        Node::Leaf(values) => {
            for (at, value) in values.iter().enumerate() {
                if let Some(value) = value {
                    visit(prefix * WIDTH + at, value);
                }
            }
        }
        Node::Branch { children, .. } => {
            for (at, child) in children.iter().enumerate() {
                let old_child = match old.as_deref() {
                    Some(Node::Branch { children, .. }) => &children[at],
                    _ => &None,
                };
                changes(child, old_child, prefix * WIDTH + at, visit);
            }
        }
    }
}

enum Edit<T> {
    Set(T),
    Remove,
    /// Removes the key and all above it.
    RemoveFrom,
}

/// Copies each node on the way to `key` that another map shares.
fn edit<T: NeedsCleanup>(link: &mut Link<T>, height: u32, key: usize, change: Edit<T>) {
    let node = link.get_or_insert_with(|| Arc::new(Node::empty(height)));
    let at = digit(key, height);
    let is_empty = match Arc::make_mut(node) {
        Node::Leaf(values) => {
            match change {
                Edit::Set(value) => values[at] = Some(value),
                Edit::Remove => values[at] = None,
                Edit::RemoveFrom => values[at..].fill(None),
            }
            values.iter().all(Option::is_none)
        }
        Node::Branch { children, needs_cleanup } => {
            if let Edit::RemoveFrom = change {
                children[at + 1..].fill(None);
            }
            edit(&mut children[at], height - 1, key, change);
            let is_marked = |child: &Link<T>| child.as_deref().is_some_and(Node::needs_cleanup);
            // If no child was marked before, only the edited one can be now.
            *needs_cleanup =
                is_marked(&children[at]) || (*needs_cleanup && children.iter().any(is_marked));
            children.iter().all(Option::is_none)
        }
    };
    if is_empty {
        *link = None;
    }
}

impl<T: NeedsCleanup> Node<T> {
    fn empty(height: u32) -> Self {
        match height {
            0 => Self::Leaf([const { None }; WIDTH]),
            _ => Self::Branch { children: [const { None }; WIDTH], needs_cleanup: false },
        }
    }

    fn needs_cleanup(&self) -> bool {
        match self {
            Self::Leaf(values) => values.iter().flatten().any(T::needs_cleanup),
            Self::Branch { needs_cleanup, .. } => *needs_cleanup,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    impl NeedsCleanup for u64 {
        fn needs_cleanup(&self) -> bool {
            self.is_multiple_of(5)
        }
    }

    #[test]
    fn behaves_as_an_ordered_map() {
        for capacity in [1, 8, 9, 64, 700] {
            let mut trie = Trie::new(capacity);
            let mut model = BTreeMap::new();
            let mut random = 1_u64;
            for _ in 0..3000 {
                random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                let key = (random >> 40) as usize % capacity;
                let value = (random >> 20) % 100;
                let before = trie.clone();
                let model_before = model.clone();
                match value {
                    0 => {
                        trie.truncate(key);
                        model.retain(|&kept, _| kept < key);
                    }
                    1..30 => {
                        trie.remove(key);
                        model.remove(&key);
                    }
                    _ => {
                        trie.set(key, value);
                        model.insert(key, value);
                    }
                }
                assert!(
                    trie.entries().into_iter().eq(model.iter().map(|(&key, value)| (key, value)))
                );
                assert_eq!(before.entries().len(), model_before.len());
                let marked = model.range(key..).filter(|(_, value)| value.needs_cleanup());
                assert!(
                    trie.needing_cleanup(key)
                        .into_iter()
                        .eq(marked.map(|(&key, value)| (key, value)))
                );
                let mut changed = Vec::new();
                trie.changes_since(&before, &mut |key, _| changed.push(key));
                assert!(
                    changed.len() <= WIDTH && changed.contains(&key) == model.contains_key(&key)
                );
            }
        }
    }
}
