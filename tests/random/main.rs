//! Random programs and their near misses. Of each one that the checker accepts:
//!
//! 1. the monitor never trips;
//! 2. rustc compiles the output without a warning;
//! 3. the compiled program does something that the machine allows.
//!
//! The machine cannot run externs, so it runs the program's twin, which has Mool code in their
//! place. The checker must give the two the same verdict.
//!
//! `docs/soundness.md` lists the settings for a long run.

#[path = "../common/mod.rs"]
mod common;
mod features;
mod listing;
mod problems;
mod tally;
mod trial;
mod verdict;

use std::panic::catch_unwind;
use std::sync::Mutex;
use std::thread;
use std::time::Instant;

use mool_front::diagnostic::Code;
use mool_front::limits::with_deep_stack;
use mool_random::Project;

use problems::Problems;
use tally::Tally;
use verdict::{Accepted, Ends, Twin, Verdict, judge};

/// A batch has a fixed cost, for the runtime and for linking. Past this size it no longer shows.
const MOST_PROGRAMS_TO_A_BATCH: usize = 75;
/// About once in 40,000 seeds, the writer plans a call that it then cannot write. Much more often
/// would mean that some kind of program is no longer tested.
const SEEDS_FOR_EACH_GIVEN_UP: usize = 2_000;
const EDITIONS: [&str; 2] = ["2021", "2024"];

fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |text| text.parse().expect("a setting is a number"))
}

struct Settings {
    programs: usize,
    seed: usize,
    /// For each program.
    near_misses: usize,
    /// One program in this many has a near miss compiled beside it.
    compile_misses_every: usize,
    /// A longer program is passed over. The longest few take much of a run's time.
    most_lines: usize,
    threads: usize,
}

impl Settings {
    fn read(default_programs: usize, default_near_misses: usize) -> Self {
        Self {
            programs: setting("MOOL_PROGRAMS", default_programs),
            seed: setting("MOOL_SEED", default_programs),
            near_misses: setting("MOOL_NEAR_MISSES", default_near_misses),
            compile_misses_every: setting("MOOL_COMPILE_MISSES_EVERY", 1).max(1),
            most_lines: setting("MOOL_MOST_LINES", usize::MAX),
            threads: setting(
                "MOOL_THREADS",
                thread::available_parallelism().map_or(1, usize::from),
            )
            .max(1),
        }
    }

    /// Runs with different seeds share no program.
    fn project(&self, number: usize, tally: &mut Tally) -> Project {
        let first = ((self.seed as u64) << 32) + number as u64;
        let write = |attempt: u64| {
            let project = catch_unwind(|| Project::new(first + (attempt << 24))).ok();
            tally.count("seeds tried");
            tally.count_if("seeds given up", project.is_none());
            project
        };
        let mut projects = (0..1 << 8).filter_map(write);
        let is_short = |project: &Project| project.text().lines().count() <= self.most_lines;
        projects.find(is_short).expect("few programs are as short as `MOOL_MOST_LINES`")
    }
}

/// Each program, and one of its accepted near misses.
#[test]
fn accepted_programs_compile_and_do_what_the_machine_does() {
    let settings = Settings::read(50, 3);
    let Run { tally, problems } = Run::new(&settings, |run, batch, number| {
        let edition = EDITIONS[number % EDITIONS.len()];
        trial::compile_and_run(batch, edition, &mut run.tally, &mut run.problems);
    });
    problems.assert_none();
    tally.assert_floors(&[("compiled", 100), ("compared", 90), ("compared with a twin", 45)]);
    if settings.near_misses >= 3 && settings.compile_misses_every == 1 {
        tally.assert_floors(&[("compiled", 150), ("compared", 140), ("compared with a twin", 75)]);
    }
}

/// The machine is much cheaper than rustc, so this can afford more programs.
#[test]
fn accepted_programs_keep_the_promise() {
    let Run { tally, problems } = Run::new(&Settings::read(200, 10), |_, _, _| {});
    problems.assert_none();
    tally.assert_floors(&[
        ("near misses accepted", 200),
        ("near misses accepted, as their twins are", 100),
        ("near misses refused for their protocol", 100),
        ("near misses refused for their protocol, as their twins are", 50),
        ("near misses refused as `borrowed`", 10),
        ("near misses in a declaration that Rust relies on", 25),
    ]);
    tally.assert_floors(features::FLOORS);
}

struct Run {
    tally: Tally,
    problems: Problems,
}

