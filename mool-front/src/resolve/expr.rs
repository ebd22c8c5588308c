//! Expressions other than calls.

use super::body::BodyResolver;
use super::builtin::builtin_spelling;
use super::{did_you_mean, spellings};
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Base, Callee, EnumId, Expr, ExprKind, Literal, Place, Poison, Symbol};
use crate::source::Span;
use crate::syntax::ast::{self, Arithmetic, BinaryOp, Comparison, Name, UnaryOp};

/// The keywords that read as a name when they are misspelt.
const KEYWORDS: [&str; 7] = ["break", "continue", "return", "true", "false", "null", "this"];

impl BodyResolver<'_, '_> {
    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Expr {
        let span = expr.span;
        let literal = |literal, ty| Expr { kind: ExprKind::Literal(literal), ty, span };
        match &expr.kind {
            ast::ExprKind::Int(value) => self.int(i128::from(*value), span),
            ast::ExprKind::Bool(value) => literal(Literal::Bool(*value), Base::Bool),
            ast::ExprKind::String(value) => literal(Literal::String(value.clone()), Base::String),
            ast::ExprKind::Unit => literal(Literal::Unit, Base::Unit),
            ast::ExprKind::Null => literal(Literal::Null, Base::Null),
            ast::ExprKind::This => Expr { kind: ExprKind::This, ty: Base::Class(self.class), span },
            ast::ExprKind::Name(name) => self.place(self.lookup(name), name, span, true),
            ast::ExprKind::Paren(inner) => self.expr(inner),
            ast::ExprKind::List(elements) => self.list_literal(elements, None, span),
            ast::ExprKind::NewCollection(ty) => self.new_collection(ty, span),
            ast::ExprKind::Member(owner, name) => self.member(owner, name, span),
            ast::ExprKind::New(class, constructor, args) => {
                self.construction(class, constructor.as_ref(), args, span)
            }
            ast::ExprKind::Call(receiver, name, args) => {
                self.call(receiver.as_deref(), name, args, span)
            }
            ast::ExprKind::Unary(UnaryOp::Not, operand) => Expr {
                kind: ExprKind::Not(Box::new(self.expr_of(operand, Base::Bool))),
                ty: Base::Bool,
                span,
            },
            ast::ExprKind::Unary(UnaryOp::Negate, operand) => match operand.kind {
                ast::ExprKind::Int(value) => self.int(-i128::from(value), span),
                _ => Expr {
                    kind: ExprKind::Negate(Box::new(self.expr_of(operand, Base::Int))),
                    ty: Base::Int,
                    span,
                },
            },
            ast::ExprKind::Binary(op, at, left, right) => {
                let left = self.expr(left);
                let right = self.expr(right);
                self.binary(*op, *at, left, right, span)
            }
        }
    }

    pub(super) fn expr_of(&mut self, expr: &ast::Expr, wanted: Base) -> Expr {
        let expr = self.expr_for(expr, wanted);
        self.expect(expr, wanted)
    }

    /// An expression that is given to something of type `wanted`, from which a list takes its type.
    pub(super) fn expr_for(&mut self, expr: &ast::Expr, wanted: Base) -> Expr {
        match &expr.without_parens().kind {
            ast::ExprKind::List(elements) => self.list_literal(elements, Some(wanted), expr.span),
            _ => self.expr(expr),
        }
    }

