use std::hint::black_box;

struct Node {
    item: i64,
    next: Option<Box<Node>>,
}

fn main() {
    let mut sum = 0;
    for _ in 0..100 {
        let mut list = None;
        for item in (1..black_box(100_000) + 1).rev() {
            list = Some(Box::new(Node { item, next: list }));
        }
        while let Some(node) = list {
            sum += node.item;
            list = node.next;
        }
    }
    println!("{sum}");
}
