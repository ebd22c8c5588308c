//! Writes a lowered body as typed steps.
//!
//! The elaborator follows the same ops as the checker did, along the same paths, and keeps for each
//! slot the *value* that it holds: a variable, a constant or `null`. Each change to a slot defines a
//! new variable. The sets at the tops of loops, and at the exits of callees, come from the checker,
//! so no fixed point is needed.
//!
//! ```text
//! Mool                          steps
//! Door d = new Door();          let d1: Shut = new Door()
//! if (b) d.open();              block end {
//!                                   if b { call d1.open() -> d2: Open; jump end(d2) }
//!                                   else { jump end(d1) }
//!                               } end(d3: Shut | Open)
//! d.paint();                    split d3 { Shut d4 => …  Open d5 => … }
//! ```
//!
//! A path that ends is [`Flow::Diverges`]. Whatever the checker should have ruled out is an `Err`.

mod borrow;
mod branch;
mod call;
mod collection;
mod exit;
mod join;
mod slots;
mod value;

use super::error::{Broken, OrBroken, ensure};
use super::plan::{Instance, Job, Plan};
use super::{Block, Function, JoinId, Layout, Step, Value, Var, VarInfo};
use crate::flow::ir::{Flow, LoweredBody, Need, Op, Slot, SpawnOp};
use crate::flow::lower;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{Program, StateId};
use join::{Arrival, Completion};
use slots::Env;

pub fn function(plan: &Plan, layouts: &[Layout], job: &Job) -> Result<Function, Broken> {
    let program = plan.program;
    let instance = job.instance.map(|id| plan.instance(id));
    let made_here;
    let body = match instance {
        Some(Instance { solution, specialisation, .. }) if job.forwards => {
            let effects = &plan.analysis.effects;
            made_here =
                lower::forwarder(program, effects, &solution.context, specialisation.method);
            &made_here
        }
        Some(Instance { solution, specialisation, .. }) => {
            let body = solution.bodies.get(&specialisation.method);
            &**body.or_broken("the method was never checked")?
        }
        None => {
            made_here = lower::start(program, program.main.or_broken("there is no `Main`")?);
            &made_here
        }
    };
    let elaborator = Elaborator {
        program,
        plan,
        layouts,
        job,
        instance,
        body,
        shared: job.role.shared_state(),
        steps: Vec::new(),
        vars: Vec::new(),
        homes: OrderedMap::default(),
        lent_fields: borrow::lent_fields(&job.role, body),
        lent_lists: Vec::new(),
        outer_references: OrderedMap::default(),
        may_be_lent: OrderedSet::default(),
        arrivals: OrderedMap::default(),
        completions: Vec::new(),
        next_join: JoinId(body.floors.len() as u32),
        ways_out: 0,
        thread_floor: Slot(0),
    };
    elaborator.function()
}

struct Elaborator<'a> {
    program: &'a Program,
    plan: &'a Plan<'a>,
    layouts: &'a [Layout],
    job: &'a Job,
    /// Absent for the start of the program.
    instance: Option<&'a Instance<'a>>,
    body: &'a LoweredBody,
    /// The state of the receiver, if that is shared.
    shared: Option<StateId>,
    /// The block being written.
    steps: Block,
    vars: Vec<VarInfo>,
    /// The variable of each borrowed slot that has something to store.
    homes: OrderedMap<Slot, Value>,
    /// The fields that a helper is lent as `&`, though no offer borrows the object.
    lent_fields: OrderedSet<Slot>,
    /// The lists whose elements a `for` around this point lends as `&`.
    lent_lists: Vec<Slot>,
    /// For a reference that a test has bound inside another such reference, that other one.
    outer_references: OrderedMap<Var, Var>,
    /// The variables that the generator may make references of: parameters, and what a test binds.
    may_be_lent: OrderedSet<Var>,
    /// The jumps to each join point that is still to be written.
    arrivals: OrderedMap<JoinId, Vec<Arrival>>,
    /// By the number of a jump.
    completions: Vec<Completion>,
    /// The first that neither lowering nor the elaborator has used.
    next_join: JoinId,
    /// How many exits and `arrivals` there are. A loop that adds none is never left.
    ways_out: usize,
    /// The first slot of the thread being written.
    thread_floor: Slot,
}

