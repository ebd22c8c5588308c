//! Diagrams of usages, in each format.

use std::fs;

use crate::common::sandbox::Sandbox;
use crate::common::{Ending, repository};
use crate::random_programs;

const SHAPES: &str = include_str!("inputs/shapes.mool");
const RUST_CLASSES: &str = include_str!("inputs/rust_classes.mool");

fn graph(text: &str, options: &[&str]) -> Ending {
    Sandbox::with(&[]).call_with_input(&[&["graph", "-"], options].concat(), text)
}

fn drawn(text: &str, options: &[&str]) -> String {
    let ending = graph(text, options);
    assert_eq!(ending.status, Some(0), "{ending:?}");
    ending.stdout
}

/// The number that an element has for this attribute.
fn attribute(element: &str, name: &str) -> f64 {
    element
        .split(&format!(" {name}=\""))
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap()
        .parse()
        .unwrap()
}

#[test]
fn dot() {
    insta::assert_snapshot!(drawn(SHAPES, &[]));
}

#[test]
fn mermaid() {
    insta::assert_snapshot!(drawn(SHAPES, &["--format", "mermaid"]));
}

#[test]
fn constructors_and_offers_that_borrow() {
    let drawings = ["dot", "mermaid"].map(|format| drawn(RUST_CLASSES, &["--format", format]));
    insta::assert_snapshot!(drawings.join("\n"));
}

#[test]
fn an_attribute_is_drawn_whatever_braces_its_header_has() {
    let text = "#[mool::class(Line = lin{blank; Open} where Open = lin{&mut put + end}; any)]
        impl<const N: usize> Row<{ N + 1 }, { 2 }> where Row<{ N }, 1>: Sized {
            pub fn blank() -> Self { Self }
            pub fn put(&mut self) {}
            pub fn len(&self) -> usize { N }
            fn private(&self) {}
        }";
    let ending = Sandbox::with(&[("a.rs", text)]).call(&["graph", "a.rs"]);
    assert_eq!((ending.status, &*ending.stderr), (Some(0), ""));
    let labels = ending.stdout.split("label=\"").skip(1).map(|it| it.split('"').next().unwrap());
    let wanted = ["Line\\nevery state: &len", "", "Open", "blank", "&mut put"];
    assert_eq!(Vec::from_iter(labels), wanted);
}

#[test]
fn svg_shows_every_label_that_dot_does_and_none_covers_another() {
    for text in random_programs(8).chain([SHAPES, RUST_CLASSES].map(str::to_owned)) {
        let svg = drawn(&text, &["--format", "svg"]);
        for label in drawn(&text, &[]).split("label=\"").skip(1) {
            for line in label.split('"').next().unwrap().split("\\n").filter(|it| !it.is_empty()) {
                let line = line.replace('&', "&amp;");
                assert!(svg.contains(&format!(">{line}</text>")), "{line} is missing:\n{text}");
            }
        }
        assert!(!svg.contains("NaN") && !svg.contains("inf,"), "{text}");
        for group in svg.split("<g ").skip(1).map(|group| group.split("</g>").next().unwrap()) {
            let boxes = group.lines().filter(|line| line.starts_with("<rect"));
            let mut boxes: Vec<_> = boxes
                .map(|it| ["x", "y", "width", "height"].map(|name| attribute(it, name)))
                .collect();
            // The second outline of a state lies within its first.
            boxes.dedup_by(|inner, outer| inner[2] == outer[2] - 6.0 && inner[3] == outer[3] - 6.0);
            for (number, a) in boxes.iter().enumerate() {
                let meets =
                    |b: &[f64; 4]| (0..2).all(|i| a[i] < b[i] + b[i + 2] && b[i] < a[i] + a[i + 2]);
                assert!(!boxes[..number].iter().any(meets), "{a:?} is covered:\n{text}");
            }
        }
    }
}

#[test]
fn the_picture_in_the_docs_is_current() {
    let text = fs::read_to_string(repository().join("docs/tools.md")).unwrap();
    let class = text.split("```mool\n").nth(1).unwrap().split("```").next().unwrap();
    let svg = drawn(class, &["--format", "svg"]);
    let path = repository().join("docs/file.svg");
    if std::env::var_os("UPDATE_PICTURE").is_some() {
        fs::write(&path, &svg).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == svg, "run this test with UPDATE_PICTURE=1");
}

