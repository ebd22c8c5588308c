//! Runs every schedule, breadth first, and merges equal configurations.
//!
//! Local steps commute with every other thread's, so they are taken at once and only visible steps
//! branch. A thread that takes local steps for long is paused, which makes a configuration too: that
//! is how a loop without visible steps is seen to come round, and the other threads then get their turns.

use std::collections::{HashMap, VecDeque};

use super::config::{Config, ThreadName};
use super::encode::{self, Encoded, Encoder};
use super::space::{NodeId, Origin, OutputId, Space};
use super::step::{Readiness, Stepped};
use super::{Effects, Failure, FailureKind, Machine, Step, Traced};

const MAX_THREADS: usize = 1_000;
const MAX_STORED_BYTES: usize = 1 << 30;

pub struct Options<'a> {
    pub max_states: usize,
    /// Keep the edges, one for each visible step even where there is no other to choose.
    pub graph: bool,
    pub outputs: Outputs<'a>,
}

/// What to make of printing. With fewer outputs to tell apart there are far fewer configurations.
#[derive(Clone, Copy)]
pub enum Outputs<'a> {
    All,
    /// Every outcome's output is empty.
    Ignored,
    /// Give up each schedule that prints anything but the start of this.
    Only(&'a str),
}

pub struct Exploration {
    pub states: usize,
    /// What kept some schedules from being tried.
    pub limit: Option<Limit>,
    pub outcomes: Vec<Outcome>,
    /// Empty unless [`Options::graph`] is set. The start is configuration 0.
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy)]
pub enum Limit {
    States,
    Memory,
    Threads,
}

pub struct Outcome {
    pub node: NodeId,
    /// Absent if the program finished.
    pub failure: Option<Failure>,
    pub output: String,
    /// The visible steps on a way to the failure with the fewest choices, then where threads are stuck.
    pub schedule: Vec<Step>,
}

pub struct Edge {
    pub from: NodeId,
    pub to: NodeId,
    pub thread: ThreadName,
    /// Absent if there were only local steps.
    pub step: Option<Step>,
}

impl Machine<'_> {
    /// Tells `progress` the numbers of configurations found and still to be tried.
    pub fn explore(
        &self,
        options: &Options,
        progress: &mut dyn FnMut(usize, usize),
    ) -> Exploration {
        let mut explorer = Explorer {
            machine: self,
            options,
            space: Space::new(),
            encoder: Encoder::default(),
            seen: HashMap::new(),
            ends: HashMap::new(),
            frontier: VecDeque::new(),
            frontier_bytes: 0,
            edges: Vec::new(),
        };
        let limit = explorer.search(progress).err();
        let outcomes = explorer.outcomes();
        Exploration { states: explorer.space.len(), limit, outcomes, edges: explorer.edges }
    }
}

struct Explorer<'a> {
    machine: &'a Machine<'a>,
    options: &'a Options<'a>,
    space: Space,
    encoder: Encoder,
    /// By a 128-bit hash, which stands for the configuration.
    seen: HashMap<([u8; 16], OutputId), NodeId>,
    ends: HashMap<(Option<Failure>, OutputId), NodeId>,
    frontier: VecDeque<(NodeId, Encoded)>,
    frontier_bytes: usize,
    edges: Vec<Edge>,
}

