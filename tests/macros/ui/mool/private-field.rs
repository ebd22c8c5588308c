mool::mool! {
    class Point {
        int x;
        Point() { x = 0; }
        bool same(Point other) { x == other.x; }
    }
}

fn main() {}
