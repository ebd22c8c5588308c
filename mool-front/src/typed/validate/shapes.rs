//! Each value fits where it goes.

use crate::ordered::{OrderedMap, sorted_unique};
use crate::program::{Base, FieldId, Lending, Program, StateId, Type};
use crate::typed::error::{Broken, OrBroken, ensure};
use crate::typed::{
    Answer, Arm, CallStep, Ending, Exit, Function, Invocation, Join, JoinId, Layout, Outcome,
    Pattern, Receiver, Returns, Role, Shape, Step, Success, Target, Value, ValueKind, Var, VarKind,
    dump,
};

pub fn check(program: &Program, layouts: &[Layout], function: &Function) -> Result<(), Broken> {
    let mut checker = Checker { program, layouts, function, joins: OrderedMap::default() };
    checker.params()?;
    checker.block(&function.body)
}

struct Checker<'a> {
    program: &'a Program,
    layouts: &'a [Layout],
    function: &'a Function,
    joins: OrderedMap<JoinId, &'a Join>,
}

impl<'a> Checker<'a> {
    fn params(&self) -> Result<(), Broken> {
        let declared = self.function.role.interface().map_or(&[][..], |it| &it.params);
        same_count("parameters", self.function.params.len(), declared.len())?;
        for (&var, param) in self.function.params.iter().zip(declared) {
            self.binds("a parameter", var, &Shape::of_type(param.ty))?;
        }
        Ok(())
    }

    fn block(&mut self, block: &'a [Step]) -> Result<(), Broken> {
        for step in block {
            for value in step.values() {
                self.value(value)?;
            }
            self.step(step)?;
            for inner in step.blocks() {
                self.block(inner)?;
            }
        }
        Ok(())
    }

    fn step(&mut self, step: &'a Step) -> Result<(), Broken> {
        match step {
            Step::Let(var, value) => self.fits("a definition", value, self.shape(*var)),
            Step::Assign(value, place) => {
                let home = place.var().filter(|var| {
                    self.function.vars[var.0].kind == VarKind::Borrowed(Lending::Mutable)
                });
                self.fits(
                    "an assignment",
                    value,
                    self.shape(home.or_broken("what is assigned is not lent as `&mut`")?),
                )
            }
            Step::Store(field, value) => self.fits("a store", value, self.own_field(*field)?),
            Step::Print { value, .. } | Step::Fault(value, _) => present(value).map(|_| ()),
            Step::Separate { from, taken, left } => {
                ensure(
                    self.shape(*left).optional,
                    "what is left of a moved value is not optional",
                )?;
                let from = from.shape.as_ref().or_broken("`null` is separated")?;
                self.binds("a separated value", *taken, from)
            }
            Step::Drop(value) | Step::Keep(value) => {
                ensure(value.var().is_some(), "what is dropped or kept is no variable")
            }
            Step::Call(call) => self.call(call),
            Step::Spawn { captures, .. } => captures
                .iter()
                .try_for_each(|(var, value)| self.fits("a capture", value, self.shape(*var))),
            Step::Block(join, _) => {
                self.joins.insert(join.id, join);
                Ok(())
            }
            Step::Loop(repeated) => {
                self.joins.insert(repeated.top.id, &repeated.top);
                if let Some(each) = &repeated.each {
                    let element = self
                        .program
                        .element(present(&each.list)?.base)
                        .or_broken("a `for` is over no list")?;
                    self.binds("an element", each.element, &Shape::of_type(element))?;
                }
                self.jump(repeated.top.id, &repeated.start)
            }
            Step::If(condition, ..) => {
                self.fits("a condition", condition, &Shape::plain(Base::Bool))
            }
            Step::IfSet(test) => {
                let shape = test.subject.shape.as_ref().filter(|shape| shape.optional);
                let shape = shape.or_broken("a test for `null` has one outcome only")?;
                self.binds("a tested value", test.var, &shape.present())
            }
            Step::Split(object, cases) => {
                let states = cases.iter().map(|(state, ..)| state);
                ensure(states.eq(present(object)?.states.iter()), "a split has the wrong states")?;
                cases.iter().try_for_each(|&(state, var, _)| {
                    self.binds("a split object", var, &Shape::of_state(self.program, state))
                })
            }
            Step::Switch(subject, arms) => self.switch(subject, arms),
            Step::Jump(jump) => self.jump(jump.to, &jump.args),
            Step::Exit(exit) => self.exit(exit),
            Step::Do(_) | Step::EndOfThread => Ok(()),
        }
    }

