//! Random programs and their near misses. Of each one that the checker accepts:
//!
//! 1. the monitor never trips;
//! 2. rustc compiles the output without a warning;
//! 3. the compiled program does something that the machine allows.
//!
//! `MOOL_PROGRAMS` sets how many programs are generated, and `MOOL_SEED` which.

#[path = "../common/mod.rs"]
mod common;
mod features;
mod problems;
mod tally;
mod trial;

use mool_front::limits::with_deep_stack;
use mool_random::{Programs, near_misses};
use proptest::strategy::{Strategy, ValueTree};

use problems::Problems;
use tally::Tally;
use trial::{Accepted, Ends};

const NEAR_MISSES: usize = 10;
const PROGRAMS_TO_A_BATCH: usize = 25;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a setting is a number"))
}

/// Each program, and one of its accepted near misses.
#[test]
fn accepted_programs_compile_and_do_what_the_machine_does() {
    let (tally, problems) = run(50, |batch, number, tally, problems| {
        let edition = ["2021", "2024"][number % 2];
        trial::compile_and_run(batch, edition, tally, problems);
    });
    problems.assert_none();
    tally.assert_floors(&[("compiled", 150), ("compared", 140)]);
}

/// The machine is much cheaper than rustc, so this can afford more programs.
#[test]
fn accepted_programs_keep_the_promise() {
    let (tally, problems) = run(200, |_, _, _, _| {});
    problems.assert_none();
    tally.assert_floors(&[
        ("near misses accepted", 200),
        ("near misses refused for their protocol", 100),
    ]);
    tally.assert_floors(features::FLOORS);
}

fn run(
    default_count: u64,
    use_batch: fn(Vec<Accepted>, usize, &mut Tally, &mut Problems),
) -> (Tally, Problems) {
    let count = setting("MOOL_PROGRAMS", default_count) as usize;
    let mut runner = mool_random::runner(setting("MOOL_SEED", default_count), 0);
    let texts: Vec<_> =
        (0..count).map(|_| Programs.new_tree(&mut runner).unwrap().current()).collect();
    let (mut tally, mut problems) = (Tally::new(count), Problems::default());
    for (number, texts) in texts.chunks(PROGRAMS_TO_A_BATCH).enumerate() {
        with_deep_stack(|| {
            let batch = texts.iter().flat_map(|text| family(text, &mut tally, &mut problems));
            use_batch(batch.collect(), number, &mut tally, &mut problems);
        })
        .unwrap();
    }
    println!("{tally}");
    (tally, problems)
}

/// Tries a program and its near misses on the checker and the machine, and picks two to compile.
fn family(text: &str, tally: &mut Tally, problems: &mut Problems) -> Vec<Accepted> {
    let mut picked = Vec::new();
    match trial::judge(text) {
        Ok(Ok(accepted)) => {
            tally.count("programs accepted");
            tally.add("lines", text.lines().count());
            tally.add("programs explored in full", (accepted.ends == Ends::Always).into());
            features::of(&accepted.checked).into_iter().for_each(|feature| tally.count(feature));
            picked.push(accepted);
        }
        Ok(Err(refused)) => problems.refused(text, &refused),
        Err(problem) => problems.add(text, problem),
    }
    for text in near_misses(text, text.len() as u64).take(NEAR_MISSES) {
        tally.count("near misses");
        match trial::judge(&text) {
            Ok(Ok(accepted)) => {
                tally.count("near misses accepted");
                picked.extend((picked.len() < 2).then_some(accepted));
            }
            Ok(Err(refused)) => {
                tally.add("near misses refused for their protocol", refused.is_well_typed.into())
            }
            Err(problem) => problems.add(&text, problem),
        }
    }
    picked
}
