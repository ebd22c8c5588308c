use std::collections::BTreeMap;
use std::fmt::Write;
use std::hint::black_box;

fn count(text: &str) -> BTreeMap<String, i64> {
    let mut counts = BTreeMap::new();
    for word in text.split_whitespace() {
        match counts.get_mut(word) {
            Some(times) => *times += 1,
            None => _ = counts.insert(word.to_owned(), 1),
        }
    }
    counts
}

fn main() {
    let mut text = String::new();
    let mut seed: i64 = black_box(1);
    for _ in 0..100_000 {
        seed = seed * 48271 % 2_147_483_647;
        write!(text, "w{} ", seed % 2000).unwrap();
    }
    let mut digest = 0;
    for _ in 0..8 {
        for times in count(&text).values() {
            digest = (digest * 31 + times) % 1_000_000_007;
        }
    }
    println!("{digest}");
}
