//! Turns a resolved body into a [`LoweredBody`], whose terms `ir` defines.
//!
//! Each call and each branch becomes an op of its own, in the order of evaluation, and every way
//! out of a scope becomes an edge. A call in a condition is itself the branch, so that each side of
//! its result can leave the receiver in another state. For example,
//!
//! ```text
//! int count(File f) { if (f.eof()) return 0; return f.size() + 1; }
//! ```
//!
//! becomes this, less its `Reach` ops. Slot 0 is `f`.
//!
//! ```text
//! Fork {
//!     head: Call eof on slot 0, tested: true goes to join 1, false to join 0
//!     arm at join 1: Assign slot 1 = 0; Jump to the exit, carrying slot 1
//!     end: join 0
//! }
//! Call size on slot 0, kept in slot 3
//! Assign slot 2 = slot 3 + 1
//! Jump to the exit, carrying slot 2, which releases slots 0 and 3
//! ```

mod call;
mod expr;
mod finally;
mod loops;
mod stmt;
mod switch;

use crate::flow::effects::Effects;
use crate::flow::ir::{
    CallKind, CallOp, Context, Destination, Edge, JoinId, Loss, LoweredBody, Op, ResultUse, Rvalue,
    Slot, SlotInfo, SlotKind, SlotMention, Slots,
};
use crate::ordered::OrderedMap;
use crate::program::{Base, FieldId, Local, LocalId, Main, MethodId, Mode, Place, Program, Type};
use crate::source::Span;
use crate::usage::Outcome;

pub fn method(
    program: &Program,
    effects: &[Effects],
    context: &Context,
    method: MethodId,
) -> LoweredBody {
    let mut lowering = Lowering::for_method(program, effects, context, method);
    if let Some(body) = program[method].body() {
        lowering.statements(&body.block);
        // If a method with a result can run off its end, the resolver has reported that.
        let to = match program[method].result.base {
            Base::Unit | Base::Error => Destination::Exit(Outcome::Side(0)),
            _ => Destination::Nowhere,
        };
        lowering.ops.push(Op::Jump(Edge::new(to, Loss::Scope, body.block.end)));
    }
    lowering.finish()
}

/// A body that self-calls `method` with its own arguments, and ends as that does.
pub fn forwarder(
    program: &Program,
    effects: &[Effects],
    context: &Context,
    method: MethodId,
) -> LoweredBody {
    let mut lowering = Lowering::for_method(program, effects, context, method);
    let ty = program[method].result;
    let span = program[method].name.span;
    let params = lowering.body.param_slots(program);
    let args = params.map(|param| Rvalue::read(param, span)).collect();
    let kind = CallKind::SelfCall(lowering.body.field_slots().collect());
    let exits = program.sides(ty).map(|sides| lowering.exit_for_each_side(sides, span));
    let kept = lowering.temporary(SlotKind::ResultOf(method), ty, span);
    let result = exits.map_or(ResultUse::Kept(kept), ResultUse::Tested);
    let failure = lowering.failure_edge(method, span);
    let call = CallOp { kind, method, args, result, failure, span, name: span };
    lowering.ops.push(Op::Call(Box::new(call)));
    lowering.ops.push(Op::Jump(exit(Outcome::Side(0), Slots::one(kept), span)));
    lowering.finish()
}

/// `new Main().main()`, in which a failure is a fault.
pub fn start(program: &Program, main: Main) -> LoweredBody {
    let mut lowering = Lowering::new(program, &[]);
    let class = &program[main.class];
    let ty = program.new_object_type(main.class);
    let object = lowering.temporary(SlotKind::Main, ty, class.name.span);
    let mut end = class.name.span;
    if let Some(constructor) = class.constructor {
        lowering.call_or_fault(CallKind::New(main.class), constructor, object);
    }
    if let Some(method) = main.method {
        end = program[method].name.span;
        let result = lowering.temporary(SlotKind::ResultOf(method), program[method].result, end);
        let kind = CallKind::Outside { receiver: object, is_temporary: false, span: end };
        lowering.call_or_fault(kind, method, result);
    }
    let edge = Edge::new(Destination::Exit(Outcome::Side(0)), Loss::Unused, end);
    lowering.ops.push(Op::Jump(edge));
    lowering.finish()
}

struct Lowering<'a> {
    program: &'a Program,
    effects: &'a [Effects],
    body: LoweredBody,
    /// The list being written.
    ops: Vec<Op>,
    locals: &'a [Local],
    slots: OrderedMap<Place, Slot>,
    targets: Targets,
    /// Since the outermost `spawn` began, which may then have taken anything.
    has_poisoned_everything: bool,
    /// What counts against the limit on copies of `finally` blocks.
    repeated_statements: usize,
    /// The places named so far, from which each loop takes its own.
    mentions: Vec<SlotMention>,
}

