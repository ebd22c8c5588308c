//! Long programs compile and run, and past a limit the answer is the error `limit`.

use std::io::Write;

use crate::check::records;
use crate::common::sandbox::Sandbox;
use crate::common::{Ending, assert_none};

/// Each construct that nests or chains: what comes first, what repeats before and after the core,
/// and what comes last.
const NESTS: &[[&str; 5]] = &[
    ["void m() { println(", "(", "1", ")", "); }"],
    ["void m() { println(", "!", "true", "", "); }"],
    ["void m() { println(", "- ", "1", "", "); }"],
    ["void m() { println(", "", "1", " + 1", "); }"],
    ["void m() { println(", "", "\"a\"", " ++ \"a\"", "); }"],
    ["void m(bool b) { println(", "", "b", " && b", "); }"],
    ["void m(bool b) { println(", "b || (", "b", ")", "); }"],
    ["int m(int n) { ", "m(", "1", ")", "; }"],
    ["A m() { ", "", "this", ".m()", "; }"],
    ["A(A? a) {} A m() { ", "new A(", "null", ")", "; }"],
    ["void m() { ", "{", "", "}", " }"],
    ["void m(bool b) { ", "if (b) ", "println(1);", "", " }"],
    ["void m(bool b) { ", "if (b) println(1); else ", "println(2);", "", " }"],
    ["void m(bool b) { ", "while (b) ", "println(1);", "", " }"],
    ["void m() { ", "spawn ", "println(1);", "", " }"],
    ["void m() { ", "try { ", "throw \"a\";", " } catch (string e) { throw e; }", " }"],
    ["void m(E e) { ", "switch (e) { case _ -> ", "println(1);", " }", " }"],
    ["void m() { println(", "[", "1", "].size()", "); }"],
    ["void m(", "List<", "int", ">", " xs) {}"],
    ["void m(bool b) { ", "for (; b;) ", "println(1);", "", " }"],
    ["usage ", "lin{m; ", "end", "}", "; void m() {}"],
    ["usage ", "lin m; ", "end", "", "; void m() {}"],
    ["usage ", "lin{m; <end + ", "end", ">}", "; bool m() { m(); }"],
    ["usage ", "rec X. ", "end", "", ";"],
    ["void m(A[", "lin{m; ", "end", "}", "] a) {}"],
];

fn nest([first, before, core, after, last]: [&str; 5], depth: usize) -> String {
    let before = before.repeat(depth);
    let after = after.repeat(depth);
    format!("enum E {{ L }} class A {{ {first}{before}{core}{after}{last} }}")
}

fn is_one_limit_error(ending: &Ending) -> bool {
    ending.status == Some(1) && matches!(&records(ending)[..], [error] if error["code"] == "limit")
}

#[test]
fn nesting_to_twice_the_limit_is_one_error() {
    assert_each_nest_is_one_error(2 * mool_front::limits::NESTING as usize);
}

#[test]
#[ignore = "a long run"]
fn nesting_100_000_deep_is_one_error() {
    assert_each_nest_is_one_error(100_000);
}

fn assert_each_nest_is_one_error(depth: usize) {
    let sandbox = Sandbox::with(&[]);
    assert_none(NESTS.iter().filter_map(|&parts| {
        let arguments = ["build", "--message-format=json", "-"];
        let ending = sandbox.call_with_input(&arguments, nest(parts, depth));
        (!is_one_limit_error(&ending)).then(|| format!("{parts:?}: {ending:?}"))
    }));
}

#[test]
fn the_deepest_statements_and_longest_chains_compile_with_bare_rustc() {
    let coin = "class Coin { usage S where S = lin{toss; <S + S> + end}; bool toss() { 1 < 2; } }";
    let method = |body: String| format!("{coin} class A {{ void m(Coin c, bool b) {{ {body} }} }}");
    let nested = |each: &str, depth: usize| method(each.repeat(depth) + "println(b);");
    let sandbox = Sandbox::with(&[]);
    let deepest = mool_front::limits::STATEMENT_DEPTH;
    let arguments = ["check", "--message-format=json", "-"];
    assert!(is_one_limit_error(
        &sandbox.call_with_input(&arguments, nested("if (b) ", deepest + 1))
    ));

    let chain = nested("if (c.toss()) println(1); else ", 900);
    let lists = nest(["int m(List<int> xs) { ", "m([", "1", "])", "; }"], 140);
    let strings = nest(["string m(string s) { ", "s ++ m(", "s", ")", "; }"], 70);
    let statements = [nested("while (c.toss() && b) ", deepest), nested("spawn ", deepest)];
    for program in statements.into_iter().chain([chain, lists, strings]) {
        let built = sandbox.call_with_input(&["build", "-o", "deep.rs", "-"], program);
        assert_eq!(built.status, Some(0), "{built:?}");
        let mut rustc = std::process::Command::new("rustc");
        rustc.args(["--edition=2024", "--crate-type=lib", "-Dwarnings", "deep.rs"]);
        let ending = Ending::from(
            rustc.current_dir(sandbox.path("")).env_remove("RUST_MIN_STACK").output().unwrap(),
        );
        assert_eq!(ending, Ending::printing(""));
    }
}

