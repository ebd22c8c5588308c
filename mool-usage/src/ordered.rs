//! The compiler's maps and sets. They iterate in the order of insertion, so that no output can
//! depend on a hash.

use rustc_hash::FxBuildHasher;

pub type OrderedMap<K, V> = indexmap::IndexMap<K, V, FxBuildHasher>;
pub type OrderedSet<K> = indexmap::IndexSet<K, FxBuildHasher>;

/// The items from least to greatest, each once.
pub fn sorted_unique<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}
