//! Mistakes that people make. Each gives one error, and its fix gives a program that parses.

use std::fmt::Write;

use super::{errors, parse};
use crate::diagnostic::Code;

/// `⏎` is a line end, indented like the mistake itself.
const STATEMENTS: &[&str] = &[
    "n = 1⏎n = 2;",
    "m()⏎m();",
    "int k = 1⏎k = 2;",
    "m() m();",
    "n = ;",
    "n = 1 + ;",
    "n = (1 + 2;",
    "n = 1 + 2);",
    "println(\"a\" n);",
    "println(n,);",
    "this.⏎int k = 1;",
    "println(",
    "if n > 0 { m(); }",
    "if (n > 0 { m(); }",
    "if (n = 0) { m(); } else { m(); }",
    "if (n > 0) m(); m(); else m();",
    "if (n > 0) { m(); }; else { m(); }",
    "if (n > 0) { m(); } elif (n < 0) { m(); } else { m(); }",
    "if (n > 0) { m(); } esle { m(); }",
    "if (n > 0 and n < 9) m();",
    "if (n > 0 & n < 9) m();",
    "n = 7 & 1;",
    "n = n | 1;",
    "if (n === 0) m();",
    "if (n ≤ 0) m();",
    "if (not true) m();",
    "if (n > 0) {⏎    m();⏎m();",
    "if (n > 0)⏎    m();⏎    m();⏎}",
    "if (n > 0) {⏎    m();⏎}⏎}⏎m();",
    "whlie (n > 0) { m(); }",
    "retrun unit;",
    "for x in xs { m(); }",
    "do { m(); } while (n > 0);",
    "synchronized (this) { m(); }",
    "n = n > 0 ? 1 : 2;",
    "n = n << 1;",
    "n = (int) s;",
    "n = 1L;",
    "n = 1.5;",
    "n = 0xff;",
    "s = 'a';",
    "s = “a”;",
    "s = \"a\\q\";",
    "s = \"a;",
    "n = 1 $;",
    "n = \u{200b}1;",
    "# a comment",
    "final int k = 1; n = k;",
    "let mut k = 1;",
    "let k: int = 1;",
    "int a, b;",
    "int new = 1; n = new; println(new);",
    "C c = new C;",
    "println!(\"a\");",
    "e = E::A;",
    "try { m(); }",
    "try { m(); } catch (string) { m(); } catch (E x) { m(); }",
    "switch (e) { case A => m(); case B -> m(); }",
    "switch (e) { case A: m(); break; case B: m(); break; }",
    "switch (e) { case E.A -> m(); case B -> m(); }",
    "switch (e) { case A -> m(); m(); case B -> m(); }",
    "switch (e) { case A -> m(); default -> m(); }",
    "switch (n) { case 1 -> m(); }",
    "switch (e) { }",
    "match e { A => m(), }",
    "void inner() { m(); }",
];

const LOOPS_AND_UPDATES: &[&str] = &[
    "for (x in xs) { println(x); }",
    "for (int x in xs) println(x);",
    "for (x : xs) { println(x); }",
    "for (final int i = 0; i < 3; i++) { println(i); }",
    "for (int x : &[1]) { }",
    "for (int x : {1, 2}) { println(x); }",
    "for (int x : ) println(x);",
    "for (Map.Entry<string, int> x : xs.entrySet()) { println(x); }",
    "fro (int i = 0; i < 3; i++) { println(i); }",
    "for int i = 0; i < 3; i++) { println(i); }",
    "for (int i = 0, i < 3, i++) { println(i); }",
    "for (int i = 0, j = 0; i < 3; i++) { println(j); }",
    "for (int i = 0; i < 3; i++, n--) { println(i); }",
    "for (int i = 0; i < 3) { println(i); }",
    "for (int i = 0 i < 3; i++) { println(i); }",
    "for (int i = 0; i < 3); i++) { println(i); }",
    "for (int i = 0; i < 3; i++;) { println(i); }",
    "for (int i = 0; i < 3; i++ { println(i); }",
    "for (int i = 0; i < ; i++) println(i);",
    "for (int i = 0; i < 3; i + 1) { println(i); }",
    "for (int i = 0; i < 3; ++i) { println(i); }",
    "for (int i = 3; i > 0; --i) { println(i); }",
    "++n;",
    "++this.n;",
    "n = ++n;",
    "n = n++;",
    "n = n++ + 1;",
    "println(n++);",
    "println(s ++ );",
    "while (n-- > 0) { m(); }",
    "println(n += 2);",
    "n++⏎int k = 1;",
    "n--⏎return;",
    "n += ;",
    "s ++= \"a\";",
    "b() ? 1 : 2;",
    "ok ? 1 : 2;",
    "m()?;",
    "println(&n);",
    "println(&mut n);",
    "&mut int k = n;",
    "C[A -> B] c = null;",
    "try (C c = new C()) { c.m(); }",
    "try (C c = new C(); C d = new C()) { c.m(); } catch (E x) { m(); } finally { m(); }",
    "try { m(); } finally m();",
    "try { m(); } catch (E x) { m(); } finally m();",
    "try { m(); } finaly { m(); }",
    "try { m(); } catch (E x) { m(); } finaly { m(); }",
    "try { m(); } finally { m(); } catch (E x) { m(); }",
    "m(); finally { m(); }",
    "switch (e) { case A(x y) -> m(); }",
];

