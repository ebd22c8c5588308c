//! A protocol on a type of your own: an async mail client, which has no `data` to call until the
//! server has accepted a recipient.
//!
//! ```
//! # use smtp::{Smtp, state};
//! async fn finish(client: Smtp<state::Addressed>) -> std::io::Result<()> {
//!     client.data("Lunch at one?").await?.quit().await
//! }
//! ```
//!
//! ```compile_fail,E0599
//! # use smtp::{Smtp, state};
//! async fn finish(client: Smtp<state::Unaddressed>) -> std::io::Result<()> {
//!     client.data("Lunch at one?").await?.quit().await
//! }
//! ```

use std::io::{self, ErrorKind};

use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpStream, ToSocketAddrs};

/// What the server said. A refusal has all its lines.
enum Reply {
    Accepted,
    Refused(String),
}

struct Connection(BufReader<TcpStream>);

/// A session with a mail server. A call that fails, or is cancelled, closes the connection.
#[mool::class(pub Smtp = lin{connect; Ready} where
    Ready       = lin{sender; Unaddressed + quit; end}
    Unaddressed = lin{recipient; <Accepted: Addressed, Refused(String): Unaddressed> + quit; end}
    Addressed   = lin{
        recipient; <Accepted: Addressed, Refused(String): Addressed> + data; Ready + quit; end
    };
    module = state
)]
impl Connection {
    /// Waits for the server's greeting, and answers it as `domain`.
    pub async fn connect(server: impl ToSocketAddrs, domain: &str) -> io::Result<Self> {
        let mut connection = Self(BufReader::new(TcpStream::connect(server).await?));
        connection.reply().await?.require()?;
        connection.command(&format!("HELO {domain}")).await?.require()?;
        Ok(connection)
    }

    /// Begins a message.
    pub async fn sender(&mut self, address: &str) -> io::Result<()> {
        self.command(&format!("MAIL FROM:<{address}>")).await?.require()
    }

    /// Adds a recipient. The session goes on if the server refuses this one.
    pub async fn recipient(&mut self, address: &str) -> io::Result<Reply> {
        self.command(&format!("RCPT TO:<{address}>")).await
    }

    /// Sends the message to the recipients that were accepted.
    pub async fn data(&mut self, message: &str) -> io::Result<()> {
        self.command("DATA").await?.require()?;
        // A line with only a dot ends the text, so a dot that begins any other line is doubled.
        let mut text = String::new();
        for line in message.lines().flat_map(|line| line.split('\r')) {
            text.extend([if line.starts_with('.') { "." } else { "" }, line, "\r\n"]);
        }
        self.0.write_all(text.as_bytes()).await?;
        self.command(".").await?.require()
    }

    /// Says goodbye, which abandons a message that was not sent.
    pub async fn quit(mut self) -> io::Result<()> {
        self.command("QUIT").await?.require()
    }

    async fn command(&mut self, line: &str) -> io::Result<Reply> {
        if line.contains(['\r', '\n']) {
            return Err(io::Error::new(ErrorKind::InvalidInput, "a command must be one line"));
        }
        self.0.write_all(format!("{line}\r\n").as_bytes()).await?;
        self.reply().await
    }

    async fn reply(&mut self) -> io::Result<Reply> {
        let mut lines = Vec::new();
        while let Some(line) = (&mut self.0).lines().next_line().await? {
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
}

impl Reply {
    fn require(self) -> io::Result<()> {
        match self {
            Self::Accepted => Ok(()),
            Self::Refused(why) => Err(io::Error::other(why)),
        }
    }
}

/// Sends a message to the recipients that the server accepts, and gives its refusals of the others.
pub async fn send(server: &str, from: &str, to: &[&str], message: &str) -> io::Result<Vec<String>> {
    use state::AfterRecipient::{Accepted, Refused};

    let mut unaddressed = Smtp::connect(server, "localhost").await?.sender(from).await?;
    let mut recipients = to.iter();
    let mut refusals = Vec::new();
    let mut addressed = loop {
        let Some(recipient) = recipients.next() else {
            unaddressed.quit().await?;
            return Ok(refusals);
        };
        match unaddressed.recipient(recipient).await? {
            Accepted(next) => break next,
            Refused(next, why) => {
                refusals.push(format!("{recipient}: {why}"));
                unaddressed = next;
            }
        }
    };
    for recipient in recipients {
        addressed = match addressed.recipient(recipient).await? {
            Accepted(next) => next,
            Refused(next, why) => {
                refusals.push(format!("{recipient}: {why}"));
                next
            }
        };
    }
    addressed.data(message).await?.quit().await?;
    Ok(refusals)
}
