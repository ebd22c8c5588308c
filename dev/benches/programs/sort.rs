use std::hint::black_box;

fn sort(items: &mut [i64], from: usize, to: usize) {
    if to - from < 2 {
        return;
    }
    let pivot = items[to - 1];
    let mut middle = from;
    for i in from..to - 1 {
        if items[i] < pivot {
            items.swap(i, middle);
            middle += 1;
        }
    }
    items.swap(middle, to - 1);
    sort(items, from, middle);
    sort(items, middle + 1, to);
}

fn main() {
    let mut items = Vec::new();
    let mut seed: i64 = black_box(1);
    for _ in 0..1_000_000 {
        seed = seed * 48271 % 2_147_483_647;
        items.push(seed);
    }
    let size = items.len();
    sort(&mut items, 0, size);
    println!("{}", items.iter().fold(0, |digest, item| (digest * 31 + item) % 1_000_000_007));
}
