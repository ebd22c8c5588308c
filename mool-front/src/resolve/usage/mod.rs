//! Builds the states of usage clauses, and of usages written inline in types.

mod borrow;
mod builder;
mod constructor;
mod transition;

use std::sync::Arc;

use super::{Names, Resolver};
use crate::diagnostic::{Code, Diagnostic};
use crate::ordered::{OrderedMap, sorted_unique};
use crate::program::{ClassId, ClassKind, MethodId, StateId};
use crate::source::Span;
use crate::syntax::ast::{self, Branch, Name, Usage, UsageKind};
use crate::usage::{Next, OfferKind, State, StateKind, Transition};
use builder::Builder;

#[derive(Default)]
pub(super) struct StateScope {
    /// The states that the class's usage names. The one before the constructor has no id.
    names: Names<Option<StateId>>,
    /// Shared states by the methods that they offer, since two with the same methods are equivalent.
    shared: OrderedMap<Vec<Arc<str>>, StateId>,
    /// Inline usages by their spelling, so that each is one state however often it is written.
    inline: OrderedMap<String, Option<StateId>>,
    /// The offers of `* = …`.
    everywhere: Vec<borrow::Everywhere>,
}

impl Resolver<'_> {
    pub(super) fn build_usages(&mut self) {
        for class in self.program.class_ids() {
            let is_rust = self.program[class].rust().is_some();
            let start = match self.classes[class.index()].syntax.map(|syntax| &syntax.usage) {
                _ if is_rust && self.program[class].incomplete => None,
                Some(None) if is_rust => {
                    let name = &self.program[class].name;
                    let message = format!("`{}` has `impl` blocks, but no usage", name.text);
                    let help = "begin it with its constructors, as in `usage lin{new; Ready} where Ready = …;`";
                    self.report(Diagnostic::new(Code::BadUsage, name.span, message).help(help));
                    None
                }
                Some(Some(clause)) => Builder::new(self, class, false).clause(clause),
                Some(None) => Some(self.offer_everything(class)),
                // An extern type, whose usage is `lin{end}`.
                None => Some(self.add_state(
                    class,
                    StateKind::Stoppable,
                    false,
                    self.program[class].name.span,
                )),
            };
            self.program[class].start = start;
            self.check_any(class);
        }
    }

    fn check_any(&mut self, class: ClassId) {
        let declared = &self.program[class];
        let clash = self.classes[class.index()].states.names.get("Any");
        let (span, message) = match clash {
            _ if !declared.options.any => return,
            _ if declared.usage.is_none() => (declared.name.span, "the option `any` needs a usage"),
            Some(&(_, span)) => {
                (span, "the option `any` makes an enum `Any`, so no state can have that name")
            }
            None => return,
        };
        self.error(Code::BadUsage, span, message);
    }

    /// The one state of a class without a usage.
    fn offer_everything(&mut self, class: ClassId) -> StateId {
        let methods = self.program[class].methods.clone();
        let names = methods.iter().map(|&method| self.program[method].name.text.clone()).collect();
        let state = self.shared_state(class, names, false, self.program[class].name.span);
        let transitions = methods
            .iter()
            .map(|&method| self.staying(method, state, self.program[method].name.span))
            .collect();
        self.program[state].offer(transitions);
        state
    }

    /// A transition that leads back to `state`, on a failure too.
    pub(super) fn staying(&self, method: MethodId, state: StateId, span: Span) -> Transition {
        Transition {
            method,
            kind: OfferKind::Step,
            is_implied: false,
            next: Next::State(state),
            failure: self.program[method].throws.map(|_| state),
            span,
        }
    }

    fn add_state(&mut self, class: ClassId, kind: StateKind, inline: bool, span: Span) -> StateId {
        let state = StateId(self.program.states.len() as u32);
        self.program.states.push(State::new(class, kind, inline, span));
        self.program[class].states.push(state);
        state
    }

    fn shared_state(
        &mut self,
        class: ClassId,
        methods: Vec<Arc<str>>,
        inline: bool,
        span: Span,
    ) -> StateId {
        if methods.is_empty() {
            return self.program[class].end;
        }
        let methods = sorted_unique(methods);
        let known = self.classes[class.index()].states.shared.get(&methods).copied();
        let state = known.unwrap_or_else(|| self.add_state(class, StateKind::Shared, inline, span));
        self.classes[class.index()].states.shared.insert(methods, state);
        state
    }

    /// The state `U` of a type `C[U]`.
    pub(super) fn declared_state(&mut self, class: ClassId, usage: &Usage) -> Option<StateId> {
        let start = self.program[class].start?;
        if let ClassKind::ExternType(_) = self.program[class].kind {
            let is_only_state = match &usage.kind {
                UsageKind::State { linear: true, branches, .. } => {
                    matches!(branches[..], [Branch::Stop(_)])
                }
                _ => false,
            };
            if !is_only_state {
                self.error(
                    Code::TypeMismatch,
                    usage.span,
                    "an extern type has no state but `lin{end}`",
                );
            }
            return Some(start);
        }
        if self.program[class].rust().is_some()
            && !matches!(usage.kind, UsageKind::Named(_) | UsageKind::End)
        {
            let error = Diagnostic::new(
                Code::BadUsage,
                usage.span,
                "a state of a class with `impl` blocks cannot be written in a type",
            );
            self.report(error.help("define it in the class's usage, and name it here"));
            return None;
        }
        let mut spelling = String::new();
        spell(usage, &mut spelling);
        // A name is looked up each time, so that each use of it is recorded.
        let is_name = matches!(usage.kind, UsageKind::Named(_));
        let known = self.classes[class.index()].states.inline.get(&spelling);
        if let Some(&Some(state)) = known
            && !is_name
        {
            return Some(state);
        }
        let state = Builder::new(self, class, true).inline(usage);
        self.classes[class.index()].states.inline.insert(spelling, state);
        state
    }
}

