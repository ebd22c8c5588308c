//! Calls of the methods of lists, maps and strings, and of the functions for input.

use std::sync::Arc;

use super::body::BodyResolver;
use super::call::wrong_count;
use super::habits;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{
    Base, Builtin, BuiltinEntry, BuiltinUse, Call, Callee, Expr, ExprKind, Sketch, Type,
};
use crate::source::Span;
use crate::syntax::ast::{self, Name};

/// What other languages call a method, and what Mool calls it where it has one.
const SPELLINGS: [(&str, &str); 19] = [
    ("addLast", "add"),
    ("append", "add"),
    ("contains", "containsKey"),
    ("containsKey", "contains"),
    ("getOrDefault", "getOr"),
    ("has", "containsKey"),
    ("insert", "put"),
    ("keySet", "keys"),
    ("len", "length"),
    ("len", "size"),
    ("length", "size"),
    ("parseInt", "toInt"),
    ("push", "add"),
    ("removeLast", "pop"),
    ("replaceAll", "replace"),
    ("set", "put"),
    ("size", "length"),
    ("strip", "trim"),
    ("toCharArray", "chars"),
];

impl BodyResolver<'_, '_> {
    /// A call on a receiver that is no object.
    pub(super) fn builtin_method(
        &mut self,
        receiver: Expr,
        name: &Name,
        args: &[ast::Expr],
        span: Span,
    ) -> Expr {
        let entry = Builtin::methods_of(receiver.ty).iter().find(|entry| entry.name == &*name.text);
        let refusal = match entry {
            Some(entry) => match self.refusal(entry, &receiver, name) {
                Some(refusal) => refusal,
                None => return self.builtin(entry, Some(receiver), name, args, span),
            },
            None => self.no_such_method(receiver.ty, name),
        };
        self.outer.report(refusal);
        self.failed_call(Some(&receiver), args, span)
    }

    pub(super) fn builtin(
        &mut self,
        entry: &BuiltinEntry,
        receiver: Option<Expr>,
        name: &Name,
        args: &[ast::Expr],
        span: Span,
    ) -> Expr {
        if entry.params.len() != args.len() {
            let mut error = wrong_count(name, entry.params.len(), args.len());
            error.help = habits::for_overload(entry.builtin, args.len()).map(str::to_owned);
            self.outer.report(error);
            return self.failed_call(receiver.as_ref(), args, span);
        }
        if let Some(receiver) = receiver.as_ref().filter(|_| entry.builtin.changes_receiver())
            && let Some(place) = receiver.as_place()
        {
            self.mention(place, receiver.span, true);
        }
        let owner = receiver.as_ref().map_or(Base::Unit, |receiver| receiver.ty);
        let params: Vec<Type> =
            entry.params.iter().map(|&param| self.sketched(param, owner)).collect();
        let args =
            args.iter().zip(&params).map(|(arg, param)| self.expr_of(arg, param.base)).collect();
        let result = self.sketched(entry.result, owner);
        let used =
            Arc::new(BuiltinUse { name: entry.name, builtin: entry.builtin, params, result });
        let call = Call { callee: Callee::Builtin(receiver, used), args, name: name.span };
        Expr { kind: ExprKind::Call(Box::new(call)), ty: result.base, span }
    }

    fn sketched(&mut self, sketch: Sketch, receiver: Base) -> Type {
        let collection = receiver.collection().map(|id| &self.outer.program[id]);
        Type::plain(match sketch {
            Sketch::Void => Base::Unit,
            Sketch::Int => Base::Int,
            Sketch::Bool => Base::Bool,
            Sketch::Text => Base::String,
            Sketch::Key => collection.and_then(|map| map.key).unwrap_or(Base::Error),
            Sketch::Element => return collection.map_or(Type::plain(Base::Error), |it| it.element),
            Sketch::Maybe(&inner) => {
                return Type { nullable: true, ..self.sketched(inner, receiver) };
            }
            Sketch::ListOf(&inner) => {
                let element = self.sketched(inner, receiver);
                self.outer.collection(None, element)
            }
        })
    }

    /// Why this receiver cannot be given a call that its kind of collection has.
    fn refusal(&self, entry: &BuiltinEntry, receiver: &Expr, name: &Name) -> Option<Diagnostic> {
        let program = &self.outer.program;
        let error = |message| Diagnostic::new(Code::TypeMismatch, name.span, message);
        if entry.builtin.changes_receiver() && receiver.as_place().is_none() {
            let error = error(format!(
                "`{}` changes its receiver, which must be a local, a parameter or a field",
                entry.name
            ));
            let help = "collections are values, so this would change a copy: keep it in a local, change that, and put it back";
            return Some(error.help(help));
        }
        if program.elements_allow(receiver.ty, entry.builtin) {
            return None;
        }
        let (needs, help) = match entry.builtin {
            Builtin::Get => (
                "that are copied",
                "take one out with `remove` or `pop`, or lend each with `for (&mut T x : xs)`",
            ),
            Builtin::Set | Builtin::Clear => (
                "that are copied",
                "take the old ones out with `remove`, `pop` or `for`, and finish them",
            ),
            Builtin::Contains => ("that `==` takes", "look for it with a `for` loop"),
            Builtin::Sort => {
                ("that are ints or strings", "sort a list of keys, or keep the values in a `Map`")
            }
            Builtin::Join => ("that `++` takes", "build the text with a `for` loop"),
            _ => return None,
        };
        let message = format!(
            "`{}` needs elements {needs}, but this is a `{}`",
            entry.name,
            program.base_name(receiver.ty)
        );
        Some(error(message).help(help))
    }

    fn no_such_method(&self, receiver: Base, name: &Name) -> Diagnostic {
        let methods = Builtin::methods_of(receiver);
        let ty = self.outer.program.base_name(receiver);
        let names = || methods.iter().map(|entry| entry.name);
        let error = match methods {
            [] => Diagnostic::new(Code::TypeMismatch, name.span, format!("`{ty}` has no methods")),
            _ => {
                let code =
                    if receiver == Base::String { Code::TypeMismatch } else { Code::UnknownName };
                self.outer.unknown(
                    code,
                    name,
                    format!("`{ty}` has no method `{}`", name.text),
                    names(),
                )
            }
        };
        if let Some(spelling) = builtin_spelling(receiver, &name.text) {
            return error.help(format!("Mool spells it `{spelling}`")).fix(name.span, spelling);
        }
        match habits::for_method(receiver, &name.text) {
            Some(help) => Diagnostic { fix: None, ..error.help(help) },
            None if error.help.is_some() || methods.is_empty() => error,
            None => error.note(format!("it has {}", crate::wording::list(names(), "and"))),
        }
    }
}

/// The method of this type that `written` is, or is another language's name for.
pub(super) fn builtin_spelling(receiver: Base, written: &str) -> Option<&'static str> {
    let mut names = Builtin::methods_of(receiver).iter().map(|entry| entry.name);
    names.find(|&name| name == written || SPELLINGS.contains(&(written, name)))
}
