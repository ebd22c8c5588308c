mool::mool! {
    class Task {
        void run() { break; }
    }
}

fn main() {}
