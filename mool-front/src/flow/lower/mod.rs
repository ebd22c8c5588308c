//! Resolved bodies to [`Code`].

mod expr;
mod stmt;

use super::code::{
    Call, Callee, Code, Context, Destination, Edge, Holder, Label, Loss, Op, Outcome, Slot,
    SlotInfo, Then, Value, ValueKind,
};
use super::effects::Effects;
use crate::ordered::OrderedMap;
use crate::program::{Base, Local, LocalId, Main, MethodId, Place, Program, Type};
use crate::source::Span;

pub fn method(program: &Program, effects: &[Effects], context: &Context, method: MethodId) -> Code {
    let mut lowering = Lowering::new(program, effects, context, Some(method));
    if let Some(body) = program[method].body() {
        lowering.statements(&body.block);
        let gives_nothing = matches!(program[method].result.base, Base::Unit | Base::Error);
        let to =
            if gives_nothing { Destination::Exit(Outcome::Side(0)) } else { Destination::Nowhere };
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
) -> Code {
    let mut lowering = Lowering::new(program, effects, context, Some(method));
    let (declared, span) = (&program[method], program[method].name.span);
    let fields = lowering.code.fields.len() as u32;
    let args = (fields..lowering.floor().0)
        .map(|param| Value { kind: ValueKind::Read(Slot(param)), span })
        .collect();
    let callee = Callee::Own((0..fields).map(Slot).collect());
    let edges = program.sides(declared.result).map(|sides| lowering.answers(sides, span));
    let result = lowering.temporary(Holder::ResultOf(method), declared.result, span);
    let then = edges.map_or(Then::Value(result), Then::Test);
    let failure = lowering.failure(method, span);
    lowering.ops.push(Op::Call(Box::new(Call {
        callee,
        method,
        args,
        then,
        failure,
        span,
        name: span,
    })));
    lowering.ops.push(Op::Jump(exit(Outcome::Side(0), Some(result), span)));
    lowering.finish()
}

/// `new Main().main()`, in which a failure is a fault.
pub fn start(program: &Program, main: Main) -> Code {
    let mut lowering = Lowering::new(program, &[], &Context::Linear, None);
    let class = &program[main.class];
    let ty = Type { base: Base::Class(main.class), state: class.start, nullable: false };
    let object = lowering.temporary(Holder::Main, ty, class.name.span);
    let mut end = class.name.span;
    for method in class.constructor.into_iter().chain(main.method) {
        let span = program[method].name.span;
        let (callee, result) = if program.is_constructor(method) {
            (Callee::New(main.class), object)
        } else {
            end = span;
            let result = lowering.temporary(Holder::ResultOf(method), program[method].result, span);
            (Callee::On { receiver: object, temporary: false, span }, result)
        };
        let error = program[method].throws.map(|ty| lowering.temporary(Holder::Error, ty, span));
        let (failed, end) = (lowering.label(), lowering.label());
        let failure = error.map(|_| Edge { carries: error, ..goto(failed, span) });
        let call = Call {
            callee,
            method,
            args: Vec::new(),
            then: Then::Value(result),
            failure,
            span,
            name: span,
        };
        let head = vec![Op::Call(Box::new(call)), Op::Jump(goto(end, span))];
        let arms = Vec::from_iter(error.map(|error| (failed, vec![Op::Fault { error, method }])));
        lowering.ops.push(Op::Fork { head, arms, end });
    }
    lowering.ops.push(Op::Jump(Edge { loss: Loss::Unused, ..exit(Outcome::Side(0), None, end) }));
    lowering.finish()
}

struct Lowering<'a> {
    program: &'a Program,
    effects: &'a [Effects],
    code: Code,
    /// The list being written.
    ops: Vec<Op>,
    locals: &'a [Local],
    slots: OrderedMap<Place, Slot>,
    /// The top and the exit of each loop around this point.
    loops: Vec<(Label, Label)>,
    catches: Vec<(Base, Label, Slot)>,
    in_spawn: bool,
    /// Since the outermost `spawn` began, which may then have taken anything.
    has_doubted_everything: bool,
    /// The places named so far, and whether each was assigned there.
    mentions: Vec<(Slot, bool)>,
}

