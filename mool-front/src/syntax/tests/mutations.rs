//! Recovery from mistakes that nobody chose: tokens of the cases removed, doubled or replaced.

use std::path::Path;

use super::{errors, parse};
use crate::diagnostic::Code;
use crate::source::FileId;
use crate::syntax::ast::Item;
use crate::syntax::lexer::lex;

const LATER_CLASS: &str =
    "\nclass Later {\n    int m() { return undeclared; }\n    int n() { return 1 1; }\n}\n";
const INTRUDERS: [&str; 13] =
    ["{", "}", "(", ")", ";", ",", ".", "x", "if", "=", "$", "1", "class"];

fn valid_cases() -> Vec<String> {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases");
    let files = ["run", "extensions"].map(|folder| std::fs::read_dir(cases.join(folder)).unwrap());
    let mut paths: Vec<_> = files.into_iter().flatten().map(|file| file.unwrap().path()).collect();
    paths.sort();
    let texts = paths.iter().filter_map(|path| std::fs::read_to_string(path).ok());
    texts.filter(|text| errors(text).is_empty() && !text.contains("import")).collect()
}

#[test]
#[ignore = "a long run"]
fn one_mistake_nearly_always_gives_one_error_and_hides_none() {
    let stride = std::env::var("MUTATION_STRIDE").map_or(11, |text| text.parse().unwrap());
    let mut mistakes = 0;
    let mut noisy = Vec::new();
    let mut hiding = Vec::new();
    for text in valid_cases() {
        for (number, token) in lex(FileId(0), &text).as_slice().iter().enumerate().step_by(stride) {
            let (before, rest) = text.split_at(token.start as usize);
            let (written, after) = rest.split_at((token.end - token.start) as usize);
            let gap = if before.ends_with(char::is_whitespace) { "" } else { " " };
            let intruder = INTRUDERS[number % INTRUDERS.len()];
            for change in [String::new(), format!("{intruder} {written}"), intruder.to_owned()] {
                let mutant = format!("{before}{gap}{change} {after}");
                if parse(&mutant).1.is_empty() {
                    continue;
                }
                mistakes += 1;
                let (own, later): (Vec<_>, Vec<_>) = errors(&(mutant.clone() + LATER_CLASS))
                    .into_iter()
                    .partition(|error| error.span.start as usize <= mutant.len() + "\nclass".len());
                // An item that has lost its name may be the one that any unknown name stands for.
                let is_nameless =
                    |item: &Item| matches!(item, Item::Broken(names, _) if names.is_empty());
                let expected = match parse(&mutant).0.items.iter().any(is_nameless) {
                    true => &[Code::Syntax][..],
                    false => &[Code::UnknownName, Code::Syntax],
                };
                let line = |at: usize| mutant[..at.min(mutant.len())].lines().count().max(1);
                let messages: Vec<_> = own
                    .iter()
                    .map(|error| format!("{}: {}", line(error.span.start as usize), error.message))
                    .collect();
                let changed = line(before.len() + 1);
                let report = format!(
                    "{changed}: {} [{written} => {change}]\n    {messages:?}",
                    mutant.lines().nth(changed - 1).unwrap_or_default().trim()
                );
                if !later.iter().map(|error| error.code).eq(expected.iter().copied()) {
                    hiding.push(report);
                } else if own.len() != 1 {
                    noisy.push(report);
                }
            }
        }
    }
    println!(
        "{mistakes} mistakes, {} with more errors than one:\n{}",
        noisy.len(),
        noisy.join("\n")
    );
    assert!(mistakes > 1_000, "only {mistakes} mistakes were made");
    assert!(hiding.is_empty(), "another class's errors changed:\n{}", hiding.join("\n"));
    assert!(noisy.len() * 15 < mistakes, "{} of {mistakes} gave several errors", noisy.len());
}
