//! A Rust class as it is declared, and as it is once its usage has been fitted to its blocks.

use std::cmp::Ordering;

use mool_usage::automaton::{MethodId, Protocol, StateId, States};
use mool_usage::build::{Constructor, StateUse};
use mool_usage::names::{Name, Names};
use mool_usage::ordered::OrderedMap;
use mool_usage::source::Span;
use mool_usage::syntax::ast::{Doc, Options, UsageClause, Visibility};

use crate::description::{Description, Form, Function, Notation, Receiver, Type, TypeId};

/// What the user wrote, in either spelling.
pub struct Declaration<'a> {
    pub notation: Notation,
    pub doc: &'a Doc,
    pub visibility: Visibility,
    pub options: &'a Options,
    pub name: &'a Name,
    pub usage: Option<&'a UsageClause>,
    /// Each is a whole `impl … { … }`, with its attributes and doc comments. There is at least one.
    pub blocks: &'a [Span],
}

/// It numbers its own states and methods. A method is a name, which may stand for several functions.
#[derive(Debug)]
pub struct Class {
    pub notation: Notation,
    pub doc: Doc,
    pub visibility: Visibility,
    pub options: Options,
    pub name: Name,
    pub blocks: Vec<Span>,
    pub description: Description,
    pub health: Health,
    /// In the order of their ids, each with the span of the first function of its name.
    pub methods: Names<MethodId>,
    pub states: States,
    /// Those of all `states`, [`Self::END`] first.
    pub state_ids: Vec<StateId>,
    /// The state after `new`, or else after the first constructor.
    pub start: Option<StateId>,
    /// In the order of the usage.
    pub constructors: Vec<Constructor>,
    /// The Rust type of each state but `end`.
    pub holds: OrderedMap<StateId, TypeId>,
    /// For each transition, and without a state for each constructor.
    pub offers: OrderedMap<(Option<StateId>, MethodId), Offer>,
    /// Each name of a method in the usage, for an editor.
    pub method_uses: Vec<(Span, MethodId)>,
    pub state_uses: Vec<StateUse>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Health {
    Sound,
    /// It has errors, but can be written without the offers that are wrong.
    Partial,
    Broken,
}

/// What stands behind one transition, or one constructor.
#[derive(Clone, Debug)]
pub struct Offer {
    /// Positions in the description. There are several where `cfg` or a block's header picks one.
    pub functions: Vec<usize>,
    /// Those of a labelled choice, in the order in which they are written.
    pub labels: Vec<Label>,
    /// That choice, from `<` to `>`.
    pub choice: Option<Span>,
}

/// The `Data(Vec<u8>)` of `<Data(Vec<u8>): A, Eof: B>`.
#[derive(Clone, Debug)]
pub struct Label {
    pub name: Name,
    /// The brackets with the types of its values.
    pub values: Option<Span>,
    pub next: StateId,
}

impl Class {
    pub const END: StateId = StateId(0);

    pub fn protocol(&self) -> Protocol<'_> {
        Protocol { name: &self.name, all: &self.states, states: &self.state_ids }
    }

    /// The states that a new object can be in.
    pub fn first_states(&self) -> Vec<StateId> {
        self.constructors.iter().map(|constructor| constructor.gives).collect()
    }

    /// The first of the functions behind an offer.
    pub fn function(&self, offer: &Offer) -> &Function {
        &self.description.functions[offer.functions[0]]
    }

    /// The name that its Rust type asks for. It gives way to a type in the header of a block.
    pub fn wanted_name(&self) -> String {
        let name = &*self.name.text;
        let is_taken = self.description.heads.iter().any(|head| head == name);
        if is_taken { format!("{name}_") } else { name.to_owned() }
    }
}

impl Label {
    /// The order of the sides of a choice, so that two compare side by side however they are
    /// written. It goes from Z to A, which puts `Some` first.
    pub fn order(a: &Name, b: &Name) -> Ordering {
        b.text.cmp(&a.text)
    }

    /// Whether its first value becomes the next state, as the `Self` of `fn m(self) -> Option<Self>`.
    pub fn holds_next(&self, function: &Function) -> bool {
        function.receiver == Receiver::Value && self.next != Class::END
    }

    /// What it holds, in a choice on the result of `function`.
    pub fn values<'f>(&self, function: &'f Function) -> &'f [Type] {
        match (self.values, &function.success.form) {
            (Some(brackets), _) => function.label_values.get(&brackets).map_or(&[], Vec::as_slice),
            (None, Form::Option(content)) if &*self.name.text == "Some" => {
                std::slice::from_ref(content)
            }
            (None, _) => &[],
        }
    }
}
