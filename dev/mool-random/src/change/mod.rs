//! Near misses: the slips that a programmer makes, one at a time.

mod ownership;

use std::collections::HashSet;
use std::ops::Range;

use crate::dice::Dice;
use crate::tokens::{Tokens, is_word, replaced, statements};
use crate::versions::Version;

/// What a token may be changed into.
const SLIPS: &[(&str, &[&str])] = &[
    ("true", &["false"]),
    ("false", &["true"]),
    ("&&", &["||", "=="]),
    ("||", &["&&", "!="]),
    ("==", &["!="]),
    ("!=", &["=="]),
    ("!", &[""]),
    ("?", &[""]),
    ("]", &["]?"]),
    ("lin", &["un"]),
    ("un", &["lin"]),
    ("end", &["lin{end}"]),
    ("sync", &[""]),
    ("spawn", &[""]),
    ("if", &["while"]),
    ("while", &["if"]),
    ("else", &[""]),
    ("break", &["continue", "return", ""]),
    ("continue", &["break", "return", ""]),
    ("return", &[""]),
    ("null", &["this"]),
    ("finally", &["", "catch (string late)"]),
    ("pop", &["size", "clear"]),
    ("remove", &["get"]),
    ("insert", &["set"]),
    ("reverse", &["clear", "sort", "pop"]),
    ("add", &["contains"]),
];

const KEYWORDS: &str = "class enum usage where sync spawn new if else while return break continue \
    true false null this unit void int bool string switch case try catch throw throws lin un rec μ \
    import";

/// Each is one change away from `text`, which is laid out as the generator does it.
pub fn near_misses(text: &str, seed: u64) -> impl Iterator<Item = String> {
    let mut changer = Changer { tokens: Tokens::new(text), dice: Dice::new(seed) };
    let kinds = [
        (12, Changer::statement as fn(&mut _) -> _),
        (4, Changer::token),
        (5, Changer::name),
        (2, Changer::usage),
        (2, Changer::value),
        (2, Changer::offer_kind),
        (3, Changer::mode),
        (3, Changer::coming_back),
        (2, Changer::same_place),
        (4, Changer::intrusion),
        (2, Changer::no_emptying),
        (2, Changer::unbound),
    ];
    let mut change = move |_| changer.dice.weighted(&kinds)(&mut changer).filter(|it| it != text);
    std::iter::from_fn(move || (0..100).find_map(&mut change))
}

struct Changer<'a> {
    tokens: Tokens<'a>,
    dice: Dice,
}