    /// Whether `null` may stand here is for the flow checker to say.
    pub(super) fn expect(&mut self, expr: Expr, wanted: Base) -> Expr {
        if expr.ty == wanted || matches!(expr.ty, Base::Null | Base::Error) {
            return expr;
        }
        if wanted != Base::Error {
            let program = &self.outer.program;
            let message = format!(
                "expected `{}`, found `{}`",
                program.base_name(wanted),
                program.base_name(expr.ty)
            );
            let mut diagnostic = Diagnostic::new(Code::TypeMismatch, expr.span, message);
            if wanted == Base::String && program.can_show(expr.ty) {
                diagnostic = diagnostic.help(r#"`"" ++ value` turns a value into text"#);
            } else if matches!(expr.ty, Base::Enum(id) if program[id].is_hidden) {
                diagnostic =
                    diagnostic.help("this result chooses the next state, so `switch` on the call");
            }
            self.outer.report(diagnostic);
        }
        poison(expr.span, [&expr])
    }

    fn int(&mut self, value: i128, span: Span) -> Expr {
        let value = i64::try_from(value).unwrap_or_else(|_| {
            let diagnostic =
                Diagnostic::new(Code::Syntax, span, "this number does not fit in an `int`");
            self.outer.report(diagnostic.note(format!(
                "an `int` runs from {} to {}",
                i64::MIN,
                i64::MAX
            )));
            0
        });
        Expr { kind: ExprKind::Literal(Literal::Int(value)), ty: Base::Int, span }
    }

    fn place(&mut self, found: Option<Place>, name: &Name, span: Span, may_be_local: bool) -> Expr {
        if let Some(place) = found {
            self.note_use(place, name);
            return Expr { kind: ExprKind::Place(place), ty: self.type_of(place), span };
        }
        self.unknown_place(name, span, may_be_local)
    }

    /// Reports a name that means nothing here, and poisons the place that was probably meant.
    fn unknown_place(&mut self, name: &Name, span: Span, may_be_local: bool) -> Expr {
        let what = if may_be_local { "local, parameter or field" } else { "field" };
        let diagnostic = Diagnostic::new(
            Code::UnknownName,
            name.span,
            format!("there is no {what} `{}` here", name.text),
        );
        let meant =
            self.outer.suggestion(name, self.places(may_be_local).map(|(name, _)| (name, ())));
        let meant = meant.map(|(meant, ())| Name { text: meant.into(), span });
        let place = meant.as_ref().and_then(|meant| {
            if may_be_local { self.lookup(meant) } else { self.lookup_field(meant) }
        });
        let keyword = self
            .outer
            .suggestion(name, KEYWORDS.map(|keyword| (keyword, ())))
            .filter(|_| may_be_local && meant.is_none());
        let is_method = self.outer.classes[self.class.index()].methods.contains_key(&name.text);
        let diagnostic = match (self.outer.types.get(&name.text), &meant) {
            _ if is_method => {
                diagnostic.help(format!("`{0}` is a method: call it with `{0}(…)`", name.text))
            }
            _ if may_be_local && &*name.text == "args" => {
                diagnostic.help("`args()` gives the program's arguments, as a `List<string>`")
            }
            (_, Some(meant)) => did_you_mean(diagnostic, &meant.text),
            (Some((Base::Class(_), _)), _) => diagnostic
                .help(format!("`{0}` is a class: `new {0}(…)` makes an object", name.text)),
            _ if &*name.text == "self" => did_you_mean(diagnostic, "this"),
            _ if let Some((keyword, ())) = keyword => did_you_mean(diagnostic, keyword),
            _ => diagnostic,
        };
        let may_be_declared = self.broken
            || self.outer.program[self.class].incomplete
            || self.outer.may_be_missing(name);
        if !may_be_declared && self.outer.reported.insert(name.text.clone()) {
            self.outer.report(diagnostic);
        }
        if let Some(place) = place {
            self.mention(place, span, false);
        }
        let may_do_anything = is_method || keyword.is_some() || &*name.text == "self";
        let poison = if may_do_anything {
            Poison::Everything
        } else {
            Poison::Places(Vec::from_iter(place))
        };
        Expr { kind: ExprKind::Error(poison), ty: Base::Error, span }
    }

    /// The enum that `owner` names, unless a place hides it.
    pub(super) fn named_enum(&mut self, owner: &ast::Expr) -> Option<EnumId> {
        let ast::ExprKind::Name(name) = &owner.kind else { return None };
        let &(Base::Enum(id), _) =
            self.outer.types.get(&name.text).filter(|_| self.lookup(name).is_none())?
        else {
            return None;
        };
        self.outer.refer(name, Symbol::Enum(id));
        Some(id)
    }

    fn member(&mut self, owner: &ast::Expr, name: &Name, span: Span) -> Expr {
        if let Some(id) = self.named_enum(owner) {
            return self.label(id, name, None, span);
        }
        if self.report_library_member(owner, name) {
            return poison(span, []);
        }
        let owner = self.expr(owner);
        let diagnostic = match owner.ty {
            _ if matches!(owner.kind, ExprKind::This) => {
                return self.place(self.lookup_field(name), name, span, false);
            }
            Base::Error => return poison(span, [&owner]),
            Base::Class(class) => {
                let scope = &self.outer.classes[class.index()];
                let class = &self.outer.program[class];
                if scope.fields.contains_key(&name.text) || class.incomplete {
                    Diagnostic::new(
                        Code::PrivateField,
                        name.span,
                        format!("the field `{}` of `{}` is private", name.text, class.name.text),
                    )
                    .note("an object can name only its own fields")
                    .help(format!("give `{}` a method that reads or sets it", class.name.text))
                } else if scope.methods.contains_key(&name.text) {
                    Diagnostic::new(
                        Code::UnknownName,
                        name.span,
                        format!("`{}` has no field `{}`", class.name.text, name.text),
                    )
                    .help(format!("it is a method: call it with `{}(…)`", name.text))
                } else {
                    let message = format!("`{}` has no field `{}`", class.name.text, name.text);
                    self.outer.unknown(Code::UnknownName, name, message, spellings(&scope.methods))
                }
            }
            other => {
                let message = format!("`{}` has no fields", self.outer.program.base_name(other));
                let error = Diagnostic::new(Code::TypeMismatch, name.span, message);
                match builtin_spelling(other, &name.text).map(|method| format!("{method}()")) {
                    Some(call) => {
                        error.help(format!("Mool spells it `{call}`")).fix(name.span, call)
                    }
                    None => error,
                }
            }
        };
        self.outer.report(diagnostic);
        poison(span, [&owner])
    }

    pub(super) fn label(
        &mut self,
        id: EnumId,
        name: &Name,
        args: Option<&[ast::Expr]>,
        span: Span,
    ) -> Expr {
        let Some(label) = self.outer.find_label(Code::UnknownName, id, name) else {
            return self.failed_call(None, args.unwrap_or_default(), span);
        };
        let types = self.outer.program[id].labels[label].values.clone();
        let given = args.unwrap_or_default();
        if given.len() != types.len() || args.is_some() && types.is_empty() {
            let names = types.iter().map(|ty| self.outer.program.base_name(ty.base));
            let carried = match types.len() {
                0 => "no value".to_owned(),
                1 => format!("one {}", crate::wording::list(names, "and")),
                _ => crate::wording::list(names, "and"),
            };
            self.outer.error(
                Code::TypeMismatch,
                span,
                format!("`{}` carries {carried}", name.text),
            );
            return self.failed_call(None, given, span);
        }
        let values = given.iter().zip(types).map(|(arg, ty)| self.expr_of(arg, ty.base)).collect();
        Expr { kind: ExprKind::Label(id, label, values), ty: Base::Enum(id), span }
    }

    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        at: Span,
        left: Expr,
        right: Expr,
        span: Span,
    ) -> Expr {
        let boolean = |kind| Expr { kind, ty: Base::Bool, span };
        if let BinaryOp::Compare(comparison @ (Comparison::Equal | Comparison::NotEqual)) = op
            && (left.ty == Base::Null || right.ty == Base::Null)
        {
            let test = boolean(ExprKind::IsNull(Box::new(if right.ty == Base::Null {
                left
            } else {
                right
            })));
            return if comparison == Comparison::Equal {
                test
            } else {
                boolean(ExprKind::Not(Box::new(test)))
            };
        }
        if op == BinaryOp::Concat {
            let parts_of = |this: &mut Self, expr: Expr| match expr.kind {
                ExprKind::Concat(parts) => parts,
                _ => vec![this.shown(expr, "`++`")],
            };
            let mut parts = parts_of(self, left);
            parts.extend(parts_of(self, right));
            return Expr { kind: ExprKind::Concat(parts), ty: Base::String, span };
        }
        if left.ty == Base::Error
            || right.ty == Base::Error
            || !self.check_operands(op, at, &left, &right)
        {
            return poison(span, [&left, &right]);
        }
        let left = Box::new(left);
        let right = Box::new(right);
        match op {
            BinaryOp::Arithmetic(op) => {
                Expr { kind: ExprKind::Arithmetic(op, at, left, right), ty: Base::Int, span }
            }
            BinaryOp::Compare(op) => boolean(ExprKind::Compare(op, left, right)),
            BinaryOp::And => boolean(ExprKind::And(left, right)),
            BinaryOp::Or | BinaryOp::Concat => boolean(ExprKind::Or(left, right)),
        }
    }

