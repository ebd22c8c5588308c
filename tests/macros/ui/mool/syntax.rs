mool::mool! {
    class Counter {
        int count; Counter() { count = 0; }
        void add() { ++count; }
        int big() { 1L; }
        #[cfg(unix)]
        string raw() { r"text"; }
    }
}

fn main() {
    let _: Counter = Counter::new();
}
