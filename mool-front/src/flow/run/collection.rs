//! Lists, maps and strings: literals, built-in methods, and `for`.

use super::Run;
use crate::flow::advice::{Advice, Misuse};
use crate::flow::env::Env;
use crate::flow::ir::{BuiltinOp, EachOp, Need, Rvalue, Slot};
use crate::flow::rules;
use crate::flow::set::Set;
use crate::program::{Base, Builtin, Lending, Place, Type};
use crate::source::Span;

impl Run<'_, '_> {
    pub(super) fn collection(
        &mut self,
        env: &mut Env,
        base: Base,
        elements: &[Rvalue],
        span: Span,
    ) -> Set {
        for element in elements {
            self.pass(env, element, self.program.element(base).unwrap_or(Type::plain(Base::Error)));
        }
        let set = Set::of_type(self.program, Type::plain(base), span);
        if elements.is_empty() { rules::emptied(&set, span) } else { set }
    }

    pub(super) fn builtin(&mut self, call: &BuiltinOp, env: &mut Env) {
        for (arg, &ty) in call.args.iter().zip(&call.used.params) {
            self.pass(env, arg, ty);
        }
        match call.receiver {
            Some((cell, span)) if self.body.cell(cell).is_some() => {
                self.builtin_on_cell(call, cell, span, env)
            }
            Some((slot, span)) => self.builtin_on(call, slot, span, env),
            None => {}
        }
        self.fill(env, call.result);
    }

    fn builtin_on(&mut self, call: &BuiltinOp, slot: Slot, span: Span, env: &mut Env) {
        let builtin = call.used.builtin;
        let set = self.read(env, slot, Need::Look, span);
        if !builtin.changes_receiver()
            || !self.check_writable(slot, &set, Misuse::Change(call.used.name), call.name)
        {
            return;
        }
        if matches!(builtin, Builtin::Add | Builtin::Insert) {
            env.update(
                slot.index(),
                &rules::filled(self.program, &set, self.body.slot(slot).ty.base, call.name),
            );
        }
        if self.is_own_copy(slot) && self.is_unread(slot, call.name) {
            let culprit = Advice::new(self.program).culprit(self.body, slot, &set);
            self.report_if_final(Advice::change_is_lost(
                &culprit,
                self.body.slot(slot).span,
                call.name,
            ));
        }
    }

    /// Whether the slot is a copied parameter or the variable of a `for`, which can be taken for
    /// the collection that it came from.
    fn is_own_copy(&self, slot: Slot) -> bool {
        let info = self.body.slot(slot);
        let is_parameter = self.body.param_slots(self.program).any(|param| param == slot);
        let is_local =
            matches!(self.body.place(slot), Some(Place::Local(_))) && info.lending.is_none();
        is_local
            && !self.program.is_linear_container(info.ty.base)
            && (is_parameter || self.body.elements.contains(&slot))
    }

    fn builtin_on_cell(&mut self, call: &BuiltinOp, cell: Slot, span: Span, env: &mut Env) {
        let set = self.current_set(env, cell);
        self.check_present(cell, &set, Need::Look, span);
        if let Some(field) = self.body.cell(cell).filter(|_| call.used.builtin.changes_receiver()) {
            self.worklist.store(field, &Set::plain(), call.name);
        }
    }

    pub(super) fn known_empty(&mut self, slot: Slot, env: &mut Env) {
        if self.body.cell(slot).is_none() {
            let set = self.set_of(env, slot);
            env.update(slot.index(), &rules::emptied(&set, self.body.slot(slot).span));
        }
    }

    pub(super) fn begin_each(&mut self, each: &EachOp, env: &mut Env) {
        if let Some(lending) = self.body.slot(each.element).lending
            && self.body.is_place(each.list)
        {
            let list = Type::plain(self.body.slot(each.list).ty.base);
            self.lend(env, each.list, list, lending, each.span);
            if lending == Lending::Shared {
                self.lent_lists.push(*each);
            }
        }
    }

    /// Follows both ways on from the top of a `for`, and leaves `env` at the start of its body.
    pub(super) fn next_element(&mut self, each: &EachOp, env: &mut Env) {
        let mut exhausted = env.clone();
        if self.body.place(each.list).is_none() {
            exhausted.remove(each.list.index());
        }
        self.jump(each.done, exhausted);
        self.fill_element(env, each);
    }
}
