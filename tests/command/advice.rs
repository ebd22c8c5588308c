//! Where the checker's diagnostics point, and what they advise. In a program, `«…»` is around what
//! the one diagnostic marks. A program without it gets none.

use mool_front::diagnostic::{Code, Diagnostic};

use crate::common::sandbox::Sandbox;
use crate::common::{check_file, rendered};

const PIPE: &str = "
class Pipe { usage lin{shut; end throws end}; void shut() throws string { if (1 > 2) throw \"x\"; } }";

#[track_caller]
fn diagnose(code: Code, program: &str) -> Option<Diagnostic> {
    let text = program.replace(['«', '»'], "") + PIPE;
    let checked = check_file(&Sandbox::with(&[("a.mool", &text)]).path("a.mool"));
    let found = &checked.loaded.diagnostics;
    let marks: Vec<_> =
        found.iter().map(|it| (it.code, it.span.start as usize, it.span.end as usize)).collect();
    let wanted = program.find('«').zip(program.find('»'));
    let wanted = wanted.map(|(start, end)| (code, start, end - '«'.len_utf8()));
    assert_eq!(marks, wanted.as_slice(), "{program}\n{}", rendered(&checked));
    found.first().cloned()
}

#[track_caller]
fn help_for_unfinished(program: &str) -> String {
    diagnose(Code::Unfinished, program).unwrap().help.unwrap()
}

/// A class with the open pipes `a` and `b`, in which `close` leads to `next` either way.
fn two_pipes(next: &str, methods: &str) -> String {
    format!(
        "class A {{ usage lin{{close; {next} throws {next}}}; Pipe a; Pipe b;
            A() {{ a = new Pipe(); b = new Pipe(); }} {methods} }}"
    )
}

const CATCH: &str =
    "put the call in a `try`, and in its `catch` or `finally` finish it by calling `b.shut()`";

#[test]
fn a_failing_call_that_strands_a_field_is_marked_as_for_a_local() {
    let program = two_pipes("end", "void close() throws string { «a.shut()»; b.shut(); }");
    let error = diagnose(Code::Unfinished, &program).unwrap();
    assert_eq!(error.message, "the field `b` is lost in state `lin{shut}` if `shut` fails");
    assert_eq!(error.label.as_deref(), Some("this call can fail"));
    assert_eq!(error.help.as_deref(), Some(CATCH));
    assert!(error.related.iter().any(|(_, text)| text.starts_with("if this fails, the object is")));

    let as_advised = "void close() throws string {
        try { a.shut(); } catch (string e) { b.shut(); throw e; } b.shut(); }";
    diagnose(Code::Unfinished, &two_pipes("end", as_advised));
}

#[test]
fn the_failing_call_is_found_wherever_a_field_is_stranded() {
    let programs = [
        // In a self call, even a recursive one.
        two_pipes(
            "end",
            "void close() throws string { both(3); }
             void both(int n) throws string { if (n > 0) both(n - 1); else { «a.shut()»; b.shut(); } }",
        ),
        // At a self call that cannot finish the field.
        two_pipes(
            "end",
            "void close() throws string { «first()»; b.shut(); } void first() throws string { a.shut(); }",
        ),
        // Where the owner may stop, and where it becomes shared.
        two_pipes(
            "lin{x; end + end}",
            "void close() throws string { «a.shut()»; b.shut(); } void x() {}",
        ),
        two_pipes("*{x}", "void close() throws string { «a.shut()»; b.shut(); } void x() {}"),
        // After a call that can fail and strands nothing.
        "class A { usage lin{go; end throws end}; Pipe b; void go() throws string {
            new Pipe().shut(); b = new Pipe(); «new Pipe().shut()»; b.shut(); } }"
            .to_owned(),
        // In a method that does not touch the field.
        "class A { usage lin{go; lin{close; end throws end} throws end}; Pipe b;
            A() { b = new Pipe(); } void go() throws string { «new Pipe().shut()»; }
            void close() throws string { b.shut(); } }"
            .to_owned(),
        // In a constructor, and in a call-local field.
        "class A { Pipe b; A() throws string { b = new Pipe(); «new Pipe().shut()»; b.shut(); } }"
            .to_owned(),
        "class A { Pipe b; void go() throws string { b = new Pipe(); «new Pipe().shut()»; b.shut(); } }"
            .to_owned(),
    ];
    for program in programs {
        assert_eq!(help_for_unfinished(&program), CATCH, "{program}");
    }
}

