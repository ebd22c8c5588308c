//! Invents the signatures of methods.

use super::Inventor;
use crate::forms::{ARGUMENTS, ENUMS, FAILURES, Needs, OPTION, VALUES, Value};
use crate::model::{Block, Generics, Mark, Method, Receiver, Route, Shape, Side};
use crate::names;

const VISIBILITIES: &[&str] = &[
    "",
    "",
    "pub ",
    "pub ",
    "pub(crate) ",
    "pub(super) ",
    "pub(self) ",
    "pub(in crate::programs) ",
];

/// The offer that a method must be able to have.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Any,
    /// `&m` or `&mut m`
    Stay(Receiver),
    /// `m; end`
    Finish,
}

impl Inventor<'_> {
    pub fn method(&mut self, owner: usize, purpose: Purpose) -> usize {
        use Receiver::{Mut, Ref, Value};
        let receiver = match purpose {
            Purpose::Stay(receiver) => receiver,
            _ => self.dice.one_of(&[Ref, Mut, Mut, Value, Value]),
        };
        let is_for_mool = self.class.has_mool_caller;
        let arguments = ARGUMENTS.iter().filter(|it| !is_for_mool || it.given_in_mool.is_some());
        let argument = self.dice.pick(arguments).filter(|_| self.dice.chance(45));
        let name = self.method_name(owner);
        let mut method = Method {
            shape: self.shape(&name),
            name,
            owner,
            receiver,
            argument: argument.map(|it| (self.dice.one_of(names::PARAMETERS), it)),
            sides: Vec::new(),
            failure: None,
            is_async: self.has_async && self.dice.chance(50),
            visibility: self.dice.one_of(VISIBILITIES),
            mark: Mark::None,
            block: Block::First,
            route: Route::Direct,
        };
        self.place(&mut method);
        let can_go_on = receiver == Value && purpose == Purpose::Any;
        let sizes = match method.shape {
            Shape::Plain => vec![usize::from(self.dice.chance(if can_go_on { 90 } else { 65 }))],
            Shape::Bool => vec![0, 0],
            Shape::Enum(form) => form.labels.iter().map(|(_, size)| *size).collect(),
        };
        for size in sizes {
            let mut side = Side::default();
            if size > 0 && can_go_on && self.dice.chance(80) {
                side.holds = Some(self.next_type(&method));
            }
            for _ in usize::from(side.holds.is_some())..size {
                side.values.push(self.value(&method, purpose));
            }
            method.sides.push(side);
        }
        if self.dice.chance(if can_go_on { 50 } else { 35 }) {
            // Mool code cannot call a method whose error has no text.
            let failures = FAILURES.iter().filter(|it| !is_for_mool || it.reason.is_some());
            method.failure = self.dice.pick(failures.filter(|it| can_go_on || !it.gives_back()));
        }
        self.class.methods.push(method);
        self.class.methods.len() - 1
    }

    /// Two Rust types often have methods of one name, above all if that gives an enum.
    fn method_name(&mut self, owner: usize) -> String {
        let methods = &self.class.methods;
        // Mool code cannot call a name that has two signatures.
        let is_rival = |it: &&Method| it.owner == owner || self.class.has_mool_caller;
        let is_free = |name: &&str| methods.iter().filter(is_rival).all(|it| it.name != *name);
        let pool = if self.has_awkward_names { names::AWKWARD_METHODS } else { names::METHODS };
        let taken_by_others = methods.iter().filter(|it| is_free(&it.name.as_str()));
        let namesake = taken_by_others.max_by_key(|it| matches!(it.shape, Shape::Enum(_)));
        let name = match namesake {
            Some(namesake) if self.dice.chance(60) => Some(namesake.name.as_str()),
            _ => self.dice.pick(pool.iter().copied().filter(is_free)),
        };
        name.map_or_else(|| format!("step{}", methods.len()), str::to_owned)
    }

    fn shape(&mut self, name: &str) -> Shape {
        // Mool code would need an enum of its own.
        let form = if self.class.has_mool_caller { OPTION } else { self.dice.one_of(ENUMS) };
        // Two choices of one name compete for the name of their enum.
        if self.class.methods.iter().any(|it| it.name == name && matches!(it.shape, Shape::Enum(_)))
        {
            return Shape::Enum(form);
        }
        let plain = Shape::Plain;
        self.dice.one_of(&[
            plain,
            plain,
            plain,
            Shape::Bool,
            Shape::Enum(OPTION),
            Shape::Enum(form),
        ])
    }

    /// Chooses the method's block, its route and its attribute.
    fn place(&mut self, method: &mut Method) {
        if self.has_trait && self.dice.chance(30) {
            method.block = Block::Trait;
            return;
        }
        if self.dice.chance(25) {
            let marks = [
                Mark::Doc,
                Mark::TrackCaller,
                Mark::MustUse,
                Mark::Deprecated,
                Mark::CfgOn,
                Mark::CfgOff,
            ];
            let is_possible = |mark: &Mark| match mark {
                Mark::TrackCaller | Mark::MustUse => !method.is_async,
                Mark::Deprecated | Mark::CfgOn | Mark::CfgOff => !self.class.has_mool_caller,
                Mark::None | Mark::Doc => true,
            };
            method.mark =
                self.dice.pick(marks.into_iter().filter(is_possible)).unwrap_or(Mark::None);
        }
        if self.is_extern() {
            method.block =
                self.dice.one_of(&[Block::First, Block::First, Block::Renamed, Block::Fixed]);
            method.route = self.dice.one_of(&[Route::Direct, Route::Direct, Route::Adapter]);
            if method.receiver == Receiver::Mut && self.dice.chance(20) {
                method.route = Route::Narrowed;
            }
        }
    }

    /// A Rust type that a method can make from its own, with the parameters that it has.
    fn next_type(&mut self, method: &Method) -> usize {
        let types = &self.class.types;
        let can_be_made = |&next: &usize| {
            let generics = types[next].generics;
            let is_known =
                generics == types[method.owner].generics && method.block.has_parameters();
            next == method.owner || is_known || generics == Generics::default()
        };
        self.dice.pick((0..types.len()).filter(can_be_made)).unwrap_or(method.owner)
    }

    fn value(&mut self, method: &Method, purpose: Purpose) -> &'static Value {
        let is_plain = matches!(method.shape, Shape::Plain);
        let echo = method.argument.and_then(|(_, argument)| argument.echo.as_ref());
        if let Some(echo) = echo.filter(|_| is_plain) {
            return echo;
        }
        let generics = self.class.types[method.owner].generics;
        let is_possible = |value: &&Value| match value.needs {
            Needs::InMool(_) => true,
            _ if self.class.has_mool_caller => false,
            Needs::Nothing => true,
            Needs::Trait => method.block == Block::Trait,
            Needs::BorrowOfSelf => method.receiver != Receiver::Value && purpose != Purpose::Finish,
            _ if !method.block.has_parameters() => false,
            Needs::Lifetime => generics.has_lifetime,
            Needs::TypeParameter => generics.has_type,
            Needs::ConstParameter => generics.has_const,
            Needs::NoGenerics => {
                is_plain && generics == Generics::default() && method.argument.is_none()
            }
            Needs::Argument => false,
        };
        // The values that any method can give would crowd out the others.
        let possible = Vec::from_iter(VALUES.iter().filter(is_possible));
        let rare =
            possible.iter().filter(|it| !matches!(it.needs, Needs::InMool(_) | Needs::Nothing));
        match self.dice.pick(rare) {
            Some(value) if self.dice.chance(35) => value,
            _ => self.dice.one_of(&possible),
        }
    }
}
