//! The typed form as text, for those who work on the compiler. Nothing reads it back.
//!
//! A variable is its name and its number, as in `door_3`, and `last` marks its last use. A join point
//! is `j` and its number. The shape `Door[Shut | Open]?` is an optional object in one of two states.

use super::{
    Access, Answer, Arm, CallStep, Exit, Function, FunctionId, IfSet, Invocation, Join, Layout,
    Pattern, Role, Shape, Step, Success, Target, Typed, Value, ValueKind, Var, VarKind,
};
use crate::program::{Base, ClassId, FieldId, Literal, Program, StateId};

pub fn typed(program: &Program, typed: &Typed) -> String {
    let mut text = String::new();
    for (state, layout) in program.state_ids().zip(&typed.layouts) {
        let class = program[state].class;
        if layout.is_reached && !program[class].is_extern() && !program.is_over(state) {
            text += &state_layout(program, state, layout);
        }
    }
    for conversion in &typed.conversions {
        let from = state(program, conversion.from);
        let to = state(program, conversion.to);
        text += &format!("convert {from} to {to}\n");
    }
    for (id, function) in typed.functions.iter().enumerate() {
        let mut printer = Printer { program, function, text: String::new(), depth: 0 };
        printer.function(FunctionId(id));
        text += "\n";
        text += &printer.text;
    }
    text
}

pub fn var_name(function: &Function, var: Var) -> String {
    format!("{}_{}", function.vars[var.0].name, var.0)
}

pub fn shape(program: &Program, shape: &Shape) -> String {
    let mut text = program.base_name(shape.base).to_owned();
    if !shape.states.is_empty() {
        let states: Vec<String> = shape.states.iter().map(|&it| program.state_name(it)).collect();
        text += &format!("[{}]", states.join(" | "));
    }
    if shape.optional {
        text += "?";
    }
    text
}

fn state(program: &Program, state: StateId) -> String {
    shape(program, &Shape::of_state(program, state))
}

fn state_layout(program: &Program, id: StateId, layout: &Layout) -> String {
    let fields = list(&layout.fields, |stored| {
        let access = match stored.access {
            Access::Plain => "",
            Access::UnderLock => " under lock",
            Access::Concurrent => " concurrent",
        };
        let name = field_name(program, program[id].class, stored.field);
        format!("{name}: {}{access}", shape(program, &stored.shape))
    });
    let lock = if layout.has_lock { " with a lock" } else { "" };
    format!("state {} stores ({fields}){lock}\n", state(program, id))
}

fn field_name(program: &Program, class: ClassId, field: FieldId) -> &str {
    &program[class].fields[field.index()].name.text
}

fn list<T>(items: impl IntoIterator<Item = T>, show: impl FnMut(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(", ")
}

struct Printer<'a> {
    program: &'a Program,
    function: &'a Function,
    text: String,
    depth: usize,
}

