//! Labels, jumps, loops and branches.

use mool_front::program::{Base, StateId};
use mool_front::typed::{Arm, Block, IfSet, Join, JoinId, Jump, Loop, Step, Value, ValueKind, Var};
use proc_macro2::{Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

use super::Writer;
use super::lines::Line;
use super::scope::{Form, Variable, VariableId};
use crate::convert::{Mode, Operand};
use crate::types::tuple;

/// Where running off the end of a Rust block leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tail {
    Function,
    Label(JoinId),
    /// Nowhere that the block may go.
    Other,
}

pub struct Frame {
    label: JoinId,
    /// For each parameter, the variable that the jumps assign. The others are the block's value.
    params: Vec<(Var, Option<VariableId>)>,
    kind: FrameKind,
    is_named: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FrameKind {
    /// Every jump runs off the end, so Rust needs no block.
    Open,
    Block,
    /// The end of the loop whose top is the next frame.
    LoopEnd,
    LoopTop,
}

impl Writer<'_> {
    pub(super) fn block(&mut self, join: &Join, body: &Block) {
        let is_open = body
            .last()
            .is_some_and(|last| Some(&last.last_jumps(join.id)) == self.jumps.get(&join.id));
        let value = match &body[..] {
            [Step::Loop(repeated)] => self.repeat(repeated, Some(join)),
            _ if is_open => {
                self.enter(join, FrameKind::Open);
                self.steps(body, Tail::Label(join.id));
                match self.lines.pop_if(|last| matches!(last, Line::Last(_) | Line::LastIf(_))) {
                    Some(Line::Last(value) | Line::LastIf(value)) => value,
                    _ => quote!(),
                }
            }
            _ => {
                self.enter(join, FrameKind::Block);
                let ((), lines) = self.nested(|this| this.steps(body, Tail::Label(join.id)));
                let (name, statements) =
                    (self.name_of(self.frames.len() - 1), self.statements(&lines));
                quote!(#name: { #statements })
            }
        };
        let mut parts = Vec::new();
        let params = self.leave();
        // Variables that go on are bound first, or a new one could take the name of one of them.
        for &(param, variable) in &params {
            if let Some(variable) = variable {
                self.scopes.bind(param, variable);
            }
        }
        for &(param, _) in params.iter().filter(|(_, variable)| variable.is_none()) {
            parts.push(Some(self.scopes.declare(param, self.usual_form(param))));
        }
        self.lines.push(if parts.is_empty() {
            Line::Statement(value)
        } else {
            Line::Let { parts, ty: None, value }
        });
    }

    fn enter(&mut self, join: &Join, kind: FrameKind) {
        let params: Vec<_> =
            join.params.iter().map(|&param| (param, self.scopes.reusable(param))).collect();
        for variable in params.iter().filter_map(|param| param.1) {
            self.scopes[variable].reservations += 1;
        }
        self.frames.push(Frame { label: join.id, params, kind, is_named: false });
    }

    fn leave(&mut self) -> Vec<(Var, Option<VariableId>)> {
        let params = self.frames.pop().map(|frame| frame.params).unwrap_or_default();
        for variable in params.iter().filter_map(|param| param.1) {
            self.scopes[variable].reservations -= 1;
        }
        params
    }

    fn name_of(&mut self, frame: usize) -> TokenStream {
        self.frames[frame].is_named = true;
        let name = if self.frames[frame].kind == FrameKind::Block { "block" } else { "round" };
        let around = self.frames[..frame]
            .iter()
            .filter(|outer| outer.kind == self.frames[frame].kind)
            .count();
        let (tick, name) = (
            Punct::new('\'', Spacing::Joint),
            if around == 0 {
                format_ident!("{name}")
            } else {
                format_ident!("{name}_{}", around + 1)
            },
        );
        quote!(#tick #name)
    }

    /// Gives the loop as an expression. The frame of `end` is left for the caller to leave.
    pub(super) fn repeat(&mut self, repeated: &Loop, end: Option<&Join>) -> TokenStream {
        for (&param, start) in repeated.top.params.iter().zip(&repeated.start) {
            self.define_owned(param, start, self.usual_form(param));
        }
        if let Some(end) = end {
            self.enter(end, FrameKind::LoopEnd);
        }
        self.enter(&repeated.top, FrameKind::LoopTop);
        let (top, tail) = (self.frames.len() - 1, Tail::Label(repeated.top.id));
        let (head, lines) = self.nested(|this| match (&repeated.body[..], end) {
            ([Step::If(condition, yes, no)], Some(end))
                if this.only_breaks(no, end) || this.only_breaks(yes, end) =>
            {
                let holds = this.only_breaks(no, end);
                let condition = this.condition(condition, holds).tokens;
                this.steps(if holds { yes } else { no }, tail);
                quote!(while #condition)
            }
            ([Step::IfSet(test)], Some(end)) if this.only_breaks(&test.unset, end) => {
                let (pattern, subject, lines) = this.set_side(test, tail);
                this.lines = lines;
                quote!(while let #pattern = #subject)
            }
            (body, _) => {
                this.steps(body, tail);
                quote!(loop)
            }
        });
        let name = self.frames[top].is_named.then(|| self.name_of(top)).into_iter();
        self.leave();
        let statements = self.statements(&lines);
        quote!(#(#name:)* #head { #statements })
    }

    /// Whether a block is nothing but a plain `break` out of the loop that `end` ends.
    fn only_breaks(&self, block: &Block, end: &Join) -> bool {
        let ([Step::Jump(jump)], [.., frame, _]) = (&block[..], &self.frames[..]) else {
            return false;
        };
        let stays = |(&(_, variable), arg): (&(Var, Option<VariableId>), &Value)| {
            variable.is_some() && variable == self.variable_of(arg)
        };
        jump.to == end.id && frame.params.iter().zip(&jump.args).all(stays)
    }

    pub(super) fn jump(&mut self, jump: &Jump, tail: Tail) {
        let Some(position) = self.frames.iter().rposition(|frame| frame.label == jump.to) else {
            return self.broken("a jump has no block around it");
        };
        let mut values = Vec::new();
        for ((param, variable), arg) in
            self.frames[position].params.clone().into_iter().zip(&jump.args)
        {
            match variable {
                Some(variable) => self.assign(variable, param, arg),
                None => values.push(self.converted(
                    arg,
                    self.function.vars[param.0].shape.clone(),
                    self.usual_form(param) == Form::Boxed,
                )),
            }
        }
        let value = (!values.is_empty()).then(|| tuple(values));
        if tail == Tail::Label(jump.to) {
            return self.lines.extend(value.map(Line::Last));
        }
        let kind = self.frames[position].kind;
        let named = position + usize::from(kind == FrameKind::LoopEnd);
        let is_innermost_loop = kind != FrameKind::Block
            && self.frames[named + 1..].iter().all(|inner| inner.kind == FrameKind::Open);
        let name = (!is_innermost_loop).then(|| self.name_of(named));
        self.lines.push(Line::Leave(if kind == FrameKind::LoopTop {
            quote!(continue #name)
        } else {
            quote!(break #name #value)
        }));
    }

    pub(super) fn branch(&mut self, condition: &Value, yes: &Block, no: &Block, tail: Tail) {
        let is_round = self.frames.last().is_some_and(|frame| {
            frame.kind == FrameKind::LoopTop && tail == Tail::Label(frame.label)
        });
        let only_leaves = |block: &Block| matches!(&block[..], [Step::Jump(jump)] if tail != Tail::Label(jump.to));
        let [if_true, if_false] = [true, false]
            .map(|holds| move |this: &mut Self| this.condition(condition, holds).tokens);
        if is_round && only_leaves(no) != only_leaves(yes) {
            let (test, leaving, rest) =
                if only_leaves(no) { (if_false(self), no, yes) } else { (if_true(self), yes, no) };
            let ((), leaving) = self.nested(|this| this.steps(leaving, Tail::Other));
            let leaving = self.statements(&leaving);
            self.statement(quote!(if #test { #leaving }));
            return self.steps(rest, tail);
        }
        let (test, negation) = (if_true(self), if_false(self));
        let [yes, no] = [yes, no].map(|block| self.nested(|this| this.steps(block, tail)).1);
        if yes.is_empty() && !no.is_empty() {
            self.if_else(negation, &no, &yes)
        } else {
            self.if_else(test, &yes, &no)
        }
    }

    /// The pattern, the subject and the code for a value that is there.
    fn set_side(&mut self, test: &IfSet, tail: Tail) -> (TokenStream, TokenStream, Vec<Line>) {
        let subject = self.tested(&test.subject);
        let (variable, lines) = self.narrowed(&test.subject, &subject, test.var, &test.set, tail);
        let binding = self.part(variable);
        (
            quote!(Some(#binding)),
            if subject.mode == Mode::Owned { subject.tokens } else { subject.lend() },
            lines,
        )
    }

    pub(super) fn if_set(&mut self, test: &IfSet, tail: Tail) {
        let (pattern, subject, set) = self.set_side(test, tail);
        let ((), unset) = self.nested(|this| this.steps(&test.unset, tail));
        if unset.is_empty() {
            return self.if_else(quote!(let #pattern = #subject), &set, &unset);
        }
        let mut arms = vec![(pattern, set), (quote!(None), unset)];
        arms.rotate_left(usize::from(test.unset_first));
        self.lines.push(Line::Last(self.match_on(subject, arms)));
    }

    pub(super) fn split(
        &mut self,
        object: &Value,
        cases: &[(StateId, Option<Var>, Block)],
        tail: Tail,
    ) {
        let subject = self.tested(object).unboxed();
        let union = subject.shape.as_ref().map(|shape| self.generator.union(&shape.states));
        let arms = cases.iter().map(|(state, var, body)| {
            let (variable, body) = self.narrowed(object, &subject, *var, body, tail);
            let (variant, binding) = (self.generator.names.state(*state), self.part(variable));
            (quote!(#union::#variant(#binding)), body)
        });
        let arms = arms.collect();
        let subject = if subject.mode == Mode::Owned { subject.tokens } else { subject.lend() };
        self.lines.push(Line::Last(self.match_on(subject, arms)));
    }

    fn tested(&mut self, subject: &Value) -> Operand {
        if let (ValueKind::Var { is_last: false, .. }, Some(variable)) =
            (&subject.kind, self.variable_of(subject))
        {
            self.scopes[variable].outlives_narrowing = true;
        }
        self.operand(subject)
    }

    /// The arm of a test that has found out more about `subject`.
    fn narrowed(
        &mut self,
        subject: &Value,
        operand: &Operand,
        var: Option<Var>,
        body: &Block,
        tail: Tail,
    ) -> (Option<VariableId>, Vec<Line>) {
        let form =
            if operand.mode == Mode::Owned { Form::boxed_if(operand.is_boxed) } else { Form::Lent };
        let is_unneeded = |&outer: &VariableId| {
            let Variable { reservations, outlives_narrowing, .. } = self.scopes[outer];
            reservations == 0
                && outlives_narrowing
                && subject.var().is_some_and(|outer| !body.iter().any(|step| step.mentions(outer)))
        };
        let unneeded = self.variable_of(subject).filter(is_unneeded);
        self.nested(|this| {
            let variable = var.map(|var| this.scopes.declare_over(var, form, unneeded));
            this.steps(body, tail);
            variable
        })
    }

    pub(super) fn switch(&mut self, subject: &Value, arms: &[Arm], tail: Tail) {
        let (generator, base) =
            (self.generator, subject.shape.as_ref().map_or(Base::Bool, |shape| shape.base));
        let subject = self.operand(subject);
        let subject = if arms.iter().any(|arm| arm.pattern.value.is_some()) {
            generator.own(subject)
        } else {
            subject
        };
        let arms = arms.iter().map(|arm| {
            let (payload, body) = self.nested(|this| {
                let payload = arm.pattern.value.map(|var| this.scopes.declare(var, Form::Plain));
                this.steps(&arm.body, tail);
                payload
            });
            let labels = arm.sides.iter().map(|&side| {
                generator.label(
                    base,
                    side,
                    generator.program.payload(base, side).map(|_| self.part(payload)),
                )
            });
            (quote!(#(#labels)|*), body)
        });
        let arms = arms.collect();
        self.lines.push(Line::Last(self.match_on(subject.tokens, arms)));
    }
}
