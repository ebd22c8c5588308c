// The attribute on a generic type: borrowing offers, a getter that the usage does not name, and the guard.

use std::io::{self, Write};

struct Packet<W> {
    sink: W,
    bytes: Vec<u8>,
}

/// A packet that must be sent once it has a header.
#[mool::class(Message = lin{new; Empty} where
    Empty = lin{header; Body + end}
    Body  = lin{&mut write + &payload + send; end}
)]
impl<W: Write> Packet<W> {
    pub fn new(sink: W) -> Self {
        Self { sink, bytes: Self::buffer() }
    }
    pub fn header(&mut self, kind: u8) {
        self.push(&[kind]);
    }
    pub fn write(&mut self, data: &[u8]) -> usize {
        self.push(data);
        data.len()
    }
    pub fn payload(&self) -> &[u8] {
        &self.bytes[1..]
    }
    pub fn len(&self) -> usize {
        self.bytes.len()
    }
    pub fn send(mut self) -> io::Result<W> {
        self.sink.write_all(&self.bytes)?;
        Ok(self.sink)
    }

    // Neither a private method nor a function without a receiver needs a place in the usage.
    fn push(&mut self, data: &[u8]) {
        self.bytes.extend(data);
    }
    pub fn buffer() -> Vec<u8> {
        Vec::with_capacity(16)
    }
}

type Empty = Message<message::Empty<Vec<u8>>>;
type Body = Message<message::Body<Vec<u8>>>;

fn main() {
    let _: fn(Vec<u8>) -> Empty = Empty::new;
    let _: fn(Empty, u8) -> Body = Empty::header;
    let _: fn(&mut Body, &[u8]) -> usize = Body::write;
    let _: fn(&Body) -> &[u8] = Body::payload;
    let _: fn(Body) -> io::Result<Vec<u8>> = Body::send;
    assert_eq!(size_of::<Body>(), size_of::<Packet<Vec<u8>>>());

    let mut wire = Vec::new();
    let empty = Message::new(&mut wire);
    assert_eq!(empty.len(), 0);
    let mut body = empty.header(7);
    assert_eq!(body.write(b"hi"), 2);
    assert_eq!((body.len(), body.payload()), (3, &b"hi"[..]));
    assert!(format!("{body:?}").contains("Body"));
    body.send().unwrap();
    assert_eq!(wire, b"\x07hi");

    drop(Message::new(io::sink()));
    mool::abandon(Message::new(io::sink()).header(1));
    let dropped = std::panic::catch_unwind(|| drop(Message::new(io::sink()).header(1)));
    assert_eq!(dropped.is_err(), cfg!(debug_assertions));
}
