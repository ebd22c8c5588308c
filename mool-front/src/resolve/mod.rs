//! Name and type checks: syntax trees to a [`Program`].
//!
//! A declaration may mention one that comes later, so [`resolve`] makes several passes, each of
//! which needs only what those before it found. For `class A { File[Open] f; void m() { f.read(); } }`:
//!
//! | pass | finds |
//! |---|---|
//! | `declare_types` | the classes `A` and `File` |
//! | `declare_members` | the method `m`, and that the field `f` is a `File` |
//! | `build_usages` | the states of both classes, whose transitions name methods |
//! | `fit_rust_classes` | nothing here: the Rust type that each state of a Rust class holds |
//! | `resolve_declared_states` | that `f` takes only the state `Open` |
//! | `check_enums`, `check_signatures` | nothing here: which enums are linear, and what may be lent or thrown |
//! | `resolve_bodies` | that `f` is the field, and `read` a method of `File` |
//!
//! Whether `f` is in a state that offers `read` is left to the flow checker.
//!
//! Checking goes on after an error. What could not be resolved becomes [`Base::Error`] or
//! `ExprKind::Error`, about which nothing more is reported.

mod body;
mod builtin;
mod call;
mod collection;
mod enums;
mod expr;
mod habits;
mod items;
mod loops;
mod params;
mod rust_class;
mod rust_path;
mod stmt;
mod switch;
mod types;
mod usage;

use std::sync::Arc;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{Base, ClassId, EnumId, FieldId, MethodId, Program, StateId, Symbol, Type};
use crate::source::Span;
use crate::syntax::ast::{self, Name};
use crate::wording;

pub use call::BUILT_INS;

pub fn resolve(files: &[ast::File], diagnostics: &mut Vec<Diagnostic>) -> Program {
    let mut resolver = Resolver { diagnostics: std::mem::take(diagnostics), ..Resolver::default() };
    let items: Vec<&ast::Item> = files.iter().flat_map(|file| &file.items).collect();
    resolver.declare_types(&items);
    resolver.declare_members(&items);
    resolver.build_usages();
    resolver.fit_rust_classes();
    resolver.resolve_declared_states();
    resolver.check_enums();
    resolver.check_signatures();
    resolver.resolve_bodies();
    resolver.check_map_values();
    resolver.find_main();
    let Resolver { mut program, declared, diagnostics: all, .. } = resolver;
    *diagnostics = all;
    crate::usage::find_subtypes(&mut program, &declared, diagnostics);
    program
}

/// What each name of a scope means, and where it is declared.
type Names<T> = OrderedMap<Arc<str>, (T, Span)>;

#[derive(Default)]
struct Resolver<'a> {
    program: Program,
    diagnostics: Vec<Diagnostic>,
    types: Names<Base>,
    functions: Names<MethodId>,
    classes: Vec<ClassScope<'a>>,
    enums: Vec<EnumScope<'a>>,
    /// The declaration of each method, which an implied constructor lacks.
    methods: Vec<Option<&'a ast::Method>>,
    /// The methods that one name of a Rust class stands for, by the first of them.
    views: OrderedMap<MethodId, Vec<MethodId>>,
    collections: OrderedMap<(Option<Base>, Type), Base>,
    /// The value types of maps, which must turn out to be copied.
    map_values: Vec<(Type, Span)>,
    /// The states that some type declares.
    declared: OrderedSet<StateId>,
    /// Names that an item with a syntax error may have declared.
    broken_names: OrderedSet<Arc<str>>,
    /// Whether something could not be read at all, such as an imported file.
    any_name_may_be_missing: bool,
    /// Methods whose name is declared twice, so that a call may mean either.
    overloaded: OrderedSet<MethodId>,
    /// Unknown names already reported in the current member.
    reported: OrderedSet<Arc<str>>,
}

#[derive(Default)]
struct ClassScope<'a> {
    syntax: Option<&'a ast::Class>,
    fields: Names<FieldId>,
    field_types: Vec<&'a ast::Type>,
    methods: Names<MethodId>,
    /// The unknown methods that have been reported.
    missing_methods: OrderedSet<Arc<str>>,
    states: usage::StateScope,
    /// Of a Rust class: each with its name in the usage, and the state that it gives.
    constructors: Vec<(MethodId, Span, StateId)>,
}

