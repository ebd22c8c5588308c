//! The types `List<T>` and `Map<K, V>`, and list literals.

use super::Resolver;
use super::body::BodyResolver;
use super::expr::poison;
use super::types::Bare;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Base, Collection, CollectionId, Expr, ExprKind, Type};
use crate::source::Span;
use crate::syntax::ast;
use crate::usage::StateKind;

impl Resolver<'_> {
    /// A list of `element`, or with a `key` a map.
    pub(super) fn collection(&mut self, key: Option<Base>, element: Type) -> Base {
        if key == Some(Base::Error) || element.base == Base::Error {
            return Base::Error;
        }
        let program = &mut self.program;
        *self.collections.entry((key, element)).or_insert_with(|| {
            let id = CollectionId(program.collections.len() as u32);
            let inside = program.type_name(element);
            let (base, name) = match key {
                None => (Base::List(id), format!("List<{inside}>")),
                Some(key) => (Base::Map(id), format!("Map<{}, {inside}>", program.base_name(key))),
            };
            program.collections.push(Collection { key, element, name });
            base
        })
    }

    /// A type between `<` and `>`, as yet without its state.
    pub(super) fn type_argument(&mut self, syntax: &ast::Type) -> Type {
        let ty = self.stateless_type(syntax);
        if ty.nullable {
            let error =
                Diagnostic::new(Code::TypeMismatch, syntax.span, "a collection cannot hold `null`");
            self.report(error.help("remove the `?`, or hold an enum with a label for nothing"));
            return Type::plain(Base::Error);
        }
        ty
    }

    /// Completes a collection that `stateless_type` gave.
    pub(super) fn collection_with_states(
        &mut self,
        id: CollectionId,
        key: Option<&ast::Type>,
        element: &ast::Type,
    ) -> Base {
        let key = self.program[id].key.zip(key).map(|(base, syntax)| self.key_type(base, syntax));
        let ty = self.with_state(self.program[id].element, element, Bare::Start);
        if key.is_some() {
            self.map_values.push((ty, element.span));
        }
        // The state is missing after an error in a usage.
        let lacks_state = matches!(ty.base, Base::Class(_)) && ty.state.is_none();
        if lacks_state { Base::Error } else { self.collection(key, ty) }
    }

    fn key_type(&mut self, base: Base, syntax: &ast::Type) -> Base {
        let is_key = match base {
            Base::Int | Base::Bool | Base::String => true,
            Base::Enum(id) => self.program[id].carries_nothing(),
            _ => false,
        };
        if is_key {
            return self.with_state(Type::plain(base), syntax, Bare::Start).base;
        }
        let message = format!("`{}` cannot be the key of a map", self.program.base_name(base));
        let note = "a key is an int, a bool, a string, or an enum whose labels carry nothing";
        self.report(Diagnostic::new(Code::TypeMismatch, syntax.span, message).note(note));
        Base::Error
    }

    pub(super) fn check_map_values(&mut self) {
        for (ty, span) in std::mem::take(&mut self.map_values) {
            if self.program.kind_of(ty) != StateKind::Shared {
                let message = format!(
                    "a map cannot hold this `{}`, which has one owner",
                    self.program.base_name(ty.base)
                );
                let error = Diagnostic::new(Code::TypeMismatch, span, message)
                    .note("`get` copies a value, and `put` may drop one");
                self.report(error.help("keep such values in a `List`"));
            }
        }
    }
}

impl BodyResolver<'_, '_> {
    /// `wanted` is the type of what the literal is given to, if anything.
    pub(super) fn list_literal(
        &mut self,
        elements: &[ast::Expr],
        wanted: Option<Base>,
        span: Span,
    ) -> Expr {
        let mut resolved = Vec::new();
        let ty = match (wanted, elements.first()) {
            (Some(ty @ (Base::List(_) | Base::Error)), _) => ty,
            (_, Some(first)) => {
                resolved.push(self.expr(first));
                self.type_from_element(&resolved[0])
            }
            (_, None) => {
                let error = Diagnostic::new(
                    Code::TypeMismatch,
                    span,
                    "nothing here says what this list is a list of",
                );
                self.outer.report(
                    error.help("write `new List<int>()`, or give it to a place with a type"),
                );
                Base::Error
            }
        };
        let element = self.outer.program.element(ty).map_or(Base::Error, |element| element.base);
        for later in &elements[resolved.len()..] {
            resolved.push(self.expr_of(later, element));
        }
        if ty == Base::Error {
            return poison(span, &resolved);
        }
        Expr { kind: ExprKind::Collection(resolved), ty, span }
    }

    fn type_from_element(&mut self, first: &Expr) -> Base {
        if let Base::Int | Base::Bool | Base::String | Base::Enum(_) | Base::Error = first.ty {
            return self.outer.collection(None, Type::plain(first.ty));
        }
        let message =
            "this list needs a type, which only an int, a bool, a string or an enum can give it";
        let error = Diagnostic::new(Code::TypeMismatch, first.span, message);
        self.outer.report(error.help("declare a local for it, as in `List<File> files = […];`"));
        Base::Error
    }

    pub(super) fn new_collection(&mut self, syntax: &ast::Type, span: Span) -> Expr {
        match self.outer.full_type(syntax, Bare::Start).base {
            Base::Error => poison(span, []),
            ty => Expr { kind: ExprKind::Collection(Vec::new()), ty, span },
        }
    }
}
