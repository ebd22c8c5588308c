//! Writes a class, its Rust types and its callers as text.

mod callers;
mod claims;
mod class;
mod features;
mod mool;
mod results;
mod rust_types;
mod spell;
mod usage;

use std::collections::BTreeSet;

use crate::dice::Dice;
use crate::model::{Class, Offer, Spelling};
use crate::{Program, RandomClass, walks};

struct Writer<'a> {
    class: &'a Class,
    dice: Dice,
    /// What the text so far has in it.
    features: BTreeSet<&'static str>,
    /// The offers that the usage has spelt so far, in the order of its text.
    spelt_offers: Vec<&'a Offer>,
    /// The states whose `rec` the usage has opened so far.
    opened: BTreeSet<usize>,
}

/// `name` is that of the program's module, and of its files.
pub fn program(random: RandomClass, name: String) -> Program {
    let class = &random.model;
    let mut dice = Dice::new(random.writing_seed);
    let walks = walks::plan(class, &mut dice);
    let mut writer = Writer {
        class,
        dice,
        features: BTreeSet::new(),
        spelt_offers: Vec::new(),
        opened: BTreeSet::new(),
    };
    let usage = writer.usage();
    let mut rust = String::from("use crate::support::*;\n\n");
    let mut mool = None;
    for index in class.held_types() {
        rust += &writer.rust_type(index, &usage);
    }
    if class.spelling != Spelling::Attribute {
        let text = writer.extern_class(&usage) + &writer.mool_callers(&walks);
        if class.spelling == Spelling::Macro {
            writer.note("in `mool!`");
            rust += &format!("mool::mool! {{\n{}}}\n\n", indent(&text));
        } else {
            writer.note("in a file");
            rust += &format!("mool::include_mool!(\"{name}.mool\");\n\n");
            mool = Some(text);
        }
    }
    rust += &writer.callers(&walks);
    rust += &writer.claims();
    let features = writer.features;
    Program { class: random, name, rust, mool, features }
}

impl Writer<'_> {
    fn note(&mut self, feature: &'static str) {
        self.features.insert(feature);
    }

    fn note_if(&mut self, condition: bool, feature: &'static str) {
        if condition {
            self.note(feature);
        }
    }
}

fn indent(text: &str) -> String {
    text.lines()
        .map(|line| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") })
        .collect()
}

/// `head { … }`, over several lines.
fn braces(head: &str, body: &str) -> String {
    format!("{head} {{\n{}}}\n", indent(body))
}

fn text_if(condition: bool, text: &str) -> &str {
    if condition { text } else { "" }
}
