mool::mool! {
    class Counter {
        usage lin{next; <end + end>};
        int next() { 1; }
    }
}

fn main() {}
