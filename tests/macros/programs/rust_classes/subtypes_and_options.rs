// `From` between subtypes, `*`, the options, and a macro that stands in a function.

struct Unit(&'static str);

mod text {
    struct Buffer<T>(Vec<T>);

    #[mool::class(pub(crate) Out = lin{new; Clean} where
        *     = lin{&mut reserve}
        Clean = lin{put; Dirty + flush; Clean + end}
        Dirty = lin{put; Dirty + flush; Clean};
        any, module = states
    )]
    impl<T> Buffer<T> {
        fn new() -> Self {
            Self(Vec::new())
        }
        fn reserve(&mut self, more: usize) {
            self.0.reserve(more);
        }
        fn put(&mut self, item: T, unit: super::Unit) {
            assert_eq!(unit.0, "m");
            self.0.push(item);
        }
        fn flush(&mut self) -> Vec<T> {
            std::mem::take(&mut self.0)
        }
    }
}

use text::{Out, states};

fn main() {
    let mut clean = Out::new();
    clean.reserve(1);
    let mut out: Out<states::Dirty<i32>> = clean.into();
    for n in 1..=3 {
        out.reserve(1);
        out = out.put(n, Unit("m"));
    }
    let any: states::Any<i32> = out.into();
    let (_clean, flushed) = match any {
        states::Any::Clean(clean) => clean.flush(),
        states::Any::Dirty(dirty) => dirty.flush(),
    };
    assert_eq!(flushed, [1, 2, 3]);

    mool::mool! {
        extern class Measure {
            usage lin{from; lin{name; end}};

            impl Unit {
                fn from(value: Self) -> Self;
                fn name(self) -> &'static str {
                    self.0
                }
            }
        }
    }
    let measure: Measure<measure::CanName> = Measure::from(Unit("kg"));
    assert_eq!(measure.name(), "kg");
}
