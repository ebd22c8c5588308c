//! Runs lowered bodies on sets instead of values, and applies the `rules` on the way.
//!
//! A *run* follows one body once, from given sets in its fields. It takes every branch that the
//! sets allow, unites the paths at each join point, and repeats a loop until the sets at its top
//! stop growing. With `Shut = lin{open; Open}` and `Open = lin{push; Open + shut; Shut}`:
//!
//! ```text
//!                          first round      second round
//! Door d = new Door();     {Shut}
//! while (more()) {         {Shut}           {Shut, Open}
//!     d.open();            {Open}           error: `Open` does not offer `open`
//! }
//! ```
//!
//! This file has control flow and scopes. The others have reads and assignments, calls, borrowed
//! places, collections, and threads.

mod borrow;
mod call;
mod collection;
mod spawn;
mod value;

use super::advice::{Advice, Culprit};
use super::env::{Env, Merge};
use super::findings::Mistake;
use super::ir::{
    Borrowing, Destination, EachOp, Edge, Flow, JoinId, LoopOp, Loss, LoweredBody, Need, Op, Slot,
};
use super::liveness::UnreadAssignments;
use super::lower;
use super::rules;
use super::set::{Cause, Possibility, Set};
use super::solution::{Entrance, Event, FailureSite, LoopTops, SpecialisationId, Trace};
use super::worklist::Worklist;
use crate::diagnostic::{Code, Diagnostic};
use crate::ordered::OrderedMap;
use crate::program::{FieldId, Main, Mode, Place, Program};
use crate::source::Span;
use crate::usage::Outcome;

/// Runs stale specialisations until there is none.
pub fn to_fixed_point(worklist: &mut Worklist) {
    while let Some(id) = worklist.next_stale() {
        run_specialisation(worklist, id);
    }
}

/// Runs the code that starts the program, which has no fields and which nothing calls.
pub fn start(worklist: &mut Worklist, main: Main) {
    let body = lower::start(worklist.inputs.program, main);
    Run::new(worklist, &body, None).follow(Vec::new());
}

fn run_specialisation(worklist: &mut Worklist, id: SpecialisationId) {
    let specialisation = &mut worklist.solution[id];
    specialisation.is_stale = false;
    specialisation.has_started = true;
    let entry = specialisation.entry.clone();
    let loop_tops = std::mem::take(&mut specialisation.loop_tops);
    let method = specialisation.method;

    let body = worklist.body_of(method);
    let mut run = Run { loop_tops, ..Run::new(worklist, &body, Some(id)) };
    let exits = run.follow(entry);
    let Run { loop_tops, trace, .. } = run;

    worklist.solution[id].loop_tops = loop_tops;
    worklist.solution[id].trace = trace;
    worklist.add_exits(id, exits);
}

struct Run<'r, 'p> {
    worklist: &'r mut Worklist<'p>,
    program: &'p Program,
    body: &'r LoweredBody,
    /// Absent for the code that starts the program.
    id: Option<SpecialisationId>,
    borrowing: Option<Borrowing>,
    /// The lists whose elements a `for` around this point lends as `&`.
    lent_lists: Vec<EachOp>,
    /// By join point: the jumps that have been taken to it, and not yet followed.
    arrivals: Vec<Option<Merge>>,
    exits: OrderedMap<Outcome, Merge>,
    loop_tops: LoopTops,
    trace: Trace,
    /// The first read of each call-local field that this call had not yet assigned.
    early_reads: OrderedMap<FieldId, Span>,
    /// The jump that waits for the `finally` block that is running.
    held_up: Option<Loss>,
    /// The call-local fields that this call gives a linear object.
    made_linear: Vec<FieldId>,
    /// Worked out when it is first needed.
    unread_assignments: Option<UnreadAssignments>,
}

impl<'r, 'p> Run<'r, 'p> {
    fn new(
        worklist: &'r mut Worklist<'p>,
        body: &'r LoweredBody,
        id: Option<SpecialisationId>,
    ) -> Self {
        Self {
            program: worklist.inputs.program,
            borrowing: id.and_then(|id| worklist.solution[id].borrowing),
            worklist,
            body,
            id,
            lent_lists: Vec::new(),
            arrivals: body.floors.iter().map(|_| None).collect(),
            exits: OrderedMap::default(),
            loop_tops: LoopTops::default(),
            trace: Trace { reached: vec![false; body.statements], events: Vec::new() },
            early_reads: OrderedMap::default(),
            held_up: None,
            made_linear: Vec::new(),
            unread_assignments: None,
        }
    }

