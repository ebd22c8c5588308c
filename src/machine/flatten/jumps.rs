//! Loops, `try`, and the jumps out of them.
//!
//! A *cleanup* must run on every way out of a statement: it is a `finally` block, or the step that
//! puts back a list whose elements a `for` lends. A jump from inside stops at the cleanup, and is
//! taken again after it. A `finally` block is flattened once, and called like a subroutine:
//!
//! ```text
//! try { if (a) return 1; work(); } finally { f(); }
//!
//!     … Push 1; Jump to 1 … Call work; Push unit; Finally 2; Drop; Jump to 3
//! 1:  Finally 2; Return
//! 2:  Call f; Resume
//! 3:
//! ```

use mool_front::program::{self, Base, Block, Catch, Expr, ForEach, Lending};
use mool_front::source::Span;

use super::Flattener;
use crate::machine::code::{Address, Code, LentList, Op, Place};
use crate::machine::value::Value;

/// Where a statement stands within its method or `spawn`.
#[derive(Default)]
pub struct Scope {
    pub height: u32,
    /// The innermost is last.
    targets: Vec<Target>,
}

/// For `Return` and `Raise`, the result or the error is on top of the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Jump {
    Break,
    Continue,
    Return,
    Raise(Base),
}

/// A point that is yet to be emitted.
struct Target {
    /// The jumps that it is for. A cleanup stops them all.
    takes: Option<Jump>,
    height: u32,
    arrivals: Vec<(Jump, Address)>,
}

impl Scope {
    pub fn jump(&mut self, code: &mut Code, jump: Jump, span: Span) {
        let stops = |target: &&mut Target| target.takes.is_none_or(|taken| taken == jump);
        let Some(target) = self.targets.iter_mut().rfind(stops) else {
            match jump {
                Jump::Return => _ = code.emit(Op::Return, span),
                Jump::Raise(_) => _ = code.emit(Op::Fail, span),
                // The resolver has reported it.
                Jump::Break | Jump::Continue => {}
            }
            return;
        };
        if jump.carries_value() || target.height < self.height {
            code.emit(Op::Leave { height: target.height, keep_top: jump.carries_value() }, span);
        }
        target.arrivals.push((jump, code.emit(Op::Jump(0), span)));
    }

    fn open(&mut self, takes: Option<Jump>, height: u32) {
        self.targets.push(Target { takes, height, arrivals: Vec::new() });
    }

    /// Gives the jumps to the innermost target.
    fn close(&mut self) -> Vec<Address> {
        let arrivals = self.targets.pop().into_iter().flat_map(|target| target.arrivals);
        arrivals.map(|(_, from)| from).collect()
    }

    /// The same for a cleanup, by where they are bound for.
    fn close_cleanup(&mut self) -> Vec<(Jump, Vec<Address>)> {
        let mut ways: Vec<(Jump, Vec<Address>)> = Vec::new();
        for (jump, from) in self.targets.pop().into_iter().flat_map(|target| target.arrivals) {
            match ways.iter_mut().find(|(known, _)| *known == jump) {
                Some((_, others)) => others.push(from),
                None => ways.push((jump, vec![from])),
            }
        }
        ways
    }
}

impl Jump {
    fn carries_value(self) -> bool {
        matches!(self, Self::Return | Self::Raise(_))
    }
}

