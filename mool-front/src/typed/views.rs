//! Finds the variables that need no copy of their own.
//!
//! A variable becomes a *view* of the place that its value is in, if it is only looked at, and
//! nothing changes that place between its definition and its last use. Steps are numbered in the
//! order of the text, and a use inside a loop lasts to the loop's end.
//!
//! ```text
//! 1  let row = grid.get(i)      a view: `grid` does not change in 2..=2
//! 2  print row.size()
//! 3  let old = grid.get(0)      a copy: `grid` changes at 4
//! 4  do grid.clear()
//! 5  print old.size()
//! ```

use super::{
    Access, Function, JoinId, Layout, Ownership, Step, Use, Value, ValueKind, Var, VarInfo, VarKind,
};
use crate::ordered::OrderedMap;
use crate::program::{Builtin, Program};

pub fn find(program: &Program, layouts: &[Layout], function: &mut Function) {
    let mut survey = Survey {
        vars: &function.vars,
        shared: function.role.shared_state().map(|state| &layouts[state.index()]),
        position: 0,
        lives: vec![Life::default(); function.vars.len()],
        changes: OrderedMap::default(),
        takes: OrderedMap::default(),
        loops: Vec::new(),
        params: OrderedMap::default(),
        candidates: Vec::new(),
    };
    survey.block(&function.body);
    let Survey { mut lives, changes, takes, candidates, .. } = survey;

    // A view of a view lengthens the life of the earlier one, so the later is decided first.
    let vars = &mut function.vars;
    for &Candidate { var, source, is_narrowing } in candidates.iter().rev() {
        let life = lives[var.0];
        let info = &vars[var.0];
        let meanwhile = |steps: &OrderedMap<usize, Vec<usize>>| {
            source.and_then(|source| steps.get(&vars[source.0].place)).is_some_and(|steps| {
                steps
                    .get(steps.partition_point(|&at| at <= life.start))
                    .is_some_and(|&at| at <= life.end)
            })
        };
        let can_move = life.list_end.is_some_and(|end| {
            source
                .is_none_or(|list| vars[list.0].kind == VarKind::Owned && lives[list.0].end <= end)
        });
        // A key is no view if it could move into the map, or would keep its source from moving.
        let is_own_key = life.is_key && (can_move || meanwhile(&takes));
        let needs_own = life.is_taken || info.is_mutated || is_own_key;
        let is_changed = meanwhile(&changes);
        let is_view = !is_narrowing
            && !needs_own
            && !is_changed
            && info.field.is_none()
            && info.shape.ownership(program) == Ownership::Cloned;
        if is_view {
            vars[var.0].kind = VarKind::View(source);
        }
        if let Some(source) = source.filter(|_| is_view || is_narrowing) {
            lives[source.0].end = lives[source.0].end.max(life.end);
            lives[source.0].is_taken |= is_narrowing && needs_own;
        }
    }
    for Candidate { var, source, is_narrowing } in candidates {
        if is_narrowing
            && source.is_some_and(|source| matches!(vars[source.0].kind, VarKind::View(_)))
        {
            vars[var.0].kind = VarKind::View(source);
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Life {
    start: usize,
    end: usize,
    is_taken: bool,
    /// It is given to `put` as the key. A view will do, since `put` copies a key that is new.
    is_key: bool,
    /// For an element of a list that its loop may be able to use up: where that loop ends.
    list_end: Option<usize>,
}

struct Candidate {
    var: Var,
    /// The variable that its value is part of.
    source: Option<Var>,
    /// It is `source` without `null`, and so a view exactly if that is one.
    is_narrowing: bool,
}

struct Survey<'a> {
    vars: &'a [VarInfo],
    /// Of the receiver, if that is shared.
    shared: Option<&'a Layout>,
    position: usize,
    /// By variable.
    lives: Vec<Life>,
    /// For each place, the steps that change it, in order.
    changes: OrderedMap<usize, Vec<usize>>,
    /// The same for the steps that move or copy it.
    takes: OrderedMap<usize, Vec<usize>>,
    /// The loops around this point: where each starts, and the earlier variables that it uses.
    loops: Vec<(usize, Vec<Var>)>,
    params: OrderedMap<JoinId, &'a [Var]>,
    candidates: Vec<Candidate>,
}

/// Where a value is, if it need not be made.
enum Home {
    In(Var),
    /// A field that never changes.
    Fixed,
    /// It is made here, and lasts only as long as its step.
    Fresh,
    Unknown,
}

impl<'a> Survey<'a> {
    fn block(&mut self, block: &'a [Step]) {
        for step in block {
            self.position += 1;
            self.uses(step);
            self.note(step);
            match step {
                Step::Loop(repeated) => {
                    self.define(&repeated.top.params);
                    self.loops.push((self.position, Vec::new()));
                    if let Some(each) = &repeated.each {
                        self.define(each.element.as_slice());
                        each.list.walk_vars(&mut |var| self.look(var));
                    }
                    self.block(&repeated.body);
                    for var in self.loops.pop().map(|(_, used)| used).unwrap_or_default() {
                        self.lives[var.0].end = self.position;
                    }
                    if let Some(each) = &repeated.each {
                        let is_whole = each.list.var().is_some()
                            || matches!(home(&each.list, self.shared), Home::Fresh);
                        if let Some(element) =
                            each.element.filter(|_| is_whole && each.text().is_none())
                        {
                            self.lives[element.0].list_end = Some(self.position);
                        }
                        self.block(&each.done);
                    }
                }
                _ => {
                    for (bound, inner) in step.defines_in_blocks().iter().zip(step.blocks()) {
                        self.position += 1;
                        self.define(bound);
                        self.block(inner);
                    }
                }
            }
            self.define(&step.defines());
        }
    }

    fn uses(&mut self, step: &Step) {
        let key = match step {
            Step::Do(Value { kind: ValueKind::Builtin(call), .. })
                if call.used.builtin == Builtin::Put =>
            {
                call.args.first()
            }
            _ => None,
        };
        step.walk_uses(&mut |value, var, how| {
            self.look(var);
            match how {
                Use::Take if key.is_some_and(|key| std::ptr::eq(key, value)) => {
                    self.lives[var.0].is_key = true
                }
                Use::Change => self.change(var),
                Use::Take => {
                    self.lives[var.0].is_taken |= !matches!(step, Step::IfSet(_));
                    self.takes.entry(self.vars[var.0].place).or_default().push(self.position);
                }
                Use::Look => {}
            }
        });
    }

    /// Notes the candidates, and what jumps assign.
    fn note(&mut self, step: &'a Step) {
        let mut propose = |var, source, is_narrowing| {
            self.candidates.push(Candidate { var, source, is_narrowing })
        };
        match step {
            // Other values are cheap to move, or to copy.
            Step::Let(_, value)
                if value.var().is_some()
                    && value.shape.as_ref().is_some_and(|it| it.base.collection().is_none()) => {}
            Step::Let(var, value) if value.shape.as_ref() == Some(&self.vars[var.0].shape) => {
                match home(value, self.shared) {
                    Home::In(source) => propose(*var, Some(source), false),
                    Home::Fixed => propose(*var, None, false),
                    Home::Fresh | Home::Unknown => {}
                }
            }
            Step::IfSet(test) if let Some(var) = test.var => propose(var, test.subject.var(), true),
            Step::Block(join, _) => _ = self.params.insert(join.id, &join.params),
            Step::Loop(repeated) => {
                self.params.insert(repeated.top.id, &repeated.top.params);
                let Some(each) = repeated.each.as_ref().filter(|each| each.lending.is_none())
                else {
                    return;
                };
                match (
                    each.element,
                    home(each.text().map_or(&each.list, |(_, text)| text), self.shared),
                ) {
                    (Some(var), Home::In(source)) => propose(var, Some(source), false),
                    (Some(var), Home::Fixed | Home::Fresh) => propose(var, None, false),
                    _ => {}
                }
            }
            Step::Jump(jump) => {
                for (&param, arg) in self.params[&jump.to].iter().zip(&jump.args) {
                    if arg
                        .var()
                        .is_none_or(|arg| self.vars[arg.0].place != self.vars[param.0].place)
                    {
                        self.change(param);
                    }
                }
            }
            _ => {}
        }
    }

    fn look(&mut self, var: Var) {
        let life = &mut self.lives[var.0];
        life.end = self.position;
        let outer = self.loops.partition_point(|&(start, _)| start <= life.start);
        if let Some((_, used)) = self.loops.get_mut(outer) {
            used.push(var);
        }
    }

    fn change(&mut self, var: Var) {
        self.changes.entry(self.vars[var.0].place).or_default().push(self.position);
    }

    fn define(&mut self, vars: &[Var]) {
        for &var in vars {
            self.lives[var.0].start = self.position;
            self.change(var);
        }
    }
}

fn home(value: &Value, shared: Option<&Layout>) -> Home {
    match &value.kind {
        &ValueKind::Var { var, .. } => Home::In(var),
        // To narrow an object's states may take a copy.
        ValueKind::Known(stored)
            if stored.shape.as_ref().is_some_and(|shape| shape.states.is_empty()) =>
        {
            home(stored, shared)
        }
        &ValueKind::Field(field) => match shared.and_then(|layout| layout.stored(field)) {
            Some(stored) if stored.access == Access::Plain => Home::Fixed,
            _ => Home::Fresh,
        },
        ValueKind::Builtin(call) => match (call.used.builtin, &call.receiver) {
            (
                Builtin::Get | Builtin::Lookup | Builtin::Trim | Builtin::Substring,
                Some(receiver),
            ) => home(receiver, shared),
            (Builtin::GetOr, _) => Home::Unknown,
            _ => Home::Fresh,
        },
        ValueKind::Known(_) => Home::Unknown,
        _ => Home::Fresh,
    }
}
