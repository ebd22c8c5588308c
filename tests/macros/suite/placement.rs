//! The places where a macro may stand, and the tokens that it may be given.

use mool::mool;

mool! {
    class First { int number() { 1; } }
}

mool! {
    class Second { int number() { 2; } }
}

#[test]
fn twice_in_a_module() {
    assert_eq!((First::new().number(), Second::new().number()), (1, 2));
}

fn double(number: i64) -> i64 {
    number * 2
}

#[test]
fn inside_a_function_with_externs_from_its_module() {
    mool! {
        extern int double(int n) = "double";
        class First { int number() { double(5); } }
    }
    mool!(class Third { int number() { 3; } });
    assert_eq!((First::new().number(), Third::new().number()), (10, 3));
}

#[test]
fn imports_start_from_the_crate_and_work_in_a_function() {
    mool! {
        import "../cases/mixed/word_count/text_file.mool";
        class Counter { int count(string text) { wordsIn(text); } }
    }
    assert_eq!(Counter::new().count("one two three"), 3);
    assert!(TextFile::new("no such file").is_err());
}

macro_rules! counter {
    ($(#[$doc:meta])* $name:ident, $kind:ty, $step:expr, $label:literal, $($finish:tt)*) => {
        mool! {
            $(#[$doc])*
            class $name {
                usage lin{$name; Open} where Open = lin{tick; Open + read; end};
                $kind count;
                $name() { count = 0; }
                void tick() { count = count + $step * 2; }
                string read() { $label ++ count $($finish)*; }
            }
        }
    };
}

counter!(
    /// Counts up.
    Up, int, 1 + 2, "up ", ++ "!"
);
counter!(Down, int, -1, "down ",);

#[test]
fn from_macro_rules_where_a_fragment_is_one_operand() {
    assert_eq!(Up::new().tick().tick().read(), "up 12!");
    assert_eq!(Down::new().tick().read(), "down -2");
}

#[test]
fn included_from_macro_rules() {
    macro_rules! included {
        ($path:expr) => {
            mool::include_mool!($path);
        };
    }
    included!(r"../../examples/petition.mool");
    assert_eq!(Petition::new().set_title("Parks").set_deadline(1).publish().title(), "Parks");
}

#[test]
fn punctuation_that_rust_groups_differently() {
    mool! {
        class Dense {
            usage μX.lin{less;<X+lin{text;end}>};
            bool less(int a,int b){a<-b||!(a>=-9223372036854775808)}
            string text(){"\"{}\\\u{e9}\n"++1++-2}
        }
    }
    let mool::Choice::True(dense) = Dense::new().less(-3, 2) else { panic!("-3 < -2") };
    let mool::Choice::False(dense) = dense.less(1, 2) else { panic!("1 > -2") };
    assert_eq!(dense.text(), "\"{}\\é\n1-2");
}

#[test]
fn an_empty_program_defines_nothing() {
    mool! {}
    mool! { extern int double(int n) = "double"; }
    mool! { extern int twice(int n) = "double"; }
    assert_eq!(double(2), 4);
}

/// Generated code must not take these for the prelude's.
mod among_other_names {
    #![allow(dead_code, unused_macros)]

    struct Option;
    struct String;
    struct Ok;
    struct Err;
    trait Send {}
    type Result = ();
    macro_rules! format {
        () => {};
    }
    macro_rules! write {
        () => {};
    }

    mool::mool! {
        extern int parse(string text) throws string = "str::parse";
        class Parser {
            string? next(string text) throws string { "" ++ (parse(text) + 1); }
        }
    }

    #[test]
    fn the_prelude_may_be_hidden() {
        assert_eq!(Parser::new().next("41").unwrap().as_deref(), Some("42"));
        assert_eq!(Parser::new().next("x").unwrap_err(), "invalid digit found in string");
    }
}
