//! Follows one body from given field sets: its control flow, and what goes out of scope.

mod call;
mod spawn;
mod value;

use super::advice::{Advice, Subject as Named};
use super::code::{
    Code, Destination, Edge, Holder, Label, Loop, Loss, Need, Op, Outcome, Slot, Subject,
};
use super::set::{Cause, Fact, Possibility, Set};
use super::solver::{Event, Solver, SpecId, Trace};
use super::trie::Trie;
use crate::diagnostic::{self, Diagnostic};
use crate::ordered::OrderedMap;
use crate::program::{FieldId, Place, Program};
use crate::source::Span;

/// The set of each slot in scope.
pub type Env = Trie<Set>;

pub struct Ended {
    pub exits: Vec<(Outcome, Vec<Set>)>,
    pub loop_tops: OrderedMap<Label, Vec<Option<Set>>>,
    pub trace: Trace,
}

pub fn run(
    solver: &mut Solver,
    code: &Code,
    spec: SpecId,
    entry: Vec<Set>,
    loop_tops: OrderedMap<Label, Vec<Option<Set>>>,
) -> Ended {
    let program = solver.inputs.program;
    let mut env = Env::new(code.slots.len() + 1);
    entry.into_iter().enumerate().for_each(|(slot, set)| env.set(slot, set));
    let trace = Trace { reached: vec![false; code.statements as usize + 1], events: Vec::new() };
    let arrivals = (0..code.floors.len()).map(|_| None).collect();
    let (exits, early_reads, made_linear) = Default::default();
    let mut run = Run {
        solver,
        program,
        code,
        spec,
        arrivals,
        exits,
        loop_tops,
        trace,
        early_reads,
        made_linear,
    };
    let params = code.method.map_or(0, |method| program[method].params.len());
    (0..params).for_each(|param| run.fill(&mut env, Slot((code.fields.len() + param) as u32)));
    run.ops(&code.body, env);
    run.warn_of_early_reads();
    let sets = |env: &Env| (0..code.fields.len()).map(|slot| held(env, slot)).collect();
    let exits = run.exits.iter().map(|(&outcome, arrival)| (outcome, sets(&arrival.env))).collect();
    Ended { exits, loop_tops: run.loop_tops, trace: run.trace }
}

pub fn held(env: &Env, slot: usize) -> Set {
    env.get(slot).cloned().unwrap_or_else(Set::unknown)
}

/// Sets a slot. An equal set is left alone, which keeps its origins and the sharing of the map.
pub fn update(env: &mut Env, slot: usize, set: &Set) {
    if env.get(slot) != Some(set) {
        env.set(slot, set.clone());
    }
}

/// The union of the ways to one point.
pub struct Arrival {
    pub env: Env,
    /// Ways that come one after another differ little, however much they differ in all.
    last: Env,
}

impl Arrival {
    pub fn new(env: Env) -> Self {
        Self { last: env.clone(), env }
    }

    /// Tells whether the union has grown.
    pub fn add(&mut self, way: Env) -> bool {
        let mut has_grown = false;
        way.changes_since(&self.last, &mut |slot, set| match self.env.get(slot) {
            Some(known) if known.includes(set) => {
                if set.copied_at().is_some() && known.copied_at().is_none() {
                    self.env.set(slot, set.union(known));
                }
            }
            known => {
                self.env.set(slot, known.map_or_else(|| set.clone(), |known| known.union(set)));
                has_grown = true;
            }
        });
        self.last = way;
        has_grown
    }

    fn join(into: &mut Option<Self>, way: Env) {
        match into {
            Some(arrival) => drop(arrival.add(way)),
            None => *into = Some(Self::new(way)),
        }
    }
}

struct Run<'r, 'p> {
    solver: &'r mut Solver<'p>,
    program: &'p Program,
    code: &'r Code,
    spec: SpecId,
    arrivals: Vec<Option<Arrival>>,
    exits: OrderedMap<Outcome, Arrival>,
    loop_tops: OrderedMap<Label, Vec<Option<Set>>>,
    trace: Trace,
    /// The first read of each call-local field that this call had not yet assigned.
    early_reads: OrderedMap<FieldId, Span>,
    made_linear: Vec<FieldId>,
}

