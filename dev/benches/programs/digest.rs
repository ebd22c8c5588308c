/// Like a file or a socket, a few words that lead to the data.
#[cfg(not(any(row = "externs-large", row = "class-borrowing")))]
type Lanes = Vec<i64>;

/// Large enough that copying it at each call would show.
#[cfg(any(row = "externs-large", row = "class-borrowing"))]
type Lanes = [i64; 32];

pub struct Digest {
    lanes: Lanes,
    fed: usize,
}

impl Digest {
    pub fn new() -> Self {
        Self { lanes: [1; 32].into(), fed: 0 }
    }

    pub fn is_hungry(&self) -> bool {
        self.fed < std::hint::black_box(100_000_000)
    }

    pub fn feed(&mut self, value: i64) {
        let lane = &mut self.lanes[self.fed % 32];
        *lane = lane.wrapping_mul(31) ^ value;
        self.fed += 1;
    }

    pub fn finish(self) -> i64 {
        self.lanes.iter().fold(0, |all, lane| all ^ lane)
    }
}
