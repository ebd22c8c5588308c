// A state that offers only some of a trait's methods does not implement it.

use std::io::{self, Write};

mool::mool! {
    extern class Out {
        usage lin{new; Open} where Open = lin{&mut write + flush; end + end};

        impl Vec<u8> {
            fn new() -> Self;
        }
        impl Write for Vec<u8> {
            fn write(&mut self, data: &[u8]) -> io::Result<usize>;
            fn flush(&mut self) -> io::Result<()>;
        }
    }
}

fn greet(sink: &mut impl Write) {
    sink.write_all(b"hello").unwrap();
}

fn main() {
    let mut out = Out::new();
    assert_eq!(out.write(b"oh, ").unwrap(), 4);
    greet(&mut out);
    out.flush().unwrap();
}
