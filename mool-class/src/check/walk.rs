//! Walks a usage from its constructors, and finds the Rust type that each state holds.
//!
//! ```text
//! usage lin{new; Start} where            impl Offer   { fn new() -> Self;       Start holds an Offer
//!     Start = lin{accept; Live}                         fn accept(self) -> Link; }  Live holds a Link
//!     Live = lin{close; end};            impl Link    { fn close(self); }
//! ```

use std::collections::VecDeque;

use mool_usage::automaton::{MethodId, OfferKind, StateId, Transition};
use mool_usage::build::Constructor;
use mool_usage::diagnostic::{Code, Diagnostic};
use mool_usage::names::declared_twice;
use mool_usage::ordered::{OrderedMap, OrderedSet};
use mool_usage::source::Span;
use mool_usage::syntax::ast::{Branch, Next, UsageClause};

use super::fit::{self, Fitting, Misfit};
use crate::class::{Class, Label, Offer};
use crate::description::{Function, Receiver, TypeId};

pub(super) struct Walked {
    pub errors: Vec<Diagnostic>,
    /// Every constructor fits, and no state would hold two types.
    pub has_all_types: bool,
}

/// Fills in what each state holds and what is behind each offer. An offer that does not fit is taken
/// out of its state, and the getters are added.
pub(super) fn walk(class: &mut Class, usage: &UsageClause) -> Walked {
    let offers = usage.offers();
    let mut walk = Walk {
        class,
        written: offers.iter().filter_map(|&it| Some((it.method()?.span, it))).collect(),
        named_for_type: OrderedSet::default(),
        pending: VecDeque::new(),
        reasons: OrderedMap::default(),
        contested: OrderedSet::default(),
        errors: Vec::new(),
    };
    walk.check_functions(usage);
    let mut has_constructors = true;
    for constructor in walk.class.constructors.clone() {
        has_constructors &= walk.constructor(&constructor);
    }
    walk.all_states();
    Walked { has_all_types: has_constructors && walk.contested.is_empty(), errors: walk.errors }
}

struct Walk<'a> {
    class: &'a mut Class,
    /// The offers of the usage, by the span of their method's name.
    written: OrderedMap<Span, &'a Branch>,
    /// The methods that the usage names, each with the type of the state that names it.
    named_for_type: OrderedSet<(TypeId, MethodId)>,
    /// The states whose type is known, and whose offers are still to be checked.
    pending: VecDeque<StateId>,
    /// For each state, the offer that first gave it its type.
    reasons: OrderedMap<StateId, Span>,
    /// The states that two types reach, where a method may be missing for that reason alone.
    contested: OrderedSet<StateId>,
    errors: Vec<Diagnostic>,
}

