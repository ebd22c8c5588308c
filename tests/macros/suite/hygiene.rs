//! Generated code means the same whatever the module around it defines.

use mool::mool;

#[no_implicit_prelude]
mod without_a_prelude {
    ::mool::mool! {
        enum Reply { Line(string), Done }
        extern int parse(string text) throws string = "str::parse";
        extern class Bytes = "::std::vec::Vec<i64>" {
            usage lin{Bytes; lin{push; lin{pop; end}}};
            Bytes();
            void push(int n);
            int? pop();
        }
        class Reader {
            usage lin{Reader; Open} where Open = lin{next; <Line: Open, Done: Idle>} Idle = *{name};
            string? last;
            Reader(string? text) { last = text; }
            Reply next() {
                if (last == null) return Reply.Done;
                string line = last ++ "!";
                last = null;
                Reply.Line(line);
            }
            string? name() throws string { "" ++ parse("7"); }
        }
    }
}

#[test]
fn the_prelude_may_be_turned_off() {
    use without_a_prelude::{Bytes, Reader, reply::Choice};
    let Choice::Line(reader, line) = Reader::new(Some("a")).next() else { panic!("it has a line") };
    assert_eq!((&*line, Bytes::new().push(3).pop()), ("a!", Some(3)));
    mool::abandon(reader);
}

mod among_values_and_primitives {
    #![allow(dead_code, nonstandard_style, unused_macros)]

    struct error;
    struct this;
    struct i64;
    struct str;
    type bool = ();
    const value: u8 = 0;
    static argument_1: u8 = 0;
    macro_rules! format_args {
        () => {};
    }

    mool::mool! {
        extern type Failure = "std::io::Error";
        extern string slurp(string path) throws string = "std::fs::read_to_string";
        extern string read(string path) throws Failure = "std::fs::read_to_string";
        extern class Stack = "Vec<std::primitive::i64>" { Stack(); sync void push(int n); bool isEmpty(); }
        class Files {
            string open(string path) throws string { slurp(path); }
            string why(string path) { try { read(path); } catch (Failure f) { println("" ++ f); "" ++ f; } }
        }
    }

    #[test]
    fn no_name_of_the_module_is_taken_for_one_of_ours() {
        assert_eq!(
            Files::new().open("no such file").unwrap_err(),
            Files::new().why("no such file")
        );
        assert!(Stack::new().is_empty());
    }
}

mod beside_the_prelude {
    mool::mool! {
        class Vec { int size() { 7; } }
        enum Option { Quiet }
        extern type Maybe = "Option<u8>";
        extern class Bytes = "Vec<i64>" { Bytes(); sync void push(int n); bool isEmpty(); }
    }

    #[test]
    fn a_path_means_the_type_of_the_prelude_and_not_a_class_of_its_name() {
        assert!(Bytes::new().is_empty() && Vec::new().size() == 7);
    }
}

/// Each of its methods has the name of a trait's that takes `self`.
pub struct Ticks(i64);

impl Iterator for Ticks {
    type Item = i64;

    fn next(&mut self) -> Option<i64> {
        self.0 -= 1;
        (self.0 >= 0).then_some(self.0)
    }
}

trait Close: Sized {
    fn close(self) -> i64 {
        -1
    }
}

impl Close for Ticks {}

impl Ticks {
    fn new(left: i64) -> Self {
        Self(left)
    }

    fn boxed(left: i64) -> Box<Self> {
        Box::new(Self(left))
    }

    fn count(&mut self) -> i64 {
        100 + self.0
    }

    fn last(&self) -> Option<i64> {
        Some(200 + self.0)
    }

    fn close(&self) -> i64 {
        300 + self.0
    }

    fn left(&self) -> i64 {
        self.0
    }
}

mool! {
    extern class Clock = "Ticks" {
        usage lin{Clock; On} where
            On = lin{count; On + last; On + next; On + skip; On + finalCount; end + finalLast; end
                     + close; end + max; end + traitsLast; end + traitsClose; end};
        Clock(int left);
        int count();
        int? last();
        int? next();
        int? skip() = "Iterator::next";
        int finalCount() = "count";
        int? finalLast() = "last";
        int close();
        int? max();
        int? traitsLast() = "Iterator::last";
        int traitsClose() = "<Ticks as Close>::close";
    }

    extern Boxed boxed(int left) = "Ticks::boxed";
    extern class Boxed = "Box<Ticks>" { usage lin{left; end}; int left(); }
    class Maker { Boxed make() { boxed(5); } }

    extern class Args = "std::env::Args" { usage lin{next; end}; string? next(); }
    extern Args args() = "std::env::args";
    class Program { bool hasName() { args().next() != null; } }
}

#[test]
fn a_types_own_method_comes_before_a_traits() {
    let clock = || Clock::new(3);
    let (on, count) = clock().count();
    let (on, last) = on.last();
    assert_eq!((count, last, on.final_count()), (103, Some(203), 103));
    assert_eq!((clock().final_last(), clock().close()), (Some(203), 303));
}

#[test]
fn without_one_a_method_is_found_in_a_trait_or_through_deref() {
    let (on, next) = Clock::new(3).next();
    assert_eq!((next, on.max(), Maker::new().make().left()), (Some(2), Some(1), 5));
}

#[test]
fn a_traits_method_can_be_named() {
    let (on, next) = Clock::new(3).skip();
    assert_eq!((next, on.traits_last(), Clock::new(3).traits_close()), (Some(2), Some(0), -1));
}

#[test]
fn a_type_that_stays_on_its_thread_need_not_be_send() {
    assert!(Program::new().has_name());
}
