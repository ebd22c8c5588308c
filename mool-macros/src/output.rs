//! What a macro expands to.

use proc_macro::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};

use crate::compile::{Binding, Compiled, Refusal, Rust};
use crate::input::Anchors;
use crate::message::Message;

/// Most of rustc's own lints pass over a macro's output, and to allow one that the crate forbids
/// is an error. So this list is shorter than the one for generated text.
const ALLOW: &str =
    "#[allow(missing_docs, clippy::all, clippy::pedantic, clippy::nursery, rustdoc::all)]";

/// The user's `macro_rules!` reach into the private module, and one may be called `format`.
const PREAMBLE: &str =
    "use ::mool; macro_rules! format { ($($all:tt)*) => { ::std::format!($($all)*) } }";

pub fn tokens(compiled: &Compiled, anchors: &Anchors) -> TokenStream {
    let mut output = match &compiled.outcome {
        Ok(rust) => definitions(rust, anchors),
        Err(refusal) => errors(refusal, anchors),
    };
    output.extend(compiled.warnings.iter().map(|each| warning(each, anchors)));
    output.extend(compiled.files.iter().map(|path| rebuild_on_edit(path)));
    output
}

fn definitions(rust: &Rust, anchors: &Anchors) -> TokenStream {
    let Rust { module, rust_modules, .. } = rust;
    let mut externs = parse("use super::super::*;");
    externs.extend(rust.bindings.iter().map(|each| binding(each, anchors)));
    let mut body = parse(PREAMBLE);
    body.extend(parse(&rust.items));
    if rust.bindings.iter().any(|binding| binding.elsewhere.is_some()) {
        // What comes from a local `macro_rules!` is linted as the user's own.
        let lints = "dead_code, nonstandard_style, private_interfaces, unreachable_pub";
        body.extend(parse(&format!("#[allow({lints})]")));
    }
    body.extend(braced("mod externs", externs));

    let exports = rust.exports.join(", ");
    if rust_modules.is_empty() {
        let mut output = braced(&format!("{ALLOW} mod {module}"), body);
        output.extend(parse(&format!("{ALLOW} pub use {module}::{{{exports}}};")));
        return output;
    }

    // `super` passes over a function's items, so Rust files go in a module that externs can see.
    // A glob exports them, so that two expansions in one module may import the same file.
    let mut outer = parse(&format!("{ALLOW} use super::*;"));
    for file in rust_modules {
        let (name, path) = (&file.name, Literal::string(&file.absolute_path));
        outer.extend(parse(&format!(
            "#[allow(dead_code, missing_docs)] #[path = {path}] pub mod {name};"
        )));
    }
    outer.extend(braced(&format!("{ALLOW} pub(super) mod {module}"), body));
    let mut output = braced(&format!("#[allow(non_snake_case)] mod {module}_files"), outer);
    output.extend(parse(&format!(
        "{ALLOW} #[allow(ambiguous_glob_reexports)]
         pub use {module}_files::{{*, {module}::{{{exports}}}}};"
    )));
    output
}

/// rustc cannot point into a Mool file, but it does name the macro that an error comes from.
fn binding(binding: &Binding, anchors: &Anchors) -> TokenStream {
    let Binding { code, tokens, elsewhere } = binding;
    let code = match elsewhere {
        None => parse(code),
        Some((file, line)) => {
            let file = file.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
            let name = format!("extern_at_{file}_line_{line}");
            parse(&format!("macro_rules! {name} {{ () => {{ {code} }} }} {name}!();"))
        }
    };
    respan(code, Span::call_site().located_at(anchors.ends(tokens).0))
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
    let mut output = respan(parse("::core::compile_error!"), first);
    output.extend(respan(braced("", TokenTree::from(Literal::string(text)).into()), last));
    output
}

/// Stable Rust lets a macro warn only by using something deprecated.
fn warning(message: &Message, anchors: &Anchors) -> TokenStream {
    let name = TokenTree::from(Ident::new("mool_warning", anchors.ends(&message.tokens).0));
    let note = Literal::string(&message.text);
    let mut block =
        parse(&format!("#[deprecated(note = {note})] #[allow(nonstandard_style)] const"));
    block.extend([name.clone()]);
    block.extend(parse(": () = ();"));
    block.extend([name]);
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

fn respan(stream: TokenStream, span: Span) -> TokenStream {
    let mut enclosing = Vec::new();
    let (mut rest, mut done) = (stream.into_iter(), Vec::new());
    loop {
        let mut tree = match rest.next() {
            Some(TokenTree::Group(group)) => {
                enclosing.push((group.delimiter(), rest, done));
                (rest, done) = (group.stream().into_iter(), Vec::new());
                continue;
            }
            Some(tree) => tree,
            None => {
                let content = done.into_iter().collect();
                let Some((delimiter, outer_rest, outer_done)) = enclosing.pop() else {
                    return content;
                };
                (rest, done) = (outer_rest, outer_done);
                Group::new(delimiter, content).into()
            }
        };
        tree.set_span(span);
        done.push(tree);
    }
}
