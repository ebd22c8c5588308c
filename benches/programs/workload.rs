pub fn threads() -> i64 {
    std::env::args().nth(1).and_then(|count| count.parse().ok()).expect("a number of threads")
}
