mool::mool! {
    extern class Counted = "std::rc::Rc<i64>" {
        usage lin{Counted; lin{end}};
        Counted(int value);
    }

    class Holder {
        usage lin{Holder; lin{close; end}};
        Counted counted;
        Holder() { counted = new Counted(1); }
        void close() {}
    }

    class Sender {
        void send(Holder holder) { spawn holder.close(); }
    }
}

fn main() {}
