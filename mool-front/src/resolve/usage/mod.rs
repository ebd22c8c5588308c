//! Builds the states of usage clauses, and of usages written inline in types.

mod builder;
mod transition;

use std::fmt::Write;
use std::sync::Arc;

use super::{Names, Resolver};
use crate::diagnostic::Code;
use crate::ordered::OrderedMap;
use crate::ordered::sorted_unique;
use crate::program::{ClassId, ClassKind, MethodId, StateId};
use crate::source::Span;
use crate::syntax::ast::{self, Branch, Name, Usage, UsageKind};
use crate::usage::{Next, State, StateKind, Transition};
use builder::Builder;

#[derive(Default)]
pub(super) struct StateScope {
    /// The constructor's state has a name at most, and no id.
    names: Names<Option<StateId>>,
    /// Valid shared states are equivalent exactly if they offer the same methods.
    shared: OrderedMap<Vec<Arc<str>>, StateId>,
    /// Inline usages by their spelling, so that each is one state however often it is written.
    inline: OrderedMap<String, Option<StateId>>,
}

impl Resolver<'_> {
    pub(super) fn build_usages(&mut self) {
        for class in self.program.class_ids() {
            let start = match self.classes[class.index()].syntax.map(|syntax| &syntax.usage) {
                Some(Some(clause)) => Builder::new(self, class, false).clause(clause),
                Some(None) => Some(self.offer_everything(class)),
                None => Some(self.add_state(
                    class,
                    StateKind::Stoppable,
                    false,
                    self.program[class].name.span,
                )),
            };
            self.program[class].start = start;
        }
    }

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

    fn staying(&self, method: MethodId, state: StateId, span: Span) -> Transition {
        Transition {
            method,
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
        let mut spelling = String::new();
        spell(usage, &mut spelling);
        if let ClassKind::ExternType(_) = self.program[class].kind {
            if spelling != "lin{end+}" {
                self.error(
                    Code::TypeMismatch,
                    usage.span,
                    "an extern type has no state but `lin{end}`",
                );
            }
            return Some(start);
        }
        let is_name = matches!(usage.kind, UsageKind::Named(_));
        if let Some(&known @ Some(_)) =
            self.classes[class.index()].states.inline.get(&spelling).filter(|_| !is_name)
        {
            return known;
        }
        let state = Builder::new(self, class, true).inline(usage);
        self.classes[class.index()].states.inline.insert(spelling, state);
        state
    }
}

/// Text that is the same for two usages exactly if they are written alike.
fn spell(usage: &Usage, out: &mut String) {
    let _ = match &usage.kind {
        UsageKind::State { linear, branches, .. } => {
            out.push_str(if *linear { "lin{" } else { "un{" });
            for branch in branches {
                match branch {
                    Branch::Stop(_) => out.push_str("end"),
                    Branch::Call { method, next, throws } => {
                        let _ = write!(out, "{};", method.text);
                        if let ast::Next::Labelled(sides, _) = next {
                            sides.iter().for_each(|(label, _)| out.extend([&*label.text, ":"]));
                        }
                        for continuation in continuations(next, &None) {
                            spell(continuation, out);
                            out.push(',');
                        }
                        out.push('!');
                        throws.iter().for_each(|failure| spell(failure, out));
                    }
                }
                out.push('+');
            }
            out.write_str("}")
        }
        UsageKind::Star(methods) => {
            write!(out, "*{:?}", methods.iter().map(|method| &method.text).collect::<Vec<_>>())
        }
        UsageKind::End => out.write_str("un{}"),
        UsageKind::Rec(name, body) => write!(out, "rec {}.", name.text).map(|()| spell(body, out)),
        UsageKind::Named(name) => out.write_str(&name.text),
        UsageKind::Broken => out.write_str("?"),
    };
}

fn continuations<'u>(next: &'u ast::Next, throws: &'u Option<Usage>) -> Vec<&'u Usage> {
    let mut all: Vec<&Usage> = match next {
        ast::Next::State(usage) => vec![usage],
        ast::Next::Choice(sides, _) => sides.iter().collect(),
        ast::Next::Labelled(sides, _) => sides.iter().map(|(_, usage)| usage).collect(),
    };
    all.extend(throws);
    all
}

fn offered(usage: &Usage) -> Vec<&Name> {
    match &usage.kind {
        UsageKind::State { branches, .. } => branches
            .iter()
            .filter_map(
                |branch| if let Branch::Call { method, .. } = branch { Some(method) } else { None },
            )
            .collect(),
        UsageKind::Star(methods) => methods.iter().collect(),
        _ => Vec::new(),
    }
}
