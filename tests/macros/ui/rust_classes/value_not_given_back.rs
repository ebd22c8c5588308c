// After `throws V` the object lives on, so a method that takes `self` must give the value back.

struct Ticket(u8);

#[mool::class(Entry = lin{new; Bought} where Bought = lin{stamp; Stamped throws Bought + end} Stamped = lin{end})]
impl Ticket {
    pub fn new() -> Self {
        Self(1)
    }
    pub fn stamp(self) -> Result<Self, String> {
        self.0.checked_sub(1).map(Self).ok_or("used up".to_owned())
    }
}

fn main() {
    assert!(Ticket::new().stamp().is_ok());
}
