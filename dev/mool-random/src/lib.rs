//! Random Mool programs, as text, for property tests.
//!
//! A program is written to be legal: the generator follows what each place may hold with a model
//! of its own, and shares no code with the compiler. It need not end. A near miss is such a program
//! after one small change, and may be legal or not.

mod body;
mod change;
mod contracts;
mod dice;
mod model;
mod names;
mod plans;
mod print;
mod set;
mod shapes;
mod shrink;
mod tokens;
mod usages;

use proptest::prelude::{Rng, Strategy};
use proptest::strategy::NewTree;
use proptest::test_runner::{Config, RngAlgorithm, RngSeed, TestRunner};

pub use change::{near_miss, near_misses};
pub use shrink::Shrinking;

use dice::Dice;

/// The program that `seed` stands for. It has a `Main`, and neither externs nor imports.
pub fn program(seed: u64) -> String {
    let mut dice = Dice::new(seed);
    let mut world = shapes::world(&mut dice);
    for class in 0..world.classes.len() {
        contracts::add_fields(&mut world, &mut dice, class);
    }
    for class in 0..world.classes.len() {
        // A method calls only those that are written, so `main` and constructors come late.
        for method in (0..world.classes[class].methods.len()).rev() {
            body::write(&mut world, &mut dice, class, method);
        }
    }
    print::program(&world, &mut dice)
}

/// A runner that tries the same `cases` each time, and shrinks a failure for as long as that helps.
pub fn runner(seed: u64, cases: u32) -> TestRunner {
    TestRunner::new(Config {
        cases,
        rng_algorithm: RngAlgorithm::XorShift,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 100_000,
        ..Config::default()
    })
}

/// The strategy of [`program`]. Shrinking cuts the text, so it also tries programs that are not
/// legal: a property must pass on those.
#[derive(Clone, Copy, Debug)]
pub struct Programs;

impl Strategy for Programs {
    type Tree = Shrinking;
    type Value = String;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        Ok(Shrinking::new(program(runner.rng().next_u64())))
    }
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
        assert_ne!(near_miss(&program(1), 1), program(1));
    }

    #[test]
    fn a_failure_shrinks_to_the_lines_that_cause_it() {
        let outcome = runner(1, 50).run(&Programs, |text| {
            prop_assert!(!text.contains("continue;"));
            Ok(())
        });
        let Err(TestError::Fail(_, smallest)) = outcome else { panic!("{outcome:?}") };
        assert_eq!(smallest.trim(), "continue;");
    }
}
