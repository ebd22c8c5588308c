//! Counts of what a run met, so that it cannot pass by being empty.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

pub struct Tally {
    programs: usize,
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

    /// A floor is a count for every 100 programs generated.
    pub fn assert_floors(&self, floors: &[(&str, usize)]) {
        for &(what, floor) in floors {
            let count = self.counts.get(what).copied().unwrap_or(0);
            assert!(100 * count >= floor * self.programs, "too few: {what}\n{self}");
        }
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
