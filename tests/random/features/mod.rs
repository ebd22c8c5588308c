//! The features of a program, read off what the checker made of it and not off the generator.

mod everyday;

use std::collections::BTreeSet;

use mool_front::check::Checked;
use mool_front::flow;
use mool_front::load::Loaded;
use mool_front::program::*;
use mool_front::usage::{Next, State, StateKind, Transition};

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
    EXTERN_LINEAR_CALL 25 "with a call of a linear extern object",
    EXTERN_SHARED_CALL 8 "with a call of a shared extern object",
    EXTERN_BECOMES_SHARED 4 "with an extern object that becomes shared",
    EXTERN_SYNC 3 "with a `sync` call of a shared extern object",
    EXTERN_CHOICE 8 "with a call of an extern's choice",
    EXTERN_LABELLED_CHOICE 3 "with a call of an extern's labelled choice",
    EXTERN_FAILURE_ENDS 5 "with an extern call whose failure ends the object",
    EXTERN_FAILURE_STATE 3 "with an extern call that has a state after a failure",
    EXTERN_RENAMED 15 "with a call of an extern method that has `= \"name\"`",
    EXTERN_UNRENAMED 20 "with a call of an extern method by its own name",
    EXTERN_FIELD 15 "with an extern class in a field",
    EXTERN_TYPE_FIELD 8 "with an extern type in a field",
    EXTERN_TYPE_FAILURE 4 "with an extern call that throws an extern type",
    EXTERN_TYPE_THROWN 2 "with `throw` of an extern type",
    EXTERN_TYPE_SHOWN 10 "with an extern type that is shown",
    EXTERN_FUNCTION 40 "with a call of an extern function",
    TAKES_LINEAR 8 "with an extern call that takes a linear extern object",
    TAKES_SHARED 2 "with an extern call that takes a shared extern object",
    TAKES_EXTERN_TYPE 10 "with an extern call that takes an extern type",
    TAKES_ENUM 5 "with an extern call that takes an enum",
    TAKES_STRING 15 "with an extern call that takes a string",
    TAKES_OPTIONAL 10 "with an extern call that takes a `T?`",
    GIVES_OBJECT 8 "with an extern call that gives an extern object",
    GIVES_ENUM 8 "with an extern call that gives an enum",
    GIVES_STRING 8 "with an extern call that gives a string",
    GIVES_OPTIONAL 5 "with an extern call that gives a `T?`",
    RUST_IMPORT 40 "with an imported Rust file",
    MOOL_IMPORT 25 "with an imported Mool file",
    IMPORT_CYCLE 8 "with two files that import each other",
    BORROWING_CALL 13 "with a call of an offer `&m`",
    MUTABLE_CALL 13 "with a call of an offer `&mut m`",
    STARRED_CALL 11 "with a call of an offer from `*`",
    BORROWING_FAILURE 4 "with a borrowing call that can fail",
    EXTERN_BORROWING 8 "with a borrowing call of an extern object",
    UNCERTAIN_FIELD 2 "with an `&mut` call on a borrowed field that may be null or in several states",
    LENT 3 "with an argument for `&T`",
    LENT_TWICE 1 "with one place for two parameters `&T`",
    LENT_LIST_USED 2 "with a list that is used while `for (&T x : …)` lends it",
    LENT_MUTABLY 16 "with an argument for `&mut T`",
    COMES_BACK 5 "with an argument that comes back",
    COMES_BACK_FAILED 1 "with an argument that comes back after a failure",
    FIELD_ARGUMENT 2 "with a field that is lent or comes back",
    EXTERN_LENT 8 "with an argument that is lent to an extern",
    EXTERN_LIST 5 "with an extern call that takes a list",
    FINALLY 16 "with `finally`",
    FINALLY_AFTER_CATCH 7 "with `finally` after `catch`",
    FINALLY_RETURN 15 "with `finally` around `return`",
    FINALLY_BREAK 7 "with `finally` around `break`",
    FINALLY_CONTINUE 6 "with `finally` around `continue`",
    FINALLY_THROW 6 "with `finally` around `throw`",
    FINALLY_FAILS 5 "with `finally` that throws",
    NESTED_FINALLY 8 "with `finally` around `finally`",
    COUNTING_FOR 17 "with `for (…; …; …)`",
    TAKING_FOR 20 "with `for (T x : …)`",
    DRAINING_FOR 3 "with `for` that takes values which must finish",
    LENDING_FOR 3 "with `for (&T x : …)`",
    MUTABLE_FOR 18 "with `for (&mut T x : …)`",
    UPDATE 28 "with an update such as `x += e` or `x++`",
    LIST_LITERAL 29 "with a list literal that has elements",
    COPIED_LIST 28 "with a call on a list that is copied",
    STOPPABLE_LIST 3 "with a call on a linear list that may stop",
    LINEAR_LIST 7 "with a call on a list that must finish",
    NESTED_COLLECTION 9 "with a call on a collection of collections",
    COLLECTION_FIELD 16 "with a collection in a field",
    SHARED_COLLECTION 7 "with a collection in a field of a shared object",
    LINEAR_LIST_FIELD 6 "with a linear list in a field",
    RECURSIVE_LIST 4 "with a class that holds a list of itself",
    INT_KEYS 3 "with a call on a map of int keys",
    BOOL_KEYS 5 "with a call on a map of bool keys",
    STRING_KEYS 7 "with a call on a map of string keys",
    ENUM_KEYS 2 "with a call on a map of enum keys",
    STRING_METHOD 14 "with a call on a string",
    STRING_ORDER 31 "with strings compared by order",
    INPUT 2 "with `args` or `readLine`",
    SEVERAL_VALUES 9 "with a label that carries several values",
    LABEL_COLLECTION 5 "with a label that carries a collection",
    LINEAR_LABEL 2 "with a value of a linear enum",
    VISIBILITY 6 "with a visibility",
    ATTRIBUTE 7 "with an attribute on a class or an enum",
    METHOD_ATTRIBUTE 6 "with an attribute on a method",
    ANY 6 "with `#[mool(any)]`",
    MODULE_NAME 4 "with `#[mool(module = …)]`",
}

