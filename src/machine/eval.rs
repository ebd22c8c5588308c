//! Runs one schedule, picked by a seed.

use super::config::Config;
use super::step::Readiness;
use super::{Effects, Failure, FailureKind, Machine, Step, Traced};

/// Calls and rounds of a loop after which a thread that takes no visible step must give way.
const TURN_FUEL: usize = 1_000;

pub struct Run<'a> {
    machine: &'a Machine<'a>,
    config: Config,
    effects: Effects,
    random: SplitMix,
    /// The calls and rounds of loops so far.
    pub work: usize,
}

impl Run<'_> {
    /// Gives a turn to a thread picked at random, so one that waits in a loop cannot keep the
    /// others from running. Says how the program ended, once it has.
    pub fn turn(&mut self) -> Option<Result<(), Failure>> {
        let Self { machine, config, effects, random, work } = self;
        let count = config.threads.len();
        if count == 0 {
            return Some(Ok(()));
        }
        let first = if count == 1 { 0 } else { random.below(count) };
        let can_move = |&index: &usize| {
            machine.readiness(&config.heap, &config.threads[index]) != Readiness::Blocked
        };
        let Some(index) = (first..count).chain(0..first).find(can_move) else {
            return Some(Err(machine.deadlock(config)));
        };
        let mut fuel = TURN_FUEL;
        let stepped = machine.turn(config, index, &mut fuel, effects);
        *work += TURN_FUEL - fuel;
        stepped.err().map(|failure| Err(Failure::clone(&failure)))
    }

    pub fn take_output(&mut self) -> String {
        std::mem::take(&mut self.effects.output)
    }

    pub fn take_steps(&mut self) -> impl Iterator<Item = Step> {
        self.effects.steps.drain(..)
    }
}

impl Machine<'_> {
    pub fn start(&self, seed: u64, trace: bool) -> Run<'_> {
        let effects = Effects::new(if trace { Traced::Everything } else { Traced::Nothing });
        Run { machine: self, config: Config::start(), effects, random: SplitMix(seed), work: 0 }
    }

    /// Describes a configuration in which every thread is blocked.
    pub(super) fn deadlock(&self, config: &Config) -> Failure {
        let waits = config.threads.iter().map(|thread| self.code.spans[thread.frame.call as usize]);
        Failure {
            kind: FailureKind::Deadlock,
            span: waits.min().unwrap_or_default(),
            message: "every thread waits to enter a `sync` method".to_owned(),
        }
    }
}

/// Vigna's SplitMix64. A seed must pick the same schedule in every release, which no crate promises.
struct SplitMix(u64);

impl SplitMix {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((u128::from(mixed ^ (mixed >> 31)) * bound as u128) >> 64) as usize
    }
}