/// Where `break`, `continue` and a failure go from this point. None of them leaves a thread.
#[derive(Default)]
struct Targets {
    /// From the outermost to the innermost.
    loops: Vec<LoopTarget>,
    catches: Vec<CatchTarget>,
    finally_blocks: Vec<finally::FinallyTarget>,
    /// The fields whose elements a `for` lends.
    lent_fields: Vec<Loan>,
    in_spawn: bool,
}

/// A field that a call or a `for` is lent, or that comes back from a call.
#[derive(Clone, Copy)]
struct Loan {
    field: FieldId,
    mode: Mode,
    span: Span,
}

#[derive(Clone, Copy)]
struct LoopTarget {
    /// Where `continue` goes.
    next: JoinId,
    end: JoinId,
}

#[derive(Clone, Copy)]
struct CatchTarget {
    error: Base,
    join: JoinId,
    binding: Slot,
}

impl<'a> Lowering<'a> {
    fn new(program: &'a Program, effects: &'a [Effects]) -> Self {
        Self {
            program,
            effects,
            body: LoweredBody::default(),
            ops: Vec::new(),
            locals: &[],
            slots: OrderedMap::default(),
            targets: Targets::default(),
            has_poisoned_everything: false,
            repeated_statements: 0,
            mentions: Vec::new(),
        }
    }

    /// Starts with the slots of the fields that the method touches, and of its parameters.
    fn for_method(
        program: &'a Program,
        effects: &'a [Effects],
        context: &Context,
        id: MethodId,
    ) -> Self {
        let mut lowering = Self::new(program, effects);
        let method = &program[id];
        let touched = &effects[id.index()].touched;
        lowering.body.method = Some(id);
        lowering.body.fields = touched.clone();
        if let Some(body) = method.body() {
            lowering.locals = &body.locals;
        }
        if let Some(class) = method.class {
            for &id in touched.iter() {
                let field = &program[class].fields[id.index()];
                let place = Place::Field(id);
                let kind =
                    if context.is_cell(id) { SlotKind::Cell(id) } else { SlotKind::Place(place) };
                let ty = field.ty;
                let span = field.name.span;
                lowering.add_place(
                    place,
                    SlotInfo { kind, ty, declared_state: ty.state, lending: None, span },
                );
            }
        }
        for (position, param) in method.params.iter().enumerate() {
            // The body has the parameter as a local, unless a syntax error has left no body.
            let local = lowering.locals.get(position).unwrap_or(param);
            lowering.add_local(LocalId(position as u32), local, param.ty);
        }
        lowering
    }

    fn finish(self) -> LoweredBody {
        LoweredBody { ops: self.ops, ..self.body }
    }

    /// The next slot to be made. Releasing from it ends the scope of all that is made from now on.
    fn floor(&self) -> Slot {
        Slot::at(self.body.slots.len())
    }

    fn add_slot(&mut self, info: SlotInfo) -> Slot {
        let slot = self.floor();
        self.body.slots.push(info);
        slot
    }

    fn add_place(&mut self, place: Place, info: SlotInfo) -> Slot {
        let slot = self.add_slot(info);
        self.slots.insert(place, slot);
        slot
    }

    /// Gives a local its slot, which a caller or a pattern fills with a value of type `ty`.
    fn add_local(&mut self, id: LocalId, local: &Local, ty: Type) -> Slot {
        let place = Place::Local(id);
        let declared_state = local.ty.state;
        let span = local.name.span;
        let kind = SlotKind::Place(place);
        let lending = local.mode.lending();
        self.add_place(place, SlotInfo { kind, ty, declared_state, lending, span })
    }

    fn temporary(&mut self, kind: SlotKind, ty: Type, span: Span) -> Slot {
        self.add_slot(SlotInfo { kind, ty, declared_state: ty.state, lending: None, span })
    }

    fn temporaries(&mut self, kind: SlotKind, types: &[Type], span: Span) -> Slots {
        let first = self.floor();
        for &ty in types {
            self.temporary(kind, ty, span);
        }
        Slots::between(first, self.floor())
    }

    /// Gives the slot of a place, and notes that the loops around this point name it.
    fn mention(&mut self, place: Place, assigned: bool) -> Slot {
        let slot = self.slots[&place];
        self.mentions.push(SlotMention { slot, assigned });
        slot
    }

