//! Shapes that the manual allows and the compiler gets wrong. No class has one. When a fault is
//! mended, remove its shape from here.

use std::collections::BTreeSet;

use crate::model::Class;

pub fn is_hit_by(class: &Class) -> bool {
    has_alike_shared_states(class)
}

/// `A = *{len}  B = *{len}`. The compiler makes one state of them, so it refuses the class if they
/// hold different Rust types, and otherwise leaves `B` out of `Any`.
fn has_alike_shared_states(class: &Class) -> bool {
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
