pub struct Tally(i64);

impl Tally {
    pub fn new() -> Self {
        Self(0)
    }

    pub fn total(&self) -> i64 {
        self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0 == 0
    }

    pub fn add(&mut self, more: i64) -> Result<(), &'static str> {
        self.0 += (more > 0).then_some(more).ok_or("not positive")?;
        Ok(())
    }

    pub fn clear(&mut self) {
        self.0 = 0;
    }

    pub fn freeze(&mut self) {}

    pub fn close(self, bonus: i64) -> i64 {
        self.0 + bonus
    }
}
