//! Checks that the usage of an extern class fits its Rust `impl` blocks.
//!
//! The usage is first built over one stand-in method for each name. Then this pass walks it from the
//! constructors, and finds the Rust type that each state holds, since that decides which function a
//! name means:
//!
//! ```text
//! usage lin{new; Start} where            impl Offer   { fn new() -> Self;       Start holds an Offer
//!     Start = lin{accept; Live}                         fn accept(self) -> Link; }  Live holds a Link
//!     Live = lin{close; end};            impl Link    { fn close(self); }
//! ```
//!
//! `fit` has the rules for one offer, and `view` gives each its method as Mool code sees it.

mod fit;
mod view;

use std::collections::VecDeque;

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{
    Base, ClassId, ClassKind, Implementation, Method, MethodId, RustClass, RustMethod, RustOffer,
    StateId, Type,
};
use crate::rust::{Description, Function, Receiver, TypeId};
use crate::source::Span;
use crate::syntax::ast::{self, Branch};
use crate::usage::{OfferKind, Transition};
use fit::{Misfit, Offer};

impl Resolver<'_> {
    pub(super) fn declare_stand_ins(&mut self, class: ClassId, description: &Description) {
        for Function { name, doc, .. } in &description.functions {
            if self.classes[class.index()].methods.contains_key(&name.text) {
                continue;
            }
            let stand_in = Method {
                doc: doc.clone(),
                attributes: Vec::new(),
                name: name.clone(),
                class: Some(class),
                sync: false,
                params: Vec::new(),
                result: Type::plain(Base::Error),
                throws: None,
                implementation: Implementation::Rust(RustMethod::default()),
                span: name.span,
            };
            let id = self.push_method(stand_in, None);
            self.classes[class.index()].methods.insert(name.text.clone(), (id, name.span));
        }
    }

    /// Whether Mool code can name a class here, which is reported if not.
    pub(super) fn can_use(&mut self, class: ClassId, name: &ast::Name) -> bool {
        let ClassKind::Rust(rust) = &mut self.program[class].kind else { return true };
        rust.is_used_by_mool = true;
        let Some(ty) = rust.description.types.iter().find(|ty| ty.has_parameters) else {
            return true;
        };
        let message = format!("Mool code cannot use `{}`, whose states have parameters", name.text);
        let error = Diagnostic::new(Code::TypeMismatch, name.span, message)
            .related(ty.span, format!("they are those of `{}`", ty.spelling))
            .help("write the block for one type, with its arguments filled in");
        if self.reported.insert(name.text.clone()) {
            self.report(error);
        }
        false
    }

    pub(super) fn fit_rust_classes(&mut self) {
        for class in self.program.class_ids() {
            let clause = self.classes[class.index()].syntax.and_then(|it| it.usage.as_ref());
            match (clause, self.program[class].start) {
                _ if self.program[class].rust().is_none() => {}
                (Some(clause), Some(_)) => self.fit_rust_class(class, clause),
                // The stand-ins say nothing of any call.
                _ => self.program[class].incomplete = true,
            }
        }
    }

    fn fit_rust_class(&mut self, class: ClassId, clause: &ast::UsageClause) {
        let Some(rust) = self.program[class].rust().cloned() else { return };
        let offers = clause.offers();
        let written =
            offers.iter().filter_map(|&offer| Some((offer.method()?.span, offer))).collect();
        let description = rust.description.clone();
        let earlier_errors = self.diagnostics.len();
        let mut walk = Walk {
            resolver: self,
            class,
            description: &description,
            written,
            named: clause.methods().into_iter().map(|name| &*name.text).collect(),
            named_for_type: OrderedSet::default(),
            rust,
            pending: VecDeque::new(),
            reasons: OrderedMap::default(),
            contested: OrderedSet::default(),
        };
        walk.check_unnamed(clause.span);
        walk.all_states();
        let rust = walk.rust;
        if self.diagnostics.len() > earlier_errors {
            self.program[class].start = None;
            self.program[class].incomplete = true;
            return;
        }
        self.diagnostics.extend(never_offered(&rust));
        // Rust callers get a `From` into each of these from its subtypes.
        let named = rust.holds.keys().filter(|&&state| !self.program[state].names.is_empty());
        self.declared.extend(named.copied().collect::<Vec<_>>());
        self.program[class].kind = ClassKind::Rust(Box::new(rust));
    }
}