#[test]
fn a_throw_that_strands_a_field_is_marked() {
    let program = "class A { usage lin{go; end throws end}; Pipe b;
        void go(bool bad) throws string { b = new Pipe(); if (bad) «throw \"x\";» b.shut(); } }";
    assert_eq!(help_for_unfinished(program), "before the `throw`, finish it by calling `b.shut()`");
}

#[test]
fn a_failure_is_not_blamed_for_a_field_that_is_never_finished() {
    let program = two_pipes("end", "void «close»() throws string { a.shut(); }");
    assert_eq!(help_for_unfinished(&program), "finish it by calling `b.shut()`");
}

#[test]
fn a_local_assigned_after_a_spawn_gets_a_warning_only_if_nothing_reads_it() {
    let bodies = [
        "while (i < 9) { spawn println(i); i = i + 1; }",
        "while (b) { spawn println(i); i = 2; }",
        "while (b) { println(i); while (b) { i = 1; spawn println(i); i = 2; } }",
        "spawn println(i); i = 2; if (b) println(i);",
        "spawn println(i); i = 2; spawn println(i);",
        "spawn println(i); i = 2; try { new Pipe().shut(); } catch (string e) { println(i); }",
        "spawn println(i); «i = 2;»",
        "spawn println(i); «i = i + 1;»",
        "spawn println(i); «i = 2;» i = 3; println(i);",
        "if (b) { spawn println(i); «i = 2;» } else println(i);",
        "while (b) { int j = 1; spawn println(j); «j = 2;» }",
        "while (b) { spawn println(i); «i = 2;» break; }",
        "spawn { int j = 1; spawn println(j); «j = 2;» }",
    ];
    for body in bodies {
        diagnose(
            Code::AssignedAfterSpawn,
            &format!("class A {{ void m(int i, bool b) {{ {body} }} }}"),
        );
    }
}

#[test]
fn a_field_assigned_after_a_spawn_gets_a_warning_only_if_no_later_method_reads_it() {
    let classes = [
        ("lin{go; end}", "void go() { spawn println(n); «n = 2;» }"),
        ("lin{go; lin{get; end}}", "void go() { spawn println(n); n = 2; } int get() { n; }"),
        ("lin{get; lin{go; end}}", "void go() { spawn println(n); «n = 2;» } int get() { n; }"),
        ("S where S = lin{go; S + end}", "void go() { spawn println(n); n = n + 1; }"),
        (
            "lin{go; end}",
            "void go() { spawn println(n); n = 2; show(); } void show() { println(n); }",
        ),
        (
            "lin{go; end}",
            "void go() { next(); println(n); } void next() { spawn println(n); n = 2; }",
        ),
        (
            "lin{go; *{later}}",
            "void go() { spawn println(n); n = 2; }
             void later() { spawn show(); } void show() { println(n); }",
        ),
    ];
    for (usage, methods) in classes {
        let program = format!("class A {{ usage {usage}; int n; A() {{ n = 1; }} {methods} }}");
        diagnose(Code::AssignedAfterSpawn, &program);
    }
}

#[test]
fn a_parameter_that_comes_back_is_told_how_to_survive_a_failure() {
    let program = "class F { usage A where A = lin{close; end}; void close() {} }
        class M { void m(F[A -> A] f) throws string { «throw \"no\";» } }";
    let notes = diagnose(Code::Unfinished, program).unwrap().notes;
    assert!(notes.iter().any(|note| note.contains("-> B throws A]")), "{notes:?}");
}

#[test]
fn a_loop_that_is_left_early_gets_advice_for_that_way_out() {
    let method = |body| format!("class A {{ void m(List<Pipe> ps) throws string {{ {body} }} }}");
    let help = help_for_unfinished(&method("for (Pipe p : ps) «p.shut()»;"));
    assert!(help.starts_with("catch the failure inside the loop"), "{help}");
    let as_advised = "string? failure = null;
        for (Pipe p : ps) try { p.shut(); } catch (string e) { failure = e; }
        if (failure != null) throw failure;";
    diagnose(Code::Unfinished, &method(as_advised));

    for (jump, advice) in [
        ("«return;»", "`return` after the loop"),
        ("«throw e;»", "`throw` after the loop"),
        ("«break;»", "`while (!xs.isEmpty())`, and finish the rest afterwards"),
    ] {
        let body = format!("for (Pipe p : ps) try {{ p.shut(); }} catch (string e) {{ {jump} }}");
        let text = format!("class A {{ void m(List<Pipe> ps) throws string {{ {body} }} }}");
        let help = help_for_unfinished(&text);
        assert!(help.ends_with(advice), "{help}");
    }
}

#[test]
fn a_copy_is_advised_only_where_one_can_be_made() {
    for (ty, can_be_copied) in
        [("int", true), ("List<int>", true), ("Pipe", false), ("List<Pipe>", false)]
    {
        let program = format!(
            "class A {{ void two(&mut {ty} a, &mut {ty} b) {{}} void m(&mut {ty} x) {{ two(x, «x»); }} }}"
        );
        let help = diagnose(Code::Borrowed, &program).unwrap().help.unwrap();
        assert_eq!(help.contains("copy"), can_be_copied, "{help}");
    }
}

#[test]
fn a_lent_argument_is_asked_for_its_very_state() {
    let cases = [
        (
            "void m(T[Dry] t) { show(«t»); }",
            "lend it only while it is in `Wet`, or declare the parameter with `Dry`",
        ),
        (
            "void m(T[New] t) { show(«t»); }",
            "to get it there, call `t.fill()`, or declare the parameter with `New`",
        ),
        (
            "void m(&T[New] t) { show(«t»); }",
            "lend it only while it is in `Wet`, or declare the parameter with `New`",
        ),
        (
            "void m(T[New] t, bool b) { if (b) t.fill(); show(«t»); }",
            "bring it to `Wet` on every path to here",
        ),
    ];
    for (method, help) in cases {
        let program = format!(
            "class T {{ usage New where New = lin{{fill; Wet + end}} Wet = lin{{drain; Dry + end}}
                Dry = lin{{end}}; void fill() {{}} void drain() {{}} }}
             class A {{ void show(&T[Wet] t) {{}} {method} }}"
        );
        let error = diagnose(Code::WrongState, &program).unwrap();
        assert!(error.message.ends_with("but is lent as `Wet`"), "{}", error.message);
        assert_eq!(error.label, None);
        assert!(error.notes.iter().any(|note| note.contains("that very state")));
        assert_eq!(error.help.as_deref(), Some(help));
    }
}

#[test]
fn borrowing_is_advised_only_if_the_callee_does_not_keep_the_argument() {
    let callees = [
        ("kept = t;", false),
        ("List<T> all = [t];", false),
        ("spawn t.look();", false),
        ("t.look();", true),
        ("if (t != null) t.look();", true),
    ];
    for (body, could_borrow) in callees {
        let program = format!(
            "class T {{ usage lin{{&look + end}}; void look() {{}} }}
             class B {{ usage lin{{B; lin{{end}}}}; T kept; B(T t) {{ {body} }} }}
             class A {{ void m(T t) {{ new B(t); new B(«t»); }} }}"
        );
        let help = diagnose(Code::NoValue, &program).unwrap().help.unwrap();
        assert_eq!(help.contains("borrow"), could_borrow, "{help}");
        assert_eq!(help.contains("one owner"), !could_borrow, "{help}");
    }
}

#[test]
fn a_shared_holder_among_threads_is_told_how_a_linear_object_reaches_one() {
    let classes = [
        (
            "class A { List<Pipe> ps; «A»() { ps = []; } sync void put(Pipe p) { ps.add(p); } }",
            true,
        ),
        ("class A { Pipe held; sync void «put»(Pipe p) { held = p; } }", true),
        ("class A { Pipe held; void «put»(Pipe p) { held = p; spawn println(1); } }", true),
        ("class A { Pipe held; void «put»(Pipe p) { held = p; } }", false),
    ];
    for (program, has_threads) in classes {
        let error = diagnose(Code::Unfinished, program).unwrap();
        let says_how = error.notes.iter().any(|note| note.contains("moving into a `spawn`"));
        assert_eq!(says_how, has_threads, "{program}");
        assert!(error.help.unwrap().contains("a linear usage"), "{program}");
    }
}

#[test]
fn the_parts_of_a_value_that_cannot_be_moved_get_no_error_of_their_own() {
    let methods = [
        "int m(&Slot s) { switch («s») { case Full(p) -> 1; case Free -> 0; } }",
        "void m(&Slot s) { switch («s») { case Full -> {} case Free -> {} } }",
        "void m(&List<Pipe> ps) { for (Pipe p : «ps») {} }",
    ];
    for method in methods {
        let program = format!("enum Slot {{ Full(Pipe), Free }} class A {{ {method} }}");
        let help = diagnose(Code::Borrowed, &program).unwrap().help.unwrap();
        assert!(!help.contains("->"), "only an object can come back: {help}");
    }
}

#[test]
fn a_return_is_blamed_only_if_it_is_written() {
    for (result, label) in [
        ("«return 1;»", "this `return` leaves it unfinished"),
        ("«1;»", "it goes out of scope here"),
        ("«(1 + 2) * 3;»", "it goes out of scope here"),
        ("«(1);»", "it goes out of scope here"),
    ] {
        let program = format!("class A {{ int m(Pipe p) {{ {result} }} }}");
        assert_eq!(diagnose(Code::Unfinished, &program).unwrap().label.as_deref(), Some(label));
    }
}
