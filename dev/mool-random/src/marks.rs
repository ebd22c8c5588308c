//! Visibility and attributes, which change the Rust and nothing in Mool.

use crate::dice::Dice;
use crate::model::Class;

const ON_METHODS: &[&str] = &["#[inline]", "#[cold]", "#[allow(clippy::all)]", "#[doc(hidden)]"];
const ON_TYPES: &[&str] = &["#[allow(dead_code)]", "#[doc(hidden)]", "#[doc = \"Marked.\"]"];
const DERIVES: &[&str] = &["#[derive(Hash)]", "#[derive(Debug, Clone, PartialOrd, PartialEq)]"];
pub const VISIBILITIES: &[&str] = &["pub ", "pub(crate) ", "pub(super) "];

pub fn on_method(dice: &mut Dice) -> String {
    attribute(dice, 20, ON_METHODS)
}

pub fn on_class(dice: &mut Dice, class: &Class) -> String {
    let module = format!("module = states{}", class.index);
    let named = format!("#[mool({module})]");
    let both = format!("#[mool(any, {module})]");
    let is_free = class.states.iter().all(|state| state.name() != Some("Any"));
    let percent = if class.has_usage && is_free { 70 } else { 0 };
    attribute(dice, percent, &["#[mool(any)]", "#[mool(any)]", &named, &both]) + &on_type(dice)
}

/// Only an enum that `carries_nothing` is sure to be fit for a `derive`.
pub fn on_enum(dice: &mut Dice, carries_nothing: bool) -> String {
    attribute(dice, if carries_nothing { 60 } else { 0 }, DERIVES) + &on_type(dice)
}

fn on_type(dice: &mut Dice) -> String {
    let visibility =
        if dice.uses.marks && dice.chance(50) { dice.one_of(VISIBILITIES) } else { "" };
    attribute(dice, 30, ON_TYPES) + visibility
}

/// With its line end.
fn attribute(dice: &mut Dice, percent: u32, choices: &[&str]) -> String {
    let is_there = dice.uses.marks && dice.chance(percent);
    if is_there { format!("{}\n", dice.one_of(choices)) } else { String::new() }
}
