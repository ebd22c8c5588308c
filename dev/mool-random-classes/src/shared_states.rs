//! Shared states that offer the same methods are one state. The model keeps every state apart, so no
//! class may have two such.

use std::collections::BTreeSet;

use crate::model::Class;

/// As in `A = *{len}  B = *{len}`.
pub fn has_two_alike(class: &Class) -> bool {
    let mut seen = BTreeSet::new();
    let shared = class.reached().into_iter().map(|it| &class.states[it]).filter(|it| it.is_shared);
    for state in shared {
        let names =
            BTreeSet::from_iter(state.written_offers().map(|it| &class.methods[it.method].name));
        if !seen.insert(names) {
            return true;
        }
    }
    false
}
