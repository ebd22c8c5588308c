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
}

impl Number {
    pub const UNKNOWN: Number = Number::within(Range::ANY);

    pub const fn within(range: Range) -> Number {
        Number { term: None, range }
    }

    pub fn exactly(value: i64) -> Number {
        Number::within(Range(value, value))
    }

    pub fn named(term: Term) -> Number {
        Number { term: Some(term), range: Range::ANY }
    }

    pub fn exact(self) -> Option<i64> {
        (self.range.0 == self.range.1).then_some(self.range.0)
    }

    /// What stands for it in another term, if anything can.
    fn identity(self) -> Option<Number> {
        self.exact().map(Number::exactly).or(self.term.map(Number::named))
    }

    pub fn join(self, other: Number) -> Number {
        Number {
            term: self.term.filter(|_| self.term == other.term),
            range: self.range.widen(other.range),
        }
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

#[derive(Default)]
pub struct Terms {
    /// With whether each is a *guess*: a value that depends on what the audit tracks, in a way
    /// that it does not follow.
    meanings: Vec<(Meaning, bool)>,
    known: HashMap<Meaning, Term>,
}

impl Terms {
    fn add(&mut self, meaning: Meaning, is_guess: bool) -> Term {
        self.meanings.push((meaning, is_guess));
        Term(self.meanings.len() as u32 - 1)
    }

    /// Gives the number a term, if it needs one.
    pub fn name(&mut self, number: Number) -> Number {
        match number.identity() {
            Some(_) => number,
            None => Number { term: Some(self.add(Meaning::Input, false)), ..number },
        }
    }

    pub fn guess(&mut self, range: Range) -> Number {
        Number { term: Some(self.add(Meaning::Input, true)), range }
    }

    pub fn is_guess(&self, number: Number) -> bool {
        number.term.is_some_and(|term| self.meanings[term.0 as usize].1)
    }

    fn intern(&mut self, meaning: Meaning, operands: &[Number], range: Range) -> Number {
        let term = self.known.get(&meaning).copied().unwrap_or_else(|| {
            let is_guess = operands.iter().any(|&operand| self.is_guess(operand));
            let term = self.add(meaning.clone(), is_guess);
            self.known.insert(meaning, term);
            term
        });
        Number { term: Some(term), range }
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
                let (a, b) = (self.identify(a), self.identify(b));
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
        let before = facts.sharpen(number).range;
        let range = before.meet(range);
        let Some(term) = number.term.filter(|_| range.0 <= range.1 && range != before) else {
            return range.0 <= range.1;
        };
        facts.set(term, range);
        let of = |facts: &Facts, number: Number| facts.sharpen(number).range;
        match (&self.meanings[term.0 as usize].0, range) {
            (&Meaning::Not(a), Range(low, high)) => self.assume(facts, a, Range(1 - high, 1 - low)),
            (&Meaning::Less(a, b), Range(1, 1)) => self.assume_at_most(facts, a, b, -1),
            (&Meaning::Less(a, b), Range(0, 0)) => self.assume_at_most(facts, b, a, 0),
            (&Meaning::Equal(a, b), Range(1, 1)) => {
                let common = of(facts, a).meet(of(facts, b));
                self.assume(facts, a, common) && self.assume(facts, b, common)
            }
            (&Meaning::Equal(a, b), Range(0, 0)) => match (b.exact(), of(facts, a)) {
                (Some(b), Range(low, high)) if b == low => {
                    self.assume(facts, a, Range(low.saturating_add(1), high))
                }
                (Some(b), Range(low, high)) if b == high => {
                    self.assume(facts, a, Range(low, high.saturating_sub(1)))
                }
                _ => true,
            },
            _ => true,
        }
    }

    /// `a <= b + offset`.
    fn assume_at_most(&self, facts: &mut Facts, a: Number, b: Number, offset: i64) -> bool {
        let most = facts.sharpen(b).range.plus(Range(offset, offset)).1;
        let least = facts.sharpen(a).range.plus(Range(-offset, -offset)).0;
        self.assume(facts, a, Range(i64::MIN, most))
            && self.assume(facts, b, Range(least, i64::MAX))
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
