//! What a place may hold.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Set(u32);

const FIRST_STATE: usize = 5;

impl Set {
    pub const EMPTY: Self = Self(0);
    pub const NULL: Self = Self(1);
    pub const GONE: Self = Self(2);
    pub const ABSENT: Self = Self(3);
    /// A value that is copied, and is not an object.
    pub const PLAIN: Self = Self(4);
    /// A linear list or enum that may stop, such as an empty list.
    pub const DROPPABLE: Self = Self(8);
    /// A list or enum that must finish. A set with such a list allows an empty one too.
    pub const FILLED: Self = Self(16);
    pub const NOT_AN_OBJECT: Self = Self(4 | 8 | 16);
    pub const ANYTHING: Self = Self(u32::MAX);

    pub fn state(state: usize) -> Self {
        Self(1 << (FIRST_STATE + state))
    }

    pub fn of_states(states: impl IntoIterator<Item = usize>) -> Self {
        states.into_iter().fold(Self::EMPTY, |set, state| set | Self::state(state))
    }

    pub fn states(self) -> impl Iterator<Item = usize> {
        let bits = self.0 >> FIRST_STATE;
        (0..(u32::BITS - bits.leading_zeros()) as usize).filter(move |state| bits >> state & 1 == 1)
    }

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    pub fn within(self, other: Self) -> bool {
        (self - other).is_empty()
    }

    pub fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    /// With `new` in place of whatever it has of `old`.
    pub fn replace(self, old: Self, new: Self) -> Self {
        if self.meets(old) { (self - old) | new } else { self }
    }
}

impl BitOr for Set {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Set {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for Set {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Set {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
