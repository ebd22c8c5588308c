//! Finds the functions that can meet an object although none of their types shows it.
//!
//! ```text
//! repeat_with(|| Tx::new()).take(2).count()      only the closure's result is a `Tx`
//! work(&Postgres)                                its `begin` gives one to the generic `work`
//! let held: Box<dyn Finish> = begin();           `begin` has put one behind the `dyn`
//! ```

use std::collections::HashMap;

use super::{ItemId, Program};
use crate::mir::{Name, Type};

impl Program<'_> {
    /// Call this once the owners are known. `mentions` has the functions that have a local of each type.
    pub(super) fn find_makers(&mut self, mentions: &HashMap<Name, Vec<ItemId>>) {
        let makers = (0..self.items.len()).filter(|&id| {
            let item = &self.items[id];
            !item.is_generated && self.mentions_owner(&item.result)
        });
        for id in makers.collect::<Vec<_>>() {
            let item = &self.items[id];
            let receiver = item.parameters.first().and_then(|ty| ty.pointee().name());
            let Some(maker) = receiver.filter(|name| !name.is_std) else { continue };
            if (item.is_closure() || item.is_associated()) && self.makers.insert(maker.clone()) {
                for &user in mentions.get(maker).into_iter().flatten() {
                    self.items[user].meets_objects = true;
                }
            }
        }
    }

    /// Whether a type has a method that gives an object, or is a closure that does.
    pub fn mentions_maker(&self, ty: &Type) -> bool {
        ty.mentions(&mut |name| self.makers.contains(name))
    }

    /// Notes that a function gives its caller an object that its signature does not show. Gives the
    /// functions that may call it, and were not yet known to meet objects.
    pub fn note_hiding(&mut self, id: ItemId) -> Vec<ItemId> {
        if std::mem::replace(&mut self.items[id].hides_objects, true) {
            return Vec::new();
        }
        let name = self.items[id].name.last().to_owned();
        let calls = [format!("{name}("), format!("{name}::<")];
        let mut callers = Vec::new();
        for (caller, item) in self.items.iter_mut().enumerate() {
            if !item.meets_objects && calls.iter().any(|call| item.source.text.contains(call)) {
                item.meets_objects = true;
                callers.push(caller);
            }
        }
        callers
    }
}
