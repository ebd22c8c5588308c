//! What the labels of enums carry, and which enums are therefore linear.

use super::types::Bare;
use super::{Resolver, declare};
use crate::diagnostic::{Code, Diagnostic};
use crate::graph;
use crate::program::{Base, EnumId, Label, Type};
use crate::syntax::ast;
use crate::usage::StateKind;

impl Resolver<'_> {
    pub(super) fn declare_label(&mut self, id: EnumId, label: &ast::Label) {
        self.forget_reported_names();
        if &*label.name.text == "_" {
            self.error(Code::Syntax, label.name.span, "a label cannot be named `_`");
        }
        let position = self.program[id].labels.len();
        if let Err(twice) = declare(&mut self.enums[id.index()].labels, &label.name, position) {
            return self.report(*twice);
        }
        let values = label.values.iter().map(|ty| self.stateless_type(ty)).collect();
        self.program[id].labels.push(Label {
            doc: label.doc.clone(),
            name: label.name.clone(),
            values,
        });
    }

    pub(super) fn resolve_states_in_labels(&mut self, id: EnumId) {
        for syntax in self.enums[id.index()].syntax {
            let (label, span) = self.enums[id.index()].labels[&syntax.name.text];
            for (position, written) in
                syntax.values.iter().enumerate().filter(|_| span == syntax.name.span)
            {
                let ty = self.value_type(self.program[id].labels[label].values[position], written);
                self.program[id].labels[label].values[position] = ty;
            }
        }
    }

    fn value_type(&mut self, ty: Type, syntax: &ast::Type) -> Type {
        let ty = self.with_state(ty, syntax, Bare::Start);
        let inner = self.program.innermost(ty).base;
        if !self.program.is_extern_type(inner) {
            return ty;
        }
        let message = format!(
            "a label cannot carry `{}`, which is an extern type",
            self.program.base_name(inner)
        );
        let help = "carry an object of a class that holds it";
        self.report(Diagnostic::new(Code::TypeMismatch, syntax.span, message).help(help));
        Type::plain(Base::Error)
    }

    /// Reports each group of enums that contain one another, and finds the kind of each enum.
    pub(super) fn check_enums(&mut self) {
        let program = &self.program;
        let inner_enums = |label: &Label| -> Vec<usize> {
            let bases = label.values.iter().map(|&ty| program.innermost(ty).base);
            bases
                .filter_map(
                    |base| if let Base::Enum(inner) = base { Some(inner.index()) } else { None },
                )
                .collect()
        };
        let contained: Vec<Vec<usize>> = program
            .enums
            .iter()
            .map(|outer| outer.labels.iter().flat_map(inner_enums).collect())
            .collect();
        let component = graph::components(&contained);
        let mut is_reported = vec![false; component.len()];
        for (outer, declaration) in program.enums.iter().enumerate() {
            let on_cycle = |label: &&Label| {
                inner_enums(label).iter().any(|&inner| component[inner] == component[outer])
            };
            if let Some(label) = declaration.labels.iter().find(on_cycle)
                && !is_reported[component[outer]]
            {
                is_reported[component[outer]] = true;
                let message = format!("the enum `{}` contains itself", declaration.name.text);
                let diagnostic = Diagnostic::new(Code::TypeMismatch, label.name.span, message);
                self.diagnostics.push(diagnostic.help("use a class for a recursive structure"));
            }
        }
        for at in graph::successors_first(&component) {
            // Kinds are ordered from the strictest.
            let kinds = self.program.enums[at].values().map(|ty| self.program.kind_of(ty));
            self.program.enums[at].kind = kinds.min().unwrap_or(StateKind::Shared);
        }
    }
}
