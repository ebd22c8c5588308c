mool::mool! {
    class Ticket {
        usage lin{copy; end};
        Ticket copy() { this; }
    }
}

fn main() {}
