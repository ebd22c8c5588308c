//! Completion. After `x.` it offers only what every state of `x` allows there.

use std::collections::HashSet;

use mool_front::program::{
    Base, Builtin, BuiltinEntry, Callee, Expr, ExprKind, Lending, MethodId, Place, Program,
    StateId, Symbol,
};
use mool_front::resolve::BUILT_INS;
use mool_front::source::FileId;
use mool_front::syntax::lexer;
use mool_front::syntax::token::{Kind, Token};
use mool_front::usage::OfferKind;
use serde_json::{Value, json};

use super::builtins;
use super::capabilities::{Capabilities, Markup};
use super::describe;
use super::navigation::{self, defined_at, locals};
use super::probe::{self, Probe};
use super::rust_functions;
use super::snapshot::{Snapshot, View};
use super::workspace::Workspace;

/// The protocol's `CompletionItemKind`.
enum ItemKind {
    Method = 2,
    Function = 3,
    Field = 5,
    Variable = 6,
    Class = 7,
    Interface = 8,
    Value = 12,
    Enum = 13,
    Keyword = 14,
    EnumMember = 20,
    Struct = 22,
}

/// Words of the language that are names too, and so no keywords to the lexer.
const SOFT_KEYWORDS: [&str; 5] = ["for", "finally", "mut", "List", "Map"];

pub fn complete(workspace: &Workspace, view: View, cursor: u32) -> Value {
    let tokens = lexer::lex(view.file, view.text());
    let tokens = tokens.as_slice();
    let (mut before, after) = tokens.split_at(tokens.partition_point(|it| it.start < cursor));
    let mut word_end = cursor;
    match before.split_last() {
        Some((last, others)) if last.end >= cursor && is_word(last) => {
            (before, word_end) = (others, last.end);
        }
        last if is_in_text(view.text(), last.map_or(0, |(last, _)| last.end), cursor) => {
            return json!([]);
        }
        _ => {}
    }
    let Some((Token { kind: Kind::Dot, .. }, before)) = before.split_last() else {
        return names_in_scope(view, cursor, &workspace.client);
    };
    if let [.., Token { kind: Kind::New, .. }, class] = before {
        let class = &view.text()[class.start as usize..class.end as usize];
        let constructors = constructors(&view.snapshot.program, class);
        return items(view.snapshot, constructors, &[], &workspace.client).into();
    }
    let probe = probe::probe(view.text(), before, after, word_end as usize);
    let members = probe.and_then(|probe| {
        let mut snapshot = workspace.check_edited(view, &probe.text);
        let file = snapshot.views().find(|probed| probed.uri() == view.uri())?.file;
        let (method, receiver) = probed_receiver(&snapshot.program, file, &probe)?;
        if !Builtin::methods_of(receiver.ty).is_empty() {
            return Some(builtin_methods(&snapshot.program, method, receiver, &workspace.client));
        }
        let is_local = matches!(receiver.kind, ExprKind::Place(Place::Local(_)));
        if is_local && snapshot.place_seen(receiver.span).is_none() {
            snapshot.suppose_called(method);
        }
        let states = receiver_states(&snapshot, file, &probe);
        let members = members(&snapshot.program, file, &probe, states.as_deref())?;
        Some(items(&snapshot, members, &states.unwrap_or_default(), &workspace.client))
    });
    members.unwrap_or_default().into()
}

fn is_word(token: &Token) -> bool {
    use Kind::{Finally, For, List, Map, Mut};
    token.kind.is_name()
        || Kind::WORDS.contains(&token.kind)
        || matches!(token.kind, For | Finally | Mut | List | Map)
}

/// Whether the cursor is inside a token or a comment, given where the token before it ends.
fn is_in_text(text: &str, token_end: u32, cursor: u32) -> bool {
    let Some(mut gap) = text.get(token_end as usize..cursor as usize) else { return true };
    loop {
        gap = gap.trim_start();
        match lexer::comment_length(gap) {
            Some(length) if length < gap.len() || gap.starts_with("/*") => gap = &gap[length..],
            _ => return !gap.is_empty(),
        }
    }
}

/// What may follow `new C.`
fn constructors(program: &Program, class: &str) -> Vec<Symbol> {
    let named = program.classes.iter().filter(|it| &*it.name.text == class);
    let all = named.filter_map(|class| class.rust()).flat_map(|rust| &rust.constructors);
    let callable = all.filter(|&&(method, _)| program[method].obstacle().is_none());
    callable.map(|&(method, _)| Symbol::Method(method)).collect()
}

