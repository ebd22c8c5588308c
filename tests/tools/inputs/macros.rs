//! Not compiled: `graph` reads it.

macro_rules! template {
    ($name:ident) => { mool::mool! { class $name { usage end; } } };
}

#[class(base = Node)]
struct OfAnotherCrate;

// mool! { class InComment { usage end; } }
const TEXT: &str = "mool! { class InString { usage end; } }";

mool::mool! {
    import "src/bell.mool";

    /// A lamp.
    pub(crate) class Lamp {
        usage lin{on; lin{off; end}};
        void on() { println("é" ++ 1); }
        void off() {}
    }
}

fn main() {
    mool!(class Lamp { usage lin{dim; end}; void dim() {} });
}
