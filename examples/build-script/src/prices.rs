pub fn price_of(item: &str) -> i64 {
    if item == "teapot" { 30 } else { 5 }
}