impl Explorer<'_> {
    fn search(&mut self, progress: &mut dyn FnMut(usize, usize)) -> Result<(), Limit> {
        self.frontier.push_back((Space::START, self.encoder.encode(&mut Config::start())));
        while let Some((node, encoded)) = self.frontier.pop_front() {
            self.frontier_bytes = self.frontier_bytes.saturating_sub(encoded.canonical().len());
            self.expand(node, &encoded)?;
            self.space.mark_expanded(node);
            progress(self.space.len(), self.frontier.len());
        }
        Ok(())
    }

    fn expand(&mut self, node: NodeId, encoded: &Encoded) -> Result<(), Limit> {
        let machine = self.machine;
        let config = encoded.decode(machine.program);
        if config.threads.len() > MAX_THREADS {
            return Err(Limit::Threads);
        }
        let mut movers: Vec<_> = machine.movers(&config).collect();
        movers.sort_by_key(|&(_, readiness)| readiness != Readiness::Local);
        let mut spare = Some(config);
        for (rank, (index, readiness)) in movers.into_iter().enumerate() {
            let config = spare.take().unwrap_or_else(|| encoded.decode(machine.program));
            let known = self.space.len();
            self.follow(node, config, index, fuel(encoded))?;
            if rank == 0 && readiness == Readiness::Local && self.space.len() > known {
                break;
            }
        }
        Ok(())
    }

    fn follow(
        &mut self,
        from: NodeId,
        mut config: Config,
        index: usize,
        fuel: usize,
    ) -> Result<(), Limit> {
        let thread = config.threads[index].name;
        let traced = if self.options.graph { Traced::VisibleSteps } else { Traced::Nothing };
        let mut effects = Effects::new(traced);
        let stepped = self.advance(&mut config, index, fuel, &mut effects);
        match self.options.outputs {
            Outputs::Ignored => effects.output.clear(),
            Outputs::Only(text)
                if !text[self.space.printed(from)..].starts_with(&effects.output) =>
            {
                self.space.mark_abandoned(from);
                return Ok(());
            }
            _ => {}
        }
        let output = self.space.output_after(from, &effects.output);
        let origin = Origin { parent: from, thread, output };
        let to = match stepped {
            Err(failure) => self.end(Some(Failure::clone(&failure)), origin)?,
            Ok(()) if config.threads.is_empty() => self.end(None, origin)?,
            Ok(()) if self.machine.movers(&config).next().is_none() => {
                self.end(Some(self.machine.deadlock(&config)), origin)?
            }
            Ok(()) => self.running(config, origin)?,
        };
        self.space.add_edge(from, to);
        if self.options.graph {
            self.edges.push(Edge { from, to, thread, step: effects.steps.into_iter().next() });
        }
        Ok(())
    }

    /// Moves one thread, then goes on for as long as there is nothing to choose.
    fn advance(
        &self,
        config: &mut Config,
        mut index: usize,
        mut fuel: usize,
        effects: &mut Effects,
    ) -> Stepped {
        let machine = self.machine;
        loop {
            machine.turn(config, index, &mut fuel, effects)?;
            let mut other = 0;
            while fuel > 0 && other < config.threads.len() {
                match machine.readiness(&config.heap, &config.threads[other]) {
                    Readiness::Local => machine.turn(config, other, &mut fuel, effects)?,
                    _ => other += 1,
                }
            }
            let mut movers = machine.movers(config);
            match (movers.next(), movers.next()) {
                (Some((only, _)), None) if fuel > 0 && !self.options.graph => index = only,
                _ => return Ok(()),
            }
        }
    }

    fn running(&mut self, mut config: Config, origin: Origin) -> Result<NodeId, Limit> {
        let encoded = self.encoder.encode(&mut config);
        if encoded.canonical().len() > encode::MAX_BYTES {
            return Err(Limit::Memory);
        }
        let key = (xxhash_rust::xxh3::xxh3_128(encoded.canonical()).to_le_bytes(), origin.output);
        if let Some(&node) = self.seen.get(&key) {
            return Ok(node);
        }
        let node = self.add_node(origin)?;
        self.seen.insert(key, node);
        self.frontier_bytes += encoded.canonical().len();
        self.frontier.push_back((node, encoded));
        Ok(node)
    }

    fn end(&mut self, failure: Option<Failure>, origin: Origin) -> Result<NodeId, Limit> {
        let key = (failure, origin.output);
        if let Some(&node) = self.ends.get(&key) {
            return Ok(node);
        }
        let node = self.add_node(origin)?;
        self.ends.insert(key, node);
        Ok(node)
    }

    fn add_node(&mut self, origin: Origin) -> Result<NodeId, Limit> {
        if self.space.len() >= self.options.max_states.min(NodeId::MAX as usize) {
            return Err(Limit::States);
        }
        if self.frontier_bytes + self.space.output_bytes() > MAX_STORED_BYTES {
            return Err(Limit::Memory);
        }
        Ok(self.space.add_node(origin))
    }

    fn outcomes(&mut self) -> Vec<Outcome> {
        (self.seen, self.frontier) = Default::default();
        let mut outcomes = Vec::new();
        for ((failure, _), node) in std::mem::take(&mut self.ends) {
            let schedule = failure.as_ref().map(|failure| self.replay(node, failure.kind));
            let output = self.space.output(node);
            let schedule = schedule.unwrap_or_default();
            outcomes.push(Outcome { node, failure, output, schedule });
        }
        for node in self.space.endless() {
            let schedule = self.replay(node, FailureKind::Endless);
            let failure = Failure {
                kind: FailureKind::Endless,
                span: schedule.last().map(|stuck| stuck.span).unwrap_or_default(),
                message: "threads keep running, but the program can never finish".to_owned(),
            };
            let output = self.space.output(node);
            outcomes.push(Outcome { node, failure: Some(failure), output, schedule });
        }
        outcomes.sort_unstable_by(|a, b| {
            (a.failure.is_some(), &a.output, a.node).cmp(&(b.failure.is_some(), &b.output, b.node))
        });
        outcomes
    }

    fn replay(&mut self, node: NodeId, kind: FailureKind) -> Vec<Step> {
        let mut config = Config::start();
        let mut effects = Effects::new(Traced::VisibleSteps);
        for name in self.space.way_to(node) {
            let fuel = fuel(&self.encoder.encode(&mut config));
            let index = config.threads.iter().position(|thread| thread.name == name);
            if index
                .is_none_or(|index| self.advance(&mut config, index, fuel, &mut effects).is_err())
            {
                break;
            }
        }
        if let FailureKind::Deadlock | FailureKind::Endless = kind {
            effects.steps.extend(self.machine.stuck_threads(&config));
        }
        effects.steps
    }
}

/// Enough that running, not encoding, takes most of the time.
fn fuel(encoded: &Encoded) -> usize {
    const LEAST: usize = 256;
    LEAST.max(encoded.canonical().len().next_power_of_two())
}

impl Machine<'_> {
    fn movers(&self, config: &Config) -> impl Iterator<Item = (usize, Readiness)> {
        let threads = config.threads.iter().map(|thread| self.readiness(&config.heap, thread));
        threads.enumerate().filter(|&(_, readiness)| readiness != Readiness::Blocked)
    }

    /// Those that wait come first.
    fn stuck_threads(&self, config: &Config) -> Vec<Step> {
        let mut stuck = Vec::new();
        for thread in &config.threads {
            let (rule, at) = match self.readiness(&config.heap, thread) {
                Readiness::Blocked => ("waits", thread.frame.call),
                _ => ("keeps running", thread.at),
            };
            let span = self.code.spans[at as usize];
            stuck.push(Step { thread: thread.name, rule, span, detail: String::new() });
        }
        stuck.sort_by_key(|step| (step.rule != "waits", step.thread));
        stuck
    }
}
