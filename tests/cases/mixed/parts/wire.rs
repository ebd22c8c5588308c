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
        let mut lines = Vec::new();
        for read in self.0.by_ref().lines() {
            let line = read?;
            let goes_on = line.as_bytes().get(3) == Some(&b'-');
            let is_accepted = line.starts_with(['2', '3']);
            lines.push(line);
            match (goes_on, is_accepted) {
                (true, _) => {}
                (false, true) => return Ok(Reply::Accepted),
                (false, false) => return Ok(Reply::Refused(lines.join("\n"))),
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
