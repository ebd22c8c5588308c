//! `switch`, and the names in its patterns.

use super::body::BodyResolver;
use super::expr::poison;
use super::{Names, declare};
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Base, Case, Expr, LocalId, StmtKind, Type};
use crate::syntax::ast;
use crate::wording;

impl BodyResolver<'_, '_> {
    pub(super) fn switch(
        &mut self,
        subject: &ast::Expr,
        cases: &[ast::Case],
        is_last: bool,
    ) -> StmtKind {
        if let ast::ExprKind::Call(_, name, _) = &subject.without_parens().kind {
            self.switched_on = Some(name.span);
        }
        let mut subject = self.expr(subject);
        if !matches!(subject.ty, Base::Enum(_) | Base::Error) {
            let message = format!(
                "`switch` takes an enum, not `{}`",
                self.outer.program.base_name(subject.ty)
            );
            self.outer.error(Code::TypeMismatch, subject.span, message);
            subject = poison(subject.span, [&subject]);
        }
        let labels = self.case_labels(&subject, cases);
        let before = self.reachable;
        let mut after = false;
        let mut resolved = Vec::new();
        for (case, labels) in cases.iter().zip(labels) {
            self.reachable = before;
            resolved.push(self.scoped(|this| {
                let bindings = this.bindings(subject.ty, case, &labels);
                Case {
                    labels,
                    bindings,
                    span: case.labels[0].span,
                    body: this.branch(&case.body, is_last),
                }
            }));
            after |= self.reachable;
        }
        self.reachable = after;
        StmtKind::Switch(subject, resolved)
    }

    /// The labels that each case takes. `_` takes all that no case names.
    fn case_labels(&mut self, subject: &Expr, cases: &[ast::Case]) -> Vec<Vec<usize>> {
        let mut labels = vec![Vec::new(); cases.len()];
        let Base::Enum(id) = subject.ty else { return labels };
        let mut is_named = vec![false; self.outer.program[id].labels.len()];
        let mut seen = Names::default();
        let mut default = None;
        let mut is_spelt_well = true;
        for (position, case) in cases.iter().enumerate() {
            for name in &case.labels {
                if let Err(mut twice) = declare(&mut seen, name, ()) {
                    twice.message = format!("this `switch` has two cases for `{}`", name.text);
                    self.outer.report(*twice);
                    is_spelt_well = false;
                } else if &*name.text == "_" {
                    default = Some(position);
                } else if let Some(label) = self.outer.find_label(Code::UnknownName, id, name) {
                    is_named[label] = true;
                    labels[position].push(label);
                } else {
                    is_spelt_well = false;
                }
            }
        }
        let others: Vec<usize> = (0..is_named.len()).filter(|&label| !is_named[label]).collect();
        if let Some(default) = default {
            labels[default].extend(others);
        } else if !others.is_empty() && is_spelt_well {
            let missing =
                others.iter().map(|&label| &self.outer.program[id].labels[label].name.text);
            let message = format!("this `switch` has no case for {}", wording::list(missing, "or"));
            self.outer.report(
                Diagnostic::new(Code::TypeMismatch, subject.span, message)
                    .help("add a case for each label, or `case _`"),
            );
        }
        labels
    }

    fn bindings(
        &mut self,
        subject: Base,
        case: &ast::Case,
        labels: &[usize],
    ) -> Vec<Option<LocalId>> {
        let name = &case.labels[0];
        let names = &case.bindings;
        let is_default = &*name.text == "_";
        let label = labels.first().filter(|_| !is_default);
        let mut types =
            label.map_or(&[][..], |&label| self.outer.program.payload(subject, label)).to_vec();
        if !names.is_empty() && names.len() != types.len() {
            let message = match types.len() {
                0 => format!("`{}` carries no value to name", name.text),
                count => format!(
                    "`{}` carries {}, but this names {}",
                    name.text,
                    wording::count(count, "value"),
                    names.len()
                ),
            };
            if is_default || label.is_some() {
                self.outer.error(Code::TypeMismatch, name.span, message);
            }
            types = vec![Type::plain(Base::Error); names.len()];
        }
        let bind = |(name, ty): (&ast::Name, Type)| {
            let is_skipped = names.len() > 1 && &*name.text == "_";
            (!is_skipped).then(|| self.declare(name, Type::plain(ty.base)))
        };
        names.iter().zip(types).map(bind).collect()
    }
}
