//! The Rust in a program: where each piece ends, and the names that stay names.

use super::{parse, shapes};
use crate::source::Span;
use crate::syntax::ast::*;

fn valid(text: &str) -> File {
    let (file, errors) = parse(text);
    assert_eq!(errors, [], "{text}");
    file
}

fn first_class(file: &File) -> &Class {
    let Item::Class(class) = &file.items[0] else { panic!("no class: {file:?}") };
    class
}

fn slices<'a>(text: &'a str, spans: &[Span]) -> Vec<&'a str> {
    spans.iter().map(|span| &text[span.range()]).collect()
}

fn branches(usage: &Usage) -> &[Branch] {
    let UsageKind::State { branches, .. } = &usage.kind else { panic!("no state: {usage:?}") };
    branches
}

/// The offers of the first state of a class that begins with `header`.
fn offers(header: &str, state: &str, members: &str) -> Vec<String> {
    let file = valid(&format!("{header} {{ usage {state}; {members} }}"));
    let spell = |branch: &Branch| match branch {
        Branch::Call { method, .. } => method.text.to_string(),
        Branch::Borrow { method, is_mutable: false } => format!("shared {}", method.text),
        Branch::Borrow { method, is_mutable: true } => format!("unique {}", method.text),
        Branch::Stop(_) => "stop".to_owned(),
    };
    branches(&first_class(&file).usage.as_ref().unwrap().start).iter().map(spell).collect()
}

#[test]
fn a_block_ends_where_rust_ends_it() {
    let blocks = [
        "impl A {}",
        "unsafe impl<'a> Send for A<'a> {}",
        "/// Doc.\n#[cfg(unix)] /** More. */ #[doc = \"]\"]\nimpl A {}",
        "impl<const N: usize> Row<{ N + 1 }, { 2 }> where F: Fn() -> u8, { }",
        "impl ty! { u8 } { }",
        "impl [u8; 2] { fn a() { ['}', '\\'', '\"', '\\\\', b'{', '\\u{7d}', '😀']; } }",
        "impl (A, B) { fn a<'a>(x: &'a u8) { 'b: loop { break 'b } } }",
        r####"impl A { fn a() { ["}\"", "\\", r"\", r#""}"#, br##""#}"##, cr"\", c"}", b"}"]; } }"####,
        "impl A { fn r#fn() { \"a\n}\\\n\" } /* /* } */ } */ // }\n }",
    ];
    let text = format!("extern class C {{ usage end; {} }} class D {{ }}", blocks.join("\n"));
    let file = valid(&text);
    let class = first_class(&file);
    assert_eq!(slices(&text, &class.blocks), blocks);
    assert!(class.path.is_none() && class.members.is_empty());
    assert_eq!(file.items.len(), 2);
}

#[test]
fn a_use_line_is_an_item() {
    let lines = ["use a::{b as c, d::*};", "use ::r#type::A as _;", "use {a, /* ; */ b};"];
    let text = lines.join(" enum E { A } ");
    let spans: Vec<Span> = valid(&text).items.iter().step_by(2).map(Item::span).collect();
    assert_eq!(slices(&text, &spans), lines);
}

#[test]
fn rusts_words_are_still_names() {
    for word in ["pub", "use", "impl", "mut", "unsafe", "r", "mool"] {
        for text in [
            "class # { usage lin #; # where # = lin{#; # + #; <# + #>}; # #; # #(# #) { # #; # } }",
            "class # { usage B where B = lin a; # A = lin a; #, # = end; #() { #(#); } #[#] a; #? b; # c }",
            "class A { usage lin a; #; #[lin a; #] b() { # = #.#(); if (#) # } }",
            "enum # { #, A(#) } extern type # = \"T\"; extern # #() = \"f\";",
            "extern #[lin a; #] #(# #) = \"f\"; extern class # = \"T\" { #(); # #(); # a() = \"b\" }",
        ] {
            valid(&text.replace('#', word));
        }
    }
}

