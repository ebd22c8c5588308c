//! Calls: of methods, constructors, extern functions and built-ins.

use super::body::BodyResolver;
use super::expr::poison;
use super::spellings;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{
    Base, Builtin, Call, Callee, ClassId, Expr, ExprKind, MethodId, Place, Poison, Symbol,
};
use crate::source::Span;
use crate::syntax::ast::{self, Name};
use crate::{limits, wording};

/// The built-in functions, each with the type of its argument if only one type will do.
pub const BUILT_INS: [(&str, Option<Base>); 4] = [
    ("println", None),
    ("printStr", Some(Base::String)),
    ("printInt", Some(Base::Int)),
    ("printBool", Some(Base::Bool)),
];

impl BodyResolver<'_, '_> {
    pub(super) fn call(
        &mut self,
        receiver: Option<&ast::Expr>,
        name: &Name,
        args: &[ast::Expr],
        span: Span,
    ) -> Expr {
        let Some(receiver) = receiver else { return self.bare_call(name, args, span) };
        if let Some(id) = self.named_enum(receiver) {
            return self.label(id, name, Some(args), span);
        }
        if self.is_system_out(receiver) {
            let written = receiver.span.to(name.span);
            let spelling = if &*name.text == "print" { "printStr" } else { "println" };
            let diagnostic =
                Diagnostic::new(Code::UnknownName, written, "Mool has no `System.out`");
            self.outer.report(
                diagnostic.help(format!("Mool spells it `{spelling}`")).fix(written, spelling),
            );
            return self.failed_call(None, args, span);
        }
        if self.report_library_member(receiver, name) {
            return self.failed_call(None, args, span);
        }
        let receiver = self.expr(receiver);
        match receiver.ty {
            Base::Class(class) => match self.outer.find_method(class, name) {
                Some(method) if matches!(receiver.kind, ExprKind::This) => {
                    return self.own_call(method, name, args, span);
                }
                Some(method) => {
                    let is_switched_on = self.switched_on == Some(name.span);
                    if let Some(method) = self.outer.view_for_call(method, name, is_switched_on) {
                        return self.apply(
                            Callee::Method(receiver, method),
                            method,
                            name,
                            args,
                            span,
                        );
                    }
                }
                None => self.outer.report_unknown_method(Code::UnknownName, class, name),
            },
            Base::Error => return self.call_on_unknown(&receiver, name, args, span),
            _ => return self.builtin_method(receiver, name, args, span),
        }
        if matches!(receiver.kind, ExprKind::This) {
            self.failed_own_call(args, span)
        } else {
            self.failed_call(Some(&receiver), args, span)
        }
    }

    /// The call may have been meant for any place whose class has such a method.
    fn call_on_unknown(
        &mut self,
        receiver: &Expr,
        name: &Name,
        args: &[ast::Expr],
        span: Span,
    ) -> Expr {
        let mut call = self.failed_call(Some(receiver), args, span);
        let is_poisoned_already =
            matches!(&receiver.kind, ExprKind::Error(Poison::Places(places)) if !places.is_empty());
        if let ExprKind::Error(Poison::Places(poisoned)) = &mut call.kind
            && !is_poisoned_already
            && self.outer.diagnostics.len() <= limits::DIAGNOSTICS
        {
            let has_method = |place: &Place| match self.type_of(*place) {
                Base::Class(class) => {
                    self.outer.classes[class.index()].methods.contains_key(&name.text)
                }
                _ => false,
            };
            let candidates: Vec<Place> =
                self.places(true).map(|(_, place)| place).filter(has_method).collect();
            for &place in &candidates {
                self.mention(place, span, false);
            }
            poisoned.extend(candidates);
        }
        call
    }

    fn is_system_out(&self, receiver: &ast::Expr) -> bool {
        let ast::ExprKind::Member(owner, stream) = &receiver.kind else { return false };
        let ast::ExprKind::Name(name) = &owner.kind else { return false };
        &*name.text == "System"
            && matches!(&*stream.text, "out" | "err")
            && self.lookup(name).is_none()
    }

