//! Checks that a usage fits its `impl` blocks.
//!
//! The usage is first built over the names of the functions alone. Then `walk` finds the Rust type
//! that each state holds, since that decides which function a name means, and `fit` has the rules for
//! one offer.

mod fit;
mod members;
mod walk;

use members::BlockMembers;
use mool_usage::automaton::{ClassId, MethodId, StateId, States, Subtyping};
use mool_usage::build::Scope;
use mool_usage::diagnostic::{Code, Diagnostic};
use mool_usage::names::Names;
use mool_usage::ordered::{OrderedMap, OrderedSet};
use mool_usage::syntax::ast::UsageClause;
use mool_usage::warnings;

use crate::class::{Class, Declaration, Health};
use crate::describe::Reader;
use crate::description::Description;

impl Class {
    /// Reports its errors to the `reader`. After it, call [`Self::find_subtypes`].
    pub fn check(declaration: &Declaration, reader: &mut Reader) -> Self {
        let earlier = reader.diagnostics.len();
        let blocks = reader.blocks(declaration);
        let description = blocks.as_ref().map(|blocks| reader.describe(declaration, blocks));
        let mut class = Self::declared(declaration, description.unwrap_or_default());
        let mut scope = Scope::new(ClassId(0), declaration.name, &mut class.states);
        let mut errors = Errors { is_clean: reader.diagnostics.len() == earlier, reader };
        match declaration.usage {
            _ if blocks.is_none() => {}
            Some(usage) => class.build_and_fit(usage, &mut scope, &mut errors),
            None => errors.add_step(vec![no_usage(declaration)]),
        }
        class.state_ids = class.states.ids().collect();
        class.state_uses = scope.uses;
        class
    }

    fn declared(declaration: &Declaration, description: Description) -> Self {
        let mut methods = Names::default();
        for function in &description.functions {
            let id = MethodId(methods.len() as u32);
            methods.entry(function.name.text.clone()).or_insert((id, function.name.span));
        }
        Self {
            notation: declaration.notation,
            doc: declaration.doc.clone(),
            visibility: declaration.visibility,
            options: declaration.options.clone(),
            name: declaration.name.clone(),
            blocks: declaration.blocks.to_vec(),
            description,
            health: Health::Broken,
            methods,
            states: States::default(),
            state_ids: Vec::new(),
            start: None,
            constructors: Vec::new(),
            holds: OrderedMap::default(),
            offers: OrderedMap::default(),
            method_uses: Vec::new(),
            state_uses: Vec::new(),
        }
    }

    fn build_and_fit(&mut self, usage: &UsageClause, scope: &mut Scope, errors: &mut Errors) {
        let mut states = std::mem::take(&mut self.states);
        let mut members = BlockMembers::new(self);
        let built = scope.clause(usage, &mut states, &mut members);
        let BlockMembers { mut diagnostics, uses, .. } = members;
        let objection_to_any = scope.objection_to_any().filter(|_| self.options.any);
        let has_all_names = objection_to_any.is_none() && built.has_all_names;
        diagnostics.extend(objection_to_any);
        errors.add_step(diagnostics);
        // A syntax error in the usage has been reported by the parser.
        errors.is_clean &= !built.has_errors;
        self.states = states;
        self.method_uses = uses;
        self.start = built.start;
        self.constructors = built.constructors;

        let walked = walk::walk(self, usage);
        errors.add_step(walked.errors);
        if errors.is_clean {
            self.health = Health::Sound;
            errors.reader.diagnostics.extend(self.never_offered());
        } else if has_all_names && walked.has_all_types {
            self.health = Health::Partial;
        }
    }

    /// Warns of each function that the usage names only for another type, or whose type no state holds.
    fn never_offered(&self) -> Vec<Diagnostic> {
        let offered: OrderedSet<usize> =
            self.offers.values().flat_map(|offer| offer.functions.iter().copied()).collect();
        let mut warnings = Vec::new();
        for (at, function) in self.description.functions.iter().enumerate() {
            if offered.contains(&at) || function.is_associated {
                continue;
            }
            let ty = &self.description.types[function.owner.0].spelling;
            let note = if let Some(reason) = &function.unofferable {
                format!("it {}", fit::problem(reason))
            } else if self.holds.values().any(|&held| held == function.owner) {
                format!("no state that holds `{ty}` names it")
            } else {
                format!("no state holds `{ty}`; types are compared as they are spelt")
            };
            let message = format!("no state offers this `{}`", function.name.text);
            warnings
                .push(Diagnostic::new(Code::UnusedMethod, function.name.span, message).note(note));
        }
        warnings
    }

    /// Finds the subtypes of each state that has a name, and of those that Mool code has `declared`.
    /// Rust callers get a `From` for each.
    pub fn find_subtypes(
        &mut self,
        declared: &[StateId],
        subtyping: &mut Subtyping,
    ) -> Result<(), Box<Diagnostic>> {
        let mut supertypes: Vec<StateId> = self.holds.keys().copied().collect();
        supertypes
            .retain(|state| !self.states[*state].names.is_empty() || declared.contains(state));
        let hold_one_type = |a, b| self.holds.get(&a) == self.holds.get(&b);
        for (state, subtypes) in subtyping.find(self.protocol(), &supertypes, &hold_one_type)? {
            self.states[state].subtypes = subtypes;
        }
        Ok(())
    }

    /// The warnings on the states of a sound class, whose subtypes have been found. Where Mool code
    /// uses it, an extern may give an object in any state.
    pub fn warnings_on_states(&self, is_used_by_mool: bool) -> Vec<Diagnostic> {
        let protocol = self.protocol();
        let first = self.first_states();
        let mut found = warnings::endless_states(protocol, &first, &|_| true);
        if !is_used_by_mool {
            let reached = warnings::reached_from(protocol, &first);
            let note = "no call that can happen leads there";
            found.extend(warnings::unreached_states(protocol, &|it| reached.contains(&it), note));
        }
        found
    }
}

/// The errors of a step may come from those of an earlier one, so only the first step that has any
/// reports them. The later steps still run, to find out how much of the class can be written.
struct Errors<'r, 'a> {
    reader: &'r mut Reader<'a>,
    /// No step has had an error yet.
    is_clean: bool,
}

impl Errors<'_, '_> {
    fn add_step(&mut self, errors: Vec<Diagnostic>) {
        if self.is_clean {
            self.is_clean = errors.is_empty();
            self.reader.diagnostics.extend(errors);
        }
    }
}

fn no_usage(Declaration { name, .. }: &Declaration) -> Diagnostic {
    let message = format!("`{}` has `impl` blocks, but no usage", name.text);
    let help = "begin it with its constructors, as in `usage lin{new; Ready} where Ready = …;`";
    Diagnostic::new(Code::BadUsage, name.span, message).help(help)
}
