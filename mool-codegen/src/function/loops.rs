//! Loops, as `for`, `while`, `while let` or `loop`.

use mool_front::program::{Builtin, Lending};
use mool_front::typed::{Block, Each, Join, Loop, Step, Value, Var};
use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use super::control::{FrameKind, Tail};
use super::scope::{Form, VariableId};
use crate::convert::Mode;

impl Writer<'_> {
    /// Gives the loop as an expression. The frame of `end` is left for the caller to leave.
    pub(super) fn repeat(&mut self, repeated: &Loop, end: Option<&Join>) -> TokenStream {
        for (&param, start) in repeated.top.params.iter().zip(&repeated.start) {
            self.define_owned(param, start, self.usual_form(param));
        }
        if let Some(end) = end {
            self.enter(end, FrameKind::LoopEnd);
        }
        self.enter(&repeated.top, FrameKind::LoopTop);
        let top = self.frames.len() - 1;
        let tail = Tail::Label(repeated.top.id);
        let (head, lines) = self.nested(|this| match (&repeated.body[..], end) {
            (body, _) if let Some(each) = &repeated.each => {
                let (elements, form) = this.elements(each);
                let element = each.element.map(|var| this.scopes.declare(var, form));
                this.steps(body, tail);
                let element = this.part(element);
                quote!(for #element in #elements)
            }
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

    /// What a `for` goes over, and the form in which that gives each element.
    fn elements(&mut self, each: &Each) -> (TokenStream, Form) {
        let element = each.element.map(|var| &self.function.vars[var.0]);
        let is_only_looked_at = element.is_none_or(|element| element.is_view());
        if let Some((builtin, text)) =
            each.text().filter(|_| is_only_looked_at && element.is_some())
        {
            let parts = if builtin == Builtin::Words {
                quote!(split_whitespace())
            } else {
                quote!(lines())
            };
            return (self.operand(text).dot(parts), Form::Lent);
        }
        let list = self.lent_operand(&each.list, each.lending.unwrap_or(Lending::Shared));
        let is_copied =
            element.is_some_and(|element| element.shape.is_copied(self.generator.program));
        let is_linear =
            list.shape.as_ref().is_some_and(|shape| shape.is_moved(self.generator.program));
        match each.lending {
            Some(Lending::Mutable) => {
                (list.dot(quote!(iter_mut())), Form::Reference(Lending::Mutable))
            }
            None if is_linear || list.mode == Mode::Owned && !is_only_looked_at => {
                (list.tokens, Form::Plain)
            }
            None if is_copied => (list.dot(quote!(iter().copied())), Form::Plain),
            None if !is_only_looked_at => (list.dot(quote!(iter().cloned())), Form::Plain),
            _ => (list.dot(quote!(iter())), Form::Reference(Lending::Shared)),
        }
    }

    /// Whether leaving the loop at `end` needs no value, which a `for` could not give.
    pub(super) fn is_left_by_break(&self, repeated: &Loop, end: &Join) -> bool {
        let Some(each) = &repeated.each else { return true };
        let [Step::Jump(jump)] = &each.done[..] else { return false };
        let stays = |(&param, arg): (&Var, &Value)| {
            let info = |var: Var| (self.function.vars[var.0].place, self.shape(var));
            arg.var()
                .is_some_and(|arg| repeated.top.params.contains(&arg) && info(arg) == info(param))
        };
        jump.to == end.id && end.params.iter().zip(&jump.args).all(stays)
    }
}
