use std::fmt;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Noisy(String);

impl Noisy {
    pub fn new(name: &str) -> Self {
        Self(name.to_owned())
    }

    pub fn name(&self) -> String {
        self.0.clone()
    }

    pub fn max(&self) -> i64 {
        7
    }

    pub fn rename(&mut self, name: &str) {
        self.0 = name.to_owned();
    }
}

impl fmt::Display for Noisy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Drop for Noisy {
    fn drop(&mut self) {
        println!("drop {}", self.0);
    }
}
