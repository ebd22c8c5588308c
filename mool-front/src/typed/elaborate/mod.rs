//! Follows a checked body once more, with the sets that the checker settled on, and writes it out.

mod call;
mod exit;
mod join;
mod value;

use std::sync::Arc;

use super::plan::{Job, Plan};
use super::{
    Arm, Block, Function, IfSet, JoinId, Layout, Pattern, Shape, Step, Value, ValueKind, Var,
    VarInfo,
};
use crate::flow::code::{self, Code, Destination, Edge, Holder, Op, Outcome, Slot, Subject};
use crate::flow::lower;
use crate::flow::trie::{Notable, Trie};
use crate::ordered::OrderedMap;
use crate::program::{Base, Place, Program, StateId};

pub fn function(
    plan: &Plan,
    layouts: &[Layout],
    job: &Job,
) -> Result<Function, super::InternalError> {
    let (program, effects) = (plan.program, &plan.analysis.effects);
    let code = match (job.solved, job.role.method(), program.main) {
        (Some(solved), Some(method), _) if job.forwards => {
            Arc::new(lower::forwarder(program, effects, &solved.context, method))
        }
        (Some(solved), Some(method), _) => Arc::clone(&solved.codes[&method]),
        (.., Some(main)) => Arc::new(lower::start(program, main)),
        (.., None) => {
            return Err(super::InternalError::new(program, None, "there is no `Main`".into()));
        }
    };
    let shared = job.role.shared_state();
    let (steps, vars, arrivals, jumps) = Default::default();
    let labels = code.floors.len();
    let mut writer = Writer {
        program,
        plan,
        layouts,
        job,
        code: &code,
        shared,
        steps,
        vars,
        arrivals,
        jumps,
        labels,
        ways_out: 0,
        thread_floor: 0,
    };

    let mut env = Env::new(code.slots.len() + 1);
    let entry = job.body.map_or(&[][..], |body| &plan.bodies[body].entry);
    let fields = code.fields.iter().zip(entry).zip(0..);
    let fields = fields
        .filter_map(|((&field, shape), slot)| {
            Some((field, writer.define(&mut env, Slot(slot), shape.clone())?))
        })
        .collect();
    let params = code.fields.len()
        ..code.fields.len() + code.method.map_or(0, |method| program[method].params.len());
    let params = params.map(|slot| writer.fill(&mut env, Slot(slot as u32))).collect();
    let mut body = writer.block(&code.body, env);
    writer.complete_jumps(&mut body);
    let locks =
        shared.is_some() && !job.forwards && code.method.is_some_and(|method| program[method].sync);
    Ok(Function { role: job.role.clone(), locks, vars: writer.vars, params, fields, body })
}

type Env = Trie<Held>;

#[derive(Clone, PartialEq)]
struct Held {
    /// For a shared field, the shape alone counts: it is optional unless the field is known to be set.
    value: Value,
    /// The variable that still has the same value, where a test has narrowed it.
    root: Option<Var>,
    /// It must go on, or may own something of Rust's.
    is_notable: bool,
}

impl Notable for Held {
    fn is_notable(&self) -> bool {
        self.is_notable
    }
}

struct Writer<'a> {
    program: &'a Program,
    plan: &'a Plan<'a>,
    layouts: &'a [Layout],
    job: &'a Job<'a>,
    code: &'a Code,
    shared: Option<StateId>,
    /// The block being written.
    steps: Block,
    vars: Vec<VarInfo>,
    arrivals: OrderedMap<JoinId, Vec<(usize, Env)>>,
    jumps: Vec<join::Completion>,
    labels: usize,
    /// The exits so far, and the jumps whose labels are still to come.
    ways_out: usize,
    thread_floor: usize,
}

