//! The loop of `externs.rs`, through the classes of `rust_class.mool`.

mod generated;

#[cfg(row = "class-borrowing")]
fn main() {
    let mut digest = generated::Borrowing::new();
    let mut value = 0;
    while digest.is_hungry() {
        digest.feed(value);
        value += 1;
    }
    println!("{}", digest.finish());
}

#[cfg(row = "class-consuming")]
fn main() {
    use generated::mool::Choice;

    let mut digest = generated::Consuming::new();
    let mut value = 0;
    let full = loop {
        match digest.is_hungry() {
            Choice::True(hungry) => digest = hungry.feed(value),
            Choice::False(full) => break full,
        }
        value += 1;
    };
    println!("{}", full.finish());
}
