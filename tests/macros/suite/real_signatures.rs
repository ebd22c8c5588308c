//! Shapes of signature that published crates have.

#![forbid(unused_qualifications)]

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

mool::mool! {
    extern class Counted {
        usage lin{new; Held} where
            Held   = lin{try_unwrap; end throws Shared}
            Shared = lin{try_unwrap; end throws Shared + end};

        impl<T> Rc<T> {
            fn new(value: T) -> Self;
            fn try_unwrap(self) -> Result<T, Self> { Rc::try_unwrap(self) }
            fn share(&self) -> Rc<T> { Rc::clone(self) }
        }
    }
}

#[test]
fn an_error_that_is_the_value_itself_becomes_the_next_state() {
    let held = Counted::new(7);
    let other = held.share();
    let shared: Counted<counted::Shared<u8>> = held.try_unwrap().unwrap_err();
    drop(other);
    assert_eq!(shared.try_unwrap().unwrap(), 7);
}

struct Channel<T>(T);

#[mool::class(Session = lin{new; Send} where
    Send     = lin{send; Iterator}
    Iterator = lin{receive; <Ok(u8): Send, Err(()): end>}
)]
impl<T: Send + Iterator<Item = u8>> Channel<T> {
    fn new(bytes: T) -> Self {
        Self(bytes)
    }
    fn send(&self) {}
    fn receive(&mut self) -> std::io::Result<Result<u8, ()>> {
        Ok(self.0.next().ok_or(()))
    }
}

#[test]
fn a_state_may_be_named_like_a_bound_and_a_success_may_choose() {
    use session::AfterReceive;
    let Ok(AfterReceive::Ok(next, 7)) = Session::new(7..8).send().receive() else { panic!() };
    assert!(matches!(next.send().receive(), Ok(AfterReceive::Err((), ()))));
}

mool::mool! {
    #[mool(any)]
    extern class Link {
        usage lin{new; Plain} where
            Plain  = lin{&len + secure; Secure + into_bytes; Bytes + end}
            Secure = lin{close; end}
            Bytes  = lin{end};

        impl String {
            fn new() -> Self;
            fn len(&self) -> usize;
            fn into_bytes(self) -> Vec<u8>;
            #[cfg(false)]
            fn secure(self) -> absent::Stream;
            #[cfg_attr(true, inline, cfg(false))]
            fn absent(&self) -> absent::Stream { todo!() }
            fn width<#[cfg(false)] T>(&self) -> usize { 1 }
        }
        #[cfg(false)]
        impl absent::Stream {
            fn close(self);
        }
        impl Vec<u8> {
            fn len(&self) -> usize;
        }
    }
}

#[test]
fn a_state_exists_only_where_its_type_does() {
    assert_eq!(Link::new().width(), 1);
    match link::Any::from(Link::new()) {
        link::Any::Plain(plain) => assert_eq!(plain.len(), 0),
        link::Any::Bytes(_) => panic!("it is new"),
    }
}

#[test]
fn naming_a_getter_for_one_type_leaves_that_of_another_offered() {
    assert_eq!(Link::new().into_bytes().len(), 0);
}

macro_rules! with_fragments {
    ($sum:expr, $negative:expr, $bounds:ty, $pattern:pat, $name:ident) => {
        mool::mool! {
            extern class Fragments {
                usage lin{new; lin{end}};

                impl String {
                    fn new() -> Self;
                    fn twice(&self) -> [u8; $sum * 2] { [$sum * 2; $sum * 2] }
                    fn square(&self) -> i32 { $negative.pow(2) }
                    fn fits(&self, _: &$bounds, number: &u8) -> bool { matches!(number, &$pattern) }
                    fn less(&self, x: u8, $name: u8) -> u8 { x - $name }
                }
            }
        }
    };
}
with_fragments!(1 + 1, -3i32, dyn Send + Sync, 1 | 2, x);

#[test]
fn a_fragment_is_one_operand_and_keeps_its_hygiene() {
    let all = Fragments::new();
    assert_eq!(
        (all.twice(), all.square(), all.fits(&(), &2), all.less(5, 2)),
        ([4; 4], 9, true, 3)
    );
}

mod beside_another_clone {
    #[expect(dead_code)]
    trait Duplicate {
        fn clone(&self) {}
    }
    impl<T> Duplicate for T {}

    struct Gate;

    #[mool::class(Shared = lin{new; lin{is_open; <*{is_open} + end>}})]
    impl Gate {
        fn new() -> Self {
            Self
        }
        fn is_open(&self) -> ::core::primitive::bool {
            true
        }
    }

    #[test]
    fn a_shared_state_is_cloned_whatever_traits_are_in_scope() {
        let mool::Choice::True(shared) = Shared::new().is_open() else { panic!("it is open") };
        assert!(Clone::clone(&shared).is_open());
    }
}

mool::mool! {
    extern class Pointer {
        usage lin{from; Open} where Open = lin{&mut deref_mut + end};

        impl<P> P {
            fn from(pointer: Self) -> Self;
        }
        impl<P: Deref + ?Sized> Deref for P {
            type Target = P::Target;
            fn deref(&self) -> &Self::Target;
        }
        impl<P: DerefMut> DerefMut for P {
            fn deref_mut(&mut self) -> &mut Self::Target;
        }
    }

    extern class Walk {
        usage lin{from; lin{into_iter; lin{&mut next + end}}};

        impl<T: IntoIterator> T {
            fn from(all: Self) -> Self;
            fn into_iter(self) -> Self::IntoIter;
        }
        impl<T: IntoIterator> T::IntoIter {
            fn next(&mut self) -> Option<T::Item>;
        }
    }
}

#[test]
fn an_associated_type_is_not_self_and_may_be_held() {
    let mut pointer = Pointer::from(Box::new(1));
    *pointer += 1;
    assert_eq!(Walk::from([*pointer]).into_iter().next(), Some(2));
}
