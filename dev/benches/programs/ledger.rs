use std::hint::black_box;

struct Ledger {
    name: String,
    left: i64,
    a: i64,
    b: i64,
    c: i64,
    d: i64,
    e: i64,
    f: i64,
    g: i64,
    h: i64,
    i: i64,
    j: i64,
    k: i64,
    l: i64,
}

impl Ledger {
    fn new(left: i64) -> Self {
        let [a, b, c, d, e, f, g, h, i, j, k, l] = std::array::from_fn(|at| black_box(at as i64));
        Self { name: "ledger".to_owned(), left, a, b, c, d, e, f, g, h, i, j, k, l }
    }

    fn post(&mut self, account: i64) {
        self.left -= 1;
        match account {
            0 => self.a = (self.a + self.left) % 1000003,
            1 => self.b = (self.b + self.left) % 1000003,
            2 => self.c = (self.c + self.left) % 1000003,
            3 => self.d = (self.d + self.left) % 1000003,
            4 => self.e = (self.e + self.left) % 1000003,
            5 => self.f = (self.f + self.left) % 1000003,
            6 => self.g = (self.g + self.left) % 1000003,
            7 => self.h = (self.h + self.left) % 1000003,
            8 => self.i = (self.i + self.left) % 1000003,
            9 => self.j = (self.j + self.left) % 1000003,
            10 => self.k = (self.k + self.left) % 1000003,
            11 => self.l = (self.l + self.left) % 1000003,
            _ => {}
        }
    }

    fn settle(&mut self) {
        self.a = (self.a + self.l) % 1009;
    }

    fn total(self) -> String {
        let Self { name, a, b, c, d, e, f, g, h, i, j, k, l, .. } = self;
        format!("{name} {}", a + b + c + d + e + f + g + h + i + j + k + l)
    }
}

fn main() {
    let mut ledger = Ledger::new(black_box(30_000_000));
    while ledger.left > 0 {
        ledger.post(black_box(3));
        ledger.settle();
    }
    println!("{}", ledger.total());

    let mut other = Ledger::new(black_box(2));
    while other.left > 0 {
        other.post(black_box(4));
        other.settle();
    }
    println!("{}", other.total());
}
