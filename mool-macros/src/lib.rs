//! The macros `#[class]`, `mool!` and `include_mool!`. Use them through `mool-lang` or `mool-core`,
//! whose macros call these.
//!
//! rustc's tokens and spans cannot leave its thread, whose stack is too small for the compiler. So
//! `input` makes plain data of them; `class` or `language` works on a deep stack, and answers in
//! `portable` tokens that know which input token they stand for; and `output` makes rustc's tokens of
//! those. Only `language` needs the Mool language, and the feature of that name.

mod attribute;
mod class;
mod compiled;
mod definitions;
mod editor;
mod input;
mod item;
#[cfg(feature = "language")]
mod language;
mod message;
mod output;
mod portable;

use compiled::{Compiled, Library};
use input::Anchors;
use mool_usage::limits::with_deep_stack;
use proc_macro::{Span, TokenStream};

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

/// The work of `mool!`, which puts `$crate` before the program.
#[cfg(feature = "language")]
#[proc_macro]
pub fn expand_program(input: TokenStream) -> TokenStream {
    language::program(input, Library::Std)
}

/// The same for `mool-core`.
#[cfg(feature = "language")]
#[proc_macro]
pub fn expand_core_program(input: TokenStream) -> TokenStream {
    language::program(input, Library::Core)
}

/// The work of `include_mool!`, which puts `$crate` before the path.
#[cfg(feature = "language")]
#[proc_macro]
pub fn expand_file(input: TokenStream) -> TokenStream {
    language::file(input, Library::Std)
}

/// The same for `mool-core`.
#[cfg(feature = "language")]
#[proc_macro]
pub fn expand_core_file(input: TokenStream) -> TokenStream {
    language::file(input, Library::Core)
}

fn attributed_item(input: TokenStream, library: Library) -> TokenStream {
    let (runtime, rest) = runtime_and_rest(input);
    let (source, item_start, anchors) = input::attribute(rest);
    expand(move || class::compile(source, item_start, library), &anchors, &runtime)
}

fn runtime_and_rest(input: TokenStream) -> (TokenStream, TokenStream) {
    let mut trees = input.into_iter();
    (trees.next().into_iter().collect(), trees.collect())
}

fn expand(
    compile: impl FnOnce() -> Compiled + Send,
    anchors: &Anchors,
    runtime: &TokenStream,
) -> TokenStream {
    match with_deep_stack(compile) {
        Ok(compiled) => output::tokens(&compiled, anchors, runtime),
        Err(error) => {
            let message = format!("cannot start a thread for the Mool compiler: {error}");
            output::lone_error(&message, Span::call_site())
        }
    }
}
