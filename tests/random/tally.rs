//! Counts of what a run met, so that it cannot pass by being empty.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

pub struct Tally {
    pub programs: usize,
    counts: BTreeMap<&'static str, usize>,
}

impl Tally {
    pub fn new(programs: usize) -> Self {
        Self { programs, counts: BTreeMap::new() }
    }

    pub fn count(&mut self, what: &'static str) {
        self.add(what, 1);
    }

    pub fn count_if(&mut self, what: &'static str, condition: bool) {
        self.add(what, condition.into());
    }

    pub fn add(&mut self, what: &'static str, count: usize) {
        *self.counts.entry(what).or_default() += count;
    }

    pub fn get(&self, what: &str) -> usize {
        self.counts.get(what).copied().unwrap_or(0)
    }

    pub fn absorb(&mut self, other: Self) {
        self.programs += other.programs;
        other.counts.into_iter().for_each(|(what, count)| self.add(what, count));
    }

    /// A floor is a count for every 100 programs generated.
    pub fn assert_floors(&self, floors: &[(&str, usize)]) {
        let is_short =
            |&&(what, floor): &&(&str, usize)| 100 * self.get(what) < floor * self.programs;
        let short: Vec<_> = floors.iter().filter(is_short).collect();
        assert!(short.is_empty(), "too few: {short:#?}\n{self}");
    }
}

impl Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{:>9} {:>8}  programs generated", self.programs, "per 100")?;
        self.counts.iter().try_for_each(|(what, &count)| {
            writeln!(out, "{count:>9} {:>8.1}  {what}", 100.0 * count as f64 / self.programs as f64)
        })
    }
}
