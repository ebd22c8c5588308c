//! The dump, and that a broken invariant is an internal error.

use std::sync::Arc;

use super::*;
use crate::flow::ir::{Destination, Op, Slot};
use crate::program::{Base, Literal};
use crate::source::FileId;
use crate::{diagnostic, flow, resolve, syntax};

const DOOR: &str = "class Door {
    usage Shut where
        Shut = lin{open; Open + paint; Shut + lock; end}
        Open = lin{paint; Open + lock; end};
    string colour;
    Door() { colour = \"red\"; }
    void open() {}
    void paint(string c) { colour = c; }
    void lock() { println(colour); }
}";

/// With the door, it has most kinds of step.
const TOUR: &str = "enum Reply { Line(string), Eof }
class Pipe {
    usage Live where Live = lin{read; <Line: Live, Eof: end> throws end};
    Reply read() throws string { if (1 > 2) throw \"broken\"; Reply.Eof; }
}
class Main {
    int count;
    Main() { count = 0; }
    sync void add(int n) { if (n > 0 && count < 9) count = count + n; }
    void main() throws string {
        Door d = new Door();
        if (count == 0) d.open();
        spawn d.lock();
        Pipe p = new Pipe();
        while (true) {
            switch (p.read()) {
                case Line(text) -> println(\"got \" ++ text);
                case Eof -> return;
            }
        }
    }
}";

fn checked(text: &str) -> (Program, Analysis) {
    let mut diagnostics = Vec::new();
    let file = syntax::parse_text(FileId(0), &format!("{DOOR}{text}"), &mut diagnostics);
    let program = resolve::resolve(&[file], &Default::default(), &mut diagnostics);
    let analysis = flow::check(&program, &mut diagnostics);
    assert!(!diagnostic::has_errors(&diagnostics), "{diagnostics:?}");
    (program, analysis)
}

#[test]
fn the_dump_reads_as_reviewed() {
    let (program, analysis) = checked(TOUR);
    insta::assert_snapshot!(dump(&program, &analysis, Pass::LastUse).unwrap());
}

#[test]
fn the_dump_can_stop_after_any_pass() {
    let looks =
        "class Grid { int width(List<string> rows) { string row = rows.get(0); row.length(); } }";
    let (program, analysis) = checked(&format!("{TOUR}{looks}"));
    let dumps = Pass::ALL.map(|pass| dump(&program, &analysis, pass).unwrap());
    assert!(dumps.windows(2).all(|pair| pair[0] != pair[1]));
}

/// Corrupts the finished form of `A.m`, which has this text, and checks what the validator says.
#[track_caller]
fn assert_refused(method: &str, problem: &str, corrupt: impl FnOnce(&mut Function)) {
    let (program, analysis) = checked(&format!("class A {{ {method} }}"));
    let Typed { layouts, mut functions, .. } =
        build(&program, &analysis, Pass::LastUse, true).unwrap();
    let is_m = |method| program.qualified_name(method) == "A.m";
    let function = functions.iter_mut().find(|it| it.role.method().is_some_and(is_m)).unwrap();
    corrupt(function);
    let said =
        validate::function(&program, &layouts, function, Pass::LastUse).unwrap_err().to_string();
    assert!(said.contains("`A.m`: after the pass `last_use`") && said.contains(problem), "{said}");
}

/// Changes each step of a block, at any depth.
fn each_step(block: &mut Block, change: &mut impl FnMut(&mut Step)) {
    for step in block {
        change(step);
        for inner in step.blocks_mut() {
            each_step(inner, change);
        }
    }
}

fn mark_all(function: &mut Function, mark: bool) {
    each_step(&mut function.body, &mut |step| {
        for value in step.values_mut() {
            value.walk_mut(&mut |value| {
                if let ValueKind::Var { is_last, .. } = &mut value.kind {
                    *is_last = mark;
                }
            });
        }
    });
}

fn print(function: &Function, name: &str) -> Step {
    let var = function.vars.iter().position(|var| &*var.name == name).unwrap();
    Step::Print { value: Value::of_var(Var(var), function.vars[var].shape.clone()), line_end: true }
}

fn number() -> Value {
    Value::plain(ValueKind::Literal(Literal::Int(1)), Base::Int)
}

const LOCAL: &str = "void m() { int n = 1; println(n); }";
const JOIN: &str =
    "void m(bool b) { string s = \"a\"; if (b) { int n = 1; println(n); s = \"b\"; } println(s); }";
const CALLS: &str = "void m(Door[Shut] d, string s) { d.paint(s); d.lock(); }";

#[test]
fn a_variable_is_defined_once_and_used_in_its_scope() {
    assert_refused(LOCAL, "`n_0` is used outside its scope", |it| it.body.swap(0, 1));
    assert_refused(LOCAL, "`n_0` is defined twice", |it| {
        it.body.insert(0, Step::Let(Var(0), number()));
    });
    assert_refused(JOIN, "is used outside its scope", |it| {
        it.body.insert(it.body.len() - 1, print(it, "n"));
    });
    assert_refused("void m(int n) { spawn println(n); }", "is used outside its scope", |it| {
        let parents = print(it, "n");
        it.body[0].blocks_mut()[0].insert(0, parents);
    });
}

#[test]
fn a_block_ends_in_its_one_terminator() {
    assert_refused(LOCAL, "does not end in a terminator", |it| it.body.truncate(2));
    assert_refused(LOCAL, "follows a terminator", |it| it.body.swap(1, 2));
    assert_refused(LOCAL, "a thread ends outside", |it| it.body[2] = Step::EndOfThread);
    assert_refused(LOCAL, "a jump has no target", |it| {
        it.body[2] = Step::Jump(Jump { to: JoinId(7), args: Vec::new(), number: 0 });
    });
}

#[test]
fn a_jump_fits_its_join_point() {
    let with_args = |args: Vec<Value>| {
        move |function: &mut Function| {
            each_step(&mut function.body, &mut |step| {
                if let Step::Jump(jump) = step {
                    jump.args = args.clone();
                }
            });
        }
    };
    assert_refused(JOIN, "arguments of a jump is 0, where 1", with_args(Vec::new()));
    assert_refused(JOIN, "is `int`, where `string`", with_args(vec![number()]));
    assert_refused(JOIN, "is `null`, where `string`", with_args(vec![Value::null()]));
}

#[test]
fn a_call_fits_its_interface() {
    let refused = |problem, corrupt: fn(&mut CallStep)| {
        assert_refused(CALLS, problem, |function| {
            let Step::Call(paint) = &mut function.body[0] else { panic!("no call") };
            corrupt(paint);
        });
    };
    refused("an argument is `int`", |call| call.invocation.args[0] = number());
    refused("number of arguments is 0", |call| call.invocation.args.clear());
    refused("not in the state of its method", |call| {
        call.invocation.target = Target::Object(number());
    });
    refused("places in a result is 2", |call| {
        let Success::Next(pattern) = &mut call.success else { panic!("no pattern") };
        pattern.places.push(None);
    });
    let switch =
        "void m(Way w) { switch (w) { case In -> {} case Out -> {} } } } enum Way { In, Out";
    assert_refused(switch, "do not have each side once", |it| {
        each_step(&mut it.body, &mut |step| {
            if let Step::Switch(_, arms) = step {
                arms[1].sides = vec![0];
            }
        });
    });
}

#[test]
fn an_exit_fits_its_interface() {
    let refused = |problem, corrupt: fn(&mut Exit)| {
        let class = "usage lin{m; lin{get; end}}; int n; int m() { n = 1; 2; } int get() { n; }";
        assert_refused(class, problem, |function| {
            let Some(Step::Exit(exit)) = function.body.last_mut() else { panic!("no exit") };
            corrupt(exit);
        });
    };
    refused("an answer is `null`", |exit| exit.answer = Answer::Whole(Value::null()));
    refused("not in the interface", |exit| exit.answer = Answer::Failure(number()));
    refused("disagree on being a choice", |exit| exit.answer = Answer::Side(0, Vec::new()));
    refused("fields of an exit is 0", |exit| exit.fields.clear());
    refused("a field of an exit is `null`", |exit| exit.fields[0].1 = Value::null());
}

#[test]
fn a_value_moves_once() {
    let first_param = |it: &Function| Value::of_var(Var(0), it.vars[0].shape.clone());
    assert_refused(CALLS, "`d_0` is used after it has moved", |it| {
        it.body.insert(1, Step::Drop(first_param(it)));
    });
    let looping = "void m(Door[Shut] d) { while (true) println(1); }";
    assert_refused(looping, "`d_0` is used after it has moved", |it| {
        let moves_each_round = Step::Drop(first_param(it));
        it.body[0].blocks_mut()[0][0] = moves_each_round;
    });
}

#[test]
fn the_marks_of_last_uses_are_right() {
    let after_join = "void m(string s, bool b) { if (b) println(s); println(s); }";
    let in_loop = "void m(string s) { while (true) println(s); }";
    let twice = "void m(string s) { println(s ++ s); }";
    assert_refused(after_join, "`s_0` is used after its last use", |it| mark_all(it, true));
    assert_refused(in_loop, "`s_0` is used after its last use", |it| mark_all(it, true));
    assert_refused(twice, "names it twice", |it| mark_all(it, true));
    assert_refused(LOCAL, "`n_0` has a last use that is not marked", |it| mark_all(it, false));
}

/// The error for `A.m`, when `corrupt` changes its lowered ops after the checker has passed them.
fn elaborating(corrupt: impl FnOnce(&mut Vec<Op>)) -> String {
    let (program, mut analysis) =
        checked("class A { void m() { int? n = 1; println(n == null); } }");
    let solution = &mut analysis.classes[1].shared[0];
    corrupt(&mut Arc::get_mut(&mut solution.bodies[0]).unwrap().ops);
    // Release builds do not validate, and must find these too.
    build(&program, &analysis, Pass::LastUse, false).err().unwrap().to_string()
}

#[test]
fn a_disagreement_with_the_checker_is_an_internal_error() {
    let out_of_scope =
        elaborating(|ops| ops.retain(|op| !matches!(op, Op::Assign { slot: Slot(0), .. })));
    assert_eq!(
        out_of_scope,
        "internal error while compiling `A.m`: a slot is read that is out of scope. \
         This is a bug in mool2rust, not in your program; please report it"
    );
    assert!(elaborating(|ops| ops.truncate(2)).contains("runs off the end"));
    assert!(elaborating(|ops| ops.insert(0, Op::PoisonAll)).contains("the body has an error"));
    let nowhere = elaborating(|ops| {
        let Some(Op::Jump(edge)) = ops.last_mut() else { panic!("no jump") };
        edge.to = Destination::Nowhere;
    });
    assert!(nowhere.contains("a jump that has no target is reached"));
}
