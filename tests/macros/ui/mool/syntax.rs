mool::mool! {
    class Counter {
        int count;
        void add() { ++count; }
        int big() { 1L; }
        #[cfg(unix)]
        string raw() { r"text"; }
    }
}

fn main() {
    let _: Counter = Counter::new();
}
