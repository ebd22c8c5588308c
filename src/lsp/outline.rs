//! Document symbols: each class with its states, fields and methods, and each enum with its labels.

use std::collections::BTreeMap;

use mool_front::program::{Program, Symbol};
use mool_front::source::Span;
use serde_json::{Value, json};

use super::describe;
use super::navigation::{self, defined_at};
use super::snapshot::View;

pub fn symbols(view: View) -> Value {
    let snapshot = view.snapshot;
    let program = &snapshot.program;
    let mut in_order = BTreeMap::new();
    for symbol in navigation::symbols(program) {
        let name = defined_at(program, symbol);
        if name.file == view.file && name.start < name.end {
            in_order.entry(name).or_insert(symbol);
        }
    }
    let mut outline: Vec<(Span, Value)> = Vec::new();
    for (name, symbol) in in_order {
        let Some((kind, whole)) = kind_and_extent(program, symbol) else { continue };
        let whole = whole.filter(|whole| holds(*whole, name)).unwrap_or(name);
        let entry = json!({
            "name": snapshot.text_at(name),
            "detail": describe::declaration(program, symbol),
            "kind": kind as u8,
            "range": snapshot.range(whole),
            "selectionRange": snapshot.range(name),
            "children": [],
        });
        let parent = outline.last_mut().filter(|(parent, _)| holds(*parent, whole));
        match parent.and_then(|(_, parent)| parent["children"].as_array_mut()) {
            Some(children) => children.push(entry),
            None => outline.push((whole, entry)),
        }
    }
    outline.into_iter().map(|(_, entry)| entry).collect()
}

/// The protocol's `SymbolKind`.
enum Kind {
    Class = 5,
    Method = 6,
    Field = 8,
    Constructor = 9,
    Enum = 10,
    Function = 12,
    EnumMember = 22,
    Struct = 23,
}

fn kind_and_extent(program: &Program, symbol: Symbol) -> Option<(Kind, Option<Span>)> {
    Some(match symbol {
        Symbol::Class(class) => (Kind::Class, Some(program[class].span)),
        Symbol::Enum(id) => (Kind::Enum, Some(program[id].span)),
        Symbol::Method(method) => {
            let kind = match program[method].class {
                None => Kind::Function,
                Some(_) if program.is_constructor(method) => Kind::Constructor,
                Some(_) => Kind::Method,
            };
            (kind, Some(program[method].span))
        }
        Symbol::Label(..) => (Kind::EnumMember, None),
        Symbol::Field(..) => (Kind::Field, None),
        Symbol::State(..) => (Kind::Struct, None),
        Symbol::Local(..) => return None,
    })
}

fn holds(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}