    fn value(&self, value: &Value) -> Result<(), Broken> {
        let operands = value.operands();
        for operand in &operands {
            self.value(operand)?;
        }
        match &value.kind {
            ValueKind::Literal(_) => Ok(()),
            ValueKind::This => {
                let state = self.function.role.shared_state().or_broken("`this` is not shared")?;
                self.fits("`this`", value, &Shape::of_state(self.program, state))
            }
            ValueKind::Var { var, .. } => {
                let has_its_shape = value.shape.as_ref() == Some(self.shape(*var));
                ensure(has_its_shape, "a use has another shape than its variable")
            }
            ValueKind::Field(field) => {
                let has_its_shape = value.shape.as_ref() == Some(self.own_field(*field)?);
                ensure(has_its_shape, "a read has another shape than its field")
            }
            ValueKind::Known(stored) => {
                let stored =
                    stored.shape.as_ref().filter(|&stored| Some(stored) != value.shape.as_ref());
                self.fits(
                    "what is known",
                    value,
                    stored.or_broken("nothing more is known of a value")?,
                )
            }
            ValueKind::IsNull(option) => {
                let is_optional = option.shape.as_ref().is_some_and(|shape| shape.optional);
                ensure(is_optional, "a value is used as optional, but is not")
            }
            ValueKind::Label(id, side, values) => self.each_fits(
                "values of a label",
                values,
                self.program.payload(Base::Enum(*id), *side),
            ),
            ValueKind::Collection(elements) => {
                let element = self
                    .program
                    .element(present(value)?.base)
                    .or_broken("a literal is no collection")?;
                self.each_fits("elements", elements, &vec![element; elements.len()])
            }
            ValueKind::Builtin(call) => {
                call.receiver.as_ref().map(present).transpose()?;
                self.each_fits("arguments", &call.args, &call.used.params)
            }
            ValueKind::Call(invocation) => {
                let interface = &invocation.interface;
                let (Returns::Whole(ending), None) = (&interface.returns, &interface.failure)
                else {
                    return Err(Broken::new("a call with several outcomes is used as a value"));
                };
                same_count(
                    "places in a result",
                    0,
                    self.places(ending).len() + ending.returned.len(),
                )?;
                self.invocation(invocation)
            }
            ValueKind::Not(_) | ValueKind::And(_) | ValueKind::Or(_) => {
                self.all_fit(&operands, Base::Bool)
            }
            ValueKind::Negate(..) | ValueKind::Arithmetic(..) => self.all_fit(&operands, Base::Int),
            ValueKind::Compare(_, pair) => self.all_fit(&operands, present(&pair[0])?.base),
            ValueKind::Concat(parts) => parts.iter().try_for_each(|part| present(part).map(|_| ())),
        }
    }

    fn jump(&self, to: JoinId, args: &[Value]) -> Result<(), Broken> {
        let params = &self.joins.get(&to).or_broken("a jump has no target")?.params;
        same_count("arguments of a jump", args.len(), params.len())?;
        for (arg, &param) in args.iter().zip(params) {
            self.fits("an argument of a jump", arg, self.shape(param))?;
        }
        Ok(())
    }

    fn switch(&self, subject: &Value, arms: &[Arm]) -> Result<(), Broken> {
        let base = present(subject)?.base;
        let sides = self.program.sides(Type::plain(base)).or_broken("a switch is on no enum")?;
        covers(arms, (0..sides).collect())?;
        for arm in arms {
            for &side in &arm.sides {
                let values = self.program.payload(base, side).to_vec();
                self.pattern(&arm.pattern, &Ending { values, ..Ending::default() })?;
            }
        }
        Ok(())
    }

