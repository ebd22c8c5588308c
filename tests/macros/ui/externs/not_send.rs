mool::mool! {
    extern class Counted = "std::rc::Rc<i64>" {
        usage lin{Counted; lin{end}};
        Counted(int value);
    }
}

fn main() {}
