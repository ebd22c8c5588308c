//! Symbols and states in words, for hovers, completions and hints.

use mool_front::program::{
    ClassKind, Lending, Local, MethodId, Mode, Program, StateId, Symbol, Type,
};
use mool_front::syntax::ast::Name;
use mool_front::usage::{Next, OfferKind, StateKind, Transition};

use super::navigation::locals;

/// The symbol's declaration, without a body.
pub fn declaration(program: &Program, symbol: Symbol) -> String {
    match symbol {
        Symbol::Class(class) => {
            let name = &program[class].name.text;
            match &program[class].kind {
                ClassKind::Mool => format!("class {name}"),
                ClassKind::Rust(_) => format!("extern class {name}"),
                ClassKind::Extern(path) => format!("extern class {name} = {:?}", path.text),
                ClassKind::ExternType(path) => format!("extern type {name} = {:?}", path.text),
            }
        }
        Symbol::Enum(id) => format!("enum {}", program[id].name.text),
        Symbol::Label(id, label) => {
            let label = &program[id].labels[label];
            let name = format!("{}.{}", program[id].name.text, label.name.text);
            let values: Vec<_> = label.values.iter().map(|&ty| program.type_name(ty)).collect();
            if values.is_empty() { name } else { format!("{name}({})", values.join(", ")) }
        }
        Symbol::Method(method) => signature(program, method),
        Symbol::Field(class, field) => {
            let field = &program[class].fields[field.index()];
            typed(program, field.ty, &field.name)
        }
        Symbol::Local(method, local) => {
            // In the body a parameter may take other states than it is declared with.
            let method = &program[method];
            let at = local.index();
            variable(program, method.params.get(at).unwrap_or(&locals(method)[at]))
        }
        Symbol::State(state, _) => {
            format!("{}[{}]", program[program[state].class].name.text, program.state_name(state))
        }
    }
}

pub fn doc(program: &Program, symbol: Symbol) -> Option<&str> {
    match symbol {
        Symbol::Class(class) => program[class].doc.as_deref(),
        Symbol::Enum(id) => program[id].doc.as_deref(),
        Symbol::Label(id, label) => program[id].labels[label].doc.as_deref(),
        Symbol::Method(method) => program[method].doc.as_deref(),
        Symbol::Field(class, field) => program[class].fields[field.index()].doc.as_deref(),
        Symbol::Local(..) | Symbol::State(..) => None,
    }
}

/// A state and what it offers, in Markdown that also reads well as plain text.
pub fn state(program: &Program, id: StateId) -> String {
    let state = &program[id];
    let kind = match state.kind {
        _ if state.is_end() => return "State `end` offers nothing.".to_owned(),
        StateKind::Linear => "linear",
        StateKind::Stoppable => "linear, may stop",
        StateKind::Shared => "shared",
    };
    let offer = |offer: &Transition| {
        let item = format!("\n- `{}{}`", offer.kind.prefix(), program[offer.method].name.text);
        let stays = !state.is_linear() || offer.kind != OfferKind::Step;
        if stays { item } else { format!("{item} → `{}`", next(program, offer)) }
    };
    let offers: String = state.transitions.iter().map(offer).collect();
    let offers = if offers.is_empty() { " nothing.".to_owned() } else { format!(":\n{offers}") };
    format!("State `{}` ({kind}) offers{offers}", program.state_name(id))
}

/// `A | B`
pub fn alternatives(program: &Program, states: &[StateId]) -> String {
    let mut distinct = Vec::new();
    for name in states.iter().map(|&state| program.state_name(state)) {
        if !distinct.contains(&name) {
            distinct.push(name);
        }
    }
    distinct.join(" | ")
}

/// Where a method leads.
fn next(program: &Program, transition: &Transition) -> String {
    let result = program[transition.method].result.base;
    let text = match &transition.next {
        Next::State(state) => program.state_name(*state),
        Next::Choice(states) => {
            let sides = states.iter().enumerate().map(|(side, &state)| {
                format!("{}: {}", program.side_name(result, side), program.state_name(state))
            });
            format!("<{}>", sides.collect::<Vec<_>>().join(", "))
        }
    };
    match transition.failure {
        Some(state) => format!("{text} throws {}", program.state_name(state)),
        None => text,
    }
}

fn signature(program: &Program, id: MethodId) -> String {
    let method = &program[id];
    if let Some(rust) = method.rust() {
        return rust.signature.clone();
    }
    let sync = if method.sync { "sync " } else { "" };
    let head = if program.is_constructor(id) {
        method.name.text.to_string()
    } else {
        typed(program, method.result, &method.name)
    };
    let params: Vec<_> = method.params.iter().map(|it| variable(program, it)).collect();
    let throws = method.throws.map(|error| format!(" throws {}", program.base_name(error.base)));
    format!("{sync}{head}({}){}", params.join(", "), throws.unwrap_or_default())
}

/// A parameter, or a local.
fn variable(program: &Program, Local { name, ty, mode }: &Local) -> String {
    let state = |ty: Type| ty.state.map_or("_".to_owned(), |state| program.state_name(state));
    match *mode {
        Mode::Value => typed(program, *ty, name),
        Mode::Lent(Lending::Shared) => format!("&{}", typed(program, *ty, name)),
        Mode::Lent(Lending::Mutable) => format!("&mut {}", typed(program, *ty, name)),
        Mode::Returned { done, failed } => {
            let failed =
                failed.map_or(String::new(), |failed| format!(" throws {}", state(failed)));
            let class = program.base_name(ty.base);
            let question = if ty.nullable { "?" } else { "" };
            format!("{class}[{} -> {}{failed}]{question} {}", state(*ty), state(done), name.text)
        }
    }
}

fn typed(program: &Program, ty: Type, name: &Name) -> String {
    format!("{} {}", program.type_name(ty), name.text)
}
