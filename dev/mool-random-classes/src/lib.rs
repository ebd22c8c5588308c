//! Random Rust classes, written from `docs/rust-classes.md`. This crate shares no code with the
//! compiler, so each is a witness for the other.
//!
//! | step | where |
//! |---|---|
//! | invent a class, as data | `invent`, `model`, `shared_states` |
//! | from these types, arguments and failures, with these names | `forms`, `names` |
//! | work out what its usage means | `rules` |
//! | plan the lives of some objects | `walks` |
//! | write the Rust types, the class, and right and wrong callers | `write`, with `support.rs` |
//! | after a failure, find a simpler class | `shrink` |
//!
//! A new type or argument is a row in `forms`. A new kind of offer needs a case in `model`, and
//! rustc will ask for the rest. Give either a feature, and list that in the test's `floors.rs`.

mod dice;
mod forms;
mod invent;
mod model;
mod names;
mod rules;
mod shared_states;
mod shrink;
mod walks;
mod write;

use std::collections::BTreeSet;

use dice::Dice;

/// Ends the line of a wrong caller, and is followed by the code of the error that it must get.
pub const REFUSED_WITH: &str = "//~ ";

#[derive(Clone)]
pub struct RandomClass {
    pub number: usize,
    model: model::Class,
    /// The seed for the choices that are made in writing it.
    writing_seed: u64,
}

/// A class with its callers. `--cfg wrong` compiles the wrong ones in place of the right ones.
#[derive(Clone)]
pub struct Program {
    pub class: RandomClass,
    /// The name of its module, and of its files.
    pub name: String,
    pub rust: String,
    /// The file that the Rust includes, if the class is spelt that way.
    pub mool: Option<String>,
    pub features: BTreeSet<&'static str>,
}

impl RandomClass {
    /// Each seed stands for a series of classes, and two series share none.
    pub fn new(seed: usize, number: usize) -> Self {
        let seed = ((seed as u64) << 32) + number as u64;
        let mut dice = Dice::new(seed);
        let mut model = invent::class(&mut dice);
        while shared_states::has_two_alike(&model) {
            model = invent::class(&mut dice);
        }
        Self { number, model, writing_seed: !seed }
    }

    pub fn program(self) -> Program {
        let name = format!("class_{}", self.number);
        write::program(self, name)
    }
}

impl Program {
    pub fn size(&self) -> usize {
        self.rust.len() + self.mool.as_ref().map_or(0, String::len)
    }

    /// Shorter programs, whose classes are one change simpler. The shortest comes first.
    pub fn smaller(&self) -> Vec<Self> {
        let mut smaller = Vec::new();
        for (place, model) in shrink::smaller(&self.class.model).into_iter().enumerate() {
            let class = RandomClass { model, ..self.class.clone() };
            // Compared under one name, so that a shorter name does not pass for progress.
            if write::program(class.clone(), self.name.clone()).size() < self.size() {
                smaller.push(write::program(class, format!("smaller_{place:03}")));
            }
        }
        smaller.sort_by_key(Self::size);
        smaller
    }
}

/// The path and text of each file of a binary crate, whose root is `main.rs`. The binary runs the
/// program that its argument names.
pub fn crate_files(programs: &[&Program]) -> Vec<(String, String)> {
    let mut files = vec![("support.rs".to_owned(), include_str!("../support.rs").to_owned())];
    let mut modules = String::new();
    let mut arms = String::new();
    for Program { name, rust, mool, .. } in programs {
        modules += &format!("    pub mod {name};\n");
        arms += &format!("        Some({name:?}) => programs::{name}::walks::main(),\n");
        files.push((format!("programs/{name}.rs"), rust.clone()));
        files.extend(mool.clone().map(|text| (format!("{name}.mool"), text)));
    }
    let main = format!(
        "mod support;

mod programs {{
{modules}}}

fn main() {{
    #[cfg(not(wrong))]
    match std::env::args().nth(1).as_deref() {{
{arms}        other => panic!(\"there is no program {{other:?}}\"),
    }}
}}
"
    );
    files.push(("main.rs".to_owned(), main));
    files
}
