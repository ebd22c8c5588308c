//! The built-in methods and functions, as an editor shows them.

use mool_front::program::{Base, Builtin, BuiltinEntry, Callee, ExprKind, Program, Sketch};
use mool_front::source::Span;
use mool_front::syntax::lexer;
use mool_front::syntax::token::Kind;

use super::snapshot::View;

pub struct Description {
    pub declaration: String,
    pub doc: &'static str,
}

/// The built-in whose name is at `offset`: in a call, or as the type `List` or `Map`.
pub fn at(view: View, offset: u32) -> Option<(Span, Description)> {
    call_at(view, offset).or_else(|| type_at(view, offset))
}

fn call_at(view: View, offset: u32) -> Option<(Span, Description)> {
    let program = &view.snapshot.program;
    let around = program.methods.iter().filter(|method| view.touches(method.span, offset));
    let mut found = None;
    for body in around.filter_map(|method| method.body()) {
        body.block.walk_exprs(&mut |expr| {
            if let ExprKind::Call(call) = &expr.kind
                && let Callee::Builtin(receiver, used) = &call.callee
                && view.touches(call.name, offset)
            {
                found = Some((call.name, receiver.as_ref().map(|it| it.ty), used.builtin));
            }
        });
    }
    let (name, receiver, builtin) = found?;
    let entries = receiver.map_or(Builtin::FUNCTIONS, Builtin::methods_of);
    let entry = entries.iter().find(|entry| entry.builtin == builtin)?;
    Some((name, describe(program, entry, receiver)))
}

fn type_at(view: View, offset: u32) -> Option<(Span, Description)> {
    let tokens = lexer::lex(view.file, view.text());
    tokens.as_slice().iter().find_map(|token| {
        let (declaration, doc) = match token.kind {
            _ if !(token.start..=token.end).contains(&offset) => return None,
            Kind::List => ("List<T>", "A list. It is copied like a string, unless its elements are linear: then it has one owner."),
            Kind::Map => ("Map<K, V>", "A map, in the order of its keys. It is copied like a string."),
            _ => return None,
        };
        let span = Span { file: view.file, start: token.start, end: token.end };
        Some((span, Description { declaration: declaration.to_owned(), doc }))
    })
}

/// With the types that it has for this receiver.
pub fn describe(program: &Program, entry: &BuiltinEntry, receiver: Option<Base>) -> Description {
    let (names, doc) = manual(entry.builtin);
    let type_name = |sketch| type_name(program, sketch, receiver);
    let params = entry.params.iter().zip(names);
    let params: Vec<_> = params.map(|(&ty, name)| format!("{} {name}", type_name(ty))).collect();
    let result = type_name(entry.result);
    Description { declaration: format!("{result} {}({})", entry.name, params.join(", ")), doc }
}

fn type_name(program: &Program, sketch: Sketch, receiver: Option<Base>) -> String {
    let collection = receiver.and_then(Base::collection).map(|id| &program[id]);
    let base = match sketch {
        Sketch::Void => Base::Unit,
        Sketch::Int => Base::Int,
        Sketch::Bool => Base::Bool,
        Sketch::Text => Base::String,
        Sketch::Key => collection.and_then(|map| map.key).unwrap_or(Base::Error),
        Sketch::Element => match collection {
            Some(collection) => return program.type_name(collection.element),
            None => Base::Error,
        },
        Sketch::Maybe(&inner) => return format!("{}?", type_name(program, inner, receiver)),
        Sketch::ListOf(&inner) => return format!("List<{}>", type_name(program, inner, receiver)),
    };
    program.base_name(base).to_owned()
}

/// The names of its parameters, and what it does.
#[rustfmt::skip]
fn manual(builtin: Builtin) -> (&'static [&'static str], &'static str) {
    use Builtin::*;
    match builtin {
        Size => (&[], "How many elements or keys there are."),
        IsEmpty => (&[], "Whether there is nothing in it."),
        Clear => (&[], "Removes everything."),
        Add => (&["element"], "Adds an element at the end."),
        Insert => (&["index", "element"], "Adds an element at `index`. An index out of range is a fault."),
        RemoveAt => (&["index"], "Takes an element out. An index out of range is a fault."),
        Pop => (&[], "Takes the last element out. An empty list is a fault."),
        Reverse => (&[], "Reverses the order of the elements."),
        Get => (&["index"], "A copy of an element. An index out of range is a fault."),
        Set => (&["index", "element"], "Replaces an element. An index out of range is a fault."),
        Contains => (&["element"], "Whether some element equals this one."),
        Sort => (&[], "Puts the elements in ascending order."),
        Join => (&["separator"], "The elements as text, with `separator` between them."),
        ContainsKey => (&["key"], "Whether the key has a value."),
        Lookup => (&["key"], "A copy of the key's value, or `null` if it has none."),
        GetOr => (&["key", "otherwise"], "A copy of the key's value, or `otherwise` if it has none."),
        Put => (&["key", "value"], "Gives the key this value, in place of any other."),
        RemoveKey => (&["key"], "Takes the key's value out, or gives `null` if it has none."),
        Keys => (&[], "The keys, in order."),
        Values => (&[], "The values, in the order of their keys."),
        Length => (&[], "How many Unicode characters it has."),
        ContainsText => (&["part"], "Whether `part` occurs in it."),
        StartsWith => (&["start"], "Whether it begins with `start`."),
        EndsWith => (&["end"], "Whether it ends with `end`."),
        IndexOf => (&["part"], "The position at which `part` first occurs, or -1."),
        Substring => (&["from", "to"], "The characters from `from` up to, but without, `to`. A range that is outside the string or runs backwards is a fault."),
        Trim => (&[], "The string without white space at either end."),
        ToLowerCase => (&[], "The string in lower case."),
        ToUpperCase => (&[], "The string in upper case."),
        Replace => (&["old", "replacement"], "The string with each `old` replaced. An empty `old` is a fault."),
        Split => (&["separator"], "The parts between the separators. An empty separator is a fault."),
        Words => (&[], "The parts between white space."),
        Lines => (&[], "The lines, without their ends."),
        Chars => (&[], "Each Unicode character, as a string."),
        ToInt => (&[], "The number that it spells, or `null`."),
        Args => (&[], "The program's arguments."),
        ReadLine => (&[], "A line of standard input without its end, or `null` when there is no more."),
    }
}
