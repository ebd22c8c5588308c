//! Runs one schedule, picked by a seed.

use super::config::Config;
use super::step::Readiness;
use super::{Effects, Failure, FailureKind, Machine, ProgramInput, Step, Traced};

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
        if self.config.threads.is_empty() {
            return Some(Ok(()));
        }
        let mover = self.next_mover();
        let Self { machine, config, effects, random, work } = self;
        let Some(index) = mover else { return Some(Err(machine.deadlock(config))) };
        if config.threads.len() > 1 {
            random.advance();
        }
        let mut fuel = TURN_FUEL;
        let stepped = machine.turn(config, index, &mut fuel, effects);
        *work += TURN_FUEL - fuel;
        stepped.err().map(|failure| Err(Failure::clone(&failure)))
    }

    fn next_mover(&self) -> Option<usize> {
        let Config { heap, threads, .. } = &self.config;
        let first = self.random.below(threads.len());
        let can_move =
            |&index: &usize| self.machine.readiness(heap, &threads[index]) != Readiness::Blocked;
        (first..threads.len()).chain(0..first).find(can_move)
    }

    pub fn set_input(&mut self, input: ProgramInput) {
        self.effects.input = input;
    }

    /// Whether the next turn may wait for a line. A prompt should be shown by then.
    pub fn may_read(&self) -> bool {
        self.next_mover().is_some_and(|index| {
            self.machine.code.ops[self.config.threads[index].at as usize].reads_input()
        })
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
    const STEP: u64 = 0x9e37_79b9_7f4a_7c15;

    fn advance(&mut self) {
        self.0 = self.0.wrapping_add(Self::STEP);
    }

    /// The next number, which stays the same until [`Self::advance`].
    fn below(&self, bound: usize) -> usize {
        let next = self.0.wrapping_add(Self::STEP);
        let mixed = (next ^ (next >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((u128::from(mixed ^ (mixed >> 31)) * bound as u128) >> 64) as usize
    }
}
