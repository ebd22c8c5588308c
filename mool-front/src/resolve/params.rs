//! Parameters that are lent or come back, and what can be passed to Rust.

use super::Resolver;
use super::body::BodyResolver;
use super::types::Bare;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Base, ClassKind, Expr, Lending, Local, MethodId, Mode, Place, Type};
use crate::source::Span;
use crate::syntax::ast::{self, ParamMode, TypeKind, UsageKind};
use crate::usage::StateKind;

impl Resolver<'_> {
    /// Completes a parameter, or the variable of a `for`, whose type `stateless_type` gave.
    pub(super) fn parameter(&mut self, ty: Type, syntax: &ast::Param) -> Local {
        let mut ty = self.with_state(ty, &syntax.ty, Bare::Start);
        let mode = match &syntax.mode {
            ParamMode::Value => Mode::Value,
            ParamMode::Lent { is_mutable } => {
                if !self.can_be_lent(&syntax.ty) {
                    ty = Type::plain(Base::Error);
                }
                Mode::Lent(if *is_mutable { Lending::Mutable } else { Lending::Shared })
            }
            ParamMode::Returned { done, failed } => {
                let mut in_state = |usage| self.object_in(ty, usage);
                Mode::Returned { done: in_state(done), failed: failed.as_deref().map(in_state) }
            }
        };
        Local { name: syntax.name.clone(), ty, mode }
    }

    fn object_in(&mut self, ty: Type, usage: &ast::Usage) -> Type {
        // Any other type with a state has been reported.
        let Base::Class(class) = ty.base else { return Type::plain(Base::Error) };
        let state = self.declared_state(class, usage);
        self.declared.extend(state);
        Type { state, ..ty }
    }

    fn can_be_lent(&mut self, syntax: &ast::Type) -> bool {
        let error = match &syntax.kind {
            _ if syntax.nullable => Diagnostic::new(
                Code::TypeMismatch,
                syntax.span,
                "what is lent is never `null`, so its type takes no `?`",
            )
            .help("test it for `null` before the call"),
            TypeKind::Named(_, Some(usage))
                if !matches!(usage.kind, UsageKind::Named(_) | UsageKind::Broken) =>
            {
                Diagnostic::new(
                    Code::WrongState,
                    usage.span,
                    "the state of a lent object must have a name",
                )
                .note("an object is lent as it is, so it must be in that very state")
                .help("name a state of the class's usage")
            }
            _ => return true,
        };
        self.report(error);
        false
    }

    /// The rules that depend on which enums are linear.
    pub(super) fn check_signatures(&mut self) {
        for id in self.program.method_ids() {
            let Some(syntax) = self.methods[id.index()] else { continue };
            for (param, written) in self.program[id].params.clone().iter().zip(&syntax.params) {
                self.check_shared_lending(param, written.ty.span);
                if let ParamMode::Returned { failed: Some(failed), .. } = &written.mode
                    && syntax.throws.is_none()
                {
                    let message = format!(
                        "there can be no state after a failure here: `{}` does not declare `throws`",
                        syntax.name.text
                    );
                    self.error(Code::BadUsage, failed.span, message);
                }
                if self.program[id].body().is_none() {
                    self.check_for_rust(param, written.ty.span);
                }
            }
            if let (Some(error), Some(written)) = (self.program[id].throws, &syntax.throws)
                && !self.check_error_type(error.base, written.span)
            {
                self.program[id].throws = Some(Type::plain(Base::Error));
            }
        }
    }

    pub(super) fn check_shared_lending(&mut self, Local { ty, mode, .. }: &Local, span: Span) {
        let is_unknown =
            ty.base == Base::Error || matches!(ty.base, Base::Class(_)) && ty.state.is_none();
        if *mode == Mode::Lent(Lending::Shared)
            && self.program.kind_of(*ty) == StateKind::Shared
            && !is_unknown
        {
            let message = format!(
                "`&` lends only linear values, and this `{}` is copied",
                self.program.base_name(ty.base)
            );
            let help = "leave the `&` out, which costs no copy; or write `&mut` to change it";
            self.report(Diagnostic::new(Code::TypeMismatch, span, message).help(help));
        }
    }

    /// Rust gets an extern object as its own type, and a shared one as `&T`, which not every one can be.
    fn check_for_rust(&mut self, param: &Local, span: Span) {
        let inner = self.program.innermost(param.ty);
        let Some(state) = inner.state.map(|state| &self.program[state]) else { return };
        let class = &self.program[state.class];
        let is_in_collection = inner != param.ty;
        let reason = match class.kind {
            ClassKind::Mool | ClassKind::ExternType(_) => return,
            _ if state.is_end() => "in `end` it has been dropped",
            _ if state.is_linear()
                && is_in_collection
                && param.mode == Mode::Lent(Lending::Shared) =>
            {
                "each element must be unwrapped, so the list cannot be lent with `&`"
            }
            _ if state.is_linear() => return,
            _ if self.program.has_sync_method(state.class) => {
                "its class has a `sync` method, so it is behind a lock"
            }
            _ if is_in_collection || param.mode != Mode::Value => {
                "it is shared, so Rust can only be lent it alone, as `&T`"
            }
            _ => return,
        };
        let message = format!("this `{}` cannot be passed to Rust", class.name.text);
        self.report(Diagnostic::new(Code::TypeMismatch, span, message).label(reason));
    }
}

