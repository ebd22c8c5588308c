//! `mool2rust eval`: the cases, each rule of the monitor, traces, seeds and limits.

use std::collections::BTreeSet;

use crate::common::cases::{self, Case};
use crate::common::sandbox::Sandbox;
use crate::common::{Ending, assert_none, check_file, repository};

const TOKEN: &str = "class Token { usage Live where Live = lin{spend; end}; void spend() {} }\n";

fn eval(flags: &[&str], program: &str) -> Ending {
    Sandbox::with(&[("a.mool", program)]).call(&[&["eval", "a.mool"], flags].concat())
}

fn eval_case(case: &Case, flags: &[&str]) -> Ending {
    Sandbox::with(&[]).call(&[&["eval", case.path.to_str().unwrap()], flags].concat())
}

#[test]
fn accepted_cases_print_what_they_should() {
    assert_output_of_accepted(cases::all().into_iter().filter(|case| !case.is_long()));
}

#[test]
#[ignore = "a long run"]
fn long_cases_print_what_they_should() {
    assert_output_of_accepted(cases::all().into_iter().filter(Case::is_long));
}

fn assert_output_of_accepted(cases: impl Iterator<Item = Case>) {
    let accepted = cases.filter(Case::is_accepted);
    assert_none(accepted.filter_map(|case| {
        let program = check_file(&case.path).program;
        let ending = eval_case(&case, &[]);
        if program.main.is_some() && !program.has_externs() {
            return case.problem_with(&ending);
        }
        let is_declined = ending.status == Some(2) && ending.stdout.is_empty();
        (!is_declined).then(|| format!("{}: cannot run, but got {ending:?}", case.name))
    }));
}

#[test]
fn rejected_cases_do_not_run_unless_unchecked_and_then_trip_the_monitor() {
    let violations = [
        ("reject/local_left_open", "a `Door[Open]` is lost unfinished"),
        ("reject/null_argument", "`null` is given for the type `Token`"),
        ("reject/private_method", "`crack` is called on a `Safe[lin{open}]`"),
        ("reject/private_method_twice", "`spend` is called on a `Token[end]`"),
        ("reject/receiver_as_argument", "`k` is used while it is moved or unassigned"),
        ("reject/result_dropped", "a `Token[Live]` is lost unfinished"),
        ("reject/second_iteration", "`open` is called on a `Door[Open]`"),
        ("reject/spawn_assigns_local", "`n` is used while it is moved or unassigned"),
        ("reject/spawn_in_loop", "`t` is used while it is moved or unassigned"),
        ("reject/temporary_null_test", "a `Token[Live]` is lost unfinished"),
        ("reject/use_after_move", "`t` is used while it is moved or unassigned"),
        ("reject/wrong_order", "`walk` is called on a `Door[Shut]`"),
        ("extensions/labels_share_a_case", "`ack` is called on a `Feed[Live]`"),
    ];
    let cases = cases::all();
    assert_none(violations.into_iter().filter_map(|(name, message)| {
        let case = cases.iter().find(|case| case.name == name).unwrap();
        let refused = eval_case(case, &[]);
        let ran = eval_case(case, &["--unchecked"]);
        let line = case.marked_line.map_or(String::new(), |line| format!(".mool:{line}: "));
        let is_right = (refused.status, &*refused.stdout, ran.status) == (Some(1), "", Some(101))
            && ran.stderr.starts_with("violation: ")
            && ran.stderr.contains(&line)
            && ran.stderr.contains(message);
        (!is_right).then(|| format!("{name}: {refused:?}\n{ran:?}"))
    }));
}

