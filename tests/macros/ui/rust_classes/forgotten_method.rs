// A public method that changes the value must be in the usage. The `impl` outlives the error.

struct Tally(u8);

#[mool::class(Count = lin{new; Open} where Open = lin{&mut add + total; end})]
impl Tally {
    pub fn new() -> Self {
        Self(0)
    }
    pub fn add(&mut self) {
        self.0 += 1;
    }
    pub fn reset(&mut self) {
        self.0 = 0;
    }
    pub fn total(self) -> u8 {
        self.0
    }
}

fn main() {
    let mut tally = Tally::new();
    tally.reset();
    tally.add();
    assert_eq!(tally.total(), 1);
}
