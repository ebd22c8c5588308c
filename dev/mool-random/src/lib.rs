//! Random Mool programs, as text, for property tests.
//!
//! A program is written to be legal: the generator follows what each place may hold with a model
//! of its own, and shares no code with the compiler. It need not end. A near miss is such a program
//! after one small change, and may be legal or not.
//!
//! A [`Project`] may also have externs and imports. Its Rust is written here too, and so is its
//! *twin*: the same program with Mool code in place of each extern.

mod body;
mod change;
mod containers;
mod contracts;
mod dice;
mod externs;
mod files;
mod marks;
mod model;
mod names;
mod params;
mod plans;
mod print;
mod project;
mod set;
mod shapes;
mod shrink;
mod tokens;
mod usages;
mod versions;

use proptest::test_runner::{Config, TestRunner};

pub use externs::WITNESS_SOURCE;
pub use files::{File, ROOT};
pub use project::Project;
pub use shrink::Shrinking;

use dice::Dice;
use model::Origin;

/// The program of one file that `seed` stands for. It has a `Main`, and neither externs nor imports.
pub fn program(seed: u64) -> String {
    write(&mut Dice::new(seed)).0
}

/// The Mool text, and the Rust behind its externs if it has any.
fn write(dice: &mut Dice) -> (String, Option<String>) {
    let mut world = shapes::world(dice);
    let in_mool = world.classes.iter().filter(|class| class.origin == Origin::Mool);
    let in_mool: Vec<usize> = in_mool.map(|class| class.index).collect();
    for &class in &in_mool {
        contracts::add_fields(&mut world, dice, class);
    }
    for &class in &in_mool {
        // A method calls only those that are written, so `main` and constructors come late.
        for method in (0..world.classes[class].methods.len()).rev() {
            body::write(&mut world, dice, class, method);
        }
    }
    if !dice.uses.externs {
        return (print::program(&world, Vec::new(), dice), None);
    }
    let externs = externs::write(&mut world, dice);
    (print::program(&world, externs.items, dice), Some(externs.rust))
}

/// A runner for [`Shrinking`], which shrinks a failure in at most so many `tries`. Shrinking cuts
/// the text, so it also tries programs that are not legal: a property must pass on those.
pub fn shrinker(tries: u32) -> TestRunner {
    TestRunner::new(Config {
        failure_persistence: None,
        max_shrink_iters: tries,
        ..Config::default()
    })
}

#[cfg(test)]
mod tests {
    use proptest::prop_assert;
    use proptest::test_runner::TestError;

    use super::*;

    #[test]
    fn a_seed_stands_for_one_program() {
        assert_eq!(program(1), program(1));
        assert_ne!(program(1), program(2));
        let project = Project::new(1);
        assert_eq!(project.files(), Project::new(1).files());
        assert_ne!(project.near_misses(1).next().unwrap().text(), project.text());
    }

    #[test]
    fn a_failure_shrinks_to_the_lines_that_cause_it() {
        let text = (0..50).map(program).find(|text| text.contains("continue;")).unwrap();
        let outcome = shrinker(100_000).run_one(Shrinking::new(text), |text| {
            // Like any real property, this one passes on a text whose braces do not match.
            let is_balanced = text.matches('{').count() == text.matches('}').count();
            prop_assert!(!(is_balanced && text.contains("continue;")));
            Ok(())
        });
        let Err(TestError::Fail(_, smallest)) = outcome else { panic!("{outcome:?}") };
        assert_eq!(smallest.trim(), "continue;");
    }

    /// Mool's rules allow each of these, but a checked program does not show which one Rust chose.
    #[test]
    fn the_rust_has_every_receiver_and_checks_for_leaks() {
        let projects: Vec<_> = (0..100).map(|seed| Project::new(seed).to_string()).collect();
        for (wanted, floor) in
            [("(&self", 20), ("(&mut self", 20), ("(self", 10), ("assert_all_dropped", 35)]
        {
            let count = projects.iter().filter(|project| project.contains(wanted)).count();
            assert!(count >= floor, "only {count} programs in 100 have `{wanted}`");
        }
    }
}
