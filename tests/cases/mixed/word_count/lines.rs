//! The Rust behind text_file.mool. It knows nothing of the protocol.

use std::fs::File;
use std::io::{self, BufRead, BufReader};

pub struct TextFile(BufReader<File>);

impl TextFile {
    pub fn open(path: &str) -> io::Result<Self> {
        Ok(Self(BufReader::new(File::open(path)?)))
    }

    pub fn at_end(&mut self) -> io::Result<bool> {
        Ok(self.0.fill_buf()?.is_empty())
    }

    pub fn read_line(&mut self) -> io::Result<String> {
        let mut line = String::new();
        self.0.read_line(&mut line)?;
        Ok(line)
    }

    pub fn close(self) {}
}

pub fn words_in(line: &str) -> i64 {
    line.split_whitespace().count() as i64
}

pub fn next_input() -> io::Result<Option<String>> {
    io::stdin().lines().next().transpose()
}
