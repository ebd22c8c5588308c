//! What a macro expands to: its definitions or its errors, and its warnings.

use proc_macro::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};

use crate::compiled::{Compiled, Outcome, Refusal};
use crate::editor;
use crate::input::Anchors;
use crate::message::Message;

/// An error's path stands at the user's own tokens, where `::core` would be read by the rules of the
/// user's edition. A `use` would do too, but rustc would then report the errors last to first.
const CORE_FOR_ERRORS: &str = "extern crate core as mool_errors;";

/// After an error, rustc must find no others that follow from it. It says nothing of a name that is
/// missing from a module in which a macro has failed, nor of any use of that name. So the errors are
/// raised in a module, and all that is lacking is taken from there.
pub fn tokens(compiled: &Compiled, anchors: &Anchors, runtime: &TokenStream) -> TokenStream {
    let mut errors = parse(CORE_FOR_ERRORS);
    for message in &compiled.errors {
        let (first, last) = anchors.ends(&message.tokens);
        errors.extend(error(&message.text, first, last));
    }
    let mut output = match &compiled.outcome {
        Outcome::Whole(rust) => rust.to_tokens(anchors, runtime),
        Outcome::Partial { rust, class } => {
            [rust.to_tokens(anchors, runtime), lacking_methods(class, errors)].into_iter().collect()
        }
        Outcome::Refused(refusal) => lacking_names(refusal, errors),
    };
    output.extend(compiled.warnings.iter().map(|each| warning(each, anchors)));
    output.extend(compiled.files.iter().map(|path| rebuild_on_edit(path)));
    output
}

/// rustc reports no call on a type that dereferences to what it cannot find.
fn lacking_methods(class: &str, errors: TokenStream) -> TokenStream {
    let module = failed_module_name(class);
    let mut output = braced(&format!("#[allow(warnings)] mod {module}"), errors);
    // rust-analyzer would complete no method of such a type.
    if editor::is_host() {
        return output;
    }
    output.extend(parse(&format!(
        "impl<__S> ::core::ops::Deref for {class}<__S> {{
            type Target = {module}::Unknown;
            fn deref(&self) -> &Self::Target {{ ::core::unreachable!() }}
        }}"
    )));
    output
}

fn lacking_names(Refusal { names, words }: &Refusal, mut errors: TokenStream) -> TokenStream {
    let Some(first) = names.first() else { return in_block(errors) };
    // The user may have imported a type or a trait for the macro alone. These count as uses of it.
    errors.extend(parse("use super::*;"));
    errors.extend(parse(
        &words.iter().map(|word| format!("use self::{word} as _;")).collect::<String>(),
    ));
    let calls: String = words.iter().map(|word| format!("__it.{word}();")).collect();
    errors.extend(parse(&format!("fn __calls(__it: self::__Unknown) {{ {calls} }}")));

    let module = failed_module_name(first);
    let mut output = braced(&format!("#[allow(warnings)] mod {module}"), errors);
    for name in names {
        output.extend(parse(&format!("#[allow(warnings)] pub use {module}::__Unknown as {name};")));
    }
    output
}

fn failed_module_name(name: &str) -> String {
    format!("mool_refused_{}", name.trim_start_matches("r#"))
}

/// The whole output of a macro that has one error, and defines nothing.
pub fn lone_error(text: &str, span: Span) -> TokenStream {
    in_block([parse(CORE_FOR_ERRORS), error(text, span, span)].into_iter().collect())
}

/// An error that is underlined from `first` to `last`.
fn error(text: &str, first: Span, last: Span) -> TokenStream {
    let mut output = at(first, parse("mool_errors::compile_error!"));
    output.extend(at(last, braced("", at(last, TokenTree::from(Literal::string(text)).into()))));
    output
}

/// A constant whose value is this block, so that the names in it clash with no others.
fn in_block(statements: TokenStream) -> TokenStream {
    let mut output = braced("const _: () =", statements);
    output.extend(parse(";"));
    output
}

/// Stable Rust lets a macro warn only by using something deprecated.
fn warning(message: &Message, anchors: &Anchors) -> TokenStream {
    let name = TokenTree::from(Ident::new("mool_warning", anchors.ends(&message.tokens).0));
    let note = Literal::string(&message.text);
    let mut block = parse(&format!("#[deprecated(note = {note})] const fn"));
    block.extend([name.clone()]);
    block.extend(parse("() {}"));
    block.extend([name]);
    block.extend(parse("()"));
    in_block(block)
}

fn rebuild_on_edit(path: &str) -> TokenStream {
    parse(&format!(
        "const _: &[::core::primitive::u8] = ::core::include_bytes!({});",
        Literal::string(path)
    ))
}

fn parse(text: &str) -> TokenStream {
    text.parse().expect("the generator writes Rust tokens")
}

fn braced(head: &str, body: TokenStream) -> TokenStream {
    let mut output = parse(head);
    output.extend([TokenTree::from(Group::new(Delimiter::Brace, body))]);
    output
}

/// Moves the outermost tokens to `span`.
fn at(span: Span, stream: TokenStream) -> TokenStream {
    let moved = stream.into_iter().map(|mut tree| {
        tree.set_span(span);
        tree
    });
    moved.collect()
}
