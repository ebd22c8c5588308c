//! Labels, jumps, loops and branches.

use mool_front::program::{Base, Lending, StateId};
use mool_front::typed::{Arm, Block, IfSet, Join, JoinId, Jump, Step, Value, ValueKind, Var};
use proc_macro2::{Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

use super::Writer;
use super::borrow::inside_option;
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
    pub params: Vec<(Var, Option<VariableId>)>,
    kind: FrameKind,
    pub is_named: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FrameKind {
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
            [Step::Loop(repeated)] if self.is_left_by_break(repeated, join) => {
                self.repeat(repeated, Some(join))
            }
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
                let name = self.name_of(self.frames.len() - 1);
                let statements = self.statements(&lines);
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

    pub(super) fn enter(&mut self, join: &Join, kind: FrameKind) {
        let params: Vec<_> =
            join.params.iter().map(|&param| (param, self.scopes.reusable(param))).collect();
        for variable in params.iter().filter_map(|param| param.1) {
            self.scopes[variable].reservations += 1;
        }
        self.frames.push(Frame { label: join.id, params, kind, is_named: false });
    }

    pub(super) fn leave(&mut self) -> Vec<(Var, Option<VariableId>)> {
        let params = self.frames.pop().map(|frame| frame.params).unwrap_or_default();
        for variable in params.iter().filter_map(|param| param.1) {
            self.scopes[variable].reservations -= 1;
        }
        params
    }

    pub(super) fn name_of(&mut self, frame: usize) -> TokenStream {
        self.frames[frame].is_named = true;
        let name = if self.frames[frame].kind == FrameKind::Block { "block" } else { "round" };
        let around = self.frames[..frame]
            .iter()
            .filter(|outer| outer.kind == self.frames[frame].kind)
            .count();
        let tick = Punct::new('\'', Spacing::Joint);
        let name = if around == 0 {
            format_ident!("{name}")
        } else {
            format_ident!("{name}_{}", around + 1)
        };
        quote!(#tick #name)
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
        let test = if_true(self);
        let negation = if_false(self);
        let [yes, no] = [yes, no].map(|block| self.nested(|this| this.steps(block, tail)).1);
        if yes.is_empty() && !no.is_empty() {
            self.if_else(negation, &no, &yes)
        } else {
            self.if_else(test, &yes, &no)
        }
    }

    /// The pattern, the subject and the code for a value that is there.
    pub(super) fn set_side(
        &mut self,
        test: &IfSet,
        tail: Tail,
    ) -> (TokenStream, TokenStream, Vec<Line>) {
        if self.is_borrowed(&test.subject) {
            let lending = self.lending_for([test.var]);
            let subject = inside_option(&self.as_stored(&test.subject), lending);
            let (variable, lines) =
                self.bound(&test.subject, Form::Reference(lending), test.var, &test.set, tail);
            let binding = self.part(variable);
            return (quote!(Some(#binding)), subject, lines);
        }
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
        let lending = self
            .is_borrowed(object)
            .then(|| self.lending_for(cases.iter().map(|(_, var, _)| *var)));
        let subject = match lending {
            Some(lending) => self.present(object, lending),
            None => self.tested(object).unboxed(),
        };
        let union = subject.shape.as_ref().map(|shape| self.generator.union(&shape.states));
        let arms = cases.iter().map(|(state, var, body)| {
            let (variable, body) = match lending {
                Some(lending) => self.bound(object, Form::Reference(lending), *var, body, tail),
                None => self.narrowed(object, &subject, *var, body, tail),
            };
            let variant = self.generator.names.state(*state);
            let binding = self.part(variable);
            (quote!(#union::#variant(#binding)), body)
        });
        let mut arms: Vec<_> = arms.collect();
        if subject.shape.as_ref().is_some_and(|stored| stored.states.len() > cases.len()) {
            arms.push((quote!(_), vec![Line::Last(quote!(mool::known(None)))]));
        }
        let subject = match lending {
            Some(lending) => subject.borrow(lending),
            None if subject.mode == Mode::Owned => subject.tokens,
            None => subject.lend(),
        };
        self.lines.push(Line::Last(self.match_on(subject, arms)));
    }

    /// How a test must borrow its subject, to bind these references.
    fn lending_for(&self, bound: impl IntoIterator<Item = Option<Var>>) -> Lending {
        let is_changed =
            bound.into_iter().flatten().any(|var| self.function.vars[var.0].is_mutated);
        if is_changed { Lending::Mutable } else { Lending::Shared }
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
        self.bound(subject, form, var, body, tail)
    }

    /// An arm that binds `var`, which is `subject` or a part of it.
    fn bound(
        &mut self,
        subject: &Value,
        form: Form,
        var: Option<Var>,
        body: &Block,
        tail: Tail,
    ) -> (Option<VariableId>, Vec<Line>) {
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
        let generator = self.generator;
        let base = subject.shape.as_ref().map_or(Base::Bool, |shape| shape.base);
        let subject = self.operand(subject).unboxed();
        let binds = arms.iter().any(|arm| !arm.pattern.vars().is_empty());
        let subject = if binds { generator.own(subject) } else { subject };
        let arms = arms.iter().map(|arm| {
            let (payload, body) = self.nested(|this| {
                let declare =
                    |var: &Option<Var>| var.map(|var| this.scopes.declare(var, Form::Plain));
                let payload: Vec<_> = arm.pattern.values.iter().map(declare).collect();
                this.steps(&arm.body, tail);
                payload
            });
            let labels = arm.sides.iter().map(|&side| {
                generator.label(
                    base,
                    side,
                    self.values(&payload, generator.program.payload(base, side).len()),
                )
            });
            (quote!(#(#labels)|*), body)
        });
        let arms = arms.collect();
        self.lines.push(Line::Last(self.match_on(subject.tokens, arms)));
    }
}