    fn invocation(
        &self,
        Invocation { target, interface, args, .. }: &Invocation,
    ) -> Result<(), Broken> {
        same_count("arguments", args.len(), interface.params.len())?;
        for (arg, param) in args.iter().zip(&interface.params) {
            self.fits("an argument", arg, &Shape::of_type(param.ty))?;
        }
        match target {
            Target::Object(receiver) => {
                let is_in_state = match *present(receiver)?.states {
                    [state] => interface.receiver.state() == Some(state),
                    _ => false,
                };
                ensure(is_in_state, "a receiver is not in the state of its method")
            }
            Target::Helper(_, values) => {
                same_count("inputs", values.len(), interface.inputs.len())?;
                let mut pairs = values.iter().zip(&interface.inputs);
                pairs.try_for_each(|(value, input)| self.fits("an input", value, &input.shape))
            }
            Target::New(_) | Target::Extern => {
                ensure(interface.receiver == Receiver::None, "a method is called on nothing")
            }
        }
    }

    fn call(&self, call: &CallStep) -> Result<(), Broken> {
        self.invocation(&call.invocation)?;
        let interface = &call.invocation.interface;
        match (&call.failure, &interface.failure) {
            (Some(arm), Some(ending)) => self.pattern(&arm.pattern, ending)?,
            (None, None) => {}
            _ => return Err(Broken::new("a call and its interface disagree on failing")),
        }
        match (&call.success, &interface.returns) {
            (Success::Never, Returns::Never) => Ok(()),
            (Success::Next(pattern), Returns::Whole(ending)) => self.pattern(pattern, ending),
            (Success::Sides(arms), Returns::Whole(ending)) if arms.len() == 1 => {
                self.pattern(&arms[0].pattern, ending)
            }
            (Success::Sides(arms), Returns::Choice(endings)) => {
                covers(arms, (0..endings.len()).filter(|&side| endings[side].is_some()).collect())?;
                for arm in arms {
                    for ending in arm.sides.iter().flat_map(|&side| &endings[side]) {
                        self.pattern(&arm.pattern, ending)?;
                    }
                }
                Ok(())
            }
            _ => Err(Broken::new("a call and its interface disagree on succeeding")),
        }
    }

    fn pattern(&self, pattern: &Pattern, ending: &Ending) -> Result<(), Broken> {
        let places = self.places(ending);
        same_count("places in a result", pattern.places.len(), places.len())?;
        for (&var, shape) in pattern.places.iter().zip(&places) {
            self.binds("a place in a result", var, shape)?;
        }
        if !pattern.values.is_empty() {
            same_count("values in a result", pattern.values.len(), ending.values.len())?;
        }
        same_count("arguments that come back", pattern.returned.len(), ending.returned.len())?;
        let mut parts = pattern
            .values
            .iter()
            .zip(&ending.values)
            .chain(pattern.returned.iter().zip(&ending.returned));
        parts.try_for_each(|(&var, &ty)| self.binds("a result", var, &Shape::of_type(ty)))
    }

    /// What the caller gets besides the value: the receiver, or a helper's outputs.
    fn places(&self, ending: &Ending) -> Vec<Shape> {
        match ending.object(self.program) {
            Some(state) => vec![Shape::of_state(self.program, state)],
            None => ending.outputs.iter().map(|(_, shape)| shape.clone()).collect(),
        }
    }

    fn exit(&self, exit: &Exit) -> Result<(), Broken> {
        let role = &self.function.role;
        let Some(interface) = role.interface() else { return Ok(()) };
        let outcome = match (&exit.answer, interface.gives_choice()) {
            (Answer::Failure(_), _) => Outcome::Failure,
            (Answer::Whole(_), false) => Outcome::Side(0),
            (Answer::Side(side, _), true) => Outcome::Side(*side),
            _ => return Err(Broken::new("an exit and its interface disagree on being a choice")),
        };
        let ending = interface.ending(outcome).or_broken("an exit is not in the interface")?;

        // A constructor's result is the object, which is built from the fields.
        let builds = matches!(role, Role::Constructor(_)) && outcome != Outcome::Failure;
        if !builds && !ending.values.is_empty() {
            self.each_fits("values of an answer", exit.answer.values(), &ending.values)?;
        }
        self.each_fits("parameters that go back", &exit.returned, &ending.returned)?;
        let next =
            if builds { self.program.result_type(interface.method).state } else { ending.next };
        let wanted: Vec<(FieldId, &Shape)> = match next {
            Some(state) if Some(state) == interface.receiver.state() => {
                // The fields that it does not name stay as they are.
                let stored =
                    |&(field, _): &(FieldId, Value)| Ok((field, self.field(state, field)?));
                exit.fields.iter().map(stored).collect::<Result<_, Broken>>()?
            }
            Some(state) => {
                self.layouts[state.index()].fields.iter().map(|it| (it.field, &it.shape)).collect()
            }
            None => ending.outputs.iter().map(|(field, shape)| (*field, shape)).collect(),
        };
        same_count("fields of an exit", exit.fields.len(), wanted.len())?;
        for ((field, value), (wanted_field, shape)) in exit.fields.iter().zip(wanted) {
            ensure(*field == wanted_field, "an exit has the wrong fields")?;
            self.fits("a field of an exit", value, shape)?;
        }
        Ok(())
    }