    /// Takes the sets of the touched fields, and gives them for each outcome.
    fn follow(&mut self, entry: Vec<Set>) -> Vec<(Outcome, Vec<Set>)> {
        let mut env = Env::new(self.body.slots.len() + 1);
        for (slot, set) in entry.into_iter().enumerate() {
            env.set(slot, set);
        }
        for param in self.body.param_slots(self.program) {
            self.fill(&mut env, param);
        }
        self.ops(&self.body.ops, env);
        self.warn_of_early_reads();

        let mut exits = Vec::new();
        for (outcome, merge) in std::mem::take(&mut self.exits) {
            let sets = self.body.field_slots().map(|slot| self.set_of(&merge.env, slot));
            exits.push((outcome, sets.collect()));
        }
        exits
    }

    fn ops(&mut self, ops: &[Op], mut env: Env) {
        self.worklist.depth += 1;
        for op in ops {
            match self.op(op, env) {
                Flow::Continues(next) => env = next,
                Flow::Diverges => break,
            }
        }
        self.worklist.depth -= 1;
    }

    fn op(&mut self, op: &Op, mut env: Env) -> Flow<Env> {
        match op {
            Op::Reach(statement) => self.trace.reached[*statement] = true,
            Op::Declare(slot) => {
                let declared = self.body.slot(*slot).span;
                env.set(slot.index(), Set::one(Possibility::Gone, Cause::Unassigned, declared));
            }
            Op::Assign { slot, value, need, span } => {
                self.assign(&mut env, *slot, value, *need, *span);
            }
            Op::Require(value, need) => self.require(&mut env, value, *need),
            Op::Load { slot, cell, span } => {
                let set = self.current_set(&env, *cell);
                self.observe_place(&set, *span);
                env.set(slot.index(), set);
            }
            Op::Store { cell, value, span } => self.store(&mut env, *cell, value, *span),
            Op::Print { value, .. } => {
                self.eval(&mut env, value, Need::Look);
            }
            Op::Release { floor, loss, span } => self.release(&mut env, *floor, *loss, *span),
            Op::Poison(slots) => self.poison(&mut env, slots),
            Op::PoisonAll => {
                let all: Vec<Slot> =
                    env.entries().iter().map(|&(slot, _)| Slot::at(slot)).collect();
                self.poison(&mut env, &all);
            }
            Op::Spawn(spawn) => self.spawn(spawn, &mut env),
            Op::Builtin(call) => self.builtin(call, &mut env),
            Op::KnownEmpty(slot) => self.known_empty(*slot, &mut env),
            Op::Discard(slot) => {
                let set = self.set_of(&env, *slot);
                self.lose(*slot, &set, Loss::Unused, self.body.slot(*slot).span);
                env.remove(slot.index());
            }
            Op::Await { slot, is_waiting: true } => self.fill(&mut env, *slot),
            Op::Await { slot, is_waiting: false } => env.remove(slot.index()),
            Op::Refuse(error) if error.code == Code::Limit => {
                self.worklist.errors.report_limit((**error).clone());
                return Flow::Diverges;
            }
            Op::Refuse(error) => self
                .worklist
                .errors
                .report(Mistake::at(error.code, error.span), || (**error).clone()),
            Op::Call(call) => return self.call(call, env),
            Op::Fork { head, arms, end } => return self.fork(head, arms, *end, env),
            Op::Loop(repeated) => {
                self.repeat(repeated, env);
                return Flow::Diverges;
            }
            Op::Jump(edge) => {
                self.jump(*edge, env);
                return Flow::Diverges;
            }
            Op::Branch(value, edges) => {
                let subject = self.eval(&mut env, value, Need::Take);
                for &edge in edges {
                    let mut env = env.clone();
                    for slot in edge.carries.iter() {
                        self.fill_from(&mut env, slot, &subject);
                    }
                    self.jump(edge, env);
                }
                return Flow::Diverges;
            }
            Op::NullTest { slot, edges, span } => {
                self.null_test(*slot, **edges, *span, &env);
                return Flow::Diverges;
            }
            Op::Fault { method, .. } => {
                self.release(&mut env, Slot(0), Loss::Unused, self.program[*method].name.span);
                return Flow::Diverges;
            }
        }
        Flow::Continues(env)
    }

    fn fork(
        &mut self,
        head: &[Op],
        arms: &[(JoinId, Vec<Op>)],
        end: JoinId,
        env: Env,
    ) -> Flow<Env> {
        self.ops(head, env);
        for (join, arm) in arms {
            if let Flow::Continues(env) = self.resume_at(*join) {
                let outer = self.held_up;
                self.held_up = self.body.finally_copies.get(join).copied().or(outer);
                self.ops(arm, env);
                self.held_up = outer;
            }
        }
        self.resume_at(end)
    }

