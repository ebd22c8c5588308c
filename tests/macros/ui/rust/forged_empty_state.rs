mool::mool! {
    class Ticket {
        usage lin{buy; Valid} where Valid = lin{show; Valid + end};
        void buy() {}
        void show() {}
    }
}

fn main() {
    let _ = ticket::Valid {};
}
