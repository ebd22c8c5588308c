// Choices by `Option` and by an enum, whose enums are generic over all that they hold.

use std::collections::VecDeque;

enum Got<T> {
    Data(T, usize),
    Later,
    Eof,
}

struct Queue<T>(VecDeque<Option<T>>);

#[mool::class(Feed = lin{new; Live} where
    Live = lin{poll; <Data(T, usize): Live, Later: Idle, Eof: end> + pop_back; <Some: Live, None: Idle>}
    Idle = lin{poll; <Data(T, usize): Live, Later: Idle, Eof: Idle> + freeze; <Some: Idle, None: end> + end}
)]
impl<T> Queue<T> {
    fn new(items: impl IntoIterator<Item = Option<T>>) -> Self {
        Self(items.into_iter().collect())
    }
    fn poll(&mut self) -> Got<T> {
        match self.0.pop_front() {
            Some(Some(item)) => Got::Data(item, self.0.len()),
            Some(None) => Got::Later,
            None => Got::Eof,
        }
    }
    fn pop_back(&mut self) -> Option<T> {
        self.0.pop_back().flatten()
    }
    fn freeze(self) -> Option<Self> {
        (!self.0.is_empty()).then_some(self)
    }
}

use feed::{AfterFreeze, AfterPoll, AfterPopBack};

type Live = Feed<feed::Live<char>>;
type Idle = Feed<feed::Idle<char>>;

fn main() {
    let _: fn(Live) -> AfterPoll<Live, char, usize, Idle, ()> = Live::poll;
    let _: fn(Idle) -> AfterPoll<Live, char, usize, Idle, Idle> = Idle::poll;
    let _: fn(Live) -> AfterPopBack<Live, char, Idle> = Live::pop_back;
    let _: fn(Idle) -> AfterFreeze<Idle, ()> = Idle::freeze;

    let AfterPopBack::Some(live, 'z') = Feed::new([None, Some('a'), Some('z')]).pop_back() else { panic!() };
    let AfterPoll::Later(idle) = live.poll() else { panic!() };
    let AfterFreeze::Some(idle) = idle.freeze() else { panic!() };
    let AfterPoll::Data(live, 'a', 0) = idle.poll() else { panic!() };
    assert!(matches!(live.poll(), AfterPoll::Eof(())));

    let AfterPopBack::None(idle) = Live::new([]).pop_back() else { panic!() };
    assert!(matches!(idle.freeze(), AfterFreeze::None(())));
}
