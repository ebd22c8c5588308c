//! A map, a set and a sort whose generic parts are small.
//!
//! Macro users compile this crate and the generator, and one copy of std's hash table, B-tree or
//! sort for each type was a third of that work. These also iterate in the order of insertion, so
//! no output can depend on a hash.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

/// A stable sort.
pub fn sort_by<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    for (position, source) in
        swaps(items.len(), &|a, b| compare(&items[a], &items[b])).into_iter().enumerate()
    {
        items.swap(position, source);
    }
}

pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, &|a, b| key(a).cmp(&key(b)));
}

/// In order, and each once.
pub fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    sort_by(&mut items, &T::cmp);
    items.dedup();
    items
}

/// For each position in turn, the one to swap it with.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..len).all(|position| compare(position - 1, position).is_le()) {
        return Vec::new();
    }
    let mut sources: Vec<usize> = (0..len).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    for position in 0..len {
        while sources[position] < position {
            sources[position] = sources[sources[position]];
        }
    }
    sources
}

#[derive(Clone)]
pub struct Map<K, V> {
    /// A key that is removed keeps its place.
    entries: Vec<(K, Option<V>)>,
    index: Index,
}

impl<K: Hash + Eq, V> Map<K, V> {
    pub fn new() -> Self {
        Self::default()
    }

    fn position<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.index.find(hash(key), &|position| self.entries[position].0.borrow() == key)
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.entries[self.position(key)?].1.as_ref()
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let position = self.position(key)?;
        self.entries[position].1.as_mut()
    }

    pub fn contains_key(&self, key: &K) -> bool {
        self.get(key).is_some()
    }

    /// The place of a key's value, which is `None` if it has none.
    pub fn entry(&mut self, key: K) -> &mut Option<V> {
        let hash = hash(&key);
        let position = self.index.find(hash, &|position| self.entries[position].0 == key);
        let position = position.unwrap_or(self.entries.len());
        if position == self.entries.len() {
            self.index.push(hash);
            self.entries.push((key, None));
        }
        &mut self.entries[position].1
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        self.entry(key).replace(value)
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
        let position = self.position(key)?;
        self.entries[position].1.take()
    }
}

impl<K, V> Map<K, V> {
    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter(self.entries.iter())
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.iter().map(|(key, _)| key)
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.iter().map(|(_, value)| value)
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }
}

pub struct Iter<'m, K, V>(std::slice::Iter<'m, (K, Option<V>)>);

impl<'m, K, V> Iterator for Iter<'m, K, V> {
    type Item = (&'m K, &'m V);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let (key, Some(value)) = self.0.next()? {
                return Some((key, value));
            }
        }
    }
}

impl<'m, K, V> IntoIterator for &'m Map<K, V> {
    type Item = (&'m K, &'m V);
    type IntoIter = Iter<'m, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), index: Index::default() }
    }
}

impl<K: std::fmt::Debug, V: std::fmt::Debug> std::fmt::Debug for Map<K, V> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl<K: Hash + Eq, V> std::ops::Index<&K> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key was inserted")
    }
}

impl<K: Hash + Eq, V> Extend<(K, V)> for Map<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        map.extend(entries);
        map
    }
}

#[derive(Clone, Debug)]
pub struct KeySet<K>(Map<K, ()>);

impl<K: Hash + Eq> KeySet<K> {
    pub fn new() -> Self {
        Self::default()
    }

    /// Tells whether the key is new.
    pub fn insert(&mut self, key: K) -> bool {
        self.0.insert(key, ()).is_none()
    }

    pub fn remove(&mut self, key: &K) {
        self.0.remove(key);
    }

    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.0.get(key).is_some()
    }

    pub fn iter(&self) -> impl Iterator<Item = &K> {
        self.0.keys()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many different keys it has ever had.
    pub fn count(&self) -> usize {
        self.0.entries.len()
    }
}

impl<K> Default for KeySet<K> {
    fn default() -> Self {
        Self(Map::default())
    }
}

impl<K: Hash + Eq> Extend<K> for KeySet<K> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        for key in keys {
            self.insert(key);
        }
    }
}

impl<K: Hash + Eq> FromIterator<K> for KeySet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = Self::new();
        set.extend(keys);
        set
    }
}

/// The positions of a map's entries, by their hashes.
#[derive(Clone, Default)]
struct Index {
    hashes: Vec<u32>,
    /// Open addressing over positions, counted from 1. A small map does without.
    table: Vec<u32>,
}

impl Index {
    const SMALL: usize = 8;

    fn find(&self, hash: u32, is_it: &dyn Fn(usize) -> bool) -> Option<usize> {
        let matches = |&position: &usize| self.hashes[position] == hash && is_it(position);
        if self.table.is_empty() {
            return (0..self.hashes.len()).find(matches);
        }
        let probed = (hash as usize..).map(|at| self.table[at & (self.table.len() - 1)] as usize);
        probed.map_while(|position| position.checked_sub(1)).find(matches)
    }

    fn push(&mut self, hash: u32) {
        self.hashes.push(hash);
        let len = self.hashes.len();
        if len <= Self::SMALL {
            return;
        }
        let is_full = 2 * len > self.table.len();
        if is_full {
            self.table = vec![0; 4 * len.next_power_of_two()];
        }
        let mask = self.table.len() - 1;
        for position in if is_full { 0..len } else { len - 1..len } {
            let mut at = self.hashes[position] as usize & mask;
            while self.table[at] != 0 {
                at = (at + 1) & mask;
            }
            self.table[at] = position as u32 + 1;
        }
    }
}

fn hash<Q: Hash + ?Sized>(key: &Q) -> u32 {
    let mut mixer = Mixer(0);
    key.hash(&mut mixer);
    mixer.finish() as u32
}

struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
        self.0 = (self.0.rotate_left(29) ^ word).wrapping_mul(GOLDEN_RATIO);
    }

    fn finish(&self) -> u64 {
        self.0 >> 32 ^ self.0 >> 48
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(count: usize) -> impl Iterator<Item = u64> {
        let next =
            |random: &u64| Some(random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
        std::iter::successors(Some(7), next).map(|random| random >> 40).take(count)
    }

    #[test]
    fn the_sort_agrees_with_the_standard_one() {
        for len in 0..200 {
            let mut ours: Vec<(u64, usize)> =
                numbers(len).map(|number| number % 17).zip(0..).collect();
            let mut standard = ours.clone();
            sort_by_key(&mut ours, |item| item.0);
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }

    #[test]
    fn the_map_agrees_with_the_standard_one() {
        let (mut ours, mut standard) = (Map::new(), std::collections::HashMap::new());
        for number in numbers(20_000) {
            let key = (number % 3_000).to_string();
            match number / 3_000 % 3 {
                0 => assert_eq!(ours.remove(&key), standard.remove(&key)),
                1 => assert_eq!(ours.get(&*key), standard.get(&key)),
                _ => assert_eq!(ours.insert(key.clone(), number), standard.insert(key, number)),
            }
        }
        assert_eq!(ours.iter().count(), standard.len());
    }
}
