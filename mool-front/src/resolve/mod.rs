//! Name and type checks: syntax trees to a [`Program`].
//!
//! A declaration may mention one that comes later, so [`resolve`] makes several passes, each of
//! which needs only what those before it found. For `class A { File[Open] f; void m() { f.read(); } }`:
//!
//! | pass | finds |
//! |---|---|
//! | `read_rust` | nothing here: whether the pieces of Rust parse, and each Rust class fits its usage |
//! | `declare_types` | the classes `A` and `File` |
//! | `declare_members` | the method `m`, and that the field `f` is a `File` |
//! | `build_usages` | the states of both classes, whose transitions name methods |
//! | `view_rust_classes` | nothing here: the methods of each Rust class, as Mool code sees them |
//! | `resolve_declared_states` | that `f` takes only the state `Open` |
//! | `check_enums`, `check_signatures` | nothing here: which enums are linear, and what may be lent or thrown |
//! | `resolve_bodies` | that `f` is the field, and `read` a method of `File` |
//! | `find_subtypes` | which states of `File` can stand in for `Open` |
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
mod extern_path;
mod habits;
mod items;
mod loops;
mod params;
mod rust_class;
mod stmt;
mod switch;
mod types;
mod usage;

use std::sync::Arc;

pub use call::BUILT_INS;
use mool_usage::build::Scope;
use mool_usage::names::{self, Names, declare, declared_twice, did_you_mean, spellings};

use crate::diagnostic::{Code, Diagnostic};
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{Base, ClassId, EnumId, FieldId, MethodId, Program, StateId, Symbol, Type};
use crate::source::{Sources, Span};
use crate::syntax::ast::{self, Name};

pub fn resolve(
    files: &[ast::File],
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    let mut resolver = Resolver { diagnostics: std::mem::take(diagnostics), ..Resolver::default() };
    let items: Vec<&ast::Item> = files.iter().flat_map(|file| &file.items).collect();
    let rust_classes = resolver.read_rust(&items, sources);
    resolver.declare_types(&items, rust_classes);
    resolver.declare_members(&items);
    resolver.build_usages();
    resolver.view_rust_classes();
    resolver.resolve_declared_states();
    resolver.check_enums();
    resolver.check_signatures();
    resolver.resolve_bodies();
    resolver.check_map_values();
    resolver.find_main();
    resolver.find_subtypes();
    *diagnostics = resolver.diagnostics;
    resolver.program
}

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
    /// It is taken out while a usage is built.
    states: Option<Scope>,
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

    fn suggestion<'n, T>(
        &self,
        name: &Name,
        candidates: impl IntoIterator<Item = (&'n str, T)>,
    ) -> Option<(&'n str, T)> {
        names::suggestion(name, candidates, &self.diagnostics)
    }

    fn unknown<'n>(
        &self,
        code: Code,
        name: &Name,
        message: String,
        candidates: impl IntoIterator<Item = &'n str>,
    ) -> Diagnostic {
        names::unknown(code, name, message, candidates, &self.diagnostics)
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
            self.report(self.unknown(code, name, message, known));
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
