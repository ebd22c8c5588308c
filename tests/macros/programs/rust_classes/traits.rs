// A state that offers a whole trait implements it; another has the part that it offers.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

#[derive(Debug)]
struct Countdown(u8);

impl Iterator for Countdown {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        self.0 = self.0.checked_sub(1)?;
        Some(self.0)
    }
}

impl Future for Countdown {
    type Output = u8;
    fn poll(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<u8> {
        Poll::Ready(self.0)
    }
}

impl fmt::Display for Countdown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "T-{}", self.0)
    }
}

impl std::error::Error for Countdown {}

mool::mool! {
    extern class Launch {
        usage lin{from; Held} where
            Held = lin{next; <Some: Running, None: end>}
            Running = lin{&mut next + &mut poll + end};

        impl Countdown {
            fn from(value: Self) -> Self;
        }
        impl Iterator for Countdown {
            type Item = u8;
            fn next(&mut self) -> Option<Self::Item>;
        }
        impl Future for Countdown {
            type Output = u8;
            fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output>;
        }
        impl fmt::Display for Countdown {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
        }
        impl std::error::Error for Countdown {}
    }
}

fn main() {
    let held: Launch<launch::Held> = Launch::from(Countdown(4));
    assert_eq!((&held as &dyn std::error::Error).to_string(), "T-4");

    let after: launch::AfterNext<Launch<launch::Running>, u8, ()> = held.next();
    let launch::AfterNext::Some(mut running, 3) = after else { panic!() };
    assert_eq!(running.to_string(), "T-3");
    let polled = Future::poll(Pin::new(&mut running), &mut Context::from_waker(Waker::noop()));
    assert_eq!(polled, Poll::Ready(3));
    assert_eq!(running.map(|n| n * 10).collect::<Vec<u8>>(), [20, 10, 0]);
}
