// An `unsafe fn` cannot be offered.

mool::mool! {
    extern class Bytes {
        usage lin{new; Open} where Open = lin{&mut set_len + end};

        impl Vec<u8> {
            fn new() -> Self;
            unsafe fn set_len(&mut self, length: usize);
        }
    }
}

fn main() {}
