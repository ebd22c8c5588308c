//! Builds the states of the classes that are written in Mool's terms, and finds subtypes.

use mool_usage::build::{Beginning, Failing, Members, Presence, Scope};

use super::Resolver;
use crate::diagnostic::{self, Code, Diagnostic};
use crate::ordered::OrderedMap;
use crate::program::{Base, ClassId, ClassKind, EnumId, MethodId, StateId, Symbol};
use crate::source::Span;
use crate::syntax::ast::{self, Branch, Name, Usage, UsageClause, UsageKind};
use crate::usage::{State, StateKind, States, Subtyping, Transition};
use crate::wording;

impl Resolver<'_> {
    pub(super) fn build_usages(&mut self) {
        for class in self.program.class_ids() {
            if self.program[class].rust().is_some() {
                continue;
            }
            let start = match self.classes[class.index()].syntax.map(|syntax| &syntax.usage) {
                Some(Some(clause)) => self.build_clause(class, clause),
                Some(None) => self.offer_everything(class),
                None => self.only_state_of_extern_type(class),
            };
            self.program[class].start = start;
        }
    }

    fn build_clause(&mut self, class: ClassId, clause: &UsageClause) -> Option<StateId> {
        let has_any = self.program[class].options.any;
        self.build(class, |scope, states, members| {
            let built = scope.clause(clause, states, members);
            members.diagnostics().extend(scope.objection_to_any().filter(|_| has_any));
            built.start.filter(|_| !built.has_errors)
        })
    }

    /// The one state of a class without a usage.
    fn offer_everything(&mut self, class: ClassId) -> Option<StateId> {
        let span = self.program[class].name.span;
        if self.program[class].options.any {
            self.error(Code::BadUsage, span, "the option `any` needs a usage");
        }
        let methods = self.program[class].methods.clone();
        let names = methods.iter().map(|&method| self.program[method].name.text.clone()).collect();
        let state = self.build(class, |scope, states, _| {
            Some(scope.shared_state(names, false, span, states))
        })?;
        let staying = |&id: &MethodId| {
            let method = &self.program[id];
            Transition::staying(id, &method.name, state, method.throws.is_some())
        };
        let transitions = methods.iter().map(staying).collect();
        self.program[state].set_transitions(transitions);
        Some(state)
    }

    /// It is `lin{end}`.
    fn only_state_of_extern_type(&mut self, class: ClassId) -> Option<StateId> {
        let state = State::new(class, StateKind::Stoppable, false, self.program[class].name.span);
        self.build(class, |_, states, _| Some(states.add(state)))
    }

    /// The state `U` of a type `C[U]`.
    pub(super) fn declared_state(&mut self, class: ClassId, usage: &Usage) -> Option<StateId> {
        let start = self.program[class].start?;
        match self.program[class].kind {
            ClassKind::ExternType(_) => {
                let is_only_state = matches!(&usage.kind,
                    UsageKind::State { linear: true, branches, .. } if matches!(branches[..], [Branch::Stop(_)]));
                if !is_only_state {
                    let message = "an extern type has no state but `lin{end}`";
                    self.error(Code::TypeMismatch, usage.span, message);
                }
                Some(start)
            }
            ClassKind::Rust(_) if !matches!(usage.kind, UsageKind::Named(_) | UsageKind::End) => {
                let message = "a state of a class with `impl` blocks cannot be written in a type";
                let error = Diagnostic::new(Code::BadUsage, usage.span, message);
                self.report(error.help("define it in the class's usage, and name it here"));
                None
            }
            _ => self.build(class, |scope, states, members| scope.inline(usage, states, members)),
        }
    }

    /// Lets `work` add states to a class, and records them, and the names of states that it used.
    fn build(
        &mut self,
        class: ClassId,
        work: impl FnOnce(&mut Scope, &mut States, &mut dyn Members) -> Option<StateId>,
    ) -> Option<StateId> {
        let mut scope = self.classes[class.index()].states.take()?;
        let mut states = std::mem::take(&mut self.program.states);
        let known = states.len() as u32;
        let state = work(&mut scope, &mut states, &mut ClassMembers { resolver: self, class });
        self.program[class].states.extend((known..states.len() as u32).map(StateId));
        self.program.states = states;
        let uses = scope.uses.drain(..).map(|it| (it.span, Symbol::State(it.state, it.definition)));
        self.program.references.extend(uses);
        self.classes[class.index()].states = Some(scope);
        state
    }

    pub(super) fn find_subtypes(&mut self) {
        let mut declared: OrderedMap<ClassId, Vec<StateId>> = OrderedMap::default();
        for &state in &self.declared {
            declared.entry(self.program[state].class).or_default().push(state);
        }
        let mut subtyping = Subtyping::default();
        for class in self.program.class_ids() {
            let declared = declared.get(&class).map_or(&[][..], Vec::as_slice);
            if let Err(limit) = self.find_subtypes_in(class, declared, &mut subtyping) {
                self.report(*limit);
                // Without the subtypes any verdict could be wrong, so no usage is checked.
                for class in &mut self.program.classes {
                    class.start = None;
                }
                return;
            }
        }
        // An error can hide that Mool code uses a class, so these wait until there is none.
        if !diagnostic::has_errors(&self.diagnostics) {
            for rust in self.program.classes.iter().filter_map(|class| class.rust()) {
                self.diagnostics.extend(rust.class.warnings_on_states(rust.is_used_by_mool));
            }
        }
    }

    fn find_subtypes_in(
        &mut self,
        class: ClassId,
        declared: &[StateId],
        subtyping: &mut Subtyping,
    ) -> Result<(), Box<Diagnostic>> {
        let found = match &mut self.program[class].kind {
            ClassKind::Rust(rust) => rust.find_subtypes(declared, subtyping)?,
            _ if declared.is_empty() => Vec::new(),
            _ => subtyping.find(self.program.protocol(class), declared, &|_, _| true)?,
        };
        for (state, subtypes) in found {
            self.program[state].subtypes = subtypes;
        }
        Ok(())
    }
}

