use statum::{machine, state, transition};

#[state]
enum DoorState {
    Shut,
    Open,
}

#[machine]
struct Door<DoorState> {
    uses: i64,
}

#[transition]
impl Door<Shut> {
    fn open(mut self) -> Door<Open> {
        self.uses += 1;
        self.transition()
    }
}

#[transition]
impl Door<Open> {
    fn shut(self) -> Door<Shut> {
        self.transition()
    }
}

impl Door<Shut> {
    fn remove(self) -> i64 {
        self.uses
    }
}

pub fn main() {
    println!("{}", Door::<Shut>::builder().uses(0).build().open().shut().remove());
}
