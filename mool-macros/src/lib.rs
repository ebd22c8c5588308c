//! The macros `mool!` and `include_mool!`. Use them through `mool-lang`, which re-exports them.
//!
//! rustc's tokens and spans cannot leave its thread, whose stack is too small for the compiler. So
//! `input` makes plain data of them, `compile` works on a deep stack and answers in `portable`
//! tokens that know which input token they stand for, and `output` makes rustc's tokens of those.
//! Nothing on rustc's thread recurses.

mod compile;
mod definitions;
mod input;
mod literal;
mod message;
mod output;
mod portable;

use compile::Root;
use input::Anchors;
use mool_front::limits::with_deep_stack;
use proc_macro::{Span, TokenStream};

/// Checks the Mool program between the braces, and defines its classes and enums where it stands.
///
/// Imports are relative to the crate's folder. The Rust path of an extern is resolved in the
/// enclosing module, so it cannot name an item that is local to a function.
#[proc_macro]
pub fn mool(program: TokenStream) -> TokenStream {
    let (tokens, anchors) = input::program(program);
    expand(Root::Tokens(tokens), &anchors)
}

/// Does what [`mool!`] does for the program in a file, whose path is from the crate's folder.
///
/// Editing that file, or one that it imports, rebuilds the crate.
#[proc_macro]
pub fn include_mool(path: TokenStream) -> TokenStream {
    match input::path(path) {
        Ok((path, anchors)) => expand(Root::File(path), &anchors),
        Err(span) => {
            let message = "expected a path from the crate's folder, as in \
                           `include_mool!(\"src/file.mool\")`";
            output::error(message, span, span)
        }
    }
}

fn expand(root: Root, anchors: &Anchors) -> TokenStream {
    match with_deep_stack(|| compile::compile(root)) {
        Ok(compiled) => output::tokens(&compiled, anchors),
        Err(error) => {
            let message = format!("cannot start a thread for the Mool compiler: {error}");
            output::error(&message, Span::call_site(), Span::call_site())
        }
    }
}