impl Changer<'_> {
    fn pick(&mut self, test: impl Fn(&Tokens, usize) -> bool) -> Option<usize> {
        self.dice.pick(self.tokens.indices().filter(|&index| test(&self.tokens, index)))
    }

    fn put(&self, first: usize, last: usize, with: &str) -> Option<String> {
        Some(replaced(self.tokens.text, self.tokens.bytes(first, last), with))
    }

    fn statement(&mut self) -> Option<String> {
        let text = self.tokens.text;
        let is_in_method = |bytes: &Range<usize>| {
            let line = &text[bytes.clone()];
            line.starts_with("        ")
                && !line.contains(" = lin")
                && !line.trim().starts_with("case")
                // To change a line that only the twin has would make the two programs differ.
                && !Version::Real.of(line).trim().is_empty()
        };
        let all: Vec<_> = statements(text).into_iter().filter(is_in_method).collect();
        let is_about_objects = |line: &str| {
            let is_simple = line.lines().nth(1).is_none();
            is_simple && [".", "null", "new "].iter().any(|sign| line.contains(sign))
        };
        let any = self.dice.chance(25);
        let fits = |&index: &usize| any || is_about_objects(&text[all[index].clone()]);
        let index = self.dice.pick((0..all.len()).filter(fits))?;
        let bytes = all[index].clone();
        let own = &text[all[index].clone()];
        let near = all.get((index + self.dice.below(7)).checked_sub(3)?)?.clone();
        let other = &text[near.clone()];
        let jump = self.dice.one_of(&["return;", "break;", "continue;", "throw \"x\";"]);
        let guard = self.dice.one_of(&["if (1 < 2)", "if (2 < 1)"]);
        let changed = match self.dice.below(10) {
            0..3 => String::new(),
            3 => own.repeat(2),
            4 => format!("{own}{other}"),
            5 if near.start >= bytes.end => {
                return Some(replaced(
                    text,
                    bytes.start..near.end,
                    &[&text[bytes.end..near.end], own].concat(),
                ));
            }
            6 => format!("spawn {{\n{own}}}\n"),
            7 => format!("{guard} {{\n{own}}}\n"),
            8 => format!("{guard} {jump}\n{own}"),
            _ => format!("int again = 0;\nwhile (again < 2) {{\nagain = again + 1;\n{own}}}\n"),
        };
        Some(replaced(text, bytes, &changed))
    }

    fn token(&mut self) -> Option<String> {
        let (token, slips) = self.dice.one_of(SLIPS);
        let index = self.pick(|tokens, index| tokens.get(index) == token)?;
        let slip = self.dice.one_of(slips);
        self.put(index, index, slip)
    }

    /// Takes a name for another that stands nearby in the same kind of position.
    fn name(&mut self) -> Option<String> {
        let keywords: HashSet<_> = KEYWORDS.split(' ').collect();
        let position = |tokens: &Tokens, index: usize| {
            let before = tokens.before(index);
            let token = tokens.get(index);
            let after = tokens.get(index + 1);
            let is_name = is_word(token) && !keywords.contains(token);
            let is_declared = is_word(before) && !["return", "throws", "usage"].contains(&before);
            let is_number = token.starts_with(|it: char| it.is_ascii_digit());
            let is_type = is_word(after) && after != "throws" && after != "where";
            (is_name && !is_declared && !is_number && !is_type)
                .then_some((before == ".", after == "("))
        };
        let any = self.dice.chance(40);
        let index = self.pick(|tokens, index| {
            (any || tokens.before(index) == "." || tokens.get(index + 1) == ".")
                && position(tokens, index).is_some()
        })?;
        let other = self.pick(|tokens, other| {
            other.abs_diff(index) < 60 && position(tokens, other) == position(tokens, index)
        })?;
        self.put(index, index, self.tokens.get(other))
    }

    fn usage(&mut self) -> Option<String> {
        let index = self.pick(|tokens, index| match tokens.get(index) {
            "{" => tokens.before(index) == "lin",
            "end" => tokens.before(index) == "+",
            "throws" => tokens.before(index) != ")",
            "<" => tokens.before(index) == ";" && tokens.get(index + 4) == ">",
            _ => false,
        })?;
        match self.tokens.get(index) {
            "{" => self.put(index, index, "{end + "),
            "end" => self.put(index - 1, index, ""),
            "throws" => self.put(index, index + 1, ""),
            _ => {
                let swapped = [3, 2, 1].map(|offset| self.tokens.get(index + offset)).join(" ");
                self.put(index + 1, index + 3, &swapped)
            }
        }
    }

    /// Changes an argument, a condition or an assigned value.
    fn value(&mut self) -> Option<String> {
        let first =
            self.pick(|tokens, index| ["(", "=", "return"].contains(&tokens.before(index)))?;
        let mut last = self.tokens.closing(first);
        while ![")", ",", ";", ""].contains(&self.tokens.get(last + 1)) {
            last = self.tokens.closing(last + 1);
        }
        let own = &self.tokens.text[self.tokens.bytes(first, last)];
        let is_condition = ["if", "while"].contains(&self.tokens.before(first - 1));
        let changed = match self.dice.below(3) {
            0 if is_condition => format!("!({own})"),
            1 if is_condition => format!("({own}) == (1 < 2)"),
            _ if is_condition => format!("2 < 1 && ({own})"),
            0 => "this".to_owned(),
            _ => "null".to_owned(),
        };
        self.put(first, last, &changed)
    }
}
