//! The formatter keeps the program and its comments, and a second run changes nothing.

use std::fs;

use mool_front::limits::{self, with_deep_stack};
use mool_front::load::Encoding;
use mool_front::source::FileId;
use mool_front::syntax::lexer::{comment_length, lex};
use mool_front::syntax::{parse_text, rust_literals};

use crate::common::sandbox::Sandbox;
use crate::common::{Ending, assert_none};
use crate::{mool_files, random_programs};

const UNTIDY: &str = include_str!("inputs/untidy.txt");
const RUST: &str = include_str!("inputs/rust.txt");
const EVERYDAY: &str = include_str!("inputs/everyday.txt");
const RAW: &str = "class A{int n;}";
const TIDY: &str = "class A {\n    int n;\n}\n";

const TRIVIA: [&str; 10] = [
    " /* inline */ ",
    " // trailing\n",
    "\n// own line\n",
    "\n\n",
    "\n\n/* apart */\n\n",
    "/* a */ /* b */ // c\n/* d */ ",
    " /* ends a line */\n",
    "\n/// doc\n",
    "/** two\n      * lines */",
    "\n/* two\n  lines */ /* and\n * more */ ",
];

fn format(text: &str) -> Option<String> {
    mool2rust::fmt::format(FileId(0), text).ok()
}

/// The syntax tree, with its doc comments and without its positions.
fn tree(text: &str) -> String {
    let tree = format!("{:?}", parse_text(FileId(0), text, &mut Vec::new()));
    tree.split("Span {").map(|part| part.split_once('}').map_or(part, |(_, rest)| rest)).collect()
}

/// A token without the indentation of its lines, unless they begin inside a string.
fn unindented(token: &str) -> String {
    let mut out = String::new();
    let mut at = 0;
    for literal in rust_literals(token).chain(std::iter::once(token.len()..token.len())) {
        for (number, line) in token[at..literal.start].split('\n').enumerate() {
            out.extend(if number == 0 { ["", line] } else { ["\n", line.trim_start()] });
        }
        at = literal.end;
        out.push_str(&token[literal]);
    }
    out
}

/// Each token, and each comment with its white space made plain.
fn words(text: &str) -> Vec<String> {
    let tokens = lex(FileId(0), text);
    let ranges = tokens.as_slice().iter().map(|token| token.start as usize..token.end as usize);
    let mut words = Vec::new();
    let mut at = 0;
    for range in ranges.chain(std::iter::once(text.len()..text.len())) {
        let mut gap = text[at..range.start].trim_start();
        while let Some(length) = comment_length(gap) {
            words.push(gap[..length].split_whitespace().collect::<Vec<_>>().join(" "));
            gap = gap[length..].trim_start();
        }
        at = range.end;
        words.push(unindented(&text[range]));
    }
    words
}

/// The text with `trivia(n)` added before token `n`.
fn with_trivia(text: &str, trivia: impl Fn(usize) -> &'static str) -> String {
    let mut out = String::new();
    let mut at = 0;
    let tokens = lex(FileId(0), text);
    let starts = tokens.as_slice().iter().map(|token| token.start as usize).chain([text.len()]);
    for (number, start) in starts.enumerate() {
        out.extend([
            &text[at..start],
            if text[..start].ends_with('/') { " " } else { "" },
            trivia(number),
        ]);
        at = start;
    }
    out
}

fn problem_with(text: &str) -> Option<String> {
    let once = format(text).unwrap_or_else(|| panic!("does not parse:\n{text}"));
    let twice = format(&once).unwrap_or_else(|| panic!("no longer parses:\n{once}"));
    if once != twice {
        let same = once.lines().zip(twice.lines()).take_while(|(a, b)| a == b).count();
        let near = |text: &str| {
            text.lines().skip(same.saturating_sub(2)).take(6).collect::<Vec<_>>().join("\n")
        };
        return Some(format!("a second run turns\n{}\ninto\n{}", near(&once), near(&twice)));
    }
    let is_kept = words(text) == words(&once) && tree(text) == tree(&once);
    let is_trimmed = once.lines().all(|line| line == line.trim_end());
    (!is_kept || !is_trimmed).then(|| format!("{text}\nbecomes\n{once}"))
}