const COLLECTIONS: &[&str] = &[
    "int[] a = {1, 2};",
    "int[] a = new int[n];",
    "int[][] a = [];",
    "int a[] = [];",
    "C[] a;",
    "List<int> a = new int[n];",
    "List<C> a = new C[] {null};",
    "List<int> a = {1, 2};",
    "println({1, 2});",
    "Map<string, int> a = {\"a\": 1};",
    "n = a[0];",
    "if (a[n] > 0) { m(); }",
    "a[n] = 1;",
    "a[n + 1] = a[n];",
    "this.a[n] = 1;",
    "a[n]++;",
    "a[n].m();",
    "a[n][0] += 1;",
    "ArrayList<int> a = new ArrayList<>();",
    "LinkedList<C> a = [];",
    "List<int> a = new ArrayList<int>();",
    "HashMap<string, List<int>> a = new HashMap<>();",
    "Map<string, int> a = new TreeMap<string, int>();",
    "Set<string> a = new HashSet<>();",
    "Optional<C> a = null;",
    "Pair<int, int> a = null;",
    "List<int> a = new List<>();",
    "Map<E, E> a = new Map<>();",
    "List<int> a = new List<int>(10);",
    "List<int> a = new List<int>;",
    "List<int a = [];",
    "List<C a = [];",
    "List<int, int> a = [];",
    "Map<C> a;",
    "List<int> a = [1, 2;",
    "List<int> a = [1 2];",
];

const MEMBERS: &[&str] = &[
    "public void f() { }",
    "public static void f() { }",
    "static final int SIZE = 3;",
    "const List<int> SIZES = [1];",
    "void f(C[A | B] c) { }",
    "C[A, end] f() { }",
    "void f(C[A -> A or B] c) { }",
    "void f() { C[A + B] c = null; }",
    "private C other;",
    "public C() { }",
    "@Override⏎void f() { }",
    "synchronized void f() { }",
    "void sync f() { }",
    "sync int k;",
    "void f(final int k) { }",
    "void f(string[] args) { }",
    "void f(ArrayList<int> k) { }",
    "HashMap<string, int> k;",
    "int[] f() { }",
    "List<int> k = [];",
    "&C f() { }",
    "void f(&mut self) { }",
    "void f(&C[A -> B] c) { }",
    "void f(C[end -> ] c) { }",
    "for (;;) { m(); }",
    "void f(k) { }",
    "void f(k: int) { }",
    "void f(int a int b) { }",
    "void f { }",
    "void f();",
    "void f() throws E, string { }",
    "void f() { };",
    "void f() {⏎    m();⏎",
    "void f()⏎    m();⏎}",
    "void throw() { }",
    "fn f() -> int { 1 }",
    "int k = 0;",
    "int j, k;",
    "int k",
    "n = 1;",
    "if (true) { m(); }",
    "class Inner { int k; }",
    "int k;⏎usage lin{m; end};",
    "usage end;⏎usage end;",
    "usgae lin{m; end};",
    "usage lin{m; end}",
    "usage lin{m; lin{m; end};",
    "usage lin{m; end}};",
    "usage {m; end};",
    "lin{m; end};",
    "usage lin{m};",
    "usage lin{m(); end};",
    "usage lin{m, end};",
    "usage lin{m; A | b; A} where A = end;",
    "usage lin{m; <<end + end> + end>};",
    "usage lin{m; <A: <end + end>, B: end>};",
    "usage lin{m<T>; end};",
    "usage lin{b; <end + end};",
    "usage lin{b; <end, end>};",
    "usage lin{m; };",
    "usage *{m; end};",
    "usage *{m, b};",
    "usage linear{m; end};",
    "usage A where⏎    A = lin{m; B};⏎    B = lin{m; end};",
    "usage A;⏎where A = lin{m; end};",
    "usage A⏎    A = lin{m; end};",
    "usage A where⏎    A = lin{m; B⏎    B = lin{m; end};",
    "usage A where⏎    A lin{m; end};",
];

