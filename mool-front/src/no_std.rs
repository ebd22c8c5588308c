//! Finds what a program needs of Rust's `std`, which the package `mool-core` does without.

use mool_usage::no_std::{self, needs_std};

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
    stored_allocations(program, &mut errors);
    for method in &program.methods {
        match &method.implementation {
            Implementation::Extern(_) => errors.extend(allocation_in_signature(method)),
            // Its strings are Rust's own, until Mool code calls it.
            Implementation::Rust(_) => {}
            Implementation::Mool(body) => {
                errors.extend(allocations_of_rust_calls(program, &body.block));
                let prints = prints(&body.block);
                let local = body.locals.iter().find(|local| is_allocated(local.ty.base));
                // A method's other strings and lists mostly come from its first, so only that one is told.
                let first = allocation_in_signature(method)
                    .or_else(|| local.map(|local| allocated(local.ty.base, local.name.span)))
                    .or_else(|| allocation_in_expression(&body.block, &prints));
                errors.extend(first);
                errors.extend(prints.into_iter().map(printing));
                spawns(&body.block, &mut errors);
            }
        }
    }
    diagnostic::arrange(&mut errors);
    errors
}

fn shared_states(program: &Program, errors: &mut Vec<Diagnostic>) {
    for id in program.class_ids() {
        let class = &program[id];
        let without_usage = class.start.filter(|_| class.usage.is_none());
        for (state, error) in no_std::shared_states(program.protocol(id)) {
            errors.push(if without_usage == Some(state) {
                let what = format!("`{}` has no usage, so it is shared, and that", class.name.text);
                let way_out = "give it a usage whose states are all `lin{…}`";
                needs_std(Code::BadUsage, class.name.span, &what, way_out)
            } else {
                error
            });
        }
    }
}

fn recursive_fields(program: &Program, errors: &mut Vec<Diagnostic>) {
    let held_classes = |field: &Field| match field.ty.base {
        Base::Class(_) if field.ty.state.is_some_and(|state| program[state].is_end()) => Vec::new(),
        Base::Class(class) => vec![class.index()],
        other => {
            let states = program.states_inside(other).into_iter().map(|state| &program[state]);
            states.filter(|state| !state.is_end()).map(|state| state.class.index()).collect()
        }
    };
    let held: Vec<Vec<usize>> = program
        .classes
        .iter()
        .map(|class| class.fields.iter().flat_map(held_classes).collect())
        .collect();
    let component = graph::components(&held);
    for (index, class) in program.classes.iter().enumerate() {
        for field in &class.fields {
            if held_classes(field).into_iter().any(|inner| component[inner] == component[index]) {
                let class = &class.name.text;
                let name = &field.name.text;
                let what = format!("`{class}` can contain itself through `{name}`, and that");
                let way_out = "keep the objects in a Rust collection of fixed size";
                errors.push(needs_std(Code::TypeMismatch, field.name.span, &what, way_out));
            }
        }
    }
}

fn is_allocated(base: Base) -> bool {
    matches!(base, Base::String | Base::List(_) | Base::Map(_))
}

fn described(base: Base) -> &'static str {
    match base {
        Base::List(_) => "a list",
        Base::Map(_) => "a map",
        _ => "a string",
    }
}

fn allocated(base: Base, span: Span) -> Diagnostic {
    needs_std(Code::TypeMismatch, span, described(base), "use an enum or an `extern type`")
}

fn stored_allocations(program: &Program, errors: &mut Vec<Diagnostic>) {
    for field in program.classes.iter().flat_map(|class| &class.fields) {
        if is_allocated(field.ty.base) {
            errors.push(allocated(field.ty.base, field.name.span));
        }
    }
    let declared = program.enums.iter().filter(|declared| !declared.is_hidden);
    for label in declared.flat_map(|declared| &declared.labels) {
        if let Some(value) = label.values.iter().find(|value| is_allocated(value.base)) {
            errors.push(allocated(value.base, label.name.span));
        }
    }
}

fn allocation_in_signature(method: &Method) -> Option<Diagnostic> {
    let name = &method.name;
    if let result = method.result.base
        && is_allocated(result)
    {
        return Some(allocated(result, name.span).label(format!(
            "`{}` gives {}",
            name.text,
            described(result)
        )));
    }
    if method.throws.is_some_and(|error| error.base == Base::String) {
        return Some(
            allocated(Base::String, name.span).label(format!("`{}` throws a string", name.text)),
        );
    }
    let param = method.params.iter().find(|param| is_allocated(param.ty.base))?;
    Some(allocated(param.ty.base, param.name.span))
}

/// The first string or collection that is not inside one of `prints`, which have an error of their own.
fn allocation_in_expression(block: &Block, prints: &[Span]) -> Option<Diagnostic> {
    let is_printed = |span: Span| {
        let earlier = &prints[..prints.partition_point(|print| print.start <= span.start)];
        earlier.last().is_some_and(|print| span.end <= print.end)
    };
    let mut first = None;
    block.walk_exprs(&mut |expr| {
        if first.is_none() && is_allocated(expr.ty) && !is_printed(expr.span) {
            first = Some(allocated(expr.ty, expr.span));
        }
    });
    first
}

/// The failure of a Rust method is a string to its Mool caller.
fn allocations_of_rust_calls(program: &Program, block: &Block) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    block.walk_exprs(&mut |expr| {
        if let ExprKind::Call(call) = &expr.kind
            && let Callee::Method(_, method) | Callee::New(_, method) = call.callee
            && program[method].rust().is_some()
            && let Some(error) = allocation_in_signature(&program[method])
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
