use std::hint::black_box;

struct Stream {
    left: i64,
    seed: i64,
}

impl Stream {
    fn more(&self) -> bool {
        self.left > 0
    }

    fn is_small(&mut self) -> bool {
        self.left -= 1;
        self.seed = (self.seed * 75 + 74) % 65537;
        self.seed < 60000
    }

    fn skip(&mut self) {
        self.seed += 1;
    }
}

fn main() {
    let mut stream = Stream { left: black_box(40_000_000), seed: 1 };
    let mut sum = 0;
    while stream.more() {
        if stream.is_small() {
            sum += stream.seed;
        } else {
            stream.skip();
        }
    }
    println!("{}", sum + stream.seed);
}