#[test]
fn an_offer_may_borrow() {
    assert_eq!(
        offers(
            "class A",
            "lin{&a + &mut b + &mut + &mut mut +&end + &mut lin + mut; end + end}",
            ""
        ),
        [
            "shared a",
            "unique b",
            "shared mut",
            "unique mut",
            "shared end",
            "unique lin",
            "mut",
            "stop"
        ]
    );
    let text = "class A { usage A where A = *{a} * = lin{&b}, *= lin{&c} B = end; }";
    let file = valid(text);
    let clause = first_class(&file).usage.as_ref().unwrap();
    let spans: Vec<_> = clause.everywhere.iter().flat_map(|(star, it)| [*star, it.span]).collect();
    assert_eq!(slices(text, &spans), ["*", "lin{&b}", "*", "lin{&c}"]);
    assert_eq!(clause.definitions.len(), 2);
}

#[test]
fn a_rust_method_may_be_named_like_a_keyword() {
    let state =
        "lin{new; lin spawn; A throws B + &mut class + &usage + r#type; A + r#end; A + end}";
    assert_eq!(
        offers("extern class A", state, "impl A {}"),
        ["new", "unique class", "shared usage", "type", "end", "stop"]
    );
    assert_eq!(
        shapes("a.spawn(); a.r#type().class()\n.new(); a.\nint()"),
        ["a.spawn()", "a.type().class().new()", "a.int()"]
    );
}

#[test]
fn a_construction_may_name_its_constructor() {
    let file = valid(&super::in_method("new A(); new A.open(1); new A.new()"));
    let constructors = super::first_body(&file).iter().map(|stmt| match &stmt.kind {
        StmtKind::Expr(new) => match &new.kind {
            ExprKind::New(_, name, _) => name.as_ref().map(|name| &*name.text),
            other => panic!("{other:?}"),
        },
        other => panic!("{other:?}"),
    });
    assert_eq!(constructors.collect::<Vec<_>>(), [None, Some("open"), Some("new")]);
}

#[test]
fn a_label_may_list_rust_types() {
    let text =
        "extern class A { usage lin{a; <B(Vec<u8>, &'a [T; 2]): A, C: A, D(): end>}; impl A {} }";
    let file = valid(text);
    let start = &first_class(&file).usage.as_ref().unwrap().start;
    let [Branch::Call { next: Next::Labelled(sides, _), .. }] = branches(start) else { panic!() };
    let values = sides.iter().map(|side| side.values.map(|span| &text[span.range()]));
    assert_eq!(values.collect::<Vec<_>>(), [Some("(Vec<u8>, &'a [T; 2])"), None, Some("()")]);
}

