use std::cmp::Ordering;
use std::hint::black_box;

struct Tree {
    key: i64,
    left: Option<Box<Tree>>,
    right: Option<Box<Tree>>,
}

impl Tree {
    fn new(key: i64) -> Self {
        Self { key, left: None, right: None }
    }

    fn has(&self, wanted: i64) -> bool {
        match wanted.cmp(&self.key) {
            Ordering::Equal => true,
            Ordering::Less => self.left.as_ref().is_some_and(|left| left.has(wanted)),
            Ordering::Greater => self.right.as_ref().is_some_and(|right| right.has(wanted)),
        }
    }

    fn insert(&mut self, added: i64) {
        let side = match added.cmp(&self.key) {
            Ordering::Equal => return,
            Ordering::Less => &mut self.left,
            Ordering::Greater => &mut self.right,
        };
        match side {
            Some(tree) => tree.insert(added),
            None => *side = Some(Box::new(Tree::new(added))),
        }
    }
}

fn main() {
    let mut seed: i64 = black_box(1);
    let mut next_key = || {
        seed = seed * 48271 % 2_147_483_647;
        seed % 20_000
    };
    let mut found = 0;
    for _ in 0..50 {
        let mut tree = Tree::new(10_000);
        for _ in 0..10_000 {
            tree.insert(next_key());
        }
        found += (0..20_000).filter(|_| tree.has(next_key())).count();
    }
    println!("{found}");
}