impl BodyResolver<'_, '_> {
    /// Whether each argument that is lent or comes back is a place, and no other part of the call
    /// unless both only look at it.
    pub(super) fn check_place_arguments(
        &mut self,
        method: MethodId,
        receiver: Option<&Expr>,
        args: &[Expr],
    ) -> bool {
        let earlier_errors = self.outer.diagnostics.len();
        // Each place with its mode, which the receiver lacks.
        let mut in_use: Vec<(Place, Span, Option<Mode>)> =
            Vec::from_iter(receiver.and_then(|it| Some((it.as_place()?, it.span, None))));
        let mut are_places = true;
        for (position, arg) in args.iter().enumerate() {
            let Local { name, mode, ty, .. } = self.outer.program[method].params[position].clone();
            let how = match mode {
                Mode::Value => continue,
                Mode::Lent(lending) => format!("`{}` is lent as `{}`", name.text, lending.symbol()),
                Mode::Returned { .. } => format!("`{}` comes back", name.text),
            };
            let Some(place) = arg.as_place() else {
                are_places = false;
                if arg.ty != Base::Error {
                    let error = Diagnostic::new(
                        Code::TypeMismatch,
                        arg.span,
                        "this argument must be a local, a parameter or a field",
                    );
                    self.outer.report(
                        error
                            .related(name.span, how)
                            .help("keep the value in a local, and pass that"),
                    );
                }
                continue;
            };
            let program = &self.outer.program;
            // The argument is in the very state that its type declares, and so is that receiver.
            let offer = ty.state.and_then(|state| program[state].transition(method));
            let only_looks = |mode: Option<Mode>| match mode {
                Some(mode) => mode == Mode::Lent(Lending::Shared),
                None => offer.is_none_or(|offer| offer.kind.lending() == Some(Lending::Shared)),
            };
            let clash = in_use.iter().find(|&&(other, _, other_mode)| {
                other == place && !(only_looks(other_mode) && only_looks(Some(mode)))
            });
            if let Some(&(_, first, _)) = clash {
                let help = if program.kind_of(ty) == StateKind::Shared {
                    "pass a copy, or make two calls"
                } else {
                    "it has one owner: let the method take it once, or borrow it as `&` both times"
                };
                let message = format!("this call has `{}` twice", self.name_of(place));
                let error = Diagnostic::new(Code::Borrowed, arg.span, message)
                    .related(first, "it is borrowed here already");
                self.outer.report(error.related(name.span, how).help(help));
            }
            in_use.push((place, arg.span, Some(mode)));
            self.mention(place, arg.span, mode.changes_argument());
        }
        are_places && self.outer.diagnostics.len() == earlier_errors
    }
}
