//! `try` with `finally`.
//!
//! The ways out of the `try` block are written before the `finally` block, and go on with what they
//! knew. So the block changes only two kinds of place:
//!
//! - *deferred* locals, which the ways out leave unfinished, and which are out of scope where any
//!   jump lands. The block finishes them;
//! - places that keep to one set, as shared and borrowed ones do. Some locals are *pinned* to theirs.

use super::{Code, Known, Place, Writer};
use crate::model::*;
use crate::print::braces;
use crate::set::Set;

impl Writer<'_> {
    pub fn any_finally(&mut self) -> Option<Code> {
        self.budget += 1;
        self.try_finally(&mut |writer, is_body| {
            if !is_body {
                return Some(writer.short_arm());
            }
            let mut code = writer.statements(1);
            for write in [Self::conditional_jump, Self::drive, Self::conditional_jump] {
                if writer.dice.chance(70) {
                    code.extend(writer.attempt(write).unwrap_or_default());
                }
            }
            Some(code)
        })
    }

    /// `write` is as for [`Self::try_catch`].
    pub fn try_finally(
        &mut self,
        write: &mut dyn FnMut(&mut Self, bool) -> Option<Code>,
    ) -> Option<Code> {
        let mut code = Code::new();
        if let Some(class) = self.dice.pick(0..self.class).filter(|_| self.dice.chance(50)) {
            code.extend(self.attempt(|writer| writer.new_local(class)).unwrap_or_default());
        }
        let before = self.scope.places.clone();
        let deferred = self.defer_and_pin();
        let has_catch = self.dice.uses.errors && self.dice.chance(35);
        let errors = if has_catch { self.random_errors() } else { Vec::new() };

        self.scope.ways_to_finally.push(self.scope.known.never());
        let tried = self.try_catch(&errors, write)?.concat();
        let mut after = self.scope.known.clone();
        self.scope.known = after.union(&self.scope.ways_to_finally.pop()?);
        self.is_manageable(&self.scope.known).then_some(())?;

        let block = self.finally_block(&deferred);
        for &place in &deferred {
            after.sets[place] = self.set(place);
        }
        after.unreached |= self.scope.known.unreached;
        self.scope.known = after;
        for (place, before) in self.scope.places.iter_mut().zip(before) {
            *place = Place { assigned: place.assigned, ..before };
        }
        code.push(format!("{tried} finally {}", braces(&block)));
        Some(code)
    }

    /// Returns the deferred places.
    fn defer_and_pin(&mut self) -> Vec<usize> {
        let head = self.scope.loops.last().map(|it| it.head.sets.clone()).unwrap_or_default();
        let handlers = self.scope.handlers.iter().map(|it| &it.entry);
        let targets = handlers.chain(&self.scope.ways_to_finally).map(|it| it.sets.len());
        let first_to_end = targets.fold(head.len(), usize::max);
        let mut deferred = Vec::new();
        let is_free_local = |it: &Place| {
            it.field.is_none() && it.sharing.is_none() && it.comes_back.is_none() && !it.is_deferred
        };
        for id in self.places(is_free_local) {
            let set = self.set(id);
            let place = &mut self.scope.places[id];
            if set.meets(self.world.linear(place.base) | Set::GONE) {
                if id >= first_to_end && self.dice.chance(80) {
                    place.is_deferred = true;
                    deferred.push(id);
                }
            } else if head.get(id).is_none_or(|&at_head| set.within(at_head))
                && self.dice.chance(70)
            {
                place.takes = place.takes & set;
                place.sharing = Some(Sharing { holds: set, stores: place.takes });
            }
        }
        deferred
    }

    fn finally_block(&mut self, deferred: &[usize]) -> Code {
        for (id, place) in self.scope.places.iter_mut().enumerate() {
            // A way out may count on a null test of a borrowed place.
            let is_steady = |it: Sharing| place.borrow.is_none() || !it.holds.meets(Set::NULL);
            if deferred.contains(&id) {
                place.is_deferred = false;
            } else if !place.sharing.is_some_and(is_steady) {
                place.hidden = true;
            }
        }
        let loops = std::mem::take(&mut self.scope.loops);
        let barred_return = std::mem::replace(&mut self.scope.bars_return, true);
        let write = |writer: &mut Self| {
            writer.block(|writer| {
                writer.budget += 1;
                let mut code = vec![format!("println(\"finally {}\");", writer.dice.below(10))];
                code.extend(writer.statements(1));
                if writer.dice.uses.errors && writer.dice.chance(40) {
                    code.extend(writer.attempt(Self::conditional_jump).unwrap_or_default());
                }
                code.extend(deferred.iter().flat_map(|&place| writer.finish(place)));
                code
            })
        };
        // A failure would lose the result that is under way.
        let may_lose_result = self.world.kind_of(self.method.result) == StateKind::Linear;
        let code = if may_lose_result { self.sealed(write) } else { write(self) };
        (self.scope.loops, self.scope.bars_return) = (loops, barred_return);
        code
    }

    /// Tells each `finally` around this code of a jump, which may be a way into it.
    pub fn note_jump(&mut self, known: &Known) {
        for ways in &mut self.scope.ways_to_finally {
            *ways = ways.union(known);
        }
    }
}