/// Each is the inside of `class Main`, with the breach that it commits.
const BREACHES: &[(&str, &str)] = &[
    ("void main() { Token t = new Token(); t = null; }", "is lost unfinished"),
    ("void main() { while (true) { Token t = new Token(); break; } }", "is lost unfinished"),
    ("void take(Token t) { return; } void main() { take(new Token()); }", "is lost unfinished"),
    ("void main() { try { Token t = new Token(); throw \"x\"; } catch (string e) {} }", "is lost"),
    ("void main() { new Two().first(); }", "a `Two[lin{second}]` is lost unfinished"),
    ("void main() { Two t = new Two(); spawn t.first(); }", "is lost unfinished"),
    ("Token main() { new Token(); }", "a `Token[Live]` is lost unfinished"),
    (
        "usage lin{main; lin{more; end}}; void main() {} void more() {}",
        "a `Main[lin{more}]` is lost",
    ),
    ("Token t; void main() { t = new Token(); }", "is lost unfinished"),
    ("usage lin{main; end}; Two t; void main() { t = new Two(); spawn t.first(); }", "is lost"),
    (
        "int no() throws string { throw \"x\"; } void take(Token t, int n) { t.spend(); }
         void main() { try { take(new Token(), no()); } catch (string e) {} }",
        "a `Token[Live]` is lost unfinished",
    ),
    (
        "usage lin{main; end}; Token t; void main() { t = new Token(); }",
        "enters `end` with a linear",
    ),
    ("usage lin{main; lin{end}}; Token t; void main() { t = new Token(); }", "enters `lin{end}`"),
    ("Brief b; Main() { b = new Brief(); } void main() {}", "with a linear `Brief[lin{end}]`"),
    (
        "Token t; Main() throws string { t = new Token(); throw \"x\"; }",
        "enters `end` with a linear",
    ),
    ("usage lin{main; end}; void main() { Main me = this; }", "`this` is used as a value while"),
    (
        "usage lin{main; end}; void f() {} void main() { spawn f(); }",
        "`this` is called in a `spawn`",
    ),
    ("void main() { Token t = null; t.spend(); }", "`t` is used while it is null"),
    ("Token? no() { null; } void main() { no().spend(); }", "`null` is used as a value"),
    ("Token no() { null; } void main() { no(); }", "`null` is given for the type `Token`"),
    ("void main() { int n; int m = n; }", "`n` is used while it is moved or unassigned"),
    ("void main() { Brief b = new Brief(); Brief c = b; c = b; }", "`b` is used while it is moved"),
    ("int n; void main() { println(n + 1); }", "`null` is used as a value"),
    ("int n; void main() { println(n < 1); }", "`null` is used as a value"),
    ("int n; void main() { println(n); }", "`null` is used as a value"),
    ("int n; void main() { string s = \"\" ++ n; }", "`null` is used as a value"),
    ("bool b; void main() { if (b) {} }", "`null` is used as a value"),
    ("Held h; void main() { switch (h) { case _ -> {} } }", "`null` is used as a value"),
    ("string s; void main() throws string { throw s; }", "`null` is used as a value"),
    ("void main() { Held h = Held.Spent(null); }", "`null` is given for the type `Token`"),
    ("void main() { Held h = Held.Spent(new Token()); }", "is copied into a label"),
];

#[test]
fn the_checker_refuses_each_breach_and_the_monitor_sees_it() {
    let others =
        "class Two { usage lin{first; lin{second; end}}; void first() {} void second() {} }
        class Brief { usage lin{end}; }
        enum Held { Spent(Token[end]) }";
    assert_none(BREACHES.iter().filter_map(|(inside, message)| {
        let program = format!("{TOKEN}{others}\nclass Main {{ {inside} }}");
        let refused = eval(&[], &program);
        let ran = eval(&["--unchecked"], &program);
        let is_right = (refused.status, ran.status) == (Some(1), Some(101))
            && ran.stderr.starts_with("violation: a.mool:")
            && ran.stderr.contains(message);
        (!is_right).then(|| format!("{inside}\n{refused:?}\n{ran:?}"))
    }));
}

#[test]
fn unchecked_still_checks_names_and_types() {
    let ending = eval(&["--unchecked"], "class Main { void main() { println(1); println(x); } }");
    assert_eq!((ending.status, &*ending.stdout), (Some(1), ""));
    assert!(ending.stderr.contains("unknown-name"));
}

#[test]
fn a_trace_shows_threads_rules_and_state_changes() {
    let main = "class Main {\n  void main() {\n    Token t = new Token();\n    \
        spawn {\n      t.spend();\n      println(1 + 2);\n    }\n  }\n}\n";
    let ending = eval(&["--trace"], &format!("{TOKEN}{main}"));
    assert_eq!((ending.status, &*ending.stdout), (Some(0), "3\n"));
    insta::assert_snapshot!(ending.stderr);
}

#[test]
fn a_seed_picks_one_schedule() {
    let program =
        "class Main { void main() { spawn printInt(1); spawn printInt(2); printInt(3); } }";
    let output = |seed: u32| eval(&["--seed", &seed.to_string()], program).stdout;
    let outputs: Vec<String> = (0..12).map(output).collect();
    assert!(outputs.iter().collect::<BTreeSet<_>>().len() > 3, "{outputs:?}");
    assert_eq!(outputs, (0..12).map(output).collect::<Vec<_>>());
}

#[test]
fn a_thread_that_waits_in_a_loop_lets_the_others_run() {
    let program = "class Main { bool ready; Main() { ready = false; }
        void main() { spawn { while (true) {} } spawn ready = true; while (!ready) {} println(1 / 0); } }";
    assert!(eval(&[], program).stderr.ends_with("fault: a.mool:2: division by zero\n"));
}