    fn bare_call(&mut self, name: &Name, args: &[ast::Expr], span: Span) -> Expr {
        if let Some(method) = self.outer.find_method(self.class, name) {
            return self.own_call(method, name, args, span);
        }
        if let Some(&(function, _)) = self.outer.functions.get(&name.text) {
            self.outer.refer(name, Symbol::Method(function));
            return self.apply(Callee::Function(function), function, name, args, span);
        }
        if let Some(&(_, wanted)) = BUILT_INS.iter().find(|(built_in, _)| *built_in == &*name.text)
        {
            return self.print(wanted, name, args, span);
        }
        if let Some(entry) = Builtin::FUNCTIONS.iter().find(|entry| entry.name == &*name.text) {
            return self.builtin(entry, None, name, args, span);
        }
        if !self.outer.program[self.class].incomplete && !self.outer.may_be_missing(name) {
            let message = format!("there is no method `{}` here", name.text);
            let methods = spellings(&self.outer.classes[self.class.index()].methods);
            let candidates = methods
                .chain(spellings(&self.outer.functions))
                .chain(BUILT_INS.map(|(built_in, _)| built_in))
                .chain(Builtin::FUNCTIONS.iter().map(|entry| entry.name));
            let diagnostic = self.outer.unknown(Code::UnknownName, name, message, candidates);
            self.outer.report(match self.outer.types.get(&name.text) {
                Some((Base::Class(_), _)) => {
                    let fixed = format!("new {}", name.text);
                    diagnostic.help(format!("`{fixed}(…)` makes an object")).fix(name.span, fixed)
                }
                _ if matches!(&*name.text, "print" | "printf") => {
                    diagnostic.help("Mool prints with `println` or `printStr`")
                }
                _ if matches!(&*name.text, "join" | "wait") => diagnostic.help(
                    "to wait for a thread, share an object with it, and let it count down there",
                ),
                _ => diagnostic,
            });
        }
        self.failed_own_call(args, span)
    }

    fn own_call(&mut self, method: MethodId, name: &Name, args: &[ast::Expr], span: Span) -> Expr {
        if self.outer.program.is_constructor(method) {
            let diagnostic = Diagnostic::new(
                Code::UnavailableMethod,
                name.span,
                "a self call cannot name the constructor",
            );
            self.outer
                .report(diagnostic.help(format!("`new {}(…)` makes another object", name.text)));
            return self.failed_own_call(args, span);
        }
        let mut call = self.apply(Callee::Own(method), method, name, args, span);
        if let ExprKind::Error(poison) = &mut call.kind {
            *poison = Poison::Everything;
        }
        call
    }

    fn print(&mut self, wanted: Option<Base>, name: &Name, args: &[ast::Expr], span: Span) -> Expr {
        let [arg] = args else {
            self.outer.report(wrong_count(name, 1, args.len()));
            return self.failed_call(None, args, span);
        };
        let arg = self.expr(arg);
        let arg = match wanted {
            Some(wanted) => self.expect(arg, wanted),
            None => self.shown(arg, "`println`"),
        };
        let call = Call {
            callee: Callee::Print { line_end: wanted.is_none() },
            args: vec![arg],
            name: name.span,
        };
        Expr { kind: ExprKind::Call(Box::new(call)), ty: Base::Unit, span }
    }