impl Writer<'_> {
    fn nested(&mut self, write: impl FnOnce(&mut Self)) -> Block {
        let outer = std::mem::take(&mut self.steps);
        write(self);
        std::mem::replace(&mut self.steps, outer)
    }

    fn block(&mut self, ops: &[Op], env: Env) -> Block {
        self.nested(|this| drop(ops.iter().try_fold(env, |env, op| this.op(op, env))))
    }

    fn op(&mut self, op: &Op, mut env: Env) -> Option<Env> {
        match op {
            Op::Reach(_) | Op::Require(..) | Op::Poison(_) => {}
            Op::Declare(slot) => self.put(&mut env, *slot, Value::null()),
            Op::Assign { slot, value, need, .. } => self.assign(&mut env, *slot, value, *need),
            Op::Load { slot, cell, .. } => self.load(&mut env, *slot, *cell),
            Op::Store { cell, value, .. } => self.store(&mut env, *cell, value),
            Op::Print { value, line_end } => {
                let value = self.value(&mut env, value, code::Need::Look);
                self.steps.push(Step::Print { value, line_end: *line_end });
            }
            Op::Call(call) => return self.call(call, env),
            Op::Release { floor, .. } => self.release(&mut env, floor.index()),
            Op::Spawn(spawn) => self.spawn(spawn, &mut env),
            Op::Fork { head, arms, end } => return self.fork(head, arms, *end, env),
            Op::Loop(repeated) => return self.repeat(repeated, env),
            Op::Jump(edge) => return self.jump(*edge, env),
            Op::Test(Subject::Value(value), edges) => {
                let subject = self.value(&mut env, value, code::Need::Use);
                return self.test(subject, edges, env);
            }
            Op::Test(Subject::IsNull(slot, _), edges) => return self.null_test(*slot, edges, env),
            Op::Fault { error, method } => {
                self.steps.push(Step::Fault(held(&env, *error).value, *method));
                return None;
            }
        }
        Some(env)
    }

    fn test(&mut self, subject: Value, edges: &[Edge], mut env: Env) -> Option<Env> {
        let answers =
            |(side, edge): (usize, &Edge)| edge.to == Destination::Exit(Outcome::Side(side));
        if edges.iter().enumerate().all(answers) && !self.gives_sides() {
            return self.exit(Outcome::Side(0), Some(subject), true, &mut env);
        }
        if subject.shape.as_ref().is_some_and(|shape| shape.base == Base::Bool) {
            let [yes, no] =
                [0, 1].map(|side| self.nested(|this| drop(this.jump(edges[side], env.clone()))));
            self.steps.push(in_source_order(subject, yes, no, edges));
            return None;
        }
        let arms = group_sides(edges, |_| Some(())).into_iter().map(|(sides, ())| {
            let (edge, mut env) = (edges[sides[0]], env.clone());
            let pattern = Pattern {
                places: Vec::new(),
                value: edge.carries.and_then(|slot| self.fill(&mut env, slot)),
            };
            Arm { sides, pattern, body: self.nested(|this| drop(this.jump(edge, env))) }
        });
        let step = Step::Switch(subject, arms.collect());
        self.steps.push(step);
        None
    }

    fn null_test(&mut self, slot: Slot, edges: &[Edge], env: Env) -> Option<Env> {
        let is_cell = self.code.cell(slot).is_some();
        let subject = if is_cell { self.cell(&env, slot) } else { held(&env, slot).value };
        let Some(shape) = subject.shape.clone() else { return self.jump(edges[0], env) };
        let (mut if_set, mut if_unset) = (env.clone(), env);
        if is_cell {
            self.define(&mut if_set, slot, Some(Shape::plain(Base::Unit)));
        }
        if !shape.optional {
            return self.jump(edges[1], if_set);
        }
        let var = (!is_cell).then(|| {
            self.narrow(&mut if_unset, slot, None);
            self.narrow(&mut if_set, slot, Some(shape.present()))
        });
        let unset = self.nested(|this| drop(this.jump(edges[0], if_unset)));
        let set = self.nested(|this| drop(this.jump(edges[1], if_set)));
        self.steps.push(Step::IfSet(Box::new(IfSet {
            subject,
            var: var.flatten(),
            set,
            unset,
            unset_first: !is_swapped(edges),
        })));
        None
    }

    fn spawn(&mut self, spawn: &code::Spawn, env: &mut Env) {
        let (mut thread, mut captures) = (env.clone(), Vec::new());
        for capture in &spawn.captures {
            let value = self.take(env, capture.outer);
            captures.extend(
                self.define(&mut thread, capture.inner, value.shape.clone())
                    .map(|inner| (inner, value)),
            );
        }
        let outer_floor = std::mem::replace(&mut self.thread_floor, spawn.floor.index());
        let body = self.nested(|this| {
            if let Some(mut thread) = this.fork(&spawn.body, &[], spawn.done, thread) {
                this.release(&mut thread, spawn.floor.index());
                this.steps.push(Step::EndOfThread);
            }
        });
        self.thread_floor = outer_floor;
        self.steps.push(Step::Spawn { captures, body });
        for capture in spawn.captures.iter().filter(|capture| capture.assigned) {
            self.drop_value(held(env, capture.outer).value);
            self.put(env, capture.outer, Value::null());
        }
    }

    fn release(&mut self, env: &mut Env, floor: usize) {
        for (_, held) in env.notable_from(floor).into_iter().rev() {
            self.drop_value(held.value.clone());
        }
        env.truncate(floor);
    }

    fn drop_value(&mut self, value: Value) {
        if value.var().is_some()
            && value.shape.as_ref().is_some_and(|shape| self.plan.owns_extern(shape.base))
        {
            self.steps.push(Step::Drop(value));
        }
    }

    /// The steps that keep this thread's objects in place, before code that never ends.
    fn keeps(&self, env: &Env) -> Block {
        let notable = env.notable_from(self.thread_floor).into_iter();
        notable
            .filter(|(_, held)| held.value.var().is_some())
            .map(|(_, held)| Step::Keep(held.value.clone()))
            .collect()
    }

    /// Gives a slot a value of this shape, for which it makes a variable if there is anything to keep.
    fn define(&mut self, env: &mut Env, slot: Slot, shape: Option<Shape>) -> Option<Var> {
        let value = match shape {
            None => Value::null(),
            Some(shape) if self.code.cell(slot).is_some() || shape.is_trivial(self.program) => {
                Value::trivial(shape)
            }
            Some(shape) => self.variable(slot, shape),
        };
        let var = value.var();
        self.put(env, slot, value);
        var
    }

    /// Defines a slot by its type.
    fn fill(&mut self, env: &mut Env, slot: Slot) -> Option<Var> {
        self.define(env, slot, Some(Shape::of_type(self.code.slot(slot).ty)))
    }

    /// Defines a slot as a test has found it. A value that can be copied stays where it was, too.
    fn narrow(&mut self, env: &mut Env, slot: Slot, shape: Option<Shape>) -> Option<Var> {
        let before = held(env, slot);
        let var = self.define(env, slot, shape);
        if before.value.shape.as_ref().is_some_and(|shape| !self.is_used_up_by_tests(shape)) {
            env.set(
                slot.index(),
                Held { root: before.root.or(before.value.var()), ..held(env, slot) },
            );
        }
        var
    }

    fn is_used_up_by_tests(&self, shape: &Shape) -> bool {
        shape.is_moved(self.program) || self.plan.owns_extern(shape.base)
    }

    fn put(&self, env: &mut Env, slot: Slot, value: Value) {
        let must_go_on =
            |shape: &Shape| shape.states.iter().any(|&state| self.program[state].must_go_on());
        let is_notable = value
            .shape
            .as_ref()
            .is_some_and(|shape| must_go_on(shape) || self.plan.owns_extern(shape.base));
        env.set(slot.index(), Held { value, root: None, is_notable });
    }

    fn variable(&mut self, slot: Slot, shape: Shape) -> Value {
        let method = self.code.method.map(|method| &self.program[method]);
        let place_name = |place| match place {
            Place::Local(local) => Some(method?.body()?.locals[local.index()].name.text.clone()),
            Place::Field(field) => {
                Some(self.program[method?.class?].fields[field.index()].name.text.clone())
            }
        };
        let holder = self.code.slot(slot).holder;
        let name = match (holder, shape.base) {
            (Holder::Place(place) | Holder::ValueOf(place), _) => place_name(place),
            (Holder::Error, _) => Some("error".into()),
            (_, Base::Class(class)) => Some(self.program[class].name.text.clone()),
            (Holder::ResultOf(_) | Holder::Answer, _) => Some("result".into()),
            _ => None,
        };
        let field = self.code.fields.get(slot.index()).copied();
        let is_temporary = !matches!(holder, Holder::Place(_));
        self.add_variable(VarInfo {
            name: name.unwrap_or_else(|| "value".into()),
            shape,
            place: slot.index(),
            field,
            is_temporary,
        })
    }

    /// A variable that no slot has.
    fn temporary(&mut self, name: &str, shape: Shape) -> Value {
        let place = self.code.slots.len() + self.vars.len();
        self.add_variable(VarInfo {
            name: name.into(),
            shape,
            place,
            field: None,
            is_temporary: true,
        })
    }

    fn add_variable(&mut self, info: VarInfo) -> Value {
        let value = Value::of_var(Var(self.vars.len()), info.shape.clone());
        self.vars.push(info);
        value
    }

    fn gives_sides(&self) -> bool {
        self.job.role.interface().is_some_and(|interface| interface.gives_choice())
    }
}

