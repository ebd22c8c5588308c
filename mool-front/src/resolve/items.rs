//! Declares classes, enums, externs and their members.

use mool_usage::build::Scope;

use super::extern_path::{self, Target};
use super::{ClassScope, EnumScope, Names, Resolver, declare, did_you_mean};
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{
    Base, Block, Body, Class, ClassId, ClassKind, Enum, EnumId, Field, FieldId, Implementation,
    Local, Main, Method, MethodId, Mode, RustPath, Type,
};
use crate::source::Span;
use crate::syntax::ast::{self, Doc, Item, Member, Name};
use crate::usage::StateKind;

impl<'a> Resolver<'a> {
    pub(super) fn declare_types(
        &mut self,
        items: &[&'a Item],
        rust_classes: Vec<mool_class::Class>,
    ) {
        let mut rust_classes = rust_classes.into_iter().peekable();
        let mut modules = Names::default();
        for item in items {
            match item {
                Item::Use(line) => self.program.uses.push(*line),
                Item::Class(class) => {
                    if let Some(module) = &class.options.module
                        && let Err(error) = declare(&mut modules, module, ())
                    {
                        self.report(*error);
                    }
                    let kind = match &class.path {
                        Some(path) => ClassKind::Extern(self.rust_path(path, Target::Type)),
                        None => ClassKind::Mool,
                    };
                    let id = self.add_class(&class.doc, &class.name, kind, class.span);
                    if let Some(rust) = rust_classes.next_if(|it| it.name.span == class.name.span) {
                        self.adopt_rust_class(id, rust);
                    }
                    self.classes[id.index()].syntax = Some(class);
                    let declared = &mut self.program[id];
                    declared.usage = class.usage.as_ref().map(|usage| usage.span);
                    (declared.marks, declared.options) =
                        (class.marks.clone(), class.options.clone());
                }
                Item::ExternType(ty) => {
                    let kind = ClassKind::ExternType(self.rust_path(&ty.path, Target::Type));
                    self.add_class(&ty.doc, &ty.name, kind, ty.span);
                }
                Item::Enum(syntax) => {
                    self.name_type(&syntax.name, Base::Enum(EnumId(self.enums.len() as u32)));
                    self.enums.push(EnumScope { syntax: &syntax.labels, labels: Names::default() });
                    let doc = syntax.doc.clone();
                    let name = syntax.name.clone();
                    self.program.enums.push(Enum {
                        doc,
                        marks: syntax.marks.clone(),
                        name,
                        labels: Vec::new(),
                        kind: StateKind::Shared,
                        is_hidden: false,
                        span: syntax.span,
                    });
                }
                Item::Broken(names, _) => {
                    self.any_name_may_be_missing |= names.is_empty();
                    self.broken_names.extend(names.iter().map(|name| name.text.clone()));
                }
                Item::Import(_) | Item::ExternFunction(_) => {}
            }
        }
    }

    fn add_class(&mut self, doc: &Doc, name: &Name, kind: ClassKind, span: Span) -> ClassId {
        let id = ClassId(self.classes.len() as u32);
        let states = Scope::new(id, name, &mut self.program.states);
        let end = states.end();
        self.name_type(name, Base::Class(id));
        self.classes.push(ClassScope { states: Some(states), ..ClassScope::default() });
        self.program.classes.push(Class {
            doc: doc.clone(),
            marks: ast::Marks::default(),
            options: ast::Options::default(),
            name: name.clone(),
            kind,
            fields: Vec::new(),
            methods: Vec::new(),
            constructor: None,
            usage: None,
            start: None,
            end,
            states: vec![end],
            incomplete: false,
            span,
        });
        id
    }

    fn name_type(&mut self, name: &Name, base: Base) {
        if let Err(twice) = declare(&mut self.types, name, base) {
            self.report(*twice);
            // Nothing says which of the two a use means.
            self.types[&name.text].0 = Base::Error;
        }
    }

    fn rust_path(&mut self, path: &ast::Text, target: Target) -> RustPath {
        let text = extern_path::normalise(&path.value, target).unwrap_or_else(|refusal| {
            self.report(refusal.explain(target, path.span));
            String::new()
        });
        RustPath { text: text.into(), span: path.span }
    }

    pub(super) fn declare_members(&mut self, items: &[&'a Item]) {
        for id in self.program.enum_ids() {
            for label in self.enums[id.index()].syntax {
                self.declare_label(id, label);
            }
        }
        for class in self.program.class_ids() {
            let Some(syntax) = self.classes[class.index()].syntax else { continue };
            self.declare_stand_ins(class);
            for member in &syntax.members {
                self.forget_reported_names();
                match member {
                    Member::Field(field) => self.declare_field(class, field),
                    Member::Method(method) => self.declare_method(class, method),
                    Member::Broken(_) => self.program[class].incomplete = true,
                }
            }
            if self.program[class].constructor.is_none() && !self.program[class].is_extern() {
                self.imply_constructor(class);
            }
        }
        for item in items {
            if let Item::ExternFunction(function) = item {
                self.forget_reported_names();
                let id = self.add_method(None, function);
                if let Err(twice) = declare(&mut self.functions, &function.name, id) {
                    self.report(*twice);
                }
            }
        }
    }

    fn declare_field(&mut self, class: ClassId, field: &'a ast::Field) {
        let ty = self.stateless_type(&field.ty);
        let scope = &mut self.classes[class.index()];
        let id = FieldId(scope.field_types.len() as u32);
        if let Err(twice) = declare(&mut scope.fields, &field.name, id) {
            let first = scope.fields[&field.name.text].0;
            self.program[class].fields[first.index()].ty = Type::plain(Base::Error);
            self.program[class].incomplete = true;
            return self.report(*twice);
        }
        scope.field_types.push(&field.ty);
        self.program[class].fields.push(Field {
            doc: field.doc.clone(),
            name: field.name.clone(),
            ty,
        });
    }

    fn declare_method(&mut self, class: ClassId, method: &'a ast::Method) {
        let id = self.add_method(Some(class), method);
        let class_name = self.program[class].name.text.clone();
        let is_constructor = method.name.text == class_name;
        match &method.result {
            None if !is_constructor => {
                let message = format!("the method `{}` has no result type", method.name.text);
                let diagnostic = Diagnostic::new(Code::Syntax, method.name.span, message)
                    .note(format!("only the constructor, `{class_name}`, is written without one"));
                let diagnostic = match self.suggestion(&method.name, [(&*class_name, ())]) {
                    Some(_) => did_you_mean(diagnostic, &class_name),
                    None => diagnostic.help("write `void` if it gives no result"),
                };
                self.report(diagnostic);
                self.program[id].result = Type::plain(Base::Error);
                self.program[class].incomplete = true;
            }
            Some(_) if self.program[id].result.base == Base::Error => {}
            Some(result)
                if is_constructor && self.program[id].result != Type::plain(Base::Unit) =>
            {
                let diagnostic =
                    Diagnostic::new(Code::TypeMismatch, result.span, "a constructor has no result");
                self.report(diagnostic.help("remove the type, or write `void`"));
                self.program[id].result = Type::plain(Base::Error);
            }
            _ => {}
        }
        match declare(&mut self.classes[class.index()].methods, &method.name, id) {
            Err(twice) => {
                self.report(twice.note("Mool has no overloading"));
                self.overloaded.insert(self.classes[class.index()].methods[&method.name.text].0);
                self.program[class].incomplete = true;
            }
            Ok(()) if is_constructor => self.program[class].constructor = Some(id),
            Ok(()) => self.program[class].methods.push(id),
        }
    }

    fn add_method(&mut self, class: Option<ClassId>, method: &'a ast::Method) -> MethodId {
        let mut names = Names::default();
        let mut params = Vec::new();
        for param in &method.params {
            if let Err(twice) = declare(&mut names, &param.name, ()) {
                self.report(*twice);
            }
            params.push(Local {
                name: param.name.clone(),
                ty: self.stateless_type(&param.ty),
                mode: Mode::Value,
            });
        }
        let result =
            method.result.as_ref().map_or(Type::plain(Base::Unit), |ty| self.stateless_type(ty));
        let throws = method.throws.as_ref().map(|ty| self.error_type(ty));
        let implementation = match &method.body {
            ast::Body::Mool(_) => Implementation::Mool(Body::default()),
            ast::Body::Extern(None) => Implementation::Extern(None),
            ast::Body::Extern(Some(path)) if class.is_none() => {
                Implementation::Extern(Some(self.rust_path(path, Target::Function)))
            }
            ast::Body::Extern(Some(name)) => {
                Implementation::Extern(Some(self.rust_path(name, Target::Method)))
            }
        };
        let doc = method.doc.clone();
        let name = method.name.clone();
        let sync = method.sync;
        let span = method.span;
        self.push_method(
            Method {
                doc,
                attributes: method.attributes.clone(),
                name,
                class,
                sync,
                params,
                result,
                throws,
                implementation,
                span,
            },
            Some(method),
        )
    }

    fn imply_constructor(&mut self, class: ClassId) {
        let name = self.program[class].name.clone();
        let block = Block { stmts: Vec::new(), end: name.span };
        let constructor = Method {
            doc: None,
            attributes: Vec::new(),
            span: name.span,
            name,
            class: Some(class),
            sync: false,
            params: Vec::new(),
            result: Type::plain(Base::Unit),
            throws: None,
            implementation: Implementation::Mool(Body { block, ..Body::default() }),
        };
        self.program[class].constructor = Some(self.push_method(constructor, None));
    }

    pub(super) fn push_method(
        &mut self,
        method: Method,
        syntax: Option<&'a ast::Method>,
    ) -> MethodId {
        self.program.methods.push(method);
        self.methods.push(syntax);
        MethodId(self.methods.len() as u32 - 1)
    }

    pub(super) fn find_main(&mut self) {
        let Some(&(Base::Class(class), _)) = self.types.get("Main") else { return };
        if self.program[class].is_extern() {
            return;
        }
        let method = self.classes[class.index()].methods.get("main").map(|&(method, _)| method);
        let mut can_start = true;
        for id in self.program[class].constructor.into_iter().chain(method) {
            if let Some(param) = self.program[id].params.first() {
                let message = format!("`{}` cannot have parameters", self.program[id].name.text);
                let diagnostic = Diagnostic::new(Code::TypeMismatch, param.name.span, message);
                self.report(diagnostic.note("a program starts with `new Main().main()`"));
                can_start = false;
            }
        }
        self.program.main = can_start.then_some(Main { class, method });
    }
}
