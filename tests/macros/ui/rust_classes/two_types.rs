// A state holds one Rust type.

mool::mool! {
    extern class Text {
        usage lin{new; Open} where
            Open = lin{clear; Done + into_bytes; Done}
            Done = lin{end};

        impl String {
            fn new() -> Self;
            fn clear(&mut self);
            fn into_bytes(self) -> Vec<u8>;
        }
        impl Vec<u8> {}
    }
}

fn main() {}