/// Those that this list, map or string can be given in `method`.
fn builtin_methods(
    program: &Program,
    method: MethodId,
    receiver: &Expr,
    client: &Capabilities,
) -> Vec<Value> {
    let may_change = receiver.as_place().is_some()
        && lending(program, method, receiver) != Some(Lending::Shared);
    let is_allowed = |entry: &&BuiltinEntry| {
        program.elements_allow(receiver.ty, entry.builtin)
            && (may_change || !entry.builtin.changes_receiver())
    };
    let allowed = Builtin::methods_of(receiver.ty).iter().filter(is_allowed);
    allowed.map(|entry| builtin_item(program, entry, Some(receiver.ty), client)).collect()
}

/// How the receiver is borrowed in `method`. For a field, the strictest offer of the method decides.
fn lending(program: &Program, method: MethodId, receiver: &Expr) -> Option<Lending> {
    match receiver.as_place()? {
        Place::Local(local) => locals(&program[method])[local.index()].mode.lending(),
        Place::Field(_) => {
            let states = program[program[method].class?].states.iter();
            let offers =
                states.filter_map(|&state| program[state].transition(method)?.kind.lending());
            offers.min_by_key(|&lending| lending == Lending::Mutable)
        }
    }
}

fn receiver_states(snapshot: &Snapshot, file: FileId, probe: &Probe) -> Option<Vec<StateId>> {
    let (_, receiver) = probed_receiver(&snapshot.program, file, probe)?;
    match &receiver.kind {
        ExprKind::Call(call) => result_state(&snapshot.program, &call.callee).map(|it| vec![it]),
        _ => snapshot.place_seen(receiver.span).map(|seen| seen.states.clone()),
    }
}

fn members(
    program: &Program,
    file: FileId,
    probe: &Probe,
    states: Option<&[StateId]>,
) -> Option<Vec<Symbol>> {
    let (caller, receiver) = probed_receiver(program, file, probe)?;
    let class = match (receiver.ty, &receiver.kind) {
        (Base::Class(class), ExprKind::This) => {
            let is_own = |symbol: &Symbol| match *symbol {
                Symbol::Field(owner, _) => owner == class,
                Symbol::Method(method) => program[class].methods.contains(&method),
                _ => false,
            };
            return Some(navigation::symbols(program).filter(is_own).collect());
        }
        (Base::Class(class), _) => &program[class],
        (Base::Error, _) => return labels(program, &probe.text[probe.receiver.clone()]),
        _ => return None,
    };
    let lending = lending(program, caller, receiver);
    let offers = |&state: &StateId, method| {
        program[state].transition(method).is_some_and(|offer| match offer.kind {
            OfferKind::Step => lending.is_none() || !program[state].is_linear(),
            OfferKind::BorrowMut => lending != Some(Lending::Shared),
            OfferKind::Borrow => true,
        })
    };
    let is_offered = |&method: &MethodId| match states {
        Some(states) => !states.is_empty() && states.iter().all(|state| offers(state, method)),
        // The code is not reached, or an earlier error has left the state in doubt.
        None => class.states.iter().any(|state| offers(state, method)),
    };
    let callable = class.methods.iter().copied().filter(|&it| program[it].obstacle().is_none());
    Some(callable.filter(is_offered).map(Symbol::Method).collect())
}

fn probed_receiver<'a>(
    program: &'a Program,
    file: FileId,
    probe: &Probe,
) -> Option<(MethodId, &'a Expr)> {
    let mut found = None;
    for method in program.method_ids().filter(|&method| program[method].span.file == file) {
        let Some(body) = program[method].body() else { continue };
        body.block.walk_exprs(&mut |expr| {
            let is_inside = |offset: u32| probe.receiver.contains(&(offset as usize));
            if is_inside(expr.span.start) && is_inside(expr.span.end.saturating_sub(1)) {
                found = found.or(Some((method, expr)));
            }
        });
    }
    found
}

fn result_state(program: &Program, callee: &Callee) -> Option<StateId> {
    match *callee {
        Callee::New(_, constructor) => program.result_type(constructor).state,
        Callee::Method(_, method) | Callee::Own(method) | Callee::Function(method) => {
            program[method].result.state
        }
        Callee::Builtin(_, ref used) => used.result.state,
        Callee::Print { .. } => None,
    }
}

