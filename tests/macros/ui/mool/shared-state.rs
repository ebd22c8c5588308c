mool::mool! {
    class Lamp {
        usage un{light; lin{dim; end}};
        void light() {}
        void dim() {}
    }
}

fn main() {}
