//! Writes the usage, with each of the spellings that mean the same.

use super::spell::list;
use super::{Writer, text_if};
use crate::forms::OPTION;
use crate::model::{Offer, OfferKind, Origin, Receiver, Shape, Spelling, Target, Written};
use crate::names::unraw;

impl<'a> Writer<'a> {
    /// `lin{new; A} where A = …`
    pub fn usage(&mut self) -> String {
        let class = self.class;
        let mut constructors = Vec::new();
        for constructor in &class.constructors {
            let target = self.target(Target::State(constructor.state));
            constructors.push(format!("{}; {target}", self.method_name(constructor.name)));
        }
        let mut definitions = Vec::new();
        for state in class.reached() {
            if class.states[state].written == Written::Defined {
                definitions.push(format!("{} = {}", class.states[state].name, self.state(state)));
            }
        }
        if let Some((_, offer)) = class.offers().find(|(_, offer)| offer.origin == Origin::Star) {
            definitions.push(format!("* = lin{{{}}}", self.borrow(offer)));
        }
        let separator = self.dice.one_of(&["\n    ", ",\n    "]);
        let keyword = text_if(!definitions.is_empty(), " where\n    ");
        format!("lin{{{}}}{keyword}{}", constructors.join(" + "), definitions.join(separator))
    }

    /// A usage may leave out the `r#`.
    fn method_name<'n>(&mut self, name: &'n str) -> &'n str {
        if self.class.spelling == Spelling::File || self.dice.chance(50) {
            unraw(name)
        } else {
            name
        }
    }

    fn target(&mut self, target: Target) -> String {
        let Target::State(index) = target else { return "end".to_owned() };
        let state = &self.class.states[index];
        match state.written {
            Written::Unnamed => {
                self.note("a state without a name");
                self.state(index)
            }
            Written::Rec if self.opened.insert(index) => {
                self.note("`rec`");
                format!("rec {}. {}", state.name, self.state(index))
            }
            Written::Rec | Written::Defined => state.name.clone(),
        }
    }

    fn state(&mut self, index: usize) -> String {
        let state = &self.class.states[index];
        if state.is_shared {
            let is_spelt_out = state.written != Written::Unnamed && self.dice.chance(40);
            let target = if is_spelt_out { format!("; {}", state.name) } else { String::new() };
            let names = state.written_offers().map(|offer| &self.class.methods[offer.method].name);
            let offers = Vec::from_iter(names.map(|name| format!("{}{target}", unraw(name))));
            return format!("{}{{{}}}", if is_spelt_out { "un" } else { "*" }, offers.join(" + "));
        }
        let mut offers = Vec::from_iter(state.written_offers().map(|offer| self.offer(offer)));
        if state.may_stop {
            offers.insert(self.dice.between(0, offers.len()), "end".to_owned());
        }
        // The form without braces has no `throws` and no `&`.
        let is_one_step = |it: &Offer| matches!(it.kind, OfferKind::Step(_)) && it.throws.is_none();
        if offers.len() == 1
            && state.written == Written::Defined
            && state.written_offers().any(is_one_step)
        {
            self.note("`lin m; B`");
            return format!("lin {}", offers[0]);
        }
        format!("lin{{{}}}", offers.join(" + "))
    }

    fn borrow(&mut self, offer: &Offer) -> String {
        let method = &self.class.methods[offer.method];
        format!(
            "&{}{}",
            text_if(method.receiver == Receiver::Mut, "mut "),
            self.method_name(&method.name)
        )
    }

    fn offer(&mut self, offer: &'a Offer) -> String {
        self.spelt_offers.push(offer);
        let next = match &offer.kind {
            OfferKind::Stays => return self.borrow(offer),
            OfferKind::Step(target) => self.target(*target),
            OfferKind::Choice { targets, .. } => self.choice(offer, targets),
        };
        let throws = offer.throws.map(|target| format!(" throws {}", self.target(target)));
        let name = self.method_name(&self.class.methods[offer.method].name);
        format!("{name}{} {next}{}", self.dice.one_of(&[";", ";", ":"]), throws.unwrap_or_default())
    }

    fn choice(&mut self, offer: &Offer, targets: &[Target]) -> String {
        let class = self.class;
        let method = &class.methods[offer.method];
        let Shape::Enum(form) = method.shape else {
            return format!("<{} + {}>", self.target(targets[0]), self.target(targets[1]));
        };
        let mut sides = Vec::new();
        for side in offer.sides_as_written() {
            let held = |index| class.declared_type(method, index);
            let types = method.contents(side, held, |_, value| value.declared.to_owned());
            let types = class.in_block(method.block, &list("(", &types, ")"));
            let types = text_if(form.name != OPTION.name, &types);
            sides.push(format!("{}{types}: {}", form.labels[side].0, self.target(targets[side])));
        }
        format!("<{}>", sides.join(", "))
    }
}
