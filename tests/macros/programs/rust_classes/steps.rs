// Each receiver that a step may have, and a choice by `bool`.

use mool::Choice;

struct Counter(u32);

#[mool::class(Count = lin{new; Fresh} where
    Fresh   = lin{peek; Seen}
    Seen    = lin{bump; Bumped}
    Bumped  = lin{scale; Scaled}
    Scaled  = lin{is_even; <Even + end> + is_small; <Even + Scaled>}
    Even    = lin{show; end + drain; end + into_inner; end}
)]
impl Counter {
    fn new(start: u32) -> Self {
        Self(start)
    }
    fn peek(&self) -> u32 {
        self.0
    }
    fn bump(&mut self, (low, high): (u32, u32), _: ()) {
        self.0 += low + high;
    }
    fn scale(mut self, mut by: u32) -> Counter {
        by += 1;
        self.0 *= by;
        self
    }
    fn is_even(&self) -> bool {
        self.0 % 2 == 0
    }
    fn is_small(&mut self) -> bool {
        self.0 /= 2;
        self.0 < 3
    }
    fn show(&self) -> String {
        self.0.to_string()
    }
    fn drain(&mut self) -> u32 {
        std::mem::take(&mut self.0)
    }
    fn into_inner(self) -> Self {
        self
    }
}

use count::{Bumped, Even, Fresh, Scaled, Seen};

fn scaled(start: u32) -> Count<Scaled> {
    let (seen, value) = Count::new(start).peek();
    assert_eq!(value, start);
    seen.bump((1, 1), ()).scale(2)
}

fn main() {
    let _: fn(Count<Fresh>) -> (Count<Seen>, u32) = Count::peek;
    let _: fn(Count<Seen>, (u32, u32), ()) -> Count<Bumped> = Count::bump;
    let _: fn(Count<Bumped>, u32) -> Count<Scaled> = Count::scale;
    let _: fn(Count<Scaled>) -> Choice<Count<Even>, ()> = Count::is_even;
    let _: fn(Count<Scaled>) -> Choice<Count<Even>, Count<Scaled>> = Count::is_small;
    let _: fn(Count<Even>) -> String = Count::show;
    let _: fn(Count<Even>) -> u32 = Count::drain;
    let _: fn(Count<Even>) -> Counter = Count::into_inner;

    assert!(matches!(scaled(1).is_even(), Choice::False(())));
    let Choice::True(even) = scaled(2).is_even() else { panic!() };
    assert_eq!(even.show(), "12");
    let Choice::False(large) = scaled(1).is_small() else { panic!() };
    let Choice::True(small) = large.is_small() else { panic!() };
    assert_eq!(small.into_inner().0, 2);
}
