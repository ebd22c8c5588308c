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
    for mail in server.session()?.received {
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
    use super::server::{Server, Session};
    use super::{Accepted, Smtp};

    const TEXT: &str = "one\n.\ntwo";
    const NOTHING_SENT: Session = Session { received: Vec::new(), ended_with_quit: true };

    fn session(from: &str, to: &[&str], text: &str) -> (Result<Vec<String>, String>, Session) {
        let server = Server::start().unwrap();
        let outcome = super::send(&server.address, from, to, text);
        (outcome, server.session().unwrap())
    }

    #[test]
    fn mail_goes_to_the_accepted_recipients() {
        let to = ["b@example.com", "c@example.org", "d@example.net", "e@example.org"];
        let (refusals, Session { received, ended_with_quit }) = session("a@example.org", &to, TEXT);
        assert_eq!(
            refusals.unwrap(),
            ["b@example.com: 550 no such mailbox", "d@example.net: 550 no such mailbox"]
        );
        let [mail] = &received[..] else { panic!("received {received:?}") };
        assert_eq!(mail.recipients, ["c@example.org", "e@example.org"]);
        assert_eq!(mail.lines, ["one", ".", "two"]);
        assert!(ended_with_quit);
    }

    #[test]
    fn nothing_is_sent_without_a_recipient() {
        let (refusals, session) = session("a@example.org", &["b@example.com"], TEXT);
        assert_eq!((refusals.unwrap().len(), session), (1, NOTHING_SENT));
    }

    #[test]
    fn a_refusal_is_kept_whole_and_followed_by_quit() {
        let bad_sender = session("nobody", &["c@example.org"], TEXT);
        assert_eq!(bad_sender, (Err("550 no such mailbox".into()), NOTHING_SENT));
        let why = "554-the message is empty\n554 nothing was delivered";
        let bad_message = session("a@example.org", &["c@example.org"], "");
        assert_eq!(bad_message, (Err(why.into()), NOTHING_SENT));
    }

    #[test]
    fn an_addressed_message_can_be_abandoned() -> Result<(), String> {
        let server = Server::start().unwrap();
        let unaddressed = Smtp::new(&server.address)?.greet("example.org")?.sender("a@b.org")?;
        let Accepted(addressed) = unaddressed.recipient("c@example.org")? else { panic!() };
        addressed.quit()?;
        assert_eq!(server.session().unwrap(), NOTHING_SENT);
        Ok(())
    }

    #[test]
    fn an_address_cannot_add_a_command() {
        let two_lines = session("a@example.org", &["c@example.org>\r\nDATA"], TEXT);
        assert_eq!(two_lines, (Err("a command must be one line".into()), NOTHING_SENT));
    }
}
