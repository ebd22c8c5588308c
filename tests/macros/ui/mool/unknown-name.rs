mool::mool! {
    class Counter {
        int count;
        Counter() { cuont = 0; }
    }
}

fn main() {}
