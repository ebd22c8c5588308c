// Three Rust types with different parameters, two of which have the names of their states.

struct Offer(u8);
struct Handshake<'k, S> {
    key: &'k str,
    stream: S,
}
struct Session<S: Extend<u8>> {
    shift: u8,
    stream: S,
}

impl Offer {
    fn new(version: u8) -> Self {
        Self(version)
    }
    fn id(&self) -> u8 {
        self.0
    }
    fn over<'k, S>(self, stream: S, key: &'k str) -> Handshake<'k, S> {
        Handshake { key, stream }
    }
}

impl<'k, S> Handshake<'k, S> {
    fn id(&self) -> &'k str {
        self.key
    }
    fn finish(self) -> Session<S>
    where
        S: Extend<u8>,
    {
        Session { shift: self.key.len() as u8, stream: self.stream }
    }
}

impl<S: Extend<u8>> Session<S> {
    fn send(&mut self, byte: u8) {
        self.stream.extend([byte + self.shift]);
    }
    fn finish(self) -> S {
        self.stream
    }
}

mool::mool! {
    extern class Link {
        usage lin{new; Start} where
            Start = lin{over; Handshake}
            Handshake = lin{finish; Session + end}
            Session = lin{&mut send + finish; end};

        impl Offer {
            fn new(version: u8) -> Self;
            fn id(&self) -> u8;
            fn over<'k, S>(self, stream: S, key: &'k str) -> Handshake<'k, S>;
        }
        impl<'k, S> Handshake<'k, S> {
            fn id(&self) -> &'k str;
        }
        impl<'a, T> Handshake<'a, T> where T: Extend<u8> {
            fn finish(self) -> Session<T>;
        }
        impl<S: Extend<u8>> Session<S> {
            fn send(&mut self, byte: u8);
            fn finish(self) -> S;
        }
    }
}

fn main() {
    let key = String::from("abc");
    let start: Link<link::Start> = Link::new(2);
    assert_eq!(start.id(), 2);
    let shaking: Link<link::Handshake<'_, Vec<u8>>> = start.over(Vec::new(), &key);
    let id: &str = shaking.id();
    let mut session: Link<link::Session<Vec<u8>>> = shaking.finish();
    assert_eq!(id, "abc");
    drop(key);
    session.send(1);
    assert_eq!(session.finish(), [4]);
    assert_eq!(size_of::<Link<link::Start>>(), 1);

    // The bound of the second block for `Handshake` is asked only of its own methods.
    assert_eq!(Link::new(1).over((), "k").id(), "k");
}
