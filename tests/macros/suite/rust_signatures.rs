//! Signatures that are easy to get wrong when they are carried over to a class.

use std::ops::AddAssign;

#[allow(non_upper_case_globals, dead_code)]
const f: u8 = 1;

enum Event {
    Empty(),
    Last,
}

struct Parser<T>(T);

#[mool::class(Shared = lin{new; Live} where Live = *{run})]
impl Parser<fn(&str) -> &str> {
    fn new(step: fn(&str) -> &str) -> Self {
        Self(step)
    }
    fn run<'t>(&self, text: &'t str, #[cfg(any())] _never: Missing) -> &'t str {
        self.0(text)
    }
}

mool::mool! {
    extern class Text {
        usage lin{from; Open} where
            Open = lin{&mut add_assign + &mut first + poll; <Empty(): Open, Last: end>};

        impl From<&str> for String {
            fn from(text: &str) -> Self;
        }
        impl AddAssign<&str> for String {
            fn add_assign(&mut self, text: &str);
        }
        impl String {
            async fn first(&mut self) -> &str {
                &self[..1]
            }
            fn words(&self) -> impl Iterator<Item = &str> {
                self.split(' ')
            }
            fn poll(&mut self) -> Event {
                if self.pop().is_some() { Event::Last } else { Event::Empty() }
            }
        }
    }
}

#[test]
fn a_constructor_can_give_a_shared_state_of_a_function_type() {
    assert_eq!(Shared::new(str::trim).clone().run(" a "), "a");
}

#[test]
fn lifetimes_that_are_left_out_stay_free() {
    let text::AfterPoll::Empty(mut text) = Text::from("").poll() else { panic!("it is empty") };
    text += &String::from("a b");
    assert_eq!(text.words().count(), 2);
    assert!(matches!(text.poll(), text::AfterPoll::Last(())));
}
