//! The scopes of a method's body.

use std::sync::Arc;

use super::{Resolver, declared_twice};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{
    Base, Block, Body, ClassId, Implementation, Local, LocalId, Mention, MethodId, Mode, Place,
    StmtKind, Symbol, Type,
};
use crate::source::Span;
use crate::syntax::ast::{self, Name};

pub(super) struct BodyResolver<'r, 'a> {
    pub outer: &'r mut Resolver<'a>,
    pub class: ClassId,
    pub method: MethodId,
    pub locals: Vec<Local>,
    visible: OrderedMap<Arc<str>, LocalId>,
    /// The locals in scope, each with the one that it wrongly hides.
    in_scope: Vec<(LocalId, Option<LocalId>)>,
    /// The statements around this point that a jump can meet, outermost first.
    pub around: Vec<Enclosing>,
    /// Whether this point can be reached, judged from literal conditions alone.
    pub reachable: bool,
    /// The lists whose elements the loops around this point lend.
    pub lent_lists: Vec<(Place, Span)>,
    pub implied_results: OrderedSet<Span>,
    /// A statement had a syntax error, so a declaration or a result may be missing.
    pub broken: bool,
    /// The name in the call that the latest `switch` tests.
    pub switched_on: Option<Span>,
}

pub(super) enum Enclosing {
    /// With whether the code after the loop can be reached.
    Loop {
        is_left: bool,
    },
    /// With the types that it catches.
    Try(Vec<Base>),
    Finally,
    Spawn(SpawnScope),
}

pub(super) struct SpawnScope {
    /// This local and all later ones are declared inside the `spawn`.
    pub first_local: LocalId,
    pub mentions: Vec<Mention>,
    /// The index of each place in `mentions`.
    pub positions: OrderedMap<Place, usize>,
}

impl Resolver<'_> {
    pub(super) fn resolve_bodies(&mut self) {
        for method in self.program.method_ids() {
            let (Some(syntax), Some(class)) =
                (self.methods[method.index()], self.program[method].class)
            else {
                continue;
            };
            if let ast::Body::Mool(block) = &syntax.body {
                self.forget_reported_names();
                let body = BodyResolver::new(self, class, method).body(block);
                self.program[method].implementation = Implementation::Mool(body);
            }
        }
    }
}

impl<'r, 'a> BodyResolver<'r, 'a> {
    fn new(outer: &'r mut Resolver<'a>, class: ClassId, method: MethodId) -> Self {
        let mut locals = outer.program[method].params.clone();
        // A parameter `File f` arrives in the start state, but may be assigned a `File` in any state.
        if let Some(syntax) = outer.methods[method.index()] {
            for (local, param) in locals.iter_mut().zip(&syntax.params) {
                let takes_any_state = match local.mode {
                    Mode::Value => matches!(param.ty.kind, ast::TypeKind::Named(_, None)),
                    Mode::Lent(_) => false,
                    Mode::Returned { .. } => true,
                };
                if takes_any_state {
                    local.ty.state = None;
                }
            }
        }
        let visible = locals
            .iter()
            .zip(0..)
            .map(|(param, id)| (param.name.text.clone(), LocalId(id)))
            .collect();
        Self {
            outer,
            class,
            method,
            locals,
            visible,
            in_scope: Vec::new(),
            around: Vec::new(),
            lent_lists: Vec::new(),
            implied_results: OrderedSet::default(),
            reachable: true,
            broken: false,
            switched_on: None,
        }
    }

    fn body(mut self, syntax: &ast::Block) -> Body {
        let block = self.block(syntax, true);
        let method = &self.outer.program[self.method];
        if self.reachable && !self.broken && !matches!(method.result.base, Base::Unit | Base::Error)
        {
            let message = format!("`{}` can end without giving its result", method.name.text);
            let diagnostic = Diagnostic::new(Code::TypeMismatch, method.name.span, message)
                .label(format!(
                    "declared to give `{}`",
                    self.outer.program.base_name(method.result.base)
                ))
                .related(block.end, "a path gets here with no value");
            self.outer.report(diagnostic.help("end every path with a value or a `return`"));
        }
        if let Some(span) = too_deep(&block, 0) {
            let message =
                format!("statements are nested more than {} deep here", limits::STATEMENT_DEPTH);
            self.outer.report(
                Diagnostic::new(Code::Limit, span, message).help("move the inner ones to a method"),
            );
        }
        Body { locals: self.locals, block, implied_results: self.implied_results }
    }

