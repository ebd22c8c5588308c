// `&m` needs a method that takes `&self`.

mool::mool! {
    extern class Text {
        usage lin{new; Open} where Open = lin{&push + end};

        impl String {
            fn new() -> Self;
            fn push(&mut self, letter: char);
        }
    }
}

fn main() {}