impl Walk<'_> {
    /// Refuses what the usage names and must not, and what it must name and does not.
    fn check_functions(&mut self, usage: &UsageClause) {
        let named: OrderedSet<&str> = usage.methods().into_iter().map(|it| &*it.text).collect();
        let notation = self.class.notation;
        for function in &self.class.description.functions {
            match (&function.unofferable, named.contains(&*function.name.text)) {
                (Some(reason), true) => {
                    self.errors.push(fit::unofferable(reason, notation).at(function));
                }
                (None, false) if let Some(misfit) = fit::forgotten(function, notation) => {
                    self.errors.push(misfit.at(function).related(usage.span, "the usage"));
                }
                _ => {}
            }
        }
    }

    fn all_states(&mut self) {
        for state in self.class.states.ids() {
            self.visit_pending();
            if !self.class.holds.contains_key(&state) {
                self.enter(state, self.likely_type(state), self.class.states[state].span);
            }
        }
        self.visit_pending();
        for state in self.class.holds.keys().copied().collect::<Vec<_>>() {
            let mut transitions = self.class.states[state].transitions.clone();
            for getter in self.getters(state) {
                transitions.extend(self.check_offer(state, getter));
            }
            self.class.states[state].set_transitions(transitions);
        }
    }

    fn visit_pending(&mut self) {
        while let Some(state) = self.pending.pop_front() {
            let ty = self.class.holds[&state];
            let written = self.class.states[state].transitions.clone();
            self.named_for_type.extend(written.iter().map(|offer| (ty, offer.method)));
            let checked =
                written.into_iter().filter_map(|offer| self.check_offer(state, offer)).collect();
            self.class.states[state].set_transitions(checked);
        }
    }

    /// For a state that only a conversion leads to: the first type that has all its methods.
    fn likely_type(&self, state: StateId) -> TypeId {
        let has_all = |&ty: &TypeId| {
            let mut offers = self.class.states[state].transitions.iter();
            offers.all(|offer| !self.functions(&offer.name, &|it| it.owner == ty).is_empty())
        };
        (0..self.class.description.types.len()).map(TypeId).find(has_all).unwrap_or(TypeId(0))
    }

    /// The positions of the functions that have this name, and are `wanted`.
    fn functions(&self, name: &str, wanted: &dyn Fn(&Function) -> bool) -> Vec<usize> {
        let all = self.class.description.functions.iter().enumerate();
        all.filter(|(_, it)| *it.name.text == *name && wanted(it)).map(|(at, _)| at).collect()
    }

    /// Tells whether it fits.
    fn constructor(&mut self, Constructor { method, name, gives }: &Constructor) -> bool {
        let functions = self.functions(&name.text, &|it| it.receiver == Receiver::None);
        if !self.can_offer(&functions) {
            return false;
        }
        for &at in &functions {
            match fit::constructed(&self.class.description.functions[at]) {
                Ok(ty) => self.enter(*gives, ty, name.span),
                Err(misfit) => {
                    self.report(misfit, at, name.span);
                    return false;
                }
            }
        }
        let offer = Offer { functions, labels: Vec::new(), choice: None };
        self.class.offers.insert((None, *method), offer);
        self.class.holds.contains_key(gives)
    }

    /// The `&self` methods that no state of their type names, as offers of `state`.
    fn getters(&self, state: StateId) -> Vec<Transition> {
        let ty = self.class.holds[&state];
        let is_linear = self.class.states[state].is_linear();
        let kind = if is_linear { OfferKind::Borrow } else { OfferKind::Step };
        let mut getters: OrderedMap<MethodId, Transition> = OrderedMap::default();
        for function in &self.class.description.functions {
            let (method, _) = self.class.methods[&function.name.text];
            if function.owner == ty
                && function.receiver == Receiver::Shared
                && function.unofferable.is_none()
                && !self.named_for_type.contains(&(ty, method))
            {
                let staying = Transition::staying(method, &function.name, state, false);
                getters.entry(method).or_insert(Transition { kind, is_implied: true, ..staying });
            }
        }
        getters.into_values().collect()
    }

    /// Checks one offer, and gives it with its state after a failure.
    fn check_offer(&mut self, state: StateId, mut transition: Transition) -> Option<Transition> {
        let functions = self.functions_behind(state, &transition)?;
        let written = self.written.get(&transition.span).copied();
        let (labels, choice) = labels(written, &transition);
        for &at in &functions {
            let states = &self.class.states;
            let fitting =
                Fitting { states, state, transition: &transition, written, labels: &labels };
            match fitting.fit(&self.class.description.functions[at]) {
                Ok(ways) => {
                    for (next, ty) in ways {
                        self.enter(next, ty, transition.span);
                    }
                }
                Err(misfit) => {
                    self.report(misfit, at, transition.span);
                    return None;
                }
            }
        }
        let offer = Offer { functions, labels, choice };
        if self.class.function(&offer).failure.is_some() && transition.failure.is_none() {
            let next = self.class.states[state].after_failure(state, transition.kind, Class::END);
            transition.failure = Some(next);
        }
        self.class.offers.insert((Some(state), transition.method), offer);
        Some(transition)
    }

    /// Gives nothing after an error.
    fn functions_behind(&mut self, state: StateId, transition: &Transition) -> Option<Vec<usize>> {
        let ty = self.class.holds[&state];
        let is_left_out = |it: &Function| transition.is_implied && it.unofferable.is_some();
        let mut functions = self.functions(&transition.name, &|it| {
            it.owner == ty && it.receiver != Receiver::None && !is_left_out(it)
        });
        if functions.is_empty() {
            functions = self.functions(&transition.name, &|it| it.owner == ty);
        }
        if functions.is_empty() && !self.contested.contains(&state) {
            self.report_missing(state, transition);
        }
        self.can_offer(&functions).then_some(functions)
    }

    /// Whether these functions, which have one name, can all be methods of one state.
    fn can_offer(&mut self, functions: &[usize]) -> bool {
        let mut rivals = OrderedMap::default();
        for function in functions.iter().map(|&at| &self.class.description.functions[at]) {
            // That has been reported already.
            if function.unofferable.is_some() {
                return false;
            }
            if let Some(key) = &function.rival_key
                && let Some(first) = rivals.insert(key, function.name.span)
            {
                let help = "a type has one function of each name, so give one of them another";
                self.errors.push(declared_twice(&function.name, first).help(help));
                return false;
            }
        }
        !functions.is_empty()
    }

    fn enter(&mut self, state: StateId, ty: TypeId, offer: Span) {
        let entered = &self.class.states[state];
        match self.class.holds.get(&state) {
            _ if entered.is_end() => {}
            None => {
                self.class.holds.insert(state, ty);
                self.reasons.insert(state, offer);
                self.pending.push_back(state);
            }
            Some(&known) if known != ty => {
                let first = &self.class.description.types[known.0].spelling;
                let second = &self.class.description.types[ty.0].spelling;
                let message = format!(
                    "the state `{}` would hold both `{first}` and `{second}`",
                    entered.name()
                );
                let error = Diagnostic::new(Code::BadUsage, entered.place(), message)
                    .related(self.reasons[&state], format!("this leads there with `{first}`"))
                    .related(offer, format!("this leads there with `{second}`"))
                    .help(self.help_for_two_types(state, [known, ty]));
                self.contested.insert(state);
                self.errors.push(error);
            }
            Some(_) => {}
        }
    }

    /// A block for `Reader<File>` that stands before the one for `Reader<R>` makes a type of its own.
    fn help_for_two_types(&self, state: StateId, mut types: [TypeId; 2]) -> String {
        types.sort_by_key(|ty| ty.0);
        let [earlier, later] = types.map(|ty| &self.class.description.types[ty.0]);
        let [special, general] = [&earlier.spelling, &later.spelling];
        let help = if self.class.states[state].is_linear() {
            "a state holds one Rust type, so give each way a state of its own"
        } else {
            "shared states with the same methods are one state, so name another method in one of them"
        };
        if later.has_parameters && special.split('<').next() == general.split('<').next() {
            format!(
                "if `{special}` is a case of `{general}`, put the block for `{general}` first; otherwise, {help}"
            )
        } else {
            help.to_owned()
        }
    }

    fn report_missing(&mut self, state: StateId, transition: &Transition) {
        let ty = &self.class.description.types[self.class.holds[&state].0].spelling;
        let message = format!(
            "the state `{}` holds `{ty}`, whose blocks have no method `{}`",
            self.class.states[state].name(),
            transition.name
        );
        let (_, other) = self.class.methods[&transition.name];
        let error = Diagnostic::new(Code::BadUsage, transition.span, message)
            .related(other, "this one is for another type")
            .help(format!("declare it in a block for `{ty}`"));
        self.errors.push(error);
    }

    fn report(&mut self, misfit: Misfit, function: usize, offer: Span) {
        let error = misfit.at(&self.class.description.functions[function]);
        self.errors.push(error.related(offer, "it is offered here"));
    }
}

/// Those of the choice that follows an offer, and the span of that choice, if it has labels.
fn labels(written: Option<&Branch>, transition: &Transition) -> (Vec<Label>, Option<Span>) {
    let Some(Branch::Call { next: Next::Labelled(sides, span), .. }) = written else {
        return (Vec::new(), None);
    };
    let next_states: OrderedMap<_, _> =
        transition.labels.iter().zip(transition.next.states()).collect();
    let labels = sides.iter().map(|side| Label {
        name: side.label.clone(),
        values: side.values,
        next: *next_states[&side.label.text],
    });
    (labels.collect(), Some(*span))
}
