// A protocol on every type with a bound.

use std::hash::{DefaultHasher, Hasher};

mool::mool! {
    extern class Digest {
        usage lin{from; Empty} where
            Empty = lin{write; Fed}
            Fed = lin{write; Fed + finish; end};

        impl<H: Hasher> H {
            fn from(value: Self) -> Self;
            fn write(&mut self, bytes: &[u8]);
            fn finish(&self) -> u64;
        }
    }
}

struct Sum(u64);

impl Hasher for Sum {
    fn write(&mut self, bytes: &[u8]) {
        self.0 += bytes.iter().map(|&byte| u64::from(byte)).sum::<u64>();
    }
    fn finish(&self) -> u64 {
        self.0
    }
}

fn digest<H: Hasher>(empty: Digest<digest::Empty<H>>) -> u64 {
    let fed: Digest<digest::Fed<H>> = empty.write(&[1, 2]);
    fed.write(&[3]).finish()
}

fn main() {
    assert_eq!(digest(Digest::from(Sum(0))), 6);
    let mut lent = Sum(10);
    assert_eq!(digest(Digest::from(&mut lent as &mut dyn Hasher)), 16);
    assert_eq!(lent.0, 16);

    let mut plain = DefaultHasher::new();
    plain.write(&[1, 2, 3]);
    assert_eq!(digest(Digest::from(DefaultHasher::new())), plain.finish());
}
