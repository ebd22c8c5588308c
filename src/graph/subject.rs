//! What is drawn of a class, of whatever kind.

use mool_front::program::{ClassId, Program};
use mool_usage::automaton::{Protocol, StateId, Transition};

pub struct Subject<'a> {
    pub protocol: Protocol<'a>,
    pub has_usage: bool,
    /// The states that a new object can be in, each with its constructor, or else with no text.
    pub(super) beginnings: Vec<(&'a str, StateId)>,
    /// Where the errors of the methods are declared, unless they are Rust's.
    program: Option<&'a Program>,
}

impl<'a> Subject<'a> {
    pub fn of_program(program: &'a Program, id: ClassId) -> Self {
        let class = &program[id];
        if let Some(rust) = class.rust() {
            return Self::of_rust(&rust.class);
        }
        let constructor = if class.constructor.is_some() { "new" } else { "" };
        Self {
            protocol: program.protocol(id),
            has_usage: class.usage.is_some(),
            beginnings: Vec::from_iter(class.start.map(|start| (constructor, start))),
            program: Some(program),
        }
    }

    pub fn of_rust(class: &'a mool_class::Class) -> Self {
        let beginnings = class.constructors.iter().map(|it| (&*it.name.text, it.gives)).collect();
        Self { protocol: class.protocol(), has_usage: true, beginnings, program: None }
    }

    pub fn name(&self) -> &'a str {
        &self.protocol.name.text
    }

    /// What follows the name of an offer, on the arrow for its failure.
    pub(super) fn failure(&self, offer: &Transition) -> String {
        let error = self.program.and_then(|it| Some(it.base_name(it[offer.method].throws?.base)));
        error.map_or("fails".to_owned(), |error| format!("throws {error}"))
    }
}
