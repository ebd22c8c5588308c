//! The Rust generator of Mool: a checked program to Rust tokens.
//!
//! | modules | job |
//! |---|---|
//! | `class`, `enums`, `externs`, `rust_class` | the items of each kind of declaration |
//! | `transition`, `function`, `convert` | signatures; bodies; values |
//! | `types`, `storage`, `cycles`, `boxes` | Rust types, and how a state keeps its fields |
//! | `footprint`, `callees`, `stacks`, `threads`, `recursion_limit` | what a program needs of stacks, threads and rustc |
//! | `names`, `marks`, `lints` | Rust names; the user's attributes; the lints to allow |
//! | `print` | the text of a file |
//!
//! This crate is an internal part of `mool2rust` and `mool-lang`, which pin its exact version.
//! Its items are not a stable interface.
#![doc(hidden)]

mod boxes;
mod callees;
mod class;
mod convert;
mod cycles;
mod enums;
mod externs;
mod footprint;
mod function;
mod lints;
mod marks;
mod names;
#[cfg(feature = "print")]
pub mod print;
mod recursion_limit;
mod rust_class;
mod stacks;
mod storage;
mod threads;
mod transition;
mod types;

use std::cell::RefCell;

pub use footprint::Stack;
pub use lints::IMPORT_ATTRIBUTES;
use mool_front::flow::Analysis;
use mool_front::ordered::{OrderedMap, OrderedSet};
use mool_front::program::{ClassId, MethodId, Program, RustModule};
use mool_front::source::Span;
use mool_front::typed::{self, FunctionId, InternalError, Role, Typed};
use mool_typestate::{Exports, Output, Setting};
use proc_macro2::{Ident, TokenStream};

/// A program without errors.
pub struct Unit<'a> {
    pub program: &'a Program,
    pub analysis: &'a Analysis,
    pub rust_modules: &'a [RustModule],
    pub setting: Setting<'a>,
}

/// The Rust for one program, in the pieces that each shell wraps its own way.
pub struct Expansion {
    /// A name for the private module of `items`, which no other program in its scope has.
    pub module: Ident,
    /// These expect `mool` to name the runtime, and `externs` to be a child module.
    pub items: Vec<TokenStream>,
    /// The items of `externs`, which sees the user's scope, each with its declaration.
    pub bindings: Vec<(Span, TokenStream)>,
    /// The public items among `items`.
    pub exports: Vec<Exports>,
    /// The `fn()` among `items` that runs `Main`. It is visible to the module's parent.
    pub entry: Option<Ident>,
    /// What rustc would say of `items` as text, through no fault of the generator.
    pub allowed_lints: Vec<&'static str>,
    /// Those of them that the user's attributes set off, also in a macro and among `exports`.
    pub lints_of_attributes: Vec<&'static str>,
    pub stack: Stack,
    /// What the crate's `recursion_limit` must be, if the default will not do.
    pub recursion_limit: Option<usize>,
}

pub fn generate(unit: &Unit) -> Result<Expansion, InternalError> {
    let program = unit.program;
    let typed = typed::make_explicit(program, unit.analysis)?;
    let names = names::Names::new(unit, &typed);
    let cycles = cycles::Cycles::find(program, &typed);
    let footprints = footprint::Footprints::new(program, &typed);
    let generator = Generator {
        unit,
        program,
        typed: &typed,
        names,
        cycles,
        footprints,
        sent: threads::sent_classes(program, &typed),
        wanted: RefCell::default(),
        broken: RefCell::default(),
    };

    let mut of_class: OrderedMap<_, Vec<FunctionId>> = OrderedMap::default();
    let mut start = None;
    for (id, function) in
        typed.functions.iter().enumerate().map(|(id, function)| (FunctionId(id), function))
    {
        match function.role {
            Role::Start => start = Some(id),
            _ => of_class
                .entry(function.role.method().and_then(|method| program[method].class))
                .or_default()
                .push(id),
        }
    }
    let mut conversions: OrderedMap<_, Vec<_>> = OrderedMap::default();
    for conversion in &typed.conversions {
        conversions.entry(program[conversion.to].class).or_default().push(conversion);
    }
    let mut classes = Vec::new();
    for class in program.class_ids().filter(|&class| program[class].rust().is_none()) {
        let functions = of_class.swap_remove(&Some(class));
        let conversions = conversions.swap_remove(&class);
        classes.extend(generator.class(
            class,
            &functions.unwrap_or_default(),
            &conversions.unwrap_or_default(),
        ));
    }
    classes.extend(generator.extern_functions());
    classes.extend(start.map(|start| generator.function(start)));

    for class in program.class_ids() {
        if let Some(rust) = program[class].rust() {
            classes.extend(generator.rust_class(class, rust));
        }
    }

    let mut items = Vec::from_iter(generator.scope_of_links());
    items.extend(generator.enums());
    items.append(&mut classes);
    items.extend(generator.pools());
    items.extend(generator.unions());
    let entry = start.map(|start| generator.names.function(start).clone());
    if unit.setting.output == Output::Included {
        items.extend(generator.uses(entry.as_ref()));
    }
    let bindings = generator.bindings();
    if let Some(error) = generator.broken.take() {
        return Err(error);
    }
    Ok(Expansion {
        module: generator.names.module.clone(),
        allowed_lints: generator.allowed_lints(&items),
        recursion_limit: generator.recursion_limit(&items),
        items,
        bindings,
        lints_of_attributes: generator.lints_of_attributes(),
        exports: generator.exports(),
        entry,
        stack: generator.footprints.stack,
    })
}

struct Generator<'a> {
    unit: &'a Unit<'a>,
    program: &'a Program,
    typed: &'a Typed,
    names: names::Names,
    cycles: cycles::Cycles,
    footprints: footprint::Footprints,
    /// The classes whose objects can get to another thread.
    sent: OrderedSet<ClassId>,
    wanted: RefCell<Wanted>,
    /// The first broken invariant that was met.
    broken: RefCell<Option<InternalError>>,
}

/// The items that are written only if some code names them.
#[derive(Default)]
struct Wanted {
    unions: types::Unions,
    choices: OrderedSet<mool_front::program::EnumId>,
    shared_parts: OrderedMap<mool_front::program::StateId, Ident>,
    /// `None` for a state whose boxes cannot be used again.
    pools: OrderedMap<mool_front::program::StateId, Option<Ident>>,
    bindings: externs::Bindings,
    mool_calls: rust_class::MoolCalls,
}

impl Generator<'_> {
    /// Notes that an earlier pass has not kept its promise, so that no output is given.
    fn note_broken(&self, method: Option<MethodId>, what: &str) {
        let error = || InternalError::in_generator(self.program, method, what);
        self.broken.borrow_mut().get_or_insert_with(error);
    }
}
