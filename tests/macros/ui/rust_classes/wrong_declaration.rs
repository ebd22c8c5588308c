// rustc reports a declaration that does not fit the real method, at that declaration.

mool::mool! {
    extern class Text {
        usage lin{new; Open} where Open = lin{&mut push + end};

        impl String {
            fn new() -> Self;
            fn push(&mut self, letter: char);
            fn len(&self) -> u32;
        }
    }
}

fn main() {
    let mut text = Text::new();
    text.push('a');
    assert_eq!(text.len(), 1);
}
