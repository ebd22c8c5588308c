//! The methods of lists and maps that can fault, or that Rust spells at length.

use super::fault::fault;
use super::output::append;
use std::collections::btree_map::{BTreeMap, Entry};
use std::fmt::Display;

#[inline]
pub fn at<'l, T>(list: &'l [T], index: i64, place: &'static str) -> &'l T {
    &list[position(index, list.len(), list.len(), place)]
}

#[inline]
pub fn set<T>(list: &mut [T], index: i64, element: T, place: &'static str) {
    list[position(index, list.len(), list.len(), place)] = element;
}

#[inline]
pub fn insert<T>(list: &mut Vec<T>, index: i64, element: T, place: &'static str) {
    list.insert(position(index, list.len().saturating_add(1), list.len(), place), element);
}

#[inline]
pub fn remove<T>(list: &mut Vec<T>, index: i64, place: &'static str) -> T {
    list.remove(position(index, list.len(), list.len(), place))
}

#[inline]
pub fn pop<T>(list: &mut Vec<T>, place: &'static str) -> T {
    list.pop().unwrap_or_else(|| fault(place, "`pop` on an empty list"))
}

/// `index`, which must be below `end`. As an unsigned number, a negative one is past any end.
#[inline]
fn position(index: i64, end: usize, size: usize, place: &'static str) -> usize {
    if (index as u64) < end as u64 { index as usize } else { out_of_range(index, size, place) }
}

#[cold]
#[inline(never)]
fn out_of_range(index: i64, size: usize, place: &str) -> ! {
    fault(place, format_args!("index {index} is out of range for a list of size {size}"))
}

#[inline]
pub fn has(list: &[String], text: &str) -> bool {
    list.iter().any(|element| element == text)
}

pub fn join(elements: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let mut text = String::new();
    for (position, element) in elements.into_iter().enumerate() {
        if position > 0 {
            text.push_str(separator);
        }
        append(&mut text, element);
    }
    text
}

/// Copies the key only if it is new.
#[inline]
pub fn put<V>(map: &mut BTreeMap<String, V>, key: &str, value: V) {
    match map.get_mut(key) {
        Some(old) => *old = value,
        None => _ = map.insert(key.to_owned(), value),
    }
}

/// `put(key, change(getOr(key, default)))` in one search. If `change` faults, the map is as it was.
#[inline]
pub fn update<K: Ord>(
    map: &mut BTreeMap<K, i64>,
    key: K,
    default: i64,
    change: impl FnOnce(i64) -> i64,
) {
    match map.entry(key) {
        Entry::Occupied(mut old) => *old.get_mut() = change(*old.get()),
        Entry::Vacant(new) => _ = new.insert(change(default)),
    }
}

/// The same for a lent key, which is copied only if it is new.
#[inline]
pub fn update_text(
    map: &mut BTreeMap<String, i64>,
    key: &str,
    default: i64,
    change: impl FnOnce(i64) -> i64,
) {
    match map.get_mut(key) {
        Some(old) => *old = change(*old),
        None => _ = map.insert(key.to_owned(), change(default)),
    }
}

pub fn keys<K: Clone, V>(map: &BTreeMap<K, V>) -> Vec<K> {
    map.keys().cloned().collect()
}

pub fn values<K, V: Clone>(map: &BTreeMap<K, V>) -> Vec<V> {
    map.values().cloned().collect()
}
