//! Declared types. Their classes are resolved before the usages are built, and their states after.

use super::{Resolver, habits, spellings};
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Base, MethodId, Symbol, Type};
use crate::source::Span;
use crate::syntax::ast::{self, Name, TypeKind};
use crate::syntax::async_method;

/// The keywords that parse as a type when they are misspelt, as in `retrun x;`.
pub(super) const STATEMENT_WORDS: [&str; 2] = ["return", "throw"];

/// What the bare name of a class says about the state.
#[derive(Clone, Copy)]
pub(super) enum Bare {
    /// As for a local or a field.
    AnyState,
    /// The state that `new` gives, as for a parameter or a result.
    Start,
}

impl Resolver<'_> {
    pub(super) fn stateless_type(&mut self, ty: &ast::Type) -> Type {
        let base = match &ty.kind {
            TypeKind::Unit => Base::Unit,
            TypeKind::Int => Base::Int,
            TypeKind::Bool => Base::Bool,
            TypeKind::String => Base::String,
            TypeKind::Named(name, _) => self.named_type(name),
            TypeKind::List(element) => {
                let element = self.type_argument(element);
                self.collection(None, element)
            }
            TypeKind::Map(key, value) => {
                let key = self.type_argument(key);
                let value = self.type_argument(value);
                self.collection(Some(key.base), value)
            }
        };
        Type { base, state: None, nullable: ty.nullable }
    }

    /// For a type in a body, by when all states are known.
    pub(super) fn full_type(&mut self, syntax: &ast::Type, bare: Bare) -> Type {
        let ty = self.stateless_type(syntax);
        self.with_state(ty, syntax, bare)
    }

    pub(super) fn named_type(&mut self, name: &Name) -> Base {
        match self.types.get(&name.text) {
            Some(&(base @ Base::Class(class), _)) => {
                self.refer(name, Symbol::Class(class));
                if self.can_use(class, name) { base } else { Base::Error }
            }
            Some(&(base @ Base::Enum(id), _)) => {
                self.refer(name, Symbol::Enum(id));
                base
            }
            Some(_) => Base::Error,
            None => {
                if !self.may_be_missing(name) && self.reported.insert(name.text.clone()) {
                    self.report(self.unknown_type(name));
                }
                Base::Error
            }
        }
    }

    fn unknown_type(&self, name: &Name) -> Diagnostic {
        let message = format!("there is no type `{}`", name.text);
        let spelling = match &*name.text {
            "String" | "str" | "char" => "string",
            "Integer" | "Long" | "long" | "short" | "byte" | "i64" | "i32" => "int",
            "Boolean" => "bool",
            "List" | "ArrayList" | "LinkedList" | "Map" | "HashMap" | "TreeMap" => {
                let example =
                    if name.text.ends_with("Map") { "Map<string, int>" } else { "List<int>" };
                return Diagnostic::new(Code::UnknownName, name.span, message)
                    .help(format!("Mool writes it with its types, as in `{example}`"));
            }
            "float" | "double" => {
                return Diagnostic::new(Code::UnknownName, name.span, message)
                    .help("Mool's only numbers are `int`");
            }
            "public" | "private" | "protected" | "static" | "final" => {
                let error = Diagnostic::new(
                    Code::Syntax,
                    name.span,
                    format!("Mool has no `{}`", name.text),
                );
                return error
                    .help("remove it: the usage says which methods are public")
                    .fix(name.span, "");
            }
            // `async C() { … }` reads as a constructor with a result.
            "async" => return async_method(name.span),
            "var" | "let" => {
                let help = "a declaration starts with its type, as in `int n = 0;`";
                return Diagnostic::new(Code::UnknownName, name.span, message).help(help);
            }
            _ => {
                let candidates = spellings(&self.types)
                    .chain(["int", "bool", "boolean", "string", "void"])
                    .chain(STATEMENT_WORDS);
                let error = self.unknown(Code::UnknownName, name, message, candidates);
                return match habits::for_type(&name.text) {
                    Some(help) if error.help.is_none() => error.help(help),
                    _ => error,
                };
            }
        };
        Diagnostic::new(Code::UnknownName, name.span, message)
            .help(format!("Mool spells it `{spelling}`"))
            .fix(name.span, spelling)
    }

    /// The type after `throws` or `catch`.
    pub(super) fn error_type(&mut self, syntax: &ast::Type) -> Type {
        let ty = self.stateless_type(syntax);
        if self.check_error_type(ty.base, syntax.span) && ty.nullable {
            self.error(
                Code::TypeMismatch,
                syntax.span,
                "an error is never `null`, so its type takes no `?`",
            );
        }
        if self.is_error_type(ty.base) { Type::plain(ty.base) } else { Type::plain(Base::Error) }
    }

    pub(super) fn check_error_type(&mut self, base: Base, span: Span) -> bool {
        if !self.is_error_type(base) {
            let message = format!("`{}` cannot be an error", self.program.base_name(base));
            let note = "an error is a `string`, an enum without linear values, or an extern type";
            self.report(Diagnostic::new(Code::TypeMismatch, span, message).note(note));
        }
        self.is_error_type(base)
    }

    fn is_error_type(&self, base: Base) -> bool {
        matches!(base, Base::String | Base::Enum(_) | Base::Error)
            && !self.program.is_linear_container(base)
            || self.program.is_extern_type(base)
    }

    /// Completes a type that `stateless_type` gave.
    pub(super) fn with_state(&mut self, ty: Type, syntax: &ast::Type, bare: Bare) -> Type {
        let (name, usage) = match (&syntax.kind, ty.base) {
            (TypeKind::Named(name, usage), _) => (name, usage),
            (TypeKind::List(element), Base::List(id)) => {
                return Type { base: self.collection_with_states(id, None, element), ..ty };
            }
            (TypeKind::Map(key, value), Base::Map(id)) => {
                return Type { base: self.collection_with_states(id, Some(key), value), ..ty };
            }
            _ => return ty,
        };
        let state = match (ty.base, usage, bare) {
            (Base::Class(class), Some(usage), _) => self.declared_state(class, usage),
            (Base::Class(class), None, Bare::Start) => self.program[class].start,
            (Base::Enum(_), Some(usage), _) => {
                self.error(
                    Code::TypeMismatch,
                    usage.span,
                    format!("`{}` is an enum, and has no states", name.text),
                );
                None
            }
            _ => None,
        };
        if let Some(state) = state {
            self.declared.insert(state);
        }
        Type { state, ..ty }
    }

    pub(super) fn resolve_declared_states(&mut self) {
        for class in self.program.class_ids() {
            for (field, syntax) in
                std::mem::take(&mut self.classes[class.index()].field_types).into_iter().enumerate()
            {
                let ty = self.program[class].fields[field].ty;
                self.program[class].fields[field].ty = self.with_state(ty, syntax, Bare::AnyState);
            }
        }
        for method in self.program.method_ids() {
            self.resolve_signature(method);
        }
        for id in self.program.enum_ids() {
            self.resolve_states_in_labels(id);
        }
    }

    fn resolve_signature(&mut self, id: MethodId) {
        let Some(syntax) = self.methods[id.index()] else { return };
        for (position, param) in syntax.params.iter().enumerate() {
            self.program[id].params[position] =
                self.parameter(self.program[id].params[position].ty, param);
        }
        if let Some(result) = &syntax.result {
            self.program[id].result = self.with_state(self.program[id].result, result, Bare::Start);
        }
        if let (Some(ty), Some(throws)) = (self.program[id].throws, &syntax.throws) {
            self.program[id].throws = Some(self.with_state(ty, throws, Bare::Start));
        }
    }
}
