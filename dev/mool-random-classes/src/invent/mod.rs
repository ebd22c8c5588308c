//! Invents a class that the manual allows, and that deserves no warning.
//!
//! States are made as offers need somewhere to lead, so each is reached.

mod methods;
mod states;

use crate::dice::Dice;
use crate::model::{Class, Constructor, ConstructorKind, Generics, RustType, Spelling};
use crate::names;

struct Inventor<'a> {
    dice: &'a mut Dice,
    class: Class,
    /// Past this many states, an offer leads to an old one if it can.
    enough_states: usize,
    has_awkward_names: bool,
    has_trait: bool,
    has_async: bool,
}

pub fn class(dice: &mut Dice) -> Class {
    let spelling = dice.one_of(&[Spelling::Attribute, Spelling::Macro, Spelling::File]);
    let is_extern = spelling != Spelling::Attribute;
    let has_mool_caller = is_extern && dice.chance(25);
    let (name, module) = dice.one_of(names::CLASSES);
    let has_module_option = dice.chance(20);
    let generics = Generics {
        has_lifetime: dice.chance(45),
        has_type: dice.chance(75),
        has_const: dice.chance(45),
        has_where: dice.chance(50),
    };
    let generics = if !has_mool_caller && dice.chance(55) { generics } else { Generics::default() };
    let may_have_cfg = is_extern && !has_mool_caller;
    let mut types = vec![RustType {
        name: dice.one_of(names::TYPES[0]),
        generics,
        has_cfg: may_have_cfg && dice.chance(20),
    }];
    if is_extern && dice.chance(60) {
        let generics = dice.one_of(&[generics, Generics::default()]);
        types.push(RustType {
            name: dice.one_of(names::TYPES[1]),
            generics,
            has_cfg: may_have_cfg && dice.chance(20),
        });
    }
    let class = Class {
        name,
        module: if has_module_option { "phases" } else { module },
        has_module_option,
        has_any: dice.chance(25),
        spelling,
        visibility: dice.one_of(&["", "", "pub ", "pub(crate) ", "pub(super) "]),
        parameter: dice.one_of(names::TYPE_PARAMETERS),
        has_mool_caller,
        types,
        constructors: Vec::new(),
        methods: Vec::new(),
        states: Vec::new(),
    };
    let mut inventor = Inventor {
        enough_states: dice.between(1, 5),
        has_awkward_names: dice.chance(40),
        has_trait: is_extern && dice.chance(45),
        has_async: !has_mool_caller && dice.chance(35),
        dice,
        class,
    };
    inventor.add_constructors();
    inventor.add_offers();
    inventor.choose_how_states_are_written();
    inventor.class
}

impl Inventor<'_> {
    fn is_extern(&self) -> bool {
        self.class.spelling != Spelling::Attribute
    }

    fn add_constructors(&mut self) {
        use ConstructorKind::{Adopts, Option, Plain, Result};
        for number in 0..self.dice.one_of(&[1, 1, 2, 3]) {
            let is_free = |name: &&str| self.class.constructors.iter().all(|it| it.name != *name);
            let mut kinds = vec![Plain, Plain, Result];
            if !self.class.has_mool_caller {
                kinds.push(Option);
            }
            if !self.class.has_mool_caller && self.is_extern() && is_free(&"from") {
                kinds.push(Adopts);
            }
            let kind = self.dice.one_of(&kinds);
            let free_names = Vec::from_iter(names::CONSTRUCTORS.iter().copied().filter(is_free));
            let name = if kind == Adopts { "from" } else { self.dice.one_of(&free_names) };
            let is_async = kind != Adopts && self.has_async && self.dice.chance(30);
            let holds =
                if number == 0 { 0 } else { self.dice.between(0, self.class.types.len() - 1) };
            let state = self.state_holding(holds);
            self.class.constructors.push(Constructor { name, kind, is_async, state });
        }
    }
}
