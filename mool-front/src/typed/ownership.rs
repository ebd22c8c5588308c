//! Whether the values of a type are copied, cloned or moved, and in what form they are lent.

use super::Shape;
use crate::program::{Base, Program};

/// What it takes to use a value and keep it too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ownership {
    /// Nothing: Rust copies it by itself.
    Copied,
    /// A clone, which Mool cannot tell from the original.
    Cloned,
    /// It cannot be done, since the value may be linear.
    Moved,
}

/// What Rust lends in place of a reference to the value itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    /// `&str`
    Str,
    /// `&[T]`
    Slice,
}

impl Base {
    pub fn view(self) -> Option<View> {
        match self {
            Self::String => Some(View::Str),
            Self::List(_) => Some(View::Slice),
            _ => None,
        }
    }
}

impl Shape {
    pub fn ownership(&self, program: &Program) -> Ownership {
        match self.base {
            Base::Class(_) if self.states.iter().any(|&state| program[state].is_linear()) => {
                Ownership::Moved
            }
            base if program.is_linear_container(base) => Ownership::Moved,
            Base::Class(_) if self.present().is_trivial(program) => Ownership::Copied,
            Base::Enum(id) if program[id].carries_nothing() => Ownership::Copied,
            Base::Class(_) | Base::Enum(_) | Base::String | Base::List(_) | Base::Map(_) => {
                Ownership::Cloned
            }
            Base::Unit | Base::Int | Base::Bool | Base::Null | Base::Error => Ownership::Copied,
        }
    }

    pub fn is_copied(&self, program: &Program) -> bool {
        self.ownership(program) == Ownership::Copied
    }

    pub fn is_moved(&self, program: &Program) -> bool {
        self.ownership(program) == Ownership::Moved
    }
}
