//! Random Rust classes. Of each one:
//!
//! 1. rustc compiles the class and its right callers without a warning;
//! 2. each walk sees the same on the class as on the bare type, and the guard reports just the
//!    states that are dropped unfinished;
//! 3. each wrong caller gets the expected error on its own line.
//!
//! `docs/soundness.md` lists the settings for a long run.

mod floors;
mod trial;

use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::Mutex;
use std::thread;

use mool_random_classes::{Program, REFUSED_WITH, RandomClass};

use trial::Problem;

/// These take less than a minute.
const DEFAULT_CLASSES: usize = 200;
/// The quick test picks classes until each feature is in this many of them.
const TIMES_EACH_FEATURE: usize = 2;
/// A batch has a fixed cost, for starting rustc and for linking. At this size it hardly shows.
const MOST_CLASSES_TO_A_BATCH: usize = 25;
const EDITIONS: [&str; 2] = ["2024", "2021"];
/// One fault can cause many kinds of problem, and shrinking each takes some seconds.
const MOST_KINDS_SHRUNK: usize = 3;
/// While shrinking, the first few candidates are often enough.
const CANDIDATES_TO_A_BATCH: usize = 8;

fn setting(name: &str) -> Option<usize> {
    std::env::var(name).ok().map(|text| text.parse().expect("a setting is a number"))
}

#[test]
fn a_few_with_every_feature() {
    check("few_random_classes", None);
}

#[test]
#[ignore = "a long run"]
fn many() {
    check("many_random_classes", Some(setting("MOOL_CLASSES").unwrap_or(DEFAULT_CLASSES)));
}

/// Tries the first `count` classes of the seed, or else a few chosen ones, in a scratch `folder`.
fn check(folder: &str, count: Option<usize>) {
    let seed = setting("MOOL_SEED").unwrap_or(0);
    // Writing is much cheaper than compiling, so shares are always judged on enough classes.
    let numbers = 0..count.unwrap_or(0).max(floors::LEAST_SAMPLE);
    let mut programs =
        Vec::from_iter(numbers.map(|number| RandomClass::new(seed, number).program()));
    floors::assert_shares(&programs);
    match count {
        Some(count) => programs.truncate(count),
        None => programs = with_each_feature(programs),
    }

    let mut by_kind: BTreeMap<String, Vec<Problem>> = BTreeMap::new();
    for problem in try_in_batches(folder, &programs) {
        by_kind.entry(problem.kind.clone()).or_default().push(problem);
    }
    let reports =
        by_kind.into_values().enumerate().map(|(number, kind)| report(folder, seed, number, kind));
    let reports = String::from_iter(reports);
    assert!(reports.is_empty(), "{reports}");

    let total = |text: &str| programs.iter().map(|it| it.rust.matches(text).count()).sum::<usize>();
    println!("{} walks, {} of them in Mool too", total("compare("), total("compare_mool("));
    println!("{} wrong callers", total(REFUSED_WITH));
}

fn try_in_batches(folder: &str, programs: &[Program]) -> Vec<Problem> {
    let batch_size = programs.len().div_ceil(EDITIONS.len()).clamp(1, MOST_CLASSES_TO_A_BATCH);
    let batches = Mutex::new(programs.chunks(batch_size).zip(EDITIONS.into_iter().cycle()));
    let next_batch = || batches.lock().unwrap().next();
    let work = |worker: usize| {
        let mut problems = Vec::new();
        while let Some((batch, edition)) = next_batch() {
            for problem in trial::run(&format!("{folder}_{worker}"), batch, edition) {
                println!("{}: {}\n{}", problem.program.name, problem.kind, problem.details);
                problems.push(problem);
            }
            println!("tried {} classes, from {}", batch.len(), batch[0].name);
        }
        problems
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let workers = 0..setting("MOOL_THREADS").unwrap_or(cores).max(1);
    thread::scope(|scope| {
        let threads = Vec::from_iter(workers.map(|worker| scope.spawn(move || work(worker))));
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    })
}

/// A few programs that have every feature between them.
fn with_each_feature(mut programs: Vec<Program>) -> Vec<Program> {
    let mut picked = Vec::new();
    let mut times: BTreeMap<&str, usize> = BTreeMap::new();
    loop {
        let is_wanted =
            |feature: &&&str| times.get(**feature).is_none_or(|it| *it < TIMES_EACH_FEATURE);
        let gains =
            programs.iter().map(|program| program.features.iter().filter(is_wanted).count());
        let best = gains.enumerate().filter(|(_, gain)| *gain > 0).max_by_key(|(_, gain)| *gain);
        let Some((place, _)) = best else { return picked };
        let program = programs.swap_remove(place);
        for feature in &program.features {
            *times.entry(feature).or_default() += 1;
        }
        picked.push(program);
    }
}

/// Describes problems of one kind, and leaves the smallest program that shows it on disk.
fn report(folder: &str, seed: usize, number: usize, problems: Vec<Problem>) -> String {
    let count = problems.len();
    let mut problem = problems.into_iter().min_by_key(|it| it.program.size()).unwrap();
    if number < setting("MOOL_SHRINK_KINDS").unwrap_or(MOST_KINDS_SHRUNK) {
        problem = shrink(folder, problem);
    }
    let Problem { program, edition, kind, details } = problem;
    let path = trial::write(&format!("{folder}_problem_{number}"), &[&program]);
    let mut text = format!("\n=== {kind} ({count} of this kind)\n");
    writeln!(text, "MOOL_SEED={seed}, class {}, edition {edition}", program.class.number).unwrap();
    writeln!(text, "The whole crate is in {}\n\n{details}", path.display()).unwrap();
    text + &program.mool.unwrap_or_default() + &program.rust
}

/// Tries simpler programs, smallest first, for as long as one of them has the same kind of problem.
fn shrink(folder: &str, mut problem: Problem) -> Problem {
    loop {
        let smaller = problem.program.smaller();
        let found = smaller.chunks(CANDIDATES_TO_A_BATCH).find_map(|batch| {
            let same = trial::run(folder, batch, problem.edition)
                .into_iter()
                .filter(|it| it.kind == problem.kind);
            same.min_by_key(|it| it.program.size())
        });
        match found {
            Some(smallest) => problem = smallest,
            None => return problem,
        }
    }
}