#[test]
fn a_large_method_recurses_100_000_deep() {
    let lines = r#"if (n < -3) println("a" ++ s ++ n ++ (s ++ (n + 3) == s));"#.repeat(40);
    let program = format!(
        r#"class Main {{
            int down(int n, string s) {{ {lines} if (n == 0) 0; else down(n - 1, s) + 1; }}
            void main() {{ spawn println(down(100000, "s")); }}
        }}"#
    );
    assert_eq!(
        Sandbox::with(&[]).call_with_input(&["run", "-"], program),
        Ending::printing("100000\n")
    );
}

#[test]
fn an_endless_input_is_one_error() {
    let sandbox = Sandbox::with(&[]);
    let mut child = sandbox.command(&["check", "--message-format=json", "-"]).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let lines = "class A {}\n".repeat(10_000);
    while stdin.write_all(lines.as_bytes()).is_ok() {}
    assert!(is_one_limit_error(&child.wait_with_output().unwrap().into()));

    #[cfg(unix)]
    assert!(is_one_limit_error(&sandbox.call(&["check", "--message-format=json", "/dev/zero"])));
}

#[test]
fn the_number_of_diagnostics_is_capped() {
    let text: String = (0..300).map(|n| format!("class C{n} {{ Missing{n} m; }}\n")).collect();
    let ending = Sandbox::with(&[]).call_with_input(&["check", "--message-format=json", "-"], text);
    let errors = records(&ending);
    assert_eq!(errors.len(), mool_front::limits::DIAGNOSTICS);
    assert!(errors.last().unwrap()["rendered"].as_str().unwrap().contains("only the first"));
}

#[test]
fn long_chains_and_sixty_loops_compile_and_run() {
    let arms: String = (0..300).map(|n| format!("if (n == {n}) println({n}); else ")).collect();
    let joined = ["s"; 300].join(" ++ ");
    let loops: String = (0..60).map(|n| format!("int i{n} = 0; while (i{n} < 1) {{ ")).collect();
    let ends: String = (0..60).rev().map(|n| format!("i{n} = i{n} + 1; }} ")).collect();
    let program = format!(
        "class Tally {{
            usage Open where Open = lin{{add; Open + close; end}};
            void add() {{ println(\"added\"); }}
            void close() {{}}
        }}
        class Main {{ void main() {{
            int n = 299; {arms} println(\"none\");
            string s = \"a\"; println({joined});
            Tally tally = new Tally(); {loops} tally.add(); {ends} tally.close();
        }} }}"
    );
    let ending = Sandbox::with(&[]).call_with_input(&["run", "-"], program);
    assert_eq!(ending, Ending::printing(&format!("299\n{}\nadded\n", "a".repeat(300))));
}

#[test]
fn nested_finally_past_the_limit_is_one_error() {
    // A block is copied for each way out of its `try`, so each level doubles the copies.
    let nested = |depth: usize| {
        let level = "try { if (b) return; if (c) throw \"a\"; } finally { ";
        let inner = "try { if (c) throw \"a\"; } finally { ";
        let body = format!("{level}{}println(b);{} }}", inner.repeat(depth), " }".repeat(depth));
        format!("class A {{ void m(bool b, bool c) throws string {{ {body} }} }}")
    };
    let sandbox = Sandbox::with(&[]);
    let arguments = ["build", "--message-format=json", "-"];
    assert_eq!(sandbox.call_with_input(&arguments, nested(3)).status, Some(0));
    for depth in [12, 80] {
        let ending = sandbox.call_with_input(&arguments, nested(depth));
        assert!(is_one_limit_error(&ending), "{ending:?}");
        assert!(records(&ending)[0]["rendered"].as_str().unwrap().contains("`finally`"));
    }
}