/// Warns of each method that the usage names only for another type, or whose type no state holds.
fn never_offered(rust: &RustClass) -> Vec<Diagnostic> {
    let offered: OrderedSet<usize> =
        rust.offers.values().flat_map(|offer| offer.functions.iter().copied()).collect();
    let mut warnings = Vec::new();
    for (at, function) in rust.description.functions.iter().enumerate() {
        if offered.contains(&at) || function.is_associated {
            continue;
        }
        let (name, ty) = (&function.name, &rust.description.types[function.owner.0].spelling);
        let note = if rust.holds.values().any(|&held| held == function.owner) {
            format!("no state that holds `{ty}` names it")
        } else {
            format!("no state holds `{ty}`; types are compared as they are spelt")
        };
        let message = format!("no state offers this `{}`", name.text);
        warnings.push(Diagnostic::new(Code::UnusedMethod, name.span, message).note(note));
    }
    warnings
}

struct Walk<'r, 'a> {
    resolver: &'r mut Resolver<'a>,
    class: ClassId,
    description: &'r Description,
    /// The offers of the usage, by the span of their method's name.
    written: OrderedMap<Span, &'r Branch>,
    /// The methods that the usage names.
    named: OrderedSet<&'r str>,
    /// The same as stand-ins, each with the type of the state that names it.
    named_for_type: OrderedSet<(TypeId, MethodId)>,
    rust: RustClass,
    /// The states whose type is known, and whose offers are still to be checked.
    pending: VecDeque<StateId>,
    /// For each state, the offer that first gave it its type.
    reasons: OrderedMap<StateId, Span>,
    /// The states that two types reach, where a method may be missing for that reason alone.
    contested: OrderedSet<StateId>,
}

impl Walk<'_, '_> {
    fn check_unnamed(&mut self, usage: Span) {
        for function in &self.description.functions {
            let is_named = self.named.contains(&*function.name.text);
            if let Some(misfit) = fit::refusal(function, is_named, self.rust.is_attribute) {
                let error = misfit.at(function);
                self.resolver.report(if is_named {
                    error
                } else {
                    error.related(usage, "the usage")
                });
            }
        }
    }

    fn all_states(&mut self) {
        for (stand_in, name, state) in
            self.resolver.classes[self.class.index()].constructors.clone()
        {
            self.constructor(stand_in, name, state);
        }
        for state in self.resolver.program[self.class].states.clone() {
            self.visit_pending();
            if !self.resolver.program[state].is_end() && !self.rust.holds.contains_key(&state) {
                self.enter(state, self.likely_type(state), self.resolver.program[state].span);
            }
        }
        self.visit_pending();
        for state in self.rust.holds.keys().copied().collect::<Vec<_>>() {
            let mut transitions = self.resolver.program[state].transitions.clone();
            for getter in self.getters(state) {
                transitions.extend(self.offer(state, getter));
            }
            self.resolver.program[state].offer(transitions);
        }
    }

    fn visit_pending(&mut self) {
        while let Some(state) = self.pending.pop_front() {
            let (ty, written) =
                (self.rust.holds[&state], self.resolver.program[state].transitions.clone());
            self.named_for_type.extend(written.iter().map(|offer| (ty, offer.method)));
            let checked = written.into_iter().filter_map(|offer| self.offer(state, offer));
            let checked = checked.collect();
            self.resolver.program[state].offer(checked);
        }
    }

    /// For a state that only a conversion leads to: the first type that has all its methods.
    fn likely_type(&self, state: StateId) -> TypeId {
        let has_all = |&ty: &TypeId| {
            let mut offers = self.resolver.program[state].transitions.iter();
            offers.all(|offer| !self.functions(offer.method, |it| it.owner == ty).is_empty())
        };
        (0..self.description.types.len()).map(TypeId).find(has_all).unwrap_or(TypeId(0))
    }

    /// The positions of the functions that have the name of `method`, and are `wanted`.
    fn functions(&self, method: MethodId, wanted: impl Fn(&Function) -> bool) -> Vec<usize> {
        let name = &self.resolver.program[method].name.text;
        let all = self.description.functions.iter().enumerate();
        all.filter(|(_, it)| it.name.text == *name && wanted(it)).map(|(at, _)| at).collect()
    }

    fn constructor(&mut self, stand_in: MethodId, name: Span, state: StateId) {
        let functions = self.functions(stand_in, |it| it.receiver == Receiver::None);
        for &at in &functions {
            let function = &self.description.functions[at];
            match fit::constructed(function) {
                Ok(ty) => self.enter(state, ty, name),
                Err(misfit) => return self.misfit(misfit, function, name),
            }
        }
        let Some(&first) = functions.first() else { return };
        let method =
            self.resolver.view_of_constructor(stand_in, &self.description.functions[first], state);
        self.rust.constructors.push((method, state));
        self.rust.offers.insert((None, method), RustOffer { functions, labels: Vec::new() });
    }

