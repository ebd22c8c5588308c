// Runs the case that the variable `CASE` names, as a Rust caller of its `Main`.

// Mool's warnings arrive as `deprecated`, and the cases have every sort of name.
#![allow(deprecated, confusable_idents, mixed_script_confusables, uncommon_codepoints)]

/// Stands in for the methods that a `Main`, or what it returns, does not have.
#[allow(dead_code)]
trait Fallback: Sized {
    fn main(&self) {}

    fn expect(self, _: &str) -> Self {
        self
    }

    fn map_err(self, _: fn(())) {}
}

impl<T> Fallback for T {}

#[allow(unused_macros)]
macro_rules! run_main {
    ($main:ident, $place:literal) => {
        #[allow(unused_imports)]
        use crate::Fallback;
        const FAILED: &str = concat!($place, ": Main failed");
        let _ = $main::new().expect(FAILED).main().map_err(|_| panic!("{FAILED}"));
    };
}

fn main() {
    // Some cases wait for ever for a thread that has failed.
    std::panic::set_hook(Box::new(|panic| {
        eprintln!("{panic}");
        std::process::exit(101);
    }));
    let wanted = std::env::var("CASE").unwrap();
    let (_, run) = CASES.iter().find(|(name, _)| *name == wanted).unwrap();
    std::thread::Builder::new().stack_size(1 << 30).spawn(run).unwrap().join().unwrap();
    mool::join_all();
}
