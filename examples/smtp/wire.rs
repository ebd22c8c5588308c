//! SMTP's lines over TCP.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::net::TcpStream;

use super::Reply;

#[derive(Debug)]
pub struct Wire(BufReader<TcpStream>);

impl Wire {
    pub fn connect(address: &str) -> io::Result<Self> {
        Ok(Self(BufReader::new(TcpStream::connect(address)?)))
    }

    pub fn reply(&mut self) -> io::Result<Reply> {
        for line in self.0.by_ref().lines() {
            let line = line?;
            match line.as_bytes() {
                [_, _, _, b'-', ..] => {} // The reply goes on in the next line.
                [b'2' | b'3', ..] => return Ok(Reply::Accepted),
                _ => return Ok(Reply::Refused(line)),
            }
        }
        Err(io::Error::new(ErrorKind::UnexpectedEof, "the server hung up"))
    }

    pub fn command(&mut self, line: &str) -> io::Result<()> {
        if line.contains(['\r', '\n']) {
            return Err(io::Error::new(ErrorKind::InvalidInput, "a command must be one line"));
        }
        self.0.get_mut().write_all(format!("{line}\r\n").as_bytes())
    }

    /// A line with only a dot ends the text, so a dot that begins any other line is doubled.
    pub fn text(&mut self, lines: &str) -> io::Result<()> {
        let mut text = String::new();
        for line in lines.lines().flat_map(|line| line.split('\r')) {
            text.extend([if line.starts_with('.') { "." } else { "" }, line, "\r\n"]);
        }
        self.0.get_mut().write_all((text + ".\r\n").as_bytes())
    }

    pub fn hang_up(self) {}
}
