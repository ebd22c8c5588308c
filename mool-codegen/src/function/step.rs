//! The steps that neither branch nor call.

use mool_front::program::{Base, Lending, Literal};
use mool_front::typed::{Block, Shape, Step, Value, ValueKind, Var};
use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use super::control::Tail;
use super::lines::Line;
use super::scope::{Form, VariableId};
use super::update::Update;
use crate::convert::{Mode, Operand};
use crate::types::Site;

impl Writer<'_> {
    pub(super) fn steps(&mut self, mut steps: &[Step], tail: Tail) {
        while let [step, rest @ ..] = steps {
            if let Some(update) = rest.first().and_then(|next| Update::of(step, next)) {
                self.update(&update);
                steps = &rest[1..];
            } else {
                self.step(step, tail);
                steps = rest;
            }
        }
    }

    fn step(&mut self, step: &Step, tail: Tail) {
        match step {
            Step::Let(var, value) => self.define(*var, value),
            Step::Do(value) => {
                let is_unit = value
                    .shape
                    .as_ref()
                    .is_some_and(|shape| shape.is_trivial(self.generator.program));
                let is_unit = is_unit
                    && !matches!(&value.kind, ValueKind::Builtin(call) if !call.used.builtin.changes_receiver());
                let value = self.operand(value).tokens;
                self.statement(if is_unit { quote!(#value;) } else { quote!(let _ = #value;) });
            }
            Step::Assign(value, place) => self.assign_borrowed(value, place),
            Step::Store(field, value) => {
                let Some(state) = self.function.role.shared_state() else {
                    return self.broken("a field is stored outside a shared state");
                };
                let value = self.operand(value);
                let this = &self.this.tokens;
                self.statement(self.generator.write_shared_field(state, this, *field, value));
            }
            Step::Print { value, line_end } => {
                let print = if *line_end { quote!(println) } else { quote!(print) };
                let shown = self.shown(value);
                self.statement(quote!(mool::#print(#shown);));
            }
            Step::Separate { from, taken, left } => self.separate(from, *taken, *left),
            Step::Drop(value) => {
                let value = self.operand(value);
                match value {
                    Operand { mode: Mode::Owned, tokens, .. } => {
                        self.statement(quote!(drop(#tokens);))
                    }
                    // Its owner drops it. This may be the variable's only use, without which rustc warns.
                    Operand { mode: Mode::Lent, tokens, .. } => {
                        self.statement(quote!(let _ = #tokens;))
                    }
                    Operand { mode: Mode::Place, .. } => {}
                }
            }
            Step::Keep(value) => {
                let kept =
                    self.variable_of(value).map(|variable| self.scopes[variable].tokens.clone());
                self.statement(quote!(let _ = &#kept;));
            }
            Step::Call(call) => self.call(call, tail),
            Step::Spawn { captures, body } => self.spawn(captures, body),
            Step::Block(join, body) => self.block(join, body),
            Step::Loop(repeated) => {
                let written = self.repeat(repeated, None);
                let Some(each) = &repeated.each else {
                    return self.lines.push(Line::Last(written));
                };
                self.statement(written);
                self.steps(&each.done, tail);
            }
            Step::If(condition, yes, no) => self.branch(condition, yes, no, tail),
            Step::IfSet(test) => self.if_set(test, tail),
            Step::Split(object, cases) => self.split(object, cases, tail),
            Step::Switch(subject, arms) => self.switch(subject, arms, tail),
            Step::Jump(jump) => self.jump(jump, tail),
            Step::Exit(exit) => self.exit(exit, tail),
            Step::EndOfThread => {
                if tail != Tail::Function {
                    self.lines.push(Line::Leave(quote!(return)));
                }
            }
            Step::Fault(error, method) => {
                let name = &self.generator.program[*method].name;
                let at = self.generator.unit.setting.sources.location(name.span);
                let message = format!("`{}` failed: {{}}", name.text);
                let error = self.shown(error);
                let format_args = self.generator.library_macro("core", "format_args");
                self.lines
                    .push(Line::Last(quote!(mool::fault(#at, #format_args!(#message, #error)))));
            }
        }
    }

    fn define(&mut self, var: Var, value: &Value) {
        let info = &self.function.vars[var.0];
        if info.is_view() {
            return self.define_view(var, value);
        }
        let can_stay = |&earlier: &VariableId| {
            !info.is_mutated || matches!(self.scopes[earlier].form, Form::Plain | Form::Boxed)
        };
        match (self.earlier_value(var, value).filter(can_stay), &value.kind) {
            (Some(variable), _) => self.scopes.bind(var, variable),
            (None, ValueKind::Concat(parts))
                if let Some(text) = self
                    .earlier_value(var, &parts[0])
                    .filter(|&text| self.scopes[text].form == Form::Plain) =>
            {
                let target = Operand::owned(self.mutated(text), None);
                self.append(&target, &parts[1..]);
                self.scopes.bind(var, text);
            }
            _ => {
                let is_boxed = self
                    .variable_of(value)
                    .is_some_and(|source| self.scopes[source].form == Form::Boxed);
                self.define_owned(
                    var,
                    value,
                    if is_boxed { Form::Boxed } else { self.usual_form(var) },
                );
            }
        }
    }

    fn define_view(&mut self, var: Var, value: &Value) {
        let viewed = self.operand(value);
        let is_lent = viewed.mode == Mode::Lent || self.shape(var).optional;
        let form = if is_lent { Form::Lent } else { Form::Reference(Lending::Shared) };
        let parts = vec![Some(self.scopes.declare(var, form))];
        self.lines.push(Line::Let { parts, ty: None, value: viewed.lend() });
    }

    /// The variable of `value`, if that is the last use of an earlier value of `var`'s place.
    fn earlier_value(&self, var: Var, value: &Value) -> Option<VariableId> {
        let ValueKind::Var { var: earlier, is_last: true } = value.kind else { return None };
        let [info, earlier_info] = [var, earlier].map(|var| &self.function.vars[var.0]);
        (info.place == earlier_info.place && info.shape == earlier_info.shape)
            .then(|| self.scopes.of(earlier))
    }

    /// Puts a value in a variable that can be assigned again. `form` is for a new one.
    pub(super) fn define_owned(&mut self, var: Var, value: &Value, form: Form) {
        if let Some(variable) = self.scopes.reusable(var) {
            self.assign(variable, var, value);
            return self.scopes.bind(var, variable);
        }
        let shape = self.shape(var).clone();
        let needs_type = matches!(value.kind, ValueKind::Literal(Literal::Int(_) | Literal::Null));
        let ty = needs_type.then(|| self.generator.ty(&shape, form == Form::Boxed, Site::Top));
        let value = self.converted(value, shape, form == Form::Boxed);
        let parts = vec![Some(self.scopes.declare(var, form))];
        self.lines.push(Line::Let { parts, ty, value });
    }

    pub(super) fn assign(&mut self, variable: VariableId, var: Var, value: &Value) {
        if self.variable_of(value) != Some(variable) {
            let value = self.converted(
                value,
                self.shape(var).clone(),
                self.scopes[variable].form == Form::Boxed,
            );
            let target = self.mutated(variable);
            self.statement(quote!(#target = #value;));
        }
    }

    pub(super) fn mutated(&mut self, variable: VariableId) -> TokenStream {
        self.scopes[variable].is_mutated = true;
        self.scopes[variable].tokens.clone()
    }

    pub(super) fn append(&mut self, text: &Operand, parts: &[Value]) {
        for part in parts {
            let statement = if part.shape.as_ref().is_some_and(|shape| shape.base == Base::String) {
                let part = self.operand(part).lend();
                let call = text.dot(quote!(push_str(#part)));
                quote!(#call;)
            } else {
                let target = text.borrow(Lending::Mutable);
                let part = self.shown(part);
                quote!(mool::append(#target, #part);)
            };
            self.statement(statement);
        }
    }

    fn separate(&mut self, from: &Value, taken: Option<Var>, left: Var) {
        let generator = self.generator;
        let (Some(shape), left_shape) = (from.shape.clone(), self.shape(left).clone()) else {
            return self.broken("`null` is separated");
        };
        let subject = self.converted(from, shape.clone(), false);
        let union = generator.union(&shape.states);
        let mut arms = Vec::new();
        for &state in &*left_shape.states {
            let one = Shape::of_state(generator.program, state);
            let object =
                |mode| Operand { mode, ..Operand::owned(quote!(object), Some(one.clone())) };
            let copy = generator.convert(
                object(if one.is_copied(generator.program) { Mode::Owned } else { Mode::Place }),
                &left_shape,
                false,
            );
            let variant = generator.names.state(state);
            let same = generator.convert(object(Mode::Owned), &shape, false);
            let pattern = if shape.optional {
                quote!(Some(#union::#variant(object)))
            } else {
                quote!(#union::#variant(object))
            };
            arms.push(quote!(#pattern => (#copy, #same)));
        }
        let value = quote!(match #subject { #(#arms,)* object => (None, object), });
        let parts =
            [Some(left), taken].map(|var| Some(self.scopes.declare(var?, Form::Plain))).to_vec();
        self.lines.push(Line::Let { parts, ty: None, value });
    }

    fn spawn(&mut self, captures: &[(Var, Value)], body: &Block) {
        let sources: Vec<Operand> = captures.iter().map(|(_, value)| self.operand(value)).collect();
        let outer_this = self.this.clone();
        let outer_frames = std::mem::take(&mut self.frames);
        let (closure, mut lines) = self.nested(|this| this.thread(captures, sources, body));
        (self.this, self.frames) = (outer_this, outer_frames);
        lines.push(Line::Last(closure));
        let work = self.expression(&lines);
        if self.generator.footprints.threads.is_shallow(self.id, body) {
            self.statement(quote!(mool::spawn_shallow(#work);));
        } else {
            self.statement(quote!(mool::spawn(#work);));
        }
    }

    /// Writes the copies that a thread takes, and gives the closure that it runs.
    fn thread(
        &mut self,
        captures: &[(Var, Value)],
        sources: Vec<Operand>,
        body: &Block,
    ) -> TokenStream {
        if uses_this(body) {
            let Operand { tokens, shape, .. } = self.generator.own(self.this.clone());
            self.statement(quote!(let this = #tokens;));
            self.this = Operand { mode: Mode::Place, ..Operand::owned(quote!(this), shape) };
        }
        let mut moved = Vec::new();
        for ((inner, value), source) in captures.iter().zip(sources) {
            let outer = self.variable_of(value).filter(|&outer| self.scopes[outer].name.is_some());
            let variable = self.scopes.declare_over(*inner, Form::boxed_if(source.is_boxed), outer);
            if outer.is_some() && source.mode == Mode::Owned && !self.is_borrowed(value) {
                moved.push(Some(variable));
            }
            let value = self.generator.own(source).tokens;
            self.lines.push(Line::Let { parts: vec![Some(variable)], ty: None, value });
        }
        let ((), lines) = self.nested(|this| this.steps(body, Tail::Function));
        // `let x = x;` is needed only to make `x` mutable, since the closure moves it anyway.
        moved.retain(|variable| variable.is_some_and(|id| !self.scopes[id].is_mutated));
        self.lines
            .retain(|line| !matches!(line, Line::Let { parts, .. } if moved.contains(&parts[0])));
        let statements = self.statements(&lines);
        quote!(move || { #statements })
    }
}

fn uses_this(block: &Block) -> bool {
    let mut found = false;
    for step in block {
        step.walk(&mut |step| {
            found |= matches!(step, Step::Store(..));
            step.walk_values(&mut |value| {
                found |= matches!(value.kind, ValueKind::This | ValueKind::Field(_));
            });
        });
    }
    found
}
