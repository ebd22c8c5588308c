//! `mool2rust explore`

use serde_json::Value;

use crate::common::cases::{self, Case};
use crate::common::sandbox::Sandbox;
use crate::common::{Ending, assert_none, check_file};

const CROSSED_LOCKS: &str = "class Lock {
    sync void both(Lock other) { other.one(); }
    sync void one() {}
}
class Main {
    void main() {
        Lock a = new Lock();
        Lock b = new Lock();
        spawn a.both(b);
        b.both(a);
        println(\"done\");
    }
}
";

fn explore(flags: &[&str], program: &str) -> Ending {
    Sandbox::with(&[("a.mool", program)]).call(&[&["explore", "a.mool"], flags].concat())
}

/// The exit status, whether it is complete, and each outcome as `end:output`.
fn outcomes(flags: &[&str], program: &str) -> (i32, bool, Vec<String>) {
    let ending = explore(&[&["--json"], flags].concat(), program);
    let found: Value = serde_json::from_str(&ending.stdout).expect(&ending.stderr);
    let shown =
        |it: &Value| format!("{}:{}", it["end"].as_str().unwrap(), it["output"].as_str().unwrap());
    let outcomes = found["outcomes"].as_array().unwrap().iter().map(shown).collect();
    (ending.status.unwrap(), found["complete"].as_bool().unwrap(), outcomes)
}

#[track_caller]
fn assert_outcomes(flags: &[&str], program: &str, status: i32, wanted: &[&str]) {
    let wanted = wanted.iter().map(|&it| it.to_owned()).collect();
    assert_eq!(outcomes(flags, program), (status, true, wanted));
}

#[test]
fn no_schedule_of_an_accepted_case_trips_the_monitor() {
    assert_no_schedule_trips_the_monitor(cases::all().into_iter().filter(|case| !case.is_long()));
}

#[test]
#[ignore = "a long run"]
fn no_schedule_of_a_long_case_trips_the_monitor() {
    assert_no_schedule_trips_the_monitor(cases::all().into_iter().filter(Case::is_long));
}

fn assert_no_schedule_trips_the_monitor(cases: impl Iterator<Item = Case>) {
    let runs = |case: &Case| {
        let program = check_file(&case.path).program;
        case.is_accepted() && program.main.is_some() && !program.has_externs()
    };
    assert_none(cases.filter(runs).filter_map(|case| {
        let arguments = ["explore", "--json", "--max-states", "2000", case.path.to_str().unwrap()];
        let found: Value =
            serde_json::from_str(&Sandbox::with(&[]).call(&arguments).stdout).unwrap();
        let outcomes = found["outcomes"].as_array().unwrap();
        let is_right = outcomes.iter().all(|it| it["end"] == "finished" || it["end"] == "fault");
        (!is_right).then(|| format!("{}: {found}", case.name))
    }));
}

#[test]
fn every_order_of_printing_is_an_outcome() {
    let program =
        "class Main { void main() { spawn printInt(1); spawn printInt(2); printInt(3); } }";
    let orders = ["123", "132", "213", "231", "312", "321"].map(|it| format!("finished:{it}"));
    assert_eq!(outcomes(&[], program), (0, true, orders.to_vec()));
}

#[test]
fn an_update_is_lost_without_sync_and_not_with_it() {
    let counter = |sync: &str| {
        format!(
            "class Main {{ int n; int done; Main() {{ n = 0; done = 0; }}
                {sync} void add() {{ n = n + 1; }}
                sync void finish() {{ done = done + 1; if (done == 2) printInt(n); }}
                void work() {{ add(); finish(); }}
                void main() {{ spawn work(); work(); }} }}"
        )
    };
    assert_outcomes(&[], &counter(""), 0, &["finished:1", "finished:2"]);
    assert_outcomes(&[], &counter("sync"), 0, &["finished:2"]);
}

#[test]
fn four_threads_of_three_sync_calls_merge_into_few_states() {
    let program = "class Main { int n; Main() { n = 0; }
        sync void add(int k) { n = n + k; if (n == 30) printInt(n); }
        void work(int k) { add(k); add(k); add(k); }
        void main() { spawn work(1); spawn work(2); spawn work(3); spawn work(4); } }";
    assert_outcomes(&["--max-states", "3000"], program, 0, &["finished:30"]);
}

#[test]
fn a_deadlock_comes_with_a_shortest_schedule() {
    let ending = explore(&[], CROSSED_LOCKS);
    assert_eq!(ending.status, Some(1));
    insta::assert_snapshot!(ending.stdout);
    assert_outcomes(&[], CROSSED_LOCKS, 1, &["finished:done\n", "deadlock:"]);
}

