//! What a usage needs to know of the blocks, before the types of its states are known.

use mool_usage::automaton::MethodId;
use mool_usage::build::{Beginning, Failing, Members, Presence};
use mool_usage::diagnostic::{Code, Diagnostic};
use mool_usage::names::{self, Name, spellings};
use mool_usage::ordered::OrderedSet;
use mool_usage::source::Span;
use mool_usage::syntax::ast::Next;

use crate::class::{Class, Label};
use crate::description::{Notation, Receiver};

pub(super) struct BlockMembers<'a> {
    class: &'a Class,
    /// The unknown methods that have been reported.
    missing: OrderedSet<String>,
    pub diagnostics: Vec<Diagnostic>,
    pub uses: Vec<(Span, MethodId)>,
}

impl<'a> BlockMembers<'a> {
    pub fn new(class: &'a Class) -> Self {
        Self { class, missing: OrderedSet::default(), diagnostics: Vec::new(), uses: Vec::new() }
    }
}

impl Members for BlockMembers<'_> {
    fn diagnostics(&mut self) -> &mut Vec<Diagnostic> {
        &mut self.diagnostics
    }

    fn beginning(&self) -> Beginning {
        Beginning::Listed
    }

    fn method(&mut self, name: &Name) -> Option<MethodId> {
        if let Some(&(method, _)) = self.class.methods.get(&name.text) {
            self.uses.push((name.span, method));
            return Some(method);
        }
        if self.missing.insert(name.text.to_string()) {
            let message = format!("`{}` has no method `{}`", self.class.name.text, name.text);
            let known = spellings(&self.class.methods);
            let mut error = names::unknown(Code::BadUsage, name, message, known, &self.diagnostics);
            if self.class.notation == Notation::Attribute {
                error = error.note("the attribute sees only the `impl` block that it stands on");
            }
            self.diagnostics.push(error);
        }
        None
    }

    fn constructor(&mut self, name: &Name) -> Presence {
        let mut functions = self.class.description.functions.iter();
        if functions.any(|it| it.name.text == name.text && it.receiver == Receiver::None) {
            Presence::Present
        } else {
            Presence::Absent
        }
    }

    fn failing(&self, _: MethodId) -> Failing {
        Failing::Unknown
    }

    fn sides(&mut self, _: MethodId, choice: &Next) -> Option<Vec<usize>> {
        let mut order: Vec<usize> = (0..choice.usages().len()).collect();
        if let Next::Labelled(sides, _) = choice {
            order.sort_by(|&a, &b| Label::order(&sides[a].label, &sides[b].label));
        }
        Some(order)
    }
}
