//! What no state can offer is left out of the class, unless the usage names it.

use std::sync::Arc;

struct Raw;

#[mool::class(Reader = lin{new; lin{close; end}})]
impl Raw {
    pub fn new() -> Self { Raw }
    pub unsafe fn handle(&self) -> u8 { 0 }
    pub unsafe fn reset(&mut self) {}
    pub fn watch(self: &Arc<Self>) {}
    pub fn boxed(self: Box<Self>) {}
    pub fn number(&self) -> u8 { #![cfg(any())] 1 }
    pub fn close(self) {}
}

fn none_is_offered(reader: Reader<reader::CanClose>) {
    reader.handle(); //~ no method named `handle`
    reader.watch(); //~ no method named `watch`
    reader.number(); //~ no method named `number`
}

mool::mool! {
    extern class Text {
        usage lin{new; lin{&size + end}};
        impl String {
            fn new() -> Self;
            // The condition is no attribute.
            #[cfg_attr(target_feature = "sse2", inline)]
            fn size(&self) -> usize { self.len() }
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod target_feature {
    struct Lanes([u8; 4]);

    #[mool::class(Digest = lin{new; lin{finish; end}})]
    impl Lanes {
        pub fn new() -> Self { Lanes([1; 4]) }
        #[target_feature(enable = "sse2")]
        pub fn sum(&self) -> u8 { self.0.iter().sum() }
        #[target_feature(enable = "sse2")]
        pub fn finish(self) {}
    }

    #[target_feature(enable = "sse2")]
    fn call() {
        let digest = Digest::new();
        digest.sum();
        digest.finish();
    }
}