const FILES: &[&str] = &[
    "public class A { }",
    "clas A { }",
    "class { }",
    "class A extends B { void m() { inherited(); } }",
    "class A<T> { }",
    "class A { };",
    "class A { }⏎}",
    "class A {⏎    void m() {⏎        m();",
    "class A {⏎    int n;⏎⏎class B { }",
    "class A {⏎    void m() { /* }⏎}",
    "interface A { void m(); }",
    "void main() { println(1); }",
    "package a.b;",
    "import java.util.List;",
    "import \"a.mool\"⏎class A { }",
    "enum E { }",
    "enum E { A B }",
    "enum E { A, B; }",
    "extern type T;",
    "class A = \"A\" { void m(); }",
    "extern class A = \"A\" { void m() { } }",
    "extern class A = \"A\" { int n; }",
];

fn describe(mistakes: &[&str], indent: usize, program: impl Fn(&str) -> String) -> String {
    let mut out = String::new();
    let mut wrong = Vec::new();
    for mistake in mistakes {
        let text = program(&mistake.replace('⏎', &format!("\n{:indent$}", "")));
        let found = errors(&text);
        writeln!(out, "{mistake}").unwrap();
        for error in &found {
            let before = &text[..error.span.start as usize];
            let at = &text[error.span.range()];
            let before = before.rsplit('\n').next().unwrap().trim_start();
            writeln!(out, "    {before}«{at}» {}", error.message).unwrap();
            if let Some(help) = &error.help {
                writeln!(out, "    help: {help}").unwrap();
            }
            if let Some(fix) = &error.fix {
                let mut fixed = text.clone();
                fixed.replace_range(fix.span.range(), &fix.replacement);
                assert_eq!(parse(&fixed).1, [], "the fix of {mistake}");
            }
        }
        if found.len() != 1 {
            wrong.push(mistake);
        }
    }
    assert!(wrong.is_empty(), "not one error for each of {wrong:#?}:\n{out}");
    out
}

fn in_class(member: &str) -> String {
    let rest = "    int n;\n    string s;\n    E e;\n    void m() { }\n    bool b() { true }\n";
    format!("class C {{\n    {member}\n{rest}}}\nenum E {{ A, B }}\n")
}

fn in_method(text: &str) -> String {
    let constructor = "C() { n = 0; s = \"\"; e = E.A; }";
    in_class(&format!("{constructor}\n    void f() {{\n        {text}\n    }}"))
}

#[test]
fn in_statements() {
    insta::assert_snapshot!(describe(STATEMENTS, 8, in_method));
}

#[test]
fn in_loops_and_updates() {
    insta::assert_snapshot!(describe(LOOPS_AND_UPDATES, 8, in_method));
}

#[test]
fn in_collections() {
    insta::assert_snapshot!(describe(COLLECTIONS, 8, in_method));
}

#[test]
fn in_members() {
    insta::assert_snapshot!(describe(MEMBERS, 4, in_class));
}

#[test]
fn in_files() {
    insta::assert_snapshot!(describe(FILES, 0, str::to_owned));
}

#[test]
fn independent_mistakes_are_all_reported() {
    let text = "\
        class A {\n\
        \x20   usage lin{m; };\n\
        \x20   int n = 0;\n\
        \x20   void m(int) {\n\
        \x20       for (;) {\n\
        \x20           n = ;\n\
        \x20       }\n\
        \x20   }\n\
        }\n\
        class B {\n\
        \x20   void m() {\n\
        \x20       m()\n\
        \x20       m()\n\
        \x20       int i = 0; ++i;\n\
        \x20       other();\n\
        \x20   }\n\
        }\n";
    let lines = errors(text).into_iter().map(|error| {
        (text[..error.span.start as usize].split('\n').count(), error.code == Code::Syntax)
    });
    let syntax = [2, 3, 4, 5, 6, 12, 13, 14].map(|line| (line, true));
    assert_eq!(lines.collect::<Vec<_>>(), [&syntax[..], &[(15, false)]].concat());
}