#[derive(Default)]
struct Found(BTreeSet<&'static str>);

impl Found {
    fn note(&mut self, feature: &'static str, is_there: bool) {
        if is_there {
            self.0.insert(feature);
        }
    }
}

pub fn of(Checked { program, loaded, .. }: &Checked) -> BTreeSet<&'static str> {
    let analysis = flow::observe(program, &mut Vec::new());
    let mut found = Found::default();
    found.imports(loaded);
    found.declarations(program, &analysis);
    found.note(CLASSES, program.classes.len() >= 3);
    found.note(CALL_LOCAL, !analysis.call_locals().is_empty());
    for (id, class) in program.class_ids().zip(&program.classes) {
        found.note(RECURSIVE_CLASS, class.fields.iter().any(|it| it.ty.base == Base::Class(id)));
        for field in &class.fields {
            found.note(EXTERN_FIELD, is_extern_class(program, field.ty.base));
            found.note(EXTERN_TYPE_FIELD, program.is_extern_type(field.ty.base));
        }
    }
    for (id, state) in
        program.state_ids().zip(program.states.iter()).filter(|&(id, _)| analysis.is_reached(id))
    {
        let mut near = steps(state).flat_map(|next| steps(&program[next]));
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
        found.note(KEYWORD, mool_usage::names::is_rust_keyword(&program[id].name.text));
        if let Some(body @ Body { block, .. }) = program[id].body() {
            found
                .note(UNCERTAIN_FIELD, everyday::changes_uncertain_field(program, seen, id, block));
            block.walk(&mut |stmt| found.everyday_stmt(program, body, stmt));
            block.walk_exprs(&mut |expr| found.everyday_expr(program, expr));
            block.walk(&mut |stmt| found.stmt(program, stmt));
            block.walk_exprs(&mut |expr| found.expr(program, seen, id, expr));
        }
    }
    found.0
}

/// The states that follow, apart from borrowing offers.
fn steps(state: &State) -> impl Iterator<Item = StateId> {
    let offers = state.transitions.iter().filter(|it| it.kind.lending().is_none());
    offers.flat_map(Transition::successors)
}

fn is_extern_class(program: &Program, base: Base) -> bool {
    matches!(base, Base::Class(class) if matches!(program[class].kind, ClassKind::Extern(_)))
}

impl Found {
    fn imports(&mut self, loaded: &Loaded) {
        self.note(RUST_IMPORT, !loaded.rust_modules.is_empty());
        self.note(MOOL_IMPORT, loaded.files.len() > 1);
        let edges: Vec<_> = loaded.imports.iter().map(|(span, to)| (span.file, *to)).collect();
        self.note(
            IMPORT_CYCLE,
            edges.iter().any(|&(from, to)| from != to && edges.contains(&(to, from))),
        );
    }