/// Text that is the same for two usages exactly if they are written alike.
fn spell(usage: &Usage, out: &mut String) {
    match &usage.kind {
        UsageKind::State { linear, branches, .. } => {
            out.push_str(if *linear { "lin{" } else { "un{" });
            for branch in branches {
                spell_branch(branch, out);
                out.push('+');
            }
            out.push('}');
        }
        UsageKind::Star(methods) => {
            out.push_str("*{");
            for method in methods {
                out.push_str(&method.text);
                out.push('+');
            }
            out.push('}');
        }
        UsageKind::End => out.push_str("un{}"),
        UsageKind::Rec(name, body) => {
            out.push_str(&format!("rec {}.", name.text));
            spell(body, out);
        }
        UsageKind::Named(name) => out.push_str(&name.text),
        UsageKind::Broken => out.push('?'),
    }
}

fn spell_branch(branch: &Branch, out: &mut String) {
    let (method, next, throws) = match branch {
        Branch::Call { method, next, throws } => (method, next, throws),
        Branch::Borrow { method, is_mutable } => {
            return out.extend([borrow::kind(*is_mutable).prefix(), &method.text]);
        }
        Branch::Stop(_) => return out.push_str("end"),
    };
    out.push_str(&method.text);
    out.push(';');
    if let ast::Next::Labelled(sides, _) = next {
        for ast::Side { label, .. } in sides {
            out.push_str(&label.text);
            out.push(':');
        }
    }
    for continuation in next.usages() {
        spell(continuation, out);
        out.push(',');
    }
    if let Some(failure) = throws {
        out.push('!');
        spell(failure, out);
    }
}

/// The methods that a usage names, if it is written out.
fn offered(usage: &Usage) -> Vec<&Name> {
    match &usage.kind {
        UsageKind::State { branches, .. } => branches.iter().filter_map(Branch::method).collect(),
        UsageKind::Star(methods) => methods.iter().collect(),
        _ => Vec::new(),
    }
}