struct EnumScope<'a> {
    syntax: &'a [ast::Label],
    labels: Names<usize>,
}

impl Resolver<'_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::new(code, span, message));
    }

    /// Begins a member, in which each unknown name is reported afresh.
    fn forget_reported_names(&mut self) {
        self.reported = OrderedSet::default();
    }

    /// Records what a name means, for the language server.
    fn refer(&mut self, name: &Name, symbol: Symbol) {
        self.program.references.push((name.span, symbol));
    }

    /// Whether `name` may be unknown only because of an error that has been reported.
    fn may_be_missing(&self, name: &Name) -> bool {
        self.any_name_may_be_missing || self.broken_names.contains(&name.text)
    }

    /// The name that was probably meant. The search is skipped once nobody would see its result.
    fn suggestion<'n, T>(
        &self,
        name: &Name,
        candidates: impl IntoIterator<Item = (&'n str, T)>,
    ) -> Option<(&'n str, T)> {
        if self.diagnostics.len() >= 4 * limits::DIAGNOSTICS {
            return None;
        }
        wording::closest(&name.text, candidates)
    }

    /// An error about `name`, with a fix if one of `candidates` is spelt like it.
    fn unknown<'n>(
        &self,
        code: Code,
        name: &Name,
        message: String,
        candidates: impl IntoIterator<Item = &'n str>,
    ) -> Diagnostic {
        let diagnostic = Diagnostic::new(code, name.span, message);
        match self.suggestion(name, candidates.into_iter().map(|candidate| (candidate, ()))) {
            Some((meant, ())) => did_you_mean(diagnostic, meant),
            None => diagnostic,
        }
    }

    fn find_method(&mut self, class: ClassId, name: &Name) -> Option<MethodId> {
        let &(method, _) = self.classes[class.index()].methods.get(&name.text)?;
        self.refer(name, Symbol::Method(method));
        Some(method)
    }

    fn report_unknown_method(&mut self, code: Code, class: ClassId, name: &Name) {
        if !self.program[class].incomplete
            && self.classes[class.index()].missing_methods.insert(name.text.clone())
        {
            let message =
                format!("`{}` has no method `{}`", self.program[class].name.text, name.text);
            let known = spellings(&self.classes[class.index()].methods);
            let mut error = self.unknown(code, name, message, known);
            if self.program[class].rust().is_some_and(|rust| rust.is_attribute) {
                error = error.note("the attribute sees only the `impl` block that it stands on");
            }
            self.report(error);
        }
    }

    fn find_label(&mut self, code: Code, id: EnumId, name: &Name) -> Option<usize> {
        let labels = &self.enums[id.index()].labels;
        let Some(&(label, _)) = labels.get(&name.text) else {
            let message = format!("`{}` has no label `{}`", self.program[id].name.text, name.text);
            self.report(self.unknown(code, name, message, spellings(labels)));
            return None;
        };
        self.refer(name, Symbol::Label(id, label));
        Some(label)
    }
}

fn spellings<T>(names: &Names<T>) -> impl Iterator<Item = &str> {
    names.keys().map(|name| &**name)
}

fn did_you_mean(diagnostic: Diagnostic, meant: &str) -> Diagnostic {
    let span = diagnostic.span;
    diagnostic.help(format!("did you mean `{meant}`?")).fix(span, meant)
}

/// Gives `name` its meaning, unless it has one already.
fn declare<T>(names: &mut Names<T>, name: &Name, meaning: T) -> Result<(), Box<Diagnostic>> {
    if let Some(&(_, first)) = names.get(&name.text) {
        return Err(Box::new(declared_twice(name, first)));
    }
    names.insert(name.text.clone(), (meaning, name.span));
    Ok(())
}

fn declared_twice(name: &Name, first: Span) -> Diagnostic {
    Diagnostic::new(Code::DuplicateName, name.span, format!("`{}` is declared twice", name.text))
        .label("declared again here")
        .related(first, "first declared here")
}
