//! The methods of lists, maps and strings, at their edges.

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};

const AT: &str = "a.mool:3";

/// The message of the fault, without its place.
fn fault<T>(work: impl FnOnce() -> T) -> String {
    let panic = panic::catch_unwind(AssertUnwindSafe(work)).err().expect("no fault");
    panic.downcast::<String>().unwrap().strip_prefix("a.mool:3: ").unwrap().to_owned()
}

#[test]
fn an_index_out_of_range_faults_and_changes_nothing() {
    let mut list = vec![10, 20];
    // The last would be 0 as a 32-bit `usize`.
    for index in [-1, 3, i64::MIN, i64::MAX, 1 << 32] {
        let message = format!("index {index} is out of range for a list of size 2");
        assert_eq!(fault(|| *mool::at(&list, index, AT)), message);
        assert_eq!(fault(|| mool::set(&mut list, index, 0, AT)), message);
        assert_eq!(fault(|| mool::insert(&mut list, index, 0, AT)), message);
        assert_eq!(fault(|| mool::remove(&mut list, index, AT)), message);
    }
    assert_eq!(list, [10, 20]);
    assert_eq!(fault(|| mool::pop(&mut Vec::<i64>::new(), AT)), "`pop` on an empty list");
}

#[test]
fn only_insert_takes_the_size_as_an_index() {
    let mut list = vec![10];
    fault(|| *mool::at(&list, 1, AT));
    fault(|| mool::set(&mut list, 1, 0, AT));
    fault(|| mool::remove(&mut list, 1, AT));
    mool::insert(&mut list, 1, 20, AT);
    assert_eq!(list, [10, 20]);
}

#[test]
fn join_separates_empty_elements_too() {
    assert_eq!(mool::join(["", "", "a"], ","), ",,a");
    assert_eq!(mool::join([0; 0], ","), "");
}

#[test]
fn an_update_that_faults_leaves_the_map_as_it_was() {
    let (mut numbers, mut words) = (BTreeMap::new(), BTreeMap::new());
    for _ in 0..2 {
        mool::update(&mut numbers, 1, 5, |old| old * 2);
        mool::update_text(&mut words, "a", 5, |old| old * 2);
    }
    for (number, word) in [(1, "a"), (2, "b")] {
        fault(|| mool::update(&mut numbers, number, 0, |old| mool::div(old, 0, AT)));
        fault(|| mool::update_text(&mut words, word, 0, |old| mool::div(old, 0, AT)));
    }
    assert_eq!((numbers, words), ([(1, 20)].into(), [("a".to_owned(), 20)].into()));
}

#[test]
fn every_range_of_a_string_counts_characters() {
    for text in ["", "abc", "éab", "abé", "a😀b€"] {
        let letters: Vec<char> = text.chars().collect();
        let length = letters.len() as i64;
        assert_eq!(mool::length(text), length);
        let positions = || (-1..10).chain([i64::MIN, i64::MAX]);
        for (from, to) in positions().flat_map(|from| positions().map(move |to| (from, to))) {
            if 0 <= from && from <= to && to <= length {
                let wanted: String = letters[from as usize..to as usize].iter().collect();
                assert_eq!(mool::substring(text, from, to, AT), wanted);
            } else {
                let message = format!("{from} to {to} is no range in a string of length {length}");
                assert_eq!(fault(|| mool::substring(text, from, to, AT)), message);
            }
        }
    }
    assert_eq!(["€", "", "x"].map(|part| mool::index_of("a😀b€", part)), [3, 0, -1]);
}

#[test]
fn strings_split_at_their_edges() {
    assert_eq!(mool::split(",a,,", ",", AT), ["", "a", "", ""]);
    assert_eq!(mool::split("", ",", AT), [""]);
    assert_eq!(mool::words(" a\u{2003}b\n"), ["a", "b"]);
    assert_eq!(mool::lines("a\r\n\nb\n"), ["a", "", "b"]);
    assert_eq!(mool::chars("é😀"), ["é", "😀"]);
    assert!(fault(|| mool::split("", "", AT)).starts_with("`split` needs"));
    assert!(fault(|| mool::replace("", "", "a", AT)).starts_with("`replace` needs"));
}
