//! A map from small numbers whose copies share structure. Copying is free, and comparing two
//! copies costs as much as they have changed, so that a pass over a body stays linear in its size.

use std::sync::Arc;

const BITS: u32 = 3;
const WIDTH: usize = 1 << BITS;

/// Notable values can be listed without visiting the others.
pub trait Notable: Clone {
    fn is_notable(&self) -> bool;
}

#[derive(Clone, Debug)]
pub struct Trie<T> {
    root: Link<T>,
    height: u32,
}

type Link<T> = Option<Arc<Node<T>>>;

#[derive(Clone, Debug)]
enum Node<T> {
    Leaf([Option<T>; WIDTH]),
    Branch { children: [Link<T>; WIDTH], has_notable: bool },
}

impl<T: Notable> Trie<T> {
    /// An empty map for the keys below `capacity`.
    pub fn new(capacity: usize) -> Self {
        Self { root: None, height: capacity.max(1).ilog2() / BITS }
    }

    pub fn is_empty(&self) -> bool {
        self.root.is_none()
    }

    pub fn get(&self, key: usize) -> Option<&T> {
        let (mut node, mut height) = (self.root.as_deref()?, self.height);
        loop {
            match node {
                Node::Leaf(values) => return values[digit(key, 0)].as_ref(),
                Node::Branch { children, .. } => node = children[digit(key, height)].as_deref()?,
            }
            height -= 1;
        }
    }

    pub fn set(&mut self, key: usize, value: T) {
        edit(&mut self.root, self.height, key, false, |values| values[digit(key, 0)] = Some(value));
    }

    pub fn remove(&mut self, key: usize) {
        if self.get(key).is_some() {
            edit(&mut self.root, self.height, key, false, |values| values[digit(key, 0)] = None);
        }
    }

    /// Removes `floor` and every key above it.
    pub fn truncate(&mut self, floor: usize) {
        if !self.visit(floor, false, &mut |_, _| false) {
            edit(&mut self.root, self.height, floor, true, |values| {
                values[digit(floor, 0)..].fill(None)
            });
        }
    }

    pub fn entries(&self) -> Vec<(usize, &T)> {
        self.collect(0, false)
    }

    pub fn notable_from(&self, floor: usize) -> Vec<(usize, &T)> {
        self.collect(floor, true)
    }

    fn collect(&self, floor: usize, only_notable: bool) -> Vec<(usize, &T)> {
        let mut found = Vec::new();
        self.visit(floor, only_notable, &mut |key, value| {
            found.push((key, value));
            true
        });
        found
    }

    /// Visits the entries from `floor` on while `each` gives true, and tells whether it always did.
    fn visit<'a>(
        &'a self,
        floor: usize,
        only_notable: bool,
        each: &mut impl FnMut(usize, &'a T) -> bool,
    ) -> bool {
        fn walk<'a, T: Notable>(
            link: &'a Link<T>,
            height: u32,
            first: usize,
            from: (usize, bool),
            each: &mut impl FnMut(usize, &'a T) -> bool,
        ) -> bool {
            let (floor, only_notable) = from;
            let step = 1 << (BITS * height);
            let mut positions = floor.saturating_sub(first) / step..WIDTH;
            match link.as_deref() {
                Some(Node::Leaf(values)) => positions.all(|at| {
                    let value =
                        values[at].as_ref().filter(|value| !only_notable || value.is_notable());
                    value.is_none_or(|value| each(first + at, value))
                }),
                Some(Node::Branch { children, has_notable }) if *has_notable || !only_notable => {
                    positions
                        .all(|at| walk(&children[at], height - 1, first + at * step, from, each))
                }
                _ => true,
            }
        }
        walk(&self.root, self.height, 0, (floor, only_notable), each)
    }

    /// Visits, in order, at least those entries that `earlier` does not have.
    pub fn changes_since(&self, earlier: &Self, each: &mut impl FnMut(usize, &T)) {
        fn walk<T>(new: &Link<T>, old: &Link<T>, key: usize, each: &mut impl FnMut(usize, &T)) {
            let Some(node) = new else { return };
            match (&**node, old) {
                (_, Some(old)) if Arc::ptr_eq(node, old) => {}
                (Node::Leaf(values), _) => {
                    for (at, value) in values.iter().enumerate() {
                        value.iter().for_each(|value| each(key << BITS | at, value));
                    }
                }
                (Node::Branch { children, .. }, _) => {
                    for (at, child) in children.iter().enumerate() {
                        let old = match old.as_deref() {
                            Some(Node::Branch { children, .. }) => &children[at],
                            _ => &None,
                        };
                        walk(child, old, key << BITS | at, each);
                    }
                }
            }
        }
        walk(&self.root, &earlier.root, 0, each);
    }
}

fn digit(key: usize, height: u32) -> usize {
    (key >> (BITS * height)) % WIDTH
}

/// Changes the leaf of `key`. With `cut`, the later leaves are removed too.
fn edit<T: Notable>(
    link: &mut Link<T>,
    height: u32,
    key: usize,
    cut: bool,
    change: impl FnOnce(&mut [Option<T>; WIDTH]),
) {
    let empty = || match height {
        0 => Node::Leaf(Default::default()),
        _ => Node::Branch { children: Default::default(), has_notable: false },
    };
    let is_empty = match Arc::make_mut(link.get_or_insert_with(|| Arc::new(empty()))) {
        Node::Leaf(values) => {
            change(values);
            values.iter().all(Option::is_none)
        }
        Node::Branch { children, has_notable } => {
            let at = digit(key, height);
            edit(&mut children[at], height - 1, key, cut, change);
            if cut {
                children[at + 1..].fill(None);
            }
            let is_notable = |child: &Link<T>| child.as_deref().is_some_and(Node::has_notable);
            *has_notable =
                is_notable(&children[at]) || *has_notable && children.iter().any(is_notable);
            children.iter().all(Option::is_none)
        }
    };
    if is_empty {
        *link = None;
    }
}

impl<T: Notable> Node<T> {
    fn has_notable(&self) -> bool {
        match self {
            Self::Leaf(values) => values.iter().flatten().any(T::is_notable),
            Self::Branch { has_notable, .. } => *has_notable,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    impl Notable for u64 {
        fn is_notable(&self) -> bool {
            self.is_multiple_of(5)
        }
    }

    #[test]
    fn behaves_as_an_ordered_map() {
        for capacity in [1, 8, 9, 64, 700] {
            let (mut trie, mut model) = (Trie::new(capacity), BTreeMap::new());
            let mut random = 1_u64;
            for _ in 0..3000 {
                random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                let (key, value) = ((random >> 40) as usize % capacity, (random >> 20) % 100);
                let (before, model_before) = (trie.clone(), model.clone());
                match value {
                    0 => (trie.truncate(key), model.retain(|&kept, _| kept < key)),
                    1..30 => (trie.remove(key), model.retain(|&kept, _| kept != key)),
                    _ => (trie.set(key, value), model.extend([(key, value)])),
                };
                assert!(
                    trie.entries().into_iter().eq(model.iter().map(|(&key, value)| (key, value)))
                );
                assert_eq!(before.entries().len(), model_before.len());
                let notable = model.range(key..).filter(|(_, value)| value.is_notable());
                assert!(
                    trie.notable_from(key)
                        .into_iter()
                        .eq(notable.map(|(&key, value)| (key, value)))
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