#[test]
fn classes_without_a_usage_are_drawn_when_asked_for_or_alone() {
    let plain = "class Café { void tick() {} }";
    let typed = "class Lamp { usage end; }";
    let both = format!("{plain} {typed}");
    let titles =
        |text: &str, options: &[&str]| ["Café", "Lamp"].map(|it| drawn(text, options).contains(it));
    assert_eq!(titles(&both, &[]), [false, true]);
    assert_eq!(titles(&both, &["--class", "Cafe\u{301}"]), [true, false]);
    assert_eq!(titles(plain, &[]), [true, false]);
}

#[test]
fn a_wrong_program_or_call_draws_nothing() {
    let refusal = |text: &str, options: &[&str], status, message: &str| {
        let ending = graph(text, options);
        assert_eq!((ending.status, &*ending.stdout), (Some(status), ""));
        assert!(ending.stderr.contains(message), "{ending:?}");
    };
    refusal("class A { usage lin{m; end}; }", &[], 1, "bad-usage");
    refusal(SHAPES, &["--class", "Mial"], 2, "did you mean `Mail`?");
    let long = format!("class A {{ usage {}end; void m() {{}} }}", "lin m; ".repeat(500));
    refusal(&long, &["--format", "svg"], 2, "too large for SVG");
    assert_eq!(drawn(&long, &[]).matches("label=\"m\"").count(), 500);
}

#[test]
fn each_macro_call_in_a_rust_file_is_a_program() {
    let bell = "class Bell { usage lin{ring; end}; void ring() {} }";
    let sandbox = Sandbox::with(&[
        ("app/Cargo.toml", ""),
        ("app/src/bin/main.rs", include_str!("inputs/macros.rs")),
        ("app/src/bell.mool", bell),
    ]);
    let drawing = |options: &[&str]| {
        let ending = sandbox.call(&[&["graph", "app/src/bin/main.rs"], options].concat());
        assert_eq!((ending.status, &*ending.stderr), (Some(0), ""));
        ["on", "ring", "dim"]
            .map(|call| ending.stdout.matches(&format!("label=\"{call}\"")).count())
    };
    assert_eq!(drawing(&[]), [1, 1, 1]);
    assert_eq!(drawing(&["--class", "Lamp"]), [1, 0, 1]);
    assert_eq!(drawing(&["app/src/bell.mool"]), [1, 2, 1]);
    let ending = sandbox.call(&["graph", "app/src/bin/main.rs", "--class", "Other"]);
    assert!(ending.stderr.contains("it declares `Lamp`, `Bell` and `Lamp`"), "{ending:?}");
}

#[test]
fn errors_in_a_rust_file_are_shown_in_its_text() {
    let text = "\u{feff}// é\nmool! { class A { usage lin{mend; end}; void mind() {} } }
mool! { import \"b.mool\"; }
#[cfg_attr(unix, mool::class(Door<T> = end))]
impl Row<{ N + 1 }> {}
#[mool::class(Gate = end)]
struct Post;
";
    let sandbox = Sandbox::with(&[
        ("a.rs", text),
        ("b.mool", "class B { Missing m; }"),
        ("open.rs", "fn f() {\n    g(];\n}"),
        ("none.rs", "fn main() {}"),
    ]);
    let refusals =
        [("a.rs", 1), ("open.rs", 1), ("none.rs", 2), ("lost.rs", 2)].map(|(file, status)| {
            let ending = sandbox.call(&["graph", file]);
            assert_eq!((ending.status, &*ending.stdout), (Some(status), ""), "{ending:?}");
            ending.stderr
        });
    insta::assert_snapshot!(refusals.join("\n"));
}

#[test]
fn every_format_shows_the_offers_that_borrow_in_a_mool_class() {
    let text = "class Account {
        usage Open where Open = lin{&mut pay + freeze; Frozen} Frozen = lin{&why + end} * = lin{&balance};
        void pay() throws string { if (1 > 2) throw \"no\"; }
        void freeze() {} void why() {} void balance() {} }";
    for (format, ampersand) in [("dot", "&"), ("mermaid", "#38;"), ("svg", "&amp;")] {
        let drawing = drawn(text, &["--format", format]).replace(ampersand, "&");
        for label in ["&mut pay", "&why", "every state: &balance"] {
            assert_eq!(drawing.matches(label).count(), 1, "{label}\n{drawing}");
        }
        assert!(!drawing.contains("throws"), "{drawing}");
    }
}
