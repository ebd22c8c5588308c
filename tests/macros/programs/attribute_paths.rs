//! Each attribute has one mistake. The runtime is called `renamed`, and `::mool` is a stand-in.

extern crate self as mool;

pub mod class {
    macro_rules! expand {
        ($($input:tt)*) => { compile_error!("fell back"); }; //~ fell back
    }
    pub(crate) use expand;
}

mod facade {
    pub use renamed::class;
}

struct Hinge;

#[renamed::class(Door: end)] //~ [syntax]
impl Hinge {
    fn new() -> Self {
        "still checked" //~ E0308
    }
}

#[ :: renamed :: class (Gate = lin{missing; end}; module = states)] //~ error: [
impl Hinge {}

#[cfg_attr(all(), facade::class(Hatch =))] //~ [syntax]
impl Hinge {}

#[renamed::class]
impl Hinge {} //~ [syntax]

#[renamed::class(Post = end)]
struct Post; //~ [syntax]

macro_rules! by_name {
    ($name:ident) => {
        #[renamed::class($name: end)] //~ [syntax]
        impl Hinge {}
    };
}
by_name!(Flap);

macro_rules! by_path {
    ($attribute:path) => {
        #[$attribute(Lid = end)]
        impl Hinge {}
    };
}
by_path!(renamed::class);

fn in_a_function() {
    use renamed::class as typestate;
    struct Latch;

    #[typestate(Lock: end)] //~ [syntax]
    impl Latch {}

    let _: Lock<lock::Any> = Lock::new();
}

fn the_names_are_declared(_: Door<door::Open>, _: Gate<states::Open>, _: Hatch, _: Flap) {
    let _: Hinge = Hinge::new();
    let _: Post = Post;
}

/// `gen` is no keyword before the edition 2024.
pub mod older_edition {
    pub struct Dice;

    #[renamed::class(Roll = lin{new; lin{gen; end}})]
    impl Dice {
        pub fn new() -> Self { Dice }
        pub fn gen(self, gen: u8) -> u8 { gen }
    }

    pub fn roll() -> u8 { Roll::new().gen(6) }
}
