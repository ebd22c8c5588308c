//! As much of `mool-core` as the probe's crate needs, and no module of this crate.
#![no_std]

pub use guard::Guard;

pub trait Linear {
    const CLASS: &'static str;
    const STATE: &'static str;
    const OFFERS: &'static str;
    const FINISH: &'static str = "";
}

mod guard {
    pub struct Guard<S>(core::marker::PhantomData<fn() -> S>);

    impl<S> Guard<S> {
        pub const fn new() -> Self {
            Self(core::marker::PhantomData)
        }

        pub const fn disarm(self) {
            let _never_dropped = core::mem::ManuallyDrop::new(self);
        }
    }

    #[cfg(mool_audit)]
    impl<S> Drop for Guard<S> {
        fn drop(&mut self) {}
    }
}
