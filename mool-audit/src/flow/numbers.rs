//! Knows enough of numbers and `bool`s to see that two tests go together.
//!
//! A *term* names a value that is not known, and the same operation on the same terms gives the same
//! term. A *fact* is the range that a path's tests have shown for a term. After `if n > 0`, there are
//! facts for both `n > 0` and `n`, so `n > 0` cannot fail and `n == 0` cannot hold.

use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(u32);

/// Both ends are in it. The least and the greatest `i64` stand for no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range(pub i64, pub i64);

impl Range {
    pub const ANY: Range = Range(i64::MIN, i64::MAX);
    pub const BOOL: Range = Range(0, 1);

    pub fn meet(self, other: Range) -> Range {
        Range(self.0.max(other.0), self.1.min(other.1))
    }

    pub fn hull(self, other: Range) -> Range {
        Range(self.0.min(other.0), self.1.max(other.1))
    }

    /// A hull that can grow only a few times, so that loops come to an end.
    fn widen(self, other: Range) -> Range {
        let low = [self.0, 1, 0].into_iter().find(|&low| low <= self.0.min(other.0));
        let high = [self.1, 1].into_iter().find(|&high| high >= self.1.max(other.1));
        Range(low.unwrap_or(i64::MIN), high.unwrap_or(i64::MAX))
    }

    fn plus(self, other: Range) -> Range {
        let add = |a: i64, b: i64, limit| {
            if a == limit || b == limit { limit } else { a.saturating_add(b) }
        };
        Range(add(self.0, other.0, i64::MIN), add(self.1, other.1, i64::MAX))
    }

