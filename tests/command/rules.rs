//! Rules of the checker that no case depends on. Each program breaks one, and its twin does not.

use mool_front::diagnostic::Code;

use crate::common::sandbox::Sandbox;
use crate::common::{assert_none, check_file, rendered};

const DOOR: &str = "enum Way { In, Out }
class Door {
    usage Shut where Shut = lin{open; Open + lock; end} Open = lin{shut; Shut};
    void open() {} void shut() {} void lock() {}
}
class Sign { usage lin{left; *{a} + right; *{b}}; void left() {} void right() {} void a() {} void b() {} }
";

/// In a program, `«wrong|right»` stands for the mistake and its repair.
const RULES: &[(&str, Code, &str)] = &[
    (
        "a method that only a thread calls is checked",
        Code::Unfinished,
        "class A { usage *{go}; void go() { spawn work(); }
            void work() { Door d = new Door(); «|d.lock();» } }",
    ),
    (
        "an untested self call has the effects of both results",
        Code::UnavailableMethod,
        "class A { usage lin{go; end}; Door d;
            bool try_(bool b) { if (b) return true; d.open(); false; }
            void go(bool b) { d = new Door(); «try_(b);|if (!try_(b)) d.shut();» d.lock(); } }",
    ),
    (
        "`continue` loses nothing",
        Code::Unfinished,
        "class A { void go(bool b) {
            while (b) { Door d = new Door(); if (b) { «|d.lock();» continue; } d.lock(); } } }",
    ),
    (
        "`Main` can stop where `main` fails",
        Code::Unfinished,
        "class Main { usage lin{main; end throws lin{undo; end«| + end»}};
            void main() throws string { throw \"x\"; } void undo() {} }",
    ),
    (
        "a result is in its declared state",
        Code::WrongState,
        "class A { Door[Open] go() { Door d = new Door(); «|d.open();» d; } }",
    ),
    (
        "a local takes only its declared state",
        Code::WrongState,
        "class A { void go() { Door[«Open|Shut»] d = new Door(); d.lock(); } }",
    ),
    (
        "a shared field takes only its declared state",
        Code::WrongState,
        "class A { Sign[*{a}] s; void go() { Sign t = new Sign(); t.«right|left»(); s = t; } }",
    ),
    (
        "a failing exit flows to the state after the failure",
        Code::UnavailableMethod,
        "class A { usage lin{go; end throws lin{undo; end}}; Door d;
            void go() throws string { d = new Door(); d.open(); throw \"x\"; }
            void undo() { «|d.shut();» d.lock(); } }",
    ),
    (
        "a subtype is a way into a declared state",
        Code::NoValue,
        "class A { usage lin{fill; Full + skip; Bare} where Full = lin{show; end} Bare = lin{show; end};
            int m; int n; void fill() { m = 1; n = 2; } void skip() {}
            void show() { if (m != null) println(n); } }
         «class B { void take(A[Full] a) { a.show(); } }|»",
    ),
    (
        "a state has the fields of all ways into it",
        Code::NoValue,
        "class A { usage lin{set; Done + skip; Done} where Done = lin{get; end};
            int n; void set() { n = 1; } void skip() { «|n = 0;» } int get() { n; } }",
    ),
    (
        "a field that may have moved may be null in the next call",
        Code::NoValue,
        "class A { usage lin{give; lin{close; end}}; Door d; A() { d = new Door(); }
            void give(bool b) { if (b) { Door e = d; e.lock(); } }
            void close() { «|if (d != null)» d.lock(); } }",
    ),
    (
        "a shared field may hold what any method stores, even a later one",
        Code::UnavailableMethod,
        "class A { Sign s; A() { s = new Sign(); s.left(); }
            void use() { s.a(); }
            void swap() { Sign t = new Sign(); t.«right|left»(); s = t; } }",
    ),
    (
        "a subtype offers every method",
        Code::WrongState,
        "class A { usage lin{a; end «|+ b; end»}; void a() {} void b() {} }
         class B { void take(A[lin{a; end + b; end}] x) { x.b(); } void go() { take(new A()); } }",
    ),
    (
        "a choice is a subtype only of a choice",
        Code::WrongState,
        "class A { usage lin{ask; <end + lin{more; end}>}; bool ask() { false; } void more() {} }
         class B { void take(A[lin{ask; «end|<end + lin{more; end}>»}] x) { if (!x.ask()) { «|x.more();» } }
            void go() { take(new A()); } }",
    ),
    (
        "a subtype of a state that may stop may stop",
        Code::WrongState,
        "class A { usage lin{a; end «|+ end»}; void a() {} }
         class B { void take(A[lin{a; end + end}] x) {} void go() { take(new A()); } }",
    ),
    (
        "a state offers a method once",
        Code::BadUsage,
        "class A { usage lin{a; end «+ a; end|»}; void a() {} }",
    ),
    ("`lin{}` is not a state", Code::BadUsage, "class A { usage lin{«|end»}; }"),
    (
        "only the first state offers the constructor",
        Code::BadUsage,
        "class A { usage lin{a; «lin{A; end}|end»}; A() {} void a() {} }",
    ),
    (
        "only a method that can fail has a state after a failure",
        Code::BadUsage,
        "class A { usage lin{a; end throws end}; void a() «|throws string» {} }",
    ),
    (
        "a choice does not follow `bool?`",
        Code::BadUsage,
        "class A { usage lin{a; <end + end>}; bool«?|» a() { true; } }",
    ),
    (
        "a labelled choice names each label",
        Code::BadUsage,
        "class A { usage lin{a; <In: end«|, Out: end»>}; Way a() { Way.In; } }",
    ),
    (
        "an error does not leave a thread",
        Code::Uncaught,
        "class A { void go() throws string { «spawn|» throw \"x\"; } }",
    ),
    (
        "a self call does not name the constructor",
        Code::UnavailableMethod,
        "class A { A() {} void go() { «|new» A(); } }",
    ),
    (
        "`break` does not leave a thread",
        Code::BadJump,
        "class A { void go() { while (true) { «spawn|» break; } } }",
    ),
    ("`break` is in a loop", Code::BadJump, "class A { void go() { «|while (true)» break; } }"),
    (
        "a `switch` has every label",
        Code::TypeMismatch,
        "class A { void go(Way w) { switch (w) { case In«|, Out» -> {} } } }",
    ),
];

fn version(program: &str, side: usize) -> String {
    let pieces = program.split(['«', '»']).enumerate();
    pieces
        .map(|(at, piece)| if at % 2 == 1 { piece.split('|').nth(side).unwrap() } else { piece })
        .collect()
}

#[test]
fn each_rule_refuses_its_mistake_and_accepts_the_repair() {
    assert_each_holds(DOOR, RULES);
}

/// Checks both versions of each program, after `classes`. Only the rule's own warning counts.
pub fn assert_each_holds(classes: &str, rules: &[(&str, Code, &str)]) {
    let check = |program: String| {
        check_file(&Sandbox::with(&[("a.mool", &format!("{classes}{program}"))]).path("a.mool"))
    };
    assert_none(rules.iter().flat_map(|&(rule, code, program)| {
        [(0, Some(code)), (1, None)].into_iter().filter_map(move |(side, wanted)| {
            let checked = check(version(program, side));
            let error =
                checked.loaded.diagnostics.iter().find(|it| it.is_error() || it.code == code);
            (error.map(|it| it.code) != wanted)
                .then(|| format!("{rule}: wanted {wanted:?}\n{}", rendered(&checked)))
        })
    }));
}