    fn stmt(&mut self, program: &Program, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Break | StmtKind::Continue => self.note(LOOP_JUMP, true),
            StmtKind::Spawn(_) => self.note(SPAWN, true),
            StmtKind::Throw(error) => {
                self.note(THROW, true);
                self.note(EXTERN_TYPE_THROWN, program.is_extern_type(error.ty));
            }
            StmtKind::Try(_, catches, _) => self.note(CATCH, !catches.is_empty()),
            // An update has become an assignment, whose value starts where the statement does.
            StmtKind::Assign(_, Expr { kind: ExprKind::Arithmetic(_, _, left, _), .. }) => {
                self.note(UPDATE, left.span.start == stmt.span.start);
            }
            StmtKind::Switch(_, cases) => {
                self.note(SWITCH, true);
                self.note(PAYLOAD, cases.iter().any(|case| !case.bindings.is_empty()));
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
        let has_extern_type = |parts: &[Expr]| parts.iter().any(|it| program.is_extern_type(it.ty));
        let call = match &expr.kind {
            ExprKind::Concat(parts) => return self.note(EXTERN_TYPE_SHOWN, has_extern_type(parts)),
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
                    let is_field = matches!(receiver.as_place(), Some(Place::Field(_)));
                    self.note(LINEAR_FIELD, state.is_linear() && is_field);
                    self.transition(program, state, state.transition(*method).unwrap());
                }
            }
            &Callee::Function(function) => {
                self.note(EXTERN_FUNCTION, true);
                self.extern_signature(program, &program[function]);
            }
            Callee::Print { .. } => self.note(EXTERN_TYPE_SHOWN, has_extern_type(&call.args)),
            Callee::New(..) | Callee::Builtin(..) => {}
        }
    }

    /// A call from outside the class.
    fn transition(&mut self, program: &Program, state: &State, offer: &Transition) {
        let method = &program[offer.method];
        let is_choice = matches!(offer.next, Next::Choice(_));
        let is_labelled = is_choice && method.result.base != Base::Bool;
        let is_shared = |&next: &StateId| !program[next].is_linear() && !program[next].is_end();
        let becomes_shared = state.is_linear() && offer.next.states().iter().any(is_shared);
        let failure = offer
            .failure
            .filter(|_| state.is_linear() && offer.kind.lending().is_none())
            .map(|next| &program[next]);
        let has_failure_state = failure.is_some_and(|next| !next.is_end());
        self.note(CHOICE, is_choice && !is_labelled);
        self.note(LABELLED_CHOICE, is_labelled);
        self.note(BECOMES_SHARED, becomes_shared);
        self.note(FAILURE_STATE, has_failure_state);
        self.offer(program, offer);

        let Implementation::Extern(rust_name) = &method.implementation else { return };
        self.note(if state.is_linear() { EXTERN_LINEAR_CALL } else { EXTERN_SHARED_CALL }, true);
        self.note(if rust_name.is_some() { EXTERN_RENAMED } else { EXTERN_UNRENAMED }, true);
        self.note(EXTERN_SYNC, method.sync && !state.is_linear());
        self.note(EXTERN_CHOICE, is_choice && !is_labelled);
        self.note(EXTERN_LABELLED_CHOICE, is_labelled);
        self.note(EXTERN_BECOMES_SHARED, becomes_shared);
        self.note(EXTERN_FAILURE_STATE, has_failure_state);
        self.note(EXTERN_FAILURE_ENDS, failure.is_some_and(State::is_end));
        self.extern_signature(program, method);
    }

    /// Of an extern method or function that is called.
    fn extern_signature(&mut self, program: &Program, method: &Method) {
        for ty in method.params.iter().map(|param| param.ty) {
            if let Some(state) = ty.state.filter(|_| is_extern_class(program, ty.base)) {
                self.note(
                    if program[state].is_linear() { TAKES_LINEAR } else { TAKES_SHARED },
                    true,
                );
            }
            self.note(TAKES_EXTERN_TYPE, program.is_extern_type(ty.base));
            self.note(TAKES_ENUM, matches!(ty.base, Base::Enum(_)));
            self.note(TAKES_STRING, ty.base == Base::String);
            self.note(TAKES_OPTIONAL, ty.nullable);
        }
        let result = method.result;
        self.note(GIVES_OBJECT, is_extern_class(program, result.base));
        self.note(GIVES_ENUM, matches!(result.base, Base::Enum(_)));
        self.note(GIVES_STRING, result.base == Base::String);
        self.note(GIVES_OPTIONAL, result.nullable);
        self.note(
            EXTERN_TYPE_FAILURE,
            method.throws.is_some_and(|it| program.is_extern_type(it.base)),
        );
    }
}
