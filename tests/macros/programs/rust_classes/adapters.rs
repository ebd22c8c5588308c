// Adapters on a foreign type, and declarations that are narrower than the method or reach it through `Deref`.

mool::mool! {
    extern class Line {
        usage lin{new; Open} where
            Open = lin{&mut push + &mut push_str + &mut write_fmt + seal; Sealed}
            Sealed = lin{into_bytes; end};

        impl String {
            fn new() -> Self;
            /// `self.push` is the type's own method, and never an adapter.
            fn push(&mut self, letter: char) -> usize {
                self.push(letter.to_ascii_uppercase());
                self.len()
            }
            fn push_str(&mut self, text: &str);
            fn write_fmt(&mut self, text: std::fmt::Arguments<'_>) -> std::fmt::Result;
            fn starts_with(&self, prefix: char) -> bool;
            fn trim(&self) -> &str;
            fn numbers<T: std::str::FromStr>(&self) -> impl Iterator<Item = T> {
                self.split(' ').filter_map(|word| word.parse().ok())
            }
            fn seal(mut self, (open, close): (char, char)) -> Self {
                self.push(close);
                let mut sealed = Self::from(open);
                sealed += &format!("{self}");
                sealed
            }
            fn into_bytes(self) -> Vec<u8>;
        }
    }
}

// The class finds `write_fmt` because this trait is in scope.
use std::fmt::Write;

fn main() {
    let mut line = Line::new();
    assert_eq!(line.push('a'), 1);
    line.push_str(" 1");
    write!(line, " {} ", 2).unwrap();
    assert!(line.starts_with('A'));
    assert_eq!(line.trim(), "A 1 2");
    assert_eq!(line.numbers::<u8>().sum::<u8>(), 3);
    let sealed: Line<line::Sealed> = line.seal(('[', ']'));
    assert_eq!(sealed.into_bytes(), b"[A 1 2 ]");
}
