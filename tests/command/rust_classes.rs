//! What is said of a usage that does not fit its `impl` blocks, and of Mool code that cannot call
//! them.

use crate::common::sandbox::Sandbox;
use crate::common::{check_file, rendered};

/// Each line is a program with one mistake, in which ` | ` stands for a line end.
fn reports(programs: &str) -> String {
    let sandbox = Sandbox::with(&[]);
    let report = |program: &str| {
        sandbox.write("a.mool", program.replace(" | ", "\n"));
        let checked = check_file(&sandbox.path("a.mool"));
        let errors = checked.loaded.diagnostics.iter().filter(|it| it.is_error()).count();
        let report = rendered(&checked);
        assert_eq!(errors, 1, "{program}\n{report}");
        report
    };
    programs.lines().map(report).collect::<Vec<_>>().join("\n")
}

#[test]
fn each_usage_that_does_not_fit_gives_one_error() {
    // The usage after `new`, and the rest of the block for `T`.
    let misfits = [
        ("lin{end}", "fn m(&mut self);"),
        ("lin{end}", "fn m(self);"),
        ("lin{end}", "fn other() -> Self;"),
        ("lin{&m + end}", "unsafe fn m(&self);"),
        ("lin{m; end}", "fn m(self: Box<Self>);"),
        ("lin{sise; end}", "fn size(&self);"),
        ("lin{new; end}", ""),
        ("*{m}", "fn m(&mut self);"),
        ("lin{&m + end}", "fn m(&mut self);"),
        ("lin{&mut m + end}", "fn m(&self);"),
        ("lin{&mut m + end}", "fn m(self);"),
        ("un{&m}", "fn m(&self);"),
        ("lin{m; A}", "fn m(self);"),
        ("lin{m; A}", "fn m(self) -> Other;"),
        ("lin{m; A}", "fn m(self) -> Option<Self>;"),
        ("lin{m; <A + end>}", "fn m(self) -> bool;"),
        ("lin{m; <A + end>}", "fn m(&self) -> Option<u8>;"),
        ("lin{m; <A + end>}", "fn m(&self) -> Event;"),
        ("lin{m; <Yes: A, No: end>}", "fn m(&self) -> Option<u8>;"),
        ("lin{m; <Yes: A, No: end>}", "fn m(&self) -> bool;"),
        ("lin{m; <Yes: A, No: end>}", "fn m(&self) -> u8;"),
        ("lin{m; <Ok: A, Err: end>}", "fn m(&self) -> Result<u8, E>;"),
        ("lin{m; <Line: A, Gone: end>}", "fn m(&self) -> Reply;"),
        ("lin{m; <Line(String): A>}", "fn m(&self) -> Reply;"),
        ("lin{m; <Line(String): A, Gon: end>}", "fn m(&self) -> Reply;"),
        ("lin{m; end throws A}", "fn m(&self) -> u8;"),
        ("lin{m; end throws A}", "fn m(self) -> Result<(), E>;"),
        ("lin{m; A}", "fn m(&self) -> &str;"),
        ("lin{m; A}", "fn m(&mut self) -> impl Display;"),
        ("lin{m; A}", "fn m(&mut self, x: impl Read) -> impl Display + 'static;"),
        ("lin{m; A + n; A}", "fn m(&self); fn n(self) -> U; } | impl U {"),
        ("lin{m; end}", "} | impl U { fn m(self);"),
        (
            "lin{m; *{len} + n; *{len}}",
            "fn m(&self); fn n(self) -> U; fn len(&self); } | impl U { fn len(&self);",
        ),
        ("end", ""),
        ("lin{end} throws A", ""),
        ("<A + end>", ""),
        ("lin{end}", "const N: u8;"),
        ("lin{end}", "fn m(&self, ...);"),
        ("lin{end}", "fn m(&self) fn n(&self);"),
        ("lin{mut m + end}", "fn m(&mut self);"),
        ("lin{end}", "} | unsafe impl Send for T {"),
        ("lin{end}", "} | impl Debug for T {"),
        ("lin{end}", "} | impl Named for T { fn name(&self) -> u8 { 1 }"),
    ];
    let misfits = misfits.map(|(usage, functions)| {
        format!(
            "enum Reply {{ Line(string), Gone }} extern class C {{ | \
             usage lin{{new; {usage}}} where A = lin{{end}}; | \
             impl T {{ fn new() -> Self; {functions} }} }}"
        )
    });
    let usages = [
        "*{m}",
        "lin{new; A + end}",
        "lin{new; A + m; A}",
        "lin{&new}",
        "lin{new; A} where * = lin{m; A}",
        "lin{new; A} where * = lin{&m} * = lin{&m}",
        "lin{new; lin{&m + end}} where * = lin{&m}",
    ];
    let usages = usages.map(|usage| {
        let clause = if usage.contains("where") { "" } else { "where" };
        format!(
            "extern class C {{ | usage {usage} {clause} A = lin{{end}}; | \
             impl T {{ fn new() -> Self; fn m(&self); }} }}"
        )
    });
    let others = "extern class C { | usage lin{new; lin{end}}; | impl T { fn new() -> u8; } }
extern class C { | impl T { fn new() -> Self; } }";
    let report = reports(&[&misfits.join("\n"), &usages.join("\n"), others].join("\n"));
    insta::assert_snapshot!(report);
}

