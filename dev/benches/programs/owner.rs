use std::hint::black_box;

struct Source {
    name: String,
    left: i64,
    seed: i64,
}

impl Source {
    fn read(&mut self) -> i64 {
        self.left -= 1;
        self.seed = (self.seed * 75 + 74) % 65537;
        self.seed
    }
}

struct Reader {
    source: Source,
    title: String,
    sum: i64,
    highest: i64,
}

impl Reader {
    fn next(&mut self) -> bool {
        if self.source.left == 0 {
            println!("{}", self.source.name);
            return false;
        }
        let value = self.source.read();
        self.sum += value;
        self.highest = self.highest.max(value);
        true
    }
}

fn main() {
    let source = Source { name: "numbers".into(), left: black_box(40_000_000), seed: 1 };
    let mut reader = Reader { source, title: "summary".into(), sum: 0, highest: 0 };
    while reader.next() {}
    println!("{} {} {}", reader.title, reader.sum, reader.highest);
}