impl Run {
    /// `use_batch` is given each batch of accepted programs, with its number.
    fn new(settings: &Settings, use_batch: fn(&mut Self, Vec<Accepted>, usize)) -> Self {
        let size = settings.programs.div_ceil(EDITIONS.len()).clamp(1, MOST_PROGRAMS_TO_A_BATCH);
        let numbers: Vec<usize> = (0..settings.programs).collect();
        let batches = Mutex::new(numbers.chunks(size).enumerate());
        let next_batch = || batches.lock().unwrap().next();
        let whole = Mutex::new(Self::empty(0));
        let start = Instant::now();
        let work = || {
            while let Some((batch_number, numbers)) = next_batch() {
                let mut part = Self::empty(numbers.len());
                let batch = part.try_programs(settings, numbers);
                use_batch(&mut part, batch, batch_number);
                let Self { tally, problems } = &mut *whole.lock().unwrap();
                tally.absorb(part.tally);
                problems.absorb(part.problems);
                println!(
                    "{} s: {} of {} programs; with near misses, {} compiled and {} agreed; {} problems",
                    start.elapsed().as_secs(),
                    tally.programs,
                    settings.programs,
                    tally.get("compiled"),
                    tally.get("compared"),
                    problems.count()
                );
            }
        };
        thread::scope(|scope| {
            for _ in 0..settings.threads {
                scope.spawn(|| with_deep_stack(work).unwrap());
            }
        });
        let whole = whole.into_inner().unwrap();
        println!("{}", whole.tally);
        let given_up = whole.tally.get("seeds given up");
        let most = whole.tally.get("seeds tried").div_ceil(SEEDS_FOR_EACH_GIVEN_UP);
        assert!(given_up <= most, "the writer gave up on {given_up} seeds, and may on {most}");
        whole
    }

    fn empty(programs: usize) -> Self {
        Self { tally: Tally::new(programs), problems: Problems::default() }
    }

    /// Returns those that are to be compiled.
    fn try_programs(&mut self, settings: &Settings, numbers: &[usize]) -> Vec<Accepted> {
        let mut batch = Vec::new();
        for &number in numbers {
            let project = settings.project(number, &mut self.tally);
            batch.extend(self.try_program(&project));
            let near_miss = self.try_near_misses(&project, settings.near_misses);
            if number % settings.compile_misses_every == 0 {
                batch.extend(near_miss);
            }
        }
        batch
    }

    /// A generated program is legal, and so is its twin.
    fn try_program(&mut self, project: &Project) -> Option<Accepted> {
        match judge(project) {
            Ok(Verdict::Accepted(Accepted { twin: Twin::Broken(twin), .. })) => {
                self.problems.refused(project, &twin);
            }
            Ok(Verdict::Accepted(accepted)) => {
                self.tally.count("programs accepted");
                self.tally.add("lines", project.text().lines().count());
                self.tally.count_if("programs explored in full", accepted.ends == Ends::Always);
                for feature in features::of(&accepted.checked) {
                    self.tally.count(feature);
                }
                return Some(accepted);
            }
            Ok(Verdict::Refused(refused)) => self.problems.refused(project, &refused.checked),
            Err(problem) => self.problems.add(project, problem),
        }
        None
    }

    /// Returns the first one that is accepted and can be compiled.
    fn try_near_misses(&mut self, project: &Project, count: usize) -> Option<Accepted> {
        let tally = &mut self.tally;
        let mut first = None;
        for changed in project.near_misses(project.text().len() as u64).take(count) {
            let matches_its_rust = changed.matches_its_rust();
            tally.count("near misses");
            tally.count_if("near misses in a declaration that Rust relies on", !matches_its_rust);
            match judge(&changed) {
                Ok(Verdict::Accepted(accepted)) => {
                    tally.count("near misses accepted");
                    match accepted.twin {
                        Twin::Needless => {}
                        Twin::Agrees(_) => tally.count("near misses accepted, as their twins are"),
                        Twin::Broken(_) => {
                            tally.count("near misses accepted, without a twin to run")
                        }
                    }
                    if first.is_none() && matches_its_rust {
                        first = Some(accepted);
                    }
                }
                Ok(Verdict::Refused(refused)) if verdict::is_well_typed(&refused.checked) => {
                    tally.count("near misses refused for their protocol");
                    let is_borrowed =
                        verdict::errors(&refused.checked).any(|it| it.code == Code::Borrowed);
                    tally.count_if("near misses refused as `borrowed`", is_borrowed);
                    if let Twin::Agrees(_) = refused.twin {
                        tally.count("near misses refused for their protocol, as their twins are");
                    }
                }
                Ok(Verdict::Refused(_)) => {}
                Err(problem) => self.problems.add(&changed, problem),
            }
        }
        first
    }
}