impl Flattener<'_> {
    pub(super) fn jump(&mut self, jump: Jump, span: Span) {
        self.scope.jump(self.code, jump, span);
    }

    pub(super) fn while_loop(&mut self, condition: &Expr, body: &Block, update: Option<&Block>) {
        let head = self.code.next();
        let height = self.scope.height;
        self.expr(condition);
        let done = self.code.emit(Op::Unless(0), condition.span);
        let breaks = self.round(height, |this| this.block(body));
        if let Some(update) = update {
            self.block(update);
        }
        self.code.emit(Op::Repeat(head), condition.span);
        self.code.land(breaks.into_iter().chain([done]));
    }

    pub(super) fn for_each(&mut self, each: &ForEach) {
        match (self.locals[each.variable.index()].mode.lending(), each.list.as_place()) {
            (Some(lending), Some(list)) => self.lending_loop(each, self.place(list), lending),
            _ => self.taking_loop(each),
        }
    }

    /// The list and a position in it stay on the stack, so any early way out drops what is left.
    fn taking_loop(&mut self, ForEach { variable, list, body }: &ForEach) {
        let outside = self.scope.height;
        let span = list.span;
        self.unary(list, Op::Push(Value::Int(0)), span);
        self.scope.height += 2;
        let head = self.code.emit(Op::TakeNext { done: 0 }, span);
        let breaks = self.round(outside, |this| {
            let height = this.scope.height;
            this.declare(*variable, span);
            this.block_down_to(height, body);
        });
        self.code.emit(Op::Repeat(head), span);
        self.code.land([head]);
        self.leave(outside, span);
        self.code.land(breaks);
    }

    fn lending_loop(&mut self, each: &ForEach, place: Place, lending: Lending) {
        let height = self.scope.height;
        let span = each.list.span;
        let end = each.body.end;
        self.code.emit(Op::LendList(place, lending), span);
        self.scope.height += 2;
        self.bind(each.variable);
        let variable = self.place(program::Place::Local(each.variable));
        let lent = LentList { place, lending, height, variable };

        self.scope.open(None, self.scope.height);
        let head = self.code.emit(Op::LendNext { lent: Box::new(lent), done: 0 }, span);
        let breaks = self.round(self.scope.height, |this| this.block(&each.body));
        self.code.emit(Op::Repeat(head), span);
        for (jump, arrivals) in self.scope.close_cleanup() {
            self.code.land(arrivals);
            self.code.emit(Op::ReturnList(Box::new(lent)), end);
            self.jump(jump, end);
        }
        self.code.land(breaks.into_iter().chain([head]));
        self.code.emit(Op::ReturnList(Box::new(lent)), end);
        self.leave(height, end);
    }

    /// Flattens a loop's body, after which `continue` goes on. Gives the jumps of `break`.
    fn round(&mut self, after_break: u32, body: impl FnOnce(&mut Self)) -> Vec<Address> {
        self.scope.open(Some(Jump::Break), after_break);
        self.scope.open(Some(Jump::Continue), self.scope.height);
        body(self);
        self.code.land(self.scope.close());
        self.scope.close()
    }

    pub(super) fn try_catch(&mut self, body: &Block, catches: &[Catch]) {
        let height = self.scope.height;
        for catch in catches.iter().rev() {
            self.scope.open(Some(Jump::Raise(catch.error)), height);
        }
        self.block(body);
        let mut to_end = vec![self.code.emit(Op::Jump(0), body.end)];
        let arrivals: Vec<_> = catches.iter().map(|_| self.scope.close()).collect();
        for (catch, arrivals) in catches.iter().zip(arrivals) {
            self.code.land(arrivals);
            self.bind(catch.binding);
            self.block_down_to(height, &catch.body);
            to_end.push(self.code.emit(Op::Jump(0), catch.body.end));
        }
        self.code.land(to_end);
    }

    /// While the block runs, the result or error that waits and the address to go on at are under
    /// its locals. A failure that leaves the block drops both.
    pub(super) fn try_finally(&mut self, body: &Block, catches: &[Catch], finally: &Block) {
        let height = self.scope.height;
        let span = finally.end;
        self.scope.open(None, height);
        self.try_catch(body, catches);
        let mut calls = vec![self.call_finally(false, span)];
        let to_end = self.code.emit(Op::Jump(0), span);
        for (jump, arrivals) in self.scope.close_cleanup() {
            self.code.land(arrivals);
            calls.push(self.call_finally(jump.carries_value(), span));
            self.jump(jump, span);
        }
        self.code.land(calls);
        self.scope.height += 2;
        self.block(finally);
        self.scope.height = height;
        self.code.emit(Op::Resume, span);
        self.code.land([to_end]);
    }

    /// If no value waits, `unit` stands in for one.
    fn call_finally(&mut self, value_waits: bool, span: Span) -> Address {
        if value_waits {
            return self.code.emit(Op::Finally(0), span);
        }
        self.code.emit(Op::Push(Value::Unit), span);
        let call = self.code.emit(Op::Finally(0), span);
        self.code.emit(Op::Drop, span);
        call
    }
}
