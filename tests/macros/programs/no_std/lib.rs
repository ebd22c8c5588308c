// A static library, which rustc refuses to link if `std` brings a second panic handler, or if
// anything needs an allocator. With `--test` it is a program that runs the same classes.
#![cfg_attr(not(test), no_std)]

pub mod board;

mool::include_mool!("pump.mool");

#[no_implicit_prelude]
pub mod bare {
    ::mool::mool! {
        class Latch {
            usage lin{read; end};
            int? read() { null; }
        }
    }
}

pub fn share(litres: i64, shares: i64) -> Option<i64> {
    match Pump::new(litres).start() {
        mool::Choice::True(running) => running.draw(shares).0.stop().retire(),
        mool::Choice::False(idle) => {
            mool::abandon(idle);
            None
        }
    }
}

#[cfg(not(test))]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

#[test]
fn classes_run() {
    assert_eq!([share(12, 4), share(0, 4)], [Some(3), None]);
    assert_eq!(Main::new().main(), Err(Trouble::Dry));
}

#[test]
#[should_panic = "pump.mool:39: division by zero"]
fn a_fault_is_a_panic() {
    share(12, 0);
}

#[test]
fn there_is_no_guard() {
    assert!(!core::mem::needs_drop::<Pump<pump::Running>>());
}

#[test]
fn both_packages_have_one_choice() {
    assert!(matches!(Pump::new(0).start(), mool_lang::Choice::False(_)));
}
