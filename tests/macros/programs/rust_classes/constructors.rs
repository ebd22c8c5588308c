// Several constructors that lead to different states, and the generics that rustc infers for them.

use std::num::ParseIntError;

mool::mool! {
    extern class Stack {
        usage lin{new; Empty + from; Filled + first_of; Filled + parse; Filled} where
            Empty = lin{push; Filled + end}
            Filled = lin{push; Filled + into_boxed_slice; end};

        impl<T> Vec<T> {
            fn new() -> Self;
            fn from(value: Self) -> Self;
            fn first_of(mut items: impl Iterator<Item = T>) -> Option<Self> {
                Some(vec![items.next()?])
            }
            fn push(&mut self, value: T);
            fn into_boxed_slice(self) -> Box<[T]>;
        }
        impl Vec<u8> {
            fn parse(text: &str) -> Result<Self, ParseIntError> {
                text.split(',').map(str::parse).collect()
            }
        }
    }
}

fn main() {
    let _: fn() -> Stack<stack::Empty<char>> = Stack::new;
    let _: fn(&str) -> Result<Stack<stack::Filled<u8>>, ParseIntError> = Stack::parse;

    assert_eq!(*Stack::new().push('a').push('b').into_boxed_slice(), ['a', 'b']);
    assert_eq!(*Stack::from(vec![1.5]).push(2.5).into_boxed_slice(), [1.5, 2.5]);
    assert_eq!(*Stack::parse("1,2").unwrap().push(3).into_boxed_slice(), [1, 2, 3]);
    assert!(Stack::parse("x").is_err());
    let first: Option<Stack<stack::Filled<char>>> = Stack::first_of("xy".chars());
    assert_eq!(*first.unwrap().into_boxed_slice(), ['x']);
    assert!(Stack::first_of("".chars()).is_none());
    drop(Stack::<stack::Empty<String>>::new());
}