impl Elaborator<'_> {
    fn function(mut self) -> Result<Function, Broken> {
        let body = self.body;
        let mut env = Env::new(body.slots.len() + 1);
        let mut fields = Vec::new();
        if let Some(instance) = self.instance {
            for (slot, shape) in body.field_slots().zip(&instance.entry) {
                let field = body.fields[slot.index()];
                let stored = match self.job.role.borrowing() {
                    Some(borrowing) => self.plan.borrowed_shape(borrowing, field),
                    None if self.lent_fields.contains(&slot) => shape.clone(),
                    None => None,
                };
                let home = self.make_home(slot, stored);
                fields.extend(
                    self.define(&mut env, slot, shape.clone()).or(home).map(|var| (field, var)),
                );
            }
        }
        let params: Vec<_> =
            body.param_slots(self.program).map(|slot| self.fill(&mut env, slot)).collect();
        self.may_be_lent.extend(params.iter().flatten());

        let mut steps = self.block(&body.ops, env)?;
        ensure(self.arrivals.is_empty(), "a jump has no target")?;
        self.complete_jumps(&mut steps);

        let is_sync = body.method.is_some_and(|method| self.program[method].sync);
        let locks = is_sync && self.shared.is_some() && !self.job.forwards;
        let role = self.job.role.clone();
        Ok(Function { role, locks, vars: self.vars, params, fields, body: steps })
    }

    /// Gives the steps that `write` writes, as a block of their own.
    fn nested(
        &mut self,
        write: impl FnOnce(&mut Self) -> Result<(), Broken>,
    ) -> Result<Block, Broken> {
        let outer = std::mem::take(&mut self.steps);
        write(self)?;
        Ok(std::mem::replace(&mut self.steps, outer))
    }

    fn block(&mut self, ops: &[Op], mut env: Env) -> Result<Block, Broken> {
        self.nested(|this| {
            for op in ops {
                match this.op(op, env)? {
                    Flow::Continues(next) => env = next,
                    Flow::Diverges => return Ok(()),
                }
            }
            Err(Broken::new("control runs off the end of a block"))
        })
    }

    fn op(&mut self, op: &Op, mut env: Env) -> Result<Flow<Env>, Broken> {
        match op {
            Op::Reach(_) | Op::Require(..) | Op::KnownEmpty(_) | Op::Await { .. } => {}
            Op::Builtin(call) => self.builtin(call, &mut env)?,
            Op::Discard(slot) => {
                self.drop_value(env.value(*slot)?);
                env.remove(slot.index());
            }
            Op::Poison(_) | Op::PoisonAll | Op::Refuse(_) => {
                return Err(Broken::new("the body has an error"));
            }
            Op::Declare(slot) => self.put(&mut env, *slot, Value::null()),
            Op::Assign { slot, value, need, .. } => self.assign(&mut env, *slot, value, *need)?,
            Op::Load { slot, cell, .. } => self.load(&mut env, *slot, *cell)?,
            Op::Store { cell, value, .. } => self.store(&mut env, *cell, value)?,
            Op::Print { value, line_end } => {
                let value = self.value(&mut env, value, Need::Look)?;
                self.steps.push(Step::Print { value, line_end: *line_end });
            }
            Op::Release { floor, .. } => self.release(&mut env, *floor),
            Op::Spawn(spawn) => self.spawn(spawn, &mut env)?,
            Op::Call(call) => return self.call(call, env),
            Op::Fork { head, arms, end } => return self.fork(head, arms, *end, env),
            Op::Loop(repeated) => {
                self.repeat(repeated, env)?;
                return Ok(Flow::Diverges);
            }
            Op::Jump(edge) => {
                self.jump(*edge, env)?;
                return Ok(Flow::Diverges);
            }
            Op::Branch(value, edges) => {
                let subject = self.value(&mut env, value, Need::Take)?;
                self.branch(subject, edges, env)?;
                return Ok(Flow::Diverges);
            }
            Op::NullTest { slot, edges, .. } => {
                self.null_test(*slot, **edges, env)?;
                return Ok(Flow::Diverges);
            }
            Op::Fault { error, method } => {
                self.steps.push(Step::Fault(env.value(*error)?, *method));
                return Ok(Flow::Diverges);
            }
        }
        Ok(Flow::Continues(env))
    }

    fn spawn(&mut self, spawn: &SpawnOp, parent: &mut Env) -> Result<(), Broken> {
        let mut thread = parent.clone();
        let mut captures = Vec::new();
        for capture in &spawn.captures {
            let value = self.take(parent, capture.outer)?;
            if let Some(inner) = self.define(&mut thread, capture.inner, value.shape.clone()) {
                captures.push((inner, value));
            }
        }

        let outer_floor = std::mem::replace(&mut self.thread_floor, spawn.floor);
        let body = self.nested(|this| {
            if let Flow::Continues(mut thread) = this.fork(&spawn.body, &[], spawn.done, thread)? {
                this.release(&mut thread, spawn.floor);
                this.steps.push(Step::EndOfThread);
            }
            Ok(())
        })?;
        self.thread_floor = outer_floor;
        self.steps.push(Step::Spawn { captures, body });

        // A place that the thread assigns is gone for the parent, even if it was only copied.
        for capture in spawn.captures.iter().filter(|capture| capture.assigned) {
            self.drop_value(parent.value(capture.outer)?);
            self.put(parent, capture.outer, Value::null());
        }
        Ok(())
    }

    /// Whether the function being written returns a choice.
    fn gives_choice(&self) -> bool {
        self.job.role.interface().is_some_and(|interface| interface.gives_choice())
    }
}
