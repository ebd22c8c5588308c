//! Lists all small combinations, among which are shapes that random programs seldom reach.
//!
//! A *combination* is a method that does one operation to the place `x`:
//!
//! | it has | such as | in |
//! |---|---|---|
//! | a kind of place | a field, in an `&mut` method | `places` |
//! | a type | `Pen`, which is linear and may stop | `types` |
//! | what the place may hold | `null`, or either of two states | `group` |
//! | an operation | `x.shake()` | `types` |
//! | a *frame*: the test or jump around it | `if (x != null) …` | `frames` |
//!
//! Those that differ only in their frame are a *group*, and the methods of one class. The checker
//! refuses some of them. The rest must compile without a warning, and print what the machine prints.

mod frames;
mod group;
mod places;
mod trial;
mod types;

use std::sync::Mutex;
use std::thread;

use mool_front::limits::with_deep_stack;

use crate::common::assert_none;
use crate::{EDITIONS, setting};
use group::Group;
use trial::Findings;

/// A prime, so that the sample does not fall in step with one of the tables.
const GROUPS_FOR_EACH_SAMPLED: usize = 23;
/// Enough that starting rustc, the runtime and linking no longer show.
const GROUPS_TO_A_BATCH: usize = 150;

#[test]
fn a_sample_of_the_small_combinations_compiles_and_does_what_the_machine_does() {
    try_groups(group::all().into_iter().step_by(GROUPS_FOR_EACH_SAMPLED).collect());
}

#[test]
#[ignore = "takes minutes"]
fn all_small_combinations_compile_and_do_what_the_machine_does() {
    let groups = group::all();
    let findings = try_groups(groups.clone());
    // A slip in a table would otherwise pass for the checker's refusal.
    let parts = groups.iter().flat_map(Group::parts);
    let never_accepted = parts.filter(|part| !findings.accepted_parts.contains(part));
    let never_accepted: std::collections::BTreeSet<String> = never_accepted.collect();
    assert_none(never_accepted.into_iter().map(|part| format!("never accepted: {part}")));
}

fn try_groups(groups: Vec<Group>) -> Findings {
    let batches = Mutex::new(groups.chunks(GROUPS_TO_A_BATCH).enumerate());
    let next_batch = || batches.lock().unwrap().next();
    let whole = Mutex::new(Findings::default());
    let work = || {
        while let Some((number, batch)) = next_batch() {
            let findings = trial::try_batch(batch, EDITIONS[number % EDITIONS.len()]);
            whole.lock().unwrap().absorb(findings);
        }
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    thread::scope(|scope| {
        for _ in 0..setting("MOOL_THREADS", cores).max(1) {
            scope.spawn(|| with_deep_stack(work).unwrap());
        }
    });
    let whole = whole.into_inner().unwrap();
    let Findings { listed, accepted, agreed, .. } = whole;
    println!("{listed} combinations listed, {accepted} accepted, {agreed} compiled and agreed");
    assert_none(whole.problems.clone());
    assert_eq!(agreed, accepted);
    assert!(2 * accepted > listed, "most combinations are legal");
    assert!(10 * (listed - accepted) > listed, "many combinations are not legal");
    whole
}
