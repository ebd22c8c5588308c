//! Names what a walk exercises, so that the test can insist on a share of each thing.

use super::Writer;
use crate::forms::OPTION;
use crate::model::{
    Block, Constructor, ConstructorKind, Mark, Offer, OfferKind, Origin, Receiver, Route, Shape,
    State, Target,
};
use crate::names::{AWKWARD_METHODS, AWKWARD_STATES};
use crate::walks::Ending;

impl Writer<'_> {
    pub fn note_constructor(&mut self, constructor: &Constructor) {
        self.note(match constructor.kind {
            ConstructorKind::Plain => "a plain constructor",
            ConstructorKind::Result => "a constructor with `Result`",
            ConstructorKind::Option => "a constructor with `Option`",
            ConstructorKind::Adopts => "a constructor that adopts",
        });
        self.note_if(constructor.is_async, "an `async` constructor");
        self.note_if(self.class.constructors.len() > 1, "several constructors");
    }

    pub fn note_call(&mut self, state: usize, offer: &Offer, way: usize) {
        let class = self.class;
        let state = &class.states[state];
        let method = &class.methods[offer.method];
        let takes_self = method.receiver == Receiver::Value;
        self.note(match (&offer.kind, method.shape) {
            _ if offer.origin == Origin::Star => "an offer in `*`",
            _ if offer.origin == Origin::Unnamed => "a method that no state names",
            _ if state.is_shared => "an offer of a shared state",
            (OfferKind::Stays, _) if method.receiver == Receiver::Mut => "`&mut m`",
            (OfferKind::Stays, _) => "`&m`",
            (OfferKind::Step(Target::End), _) if takes_self => "`m; end` with `self`",
            (OfferKind::Step(Target::End), _) => "`m; end` with a borrow",
            (OfferKind::Step(_), _) if takes_self => "`m; B` with `self`",
            (OfferKind::Step(_), _) => "`m; B` with a borrow",
            (OfferKind::Choice { .. }, Shape::Enum(form)) => {
                match (form.name == OPTION.name, takes_self) {
                    (true, true) => "a choice on `Option` with `self`",
                    (true, false) => "a choice on `Option` with a borrow",
                    (false, true) => "a choice on an enum with `self`",
                    (false, false) => "a choice on an enum with a borrow",
                }
            }
            (OfferKind::Choice { .. }, _) => "a choice on `bool`",
        });
        match method.failure {
            Some(failure) if method.fails_on(way) => {
                self.note(failure.feature);
                self.note(match offer.throws {
                    _ if offer.kind == OfferKind::Stays => "fails and stays",
                    None => "fails without `throws`",
                    Some(Target::End) => "fails with `throws end`",
                    Some(Target::State(_)) => "fails with `throws V`",
                });
            }
            _ => {
                let side = &method.sides[way];
                self.features.extend(side.values.iter().map(|value| value.feature));
                self.note_if(
                    side.holds.is_some_and(|it| it != method.owner),
                    "goes to another Rust type",
                );
            }
        }
        self.features.extend(method.argument.map(|(_, argument)| argument.feature));
        let generics = class.types[method.owner].generics;
        self.note_if(generics.has_type && generics.has_where, "a block with `where`");
        self.note_if(generics.has_type && method.block == Block::Renamed, "a block that renames");
        self.note_if(
            generics.has_type && method.block == Block::Fixed,
            "a block that fixes parameters",
        );
        self.note_if(class.types[method.owner].has_cfg, "a block with `cfg`");
        self.note_if(method.block == Block::Trait, "a trait's method");
        self.note_if(method.route == Route::Adapter, "an adapter");
        self.note_if(method.route == Route::Narrowed, "a narrower declaration");
        self.note_if(method.is_async, "an `async` method");
        self.note_if(method.mark == Mark::CfgOn, "a method with `cfg`");
        self.note_if(
            AWKWARD_METHODS.contains(&method.name.as_str()),
            "an awkward name for a method",
        );
        self.note_if(AWKWARD_STATES.contains(&state.name.as_str()), "an awkward name for a state");
    }

    pub fn note_ending(&mut self, state: &State, ending: Ending) {
        self.note(match ending {
            Ending::Drop if state.is_shared => "drops a shared state",
            Ending::Drop if state.may_stop => "drops a state that may stop",
            Ending::Drop => "drops a state that must finish",
            Ending::Abandon => "abandons",
            Ending::Cancel { has_started: true, .. } => "cancels a call that has started",
            Ending::Cancel { has_started: false, .. } => "cancels a call before it starts",
        });
    }
}