    /// The `&self` methods that no state of their type names, as offers of `state`.
    fn getters(&self, state: StateId) -> Vec<Transition> {
        let ty = self.rust.holds[&state];
        let is_linear = self.resolver.program[state].is_linear();
        let mut getters: OrderedMap<MethodId, Transition> = OrderedMap::default();
        for Function { name, owner, receiver, is_unsafe, .. } in &self.description.functions {
            let method = self.resolver.classes[self.class.index()].methods[&name.text].0;
            if *owner == ty
                && *receiver == Receiver::Shared
                && !is_unsafe
                && !self.named_for_type.contains(&(ty, method))
            {
                let kind = if is_linear { OfferKind::Borrow } else { OfferKind::Step };
                let staying = self.resolver.staying(method, state, name.span);
                getters.entry(method).or_insert(Transition { kind, is_implied: true, ..staying });
            }
        }
        getters.into_values().collect()
    }

    /// Checks one offer, and gives it with its own method and its state after a failure.
    fn offer(&mut self, state: StateId, transition: Transition) -> Option<Transition> {
        let ty = self.rust.holds[&state];
        let mut functions =
            self.functions(transition.method, |it| it.owner == ty && it.receiver != Receiver::None);
        if functions.is_empty() {
            functions = self.functions(transition.method, |it| it.owner == ty);
        }
        let Some(&first) = functions.first() else {
            if !self.contested.contains(&state) {
                self.missing(state, &transition);
            }
            return None;
        };
        let written = self.written.get(&transition.span).copied();
        for &at in &functions {
            let function = &self.description.functions[at];
            let offer =
                Offer { program: &self.resolver.program, state, transition: &transition, written };
            match offer.fit(function) {
                Ok(ways) => {
                    for (next, ty) in ways {
                        self.enter(next, ty, transition.span);
                    }
                }
                Err(misfit) => {
                    self.misfit(misfit, function, transition.span);
                    return None;
                }
            }
        }
        let function = &self.description.functions[first];
        let (transition, labels) =
            self.resolver.view_of_offer(state, transition, written, function)?;
        self.rust.offers.insert((Some(state), transition.method), RustOffer { functions, labels });
        Some(transition)
    }

    fn enter(&mut self, state: StateId, ty: TypeId, offer: Span) {
        let program = &self.resolver.program;
        match self.rust.holds.get(&state) {
            _ if program[state].is_end() => {}
            None => {
                self.rust.holds.insert(state, ty);
                self.reasons.insert(state, offer);
                self.pending.push_back(state);
            }
            Some(&known) if known != ty => {
                let [first, second] = [known, ty].map(|ty| &self.description.types[ty.0].spelling);
                let place =
                    program[state].names.first().map_or(program[state].span, |name| name.span);
                let message = format!(
                    "the state `{}` would hold both `{first}` and `{second}`",
                    program.state_name(state)
                );
                let error = Diagnostic::new(Code::BadUsage, place, message)
                    .related(self.reasons[&state], format!("this leads there with `{first}`"))
                    .related(offer, format!("this leads there with `{second}`"))
                    .help(self.help_for_two_types([known, ty]));
                self.contested.insert(state);
                self.resolver.report(error);
            }
            Some(_) => {}
        }
    }

    /// A block for `Reader<File>` that stands before the one for `Reader<R>` makes a type of its own.
    fn help_for_two_types(&self, mut types: [TypeId; 2]) -> String {
        types.sort_by_key(|ty| ty.0);
        let [earlier, later] = types.map(|ty| &self.description.types[ty.0]);
        let [special, general] = [&earlier.spelling, &later.spelling];
        let help = "a state holds one Rust type, so give each way a state of its own";
        if later.has_parameters && special.split('<').next() == general.split('<').next() {
            format!(
                "if `{special}` is a case of `{general}`, put the block for `{general}` first; otherwise, {help}"
            )
        } else {
            help.to_owned()
        }
    }

    fn missing(&mut self, state: StateId, transition: &Transition) {
        let program = &self.resolver.program;
        let (name, ty) =
            (&program[transition.method].name, &self.description.types[self.rust.holds[&state].0]);
        let message = format!(
            "the state `{}` holds `{}`, whose blocks have no method `{}`",
            program.state_name(state),
            ty.spelling,
            name.text
        );
        let error = Diagnostic::new(Code::BadUsage, transition.span, message)
            .related(name.span, "this one is for another type")
            .help(format!("declare it in a block for `{}`", ty.spelling));
        self.resolver.report(error);
    }

    fn misfit(&mut self, misfit: Misfit, function: &Function, offer: Span) {
        // Such a function has been reported already.
        if !function.is_unsafe && function.receiver != Receiver::Other {
            self.resolver.report(misfit.at(function).related(offer, "it is offered here"));
        }
    }
}
