//! Hover: the declaration, the state at that point with what it offers, and the doc comment.

use mool_front::program::{Base, Symbol, Type};
use mool_front::source::Span;
use serde_json::{Value, json};

use super::builtins;
use super::capabilities::Markup;
use super::describe;
use super::navigation::{locals, symbol_at};
use super::rust_functions;
use super::snapshot::{Snapshot, View};

pub fn hover(view: View, offset: u32, markup: Markup) -> Value {
    let found = about_rust(view, offset, markup)
        .or_else(|| about_mool(view, offset, markup))
        .or_else(|| about_builtin(view, offset, markup));
    let Some((span, paragraphs)) = found else { return Value::Null };
    json!({
        "contents": markup.content(&paragraphs.join("\n\n")),
        "range": view.snapshot.range(span),
    })
}

fn about_builtin(view: View, offset: u32, markup: Markup) -> Option<(Span, Vec<String>)> {
    let (span, builtin) = builtins::at(view, offset)?;
    Some((span, vec![code_block(&builtin.declaration, "mool", markup), builtin.doc.to_owned()]))
}

fn about_rust(view: View, offset: u32, markup: Markup) -> Option<(Span, Vec<String>)> {
    let (span, functions) = rust_functions::at(view, offset)?;
    let signatures: Vec<&str> = functions.iter().map(|function| &*function.signature).collect();
    let mut paragraphs = vec![code_block(&signatures.join("\n"), "rust", markup)];
    paragraphs.extend(about_call(view.snapshot, span));
    paragraphs.extend(functions.iter().filter_map(|it| it.doc.as_deref().map(str::to_owned)));
    Some((span, paragraphs))
}

fn about_mool(view: View, offset: u32, markup: Markup) -> Option<(Span, Vec<String>)> {
    let (span, symbol) = symbol_at(view, offset)?;
    let snapshot = view.snapshot;
    let program = &snapshot.program;
    let code_block = |code: &str| code_block(code, "mool", markup);
    let mut paragraphs = vec![code_block(&describe::declaration(program, symbol))];
    paragraphs.extend(match symbol {
        Symbol::Class(class) => {
            Vec::from_iter(program[class].usage.map(|usage| code_block(snapshot.text_at(usage))))
        }
        Symbol::State(state, _) => vec![describe::state(program, state)],
        Symbol::Method(_) => about_call(snapshot, span),
        Symbol::Field(class, field) => {
            about_place(snapshot, span, program[class].fields[field.index()].ty)
        }
        Symbol::Local(method, local) => {
            about_place(snapshot, span, locals(&program[method])[local.index()].ty)
        }
        Symbol::Enum(_) | Symbol::Label(..) => Vec::new(),
    });
    paragraphs.extend(describe::doc(program, symbol).map(str::to_owned));
    Some((span, paragraphs))
}

fn about_place(snapshot: &Snapshot, span: Span, ty: Type) -> Vec<String> {
    let program = &snapshot.program;
    let seen = snapshot.place_seen(span);
    let states = seen.map_or(ty.state.as_slice(), |seen| &seen.states);
    let mut paragraphs = Vec::new();
    if states.len() > 1 {
        paragraphs.push("Here it may be in any of these states.".to_owned());
    }
    paragraphs.extend(states.iter().map(|&state| describe::state(program, state)));
    if seen.is_some_and(|seen| seen.may_be_absent) {
        paragraphs.push("Here it may be `null`, unassigned or moved.".to_owned());
    }
    if let Base::Class(class) = ty.base {
        paragraphs.extend(program[class].doc.as_deref().map(str::to_owned));
    }
    paragraphs
}

fn about_call(snapshot: &Snapshot, name: Span) -> Vec<String> {
    let program = &snapshot.program;
    let calls = snapshot.analysis.observations().calls.iter().filter(|call| call.name == name);
    calls.flat_map(|call| &call.before).map(|&state| describe::state(program, state)).collect()
}

/// The fence is longer than any run of backquotes in the code's comments.
fn code_block(code: &str, language: &str, markup: Markup) -> String {
    if let Markup::PlainText = markup {
        return code.to_owned();
    }
    let longest_run = code.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}
