mool::mool! {
    class Counter {
        int next(int n) { "after " ++ n; }
    }
}

fn main() {}
