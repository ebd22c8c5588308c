//! Nesting and size past the limits. These run on a test thread's small stack.

use super::{errors, in_method, parse};
use crate::diagnostic::Code;
use crate::limits;
use crate::syntax::token::Kind;

/// Every construct that nests or chains, `depth` deep.
fn nested(depth: usize) -> Vec<String> {
    let nest = |[open, core, close]: [&str; 3]| open.repeat(depth) + core + &close.repeat(depth);
    let expressions = [
        ["(", "1", ")"],
        ["!", "a", ""],
        ["-", "a", ""],
        ["", "a", "++a"],
        ["", "a", "||a"],
        ["", "a", ".b"],
        ["", "a", ".b()"],
        ["f(", "", ")"],
        ["[a,", "", "]"],
        ["new A(1,", "1", ")"],
    ];
    let statements = [
        ["{", "", "}"],
        ["if(a)", ";", ""],
        ["if(a)a;else ", ";", ""],
        ["while(a)", ";", ""],
        ["for(int i=0;a;i++)", ";", ""],
        ["for(int i:a)", ";", ""],
        ["try{}finally{", "", "}"],
        ["spawn ", ";", ""],
        ["try{", "", "}catch(E e){}"],
        ["try{}catch(E e){", "", "}"],
        ["switch(a){case A->;case B(x)->", ";", "}"],
    ];
    let states = [
        ["lin a;", "end", ""],
        ["rec X.", "end", ""],
        ["lin{a;end+b;<A:end,B:", "end", ">}"],
        ["lin{a;end throws ", "end", "}"],
    ];
    let bodies = expressions.into_iter().chain(statements).map(|parts| in_method(&nest(parts)));
    let usages = states.map(|parts| format!("class C {{ usage {}; }}", nest(parts)));
    let others = [
        format!("extern C[{}] f() = \"f\";", nest(states[0])),
        format!("extern void f(C[end -> {}] c) = \"f\";", nest(states[0])),
        in_method(&format!("{} x;", nest(["List<", "int", ">"]))),
        format!("enum E {{ A({}) }}", nest(["Map<int,", "int", ">"])),
    ];
    bodies.chain(usages).chain(others).collect()
}

fn codes(text: &str) -> Vec<Code> {
    parse(text).1.iter().map(|error| error.code).collect()
}

#[test]
fn nesting_up_to_the_limit_parses() {
    for text in nested(limits::NESTING as usize - 10) {
        assert_eq!(codes(&text), [], "{text:.60}");
    }
}

#[test]
#[ignore = "a long run"]
fn nesting_far_past_the_limit_is_one_error() {
    for text in nested(20_000) {
        assert_eq!(codes(&text), [Code::Limit], "{text:.60}");
    }
}

#[test]
fn deeper_nesting_is_one_error_that_hides_no_other() {
    for text in
        nested(limits::NESTING as usize + 1).into_iter().chain(nested(20_000).into_iter().take(2))
    {
        let mut found = codes(&format!("class A {{ int; }}\n{text}\nclass B {{ int; }}"));
        found.sort();
        assert_eq!(found, [Code::Syntax, Code::Syntax, Code::Limit], "{text:.60}");
    }
}

#[test]
fn brackets_that_are_never_closed_are_past_the_limit_too() {
    for open in ["(", "{", "f(", "try{"] {
        let text = format!("class A {{ void m() {{ {}\nclass B {{ int; }}", open.repeat(20_000));
        assert_eq!(codes(&text), [Code::Limit, Code::Syntax], "{open}");
    }
}

#[test]
#[ignore = "a long run"]
fn endless_mistakes_give_a_bounded_number_of_errors() {
    for piece in
        ["(", ")", "{", "}", "class ", "else ", "x x x;", "if ", "\"\n", "a.\n", "@", "try{"]
    {
        for prefix in ["", "class A { usage ", "class A { void m() { "] {
            let found = codes(&(prefix.to_owned() + &piece.repeat(2_000))).len();
            assert!((1..=3 * limits::DIAGNOSTICS).contains(&found), "{prefix}{piece}: {found}");
        }
    }
}

#[test]
fn any_sequence_of_tokens_gives_a_tree() {
    assert_random_tokens_give_trees(500);
}

#[test]
#[ignore = "a long run"]
fn many_sequences_of_tokens_give_trees() {
    let rounds = std::env::var("SOUP_ROUNDS").map_or(5_000, |text| text.parse().unwrap());
    assert_random_tokens_give_trees(rounds);
}

fn assert_random_tokens_give_trees(rounds: usize) {
    let extra =
        ["x", "A", "1", "\"s\"", "\n", "\n    ", "$", "public", "for", "μX", "\"", "@", "type"];
    let extra = extra.into_iter().chain(["for (", "finally", "List<", "Map<", "mut", "in"]);
    let spelt = Kind::WORDS.iter().chain(Kind::SYMBOLS).filter_map(|kind| kind.spelling());
    let pieces: Vec<&str> =
        spelt.chain(extra).chain(["{", "}", "(", ")", ";", "x"].repeat(4)).collect();
    let mut seed = 1_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % bound
    };
    for _ in 0..rounds {
        let mut text = ["", "class A {", "class A { usage", "class A { A() {"][below(4)].to_owned();
        for _ in 0..below(14) {
            text.extend([[" ", " ", ""][below(3)], pieces[below(pieces.len())]]);
        }
        let found =
            std::panic::catch_unwind(|| errors(&text)).unwrap_or_else(|_| panic!("{text:?}"));
        let spans = found
            .iter()
            .flat_map(|error| [Some(error.span), error.fix.as_ref().map(|fix| fix.span)]);
        assert!(spans.flatten().all(|span| text.get(span.range()).is_some()), "{text:?}");
        let is_broken = format!("{:?}", parse(&text).0).contains("Broken");
        assert!(!is_broken || found.iter().any(|error| error.code == Code::Syntax), "{text:?}");
    }
}

#[test]
#[ignore = "a long run"]
fn too_many_tokens_is_the_only_error() {
    assert_eq!(codes(&";".repeat(limits::TOKENS + 1)), [Code::Limit]);
}