    pub(super) fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outside = self.in_scope.len();
        let result = inside(self);
        for (local, hidden) in self.in_scope.drain(outside..).rev() {
            let name = &self.locals[local.index()].name.text;
            match hidden {
                Some(hidden) => self.visible.insert(name.clone(), hidden),
                None => self.visible.swap_remove(name),
            };
        }
        result
    }

    /// Resolves what stands in a statement, and gives back what has been noted about that.
    pub(super) fn inside<T>(
        &mut self,
        enclosing: Enclosing,
        resolve: impl FnOnce(&mut Self) -> T,
    ) -> (T, Option<Enclosing>) {
        self.around.push(enclosing);
        let resolved = resolve(self);
        (resolved, self.around.pop())
    }

    pub(super) fn declare(&mut self, name: &Name, ty: Type) -> LocalId {
        self.declare_as(Local { name: name.clone(), ty, mode: Mode::Value })
    }

    pub(super) fn declare_as(&mut self, declared: Local) -> LocalId {
        let local = LocalId(self.locals.len() as u32);
        let name = &declared.name.clone();
        self.locals.push(declared);
        let hidden = self.visible.insert(name.text.clone(), local);
        if let Some(hidden) = hidden {
            let diagnostic = declared_twice(name, self.locals[hidden.index()].name.span);
            self.outer.report(
                diagnostic.note("a local may hide a field, but not another local or a parameter"),
            );
        }
        self.in_scope.push((local, hidden));
        local
    }

    pub(super) fn lookup(&self, name: &Name) -> Option<Place> {
        self.visible
            .get(&name.text)
            .map(|&local| Place::Local(local))
            .or_else(|| self.lookup_field(name))
    }

    pub(super) fn lookup_field(&self, name: &Name) -> Option<Place> {
        self.outer.classes[self.class.index()]
            .fields
            .get(&name.text)
            .map(|&(field, _)| Place::Field(field))
    }

    /// The places that a bare name could mean here, or only the fields.
    pub(super) fn places(&self, with_locals: bool) -> impl Iterator<Item = (&str, Place)> {
        let locals = self
            .visible
            .iter()
            .filter(move |_| with_locals)
            .map(|(name, &local)| (&**name, Place::Local(local)));
        let fields = self.outer.classes[self.class.index()].fields.iter();
        locals.chain(fields.map(|(name, &(field, _))| (&**name, Place::Field(field))))
    }

    pub(super) fn type_of(&self, place: Place) -> Base {
        match place {
            Place::Local(local) => self.locals[local.index()].ty.base,
            Place::Field(field) => self.outer.program[self.class].fields[field.index()].ty.base,
        }
    }

    pub(super) fn name_of(&self, place: Place) -> Arc<str> {
        match place {
            Place::Local(local) => self.locals[local.index()].name.text.clone(),
            Place::Field(field) => {
                self.outer.program[self.class].fields[field.index()].name.text.clone()
            }
        }
    }

    pub(super) fn note_use(&mut self, place: Place, name: &Name) {
        let symbol = match place {
            Place::Local(local) => Symbol::Local(self.method, local),
            Place::Field(field) => Symbol::Field(self.class, field),
        };
        self.outer.refer(name, symbol);
        self.mention(place, name.span, false);
        if let Some(&(_, lent)) = self.lent_lists.iter().find(|&&(list, _)| list == place) {
            let error = Diagnostic::new(
                Code::Borrowed,
                name.span,
                format!("`{}` cannot be used while its elements are lent", name.text),
            )
            .related(lent, "this `for` lends them");
            self.outer.report(
                error.help("read what you need of it before the loop, and change it afterwards"),
            );
        }
    }

    /// Tells each `spawn` around this point that it takes `place`.
    pub(super) fn mention(&mut self, place: Place, span: Span, assigned: bool) {
        for enclosing in &mut self.around {
            if let Enclosing::Spawn(spawn) = enclosing
                && !matches!(place, Place::Local(local) if local >= spawn.first_local)
            {
                let position = *spawn.positions.entry(place).or_insert(spawn.mentions.len());
                match spawn.mentions.get_mut(position) {
                    Some(mention) => mention.assigned |= assigned,
                    None => spawn.mentions.push(Mention { place, assigned, span }),
                }
            }
        }
    }

    /// Checks that an error of type `error`, raised at `span`, has somewhere to go.
    pub(super) fn check_caught(&mut self, error: Base, span: Span, raiser: &str) {
        let catches =
            |caught: Base| caught == error || caught == Base::Error || error == Base::Error;
        let method = &self.outer.program[self.method];
        let name = self.outer.program.base_name(error);
        let stopper = self.around.iter().rev().find(|enclosing| match enclosing {
            Enclosing::Try(caught) => caught.iter().copied().any(catches),
            Enclosing::Spawn(_) => true,
            Enclosing::Loop { .. } | Enclosing::Finally => false,
        });
        let catch_it = format!("catch it with `try {{ … }} catch ({name} e) {{ … }}`");
        let help = match (stopper, method.throws) {
            _ if error == Base::Error => return,
            (Some(Enclosing::Spawn(_)), _) => {
                format!("an error cannot leave a thread: inside the `spawn`, {catch_it}")
            }
            (Some(_), _) => return,
            (None, Some(declared)) if catches(declared.base) => return,
            (None, Some(declared)) => {
                format!(
                    "`{}` throws only `{}`, so {catch_it}",
                    method.name.text,
                    self.outer.program.base_name(declared.base)
                )
            }
            (None, None) => {
                format!("{catch_it}, or declare `throws {name}` on `{}`", method.name.text)
            }
        };
        let message = format!("nothing catches the `{name}` that {raiser} throws");
        self.outer.report(Diagnostic::new(Code::Uncaught, span, message).help(help));
    }
}

/// The first statement that is past the limit on depth.
fn too_deep(block: &Block, depth: usize) -> Option<Span> {
    block.stmts.iter().find_map(|stmt| {
        let depth_of = |inner: &Block| match &stmt.kind {
            StmtKind::Block(_) => depth,
            StmtKind::If(_, _, Some(otherwise))
                if std::ptr::eq(inner, otherwise) && inner.else_if().is_some() =>
            {
                depth
            }
            _ => depth + 1,
        };
        let inside =
            || stmt.blocks().into_iter().find_map(|inner| too_deep(inner, depth_of(inner)));
        if depth > limits::STATEMENT_DEPTH { Some(stmt.span) } else { inside() }
    })
}
