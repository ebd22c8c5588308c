//! rustc refuses to link this if `std` brings a second panic handler, or if anything needs an
//! allocator.

#![no_std]

#[cfg(with_std)]
extern crate std;

pub use flash::Flash;

#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
