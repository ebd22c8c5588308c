pub fn threads() -> i64 {
    std::hint::black_box(if cfg!(row = "counter-4-threads") { 4 } else { 1 })
}
