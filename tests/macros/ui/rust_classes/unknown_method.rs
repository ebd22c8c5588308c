// The usage names a method that the block lacks.

struct Lamp;

#[mool::class(Light = lin{new; Off} where
    Off = lin{switch_on; On + end}
    On  = lin{switch_of; Off}
)]
impl Lamp {
    fn new() -> Self {
        Self
    }
    fn switch_on(&mut self) {}
    fn switch_off(&mut self) {}
}

fn main() {
    let mut lamp = Lamp::new();
    lamp.switch_on();
    lamp.switch_off();
}