    /// Takes the union of the jumps to a join point. Without any, what follows is not reached.
    fn resume_at(&mut self, join: JoinId) -> Flow<Env> {
        match self.arrivals[join.index()].take() {
            Some(merge) => Flow::Continues(merge.env),
            None => Flow::Diverges,
        }
    }

    fn repeat(&mut self, repeated: &LoopOp, mut env: Env) {
        let outer_lists = self.lent_lists.len();
        if let Some(each) = &repeated.each {
            self.begin_each(each, &mut env);
        }
        // Without the sets that an earlier visit settled on, nested loops take exponential time.
        if let Some(settled) = self.loop_tops.swap_remove(&repeated.top) {
            widen(&mut env, repeated, &settled);
        }
        let events_before = self.trace.events.len();
        loop {
            let mut round = env.clone();
            if let Some(each) = &repeated.each {
                self.next_element(each, &mut round);
            }
            self.ops(&repeated.body, round);
            let Flow::Continues(again) = self.resume_at(repeated.top) else { break };
            if !widen(&mut env, repeated, &mentioned_sets(&again, repeated)) {
                break;
            }
            // Only the events of the last round are true of the final sets.
            self.trace.events.truncate(events_before);
        }
        self.lent_lists.truncate(outer_lists);
        self.loop_tops.insert(repeated.top, mentioned_sets(&env, repeated));
    }

    fn null_test(&mut self, slot: Slot, edges: [Edge; 2], span: Span, env: &Env) {
        let set = self.current_set(env, slot);
        self.note_read(slot, &set, span);
        let narrowings = [rules::if_null(&set), rules::if_present(&set)];
        for (narrowed, edge) in narrowings.into_iter().zip(edges) {
            let Some(narrowed) = narrowed else { continue };
            let mut env = env.clone();
            if self.body.cell(slot).is_none() {
                env.update(slot.index(), &narrowed);
            } else if !narrowed.may_be_absent() {
                // A cell that was `null` may be set by another call at once, so only this is kept.
                env.update(slot.index(), &Set::plain());
            }
            self.jump(edge, env);
        }
    }

    /// Takes an edge from a call, which gives a value to the slot that it carries.
    fn fill_and_jump(&mut self, edge: Edge, mut env: Env) {
        for slot in edge.carries.iter() {
            self.fill(&mut env, slot);
        }
        self.jump(edge, env);
    }

    /// Gives a slot all that its type allows.
    fn fill(&mut self, env: &mut Env, slot: Slot) {
        let info = self.body.slot(slot);
        env.set(slot.index(), Set::of_type(self.program, info.ty, info.span));
    }

    /// Gives a slot a part of `whole`. After an error about that, nothing is known of its parts.
    fn fill_from(&mut self, env: &mut Env, slot: Slot, whole: &Set) {
        if whole.is_unknown() {
            env.set(slot.index(), Set::unknown());
        } else {
            self.fill(env, slot);
        }
    }

    fn jump(&mut self, edge: Edge, mut env: Env) {
        let floor = self.body.floor(edge.to);
        match edge.to {
            Destination::Join(join) => {
                self.release(&mut env, floor, edge.loss, edge.span);
                match &mut self.arrivals[join.index()] {
                    Some(merge) => {
                        merge.add(env);
                    }
                    none => *none = Some(Merge::new(env)),
                }
            }
            Destination::Exit(outcome) => {
                // The result or the error goes to the caller, and so is not lost.
                for slot in edge.carries.iter() {
                    env.remove(slot.index());
                }
                for (slot, ty) in self.body.returned(self.program, outcome) {
                    self.give_back(&mut env, slot, ty, edge.span);
                }
                self.release(&mut env, floor, edge.loss, edge.span);
                let has_grown = match self.exits.get_mut(&outcome) {
                    Some(merge) => merge.add(env.clone()),
                    None => {
                        self.exits.insert(outcome, Merge::new(env.clone()));
                        true
                    }
                };
                if has_grown
                    && outcome == Outcome::Failure
                    && let Some(id) = self.id
                {
                    let site = FailureSite { loss: edge.loss, span: edge.span };
                    self.worklist.solution[id].failures.push((site, env));
                }
            }
            Destination::Nowhere => {}
        }
    }

    fn release(&mut self, env: &mut Env, floor: Slot, loss: Loss, span: Span) {
        for (slot, set) in env.needing_cleanup(floor.index()) {
            self.lose(Slot::at(slot), set, loss, span);
        }
        env.truncate(floor.index());
    }

