//! The features of a program, read off what the checker made of it and not off the generator.

use std::collections::BTreeSet;

use mool_front::check::Checked;
use mool_front::flow;
use mool_front::program::*;
use mool_front::usage::{Next, StateKind};

macro_rules! features {
    ($($name:ident $floor:literal $text:literal,)*) => {
        $(const $name: &str = $text;)*
        /// The fewest programs in 100 that must have each feature.
        pub const FLOORS: &[(&str, usize)] = &[$(($text, $floor),)*];
    };
}

features! {
    CLASSES 50 "with three classes or more",
    RECURSIVE_USAGE 15 "with a linear state that leads to itself",
    CHOICE 15 "with a call of a choice",
    LABELLED_CHOICE 4 "with a call of a labelled choice",
    BECOMES_SHARED 10 "with a call from a linear state to a shared one",
    MAY_STOP 10 "with a state that may stop",
    LINEAR_FIELD 30 "with a linear object in a field",
    RECURSIVE_CLASS 10 "with a recursive class",
    CALL_LOCAL 10 "with a call-local field",
    SELF_CALL 25 "with a self call",
    RECURSION 5 "with a recursive method",
    SUBTYPE 15 "with a subtype of a declared state",
    INLINE_TYPE 10 "with an inline type",
    SEVERAL_STATES 15 "with a place in several states",
    ABSENT 40 "with an object that may be null or gone",
    LOOP_JUMP 15 "with `break` or `continue`",
    NESTED_LOGIC 25 "with nested `&&`, `||` or `!`",
    THIS 5 "with `this` as a value",
    SYNC 25 "with `sync`",
    SPAWN 10 "with `spawn`",
    PAYLOAD 5 "with a case that binds a payload",
    SWITCH 15 "with `switch`",
    THROW 15 "with `throw`",
    CATCH 20 "with `catch`",
    FAILURE_STATE 4 "with a state after a failure",
    KEYWORD 15 "with a Rust keyword for a name",
}

#[derive(Default)]
struct Found(BTreeSet<&'static str>);

impl Found {
    fn note(&mut self, feature: &'static str, is_there: bool) {
        self.0.extend(is_there.then_some(feature));
    }
}

pub fn of(Checked { program, .. }: &Checked) -> BTreeSet<&'static str> {
    let analysis = flow::observe(program, &mut Vec::new());
    let mut found = Found::default();
    found.note(CLASSES, program.classes.len() >= 3);
    found.note(CALL_LOCAL, !analysis.call_locals().is_empty());
    for (id, class) in program.class_ids().zip(&program.classes) {
        found.note(RECURSIVE_CLASS, class.fields.iter().any(|it| it.ty.base == Base::Class(id)));
    }
    for (id, state) in
        (0..).map(StateId).zip(&program.states).filter(|&(id, _)| analysis.is_reached(id))
    {
        let mut near = state.successors().flat_map(|next| program[next].successors());
        found.note(RECURSIVE_USAGE, state.is_linear() && near.any(|next| next == id));
        found.note(MAY_STOP, state.kind == StateKind::Stoppable);
        found.note(SUBTYPE, !state.subtypes.is_empty());
        found.note(INLINE_TYPE, state.inline);
    }
    let seen = analysis.observations();
    for place in &seen.places {
        found.note(SEVERAL_STATES, place.states.len() > 1);
        found.note(ABSENT, place.may_be_absent && !place.states.is_empty());
    }
    for id in program.method_ids() {
        found.note(SYNC, program[id].sync);
        found.note(KEYWORD, is_rust_keyword(&program[id].name.text));
        let block = &program[id].body().unwrap().block;
        block.walk(&mut |stmt| found.stmt(stmt));
        block.walk_exprs(&mut |expr| found.expr(program, seen, id, expr));
    }
    found.0
}

impl Found {
    fn stmt(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Break | StmtKind::Continue => self.note(LOOP_JUMP, true),
            StmtKind::Spawn(_) => self.note(SPAWN, true),
            StmtKind::Throw(_) => self.note(THROW, true),
            StmtKind::Try(..) => self.note(CATCH, true),
            StmtKind::Switch(_, cases) => {
                self.note(SWITCH, true);
                self.note(PAYLOAD, cases.iter().any(|case| case.binding.is_some()));
            }
            _ => {}
        }
    }

    fn expr(
        &mut self,
        program: &Program,
        seen: &flow::Observations,
        within: MethodId,
        expr: &Expr,
    ) {
        let is_logic =
            |it: &Expr| matches!(it.kind, ExprKind::And(..) | ExprKind::Or(..) | ExprKind::Not(_));
        let call = match &expr.kind {
            ExprKind::This => return self.note(THIS, true),
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                return self.note(NESTED_LOGIC, is_logic(left) || is_logic(right));
            }
            ExprKind::Call(call) => call,
            _ => return,
        };
        match &call.callee {
            &Callee::Own(callee) => {
                self.note(SELF_CALL, true);
                self.note(RECURSION, callee == within);
            }
            Callee::Method(receiver, method) => {
                let calls = seen.calls.iter().filter(|it| it.span == expr.span);
                for state in calls.flat_map(|it| &it.before).map(|&state| &program[state]) {
                    let offer = state.transition(*method).unwrap();
                    let is_shared =
                        |&next: &StateId| !program[next].is_linear() && !program[next].is_end();
                    let is_choice = matches!(offer.next, Next::Choice(_));
                    self.note(
                        if expr.ty == Base::Bool { CHOICE } else { LABELLED_CHOICE },
                        is_choice,
                    );
                    if state.is_linear() {
                        self.note(
                            LINEAR_FIELD,
                            matches!(receiver.as_place(), Some(Place::Field(_))),
                        );
                        self.note(BECOMES_SHARED, offer.next.states().iter().any(is_shared));
                        self.note(
                            FAILURE_STATE,
                            offer.failure.is_some_and(|it| !program[it].is_end()),
                        );
                    }
                }
            }
            _ => {}
        }
    }
}