impl Printer<'_> {
    fn function(&mut self, id: FunctionId) {
        let program = self.program;
        let function = self.function;
        let name = function.role.method().map_or(String::new(), |it| program.qualified_name(it));
        let params = list(&function.params, |&param| self.binding(param));
        let mut head = match &function.role {
            Role::Start => "start".to_owned(),
            Role::Constructor(_) => format!("constructor {name}({params})"),
            Role::Method(state, _) => {
                format!("method {name}({params}) in {}", program.state_name(*state))
            }
            Role::Helper(_) => format!("helper#{} {name}({params})", id.0),
        };
        if !function.fields.is_empty() {
            let fields = list(&function.fields, |&(_, var)| self.binding(Some(var)));
            head += &format!(" with fields ({fields})");
        }
        if function.locks {
            head += " locked";
        }
        self.block(&head, &function.body);
    }

    fn line(&mut self, line: &str) {
        self.text += &format!("{}{line}\n", "    ".repeat(self.depth));
    }

    fn block(&mut self, head: &str, steps: &[Step]) {
        self.line(&format!("{head}:"));
        self.depth += 1;
        for step in steps {
            self.step(step);
        }
        self.depth -= 1;
    }

    fn step(&mut self, step: &Step) {
        match step {
            Step::Let(var, value) => {
                self.line(&format!("let {} = {}", self.binding(Some(*var)), self.value(value)));
            }
            Step::Do(value) => self.line(&format!("do {}", self.value(value))),
            Step::Assign(value, place) => {
                self.line(&format!("assign {} = {}", self.value(place), self.value(value)))
            }
            Step::Store(field, value) => {
                self.line(&format!("store {} = {}", self.field(*field), self.value(value)));
            }
            Step::Print { value, line_end } => {
                let print = if *line_end { "println" } else { "print" };
                self.line(&format!("{print} {}", self.value(value)));
            }
            Step::Separate { from, taken, left } => {
                let taken = self.binding(*taken);
                let left = self.binding(Some(*left));
                self.line(&format!("separate {} into {taken}, leaving {left}", self.value(from)));
            }
            Step::Drop(value) => self.line(&format!("drop {}", self.value(value))),
            Step::Keep(value) => self.line(&format!("keep {}", self.value(value))),
            Step::Call(call) => self.call(call),
            Step::Spawn { captures, body } => {
                let captures = list(captures, |(var, value)| self.initialised(*var, value));
                self.block(&format!("spawn ({captures})"), body);
            }
            Step::Block(join, body) => {
                self.block(&format!("until j{}", join.id.0), body);
                self.join(join);
            }
            Step::Loop(repeated) => {
                let pairs = repeated.top.params.iter().zip(&repeated.start);
                let params = list(pairs, |(&param, start)| self.initialised(param, start));
                let head = format!("loop j{}({params})", repeated.top.id.0);
                let Some(each) = &repeated.each else { return self.block(&head, &repeated.body) };
                self.block(
                    &format!(
                        "{head} for {} in {}",
                        self.binding(each.element),
                        self.value(&each.list)
                    ),
                    &repeated.body,
                );
                self.block("done", &each.done);
            }
            Step::If(condition, yes, no) => {
                self.block(&format!("if {}", self.value(condition)), yes);
                self.block("else", no);
            }
            Step::IfSet(test) => {
                let IfSet { subject, var, set, unset, .. } = &**test;
                self.block(&format!("if {} is {}", self.value(subject), self.binding(*var)), set);
                self.block("else", unset);
            }
            Step::Split(object, cases) => {
                self.line(&format!("split {}", self.value(object)));
                for (state, var, body) in cases {
                    let state = self.program.state_name(*state);
                    self.block(&format!("in {state} ({})", self.binding(*var)), body);
                }
            }
            Step::Switch(subject, arms) => {
                self.line(&format!("switch {}", self.value(subject)));
                for arm in arms {
                    self.side(subject.shape.as_ref().map_or(Base::Null, |it| it.base), arm);
                }
            }
            Step::Jump(jump) => {
                self.line(&format!("jump j{}({})", jump.to.0, self.values(&jump.args)))
            }
            Step::Exit(exit) => self.exit(exit),
            Step::EndOfThread => self.line("end of thread"),
            Step::Fault(error, _) => self.line(&format!("fault {}", self.value(error))),
        }
    }

    fn join(&mut self, join: &Join) {
        let params = list(&join.params, |&param| self.binding(Some(param)));
        self.line(&format!("join j{}({params})", join.id.0));
    }

    fn call(&mut self, call: &CallStep) {
        let result = match &call.success {
            Success::Next(pattern) => format!(" -> ({})", self.pattern(pattern)),
            Success::Sides(_) => String::new(),
            Success::Never => " -> never".to_owned(),
        };
        self.line(&format!("call {}{result}", self.invocation(&call.invocation)));
        for arm in call.success.arms() {
            self.side(self.program[call.invocation.interface.method].result.base, arm);
        }
        if let Some(arm) = &call.failure {
            self.block(&format!("on failure ({})", self.pattern(&arm.pattern)), &arm.body);
        }
    }

    fn side(&mut self, base: Base, arm: &Arm) {
        let mut sides = list(&arm.sides, |&side| self.program.side_name(base, side).to_owned());
        if sides.is_empty() {
            sides += "success";
        }
        self.block(&format!("on {sides} ({})", self.pattern(&arm.pattern)), &arm.body);
    }

    fn exit(&mut self, exit: &Exit) {
        let mut line = match &exit.answer {
            Answer::Whole(result) => format!("return {}", self.value(result)),
            Answer::Side(side, payload) => {
                let method = self.function.role.method();
                let base = method.map_or(Base::Null, |method| self.program[method].result.base);
                let side = self.program.side_name(base, *side);
                format!("return side {side}({})", self.values(payload))
            }
            Answer::Failure(error) => format!("throw {}", self.value(error)),
        };
        if !exit.fields.is_empty() {
            let fields = list(&exit.fields, |(field, value)| {
                format!("{} = {}", self.field(*field), self.value(value))
            });
            line += &format!(" with fields ({fields})");
        }
        if !exit.returned.is_empty() {
            line += &format!(" giving back ({})", self.values(&exit.returned));
        }
        self.line(&line);
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        let values =
            pattern.values.iter().filter(|value| value.is_some() || pattern.values.len() > 1);
        list(pattern.places.iter().chain(values).chain(&pattern.returned), |&var| self.binding(var))
    }

    fn binding(&self, var: Option<Var>) -> String {
        let Some(var) = var else { return "_".to_owned() };
        let shape = shape(self.program, &self.function.vars[var.0].shape);
        let kind = match self.function.vars[var.0].kind {
            VarKind::Owned => String::new(),
            VarKind::Borrowed(lending) => format!("{} ", lending.symbol()),
            VarKind::View(_) => "view of ".to_owned(),
        };
        format!("{}: {kind}{shape}", var_name(self.function, var))
    }

    fn initialised(&self, var: Var, value: &Value) -> String {
        format!("{} = {}", self.binding(Some(var)), self.value(value))
    }

    fn field(&self, field: FieldId) -> &str {
        let class = self.function.role.method().and_then(|method| self.program[method].class);
        class.map_or("?", |class| field_name(self.program, class, field))
    }

    fn invocation(&self, Invocation { target, interface, args, .. }: &Invocation) -> String {
        let name = &self.program[interface.method].name.text;
        let args = self.values(args);
        match target {
            Target::Object(receiver) => format!("{}.{name}({args})", self.value(receiver)),
            Target::Helper(id, inputs) => {
                format!("helper#{} {name}({args}) with fields ({})", id.0, self.values(inputs))
            }
            Target::New(_) => format!("new {name}({args})"),
            Target::Extern => format!("{name}({args})"),
        }
    }

    fn values(&self, values: &[Value]) -> String {
        list(values, |value| self.value(value))
    }

    fn value(&self, value: &Value) -> String {
        let operator = |name: &str| {
            format!("{name}({})", list(value.operands(), |operand| self.value(operand)))
        };
        match &value.kind {
            ValueKind::Literal(Literal::Unit) => "unit".to_owned(),
            ValueKind::Literal(Literal::Null) => "null".to_owned(),
            ValueKind::Literal(Literal::Int(number)) => number.to_string(),
            ValueKind::Literal(Literal::Bool(holds)) => holds.to_string(),
            ValueKind::Literal(Literal::String(text)) => format!("{text:?}"),
            ValueKind::This => "this".to_owned(),
            ValueKind::Var { var, is_last } => {
                format!("{}{}", if *is_last { "last " } else { "" }, var_name(self.function, *var))
            }
            ValueKind::Field(field) => format!("this.{}", self.field(*field)),
            ValueKind::Call(invocation) => self.invocation(invocation),
            ValueKind::Label(id, side, _) => {
                let label = self.program.side_name(Base::Enum(*id), *side);
                operator(&format!("{}.{label}", self.program[*id].name.text))
            }
            ValueKind::Collection(_) => operator("Collection"),
            ValueKind::Builtin(call) => operator(call.used.name),
            ValueKind::Known(_) => operator("Known"),
            ValueKind::Not(_) => operator("Not"),
            ValueKind::IsNull(_) => operator("IsNull"),
            ValueKind::Negate(..) => operator("Negate"),
            ValueKind::And(_) => operator("And"),
            ValueKind::Or(_) => operator("Or"),
            ValueKind::Compare(comparison, _) => operator(&format!("{comparison:?}")),
            ValueKind::Arithmetic(arithmetic, ..) => operator(&format!("{arithmetic:?}")),
            ValueKind::Concat(_) => operator("Concat"),
        }
    }
}
