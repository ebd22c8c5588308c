use std::hint::black_box;
use std::sync::Arc;

struct Rates {
    factor: i64,
    offset: i64,
}

struct Till {
    rates: Arc<Rates>,
}

impl Till {
    fn price(&self, value: i64) -> i64 {
        (value * self.rates.factor + self.rates.offset) % 65537
    }
}

fn main() {
    let rates = Arc::new(Rates { factor: black_box(75), offset: black_box(74) });
    let till = Arc::new(Till { rates });
    let mut sum = 0;
    for item in 0..100_000_000 {
        sum += till.price(black_box(item));
    }
    println!("{sum}");
}
