//! The macros `mool!`, `include_mool!` and `#[class]`. Use them through `mool-lang` or `mool-core`,
//! whose macros call these.
//!
//! rustc's tokens and spans cannot leave its thread, whose stack is too small for the compiler. So
//! `input` makes plain data of them, `compile` works on a deep stack and answers in `portable`
//! tokens that know which input token they stand for, and `output` makes rustc's tokens of those.
//! Nothing on rustc's thread recurses.

mod attribute;
mod compile;
mod definitions;
mod input;
mod message;
mod output;
mod portable;

use compile::{Library, Root};
use input::Anchors;
use mool_front::limits::with_deep_stack;
use proc_macro::{Span, TokenStream};

/// The work of `mool!`, which puts `$crate` before the program.
#[proc_macro]
pub fn expand_program(input: TokenStream) -> TokenStream {
    program(input, Library::Std)
}

/// The same for `mool-core`.
#[proc_macro]
pub fn expand_core_program(input: TokenStream) -> TokenStream {
    program(input, Library::Core)
}

/// The work of `include_mool!`, which puts `$crate` before the path.
#[proc_macro]
pub fn expand_file(input: TokenStream) -> TokenStream {
    file(input, Library::Std)
}

/// The same for `mool-core`.
#[proc_macro]
pub fn expand_core_file(input: TokenStream) -> TokenStream {
    file(input, Library::Core)
}

// The runtimes document it, where they export it.
#[proc_macro_attribute]
pub fn class(argument: TokenStream, item: TokenStream) -> TokenStream {
    attribute::item_and_call(argument, item)
}

/// The work of `#[class]`. Its input is `$crate`, the argument in parentheses, and the item.
#[proc_macro]
pub fn expand_class(input: TokenStream) -> TokenStream {
    attributed_item(input, Library::Std)
}

/// The same for `mool-core`.
#[proc_macro]
pub fn expand_core_class(input: TokenStream) -> TokenStream {
    attributed_item(input, Library::Core)
}

fn attributed_item(input: TokenStream, library: Library) -> TokenStream {
    let (runtime, rest) = runtime_and_rest(input);
    let (source, item_start, anchors) = input::attribute(rest);
    expand(Root::Attribute { source, item_start }, library, &anchors, &runtime)
}

fn program(input: TokenStream, library: Library) -> TokenStream {
    let (runtime, program) = runtime_and_rest(input);
    let (source, anchors) = input::program(program);
    expand(Root::Program(source), library, &anchors, &runtime)
}

fn file(input: TokenStream, library: Library) -> TokenStream {
    let (runtime, path) = runtime_and_rest(input);
    match input::path(path) {
        Ok((path, anchors)) => expand(Root::File(path), library, &anchors, &runtime),
        Err(span) => {
            let message = "expected a path from the crate's folder, as in \
                           `include_mool!(\"src/file.mool\")`";
            output::error(message, span, span)
        }
    }
}

fn runtime_and_rest(input: TokenStream) -> (TokenStream, TokenStream) {
    let mut trees = input.into_iter();
    (trees.next().into_iter().collect(), trees.collect())
}

fn expand(root: Root, library: Library, anchors: &Anchors, runtime: &TokenStream) -> TokenStream {
    match with_deep_stack(|| compile::compile(root, library)) {
        Ok(compiled) => output::tokens(&compiled, anchors, runtime),
        Err(error) => {
            let message = format!("cannot start a thread for the Mool compiler: {error}");
            output::error(&message, Span::call_site(), Span::call_site())
        }
    }
}
