#![deny(warnings)]

mool::mool! {
    class Sign {
        int of(int n) {
            if (n < 0) { -1; }
            return 1;
            println("done");
            0;
        }
    }
}

fn main() {}
