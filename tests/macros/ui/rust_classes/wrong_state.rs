// A `&self` method that the usage names is offered only where it is named.

struct Sensor(u8);

#[mool::class(Probe = lin{new; Cold} where Cold = lin{warm; Warm} Warm = lin{&value + end})]
impl Sensor {
    pub fn new() -> Self {
        Self(0)
    }
    pub fn warm(&mut self) {
        self.0 = 20;
    }
    pub fn value(&self) -> u8 {
        self.0
    }
}

fn main() {
    assert_eq!(Probe::new().value(), 20);
}
