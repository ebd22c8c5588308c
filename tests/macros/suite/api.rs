//! The types and signatures that a Rust caller sees.

use std::fmt::Debug;

use mool::{Choice, mool};

mool! {
    enum Refusal { Full, TooLong(int) }
    enum Poll { Line(string), Busy, Over }

    class Log {
        usage lin{Log; Open} where
            Open = lin{write; Open throws Broken + isEmpty; <end + Open> + seal; Sealed + text; end}
            Broken = lin{reset; Open}
            Sealed = lin{text; end};
        string lines;
        int count;
        Log() { lines = ""; count = 0; }
        int write(string line) throws Refusal {
            if (count == 2) throw Refusal.Full;
            lines = lines ++ line;
            count = count + 1;
            count;
        }
        bool isEmpty() { count == 0; }
        void reset() { lines = ""; count = 0; }
        void seal() { lines = lines ++ "."; }
        string text() { lines; }
    }

    class Archive {
        string keep(Log[Sealed]? log) { if (log == null) "nothing"; else log.text(); }
        int? half(int n) throws string {
            if (n < 0) throw "negative";
            if (n % 2 == 1) return null;
            n / 2;
        }
    }

    class Feed {
        usage lin{Feed; Live} where
            Live = lin{poll; <Line: lin{ack; Live + skip; Live}, Busy: Live, Over: end>};
        int tick;
        Feed() { tick = 0; }
        Poll poll() {
            tick = tick + 1;
            if (tick == 1) Poll.Busy; else if (tick == 2) Poll.Line("hi"); else Poll.Over;
        }
        void ack() {}
        void skip() {}
    }

    class Tally {
        usage lin{start; Running} where Running = *{add + total};
        int sum;
        void start() { sum = 0; }
        sync void add(int n) { sum = sum + n; }
        int total() { sum; }
    }

    class Odd {
        int match() { 1; }
        int self() { 2; }
        int getX() { 3; }
        int get_x() { 4; }
    }
}

#[test]
fn signatures() {
    type Open = Log<log::Open>;
    type Written = Result<(Open, i64), (Log<log::Broken>, Refusal)>;
    let new: fn() -> Open = Log::new;
    let write: fn(Open, &str) -> Written = Open::write;
    let is_empty: fn(Open) -> Choice<(), Open> = Open::is_empty;
    let seal: fn(Open) -> Log<log::Sealed> = Open::seal;
    let keep: fn(&Archive, Option<Log<log::Sealed>>) -> String = Archive::keep;

    assert!(matches!(is_empty(new()), Choice::True(())));
    let (log, count) = write(new(), "a").unwrap();
    let Choice::False(log) = is_empty(log) else { panic!("it has a line") };
    assert_eq!((count, keep(&Archive::new(), Some(seal(log)))), (1, "a.".into()));
    assert_eq!(keep(&Archive::new(), None), "nothing");
}

#[test]
fn a_failure_hands_back_the_object_in_its_state() {
    let (log, _) = Log::new().write("a").unwrap();
    let (log, _) = log.write("b").unwrap();
    let (broken, refusal) = log.write("c").unwrap_err();
    assert!(matches!(refusal, Refusal::Full));
    assert_eq!(broken.reset().text(), "");
}

#[test]
fn the_question_mark_works() {
    fn quarter(number: i64) -> Result<Option<i64>, Box<dyn std::error::Error>> {
        let archive = Archive::new();
        let Some(half) = archive.half(number)? else { return Ok(None) };
        Ok(archive.half(half)?)
    }
    assert_eq!((quarter(12).unwrap(), quarter(6).unwrap()), (Some(3), None));
    assert_eq!(quarter(-4).unwrap_err().to_string(), "negative");
}

#[test]
fn a_labelled_choice_puts_the_next_state_first() {
    let mut feed = Feed::new();
    let mut seen = Vec::new();
    loop {
        feed = match feed.poll() {
            poll::Choice::Line(owed, line) => {
                seen.push(line);
                Feed::<feed::CanAckOrSkip>::ack(owed)
            }
            poll::Choice::Busy(live) => live,
            poll::Choice::Over(()) => break,
        };
    }
    assert_eq!(seen, ["hi"]);
}

#[test]
fn a_subtype_converts_to_a_declared_state() {
    let (open, _) = Log::new().write("unsealed").unwrap();
    assert_eq!(Archive::new().keep(Some(open.into())), "unsealed");
}

#[test]
fn linear_states_are_send_and_shared_ones_are_aliased() {
    fn linear<T: Send + Debug + 'static>(state: T) -> T {
        std::thread::spawn(|| state).join().unwrap()
    }
    fn alias<T: Clone + Send + Sync + Debug>(state: &T) -> T {
        state.clone()
    }
    let tally = linear(Tally::new()).start();
    std::thread::scope(|threads| {
        for tally in [alias(&tally), alias(&tally), alias(&tally)] {
            threads.spawn(move || (0..1000).for_each(|_| tally.add(1)));
        }
    });
    assert_eq!(tally.total(), 3000);
    assert_eq!(alias(&Archive::new()).half(2), Ok(Some(1)));
}

#[test]
fn debug_names_the_class_and_the_state() {
    let log = Log::new();
    let tally = Tally::new().start();
    let shown = format!("{log:?} {tally:?} {:?} {:?}", Archive::new(), Refusal::TooLong(3));
    for name in ["Log", "Open", "Tally", "Running", "Archive", "TooLong(3)"] {
        assert!(shown.contains(name), "{shown}");
    }
    mool::abandon(log);
}

#[test]
fn a_state_is_the_size_of_its_fields() {
    assert_eq!(size_of::<Log<log::Open>>(), size_of::<(String, i64)>());
    assert_eq!(size_of::<Log<log::Sealed>>(), size_of::<String>());
    assert_eq!(size_of::<Tally<tally::Running>>(), size_of::<usize>());
}

#[test]
fn names_that_rust_reserves_or_that_collide() {
    let odd = Odd::new();
    assert_eq!([odd.r#match(), odd.self_(), odd.get_x_(), odd.get_x()], [1, 2, 3, 4]);
}
