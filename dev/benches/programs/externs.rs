mod digest;

fn main() {
    let mut digest = digest::Digest::new();
    let mut value = 0;
    while digest.is_hungry() {
        digest.feed(value);
        value += 1;
    }
    println!("{}", digest.finish());
}