fn programs() -> impl Iterator<Item = String> {
    let files =
        mool_files("tests/cases").into_iter().filter_map(|path| fs::read_to_string(path).ok());
    let parses = |text: &String| {
        let mut errors = Vec::new();
        parse_text(FileId(0), text, &mut errors);
        errors.is_empty()
    };
    files
        .filter(parses)
        .chain(random_programs(20))
        .chain([UNTIDY, RUST, EVERYDAY].map(str::to_owned))
}

#[test]
fn the_style() {
    insta::assert_snapshot!(format(UNTIDY).unwrap());
}

#[test]
fn the_style_of_loops_and_collections() {
    insta::assert_snapshot!(format(EVERYDAY).unwrap());
}

#[test]
fn rust_is_only_indented() {
    let formatted = format(RUST).unwrap();
    let with_returns = |text: &str| text.replace('\n', "\r\n");
    assert_eq!(format(&with_returns(RUST)), Some(with_returns(&formatted)));
    insta::assert_snapshot!(formatted);
}

#[test]
fn programs_are_kept_and_stay_formatted() {
    assert!(programs().count() > 100);
    assert_none(programs().filter_map(|text| problem_with(&text)));
}

#[test]
fn a_comment_may_stand_in_any_gap() {
    let everywhere =
        [UNTIDY, RUST, EVERYDAY].map(|text| TRIVIA.map(|trivia| with_trivia(text, |_| trivia)));
    assert_none(everywhere.into_iter().flatten().filter_map(|text| problem_with(&text)).take(8));
}

#[test]
#[ignore = "a long run"]
fn comments_may_be_scattered_over_any_program() {
    // A comment on its own leaves the groups around it unbroken, which comments everywhere do not.
    let scattered = (0..23 * TRIVIA.len()).flat_map(|round| {
        let trivia = |gap| if gap % 23 == round % 23 { TRIVIA[round / 23] } else { "" };
        [UNTIDY, EVERYDAY].map(|text| with_trivia(text, trivia))
    });
    let mixed = programs().enumerate().map(|(round, text)| {
        with_trivia(&text, |gap| TRIVIA.get((gap * gap + 7 * gap + round) % 31).unwrap_or(&""))
    });
    assert_none(scattered.chain(mixed).filter_map(|text| problem_with(&text)).take(8));
}

#[test]
fn line_breaks_in_the_input_do_not_matter() {
    for text in programs() {
        let tokens = words(&text).into_iter().filter(|word| comment_length(word).is_none());
        let tokens: Vec<String> = tokens.collect();
        assert_eq!(format(&tokens.join(" ")), format(&tokens.join("\n")));
    }
}

#[test]
fn long_lines_are_wrapped() {
    let many = |item: &str, separator: &str| [item; 60].join(separator);
    let text = format!(
        "enum E {{ {} }} class A {{ usage *{{{}}} where S = lin{{m; <{}>}}; void m({}) {{ f({}); {}; x = {}; if ({}) switch (e) {{ case {} -> a.{}; }} }} }}",
        many("Label", ","),
        many("method", "+"),
        many("Label: end", ","),
        many("int n", ","),
        many("g(1)", ","),
        many("\"text\"", "++"),
        many("a * b", "-"),
        many("a < b", "&&"),
        many("Label", ","),
        many("m()", "."),
    );
    let formatted = format(&text).unwrap();
    assert!(formatted.lines().all(|line| line.len() <= 100), "{formatted}");
    assert_eq!(problem_with(&text), None);
}

#[test]
fn the_deepest_program_can_be_formatted() {
    let depth = limits::NESTING as usize - 10;
    let text = format!("class A {{ void m() {{ {}1{} }} }}", "f(".repeat(depth), ")".repeat(depth));
    assert!(with_deep_stack(|| problem_with(&text).is_none()).unwrap());
}