fn labels(program: &Program, name: &str) -> Option<Vec<Symbol>> {
    let id =
        program.enum_ids().find(|&id| !program[id].is_hidden && &*program[id].name.text == name)?;
    Some((0..program[id].labels.len()).map(|label| Symbol::Label(id, label)).collect())
}

fn names_in_scope(view: View, cursor: u32, client: &Capabilities) -> Value {
    let program = &view.snapshot.program;
    let class = view.class_around(cursor);
    let is_visible = |&symbol: &Symbol| match symbol {
        Symbol::Class(_) | Symbol::Enum(_) => true,
        Symbol::Label(..) => false,
        Symbol::Field(owner, _) => Some(owner) == class,
        Symbol::State(state, _) => Some(program[state].class) == class,
        Symbol::Method(method) => {
            // A usage names the constructors of a Rust class.
            (!program.is_constructor(method) || program[method].rust().is_some())
                && program[method].class.is_none_or(|owner| Some(owner) == class)
        }
        Symbol::Local(method, _) => {
            view.touches(program[method].span, cursor) && defined_at(program, symbol).end < cursor
        }
    };
    let visible = navigation::symbols(program).filter(is_visible).collect();
    let mut all = items(view.snapshot, visible, &[], client);
    let word = |label: &str, kind: ItemKind| json!({"label": label, "kind": kind as u8});
    all.extend(BUILT_INS.map(|(name, _)| word(name, ItemKind::Function)));
    all.extend(Builtin::FUNCTIONS.iter().map(|entry| builtin_item(program, entry, None, client)));
    let keywords = Kind::WORDS.iter().filter_map(|kind| kind.spelling()).chain(SOFT_KEYWORDS);
    all.extend(keywords.map(|keyword| word(keyword, ItemKind::Keyword)));
    all.into()
}

/// `states` are those of the receiver, as far as they are known.
fn items(
    snapshot: &Snapshot,
    mut symbols: Vec<Symbol>,
    states: &[StateId],
    client: &Capabilities,
) -> Vec<Value> {
    let program = &snapshot.program;
    let mut rust_names = HashSet::new();
    symbols.retain(|&symbol| match symbol {
        Symbol::Method(id) if program[id].rust().is_some() => {
            rust_names.insert(&program[id].name.text)
        }
        _ => true,
    });
    let symbol_item = |symbol: Symbol| {
        let kind = match symbol {
            Symbol::Class(_) => ItemKind::Class,
            Symbol::Enum(_) => ItemKind::Enum,
            Symbol::Label(..) if client.newer_completion_kinds => ItemKind::EnumMember,
            Symbol::Label(..) => ItemKind::Value,
            Symbol::Method(_) => ItemKind::Method,
            Symbol::Field(..) => ItemKind::Field,
            Symbol::Local(..) => ItemKind::Variable,
            Symbol::State(..) if client.newer_completion_kinds => ItemKind::Struct,
            Symbol::State(..) => ItemKind::Interface,
        };
        let functions = match symbol {
            Symbol::Method(method) => rust_functions::offered(program, method, states),
            _ => Vec::new(),
        };
        let (label, detail, doc) = match functions.first() {
            Some(it) => (&*it.name.text, it.signature.clone(), it.doc.as_deref()),
            None => (
                snapshot.text_at(defined_at(program, symbol)),
                describe::declaration(program, symbol),
                describe::doc(program, symbol),
            ),
        };
        item(label, kind, &detail, doc, client)
    };
    symbols.into_iter().map(symbol_item).collect()
}

fn builtin_item(
    program: &Program,
    entry: &BuiltinEntry,
    receiver: Option<Base>,
    client: &Capabilities,
) -> Value {
    let kind = if receiver.is_some() { ItemKind::Method } else { ItemKind::Function };
    let builtin = builtins::describe(program, entry, receiver);
    item(entry.name, kind, &builtin.declaration, Some(builtin.doc), client)
}

fn item(
    label: &str,
    kind: ItemKind,
    detail: &str,
    doc: Option<&str>,
    client: &Capabilities,
) -> Value {
    let mut item = json!({"label": label, "kind": kind as u8, "detail": detail});
    if let Some(doc) = doc {
        item["documentation"] = match client.completion_markup {
            Markup::Markdown => Markup::Markdown.content(doc),
            Markup::PlainText => json!(doc),
        };
    }
    item
}
