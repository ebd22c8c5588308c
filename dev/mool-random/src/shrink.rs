//! Shrinks any program by cutting its text: statements, then branches of usages and expressions.

use std::cmp::Reverse;
use std::ops::Range;

use proptest::strategy::ValueTree;

use crate::tokens::{Tokens, is_word, replaced, statements};

const SEPARATORS: &[&str] = &["+", ",", "&&", "||", "++", "throws", "else", "catch", "finally"];
const SMALL_VALUES: &[&str] = &["0", "true", "false", "null", "[]"];
const LONGEST_RUN: usize = 3;

pub struct Shrinking {
    /// The smallest text that is known to fail.
    best: String,
    /// The cuts of `best`, the largest first.
    cuts: Vec<Cut>,
    /// The cut that is being tried, if one is.
    trying: Option<usize>,
    untried: usize,
}

/// Pieces of text, each with what takes its place. They are in order.
type Cut = Vec<(Range<usize>, String)>;

impl Shrinking {
    pub fn new(text: String) -> Self {
        Self { best: text, cuts: Vec::new(), trying: None, untried: 0 }
    }

    /// Goes round the cuts from `index`, until all have been tried on the same text.
    fn try_from(&mut self, index: usize) -> bool {
        self.trying = (self.untried > 0).then(|| index % self.cuts.len());
        self.untried = self.untried.saturating_sub(1);
        self.trying.is_some()
    }
}

impl ValueTree for Shrinking {
    type Value = String;

    fn current(&self) -> String {
        let pieces = self.trying.iter().flat_map(|&cut| self.cuts[cut].iter().rev());
        pieces.fold(self.best.clone(), |text, (bytes, with)| replaced(&text, bytes.clone(), with))
    }

    fn simplify(&mut self) -> bool {
        self.best = self.current();
        self.cuts = cuts(&self.best);
        self.untried = self.cuts.len();
        self.try_from(self.trying.unwrap_or(0))
    }

    fn complicate(&mut self) -> bool {
        self.trying.is_some_and(|index| self.try_from(index + 1))
    }
}

fn cuts(text: &str) -> Vec<Cut> {
    let tokens = Tokens::new(text);
    let mut cuts = statement_cuts(text);
    cuts.extend(name_cuts(&tokens));
    cuts.extend(tokens.indices().flat_map(|index| token_cuts(&tokens, index)).map(|cut| vec![cut]));
    let saving = |cut: &Cut| {
        cut.iter().map(|(bytes, with)| bytes.len() as isize - with.len() as isize).sum::<isize>()
    };
    cuts.retain(|cut| saving(cut) > 0);
    cuts.sort_by_key(|cut| Reverse(saving(cut)));
    cuts
}

/// Takes out a few statements, or all of one but a statement or a block inside it.
fn statement_cuts(text: &str) -> Vec<Cut> {
    let all = statements(text);
    let mut cuts = Vec::new();
    for bytes in &all {
        let mut run = bytes.clone();
        for length in 1.. {
            let next = all.iter().find(|next| next.start == run.end);
            if length <= LONGEST_RUN || next.is_none() {
                cuts.push(vec![(run.clone(), String::new())]);
            }
            let Some(next) = next else { break };
            run.end = next.end;
        }
        let is_first = all.iter().all(|earlier| earlier.end != bytes.start);
        let around = all.iter().filter(|outer| outer.start < run.start && run.end < outer.end);
        if let Some(outer) = around.min_by_key(|outer| outer.len()).filter(|_| is_first) {
            cuts.push(vec![(outer.clone(), text[run].to_owned())]);
        }
    }
    cuts
}

/// Takes out every statement that holds some name.
fn name_cuts(tokens: &Tokens) -> Vec<Cut> {
    let mut all = statements(tokens.text);
    all.sort_by_key(Range::len);
    let mut names: Vec<_> =
        tokens.indices().map(|it| tokens.get(it)).filter(|it| is_word(it)).collect();
    names.sort_unstable();
    names.dedup();
    let cut = |name: &str| {
        let uses = tokens.indices().filter(|&index| tokens.get(index) == name);
        let holder = |index: usize| all.iter().find(|it| it.contains(&tokens.spans[index].start));
        let mut holders: Vec<_> = uses.filter_map(holder).cloned().collect();
        holders.sort_by_key(|bytes| bytes.start);
        holders.dedup_by(|inner, outer| inner.start < outer.end);
        holders.into_iter().map(|bytes| (bytes, String::new())).collect()
    };
    names.into_iter().map(cut).collect()
}

fn token_cuts(tokens: &Tokens, first: usize) -> Vec<(Range<usize>, String)> {
    let token = tokens.get(first);
    let mut cuts = Vec::new();
    let mut cut = |first, last, with: &str| cuts.push((tokens.bytes(first, last), with.to_owned()));
    let closing = tokens.closing(first);
    match token {
        "sync" | "spawn" | "!" | "?" | "where" => cut(first, first, ""),
        "[" => cut(first, closing, ""),
        "this" if tokens.get(first + 1) == "." => cut(first, first + 1, ""),
        "if" if tokens.get(first + 1) == "(" => cut(first, tokens.closing(first + 1), ""),
        "(" if closing > first + 1 => {
            cut(first + 1, closing - 1, "");
            cut(first, closing, &tokens.text[tokens.bytes(first + 1, closing - 1)]);
        }
        _ => {}
    }
    let starts_value =
        ["(", "=", ",", "return", "{", ";", "}", "<", ":"].contains(&tokens.before(first));
    if !starts_value && !SEPARATORS.contains(&token) && !SEPARATORS.contains(&tokens.before(first))
    {
        return cuts;
    }
    let mut last = closing;
    for _ in 0..12 {
        let next = tokens.get(last + 1);
        let is_closed = [")", "}", "]", ">", ""].contains(&next);
        let is_separated = SEPARATORS.contains(&next);
        if is_closed || is_separated || next == ";" || tokens.get(last) == "}" {
            match token {
                _ if SEPARATORS.contains(&token) => cut(first, last, ""),
                "lin" | "un" | "*" | "<" | "rec" | "μ" => cut(first, last, "end"),
                _ if next != ";" || tokens.before(first) != ";" || tokens.get(last + 2) == "}" => {
                    SMALL_VALUES.iter().for_each(|value| cut(first, last, value));
                }
                _ => {}
            }
        }
        if is_separated {
            cut(first, last + 1, "");
        }
        if is_closed || next == ";" && last > first + 1 {
            break;
        }
        last = tokens.closing(last + 1);
    }
    cuts
}