    /// `constructor` is the name after the class's, as in `new File.open(…)`.
    pub(super) fn construction(
        &mut self,
        name: &Name,
        constructor: Option<&Name>,
        args: &[ast::Expr],
        span: Span,
    ) -> Expr {
        match self.outer.named_type(name) {
            Base::Class(class) => {
                let declared = &self.outer.program[class];
                let found = match (constructor, declared.constructor) {
                    (Some(constructor), _) => self.outer.named_constructor(class, constructor),
                    (None, _) if declared.rust().is_some() && declared.incomplete => None,
                    (None, Some(method)) => self.outer.callable(method, name.span),
                    (None, None) => {
                        self.report_no_constructor(class, name);
                        None
                    }
                };
                if let Some(method) = found {
                    return self.apply(
                        Callee::New(class, method),
                        method,
                        constructor.unwrap_or(name),
                        args,
                        span,
                    );
                }
            }
            Base::Error => {}
            _ => {
                let diagnostic = Diagnostic::new(
                    Code::TypeMismatch,
                    name.span,
                    format!("`{}` is an enum, not a class", name.text),
                );
                self.outer.report(
                    diagnostic.help(format!("its values are written `{}.Label`", name.text)),
                );
            }
        }
        self.failed_call(None, args, span)
    }

    fn report_no_constructor(&mut self, class: ClassId, name: &Name) {
        let program = &self.outer.program;
        let error = |message| Diagnostic::new(Code::UnknownName, name.span, message);
        let error = match program[class].rust().and_then(|rust| rust.constructors.first()) {
            _ if program[class].incomplete => return,
            Some(&(other, _)) => error(format!("`{}` has no constructor `new`", name.text))
                .help(format!("name one, as in `new {}(…)`", program.qualified_name(other))),
            None => error(format!("`{}` declares no constructor", name.text)),
        };
        self.outer.report(error);
    }

    /// Checks the arguments of a call whose callee is known, and that its error is caught.
    fn apply(
        &mut self,
        callee: Callee,
        id: MethodId,
        name: &Name,
        args: &[ast::Expr],
        span: Span,
    ) -> Expr {
        let method = &self.outer.program[id];
        if method.params.len() != args.len() || self.outer.overloaded.contains(&id) {
            if !method.class.is_some_and(|class| self.outer.program[class].incomplete) {
                self.outer.report(
                    wrong_count(name, method.params.len(), args.len())
                        .related(method.name.span, "declared here"),
                );
            }
            let receiver =
                if let Callee::Method(receiver, _) = &callee { Some(receiver) } else { None };
            return self.failed_call(receiver, args, span);
        }
        let ty = if let Callee::New(class, _) = callee {
            Base::Class(class)
        } else {
            method.result.base
        };
        if let Some(error) = method.throws {
            self.check_caught(error.base, name.span, &format!("`{}`", name.text));
        }
        let args = args.iter().enumerate().map(|(position, arg)| {
            self.expr_of(arg, self.outer.program[id].params[position].ty.base)
        });
        let args: Vec<Expr> = args.collect();
        let receiver =
            if let Callee::Method(receiver, _) = &callee { Some(receiver) } else { None };
        if !self.check_place_arguments(id, receiver, &args) {
            return poison(span, receiver.into_iter().chain(&args));
        }
        Expr { kind: ExprKind::Call(Box::new(Call { callee, args, name: name.span })), ty, span }
    }

    /// Stands for a wrong call. Its arguments are still resolved, for their own errors.
    pub(super) fn failed_call(
        &mut self,
        receiver: Option<&Expr>,
        args: &[ast::Expr],
        span: Span,
    ) -> Expr {
        let args: Vec<Expr> = args.iter().map(|arg| self.expr_of(arg, Base::Error)).collect();
        poison(span, receiver.into_iter().chain(&args))
    }

    /// Likewise for a self call, which could have changed any field.
    fn failed_own_call(&mut self, args: &[ast::Expr], span: Span) -> Expr {
        Expr { kind: ExprKind::Error(Poison::Everything), ..self.failed_call(None, args, span) }
    }
}

pub(super) fn wrong_count(name: &Name, wanted: usize, given: usize) -> Diagnostic {
    let message = format!(
        "`{}` takes {}, but is given {given}",
        name.text,
        wording::count(wanted, "argument")
    );
    Diagnostic::new(Code::TypeMismatch, name.span, message)
}
