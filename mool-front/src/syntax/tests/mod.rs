//! The trees of valid programs, and what the other tests share.

mod advice;
mod everyday;
mod input;
mod limits;
mod mistakes;
mod mutations;
mod rust;

use super::ast::*;
use super::token::Tokens;
use super::{parse_text, parse_tokens};
use crate::diagnostic::{self, Code, Diagnostic};
use crate::flow;
use crate::resolve::resolve;
use crate::source::{FileId, SourceFile};

fn parse(text: &str) -> (File, Vec<Diagnostic>) {
    let mut errors = Vec::new();
    (parse_text(FileId(0), text, &mut errors), errors)
}

/// The errors of all passes.
fn errors(text: &str) -> Vec<Diagnostic> {
    let (file, mut errors) = parse(text);
    let sources = SourceFile::from_text(String::new(), text.to_owned()).into();
    flow::check(&resolve(&[file], &sources, &mut errors), &mut errors);
    errors.retain(Diagnostic::is_error);
    diagnostic::arrange(&mut errors);
    errors
}

fn in_method(body: &str) -> String {
    format!("class C {{ void m() {{ {body} }} }}")
}

fn first_body(file: &File) -> &[Stmt] {
    let Item::Class(class) = &file.items[0] else { panic!("no class") };
    let Member::Method(Method { body: Body::Mool(block), .. }) = &class.members[0] else {
        panic!("no method")
    };
    &block.stmts
}

fn shape(stmt: &Stmt) -> String {
    match &stmt.kind {
        StmtKind::Expr(expr) => grouping(expr),
        StmtKind::Local(_, name, _) => format!("local {}", name.text),
        StmtKind::If(_, then, None) => format!("if[{}]", shape(then)),
        StmtKind::If(_, then, Some(other)) => format!("if[{}|{}]", shape(then), shape(other)),
        StmtKind::While(_, body) => format!("while[{}]", shape(body)),
        StmtKind::Assign(place, _) => format!("assign {}", grouping(place)),
        StmtKind::Update(place, op, _, value) => {
            format!("{op:?} {} {}", grouping(place), value.as_deref().map_or("1".into(), grouping))
        }
        StmtKind::For(parts) => {
            let [init, update] =
                [&parts.init, &parts.update].map(|it| it.as_ref().map(shape).unwrap_or_default());
            let condition = parts.condition.as_ref().map(grouping).unwrap_or_default();
            format!("for[{init};{condition};{update}|{}]", shape(&parts.body))
        }
        StmtKind::ForEach(parts) => {
            let Param { name, mode, .. } = &parts.variable;
            format!("each[{mode:?} {}:{}|{}]", name.text, grouping(&parts.list), shape(&parts.body))
        }
        StmtKind::Try(_, catches, finally) => {
            format!("try {}{}", catches.len(), if finally.is_some() { " finally" } else { "" })
        }
        StmtKind::Broken => "broken".to_owned(),
        _ => "other".to_owned(),
    }
}

fn grouping(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Binary(op, _, left, right) => {
            format!("({} {} {})", grouping(left), op.symbol(), grouping(right))
        }
        ExprKind::Unary(op, operand) => format!("{op:?}({})", grouping(operand)),
        ExprKind::Call(Some(on), name, _) => format!("{}.{}()", grouping(on), name.text),
        ExprKind::Call(None, name, values) => format!("{}({})", name.text, groupings(values)),
        ExprKind::List(values) => format!("[{}]", groupings(values)),
        ExprKind::Name(name) => name.text.to_string(),
        ExprKind::String(text) => format!("{text:?}"),
        _ => "other".to_owned(),
    }
}

fn groupings(values: &[Expr]) -> String {
    values.iter().map(grouping).collect::<Vec<_>>().join(", ")
}

fn shapes(body: &str) -> Vec<String> {
    first_body(&parse(&in_method(body)).0).iter().map(shape).collect()
}

#[test]
fn operators_group_as_the_language_says() {
    assert_eq!(
        shapes("a || b && c == d < e ++ f + g * -h.i(); a - b - c; !a != b"),
        [
            "(a || (b && (c == (d < (e ++ (f + (g * Negate(h.i()))))))))",
            "((a - b) - c)",
            "(Not(a) != b)"
        ]
    );
}

#[test]
fn else_binds_to_the_nearest_if() {
    assert_eq!(shapes("if (p) while (q) if (r) a; else b;"), ["if[while[if[a|b]]]"]);
}

#[test]
fn escapes_and_decomposed_names_are_read() {
    assert_eq!(shapes(r#""\u00e9\u{1f600}\ud83d\ude00\0\'";"#), [r#""é😀😀\0'""#]);
    assert_eq!(shapes("e\u{301};\u{a0}μs"), ["é", "μs"]);
}

#[test]
fn the_corners_of_the_grammar_parse() {
    for text in [
        "",
        "class A { usage end }",
        "class A { usage lin lin; lin{end; end + end + rec: μX. X + where; μ Y. un{}}; }",
        "class A { usage μs where μs = lin a; B, B = lin b; <end + rec C. C> D = *{un + μ},; }",
        "class A { usage lin{a; <X: end, end: end> throws end}; int end; A[lin a; end]? where }",
        "class A { void end() { A[end]? lin; unit rec = unit; unit; type.type(); return } }",
        "class A { A() throws E { switch (e) { case A(x) -> x; case B, _ -> break } } }",
        "enum E { A, B(A[end]?), } extern type T = \"T\"; extern int f() throws T = \"f\";",
        "extern class F = \"F\" { usage end; F() = \"open\"; sync int n() }",
    ] {
        assert_eq!(parse(text).1, [], "{text}");
    }
}

#[test]
fn a_doc_comment_goes_with_the_declaration_after_it() {
    let (file, _) = parse("/// a\n/// b\nclass A { /** c */ sync int m() { /// d\n 1 } int n; }");
    let Item::Class(Class { doc, members, .. }) = &file.items[0] else { panic!() };
    let [Member::Method(method), Member::Field(field)] = &members[..] else { panic!() };
    assert_eq!(
        [doc, &method.doc, &field.doc].map(Option::as_deref),
        [Some("a\nb"), Some("c"), None]
    );
}

#[test]
fn half_typed_text_keeps_the_statements_around_it() {
    let body = "\n  int a = 1;\n  a.\n  int b = 2;\n  if (b) b.\n";
    assert_eq!(shapes(body), ["local a", "broken", "local b", "if[broken]"]);
    let (file, errors) = parse("class C {\n  void m() {\n    int a = 1;\n    a.");
    assert_eq!(first_body(&file).iter().map(shape).collect::<Vec<_>>(), ["local a", "broken"]);
    assert_eq!(errors.len(), 1);
}

#[test]
fn an_error_in_a_macro_is_at_a_token_that_exists() {
    let mut tokens = Tokens::new(FileId(0));
    for (at, word) in (0..).zip("class A { int x \n int y ; }".split(' ')) {
        match word {
            "\n" => tokens.line_break(),
            "{" | "}" | ";" => tokens.punctuation(word, at),
            _ => tokens.word(word, at..at + 1),
        }
    }
    let mut errors = Vec::new();
    parse_tokens(tokens, &mut errors);
    let found: Vec<_> = errors.iter().map(|error| (error.code, error.span.range())).collect();
    assert_eq!(found, [(Code::Syntax, 4..5)]);
    assert_eq!(errors[0].fix, None, "a fix would replace the token before the gap");
}
