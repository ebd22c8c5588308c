pub fn length(text: &str) -> i64 {
    std::hint::black_box(text).len() as i64
}