impl<'p> Run<'_, 'p> {
    fn ops(&mut self, ops: &[Op], env: Env) {
        self.solver.depth += 1;
        ops.iter().try_fold(env, |env, op| self.op(op, env));
        self.solver.depth -= 1;
    }

    /// Gives what is known after `op`, if anything follows it.
    fn op(&mut self, op: &Op, mut env: Env) -> Option<Env> {
        match op {
            Op::Reach(statement) => self.trace.reached[*statement as usize] = true,
            Op::Declare(slot) => env.set(
                slot.index(),
                Set::one(Possibility::Gone, Cause::Unassigned, self.code.slot(*slot).span),
            ),
            Op::Assign { slot, value, need, span } => {
                self.assign(&mut env, *slot, value, *need, *span)
            }
            Op::Require(value, need) => self.require(&mut env, value, *need),
            Op::Load { slot, cell, span } => {
                let set = self.cell(&env, *cell);
                self.observe(&set, *span);
                env.set(slot.index(), set);
            }
            Op::Store { cell, value, span } => self.store(&mut env, *cell, value, *span),
            Op::Print { value, .. } => drop(self.eval(&mut env, value, Need::Look)),
            Op::Call(call) => return self.call(call, env),
            Op::Release { floor, loss, span } => {
                self.release(&mut env, floor.index(), *loss, *span)
            }
            Op::Poison(slots) => self.doubt(&mut env, slots.as_deref()),
            Op::Spawn(spawn) => self.spawn(spawn, &mut env),
            Op::Fork { head, arms, end } => {
                self.ops(head, env);
                for (label, arm) in arms {
                    self.arrived(*label).into_iter().for_each(|env| self.ops(arm, env));
                }
                return self.arrived(*end);
            }
            Op::Loop(repeated) => return self.repeat(repeated, env),
            Op::Jump(edge) => return self.jump(*edge, env),
            Op::Test(Subject::Value(value), edges) => {
                self.eval(&mut env, value, Need::Use);
                edges.iter().for_each(|edge| self.branch(*edge, env.clone()));
                return None;
            }
            Op::Test(Subject::IsNull(slot, span), edges) => {
                return self.null_test(*slot, *span, edges, env);
            }
            Op::Fault { method, .. } => {
                self.release(&mut env, 0, Loss::Unused, self.program[*method].name.span);
                return None;
            }
        }
        Some(env)
    }

    fn arrived(&mut self, label: Label) -> Option<Env> {
        self.arrivals[label.index()].take().map(|arrival| arrival.env)
    }

    /// Starts from the sets that an earlier visit settled on, or nested loops would take
    /// exponential time.
    fn repeat(&mut self, repeated: &Loop, mut env: Env) -> Option<Env> {
        let slots = || repeated.mentions.iter().map(|(slot, _)| slot.index());
        let widen = |env: &mut Env, sets: &[Option<Set>]| {
            let mut has_grown = false;
            for (slot, set) in slots().zip(sets) {
                if let (Some(set), Some(known)) = (set, env.get(slot))
                    && !known.includes(set)
                {
                    env.set(slot, known.union(set));
                    has_grown = true;
                }
            }
            has_grown
        };
        let mentioned = |env: &Env| slots().map(|slot| env.get(slot).cloned()).collect::<Vec<_>>();
        widen(&mut env, &self.loop_tops.swap_remove(&repeated.top).unwrap_or_default());
        let earlier_events = self.trace.events.len();
        loop {
            self.ops(&repeated.body, env.clone());
            if !self.arrived(repeated.top).is_some_and(|again| widen(&mut env, &mentioned(&again)))
            {
                self.loop_tops.insert(repeated.top, mentioned(&env));
                return None;
            }
            self.trace.events.truncate(earlier_events);
        }
    }

    fn null_test(&mut self, slot: Slot, span: Span, edges: &[Edge], env: Env) -> Option<Env> {
        let is_cell = self.code.cell(slot).is_some();
        let set = if is_cell { self.cell(&env, slot) } else { held(&env, slot.index()) };
        self.note_read(slot, &set, span);
        for (narrowed, edge) in [set.if_null(), set.if_present()].into_iter().zip(edges) {
            let Some(narrowed) = narrowed else { continue };
            let mut env = env.clone();
            if !is_cell {
                update(&mut env, slot.index(), &narrowed);
            } else if !narrowed.may_be_absent() {
                update(&mut env, slot.index(), &Set::plain());
            }
            self.jump(*edge, env);
        }
        None
    }

    /// Takes an edge from a test or a call, which fills the slot that it carries.
    fn branch(&mut self, edge: Edge, mut env: Env) {
        edge.carries.into_iter().for_each(|slot| self.fill(&mut env, slot));
        self.jump(edge, env);
    }

    fn fill(&mut self, env: &mut Env, slot: Slot) {
        let info = self.code.slot(slot);
        env.set(slot.index(), Set::of_type(self.program, info.ty, info.span));
    }

    fn jump(&mut self, edge: Edge, mut env: Env) -> Option<Env> {
        match edge.to {
            Destination::Label(label) => {
                self.release(&mut env, self.code.floor(edge.to), edge.loss, edge.span);
                Arrival::join(&mut self.arrivals[label.index()], env);
            }
            Destination::Exit(outcome) => {
                edge.carries.into_iter().for_each(|slot| env.remove(slot.index()));
                self.release(&mut env, self.code.floor(edge.to), edge.loss, edge.span);
                match self.exits.get_mut(&outcome) {
                    Some(arrival) => _ = arrival.add(env),
                    None => _ = self.exits.insert(outcome, Arrival::new(env)),
                }
            }
            Destination::Nowhere => {}
        }
        None
    }

    fn release(&mut self, env: &mut Env, floor: usize, loss: Loss, span: Span) {
        for (slot, set) in env.notable_from(floor) {
            self.lose(Slot(slot as u32), set, loss, span);
        }
        env.truncate(floor);
    }

    fn lose(&mut self, slot: Slot, set: &Set, loss: Loss, span: Span) {
        if let Some(fact) = set.find(Possibility::must_go_on) {
            let declared = self.code.slot(slot).span;
            let mistake = [declared, if loss == Loss::Overwritten { span } else { declared }];
            if matches!(self.code.slot(slot).holder, Holder::Place(_)) {
                self.solver.also_at(
                    diagnostic::Code::Unfinished,
                    mistake,
                    span,
                    "it is lost here too",
                );
            }
            self.report(diagnostic::Code::Unfinished, mistake, slot, set, |advice, subject| {
                advice.lost(subject, fact, loss, span)
            });
        }
    }

    fn doubt(&mut self, env: &mut Env, slots: Option<&[Slot]>) {
        let everything = || env.entries().into_iter().map(|(slot, _)| Slot(slot as u32)).collect();
        for slot in slots.map_or_else(everything, <[Slot]>::to_vec) {
            match self.code.cell(slot) {
                Some(field) => self.solver.store(field, &Set::unknown(), Span::default()),
                None => update(env, slot.index(), &Set::unknown()),
            }
        }
    }

    fn field(&self, slot: Slot) -> Option<FieldId> {
        match self.code.slot(slot).holder {
            Holder::Place(Place::Field(field))
            | Holder::ValueOf(Place::Field(field))
            | Holder::Cell(field) => Some(field),
            _ => None,
        }
    }

    fn subject(&self, slot: Slot, set: &Set) -> Named {
        Advice(self.program).subject(self.code, slot, set)
    }

    /// Reports an error about a slot. For a field, it also says how the method was come to.
    fn report(
        &mut self,
        code: diagnostic::Code,
        mistake: [Span; 2],
        slot: Slot,
        set: &Set,
        make: impl FnOnce(&Advice, &Named) -> Diagnostic,
    ) {
        let (body, spec, is_field) = (self.code, self.spec, self.field(slot).is_some());
        self.solver.report(code, mistake, |solver| {
            let advice = Advice(solver.inputs.program);
            let error = make(&advice, &advice.subject(body, slot, set));
            let Some((method, spec)) =
                body.method.zip(solver.solved.specs.get(spec.0)).filter(|_| is_field)
            else {
                return error;
            };
            let is_unset =
                code == diagnostic::Code::NoValue && set.facts()[0].cause == Cause::FieldStart;
            let error = advice.with_entrance(error, method, spec.entrance);
            if is_unset { advice.with_first_call(error, spec.entrance, method) } else { error }
        });
    }

    fn report_at_the_end(&mut self, diagnostic: Diagnostic) {
        self.trace.events.push(Event::Diagnostic(Box::new(diagnostic)));
    }

    fn warn_of_early_reads(&mut self) {
        for (&field, &span) in &std::mem::take(&mut self.early_reads) {
            if !self.made_linear.contains(&field) {
                let field = &self.program[self.solver.class].fields[field.index()].name;
                self.report_at_the_end(Advice(self.program).call_local_read(field, span));
            }
        }
    }
}

fn state_fact(
    program: &Program,
    state: crate::program::StateId,
    cause: Cause,
    origin: Span,
) -> Fact {
    Fact { what: Possibility::of(program, state), cause, origin }
}
