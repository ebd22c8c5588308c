//! Tells whether two usages are written alike.

use super::borrow;
use crate::syntax::ast::{self, Branch, Usage, UsageKind};

/// Text that is the same for two usages exactly if they are written alike.
pub(super) fn of(usage: &Usage) -> String {
    let mut spelling = String::new();
    spell(usage, &mut spelling);
    spelling
}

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
