//! What a macro expands to: its definitions or its errors, and its warnings.

use proc_macro::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};

use crate::compile::{Compiled, Refusal};
use crate::input::Anchors;
use crate::message::Message;

pub fn tokens(compiled: &Compiled, anchors: &Anchors, runtime: &TokenStream) -> TokenStream {
    let mut output = match &compiled.outcome {
        Ok(definitions) => definitions.to_tokens(anchors, runtime),
        Err(refusal) => errors(refusal, anchors),
    };
    output.extend(compiled.warnings.iter().map(|each| warning(each, anchors)));
    output.extend(compiled.files.iter().map(|path| rebuild_on_edit(path)));
    output
}

/// rustc says nothing of a name that is missing from a module in which a macro has failed, nor of
/// any use of that name. So the program's names are imported from such a module. It fails with a
/// copy of the first error, which rustc shows once.
fn errors(refusal: &Refusal, anchors: &Anchors) -> TokenStream {
    let raise = |message: &Message| {
        let (first, last) = anchors.ends(&message.tokens);
        error(&message.text, first, last)
    };
    let mut output: TokenStream = refusal.errors.iter().map(raise).collect();
    if let (Some(error), Some(name)) = (refusal.errors.first(), refusal.names.first()) {
        let module = format!("mool_refused_{}", name.trim_start_matches("r#"));
        let names = refusal.names.join(", ");
        output.extend(braced(&format!("#[allow(warnings)] mod {module}"), raise(error)));
        output.extend(parse(&format!("#[allow(warnings)] pub use {module}::{{{names}}};")));
    }
    output
}

/// An error that is underlined from `first` to `last`.
pub fn error(text: &str, first: Span, last: Span) -> TokenStream {
    let mut output = at(first, parse("::core::compile_error!"));
    output.extend(at(last, braced("", at(last, TokenTree::from(Literal::string(text)).into()))));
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
    let mut output = braced("const _: () =", block);
    output.extend(parse(";"));
    output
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
