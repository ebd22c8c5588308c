//! Document symbols: each class with its states, fields and methods, and each enum with its labels.

use std::collections::BTreeMap;

use mool_class::description::Receiver;
use mool_front::program::{Program, Symbol};
use mool_front::source::Span;
use serde_json::{Value, json};

use super::capabilities::Capabilities;
use super::describe;
use super::navigation::{self, defined_at};
use super::rust_functions;
use super::snapshot::{Snapshot, View};

struct Entry {
    detail: String,
    kind: Kind,
    name: Span,
    /// The whole declaration.
    extent: Span,
    members: Vec<Entry>,
}

pub fn symbols(view: View, client: &Capabilities) -> Value {
    let snapshot = view.snapshot;
    let mut list = Vec::new();
    for entry in outline(view, client) {
        if client.nested_symbols {
            list.push(nested(snapshot, &entry));
        } else {
            list.push(flat(snapshot, &entry, None));
            list.extend(entry.members.iter().map(|member| flat(snapshot, member, Some(&entry))));
        }
    }
    list.into()
}

fn outline(view: View, client: &Capabilities) -> Vec<Entry> {
    let program = &view.snapshot.program;
    let mut in_order = BTreeMap::new();
    for symbol in navigation::symbols(program) {
        let name = defined_at(program, symbol);
        let Some((kind, extent)) = kind_and_extent(program, symbol, client) else { continue };
        let extent = extent.filter(|extent| holds(*extent, name)).unwrap_or(name);
        let detail = describe::declaration(program, symbol);
        in_order.entry(name).or_insert(Entry { detail, kind, name, extent, members: Vec::new() });
    }
    for function in rust_functions::all(program) {
        let name = function.name.span;
        let detail = function.signature.clone();
        let kind = match function.receiver {
            _ if function.is_associated => Kind::Function,
            Receiver::None => Kind::Constructor,
            _ => Kind::Method,
        };
        in_order.insert(name, Entry { detail, kind, name, extent: name, members: Vec::new() });
    }
    in_order.retain(|name, _| name.file == view.file && name.start < name.end);
    let mut outline: Vec<Entry> = Vec::new();
    for entry in in_order.into_values() {
        match outline.last_mut().filter(|parent| holds(parent.extent, entry.extent)) {
            Some(parent) => parent.members.push(entry),
            None => outline.push(entry),
        }
    }
    outline
}

/// The protocol's `DocumentSymbol`.
fn nested(snapshot: &Snapshot, entry: &Entry) -> Value {
    let children: Value = entry.members.iter().map(|member| nested(snapshot, member)).collect();
    json!({
        "name": snapshot.text_at(entry.name),
        "detail": entry.detail,
        "kind": entry.kind as u8,
        "range": snapshot.range(entry.extent),
        "selectionRange": snapshot.range(entry.name),
        "children": children,
    })
}

/// The protocol's `SymbolInformation`.
fn flat(snapshot: &Snapshot, entry: &Entry, parent: Option<&Entry>) -> Value {
    let mut symbol = json!({
        "name": snapshot.text_at(entry.name),
        "kind": entry.kind as u8,
        "location": snapshot.location(entry.extent),
    });
    if let Some(parent) = parent {
        symbol["containerName"] = json!(snapshot.text_at(parent.name));
    }
    symbol
}

/// The protocol's `SymbolKind`.
#[derive(Clone, Copy)]
enum Kind {
    Class = 5,
    Method = 6,
    Field = 8,
    Constructor = 9,
    Enum = 10,
    Interface = 11,
    Function = 12,
    Constant = 14,
    EnumMember = 22,
    Struct = 23,
}

fn kind_and_extent(
    program: &Program,
    symbol: Symbol,
    client: &Capabilities,
) -> Option<(Kind, Option<Span>)> {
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
        Symbol::Label(..) if client.newer_symbol_kinds => (Kind::EnumMember, None),
        Symbol::Label(..) => (Kind::Constant, None),
        Symbol::Field(..) => (Kind::Field, None),
        Symbol::State(..) if client.newer_symbol_kinds => (Kind::Struct, None),
        Symbol::State(..) => (Kind::Interface, None),
        Symbol::Local(..) => return None,
    })
}

fn holds(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}
