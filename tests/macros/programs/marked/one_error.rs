//! Each mistake has one error, and the code around it has none.

mod forgotten {
    struct Hinge;

    #[mool::class(Door = lin{new; Open} where
        Open = lin{&mut swing + shut; end}
        Stuck = lin{shut; end}
    )]
    impl Hinge {
        pub fn new() -> Self { Hinge }
        pub fn swing(&mut self) {}
        pub fn oil(&mut self) {} //~ the usage does not name it
        pub fn shut(self) {}
    }

    fn call() {
        let mut door: Door<door::Open> = Door::new();
        door.oil();
        door.swing();
        Door::<door::Stuck>::from(door).shut();
    }
}

mod offered_twice {
    struct Raw;

    #[mool::class(Dial = lin{new; A} where A = lin{&mut turn + turn; A + end})] //~ offers `turn` twice
    impl Raw {
        pub fn new() -> Self { Raw }
        pub fn turn(&mut self) {}
    }
}

mod named_like_its_type {
    struct Lease;

    #[mool::class(Lease = lin{new; lin{end}})] //~ [escapes]
    impl Lease {
        pub fn new() -> Self { Lease }
    }
}

mod unnamed {
    struct Raw;

    macro_rules! class {
        () => {
            #[mool::class($crate::Door = lin{new; lin{end}})] //~ [syntax]
            impl Raw {}
        };
    }
    class!();
}

mod named_but_unsafe {
    struct Raw;

    #[mool::class(Reader = lin{new; lin{&handle + end}})]
    impl Raw {
        pub fn new() -> Self { Raw }
        pub unsafe fn handle(&self) {} //~ is `unsafe`
    }
}

mod rewritten {
    mool::mool! {
        extern class Client {
            usage lin{new; lin{&mut fetch + end}};
            impl String {
                fn new() -> Self;
                #[tokio::main]
                async fn fetch(&mut self) {} //~ gets another signature from `#[tokio::main]`
            }
        }
    }
}

mod one_name_twice {
    pub struct Raw;

    mool::mool! {
        extern class Meter {
            usage lin{new; A} where A = lin{&mut read + end};
            impl Raw { fn new() -> Self { Raw } fn read(&mut self, channel: u8) -> u8 { channel } }
            impl Raw { fn read(&mut self) -> u8 { 0 } } //~ [duplicate-name]
        }
    }
}

mod imports_for_the_macro_alone {
    use std::collections::VecDeque;
    use std::io::Write;

    mool::mool! {
        extern class Jobs {
            usage lin{new; Missing}; //~ has no state `Missing`
            impl VecDeque<u8> { fn new() -> Self; fn flush(&mut self) -> std::io::Result<()>; }
        }
    }
}
