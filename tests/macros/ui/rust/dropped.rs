#![deny(unused_must_use)]

include!("../file.rs");

fn main() {
    File::new(3).open();
    File::new(3).open().eof();
}
