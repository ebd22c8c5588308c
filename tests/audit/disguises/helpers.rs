//! What crates such as `futures`, `anyhow` and `tokio` look like in their users' MIR.

// rustc then prints these paths for them.
pub use std::{future::Future, option::Option, pin::Pin};

pub fn block_on<T>(_: impl Future<Output = T>) -> T { unimplemented!() }

pub trait Context<T> {
    fn context(self, why: u8) -> Result<T, u8>;
    fn or_else_fail(self) -> Result<T, u8>;
}

impl<T> Context<T> for Option<T> {
    fn context(self, why: u8) -> Result<T, u8> { self.ok_or(why) }
    fn or_else_fail(self) -> Result<T, u8> { self.ok_or(0) }
}

pub mod __private {
    pub fn not(condition: bool) -> bool { !condition }
}

pub mod __tokio_select_util {
    pub enum Out { First, Second }
}

pub fn select() -> __tokio_select_util::Out { unimplemented!() }

#[macro_export]
macro_rules! bail {
    () => { return Err(0) };
}

#[macro_export]
macro_rules! ensure {
    ($left:ident > $right:literal) => {
        match (&$left, &$right) {
            (left, right) => if !(left > right) { return Err(0); }
        }
    };
    ($condition:expr) => { if $crate::__private::not($condition) { return Err(0); } };
}

#[macro_export]
macro_rules! attempt {
    ($($body:tt)*) => { (|| { $($body)* })() };
}
