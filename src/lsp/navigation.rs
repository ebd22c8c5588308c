//! What the name under the cursor means, and where that is defined.

use mool_front::program::{FieldId, Local, LocalId, Method, Program, Symbol};
use mool_front::source::Span;
use serde_json::Value;

use super::rust_functions;
use super::snapshot::View;

pub fn definition(view: View, offset: u32) -> Value {
    let snapshot = view.snapshot;
    if let Some((_, functions)) = rust_functions::at(view, offset) {
        return match functions[..] {
            [only] => snapshot.location(only.name.span),
            _ => functions.iter().map(|function| snapshot.location(function.name.span)).collect(),
        };
    }
    let import = snapshot.loaded.imports.iter().find(|(path, _)| view.touches(*path, offset));
    let target = match import {
        Some(&(_, file)) => Some(Span { file, start: 0, end: 0 }),
        None => symbol_at(view, offset).map(|(_, symbol)| defined_at(&snapshot.program, symbol)),
    };
    target.map_or(Value::Null, |span| snapshot.location(span))
}

/// The name at `offset`, whether it is a use or a definition.
pub fn symbol_at(view: View, offset: u32) -> Option<(Span, Symbol)> {
    let program = &view.snapshot.program;
    let definitions = symbols(program).map(|symbol| (defined_at(program, symbol), symbol));
    let mut names = program.references.iter().copied().chain(definitions);
    names.find(|&(span, symbol)| view.touches(span, offset) && !is_hidden(program, symbol))
}

/// The enum behind a choice on a Rust result is the compiler's own, and classes may share it.
fn is_hidden(program: &Program, symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Enum(id) | Symbol::Label(id, _) if program[id].is_hidden)
}

pub fn defined_at(program: &Program, symbol: Symbol) -> Span {
    match symbol {
        Symbol::Class(class) => program[class].name.span,
        Symbol::Enum(id) => program[id].name.span,
        Symbol::Label(id, label) => program[id].labels[label].name.span,
        Symbol::Method(method) => program[method].name.span,
        Symbol::Field(class, field) => program[class].fields[field.index()].name.span,
        Symbol::Local(method, local) => locals(&program[method])[local.index()].name.span,
        Symbol::State(_, span) => span,
    }
}

pub fn locals(method: &Method) -> &[Local] {
    method.body().map_or(&method.params, |body| &body.locals)
}

/// All that the program defines. A class comes before the constructor that its name implies.
pub fn symbols(program: &Program) -> impl Iterator<Item = Symbol> {
    let classes = program.class_ids().flat_map(move |id| {
        let class = &program[id];
        let fields = (0..class.fields.len() as u32).map(move |n| Symbol::Field(id, FieldId(n)));
        let states = class.states.iter().flat_map(move |&state| {
            program[state].names.iter().map(move |name| Symbol::State(state, name.span))
        });
        std::iter::once(Symbol::Class(id)).chain(states).chain(fields)
    });
    let enums = program.enum_ids().flat_map(|id| {
        let labels = (0..program[id].labels.len()).map(move |n| Symbol::Label(id, n));
        std::iter::once(Symbol::Enum(id)).chain(labels)
    });
    let methods = program.method_ids().flat_map(|id| {
        // The parameters of a Rust function have Rust's types, and no Mool code sees them.
        let count =
            if program[id].rust().is_some() { 0 } else { locals(&program[id]).len() as u32 };
        let locals = (0..count).map(move |n| Symbol::Local(id, LocalId(n)));
        std::iter::once(Symbol::Method(id)).chain(locals)
    });
    classes.chain(enums).chain(methods).filter(|&symbol| !is_hidden(program, symbol))
}
