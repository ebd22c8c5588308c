//! Writes claims: functions of one line that are never run. A right one must compile. A wrong one
//! is a caller that is one step from right, and rustc must refuse it on its own line.

use super::{Writer, braces};
use crate::REFUSED_WITH;
use crate::model::{Mark, Offer, OfferKind, Receiver};
use crate::walks::{calls, comparable};

/// Each error costs rustc about as much as a walk does.
const MOST_WRONG_CLAIMS: usize = 8;

/// The private field of a class. This is the one thing here that the manual does not say.
const STATE_FIELD: &str = "state";

struct Claim {
    feature: &'static str,
    /// rustc's code for the error, if the claim is wrong.
    error: Option<&'static str>,
    /// An item, in which `$name` is a name of its own.
    item: String,
}

#[derive(Default)]
struct Claims(Vec<Claim>);

impl Claims {
    fn right(&mut self, feature: &'static str, item: String) {
        self.0.push(Claim { feature, error: None, item });
    }

    fn wrong(&mut self, feature: &'static str, error: &'static str, item: String) {
        self.0.push(Claim { feature, error: Some(error), item });
    }
}

/// A function that is given an object `o`.
fn given(ty: &str, statements: &str) -> String {
    format!("fn $name(mut o: {ty}) {{ {statements} }}")
}