    /// Checks that what a slot holds may be lost at `span`.
    fn lose(&mut self, slot: Slot, set: &Set, loss: Loss, span: Span) {
        let Some(object) = rules::unfinished(set) else { return };
        // What is lent stays its owner's.
        if self.body.slot(slot).lending.is_some() && loss != Loss::Overwritten {
            return;
        }
        let loss = match loss {
            Loss::Jump("return") if self.body.implied_returns.contains(&span) => Loss::Scope,
            _ => loss,
        };
        // All the ways out of a scope are one mistake, but each assignment is its own.
        let declared = self.body.slot(slot).span;
        let mistake = match loss {
            Loss::Overwritten => Mistake(Code::Unfinished, declared, span),
            _ => Mistake::at(Code::Unfinished, declared),
        };
        if self.body.is_place(slot) {
            self.worklist.errors.also_at(mistake, span, "it is lost here too");
        }
        let fails = matches!(loss, Loss::Failure(_) | Loss::Jump("throw"));
        let could_come_back = fails && self.comes_back_on_success(slot);
        self.report(mistake, slot, set, |advice, culprit| {
            let error = advice.lost(culprit, object, loss, span);
            if could_come_back { Advice::with_way_back(error) } else { error }
        });
    }

    fn comes_back_on_success(&self, slot: Slot) -> bool {
        let (Some(method), Some(Place::Local(local))) = (self.body.method, self.body.place(slot))
        else {
            return false;
        };
        let param = self.program[method].params.get(local.index());
        param.is_some_and(|param| matches!(param.mode, Mode::Returned { failed: None, .. }))
    }

    fn poison(&mut self, env: &mut Env, slots: &[Slot]) {
        for &slot in slots {
            match self.body.cell(slot) {
                Some(field) => self.worklist.store(field, &Set::unknown(), Span::default()),
                None => env.update(slot.index(), &Set::unknown()),
            }
        }
    }

    fn set_of(&mut self, env: &Env, slot: Slot) -> Set {
        self.worklist.set_of(env, slot.index(), self.body.method)
    }

    /// The field that the slot is, or has its value from.
    fn field(&self, slot: Slot) -> Option<FieldId> {
        self.body.place(slot)?.as_field()
    }

    fn entrance(&self) -> Entrance {
        self.id.map_or(Entrance::Other, |id| self.worklist.solution[id].entrance)
    }

    /// Reports an error about a slot. What a field holds depends on the caller, so for a field the
    /// error also says which call led here.
    fn report(
        &mut self,
        mistake: Mistake,
        slot: Slot,
        set: &Set,
        describe: impl FnOnce(&Advice, &Culprit) -> Diagnostic,
    ) {
        let advice = Advice::new(self.program);
        let body = self.body;
        let entrance = self.entrance();
        let held_up = self.held_up;
        self.worklist.errors.report(mistake, || {
            let error = describe(&advice, &advice.culprit(body, slot, set));
            let error = Advice::with_way_into_finally(error, held_up);
            let (Some(method), Some(Place::Field(_))) = (body.method, body.place(slot)) else {
                return error;
            };
            let error = advice.with_entrance(error, method, entrance);
            if error.code == Code::NoValue && set.facts()[0].cause == Cause::FieldStart {
                return advice.with_first_call(error, method, entrance);
            }
            error
        });
    }

    /// Reports a diagnostic only if this run turns out to be the last.
    fn report_if_final(&mut self, diagnostic: Diagnostic) {
        self.trace.events.push(Event::Diagnostic(Box::new(diagnostic)));
    }

    /// A call that reads a call-local field, and never fills it, expects it to last between calls.
    fn warn_of_early_reads(&mut self) {
        for (field, span) in std::mem::take(&mut self.early_reads) {
            if !self.made_linear.contains(&field) {
                let name = &self.program[self.worklist.class].fields[field.index()].name;
                self.report_if_final(Advice::call_local_read(name, span));
            }
        }
    }
}

fn mentioned_sets(env: &Env, repeated: &LoopOp) -> Vec<Option<Set>> {
    repeated.mentions.iter().map(|mention| env.get(mention.slot.index()).cloned()).collect()
}

/// Adds `sets` to those of the slots that a loop mentions, and tells whether any has grown.
fn widen(env: &mut Env, repeated: &LoopOp, sets: &[Option<Set>]) -> bool {
    let mut has_grown = false;
    for (mention, set) in repeated.mentions.iter().zip(sets) {
        if let (Some(set), Some(known)) = (set, env.get(mention.slot.index()))
            && !known.includes(set)
        {
            env.set(mention.slot.index(), known.union(set));
            has_grown = true;
        }
    }
    has_grown
}