#[test]
fn the_examples_are_formatted() {
    let is_untidy = |text: String| format(&text) != Some(text);
    let untidy = mool_files("examples")
        .into_iter()
        .filter(|path| is_untidy(fs::read_to_string(path).unwrap()));
    assert_none(untidy.map(|path| format!("run `mool2rust fmt {}`", path.display())));
}

#[test]
fn files_are_formatted_in_place_and_a_bad_one_stops_no_other() {
    let sandbox = Sandbox::with(&[("bad.mool", "class A{int n = }"), ("a.mool", RAW)]);
    let ending = sandbox.call(&["fmt", "bad.mool", "a.mool"]);
    assert_eq!((ending.status, &*ending.stdout), (Some(1), ""));
    assert!(ending.stderr.contains("error[syntax]"), "{ending:?}");
    assert_eq!([sandbox.read("bad.mool"), sandbox.read("a.mool")], ["class A{int n = }", TIDY]);

    sandbox.write("a.mool", RAW);
    assert_eq!(sandbox.call(&["fmt", "missing.mool", "a.mool"]).status, Some(2));
    assert_eq!(sandbox.read("a.mool"), TIDY);
}

#[test]
fn check_lists_files_and_changes_none() {
    let sandbox = Sandbox::with(&[("raw.mool", RAW), ("tidy.mool", TIDY)]);
    assert_eq!(sandbox.call(&["fmt", "--check", "tidy.mool"]), Ending::printing(""));
    let ending = sandbox.call(&["fmt", "--check", "raw.mool", "tidy.mool"]);
    assert_eq!(ending, Ending { status: Some(1), ..Ending::printing("raw.mool\n") });
    assert_eq!(sandbox.read("raw.mool"), RAW);
}

#[test]
fn a_dash_is_the_standard_streams() {
    let sandbox = Sandbox::with(&[]);
    for (input, output) in [(RAW, TIDY), (TIDY, TIDY), (" \n", ""), ("\n// a", "// a\n")] {
        assert_eq!(sandbox.call_with_input(&["fmt", "-"], input), Ending::printing(output));
    }
    assert_eq!(sandbox.call_with_input(&["fmt", "--check", "-"], TIDY), Ending::printing(""));
    assert_eq!(sandbox.call_with_input(&["fmt", "--check", "-"], RAW).status, Some(1));
    let ending = sandbox.call_with_input(&["fmt", "-"], "class");
    assert_eq!((ending.status, &*ending.stdout), (Some(1), ""));
}

#[test]
fn a_file_keeps_its_encoding_and_line_ends() {
    let sandbox = Sandbox::with(&[]);
    let formats = |before: &[u8], after: &[u8]| {
        sandbox.write("a.mool", before);
        assert_eq!(sandbox.call(&["fmt", "a.mool"]), Ending::printing(""));
        assert_eq!(fs::read(sandbox.path("a.mool")).unwrap(), after);
    };
    for encoding in [Encoding::Utf8WithMark, Encoding::Utf16Little, Encoding::Utf16Big] {
        for line_end in ["\r\n", "\r"] {
            let saved =
                |code| encoding.encode(&format!("/* é\n\n  b */\n{code}").replace('\n', line_end));
            formats(&saved(RAW), &saved(TIDY));
        }
    }
    let legacy = |code: &str| [b"// caf\xe9 \xef\xbf\xbd \xe2\x82\n", code.as_bytes()].concat();
    formats(&legacy(RAW), &legacy(TIDY));
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_a_file_keeps_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::with(&[("real/a.mool", RAW)]);
    let link = sandbox.path("link.mool");
    let real = sandbox.path("real/a.mool");
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real/a.mool", &link).unwrap();
    assert_eq!(sandbox.call(&["fmt", "link.mool"]), Ending::printing(""));
    assert!(link.is_symlink());
    assert_eq!(sandbox.read("real/a.mool"), TIDY);
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(sandbox.path("real").read_dir().unwrap().count(), 1);
}