    fn each_fits(&self, what: &str, values: &[Value], types: &[Type]) -> Result<(), Broken> {
        same_count(what, values.len(), types.len())?;
        let mut pairs = values.iter().zip(types);
        pairs.try_for_each(|(value, &ty)| {
            self.fits(&format!("one of the {what}"), value, &Shape::of_type(ty))
        })
    }

    fn shape(&self, var: Var) -> &'a Shape {
        &self.function.vars[var.0].shape
    }

    /// The shape in which the receiver stores a field.
    fn own_field(&self, field: FieldId) -> Result<&'a Shape, Broken> {
        let state = self.function.role.receiver().state();
        self.field(state.or_broken("a field is used without a receiver")?, field)
    }

    fn field(&self, state: StateId, field: FieldId) -> Result<&'a Shape, Broken> {
        let stored = self.layouts[state.index()].stored(field);
        Ok(&stored.or_broken("a field is used that its state does not store")?.shape)
    }

    /// A pattern converts nothing, so its variable has just the shape of what it is given.
    fn binds(&self, what: &str, var: Option<Var>, given: &Shape) -> Result<(), Broken> {
        match var {
            Some(var) if self.shape(var) != given => {
                Err(self.misfit(what, Some(given), self.shape(var)))
            }
            _ => Ok(()),
        }
    }

    fn all_fit(&self, operands: &[&Value], base: Base) -> Result<(), Broken> {
        operands.iter().try_for_each(|it| self.fits("an operand", it, &Shape::plain(base)))
    }

    /// Whether the generator can convert `value` to `wanted`.
    fn fits(&self, what: &str, value: &Value, wanted: &Shape) -> Result<(), Broken> {
        let has_state = |state: &StateId| match *wanted.states {
            [declared] => self.program.is_subtype(*state, declared),
            _ => wanted.states.binary_search(state).is_ok(),
        };
        let fits = match &value.shape {
            None => wanted.optional,
            Some(shape) => {
                shape.base == wanted.base
                    && (wanted.optional || !shape.optional)
                    && shape.states.iter().all(has_state)
            }
        };
        if fits { Ok(()) } else { Err(self.misfit(what, value.shape.as_ref(), wanted)) }
    }

    fn misfit(&self, what: &str, given: Option<&Shape>, wanted: &Shape) -> Broken {
        let given = given.map_or("null".to_owned(), |shape| dump::shape(self.program, shape));
        let wanted = dump::shape(self.program, wanted);
        Broken::new(format!("{what} is `{given}`, where `{wanted}` is needed"))
    }
}

fn present(value: &Value) -> Result<&Shape, Broken> {
    let shape = value.shape.as_ref().filter(|shape| !shape.optional);
    shape.or_broken("a value that is needed may be `null`")
}

fn same_count(what: &str, found: usize, wanted: usize) -> Result<(), Broken> {
    if found == wanted {
        return Ok(());
    }
    Err(Broken::new(format!("the number of {what} is {found}, where {wanted} is needed")))
}

/// Each of the sorted `sides` is in exactly one arm, and no other is in any.
fn covers(arms: &[Arm], sides: Vec<usize>) -> Result<(), Broken> {
    let found: Vec<usize> = arms.iter().flat_map(|arm| &arm.sides).copied().collect();
    let is_exact = found.len() == sides.len() && sorted_unique(found) == sides;
    ensure(is_exact, "the arms of a branch do not have each side once")
}
