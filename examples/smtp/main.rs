//! Sends mail through the protocol in client.mool, to a server that this example starts itself.

mod server;

use std::error::Error;

use reply::Choice::{Accepted, Refused};
use server::Server;

mool::include_mool!("examples/smtp/client.mool");

fn main() -> Result<(), Box<dyn Error>> {
    let server = Server::start()?;
    let recipients = ["bruno@example.com", "clara@example.org", "duarte@example.org"];
    for refusal in send(&server.address, "ana@example.org", &recipients, "Lunch at one?")? {
        println!("refused: {refusal}");
    }
    for mail in server.received()? {
        println!("delivered to {}: {}", mail.recipients.join(" and "), mail.lines.join("\n"));
    }
    Ok(())
}

/// Sends a message to the recipients that the server accepts, and gives its refusals of the others.
fn send(server: &str, from: &str, to: &[&str], message: &str) -> Result<Vec<String>, String> {
    let mut unaddressed = Smtp::new(server)?.greet("example.org")?.sender(from)?;
    let mut recipients = to.iter();
    let mut refusals = Vec::new();

    // There is no `data` to call until a recipient has been accepted.
    let mut addressed = loop {
        let Some(recipient) = recipients.next() else {
            unaddressed.quit()?;
            return Ok(refusals);
        };
        match unaddressed.recipient(recipient)? {
            Accepted(next) => break next,
            Refused(next, why) => {
                refusals.push(format!("{recipient}: {why}"));
                unaddressed = next;
            }
        }
    };
    for recipient in recipients {
        addressed = match addressed.recipient(recipient)? {
            Accepted(next) => next,
            Refused(next, why) => {
                refusals.push(format!("{recipient}: {why}"));
                next
            }
        };
    }
    addressed.data(message)?.quit()?;
    Ok(refusals)
}

#[cfg(test)]
mod tests {
    use super::server::{Mail, Server};

    fn session(from: &str, to: &[&str]) -> (Result<Vec<String>, String>, Vec<Mail>) {
        let server = Server::start().unwrap();
        let outcome = super::send(&server.address, from, to, "one\n.\ntwo");
        (outcome, server.received().unwrap())
    }

    #[test]
    fn mail_goes_to_the_accepted_recipients() {
        let to = ["b@example.com", "c@example.org", "d@example.net", "e@example.org"];
        let (refusals, received) = session("a@example.org", &to);
        assert_eq!(
            refusals.unwrap(),
            ["b@example.com: 550 no such mailbox", "d@example.net: 550 no such mailbox"]
        );
        let [mail] = &received[..] else { panic!("received {received:?}") };
        assert_eq!(mail.recipients, ["c@example.org", "e@example.org"]);
        assert_eq!(mail.lines, ["one", ".", "two"]);
    }

    #[test]
    fn nothing_is_sent_without_a_recipient() {
        let (refusals, received) = session("a@example.org", &["b@example.com"]);
        assert_eq!((refusals.unwrap().len(), received), (1, vec![]));
    }

    #[test]
    fn a_failure_ends_the_session() {
        let refused = session("nobody", &["c@example.org"]);
        assert_eq!(refused, (Err("550 no such mailbox".into()), vec![]));
        let two_lines = session("a@example.org", &["c@example.org>\r\nDATA"]);
        assert_eq!(two_lines, (Err("a command must be one line".into()), vec![]));
    }
}
