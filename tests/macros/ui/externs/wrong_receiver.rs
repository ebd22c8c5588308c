// `clear` takes `&mut self`. What rustc suggests for Rust would not be Mool.

mool::mool! {
    extern class Text = "String" {
        usage lin{Text; lin{&clear + end}};
        Text();
        void clear();
    }
}

fn main() {}
