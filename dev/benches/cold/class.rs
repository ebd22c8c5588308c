struct Hinge {
    uses: i64,
}

#[mool::class(Door = lin{new; Shut} where
    Shut = lin{open; Open + remove; end}
    Open = lin{shut; Shut}
)]
impl Hinge {
    pub fn new() -> Self {
        Hinge { uses: 0 }
    }

    pub fn open(&mut self) {
        self.uses += 1;
    }

    pub fn shut(&mut self) {}

    pub fn remove(self) -> i64 {
        self.uses
    }
}

pub fn main() {
    println!("{}", Door::new().open().shut().remove());
}
