use std::hint::black_box;

struct Tree {
    item: i64,
    left: Option<Box<Tree>>,
    right: Option<Box<Tree>>,
}

impl Tree {
    fn new(depth: i64) -> Self {
        let child = || (depth > 0).then(|| Box::new(Tree::new(depth - 1)));
        Self { item: depth, left: child(), right: child() }
    }

    fn size(&self) -> i64 {
        1 + self.left.as_deref().map_or(0, Tree::size) + self.right.as_deref().map_or(0, Tree::size)
    }

    fn sum(self) -> i64 {
        self.item + self.left.map_or(0, |tree| tree.sum()) + self.right.map_or(0, |tree| tree.sum())
    }
}

fn main() {
    let mut total = 0;
    for _ in 0..60 {
        let tree = Tree::new(black_box(16));
        total = total + tree.size() + tree.sum();
    }
    println!("{total}");
}
