//! In this edition a trait object needs no `dyn`.

#![allow(bare_trait_objects)]

struct Hooks;

#[mool::class(Events = lin{new; Open} where Open = lin{&mut each + &mut boxed + end})]
impl Hooks {
    pub fn new() -> Self { Hooks }
    pub fn each(&mut self, _hook: &Fn(u8)) {}
    pub fn boxed(&mut self, _hook: Box<FnMut(u8) -> u8 + Send>) {}
}

fn call() {
    let mut events = Events::new();
    events.each(&|_| {});
    events.boxed(Box::new(|it| it));
}
