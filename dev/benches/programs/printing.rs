fn main() {
    for line in 0..1_000_000_i64 {
        println!("line {line}");
    }
}
