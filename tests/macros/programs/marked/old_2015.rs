//! In this edition `::core` means something else.

extern crate mool;

struct Raw;

#[mool::class(Out = lin{new; Open} where Open = lin{clsoe; end})] //~ has no method `clsoe`
impl Raw {
    pub fn new() -> Self { Raw }
    pub fn close(self) {}
}

mool::mool! {
    class Lamp { int size() { true; } } //~ [type-mismatch]
}
