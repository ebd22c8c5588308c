//! Finds the types that a crate exports under another name, with `pub use … as`.
//!
//! Other crates print only the new name. The type behind it is one that stands in its place in every
//! call that mentions it: if `store::Visit::new()` gives a `store::Visit`, and the only `new` of that
//! shape gives a `Session`, then `Visit` is `Session`.

use std::collections::HashMap;

use super::{ItemId, Program};
use crate::mir::{Function, Name, Operand, Terminator, Ty};

impl Program<'_> {
    /// Gives the new names that may stand for an owner.
    pub(super) fn find_renames(&mut self, mentions: &HashMap<Name, Vec<ItemId>>) -> Vec<Name> {
        let mut unknown: Vec<&Name> =
            mentions.keys().filter(|it| self.names.is_exported_path(it)).collect();
        unknown.sort_by_key(|name| (&name.path, mentions[name][0]));
        let mut owners = Vec::new();
        for name in unknown {
            if self.is_built(name) {
                continue;
            }
            let mut possible: Option<Vec<Ty>> = None;
            for function in self.calls_in(&mentions[name]) {
                let found = self.types_in_place_of(name, &function, mentions);
                match &mut possible {
                    _ if found.is_empty() => {}
                    Some(possible) => possible.retain(|ty| found.contains(ty)),
                    None => possible = Some(found),
                }
            }
            let possible = possible.unwrap_or_default();
            if possible.iter().any(|ty| self.may_own(ty)) {
                owners.push(name.clone());
            }
            self.renames.insert(name.clone(), possible);
        }
        owners
    }

    /// The types that a name may stand for, if it is no type's own.
    pub fn originals(&self, name: &Name) -> &[Ty] {
        self.renames.get(name).map_or(&[], Vec::as_slice)
    }

    fn calls_in(&mut self, items: &[ItemId]) -> Vec<Function> {
        let mut calls = Vec::new();
        for body in items.iter().filter_map(|&id| self.body(id).ok()) {
            for block in &body.blocks {
                if let Terminator::Call { function: Operand::Function(function), .. } =
                    &block.terminator
                {
                    calls.push((**function).clone());
                }
            }
        }
        calls
    }

    fn types_in_place_of(
        &mut self,
        name: &Name,
        function: &Function,
        mentions: &HashMap<Name, Vec<ItemId>>,
    ) -> Vec<Ty> {
        let actual: Vec<&Ty> = function.parameters.iter().chain([&function.result]).collect();
        if function.path.is_std || !actual.iter().any(|ty| ty.mentions(&mut |it| it == name)) {
            return Vec::new();
        }
        let krate = self.items[mentions[name][0]].krate;
        let mut found = Vec::new();
        for id in self.namesakes(function) {
            let item = &self.items[id];
            let declared = item.parameters.iter().chain([&item.result]);
            if item.krate < krate && item.parameters.len() == function.parameters.len() {
                found.extend(
                    declared
                        .zip(&actual)
                        .find_map(|(declared, actual)| in_place_of(name, declared, actual)),
                );
            }
        }
        // A crate prints each type under one name only.
        let is_seen = |it: &Name| {
            mentions.get(it).is_some_and(|ids| ids.iter().any(|&id| self.items[id].krate == krate))
        };
        found.retain(|ty| ty.name().is_some_and(|it| !it.is_std && !is_seen(it)));
        found.retain(|ty| ty.name().is_some_and(|it| self.is_built(it)));
        found
    }
}

/// The part of `declared` that is where `actual` has `name`.
fn in_place_of(name: &Name, declared: &Ty, actual: &Ty) -> Option<Ty> {
    if actual.name() == Some(name) {
        return (declared.parts().len() == actual.parts().len()).then(|| declared.clone());
    }
    let mut parts = declared.parts().iter().zip(actual.parts());
    let is_alike = declared.name() == actual.name();
    parts.find_map(|(declared, actual)| in_place_of(name, declared, actual)).filter(|_| is_alike)
}