    fn negated(self) -> Range {
        Range(
            if self.1 == i64::MAX { i64::MIN } else { self.1.saturating_neg() },
            self.0.saturating_neg(),
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Number {
    pub term: Option<Term>,
    pub range: Range,
    /// It stands for the values of several rounds of a loop, and has no term yet.
    pub is_widened: bool,
}

impl Number {
    pub const UNKNOWN: Number = Number::within(Range::ANY);

    pub const fn within(range: Range) -> Number {
        Number { term: None, range, is_widened: false }
    }

    pub fn exactly(value: i64) -> Number {
        Number::within(Range(value, value))
    }

    pub fn named(term: Term) -> Number {
        Number { term: Some(term), ..Number::UNKNOWN }
    }

    pub fn exact(self) -> Option<i64> {
        (self.range.0 == self.range.1).then_some(self.range.0)
    }

    /// What stands for it in another term, if anything can.
    fn identity(self) -> Option<Number> {
        self.exact().map(Number::exactly).or(self.term.map(Number::named))
    }

    pub fn join(self, other: Number) -> Number {
        let term = self.term.filter(|_| self.term == other.term);
        let range = self.range.widen(other.range);
        let has_grown = self.range != other.range && range != Range::BOOL;
        let is_widened = term.is_none() && (has_grown || self.is_widened || other.is_widened);
        Number { term, range, is_widened }
    }
}

/// The latest facts of a path. Older ones are forgotten, to keep paths small.
#[derive(Clone, Default, PartialEq)]
pub struct Facts(Rc<Vec<(Term, Range)>>);

impl Facts {
    const MOST: usize = 48;

    fn get(&self, term: Term) -> Option<Range> {
        self.0.iter().find(|fact| fact.0 == term).map(|fact| fact.1)
    }

    /// The number, with all that is known of it.
    pub fn sharpen(&self, number: Number) -> Number {
        let known = number.term.and_then(|term| self.get(term)).unwrap_or(Range::ANY);
        Number { range: number.range.meet(known), ..number }
    }

    fn set(&mut self, term: Term, range: Range) {
        let facts = Rc::make_mut(&mut self.0);
        facts.retain(|fact| fact.0 != term);
        facts.drain(..facts.len().saturating_sub(Self::MOST - 1));
        facts.push((term, range));
    }

    pub fn knows(&self, term: Term) -> bool {
        self.sharpen(Number::named(term)).exact().is_some()
    }

    /// The terms of which `other` does not know the same.
    pub fn apart_from<'f>(&'f self, other: &'f Facts) -> impl Iterator<Item = Term> + 'f {
        self.0.iter().filter(|fact| other.get(fact.0) != Some(fact.1)).map(|fact| fact.0)
    }

    pub fn join(&self, other: &Facts) -> Facts {
        if self == other {
            return self.clone();
        }
        let in_both = |&(term, range): &(Term, Range)| Some((term, range.hull(other.get(term)?)));
        Facts(Rc::new(self.0.iter().filter_map(in_both).collect()))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Meaning {
    Input,
    Less(Number, Number),
    Equal(Number, Number),
    Not(Number),
    Result(Rc<str>, Vec<Number>),
}

/// What a term is computed from. Of several sources, the last one here counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    /// Something that can be anything.
    Free,
    /// A variable that a loop changes, and that may not be able to take every value in its range.
    Widened,
    /// The counter of a loop, which takes each of its values in some round.
    Counter,
    /// What the audit tracks, in a way that it does not follow.
    Guess,
}

#[derive(Default)]
pub struct Terms {
    meanings: Vec<(Meaning, Source)>,
    known: HashMap<Meaning, Term>,
}

impl Terms {
    fn add(&mut self, meaning: Meaning, source: Source) -> Term {
        self.meanings.push((meaning, source));
        Term(self.meanings.len() as u32 - 1)
    }

    /// Gives the number a term, if it needs one.
    pub fn name(&mut self, number: Number) -> Number {
        match number.identity() {
            Some(_) => number,
            None => {
                let source = if number.is_widened { Source::Widened } else { Source::Free };
                Number { range: number.range, ..Number::named(self.add(Meaning::Input, source)) }
            }
        }
    }

    pub fn guess(&mut self, range: Range) -> Number {
        Number { range, ..Number::named(self.add(Meaning::Input, Source::Guess)) }
    }

    pub fn is_guess(&self, number: Number) -> bool {
        self.source(number) == Source::Guess
    }

    pub fn changes_in_a_loop(&self, number: Number) -> bool {
        matches!(self.source(number), Source::Widened | Source::Counter)
    }

    /// Whether two tests are of one value, in ways whose bearing on each other is not known, as
    /// `n > 0` and `n.is_positive()` are.
    pub fn are_entangled(&self, a: Term, b: Term) -> bool {
        let a = self.subjects(a, false);
        let b = self.subjects(b, false);
        let inputs = |term: Term| self.subjects(term, true);
        let is_entangled =
            |&a: &Term, &b: &Term| a != b && inputs(a).iter().any(|it| inputs(b).contains(it));
        a.iter().any(|a| b.iter().any(|b| is_entangled(a, b)))
    }

    /// The terms that a test compares, or else `to_the_end` those that they are computed from.
    fn subjects(&self, test: Term, to_the_end: bool) -> Vec<Term> {
        let mut found = Vec::new();
        let mut pending = vec![test];
        for _ in 0..16 {
            let Some(term) = pending.pop() else { break };
            let is_constant = |it: &Number| self.constant(*it).is_some();
            let operands = match &self.meanings[term.0 as usize].0 {
                Meaning::Not(a) => vec![*a],
                Meaning::Equal(a, b) if to_the_end || !is_constant(a) && !is_constant(b) => {
                    vec![*a, *b]
                }
                Meaning::Less(a, b) => vec![*a, *b],
                Meaning::Result(operation, operands)
                    if matches!(&**operation, "Add" | "Sub")
                        || to_the_end && !is_part(operation) =>
                {
                    operands.clone()
                }
                _ => {
                    found.push(term);
                    continue;
                }
            };
            pending.extend(operands.iter().filter(|it| !is_constant(it)).filter_map(|it| it.term));
        }
        found
    }

    pub fn counter(&mut self, number: Number) -> Number {
        match number.exact() {
            Some(_) => number,
            None => Number { term: Some(self.add(Meaning::Input, Source::Counter)), ..number },
        }
    }

    fn source(&self, number: Number) -> Source {
        number.term.map_or(Source::Free, |term| self.meanings[term.0 as usize].1)
    }

    /// Whether this test has just shown that a counter does not have some value. It may well have it
    /// in another round, so a path on which it never does may not be real.
    pub fn has_missed(&self, facts: &Facts, test: Number) -> bool {
        let Some(term) = test.term.filter(|_| self.source(test) == Source::Counter) else {
            return false;
        };
        match self.meanings[term.0 as usize].0 {
            Meaning::Not(opposite) => self.has_missed(facts, opposite),
            Meaning::Equal(..) => facts.get(term) == Some(Range(0, 0)),
            _ => false,
        }
    }

    /// The text of the constant that a number stands for.
    pub fn constant(&self, number: Number) -> Option<Rc<str>> {
        match &self.meanings[number.term?.0 as usize].0 {
            Meaning::Result(text, operands) if operands.is_empty() => Some(text.clone()),
            _ => None,
        }
    }

    fn intern(&mut self, meaning: Meaning, operands: &[Number], range: Range) -> Number {
        let term = self.known.get(&meaning).copied().unwrap_or_else(|| {
            let source = operands.iter().map(|&operand| self.source(operand)).max();
            let term = self.add(meaning.clone(), source.unwrap_or(Source::Free));
            self.known.insert(meaning, term);
            term
        });
        Number { range, ..Number::named(term) }
    }

    fn identify(&mut self, number: Number) -> Number {
        self.name(number).identity().unwrap_or(number)
    }

    /// The result of an operation that depends on nothing but its operands.
    pub fn result(&mut self, operation: &str, operands: &[Number]) -> Number {
        let identities = operands.iter().map(|&operand| self.identify(operand)).collect();
        self.intern(Meaning::Result(operation.into(), identities), operands, Range::ANY)
    }

    /// `operation` is as MIR prints it.
    pub fn operate(&mut self, facts: &Facts, operation: &str, operands: &[Number]) -> Number {
        let operands: Vec<Number> = operands.iter().map(|&it| facts.sharpen(it)).collect();
        let range = match (operation, &operands[..]) {
            ("Not", &[a]) if a.range.meet(Range::BOOL) == a.range => {
                let meaning = Meaning::Not(self.identify(a));
                return self.intern(meaning, &[a], Range(1 - a.range.1, 1 - a.range.0));
            }
            ("Lt", &[a, b]) | ("Gt", &[b, a]) => {
                let range =
                    Range(i64::from(a.range.1 < b.range.0), i64::from(a.range.0 < b.range.1));
                let meaning = Meaning::Less(self.identify(a), self.identify(b));
                return facts.sharpen(self.intern(meaning, &[a, b], range));
            }
            ("Eq", &[a, b]) => {
                let Range(low, high) = a.range.meet(b.range);
                let a = self.identify(a);
                let b = self.identify(b);
                let range = Range(i64::from(a == b), i64::from(low <= high));
                return facts.sharpen(self.intern(Meaning::Equal(a, b), &[a, b], range));
            }
            ("Ge" | "Le" | "Ne", _) => {
                let opposite =
                    [("Ge", "Lt"), ("Le", "Gt")].into_iter().find(|it| it.0 == operation);
                let opposite = self.operate(facts, opposite.map_or("Eq", |it| it.1), &operands);
                return self.operate(facts, "Not", &[opposite]);
            }
            ("Add", &[a, b]) => a.range.plus(b.range),
            ("Sub", &[a, b]) => a.range.plus(b.range.negated()),
            ("min", &[a, b]) => Range(a.range.0.min(b.range.0), a.range.1.min(b.range.1)),
            ("max", &[a, b]) => Range(a.range.0.max(b.range.0), a.range.1.max(b.range.1)),
            (_, &[a, b]) => {
                let exact = a.exact().zip(b.exact()).and_then(|(a, b)| match operation {
                    "Mul" => a.checked_mul(b),
                    "Div" => a.checked_div(b),
                    "Rem" => a.checked_rem(b),
                    "BitAnd" => Some(a & b),
                    "BitOr" => Some(a | b),
                    "BitXor" => Some(a ^ b),
                    _ => None,
                });
                exact.map_or(Range::ANY, |value| Range(value, value))
            }
            _ => Range::ANY,
        };
        match Number::within(range) {
            exact if exact.exact().is_some() => exact,
            _ => Number { range, ..self.result(operation, &operands) },
        }
    }

    /// Adds the fact that `number` lies in `range`, with what follows. Gives whether it can.
    pub fn assume(&self, facts: &mut Facts, number: Number, range: Range) -> bool {
        // Of a long chain of additions, only so many facts would be kept.
        self.assume_within(facts, number, range, 8)
    }

    fn assume_within(&self, facts: &mut Facts, number: Number, range: Range, depth: usize) -> bool {
        let before = facts.sharpen(number).range;
        let range = before.meet(range);
        let Some(term) = number.term.filter(|_| range.0 <= range.1 && range != before) else {
            return range.0 <= range.1;
        };
        facts.set(term, range);
        let of = |facts: &Facts, number: Number| facts.sharpen(number).range;
        let assume = |facts: &mut Facts, number, range| {
            depth == 0 || self.assume_within(facts, number, range, depth - 1)
        };
        // `a <= b + offset`.
        let at_most = |facts: &mut Facts, a, b, offset: i64| {
            let most = of(facts, b).plus(Range(offset, offset)).1;
            let least = of(facts, a).plus(Range(-offset, -offset)).0;
            assume(facts, a, Range(i64::MIN, most)) && assume(facts, b, Range(least, i64::MAX))
        };
        match (&self.meanings[term.0 as usize].0, range) {
            (&Meaning::Not(a), Range(low, high)) => assume(facts, a, Range(1 - high, 1 - low)),
            (Meaning::Result(operation, operands), _) => match (&**operation, &operands[..]) {
                ("Add", &[a, b]) if b.exact().is_some() => {
                    assume(facts, a, range.plus(b.range.negated()))
                }
                ("Sub", &[a, b]) if b.exact().is_some() => assume(facts, a, range.plus(b.range)),
                _ => true,
            },
            (&Meaning::Less(a, b), Range(1, 1)) => at_most(facts, a, b, -1),
            (&Meaning::Less(a, b), Range(0, 0)) => at_most(facts, b, a, 0),
            (&Meaning::Equal(a, b), Range(1, 1)) => {
                let common = of(facts, a).meet(of(facts, b));
                assume(facts, a, common) && assume(facts, b, common)
            }
            (&Meaning::Equal(a, b), Range(0, 0)) => match (b.exact(), of(facts, a)) {
                (Some(b), Range(low, high)) if b == low => {
                    assume(facts, a, Range(low.saturating_add(1), high))
                }
                (Some(b), Range(low, high)) if b == high => {
                    assume(facts, a, Range(low, high.saturating_sub(1)))
                }
                _ => true,
            },
            _ => true,
        }
    }

    /// Records the range that a number came with, since its term stands for it without that.
    pub fn remember(&self, facts: &mut Facts, number: Number) {
        if let Some(term) =
            number.term.filter(|_| number.range != Range::ANY && number.exact().is_none())
        {
            facts.set(term, facts.sharpen(number).range);
        }
    }
}

/// The fields of one value have nothing to do with each other.
fn is_part(operation: &str) -> bool {
    operation.starts_with("Field(") || operation.starts_with("Variant(")
}
