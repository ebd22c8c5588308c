//! What the random classes must keep exercising.

use std::collections::BTreeMap;

use mool_random_classes::Program;

/// With fewer classes, chance alone could take a rare feature under its floor.
pub const LEAST_SAMPLE: usize = 500;

/// Each feature, under the least percentage of classes that must have it. That is at most half of
/// its usual share.
#[rustfmt::skip]
const FLOORS: &[(usize, &[&str])] = &[
    (30, &[
        "a plain constructor", "has `Debug` and the auto traits", "has the size of its Rust type",
        "is `must_use`", "is as visible as declared", "wrong: calls what the class left out",
        "wrong: clones a linear state", "wrong: forges a state", "wrong: reaches the bare value",
        "wrong: steps through `&mut`", "wrong: uses a state twice",
    ]),
    (15, &[
        "`&mut m`", "`m; B` with `self`", "`m; B` with a borrow", "`m; end` with `self`",
        "a constructor with `Result`", "a method that no state names", "abandons", "an adapter",
        "an awkward name for a method", "an awkward name for a state", "fails and stays",
        "fails with `Result`", "fails with `io::Result`", "fails with `throws V`",
        "fails with an alias", "fails without `throws`", "gives a borrow of `self`", "in `mool!`",
        "in a file", "several constructors", "the attribute", "wrong: calls what is not offered",
        "wrong: changes through `&`", "wrong: converts to an unrelated state",
        "wrong: does not test a choice", "wrong: expects another state", "wrong: ignores a failure",
    ]),
    (8, &[
        "`&m`", "`m; end` with a borrow", "`module =`", "`rec`", "a block with `where`",
        "a caller in Mool", "a choice on `Option` with `self`",
        "a choice on `Option` with a borrow", "a choice on `bool`", "a constructor with `Option`",
        "a generic method", "a method with a const parameter", "a method with a lifetime",
        "a shared state is `Clone`", "a state without a name", "a trait's method",
        "an `async` method", "an offer in `*`", "an offer of a shared state",
        "drops a shared state", "drops a state that may stop", "drops a state that must finish",
        "gives a number", "gives a string", "gives a vector", "goes on with an alias",
        "goes through `Any`", "takes `impl Trait`", "takes a `&mut`", "takes a `&str`",
        "takes a slice", "takes an option", "wrong: wider visibility",
    ]),
    (4, &[
        "a block that fixes parameters", "a block that renames", "a block with `cfg`",
        "a choice on an enum with `self`", "a choice on an enum with a borrow",
        "a constructor that adopts", "a method with `cfg`", "a narrower declaration",
        "an `async` constructor", "converts to a supertype", "fails with `throws end`",
        "gives a tuple", "gives a type by `self::`", "gives a type by `super::`",
        "gives a type with an arrow", "gives back `(E, Self)`", "gives back `(Self, E)`",
        "gives back `Self`", "gives the type parameter", "goes on as a supertype",
        "goes to another Rust type", "stays `must_use`", "stays deprecated",
        "wrong: calls what `cfg` removed", "wrong: converts to a subtype",
        "wrong: needs a trait that it lacks",
    ]),
    (2, &[
        "`lin m; B`", "cancels a call before it starts", "cancels a call that has started",
        "gives `impl Trait`", "gives a borrow of an argument", "gives an associated type",
        "gives its own type parameter", "gives the const parameter", "gives the type's lifetime",
        "implements a trait", "labels in another order than at first",
    ]),
    (1, &[
        "a second `After` enum",
    ]),
];

pub fn assert_shares(programs: &[Program]) {
    let mut shares: BTreeMap<&str, f64> = BTreeMap::new();
    for feature in programs.iter().flat_map(|program| &program.features) {
        *shares.entry(feature).or_default() += 100.0 / programs.len() as f64;
    }
    for (floor, features) in FLOORS {
        for feature in *features {
            let share = shares.remove(feature).unwrap_or(0.0);
            println!("{share:5.1}%  {feature}");
            assert!(share >= *floor as f64, "only {share:.1}% of classes have \"{feature}\"");
        }
    }
    assert!(shares.is_empty(), "these features have no floor: {shares:#?}");
}
