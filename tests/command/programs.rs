//! What `run` and `eval` must do alike: arguments, input, built-ins, their faults, and cleanups.

use std::io::{BufRead, BufReader, Write};

use crate::common::Ending;
use crate::common::sandbox::Sandbox;

/// One program, so that rustc runs once. Its first argument picks what it does.
const PROGRAM: &str = r#"enum Size { Small, Large, Huge }
class Main {
    void faults(string which) {
        List<int> two = [1, 2];
        if (which == "get") two.get(2);
        if (which == "set") two.set(-1, 0);
        if (which == "insert") two.insert(3, 0);
        if (which == "remove") two
            .remove(2);
        if (which == "pop") while (true) two.pop();
        if (which == "substring") "aé".substring(1, 3);
        if (which == "negative") "aé".substring(-1, 1);
        if (which == "split") "a".split("");
        if (which == "replace") "a".replace("", "b");
    }
    string take(&mut string s) { s = "later"; "late"; }
    void values() {
        Map<Size, int> sizes = new Map<Size, int>();
        for (Size size : [Size.Huge, Size.Small, Size.Large]) sizes.put(size, sizes.size());
        Map<Size, int> before = sizes;
        sizes.remove(Size.Small);
        println(before.keys().join(",") ++ " " ++ sizes.values().join(","));
        Map<bool, int> truths = new Map<bool, int>();
        for (bool truth : [true, false]) truths.put(truth, 0);
        println(truths.keys().join(","));
        List<string> letters = "zéaZ".chars();
        letters.sort();
        println(letters.join("") ++ " " ++ ("z" < "é") ++ " " ++ "aéb".indexOf("b"));
        string s = "early";
        println(s.startsWith(take(s)));
    }
    int bump(&mut List<int> xs, int stop) throws string {
        for (&mut int x : xs) {
            try {
                x += 10;
                if (stop == 0) continue;
                if (stop == 1) break;
                if (stop == 2) return x;
                if (stop == 3) throw "thrown";
                try { return 0; } finally { throw "replaced"; }
            } finally {
                for (int i = 0; i < 3; i++) { try { if (i == 0) continue; break; } finally { x++; } }
            }
        }
        return -1;
    }
    void cleanups() {
        for (int stop = 0; stop < 5; stop++) {
            List<int> xs = [0, 100];
            try { printInt(bump(xs, stop)); } catch (string why) { printStr(why); }
            println(" " ++ xs.join(","));
        }
    }
    void main() {
        List<string> words = args();
        string task = words.remove(0);
        if (task == "words") println(words.size() ++ ":" ++ words.join("|"));
        if (task == "values") values();
        if (task == "cleanups") cleanups();
        if (task == "lines") {
            println("ready");
            for (string line = readLine(); line != null; line = readLine()) println("<" ++ line ++ ">");
        }
        faults(task);
    }
}"#;

#[test]
fn run_and_eval_agree() {
    let sandbox = Sandbox::with(&[("a.mool", PROGRAM)]);
    for command in ["run", "eval"] {
        let call = |words: &[&str], input: &[u8]| {
            sandbox.call_with_input(&[&[command, "a.mool", "--"], words].concat(), input)
        };
        let prints = |words: &[&str], input: &[u8], output: &str| {
            assert_eq!(call(words, input), Ending::printing(output), "{command} {words:?}");
        };
        prints(&["words"], b"", "0:\n");
        prints(&["words", "--help", "", "a b", "--", "é"], b"", "5:--help||a b|--|é\n");
        prints(&["lines"], b"", "ready\n");
        prints(&["lines"], b"a\r\n\nb\xff\nc\rd\r", "ready\n<a>\n<>\n<b\u{fffd}>\n<c\rd\r>\n");
        prints(&["values"], b"", "Small,Large,Huge 2,0\nfalse,true\nZazé true 2\ntrue\n");
        let cleanups = "-1 12,112\n-1 12,100\n10 12,100\nthrown 12,100\nreplaced 12,100\n";
        prints(&["cleanups"], b"", cleanups);
        for (which, fault) in [
            ("get", "5: index 2 is out of range for a list of size 2"),
            ("set", "6: index -1 is out of range for a list of size 2"),
            ("insert", "7: index 3 is out of range for a list of size 2"),
            ("remove", "9: index 2 is out of range for a list of size 2"),
            ("pop", "10: `pop` on an empty list"),
            ("substring", "11: 1 to 3 is no range in a string of length 2"),
            ("negative", "12: -1 to 1 is no range in a string of length 2"),
            ("split", "13: `split` needs a separator that is not empty"),
            ("replace", "14: `replace` needs a pattern that is not empty"),
        ] {
            let stderr = format!("fault: a.mool:{fault}\n");
            let wanted = Ending { status: Some(101), stdout: String::new(), stderr };
            assert_eq!(call(&[which], b""), wanted, "{command}");
        }
        assert_prompt_comes_first(&sandbox, command);
        #[cfg(unix)]
        {
            let word = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(b"a\xff");
            let output = sandbox.command(&[command, "a.mool", "--", "words"]).arg(word).output();
            assert_eq!(Ending::from(output.unwrap()), Ending::printing("1:a\u{fffd}\n"));
        }
    }
}

fn assert_prompt_comes_first(sandbox: &Sandbox, command: &str) {
    let mut child = sandbox.command(&[command, "a.mool", "--", "lines"]).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "ready");
    child.stdin.take().unwrap().write_all(b"yes\n").unwrap();
    assert_eq!(lines.next().unwrap().unwrap(), "<yes>");
    assert!(child.wait().unwrap().success());
}

#[test]
fn dashes_before_the_first_file_only_end_the_options() {
    let program = r#"class Main { void main() { println(args().join("|")); } }"#;
    let sandbox = Sandbox::with(&[("-a.mool", program)]);
    assert_eq!(sandbox.call(&["eval", "--", "-a.mool"]), Ending::printing("\n"));
    assert_eq!(
        sandbox.call(&["eval", "--", "-a.mool", "--", "x", "--"]),
        Ending::printing("x|--\n")
    );
    for no_files in [&["run"][..], &["run", "--"], &["run", "--", "--", "x"]] {
        assert_eq!(sandbox.call(no_files).status, Some(2));
    }
}

#[test]
fn mool_files_after_the_dashes_are_words_only_for_a_program_that_asks_for_words() {
    let sandbox = Sandbox::with(&[
        ("uses.mool", "class Main { void main() { println(new Other().name()); } }"),
        ("asks.mool", "class Main { void main() { println(args().get(0)); } }"),
        ("other.mool", "class Other { string name() { \"other\"; } }"),
    ]);
    let printed = |file| sandbox.call(&["eval", file, "--", "other.mool"]).stdout;
    assert_eq!(printed("uses.mool"), "other\n");
    assert_eq!(printed("asks.mool"), "other.mool\n");
}
