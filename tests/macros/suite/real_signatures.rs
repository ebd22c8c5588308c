//! Shapes of signature that published crates have.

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
