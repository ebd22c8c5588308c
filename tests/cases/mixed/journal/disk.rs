use std::fs::File;
use std::io::{Result, Write};

pub struct Log(File);

impl Log {
    pub fn new(path: &str) -> Result<Self> {
        File::options().create(true).read(true).append(true).open(path).map(Self)
    }
    pub fn lock(&self) -> Result<()> { self.0.lock() }
    pub fn add(&mut self, line: &str) -> Result<()> { writeln!(self.0, "{line}") }
    pub fn unlock(&self) -> Result<()> { self.0.unlock() }
}
