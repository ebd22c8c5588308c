//! Finds what a usage needs of Rust's `std`, which the package `mool-core` does without.

use crate::automaton::{Protocol, StateId};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// Each shared state but `end`, with its error.
pub fn shared_states(protocol: Protocol) -> Vec<(StateId, Diagnostic)> {
    let mut errors = Vec::new();
    for &id in protocol.states {
        let state = &protocol[id];
        if !state.is_linear() && !state.is_end() {
            let what = format!("the shared state `{}`", state.name());
            let way_out = "make it `lin{…}`, with `+ end` if the object may be dropped there";
            errors.push((id, needs_std(Code::BadUsage, state.span, &what, way_out)));
        }
    }
    errors
}

pub fn needs_std(code: Code, span: Span, what: &str, way_out: &str) -> Diagnostic {
    Diagnostic::new(code, span, format!("{what} needs `std`, which `mool-core` does without"))
        .help(format!("{way_out}, or depend on `mool-lang` instead"))
}