fn held(env: &Env, slot: Slot) -> Held {
    env.get(slot.index()).cloned().unwrap_or(Held {
        value: Value::null(),
        root: None,
        is_notable: false,
    })
}

fn is_swapped(edges: &[Edge]) -> bool {
    edges[0].is_else && !edges[1].is_else
}

fn in_source_order(condition: Value, yes: Block, no: Block, edges: &[Edge]) -> Step {
    if is_swapped(edges) {
        Step::If(condition.negated(), no, yes)
    } else {
        Step::If(condition, yes, no)
    }
}

/// Puts together the sides that go to one label with the same `effect`. Those without one cannot happen.
fn group_sides<T: Clone + Eq + std::hash::Hash>(
    edges: &[Edge],
    mut effect: impl FnMut(usize) -> Option<T>,
) -> Vec<(Vec<usize>, T)> {
    let mut groups: Vec<(Vec<usize>, T)> = Vec::new();
    let mut positions = OrderedMap::default();
    for (side, edge) in edges.iter().enumerate() {
        let Some(effect) = effect(side) else { continue };
        let position = match edge.to {
            Destination::Label(label) => {
                *positions.entry((label, effect.clone())).or_insert(groups.len())
            }
            _ => groups.len(),
        };
        match groups.get_mut(position) {
            Some((sides, _)) => sides.push(side),
            None => groups.push((vec![side], effect)),
        }
    }
    groups
}

/// The value of a result on one side.
fn side_value(base: Base, side: usize, payload: Option<Value>) -> Value {
    let kind = match base {
        Base::Enum(id) => ValueKind::Label(id, side, payload.map(Box::new)),
        _ => ValueKind::Literal(crate::program::Literal::Bool(side == 0)),
    };
    Value::plain(kind, base)
}