    fn check_operands(&mut self, op: BinaryOp, at: Span, left: &Expr, right: &Expr) -> bool {
        let (fits, wanted) = match op {
            BinaryOp::And | BinaryOp::Or => (left.ty == Base::Bool, "two bools"),
            BinaryOp::Compare(Comparison::Equal | Comparison::NotEqual) => (
                self.outer.program.can_compare(left.ty),
                "two ints, bools or strings, two values of an enum whose labels carry nothing, or anything and `null`",
            ),
            BinaryOp::Compare(_) => {
                (matches!(left.ty, Base::Int | Base::String), "two ints or two strings")
            }
            _ => (left.ty == Base::Int, "two ints"),
        };
        if fits && left.ty == right.ty {
            return true;
        }
        let names = [left, right].map(|operand| self.outer.program.base_name(operand.ty));
        let message = format!("`{}` cannot take `{}` and `{}`", op.symbol(), names[0], names[1]);
        let mut diagnostic =
            Diagnostic::new(Code::TypeMismatch, at, message).note(format!("it takes {wanted}"));
        if op == BinaryOp::Arithmetic(Arithmetic::Add)
            && [left.ty, right.ty].contains(&Base::String)
        {
            diagnostic = diagnostic.help("Mool joins strings with `++`").fix(at, "++");
        }
        self.outer.report(diagnostic);
        false
    }

