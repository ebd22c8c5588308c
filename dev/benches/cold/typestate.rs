use door::{Door, Open, OpenState, Shut, ShutState};

#[typestate::typestate]
mod door {
    #[automaton]
    pub struct Door {
        pub uses: i64,
    }

    #[state]
    pub struct Shut;

    #[state]
    pub struct Open;

    pub trait Shut {
        fn new() -> Shut;
        fn open(self) -> Open;
        fn remove(self) -> i64;
    }

    pub trait Open {
        fn shut(self) -> Shut;
    }
}

impl ShutState for Door<Shut> {
    fn new() -> Self {
        Door { uses: 0, state: Shut }
    }

    fn open(self) -> Door<Open> {
        Door { uses: self.uses + 1, state: Open }
    }

    fn remove(self) -> i64 {
        self.uses
    }
}

impl OpenState for Door<Open> {
    fn shut(self) -> Door<Shut> {
        Door { uses: self.uses, state: Shut }
    }
}

pub fn main() {
    println!("{}", Door::<Shut>::new().open().shut().remove());
}