impl Writer<'_> {
    pub fn claims(&mut self) -> String {
        let mut claims = Claims::default();
        self.about_visibility(&mut claims);
        for state in self.class.reached() {
            self.about_state(state, &mut claims);
            self.about_other_states(state, &mut claims);
            for (offer, _) in calls(self.class, state).into_iter().filter(|(_, way)| *way == 0) {
                self.about_offer(state, offer, &mut claims);
            }
        }
        let (right, mut wrong): (Vec<_>, Vec<_>) =
            claims.0.into_iter().partition(|it| it.error.is_none());
        // One of a kind, and each kind as likely as another, however many of it there could be.
        let mut chosen = Vec::new();
        while chosen.len() < MOST_WRONG_CLAIMS {
            let kinds = std::collections::BTreeSet::from_iter(wrong.iter().map(|it| it.feature));
            let Some(kind) = self.dice.pick(kinds) else { break };
            chosen.extend(self.dice.pick(wrong.extract_if(.., |it| it.feature == kind)));
        }
        let lints = "#[allow(dead_code, unused_imports, unused_mut, unused_variables)]\n";
        self.module(&format!("#[cfg(not(wrong))]\n{lints}mod right"), right)
            + &self.module("#[cfg(wrong)]\nmod wrong", chosen)
    }

    fn module(&mut self, head: &str, claims: Vec<Claim>) -> String {
        let mut items = String::from("use super::*;\n");
        for (number, claim) in claims.into_iter().enumerate() {
            self.note(claim.feature);
            items += &claim.item.replace("$name", &format!("claim_{number}"));
            items +=
                &claim.error.map_or("\n".to_owned(), |code| format!(" {REFUSED_WITH}{code}\n"));
        }
        braces(head, &items)
    }

    /// A `use` cannot make an item more visible than it is.
    fn about_visibility(&self, claims: &mut Claims) {
        let (own, wider) = match self.class.visibility.trim() {
            "pub(super)" => ("pub(in crate::programs)", Some("pub(crate)")),
            "pub(crate)" => ("pub(crate)", Some("pub")),
            _ => ("pub", None),
        };
        for item in [self.class.name, self.class.module] {
            claims.right("is as visible as declared", format!("{own} use super::{item} as $name;"));
            if let Some(wider) = wider {
                claims.wrong(
                    "wrong: wider visibility",
                    "E0365",
                    format!("{wider} use super::{item} as $name;"),
                );
            }
        }
    }

    fn about_state(&self, index: usize, claims: &mut Claims) {
        let class = self.class;
        let state = &class.states[index];
        let object = class.object_type(index);
        let bare = class.bare_type(state.holds);
        let given = |statements: &str| given(&object, statements);

        claims.right("has `Debug` and the auto traits", given(&format!("is_state::<{object}>();")));
        let clone = given(&format!("is_clone::<{object}>();"));
        if state.is_shared {
            claims.right("a shared state is `Clone`", clone);
        } else {
            claims.wrong("wrong: clones a linear state", "E0277", clone);
            let same_size =
                format!("const _: () = assert!(size_of::<{object}>() == size_of::<{bare}>());");
            claims.right("has the size of its Rust type", same_size);
            claims.right(
                "is `must_use`",
                format!("#[expect(unused_must_use)] {}", given("(|| o)();")),
            );
        }
        let needs_trait =
            given(&format!("fn has(_: impl {}) {{}} has(o);", class.trait_name(state.holds)));
        match class.has_trait(index) {
            Some(true) => claims.right("implements a trait", needs_trait),
            Some(false) => claims.wrong("wrong: needs a trait that it lacks", "E0277", needs_trait),
            None => {}
        }
        claims.wrong("wrong: calls what the class left out", "E0599", given("o.secret();"));
        claims.wrong(
            "wrong: reaches the bare value",
            "E0277",
            given(&format!("let _: {bare} = o.into();")),
        );
        claims.wrong(
            "wrong: reaches the bare value",
            "E0308",
            given(&format!("let _: &{bare} = &o;")),
        );
        claims.wrong(
            "wrong: reaches the bare value",
            "E0616",
            given(&format!("let _ = o.{STATE_FIELD};")),
        );
        claims.wrong("wrong: forges a state", "E0277", given("o = Default::default();"));
        claims.wrong(
            "wrong: forges a state",
            "E0277",
            self::given(&bare, &format!("let _: {object} = o.into();")),
        );

        let offered = Vec::from_iter(
            calls(class, index).iter().map(|(it, _)| &class.methods[it.method].name),
        );
        for other in class.offered_methods() {
            let method = &class.methods[other];
            if !offered.contains(&&method.name) {
                let is_off = state.offer_of(other).is_some();
                let feature = if is_off {
                    "wrong: calls what `cfg` removed"
                } else {
                    "wrong: calls what is not offered"
                };
                claims.wrong(feature, "E0599", given(&format!("{};", method.call(0))));
            }
        }
    }

    fn about_other_states(&self, state: usize, claims: &mut Claims) {
        let class = self.class;
        for other in comparable(class, state) {
            let convert = given(
                &class.object_type(state),
                &format!("let _: {} = o.into();", class.object_type(other)),
            );
            if class.is_subtype(state, other) {
                claims.right("converts to a supertype", convert);
            } else if class.is_subtype(other, state) {
                claims.wrong("wrong: converts to a subtype", "E0277", convert);
            } else {
                claims.wrong("wrong: converts to an unrelated state", "E0277", convert);
            }
        }
    }

    fn about_offer(&self, state: usize, offer: &Offer, claims: &mut Claims) {
        let class = self.class;
        let method = &class.methods[offer.method];
        let object = class.object_type(state);
        let call = method.finished_call(0);
        let makes_call = format!("let _ = {call};");
        let expects = |ty: &str| given(&object, &format!("let _: {ty} = {call};"));

        if method.mark == Mark::Deprecated {
            claims.right(
                "stays deprecated",
                format!("#[expect(deprecated)] {}", given(&object, &makes_call)),
            );
        }
        if method.mark == Mark::MustUse {
            let ignores = given(&object, &format!("{call};"));
            claims.right("stays `must_use`", format!("#[expect(unused_must_use)] {ignores}"));
        }
        if offer.kind == OfferKind::Stays {
            if method.receiver == Receiver::Mut {
                claims.wrong(
                    "wrong: changes through `&`",
                    "E0596",
                    given(&format!("&{object}"), &makes_call),
                );
            }
            return;
        }
        claims.wrong(
            "wrong: uses a state twice",
            "E0382",
            given(&object, &format!("{makes_call} drop(o);")),
        );
        claims.wrong(
            "wrong: steps through `&mut`",
            "E0507",
            given(&format!("&mut {object}"), &makes_call),
        );
        if method.failure.is_some() && !self.class_success(offer).starts_with('_') {
            claims.wrong("wrong: ignores a failure", "E0308", expects(&self.class_success(offer)));
        }
        let result = self.class_result(offer);
        for next in offer.successes().iter().filter_map(|it| it.state()) {
            if matches!(offer.kind, OfferKind::Choice { .. }) {
                let untested =
                    result.replacen(&self.class_success(offer), &class.object_type(next), 1);
                claims.wrong("wrong: does not test a choice", "E0308", expects(&untested));
            }
        }
        for next in offer.mentions() {
            // Equivalent shared states may be one type.
            let is_alias = |it: usize| class.states[it].is_shared && class.is_subtype(it, next);
            for other in class.reached().into_iter().filter(|&it| it != next && !is_alias(it)) {
                let elsewhere = result.replace(&class.object_type(next), &class.object_type(other));
                claims.wrong("wrong: expects another state", "E0308", expects(&elsewhere));
            }
        }
    }
}
