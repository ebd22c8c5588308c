//! Each test starts a server on a loopback port, and sends mail to it.

mod server;

use std::io;

use server::{Server, Session};

const TEXT: &str = "one\n.\ntwo";

fn session(
    from: &'static str,
    to: &'static [&str],
    text: &'static str,
) -> (io::Result<Vec<String>>, Session) {
    let server = Server::start().unwrap();
    let address = server.address.clone();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build().unwrap();
    let client = runtime.spawn(async move { smtp::send(&address, from, to, text).await });
    (runtime.block_on(client).unwrap(), server.session().unwrap())
}

#[test]
fn mail_goes_to_the_accepted_recipients() {
    let to = &["b@example.com", "c@example.org", "d@example.net", "e@example.org"];
    let (refusals, Session { received, ended_with_quit }) = session("a@example.org", to, TEXT);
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
    assert_eq!(refusals.unwrap().len(), 1);
    assert_eq!(session, Session { received: Vec::new(), ended_with_quit: true });
}

#[test]
fn a_refusal_is_kept_whole_and_ends_the_session() {
    let (outcome, session) = session("a@example.org", &["c@example.org"], "");
    let why = "554-the message is empty\n554 nothing was delivered";
    assert_eq!(outcome.unwrap_err().to_string(), why);
    assert_eq!(session, Session::default());
}

#[test]
fn an_address_cannot_add_a_command() {
    let (outcome, session) = session("a@example.org", &["c@example.org>\r\nDATA"], TEXT);
    assert_eq!(outcome.unwrap_err().kind(), io::ErrorKind::InvalidInput);
    assert_eq!(session, Session::default());
}