#[test]
fn deep_recursion_works_in_a_thread_and_endless_recursion_is_a_fault() {
    let program = "class Main {
        int depth(int n) { if (n == 0) 0; else 1 + depth(n - 1); }
        void again() { again(); }
        void main() { spawn { println(depth(100000)); again(); } } }";
    let stderr = "fault: a.mool:3: stack overflow\n".to_owned();
    assert_eq!(eval(&[], program), Ending { status: Some(101), stdout: "100000\n".into(), stderr });
}

#[test]
fn a_failure_that_leaves_main_is_a_fault_at_its_name() {
    let program =
        "enum Why { Late(int) }\nclass Main {\n  void main() throws Why {\n throw Why.Late(1); } }";
    let ending = eval(&[], program);
    assert_eq!(
        (ending.status, &*ending.stderr),
        (Some(101), "fault: a.mool:3: `main` failed: Late\n")
    );
}

#[test]
fn a_closed_pipe_ends_an_endless_printer_quietly() {
    let sandbox =
        Sandbox::with(&[("a.mool", "class Main { void main() { while (true) println(1); } }")]);
    let mut child = sandbox.command(&["eval", "a.mool"]).spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(Ending::from(child.wait_with_output().unwrap()), Ending::printing(""));
}

#[test]
fn the_transcripts_of_the_manual_are_what_the_commands_print() {
    let page = std::fs::read_to_string(repository().join("docs/semantics.md")).unwrap();
    let fences: Vec<_> = page.split("```").skip(1).step_by(2).collect();
    assert_eq!(fences.len(), 4);
    for pair in fences.chunks(2) {
        let (name, program) = pair[0].split_once("file=").unwrap().1.split_once('\n').unwrap();
        let transcript = pair[1].strip_prefix("console\n$ mool2rust ").unwrap();
        let (command, printed) = transcript.split_once('\n').unwrap();
        let ending = Sandbox::with(&[(name, program)]).call(&Vec::from_iter(command.split(' ')));
        assert_eq!(ending.stdout + &ending.stderr, printed);
    }
}

#[test]
fn a_trace_shows_collections_lending_and_finally() {
    let program = "class Main {
        void grow(&mut List<int> xs) { try { xs.add(2); } finally { xs.reverse(); } }
        void main() {
            List<int> xs = [1];
            grow(xs);
            Map<string, List<int>> named = new Map<string, List<int>>();
            named.put(\"a\", xs);
            named.values();
            \"abcdefghijklmnopqrstuvwxyz\".chars();
        } }";
    insta::assert_snapshot!(eval(&["--trace"], program).stderr);
}

#[test]
fn a_long_chain_through_lists_is_kept_and_freed() {
    let program = "class Node { usage lin{&depth + end}; List<Node> below; int count;
            Node(List<Node> nodes) {
                count = 1;
                for (&Node node : nodes) count += node.depth();
                below = nodes;
            }
            int depth() { count; } }
        class Main { void main() {
            Node top = new Node([]);
            for (int i = 1; i < 50000; i++) top = new Node([top]);
            println(top.depth()); } }";
    assert_eq!(eval(&[], program), Ending::printing("50000\n"));
}

#[test]
fn objects_that_only_a_collection_or_a_label_holds_survive_the_collector() {
    let program = "class Box { int n; Box(int m) { n = m; } int get() { n; } }
        enum Pair { Of(Box, Box) }
        class Main { void main() {
            Map<int, List<Pair>> kept = new Map<int, List<Pair>>();
            kept.put(0, [Pair.Of(new Box(1), new Box(2))]);
            for (int i = 0; i < 40000; i++) new Box(0);
            switch (kept.getOr(0, []).get(0)) { case Of(a, b) -> println(a.get() ++ b.get()); } } }";
    assert_eq!(eval(&[], program), Ending::printing("12\n"));
}

#[test]
fn finally_blocks_inside_each_other_do_not_multiply() {
    let nested = "try { if (n < 0) throw \"x\"; } finally { n++; ".repeat(40);
    let ends = "}".repeat(40);
    let program = format!(
        "class Main {{ void main() throws string {{ int n = 0; {nested} println(n); {ends} }} }}"
    );
    assert_eq!(eval(&["--unchecked"], &program), Ending::printing("40\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_is_a_fault_as_in_a_compiled_program() {
    let report = "fault: cannot write the output: No space left on device";
    for body in ["println(1);", "while (true) println(1);"] {
        let program = format!("class Main {{ void main() {{ {body} }} }}");
        let sandbox = Sandbox::with(&[("a.mool", &program)]);
        let full = std::fs::File::create("/dev/full").unwrap();
        let ending =
            Ending::from(sandbox.command(&["eval", "a.mool"]).stdout(full).output().unwrap());
        assert_eq!(ending.status, Some(101));
        assert!(ending.stderr.starts_with(report), "{ending:?}");
    }
}