#[test]
fn a_fault_can_fall_before_or_after_what_others_print() {
    let program = "class Main { void main() { spawn println(1 / 0); printInt(1); } }";
    assert_outcomes(&[], program, 1, &["fault:", "fault:1"]);
}

#[test]
fn a_violation_that_needs_a_race_is_found() {
    let program = "class Main { int n; Main() { n = 1; }
        void main() { spawn n = null; if (n != null) printInt(n); } }";
    assert_eq!(explore(&[], program).stdout, "");
    assert_outcomes(&["--unchecked"], program, 1, &["finished:", "finished:1", "violation:"]);
}

#[test]
fn waiting_in_a_loop_finishes_only_if_another_thread_ends_the_wait() {
    let waiter = |helper: &str| {
        format!(
            "class Main {{ bool go; Main() {{ go = false; }} void main() {{ {helper} while (!go) {{}} }} }}"
        )
    };
    assert_outcomes(&[], &waiter("spawn go = true;"), 0, &["finished:"]);
    assert_outcomes(&[], &waiter("spawn go = false;"), 1, &["deadlock:"]);
}

#[test]
fn a_thread_that_spins_does_not_hide_what_the_others_do() {
    let program =
        "class Main { void main() { spawn { while (true) {} } printInt(1); println(1 / 0); } }";
    assert_outcomes(&[], program, 1, &["fault:1"]);
}

#[test]
fn at_the_limit_on_states_it_says_that_it_is_incomplete() {
    let program = "class Main { void main() { int n = 0; while (true) n = n + 1; } }";
    assert_eq!(outcomes(&["--max-states", "5"], program), (1, false, Vec::new()));
    assert!(explore(&["--max-states", "5"], program).stdout.contains("incomplete"));
}

#[test]
fn the_graph_has_every_step_and_keeps_strings_as_text() {
    let program = r#"class Main { void main() { spawn printStr("\"\\N&lt;"); printStr("}"); } }"#;
    let sandbox = Sandbox::with(&[("a.mool", program)]);
    assert_eq!(sandbox.call(&["explore", "a.mool", "--graph", "a.dot"]).status, Some(0));
    insta::assert_snapshot!(sandbox.read("a.dot"));
    assert_eq!(sandbox.call(&["explore", "a.mool", "--graph", "a.mool"]).status, Some(2));
    assert_eq!(sandbox.read("a.mool"), program);
}

#[test]
fn each_call_on_a_shared_collection_is_one_step() {
    let program = |work: &str| {
        format!(
            "class Main {{ List<int> xs; Main() {{ xs = [0]; }} void work() {{ {work} }}
                void main() {{ spawn work(); work(); }} }}"
        )
    };
    let adding = program("xs.add(1); if (xs.size() == 3) println(3);");
    assert_outcomes(&[], &adding, 0, &["finished:3\n", "finished:3\n3\n"]);
    assert_outcomes(&[], &program("if (!xs.isEmpty()) xs.pop();"), 1, &["finished:", "fault:"]);
}

#[test]
fn collections_lent_places_and_waiting_results_survive_a_choice() {
    let program = "enum Pair { Of(int, string) }
        class Main {
            Pair work(&mut Map<string, int> seen, &mut List<int> xs) {
                for (&mut int x : xs) {
                    try { x++; return Pair.Of(x, \"p\"); } finally { seen.put(\"k\", x); printStr(\"a\"); }
                }
                return Pair.Of(0, \"\");
            }
            void main() {
                Map<string, int> seen = new Map<string, int>();
                seen.put(\"j\", 7);
                List<int> xs = [1, 5];
                spawn printStr(\"b\");
                switch (work(seen, xs)) {
                    case Of(n, s) -> printStr(n ++ s ++ xs.join(\"\") ++ seen.values().join(\"\"));
                }
            } }";
    let wanted = ["finished:a2p2572b", "finished:ab2p2572", "finished:ba2p2572"];
    assert_outcomes(&[], program, 0, &wanted);
}

#[test]
fn a_field_stays_borrowed_across_a_choice() {
    let program =
        "class Count { usage lin{&peek + end}; int n; void peek() { println(1); n = 1; } }
        class Main { void main() { spawn {} spawn printStr(\"\"); new Count().peek(); } }";
    assert_outcomes(&["--unchecked"], program, 1, &["violation:1\n"]);
}

#[test]
fn there_is_no_input() {
    let program =
        "class Main { void main() { println(args().size() ++ \" \" ++ (readLine() == null)); } }";
    let ending =
        Sandbox::with(&[("a.mool", program)]).call_with_input(&["explore", "a.mool"], "x\n");
    assert!(ending.stdout.contains("0 true"), "{ending:?}");
}
