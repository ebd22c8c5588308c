#![deny(deprecated)]

mod shop {
    pub mod floor {
        mool::mool! {
            pub(super) enum Size { Small, Large }

            #[mool(module = stages)]
            pub(super) class Till { usage Open where Open = lin{close; end}; void close() {} }

            #[deprecated(note = "use `Till`")]
            class Drawer {}
        }
    }
}

fn sized(_: shop::floor::Size) {}

fn closed(_: shop::floor::Till<shop::floor::stages::Open>) {}

fn main() {
    let _ = shop::floor::Drawer::new();
}
