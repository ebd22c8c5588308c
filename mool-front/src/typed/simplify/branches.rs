//! Turns branches into `&&`, `||` and `!`.

use super::Simplifier;
use crate::program::{Base, Literal};
use crate::typed::{Answer, Block, IfSet, Step, Value, ValueKind};

impl Simplifier<'_> {
    /// A test for `null` that binds no variable is a plain condition.
    pub(super) fn null_test(&mut self, test: IfSet) -> Step {
        let is_null = Value::plain(ValueKind::IsNull(Box::new(test.subject)), Base::Bool);
        if test.unset_first {
            self.branch(is_null, test.unset, test.set)
        } else {
            self.branch(is_null.negated(), test.set, test.unset)
        }
    }

    /// The simplest step that does what `if condition { yes } else { no }` does.
    pub(super) fn branch(&mut self, condition: Value, mut yes: Block, mut no: Block) -> Step {
        // `if a { if b { X } else { Y } } else { Y }` is `if a && b { X } else { Y }`.
        if let Some((inner, other)) = self.take_unshared_branch(&mut yes, &no) {
            return Step::If(and(condition, inner), other, no);
        }
        // `if a { X } else { if b { Y } else { X } }` is `if a || !b { X } else { Y }`.
        if let Some((inner, other)) = self.take_unshared_branch(&mut no, &yes) {
            return Step::If(or(condition, inner.negated()), yes, other);
        }
        // `if a { exit true } else { exit b }` is `exit a || b`, and so on.
        let Some((if_yes, if_no)) = self.differing_bools(&mut yes, &mut no) else {
            return Step::If(condition, yes, no);
        };
        let take = |value: &mut Value| std::mem::replace(value, Value::null());
        *if_yes = match (constant(if_yes), constant(if_no)) {
            (Some(true), Some(_)) => condition,
            (Some(false), Some(_)) => condition.negated(),
            (Some(true), None) => or(condition, take(if_no)),
            (Some(false), None) => and(condition.negated(), take(if_no)),
            (None, Some(true)) => or(condition.negated(), take(if_yes)),
            (None, _) => and(condition, take(if_yes)),
        };
        self.note_removed(&no);
        yes.remove(0)
    }

    /// If two blocks are the same exit or jump but for a `bool`, which is a constant in at least one
    /// of them: those two values.
    fn differing_bools<'b>(
        &self,
        yes: &'b mut Block,
        no: &'b mut Block,
    ) -> Option<(&'b mut Value, &'b mut Value)> {
        let ([yes], [no]) = (&mut yes[..], &mut no[..]) else { return None };
        let (yes, no) = match (yes, no) {
            (Step::Exit(yes), Step::Exit(no)) => {
                let have_same_fields = yes.fields == no.fields && yes.returned == no.returned;
                match (&mut yes.answer, &mut no.answer) {
                    (Answer::Whole(yes), Answer::Whole(no)) if have_same_fields => (yes, no),
                    _ => return None,
                }
            }
            (Step::Jump(yes), Step::Jump(no)) => {
                if yes.to != no.to || !self.value_joins.contains(&yes.to) {
                    return None;
                }
                (yes.args.first_mut()?, no.args.first_mut()?)
            }
            _ => return None,
        };
        let are_bools = yes.is_always(Base::Bool) && no.is_always(Base::Bool);
        if are_bools && constant(yes) != constant(no) { Some((yes, no)) } else { None }
    }

    /// If `inner` is only an `if` of which one branch is the same as `shared`, takes it apart. Gives
    /// its other branch, and the condition under which that runs.
    fn take_unshared_branch(
        &mut self,
        inner: &mut Block,
        shared: &Block,
    ) -> Option<(Value, Block)> {
        let is_shared = |block: &Block| match (&block[..], &shared[..]) {
            ([Step::Jump(a)], [Step::Jump(b)]) => a.to == b.to && a.args == b.args,
            ([Step::Exit(a)], [Step::Exit(b)]) => a == b,
            _ => false,
        };
        if !matches!(&inner[..], [Step::If(_, yes, no)] if is_shared(yes) || is_shared(no)) {
            return None;
        }
        let Some(Step::If(condition, yes, no)) = inner.pop() else { return None };
        self.note_removed(shared);
        Some(if is_shared(&no) { (condition, yes) } else { (condition.negated(), no) })
    }

    fn note_removed(&mut self, block: &Block) {
        if let [Step::Jump(jump)] = &block[..] {
            self.jump_counts.insert(jump.to, self.jumps_to(jump.to) - 1);
        }
    }
}

fn constant(value: &Value) -> Option<bool> {
    if let ValueKind::Literal(Literal::Bool(holds)) = value.kind { Some(holds) } else { None }
}

fn and(left: Value, right: Value) -> Value {
    Value::plain(ValueKind::And(Box::new([left, right])), Base::Bool)
}

fn or(left: Value, right: Value) -> Value {
    Value::plain(ValueKind::Or(Box::new([left, right])), Base::Bool)
}