#[test]
fn each_call_that_mool_cannot_make_gives_one_error() {
    let plain = "lin{end}";
    let choice = "lin{m; <Line(String): A, Gone: end>}";
    // The usage after `new`, the rest of the block for `T`, and a statement.
    let calls = [
        (plain, "async fn m(&self);", "c.m();"),
        (plain, "fn m<X>(&self);", "c.m();"),
        (plain, "#[cfg(unix)] fn m(&self);", "c.m();"),
        (plain, "fn m(&self, share: f64);", "c.m(1);"),
        (plain, "fn m(&self) -> Option<Option<u8>>;", "c.m();"),
        (plain, "fn m(&self, text: &'static str);", "c.m(\"\");"),
        (plain, "fn m(&self, count: u8);", "c.m(true);"),
        (plain, "} | impl<X> U<X> {", ""),
        (plain, "", "new C.neu();"),
        (choice, "fn m(&self) -> Event;", "switch (c.m()) { case _ -> {} }"),
        (
            "lin{m; <Some: A, None: end>}",
            "fn m(&self) -> Option<u8>;",
            "switch (c.m()) { case Sum(n) -> {} case _ -> {} }",
        ),
        ("lin{m; <Some: A, None: end>}", "fn m(&self) -> Option<u8>;", "int? n = c.m();"),
        (
            "lin{n; A + end}",
            "fn m(&self) -> u8; fn n(self) -> U; } | impl U { fn m(&self) -> bool;",
            "c.m();",
        ),
    ];
    let programs = calls.map(|(usage, functions, statement)| {
        format!(
            "extern class C {{ usage lin{{new; {usage}}} where A = lin{{end}}; | \
             impl T {{ fn new() -> Self; {functions} }} }} | \
             class Main {{ void main() {{ C c = new C(); {statement} }} }}"
        )
    });
    insta::assert_snapshot!(reports(&programs.join("\n")));
}

#[test]
fn a_method_or_a_state_that_cannot_be_used_gets_a_warning() {
    let program = "extern class C {
        usage lin{new; lin{&mut clear + into_bytes; lin{end}}} where Lost = lin{clear; end};
        impl String { fn new() -> Self; fn clear(&mut self); fn into_bytes(self) -> Vec<u8>; }
        impl Vec<u8> { fn clear(&mut self); }
        impl std::vec::Vec<u8> { fn len(&self) -> usize; }
    }";
    let sandbox = Sandbox::with(&[]);
    sandbox.write("a.mool", program);
    insta::assert_snapshot!(rendered(&check_file(&sandbox.path("a.mool"))));
}
