mool::mool! {
    class Task {
        void run() { throw "failed"; }
    }
}

fn main() {}
