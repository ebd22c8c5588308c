//! Just enough of a mail server for one session. It takes mail for example.org only.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::thread::{self, JoinHandle};

#[derive(Debug, Default, PartialEq)]
pub struct Mail {
    pub recipients: Vec<String>,
    pub lines: Vec<String>,
}

/// What a client did.
#[derive(Debug, Default, PartialEq)]
pub struct Session {
    pub received: Vec<Mail>,
    pub ended_with_quit: bool,
}

pub struct Server {
    pub address: String,
    session: JoinHandle<io::Result<Session>>,
}

impl Server {
    /// Listens on a free loopback port.
    pub fn start() -> io::Result<Self> {
        let listener = TcpListener::bind("127.0.0.1:0")?;
        let address = listener.local_addr()?.to_string();
        Ok(Self { address, session: thread::spawn(move || serve(&listener.accept()?.0)) })
    }

    /// Waits for the session to end.
    pub fn session(self) -> io::Result<Session> {
        self.session.join().expect("the server does not panic")
    }
}

fn serve(mut client: &TcpStream) -> io::Result<Session> {
    let mut lines = BufReader::new(client).lines().map_while(Result::ok);
    let mut say = |reply: &str| client.write_all(format!("{reply}\r\n").as_bytes());
    let (mut received, mut mail) = (Vec::new(), Mail::default());
    say("220 example.org")?;
    while let Some(line) = lines.next() {
        let address = line.split(['<', '>']).nth(1).unwrap_or_default();
        match line.get(..4) {
            Some("HELO") => say("250-example.org\r\n250 hello")?,
            Some("MAIL") if address.contains('@') => say("250 ok")?,
            Some("RCPT") if address.ends_with("@example.org") => {
                mail.recipients.push(address.to_owned());
                say("250 ok")?;
            }
            Some("MAIL" | "RCPT") => say("550 no such mailbox")?,
            Some("DATA") if !mail.recipients.is_empty() => {
                say("354 go ahead")?;
                let text = lines.by_ref().take_while(|line| line != ".");
                mail.lines.extend(text.map(|line| line.strip_prefix('.').unwrap_or(&line).into()));
                let complete = std::mem::take(&mut mail);
                if complete.lines.is_empty() {
                    say("554-the message is empty\r\n554 nothing was delivered")?;
                } else {
                    received.push(complete);
                    say("250 queued")?;
                }
            }
            Some("QUIT") => {
                say("221 bye")?;
                return Ok(Session { received, ended_with_quit: true });
            }
            _ => say("503 bad sequence of commands")?,
        }
    }
    Ok(Session { received, ended_with_quit: false })
}
