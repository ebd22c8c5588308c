//! Finds what a program needs of Rust's `std`, which the package `mool-core` does without.

use crate::diagnostic::{self, Code, Diagnostic};
use crate::graph;
use crate::program::{
    Base, Block, Callee, ExprKind, Field, Implementation, Method, Program, StmtKind,
};
use crate::source::Span;

/// An error for each such need of a program that has no other error, in source order. If there is
/// none, the program's Rust names only `core`.
pub fn errors(program: &Program) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    shared_states(program, &mut errors);
    recursive_fields(program, &mut errors);
    stored_strings(program, &mut errors);
    for method in &program.methods {
        match &method.implementation {
            Implementation::Extern(_) => errors.extend(string_in_signature(method)),
            // Its strings are Rust's own, until Mool code calls it.
            Implementation::Rust(_) => {}
            Implementation::Mool(body) => {
                errors.extend(strings_of_rust_calls(program, &body.block));
                let prints = prints(&body.block);
                let local = body.locals.iter().find(|local| local.ty.base == Base::String);
                // A method's other strings mostly come from its first, so only that one is told.
                let first_string = string_in_signature(method)
                    .or_else(|| local.map(|local| string(local.name.span)))
                    .or_else(|| string_in_expression(&body.block, &prints));
                errors.extend(first_string);
                errors.extend(prints.into_iter().map(printing));
                spawns(&body.block, &mut errors);
            }
        }
    }
    diagnostic::arrange(&mut errors);
    errors
}

fn needs_std(code: Code, span: Span, what: &str, way_out: &str) -> Diagnostic {
    Diagnostic::new(code, span, format!("{what} needs `std`, which `mool-core` does without"))
        .help(format!("{way_out}, or depend on `mool-lang` instead"))
}

fn shared_states(program: &Program, errors: &mut Vec<Diagnostic>) {
    for id in program.state_ids() {
        let (state, class) = (&program[id], &program[program[id].class]);
        if state.is_linear() || state.is_end() {
            continue;
        }
        errors.push(if class.usage.is_none() && class.start == Some(id) {
            let what = format!("`{}` has no usage, so it is shared, and that", class.name.text);
            let way_out = "give it a usage whose states are all `lin{…}`";
            needs_std(Code::BadUsage, class.name.span, &what, way_out)
        } else {
            let what = format!("the shared state `{}`", program.state_name(id));
            let way_out = "make it `lin{…}`, with `+ end` if the object may be dropped there";
            needs_std(Code::BadUsage, state.span, &what, way_out)
        });
    }
}

/// Enums are left out: the only objects that a label can carry are shared ones.
fn recursive_fields(program: &Program, errors: &mut Vec<Diagnostic>) {
    let held_class = |field: &Field| match field.ty.base {
        Base::Class(_) if field.ty.state.is_some_and(|state| program[state].is_end()) => None,
        Base::Class(class) => Some(class.index()),
        _ => None,
    };
    let held: Vec<Vec<usize>> = program
        .classes
        .iter()
        .map(|class| class.fields.iter().filter_map(held_class).collect())
        .collect();
    let component = graph::components(&held);
    for (index, class) in program.classes.iter().enumerate() {
        for field in &class.fields {
            if held_class(field).is_some_and(|inner| component[inner] == component[index]) {
                let (class, name) = (&class.name.text, &field.name.text);
                let what = format!("`{class}` can contain itself through `{name}`, and that");
                let way_out = "keep the objects in a Rust collection of fixed size";
                errors.push(needs_std(Code::TypeMismatch, field.name.span, &what, way_out));
            }
        }
    }
}

fn string(span: Span) -> Diagnostic {
    needs_std(Code::TypeMismatch, span, "a string", "use an enum or an `extern type`")
}

fn stored_strings(program: &Program, errors: &mut Vec<Diagnostic>) {
    for field in program.classes.iter().flat_map(|class| &class.fields) {
        if field.ty.base == Base::String {
            errors.push(string(field.name.span));
        }
    }
    let declared = program.enums.iter().filter(|declared| !declared.is_hidden);
    for label in declared.flat_map(|declared| &declared.labels) {
        if label.payload.is_some_and(|payload| payload.base == Base::String) {
            errors.push(string(label.name.span));
        }
    }
}

fn string_in_signature(method: &Method) -> Option<Diagnostic> {
    let name = &method.name;
    if method.result.base == Base::String {
        return Some(string(name.span).label(format!("`{}` gives a string", name.text)));
    }
    if method.throws.is_some_and(|error| error.base == Base::String) {
        return Some(string(name.span).label(format!("`{}` throws a string", name.text)));
    }
    let param = method.params.iter().find(|param| param.ty.base == Base::String)?;
    Some(string(param.name.span))
}

/// The first string that is not inside one of `prints`, which have an error of their own.
fn string_in_expression(block: &Block, prints: &[Span]) -> Option<Diagnostic> {
    let is_printed = |span: Span| {
        let earlier = &prints[..prints.partition_point(|print| print.start <= span.start)];
        earlier.last().is_some_and(|print| span.end <= print.end)
    };
    let mut first = None;
    block.walk_exprs(&mut |expr| {
        if first.is_none() && expr.ty == Base::String && !is_printed(expr.span) {
            first = Some(expr.span);
        }
    });
    first.map(string)
}

/// The failure of a Rust method is a string to its Mool caller.
fn strings_of_rust_calls(program: &Program, block: &Block) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    block.walk_exprs(&mut |expr| {
        if let ExprKind::Call(call) = &expr.kind
            && let Callee::Method(_, method) | Callee::New(_, method) = call.callee
            && program[method].rust().is_some()
            && let Some(error) = string_in_signature(&program[method])
        {
            errors.push(Diagnostic { span: call.name, ..error });
        }
    });
    errors
}

/// In source order.
fn prints(block: &Block) -> Vec<Span> {
    let mut prints = Vec::new();
    block.walk_exprs(&mut |expr| {
        if let ExprKind::Call(call) = &expr.kind
            && let Callee::Print { .. } = call.callee
        {
            prints.push(expr.span);
        }
    });
    prints
}

fn printing(span: Span) -> Diagnostic {
    needs_std(Code::TypeMismatch, span, "printing", "write through an extern function")
}

fn spawns(block: &Block, errors: &mut Vec<Diagnostic>) {
    block.walk(&mut |stmt| {
        if let StmtKind::Spawn(_) = stmt.kind {
            let way_out = "do the work without `spawn`";
            errors.push(needs_std(Code::TypeMismatch, stmt.span, "a thread", way_out));
        }
    });
}
