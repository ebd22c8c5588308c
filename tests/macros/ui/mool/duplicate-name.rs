mool::mool! {
    class Counter {
        int count;
        bool count;
    }
}

fn main() {}
