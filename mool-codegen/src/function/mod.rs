//! One function: its signature, and how its body begins.

mod call;
mod control;
mod exit;
mod lines;
mod scope;
mod step;
mod value;

use mool_front::ordered::OrderedMap;
use mool_front::program::{Base, ClassId, MethodId, StateId};
use mool_front::typed::{Function, FunctionId, Label, Outcome, Role, Shape, Signature, Var};
use proc_macro2::TokenStream;
use quote::quote;

use crate::Generator;
use crate::convert::Operand;
use crate::docs::doc;
use crate::types::{Site, tuple};
use control::{Frame, Tail};
use lines::Line;
use scope::{Form, Scopes, VariableId};

struct Writer<'w> {
    generator: &'w Generator<'w>,
    function: &'w Function,
    class: Option<ClassId>,
    scopes: Scopes<'w>,
    /// The block being written.
    lines: Vec<Line>,
    /// The labels around this point.
    frames: Vec<Frame>,
    jumps: OrderedMap<Label, usize>,
    /// `self`, or inside a thread its copy.
    this: Operand,
    mutates_self: bool,
}

impl Generator<'_> {
    pub fn function(&self, id: FunctionId) -> TokenStream {
        let function = &self.typed.functions[id.0];
        let method = function.role.method();
        let this = Operand {
            mode: crate::convert::Mode::Lent,
            ..Operand::owned(
                quote!(self),
                function.shared.map(|state| Shape::of_state(self.program, state)),
            )
        };
        let mut writer = Writer {
            generator: self,
            function,
            class: method.and_then(|method| self.program[method].class),
            scopes: Scopes::new(&self.names.values, &function.vars),
            lines: Vec::new(),
            frames: Vec::new(),
            jumps: function.jumps(),
            this,
            mutates_self: false,
        };
        let params = writer.params();
        writer.begin();
        writer.steps(&function.body, Tail::Function);
        let body = writer.statements(&writer.lines);
        let params = params.into_iter().map(|(variable, ty)| {
            let name = writer.scopes.declaration(variable);
            quote!(#name: #ty)
        });
        let receiver = match function.role {
            _ if function.shared.is_some() => Some(quote!(&self)),
            Role::Method(..) if writer.mutates_self || writer.scopes.has_mutated_field() => {
                Some(quote!(mut self))
            }
            Role::Method(..) => Some(quote!(self)),
            _ => None,
        };
        let params = receiver.into_iter().chain(params);
        let (visibility, returns) = self.outside_of(function);
        let (docs, name) = (
            method.and_then(|method| self.program[method].doc.as_deref()).map(doc),
            self.names.function(id),
        );
        let inline = if self.footprints.must_inline(id) {
            Some(quote!(#[cfg_attr(not(debug_assertions), inline(always))]))
        } else {
            writer.linear_state().map(|_| quote!(#[inline]))
        };
        quote!(#docs #inline #visibility fn #name(#(#params),*) #returns { #body })
    }

    /// A function's visibility and result.
    fn outside_of(&self, function: &Function) -> (Option<TokenStream>, TokenStream) {
        match &function.role {
            Role::Start => (Some(quote!(pub(super))), quote!()),
            Role::Constructor(method) => (Some(quote!(pub)), self.returns(*method, None)),
            Role::Method(state, method) => {
                let offered = self.program[*state].transition(*method);
                (
                    offered.map(|_| quote!(pub)),
                    self.returns(*method, offered.filter(|_| function.shared.is_none())),
                )
            }
            Role::Helper(method, signature) => (None, self.helper_returns(*method, signature)),
        }
    }

    fn helper_returns(&self, method: MethodId, signature: &Signature) -> TokenStream {
        let is_link = |field, shape| {
            self.program[method].class.is_some_and(|class| self.is_link(class, field, shape))
        };
        let outputs = |outcome| {
            let types = signature
                .outputs
                .get(&outcome)?
                .iter()
                .map(|(field, shape)| self.ty(shape, is_link(*field, shape), Site::Top));
            Some(types.collect::<Vec<_>>())
        };
        let never = || quote!(mool::Never);
        let success =
            match self.program.sides(self.program[method].result).filter(|_| signature.has_sides) {
                Some(sides) => self.choice_type(
                    method,
                    (0..sides)
                        .map(|side| outputs(Outcome::Side(side)).map_or_else(never, tuple))
                        .collect(),
                ),
                None => outputs(Outcome::Side(0))
                    .map_or_else(never, |places| self.whole_type(method, places)),
            };
        self.arrow(method, success, outputs(Outcome::Failure))
    }
}

impl Writer<'_> {
    /// The parameters, then the fields that a helper is given.
    fn params(&mut self) -> Vec<(VariableId, TokenStream)> {
        let (generator, function) = (self.generator, self.function);
        let (Some(method), Some(class)) = (function.role.method(), self.class) else {
            return Vec::new();
        };
        let mut params = Vec::new();
        for (param, &var) in generator.program[method].params.iter().zip(&function.params) {
            let form = if param.ty.base == Base::String { Form::Lent } else { Form::Plain };
            params.push((
                self.param(&param.name.text, var, form),
                generator.param_type(param.ty, Site::Top),
            ));
        }
        let Role::Helper(_, signature) = &function.role else { return params };
        let vars: OrderedMap<_, _> = function.fields.iter().copied().collect();
        for input in &signature.inputs {
            let (form, ty) = if input.is_lent && !generator.is_copy(&input.shape) {
                (Form::Lent, generator.lent_type(&input.shape, Site::Top))
            } else {
                let is_boxed = generator.is_link(class, input.field, &input.shape);
                (Form::boxed_if(is_boxed), generator.ty(&input.shape, is_boxed, Site::Top))
            };
            let name = &generator.program[class].fields[input.field.index()].name.text;
            params.push((self.param(name, vars.get(&input.field).copied(), form), ty));
        }
        params
    }

    fn param(&mut self, name: &str, var: Option<Var>, form: Form) -> VariableId {
        match var {
            Some(var) => self.scopes.declare(var, form),
            None => self.scopes.declare_extra(&format!("_{name}")),
        }
    }

    fn begin(&mut self) {
        let (generator, this) = (self.generator, quote!(self));
        if let Some(state) = self.function.shared.filter(|_| self.function.locks) {
            let inside = generator.inside(state, &this);
            self.statement(quote!(let _lock = #inside.shared.lock.lock();));
        }
        let Some(state) = self.linear_state() else { return };
        self.lines.extend(
            generator.disarm(state, &this).filter(|_| self.may_leave_state()).map(Line::Statement),
        );
        let layout = &generator.typed.layouts[state.index()];
        for (var, info) in self.function.vars.iter().enumerate() {
            if let Some(stored) = info.field.and_then(|field| layout.stored(field))
                && stored.shape == info.shape
                && !generator.is_stored_link(state, stored)
            {
                self.scopes.pin(Var(var), generator.field_place(state, &this, stored.field));
            }
        }
        for &(field, var) in &self.function.fields {
            match self.scopes.reusable(var) {
                Some(pinned) => self.scopes.bind(var, pinned),
                None => {
                    let opened = generator.read_field(state, &this, field);
                    let variable = self.scopes.declare(var, Form::Boxed);
                    self.lines.push(Line::Let {
                        parts: vec![Some(variable)],
                        ty: None,
                        value: opened.tokens,
                    });
                }
            }
        }
    }

    /// The state of the receiver, if the function consumes one.
    fn linear_state(&self) -> Option<StateId> {
        if let (&Role::Method(state, _), None) = (&self.function.role, self.function.shared) {
            Some(state)
        } else {
            None
        }
    }

    fn transition(&self) -> Option<&mool_front::usage::Transition> {
        self.generator.program[self.linear_state()?].transition(self.function.role.method()?)
    }

    fn may_leave_state(&self) -> bool {
        self.transition().is_some_and(|transition| {
            transition.successors().any(|next| Some(next) != self.linear_state())
        })
    }

    /// The form of a variable that has none yet. A link keeps its box, so that it can go back in it.
    fn usual_form(&self, var: Var) -> Form {
        let info = &self.function.vars[var.0];
        Form::boxed_if(
            self.class
                .zip(info.field)
                .is_some_and(|(class, field)| self.generator.is_link(class, field, &info.shape)),
        )
    }

    fn shape(&self, var: Var) -> &Shape {
        &self.function.vars[var.0].shape
    }
}
