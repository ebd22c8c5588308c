//! Loops, updates, collections and `finally`, and the older programs that look like them.

use super::input::input;
use super::{first_body, in_method, parse, shape, shapes};
use crate::source::FileId;
use crate::syntax::ast::*;
use crate::syntax::parse_macro;

fn assert_shapes(cases: &[(&str, &str)]) {
    for (body, expected) in cases {
        assert_eq!(parse(&in_method(body)).1, [], "{body}");
        assert_eq!(shapes(body).join("; "), *expected, "{body}");
    }
}

#[test]
fn the_new_words_are_still_names() {
    assert_shapes(&[
        ("for(a); for(a, b); x.for(a)", "for(a); for(a, b); x.for()"),
        (
            "a--b; a++b; --a; a---b",
            "(a - Negate(b)); (a ++ b); Negate(Negate(a)); (a - Negate(Negate(b)))",
        ),
        ("List < Map; List < a > (b); Map < a", "(List < Map); ((List < a) > other); (Map < a)"),
        ("f(Map < a, b > c); [List < a, b > c]", "f((Map < a), (b > c)); [(List < a), (b > c)]"),
        ("f(a + Map < a, b >= c)", "f(((a + Map) < a), (b >= c))"),
        (
            "List List; List[S] x; Map? mut; finally finally",
            "local List; local x; local mut; local finally",
        ),
        ("try {} catch (E e) {} finally = a;", "try 1; assign finally"),
        ("try {} catch (E e) {} finally(); {}", "try 1; finally(); other"),
        ("for (; List < Map; ) ;", "for[;(List < Map);|other]"),
    ]);
    for text in [
        "class finally { void for(A[lin a; end] a, A[lin{a: end}] b) throws finally { } }",
        "class A { usage B where B = end *= lin{&mut + &mut mut}; }",
        "class mut { void m(&mut a, &mut mut b, &mut[end] c) { for (&mut d : e) ; } }",
    ] {
        assert_eq!(parse(text).1, [], "{text}");
    }
}

#[test]
fn loops_updates_and_finally_parse() {
    assert_shapes(&[
        (
            "x -- ; x++; x += a; x-=-a; { x-- }",
            "Subtract x 1; Add x 1; Add x a; Subtract x Negate(a); other",
        ),
        ("x *= a + b; x /= a; x %= lin", "Multiply x (a + b); Divide x a; Remainder x lin"),
        ("for (;;) a;", "for[;;|a]"),
        ("for (int i = a; i < n; i++) a;", "for[local i;(i < n);Add i 1|a]"),
        ("for (i = a; ; x.f()) if (a) b; else c;", "for[assign i;;x.f()|if[b|c]]"),
        ("if (a) for (f(); ; ) b; else c;", "if[for[f();;|b]|c]"),
        ("for (Map<A, B> m : [a, [], ]) a;", "each[Value m:[a, []]|a]"),
        ("for (&A[lin a; end] x : xs) a;", "each[Lent { is_mutable: false } x:xs|a]"),
        ("for (&mut List<A> x : xs) a;", "each[Lent { is_mutable: true } x:xs|a]"),
        ("try {} finally {} try {} catch (E e) {} finally {}", "try 0 finally; try 1 finally"),
    ]);
}

#[test]
fn a_collection_is_a_type_wherever_one_may_stand() {
    assert_shapes(&[
        ("List<A> a; Map<A, B>? b; List<List<A>> c", "local a; local b; local c"),
        ("Map<List<A>, Map<A, B>> a; List<A?> b", "local a; local b"),
        ("Map<A[lin a; <B + C>], List<A>> a", "local a"),
        ("if (a) Map<A, B> a; else Map<A, B> b;", "if[local a|local b]"),
        ("f(new List<Map<A, B>>(), Map < a, b > c)", "f(other, (Map < a), (b > c))"),
    ]);
    for text in [
        "enum E { A(Map<E, E>, List<E>), B(int) }",
        "class A { List<A> a; sync Map<A, B> m(Map<A, B> a, &mut Map<A, B> b) { } }",
        "extern class A = \"A\" { A(Map<A, B> a); void m() throws List<List<A>>= \"m\"; }",
    ] {
        assert_eq!(parse(text).1, [], "{text}");
    }
}

#[test]
fn a_parameter_that_comes_back_has_each_of_its_states() {
    let text = "extern void f(F[A->B] f, F[lin a; A -> lin b; B throws C] g) = \"f\";";
    let (file, _) = parse(text);
    let [Item::ExternFunction(function)] = &file.items[..] else { panic!("{file:?}") };
    let states = function.params.iter().map(|param| match (&param.ty.kind, &param.mode) {
        (TypeKind::Named(_, Some(state)), ParamMode::Returned { done, failed }) => {
            let all = [state, done].into_iter().chain(failed);
            all.map(|usage| &text[usage.span.range()]).collect::<Vec<_>>()
        }
        _ => panic!("{param:?}"),
    });
    assert_eq!(states.collect::<Vec<_>>(), [vec!["A", "B"], vec!["lin a; A", "lin b; B", "C"]]);
}

#[test]
fn a_macro_reads_the_same_forms_from_rusts_tokens() {
    // `·` joins two marks, and `~` puts them side by side as the body of a `macro_rules!` does.
    let body = "for ( « List < int > » a ; ; i +~ + ) i -~ - ; « i +· = a » ; a -· - b ; \
                i -· -· ; for ( « & mut A » x : « a + b » ) i *· =· - a ;";
    let words = format!("class C {{ void m ( ) {{ {body} }} }}");
    let mut tokens = input(&words);
    for token in &mut tokens {
        if let Some(mark) = token.text.strip_suffix('·') {
            token.text = mark.into();
            token.kind = crate::source::InputKind::Punct { is_joint: true };
        } else if let Some(mark) = token.text.strip_suffix('~') {
            token.text = mark.into();
            token.position.column += 1;
        }
    }
    let mut errors = Vec::new();
    let file = parse_macro(FileId(0), &tokens, &mut errors);
    assert_eq!(errors, []);
    assert_eq!(
        first_body(&file).iter().map(shape).collect::<Vec<_>>(),
        [
            "for[local a;;Add i 1|Subtract i 1]",
            "Add i a",
            "(a - Negate(b))",
            "Subtract i 1",
            "each[Lent { is_mutable: true } x:other|Multiply i Negate(a)]",
        ]
    );
}
