//! `#[mool::class]`, which keeps its item, and hands a copy to the compiler.
//!
//! The generated code must name the runtime, which the user may have renamed, and an attribute has
//! no `$crate`. So beside the attribute `class`, each runtime has a hidden module `class`, and any
//! path that leads to one leads to the other. That module has a `macro_rules!`, which does have
//! `$crate`:
//!
//! ```text
//! #[renamed::class(Door = …)]     impl Hinge { … }
//! impl Hinge { … }                renamed::class::expand! { (Door = …) impl Hinge { … } }
//! ```

use proc_macro::{Delimiter, Group, Span, TokenStream, TokenTree};

use crate::item::{with_captures, without_bodies};

/// For when the attribute's own path cannot be read.
const USUAL_PATH: &str = "::mool::class";

pub fn item_and_call(argument: TokenStream, item: TokenStream) -> TokenStream {
    let written = Span::call_site().source_text().unwrap_or_default();
    let first_word = argument.clone().into_iter().next().map(|first| first.to_string());
    let call = |path: &str| format!("{path}::expand!").parse::<TokenStream>().ok();
    let call =
        own_path(&written, first_word.as_deref()).and_then(call).or_else(|| call(USUAL_PATH));

    let argument = TokenTree::from(Group::new(Delimiter::Parenthesis, argument));
    let item = with_captures(&argument, item);
    let mut input = TokenStream::from(argument);
    input.extend(without_bodies(item.clone()));
    let mut output = item;
    output.extend(call);
    output.extend([TokenTree::from(Group::new(Delimiter::Brace, input))]);
    output
}

/// The path in the `written` attribute, which has no `#[` inside a `cfg_attr`. If another macro made
/// the attribute, the text may be a call of that one. So the path must end in `class`, or else be
/// followed by the `first_word` of the argument.
fn own_path<'a>(written: &'a str, first_word: Option<&str>) -> Option<&'a str> {
    let inside =
        written.trim_start_matches(|it: char| matches!(it, '#' | '[') || it.is_whitespace());
    let (path, argument) = inside.split_once(['(', '[', '{', ']']).unwrap_or((inside, ""));
    let is_name = |segment: &str| {
        let name = segment.trim().trim_start_matches("r#");
        !name.is_empty() && name.chars().all(|it| it.is_alphanumeric() || it == '_')
    };
    let is_path = path.trim_start_matches("::").split("::").all(is_name);
    let is_own = path.rsplit("::").next().is_some_and(|last| last.trim() == "class")
        || first_word.is_none_or(|word| argument.trim_start().starts_with(word));
    (is_path && is_own).then_some(path)
}