impl<'a> Lowering<'a> {
    fn new(
        program: &'a Program,
        effects: &'a [Effects],
        context: &Context,
        method: Option<MethodId>,
    ) -> Self {
        let fields =
            method.map(|method| effects[method.index()].touched.clone()).unwrap_or_default();
        let (slots, floors, body) = Default::default();
        let code = Code { method, fields: fields.clone(), slots, floors, statements: 0, body };
        let locals =
            method.and_then(|method| program[method].body()).map_or(&[][..], |body| &body.locals);
        let (ops, slots, loops, catches, mentions) = Default::default();
        let mut lowering = Self {
            program,
            effects,
            code,
            ops,
            locals,
            slots,
            loops,
            catches,
            in_spawn: false,
            has_doubted_everything: false,
            mentions,
        };
        let Some((method, class)) =
            method.and_then(|method| Some((&program[method], &program[program[method].class?])))
        else {
            return lowering;
        };
        for &id in &*fields {
            let (field, place) = (&class.fields[id.index()], Place::Field(id));
            let holder = if context.is_cell(id) { Holder::Cell(id) } else { Holder::Place(place) };
            let slot = lowering.add_slot(SlotInfo {
                holder,
                ty: field.ty,
                asks: field.ty.state,
                span: field.name.span,
            });
            lowering.slots.insert(place, slot);
        }
        for (param, id) in method.params.iter().zip(0..) {
            lowering.declare(LocalId(id), param.ty);
        }
        lowering
    }

    fn finish(self) -> Code {
        Code { body: self.ops, ..self.code }
    }

    fn floor(&self) -> Slot {
        Slot(self.code.slots.len() as u32)
    }

    fn add_slot(&mut self, info: SlotInfo) -> Slot {
        let slot = self.floor();
        self.code.slots.push(info);
        slot
    }

    fn temporary(&mut self, holder: Holder, ty: Type, span: Span) -> Slot {
        self.add_slot(SlotInfo { holder, ty, asks: ty.state, span })
    }

    /// Gives a local its slot, which a caller or a pattern fills with a value of type `ty`.
    fn declare(&mut self, local: LocalId, ty: Type) -> Slot {
        let place = Place::Local(local);
        let (asks, span) = self
            .locals
            .get(local.index())
            .map_or_else(Default::default, |local| (local.ty.state, local.name.span));
        let slot = self.add_slot(SlotInfo { holder: Holder::Place(place), ty, asks, span });
        self.slots.insert(place, slot);
        slot
    }

    fn mention(&mut self, place: Place, assigned: bool) -> Slot {
        let slot = self.slots[&place];
        self.mentions.push((slot, assigned));
        slot
    }

    /// A label at which the slots that exist now are kept.
    fn label(&mut self) -> Label {
        self.code.floors.push(self.floor());
        Label(self.code.floors.len() as u32 - 1)
    }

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

    /// The exits for a result that is not known until it is tested.
    fn answers(&mut self, sides: usize, span: Span) -> Vec<Edge> {
        let base = self.result().base;
        let answer = |side| {
            let carries =
                self.program.payload(base, side).map(|ty| self.temporary(Holder::Answer, ty, span));
            exit(Outcome::Side(side), carries, span)
        };
        (0..sides).map(answer).collect()
    }

    fn result(&self) -> Type {
        self.code.method.map_or(Type::plain(Base::Unit), |method| self.program[method].result)
    }

    fn failure(&mut self, method: MethodId, span: Span) -> Option<Edge> {
        let error = self.program[method].throws?;
        Some(self.raise(error.base, Loss::Failure(method), span))
    }

    /// The way that an error of this type takes from here.
    fn raise(&mut self, error: Base, loss: Loss, span: Span) -> Edge {
        let declared = self.code.method.and_then(|method| self.program[method].throws);
        let (to, slot) = match (self.catches.iter().rfind(|catch| catch.0 == error), declared) {
            (Some(&(_, label, slot)), _) => (Destination::Label(label), slot),
            (None, Some(ty)) if ty.base == error && !self.in_spawn => {
                (Destination::Exit(Outcome::Failure), self.temporary(Holder::Error, ty, span))
            }
            (None, _) => (
                Destination::Nowhere,
                self.temporary(Holder::Error, Type::plain(Base::Error), span),
            ),
        };
        Edge { carries: Some(slot), ..Edge::new(to, loss, span) }
    }
}

fn goto(label: Label, span: Span) -> Edge {
    Edge::new(Destination::Label(label), Loss::Scope, span)
}

fn either(yes: Label, no: Label, span: Span) -> [Edge; 2] {
    [goto(yes, span), Edge { is_else: true, ..goto(no, span) }]
}

fn exit(outcome: Outcome, carries: Option<Slot>, span: Span) -> Edge {
    Edge { carries, ..Edge::new(Destination::Exit(outcome), Loss::Jump("return"), span) }
}
