//! Works out the `recursion_limit` that rustc needs for a program.

use mool_front::typed::{Step, Typed};
use mool_typestate::Output;
use mool_typestate::tokens::is_punct;
use proc_macro2::{TokenStream, TokenTree};

use crate::Generator;

const DEFAULT: usize = 128;
/// The most types that rustc looks through between one object and another that it holds.
const TYPES_PER_OBJECT: usize = 12;
/// The most macros that one call of `format!` or `vec!` goes through.
const EXPANSIONS_PER_MACRO: usize = 4;

impl Generator<'_> {
    /// Nothing, if the default will do or the output cannot set it.
    pub fn recursion_limit(&self, items: &[TokenStream]) -> Option<usize> {
        if self.unit.setting.output == Output::Macro {
            return None;
        }
        let macros = items.iter().cloned().map(macro_depth).max().unwrap_or(0);
        let needed = (self.cycles.depth * TYPES_PER_OBJECT)
            .max(macros * EXPANSIONS_PER_MACRO)
            .max(spawns(self.typed));
        (needed > DEFAULT / 2).then_some(needed + DEFAULT)
    }
}

/// The most calls of macros that stand one inside another.
fn macro_depth(tokens: TokenStream) -> usize {
    let mut deepest = 0;
    let mut follows_bang = false;
    for tree in tokens {
        if let TokenTree::Group(group) = &tree {
            deepest = deepest.max(macro_depth(group.stream()) + usize::from(follows_bang));
        }
        follows_bang = is_punct(&tree, '!');
    }
    deepest
}

/// rustc counts the instances of one generic function on a path of calls, and each `spawn` makes one.
fn spawns(typed: &Typed) -> usize {
    let mut count = 0;
    for step in typed.functions.iter().flat_map(|function| &function.body) {
        step.walk(&mut |step| count += usize::from(matches!(step, Step::Spawn { .. })));
    }
    count
}