/// The members of a class, for its usage.
struct ClassMembers<'r, 'a> {
    resolver: &'r mut Resolver<'a>,
    class: ClassId,
}

impl Members for ClassMembers<'_, '_> {
    fn diagnostics(&mut self) -> &mut Vec<Diagnostic> {
        &mut self.resolver.diagnostics
    }

    fn beginning(&self) -> Beginning {
        Beginning::NamedLikeClass
    }

    fn method(&mut self, name: &Name) -> Option<MethodId> {
        let method = self.resolver.find_method(self.class, name);
        if method.is_none() {
            self.resolver.report_unknown_method(Code::BadUsage, self.class, name);
        }
        method
    }

    fn constructor(&mut self, name: &Name) -> Presence {
        match self.resolver.find_method(self.class, name) {
            Some(_) => Presence::Present,
            None if self.resolver.program[self.class].incomplete => Presence::Unknown,
            None => Presence::Absent,
        }
    }

    fn failing(&self, method: MethodId) -> Failing {
        if self.resolver.program[method].throws.is_some() { Failing::Can } else { Failing::Cannot }
    }

    fn sides(&mut self, method: MethodId, choice: &ast::Next) -> Option<Vec<usize>> {
        let program = &self.resolver.program;
        let result = program[method].result;
        let (span, wanted) = match (choice, result.base) {
            (ast::Next::State(_), _) | (_, Base::Error) => return None,
            (ast::Next::Choice(..), Base::Bool) if !result.nullable => return Some(vec![0, 1]),
            (ast::Next::Labelled(sides, span), Base::Enum(id)) if !result.nullable => {
                return self.in_order_of_labels(id, sides, *span);
            }
            (ast::Next::Choice(_, span), _) => (*span, "`bool`"),
            (ast::Next::Labelled(_, span), _) => (*span, "an enum"),
        };
        let name = &program[method].name;
        let mark = if result.nullable { "?" } else { "" };
        let gives = format!("`{}` gives `{}{mark}`", name.text, program.base_name(result.base));
        let message = format!("this choice must follow a method that gives {wanted}");
        self.resolver
            .report(Diagnostic::new(Code::BadUsage, span, message).related(name.span, gives));
        None
    }
}

impl ClassMembers<'_, '_> {
    /// For each label of the enum, the position of its side.
    fn in_order_of_labels(
        &mut self,
        id: EnumId,
        sides: &[ast::Side],
        span: Span,
    ) -> Option<Vec<usize>> {
        let mut order = vec![None; self.resolver.program[id].labels.len()];
        let mut is_spelt_well = true;
        for (position, side) in sides.iter().enumerate() {
            match self.resolver.find_label(Code::BadUsage, id, &side.label) {
                Some(label) => order[label] = Some(position),
                None => is_spelt_well = false,
            }
        }
        if is_spelt_well && order.contains(&None) {
            let labels = self.resolver.program[id].labels.iter().zip(&order);
            let missing = labels.filter(|(_, side)| side.is_none()).map(|(it, _)| &it.name.text);
            let message = format!("this choice has no side for {}", wording::list(missing, "or"));
            self.resolver.error(Code::BadUsage, span, message);
        }
        order.into_iter().collect::<Option<_>>().filter(|_| is_spelt_well)
    }
}
