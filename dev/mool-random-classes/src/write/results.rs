//! What a call gives, by the table "What each offer becomes" and the sections after it.

use super::Writer;
use super::spell::list;
use crate::model::{Method, Offer, OfferKind, Shape, Target};
use crate::names::camel_case;

/// The patterns here bind the object as `o`, an error as `reason`, and other values like this.
pub fn value_name(place: usize) -> String {
    format!("v{place}")
}

impl Writer<'_> {
    pub fn bare_result(&self, method: &Method) -> String {
        let success = method.success_type(|it| self.class.bare_type(it), |it| it.concrete);
        let object = method.gives_back().then(|| self.class.bare_type(method.owner));
        with_failure(method, success, object)
    }

    pub fn class_result(&self, offer: &Offer) -> String {
        let class = self.class;
        let method = &class.methods[offer.method];
        let object = offer.throws.and_then(Target::state).map(|it| class.object_type(it));
        with_failure(method, self.class_success(offer), object)
    }

    pub fn class_success(&self, offer: &Offer) -> String {
        let class = self.class;
        let method = &class.methods[offer.method];
        let bare = method.success_type(|it| class.bare_type(it), |it| it.concrete);
        match &offer.kind {
            OfferKind::Stays | OfferKind::Step(Target::End) => bare,
            OfferKind::Step(Target::State(next)) => beside(method, class.object_type(*next), bare),
            OfferKind::Choice { targets, .. } => {
                let (name, first_offer) = self.choice_enum(offer);
                let mut arguments = Vec::new();
                for side in first_offer.sides_as_written() {
                    arguments.push(class.target_type(targets[side]));
                    arguments
                        .extend(method.sides[side].values.iter().map(|it| it.concrete.to_owned()));
                }
                name + &list("<", &arguments, ">")
            }
        }
    }

    pub fn class_pattern(&mut self, offer: &Offer, way: usize) -> String {
        let method = &self.class.methods[offer.method];
        if method.fails_on(way) {
            return error_pattern(method, offer.throws.and_then(Target::state).is_some());
        }
        let success = match &offer.kind {
            OfferKind::Stays | OfferKind::Step(Target::End) => success_pattern(method, way),
            OfferKind::Step(Target::State(_)) => {
                beside(method, "o".to_owned(), success_pattern(method, way))
            }
            OfferKind::Choice { targets, .. } => {
                let label = match method.shape {
                    Shape::Enum(form) => form.labels[way].0,
                    _ => ["True", "False"][way],
                };
                let mut contents =
                    vec![if targets[way] == Target::End { "()" } else { "o" }.to_owned()];
                contents.extend((0..method.sides[way].values.len()).map(value_name));
                let (name, first_offer) = self.choice_enum(offer);
                let is_reordered = first_offer.sides_as_written() != offer.sides_as_written();
                self.note_if(is_reordered, "labels in another order than at first");
                self.note_if(name.ends_with('2'), "a second `After` enum");
                format!("{name}::{label}({})", contents.join(", "))
            }
        };
        in_ok(method, success)
    }

    /// The enum that a choice gives, and the offer that sets the order of its parameters.
    fn choice_enum<'o>(&'o self, offer: &'o Offer) -> (String, &'o Offer) {
        let method = &self.class.methods[offer.method];
        let Some(variants) = self.variants(offer) else {
            return ("mool::Choice".to_owned(), offer);
        };
        let mut firsts: Vec<&Offer> = Vec::new();
        for other in &self.spelt_offers {
            let is_namesake = self.class.methods[other.method].name == method.name;
            let is_new = firsts.iter().all(|first| self.variants(first) != self.variants(other));
            if is_namesake && is_new && self.variants(other).is_some() {
                firsts.push(other);
            }
        }
        let number =
            firsts.iter().position(|first| self.variants(first).as_ref() == Some(&variants));
        let number = number.expect("the usage is written before the callers");
        let suffix = if number == 0 { String::new() } else { (number + 1).to_string() };
        (
            format!("{}::After{}{suffix}", self.class.module, camel_case(&method.name)),
            firsts[number],
        )
    }

    /// Each label of a labelled choice, and how many values it has besides the object.
    fn variants(&self, offer: &Offer) -> Option<Vec<(&'static str, usize)>> {
        let method = &self.class.methods[offer.method];
        let (Shape::Enum(form), OfferKind::Choice { .. }) = (method.shape, &offer.kind) else {
            return None;
        };
        Some(
            form.labels
                .iter()
                .zip(&method.sides)
                .map(|((label, _), side)| (*label, side.values.len()))
                .collect(),
        )
    }
}

pub fn bare_pattern(method: &Method, way: usize) -> String {
    if method.fails_on(way) {
        return error_pattern(method, method.gives_back());
    }
    in_ok(method, success_pattern(method, way))
}

fn success_pattern(method: &Method, side: usize) -> String {
    method.side(side, &method.contents(side, |_| "o".to_owned(), |place, _| value_name(place)))
}

fn in_ok(method: &Method, success: String) -> String {
    if method.failure.is_some() { format!("Ok({success})") } else { success }
}

fn error_pattern(method: &Method, has_object: bool) -> String {
    match method.failure {
        Some(failure) if has_object => format!("Err({})", failure.pair("o", "reason")),
        _ => "Err(reason)".to_owned(),
    }
}

/// The next object, and the method's own result unless that is `()` or has become the object.
fn beside(method: &Method, object: String, result: String) -> String {
    if result == "()" || method.gives_held_type() {
        object
    } else {
        format!("({object}, {result})")
    }
}

/// The whole type of a result, whose error may hold an `object`.
fn with_failure(method: &Method, success: String, object: Option<String>) -> String {
    match (method.failure, object) {
        (None, _) => success,
        (Some(failure), None) => format!("Result<{success}, {}>", failure.reason_type()),
        (Some(failure), Some(object)) => {
            format!("Result<{success}, {}>", failure.pair(&object, failure.reason_type()))
        }
    }
}