#[test]
fn marks_and_doc_comments_come_in_any_order() {
    let text = "/// a\n#[x] pub(crate) /// b\n #[mool(any)] #[y = \"]\"] #[mool(module = m,)]
                class A { #[inline] /// c\n #[cold] sync void m() { } }
                pub(super) #[derive(Hash)] enum E { A } pub extern class B = \"B\" { #[z] B(); }";
    let file = valid(text);
    let [Item::Class(class), Item::Enum(enumeration), Item::Class(external)] = &file.items[..]
    else {
        panic!()
    };
    assert_eq!((class.doc.as_deref(), class.marks.visibility), (Some("a\nb"), Visibility::Crate));
    assert_eq!(slices(text, &class.marks.attributes), ["#[x]", "#[y = \"]\"]"]);
    assert!(class.options.any && !external.options.any);
    assert_eq!(&*class.options.module.as_ref().unwrap().text, "m");
    let [Member::Method(method), Member::Method(constructor)] =
        [&class.members[0], &external.members[0]]
    else {
        panic!()
    };
    assert_eq!(method.doc.as_deref(), Some("c"));
    assert_eq!(slices(text, &method.attributes), ["#[inline]", "#[cold]"]);
    assert_eq!(slices(text, &constructor.attributes), ["#[z]"]);
    assert_eq!(enumeration.marks.visibility, Visibility::Super);
    assert_eq!(slices(text, &enumeration.marks.attributes), ["#[derive(Hash)]"]);
}

/// `⏎` is a line end.
const MISTAKES: &[&str] = &[
    "#[cfg(unix)] class A { }",
    "#[cfg_attr(a, cfg(b))] enum E { A }",
    "class A { #[cfg(test)] void m() { } }",
    "#[derive(Clone)] class A { }",
    "#[cfg_attr(a, derive(Clone))] class A { }",
    "#[mool(all)] class A { }",
    "#[mool(any)] #[mool(any)] class A { }",
    "#[mool(module = a, module = b)] class A { }",
    "#[mool(module = \"a\")] class A { }",
    "#[mool(module = self)] class A { }",
    "#[mool(module = Vec)] class A { }",
    "#[mool(any = true)] class A { }",
    "#[mool] class A { }",
    "#[] class A { }",
    "#[mool(any)] enum E { A }",
    "#[derive(Debug] enum E { A }",
    "#[inline⏎class A { }",
    "class A { } #[inline]",
    "class A { #[x] int n; }",
    "class A { void m() { #[x] m(); } }",
    "enum E { #[default] A }",
    "#[x] extern int f() = \"f\";",
    "pub pub class A { }",
    "pub(in a) class A { }",
    "pub extern type T = \"T\";",
    "pub use a::b;",
    "class A { pub void m() { } }",
    "class A { pub(crate) void m() { } }",
    "use a::b⏎class A { }",
    "use a::{b;⏎class A { }",
    "use \"other.mool\";",
    "impl<'a> A<'a> { }⏎class A { }",
    "class A { impl B { } }",
    "extern class A = \"A\" { impl<'a> B<'a> { } }",
    "extern class A { A(); int len(); }",
    "extern class A { usage end; }",
    "extern class A { impl B { } int len(); }",
    "extern class A { int len() { 1 } impl B { } }",
    "extern class A {⏎    pub fn len(&self) -> usize;⏎}",
    "extern class A {⏎    impl B { }⏎    usage end;⏎}",
    "extern class A {⏎    usage lin{new; end}⏎    impl B { }⏎}",
    "extern class A {⏎    usage lin{new; end;⏎    impl B { }⏎}",
    "extern class A {⏎    usage lin{new; };⏎    impl B { }⏎}",
    "extern class A {⏎    impl B;⏎}",
    "extern class A {⏎    impl B { fn a(&self; }⏎    impl C { }⏎}⏎class D { }",
    "extern class A {⏎    impl B { fn a() { \"} }⏎}",
    "extern class A {⏎    impl B { /* /* */ }⏎}",
    "extern class A {⏎    impl B { fn a() {",
    "extern class A {⏎    impl B {⏎        fn a() {⏎    }⏎}",
    "extern class A { usage lin{a; <B(u8: A>}; impl B { } }",
    "class A { usage lin{a; <B(int): A>}; }",
    "class A { usage lin{&mut a; end}; }",
    "class A { usage lin &a; }",
    "class A { usage *{&a}; }",
    "class A { usage A where A = end * lin{&a}; }",
    "class A { int r#type; }",
];

#[test]
fn each_mistake_gives_one_error() {
    let mut out = String::new();
    for mistake in MISTAKES {
        let text = mistake.replace('⏎', "\n");
        let errors = parse(&text).1;
        let [error] = &errors[..] else { panic!("{mistake}: {errors:#?}") };
        out += &format!("{mistake}\n    «{}» {}\n", &text[error.span.range()], error.message);
        out.extend(error.help.iter().map(|help| format!("    help: {help}\n")));
    }
    insta::assert_snapshot!(out);
}