    /// A join point at which the slots that exist now stay in scope.
    fn join_point(&mut self) -> JoinId {
        self.join_point_at(self.floor())
    }

    fn join_point_at(&mut self, floor: Slot) -> JoinId {
        let id = JoinId(self.body.floors.len() as u32);
        self.body.floors.push(floor);
        id
    }

    /// Gives the ops that `write` writes, as a list of their own.
    fn nested(&mut self, write: impl FnOnce(&mut Self)) -> Vec<Op> {
        let outer = std::mem::take(&mut self.ops);
        write(self);
        std::mem::replace(&mut self.ops, outer)
    }

    fn release(&mut self, floor: Slot, loss: Loss, span: Span) {
        if floor < self.floor() {
            self.ops.push(Op::Release { floor, loss, span });
        }
    }

    /// The edges of a branch on a result that is returned, whichever side it is on.
    fn exit_for_each_side(&mut self, sides: usize, span: Span) -> Vec<Edge> {
        (0..sides).map(|side| self.return_edge(side, span, span)).collect()
    }

    /// The edge of a `return` at `span`, with slots for its `value`, or for what its label carries.
    fn return_edge(&mut self, side: usize, value: Span, span: Span) -> Edge {
        let edge = exit(Outcome::Side(side), Slots::default(), span);
        self.through_finally(edge)
            .unwrap_or_else(|| Edge { carries: self.result_slots(side, value), ..edge })
    }

    fn result_slots(&mut self, side: usize, span: Span) -> Slots {
        let result = self.result_type();
        let types = match self.program.sides(result) {
            Some(_) => self.program.payload(result.base, side),
            None => &[result],
        };
        self.temporaries(SlotKind::ReturnValue, types, span)
    }

    fn result_type(&self) -> Type {
        self.body.method.map_or(Type::plain(Base::Unit), |method| self.program[method].result)
    }

    /// Where a failure of the call at `span` goes, if `method` can fail.
    fn failure_edge(&mut self, method: MethodId, span: Span) -> Option<Edge> {
        let error = self.program[method].throws?;
        Some(self.error_edge(error.base, Loss::Failure(method), span))
    }

    /// Where an error of this type goes from here: to a `catch`, or out of the method.
    fn error_edge(&mut self, error: Base, loss: Loss, span: Span) -> Edge {
        if let Some(catch) = self.targets.catches.iter().rfind(|catch| catch.error == error) {
            let carries = Slots::one(catch.binding);
            let edge = Edge { carries, ..Edge::new(Destination::Join(catch.join), loss, span) };
            return self.through_finally(edge).unwrap_or(edge);
        }
        let throws = self.body.method.and_then(|method| self.program[method].throws);
        let (to, ty) = match throws {
            Some(ty) if ty.base == error && !self.targets.in_spawn => {
                (Destination::Exit(Outcome::Failure), ty)
            }
            // The resolver has reported it as uncaught.
            _ => (Destination::Nowhere, Type::plain(Base::Error)),
        };
        let edge = Edge::new(to, loss, span);
        self.through_finally(edge).unwrap_or_else(|| Edge {
            carries: self.temporaries(SlotKind::Error, &[ty], span),
            ..edge
        })
    }

    /// A call without arguments, whose failure stops the program.
    fn call_or_fault(&mut self, kind: CallKind, method: MethodId, result: Slot) {
        let span = self.program[method].name.span;
        let mut failure = None;
        let mut arms = Vec::new();
        if let Some(ty) = self.program[method].throws {
            let error = self.temporary(SlotKind::Error, ty, span);
            let failed = self.join_point();
            failure = Some(Edge { carries: Slots::one(error), ..goto(failed, span) });
            arms.push((failed, vec![Op::Fault { error, method }]));
        }
        let end = self.join_point();
        let result = ResultUse::Kept(result);
        let call = CallOp { kind, method, args: Vec::new(), result, failure, span, name: span };
        let head = vec![Op::Call(Box::new(call)), Op::Jump(goto(end, span))];
        self.ops.push(Op::Fork { head, arms, end });
    }
}

fn goto(join: JoinId, span: Span) -> Edge {
    Edge::new(Destination::Join(join), Loss::Scope, span)
}

/// The edges of a condition.
fn either(yes: JoinId, no: JoinId, span: Span) -> [Edge; 2] {
    [goto(yes, span), Edge { is_else: true, ..goto(no, span) }]
}

fn exit(outcome: Outcome, carries: Slots, span: Span) -> Edge {
    Edge { carries, ..Edge::new(Destination::Exit(outcome), Loss::Jump("return"), span) }
}