    /// Checks an operand of `++` or `println`.
    pub(super) fn shown(&mut self, expr: Expr, operation: &str) -> Expr {
        if self.outer.program.can_show(expr.ty) {
            return expr;
        }
        let message =
            format!("{operation} cannot show `{}`", self.outer.program.base_name(expr.ty));
        let note = "it takes a string, an int, a bool, an enum whose labels carry nothing, or an extern type";
        let mut error = Diagnostic::new(Code::TypeMismatch, expr.span, message).note(note);
        if let Base::List(_) = expr.ty {
            error = error.help(r#"`xs.join(", ")` makes a string of a list"#);
        }
        self.outer.report(error);
        poison(expr.span, [&expr])
    }
}

/// Stands for a wrong expression, and keeps the checker quiet about all that its `parts` touch.
pub(super) fn poison<'e>(span: Span, parts: impl IntoIterator<Item = &'e Expr>) -> Expr {
    let mut places = Vec::new();
    let mut is_everything = false;
    for part in parts {
        part.walk(&mut |expr| match &expr.kind {
            ExprKind::Place(place)
                if matches!(expr.ty, Base::Class(_) | Base::List(_) | Base::Enum(_)) =>
            {
                places.push(*place)
            }
            ExprKind::IsNull(tested) if let Some(place) = tested.as_place() => places.push(place),
            ExprKind::Error(Poison::Places(inner)) => places.extend(inner),
            ExprKind::Error(Poison::Everything) => is_everything = true,
            ExprKind::Call(call) => is_everything |= matches!(call.callee, Callee::Own(_)),
            _ => {}
        });
    }
    let poison = if is_everything { Poison::Everything } else { Poison::Places(places) };
    Expr { kind: ExprKind::Error(poison), ty: Base::Error, span }
}
