use std::fmt::Write;
use std::hint::black_box;

mod text;

fn main() {
    let mut page = String::new();
    for _ in 0..black_box(5000) {
        let mut line = String::new();
        for column in 0..1000_i64 {
            line.push_str("item ");
            write!(line, "{column}").unwrap();
            line.push_str(", ");
        }
        page.push_str(&line);
        page.push('\n');
    }
    println!("{}", text::length(&page));
}
