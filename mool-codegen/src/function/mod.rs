//! Writes the body of one typed function as Rust that a person might have written.
//!
//! # Terms
//!
//! - A *var* belongs to the typed form, and is defined once. A *variable* is Rust's, and can be
//!   assigned again. The successive vars of one Mool place share a variable if they have one type.
//! - A *frame* is a join point or a loop around the code being written, to which it can jump.
//! - The *tail* of a block is where running off its end leads. A jump there needs no statement.
//!
//! # Example
//!
//! ```text
//! typed                                        Rust
//! loop top(f1 = f0) {                          let mut f = …;
//!     call f1.eof() {                          let f = loop {
//!         true  (f2) => jump end(f2)               match f.eof() {
//!         false (f3) => f4 = f3.read()                 Choice::True(f) => break f,
//!                       jump top(f4)                   Choice::False(f_2) => f = f_2.read(),
//!     }                                            }
//! } end(f5)                                    };
//! ```
//!
//! `f0`, `f1` and `f4` have one state, so they are the one variable `f`, and the jump to the top is
//! an assignment. `f3` may not shadow that variable, since the jump still needs it.

mod borrow;
mod builtin;
mod call;
mod control;
mod exit;
mod lines;
mod loops;
mod scope;
mod step;
mod update;
mod value;

use control::{Frame, Tail};
use lines::Line;
use mool_front::ordered::OrderedMap;
use mool_front::program::{ClassId, StateId};
use mool_front::typed::{
    Function, FunctionId, Interface, JoinId, Passing, Receiver, Role, Shape, Var,
};
use proc_macro2::TokenStream;
use quote::quote;
use scope::{Form, Scopes, VariableId};

use crate::Generator;
use crate::convert::{Mode, Operand};
use crate::transition::{Definition, Inlining, Visibility};

struct Writer<'w> {
    generator: &'w Generator<'w>,
    id: FunctionId,
    function: &'w Function,
    class: Option<ClassId>,
    scopes: Scopes<'w>,
    /// The block being written.
    lines: Vec<Line>,
    /// The labels around this point.
    frames: Vec<Frame>,
    jumps: OrderedMap<JoinId, usize>,
    /// `self`, or inside a thread its copy.
    this: Operand,
    mutates_self: bool,
}

impl Generator<'_> {
    pub fn function(&self, id: FunctionId) -> TokenStream {
        let function = &self.typed.functions[id.0];
        let method = function.role.method();
        let this = Operand {
            mode: Mode::Lent,
            ..Operand::owned(
                quote!(self),
                function.role.shared_state().map(|state| Shape::of_state(self.program, state)),
            )
        };
        let mut writer = Writer {
            generator: self,
            id,
            function,
            class: method.and_then(|method| self.program[method].class),
            scopes: Scopes::new(&self.names.values, &function.vars),
            lines: Vec::new(),
            frames: Vec::new(),
            jumps: function.jumps(),
            this,
            mutates_self: false,
        };
        let interface = function.role.interface();
        let params = interface.map_or_else(Vec::new, |interface| writer.params(interface));
        writer.begin();
        writer.steps(&function.body, Tail::Function);
        let name = self.names.function(id);
        let body = writer.statements(&writer.lines);
        let Some(interface) = interface else { return quote!(pub(super) fn #name() { #body }) };
        let inlining = match interface.receiver {
            _ if self.footprints.must_inline(id) => Inlining::Forced,
            Receiver::Consumed(_) | Receiver::Borrowed(_) | Receiver::BorrowedMut(_) => {
                Inlining::Allowed
            }
            _ => Inlining::Default,
        };
        let definition = Definition {
            name,
            visibility: self.visibility(&function.role),
            inlining,
            mutates_self: writer.mutates_self || writer.scopes.has_mutated_field(),
            patterns: params.into_iter().map(|param| writer.scopes.declaration(param)).collect(),
            body,
        };
        self.define(interface, definition)
    }

    fn visibility(&self, role: &Role) -> Visibility {
        match role {
            Role::Constructor(_) => Visibility::Public,
            Role::Method(state, call) if self.program[*state].transition(call.method).is_some() => {
                Visibility::Public
            }
            _ => Visibility::Private,
        }
    }
}

impl Writer<'_> {
    /// Declares the parameters, then the fields that a helper is given.
    fn params(&mut self, interface: &Interface) -> Vec<VariableId> {
        let generator = self.generator;
        let function = self.function;
        let declared = &generator.program[interface.method];
        let mut variables = Vec::new();
        for (position, param) in interface.params.iter().enumerate() {
            let form = match param.passing {
                Passing::ByValue => Form::Plain,
                Passing::Lent => Form::Lent,
                Passing::Borrowed(lending) => Form::Reference(lending),
            };
            let name = &declared.params[position].name.text;
            variables.push(self.param(name, function.params[position], form));
        }
        let Some(class) = self.class else { return variables };
        let vars: OrderedMap<_, _> = function.fields.iter().copied().collect();
        for input in &interface.inputs {
            let form = match input.passing {
                Passing::ByValue => {
                    Form::boxed_if(generator.is_link(class, input.field, &input.shape))
                }
                Passing::Lent => Form::Lent,
                Passing::Borrowed(lending) => Form::Reference(lending),
            };
            let name = &generator.program[class].fields[input.field.index()].name.text;
            variables.push(self.param(name, vars.get(&input.field).copied(), form));
        }
        variables
    }

    fn param(&mut self, name: &str, var: Option<Var>, form: Form) -> VariableId {
        match var {
            Some(var) => self.scopes.declare(var, form),
            None => self.scopes.declare_extra(&format!("_{name}")),
        }
    }

    fn begin(&mut self) {
        let generator = self.generator;
        let this = quote!(self);
        if let Some(state) = self.function.role.shared_state().filter(|_| self.function.locks) {
            let inside = generator.inside(state, &this);
            self.statement(quote!(let _lock = #inside.shared.lock.lock();));
        }
        if let Receiver::Borrowed(state) | Receiver::BorrowedMut(state) =
            self.function.role.receiver()
        {
            for &(field, var) in &self.function.fields {
                let form = if generator.is_chain(state, field) {
                    Form::Chained
                } else {
                    Form::BorrowedField
                };
                self.scopes.declare_field(var, generator.field_place(state, &this, field), form);
            }
        }
        let Some(state) = self.linear_state() else { return };
        if self.may_leave_state()
            && let Some(disarm) = generator.disarm(state, &this)
        {
            self.statement(disarm);
        }
        let layout = &generator.typed.layouts[state.index()];
        for (var, info) in self.function.vars.iter().enumerate() {
            if let Some(stored) = info.field.and_then(|field| layout.stored(field))
                && stored.shape == info.shape
                && !generator.is_stored_link(state, stored)
                && !generator.is_chain(state, stored.field)
            {
                self.scopes.pin(Var(var), generator.field_place(state, &this, stored.field));
            }
        }
        for &(field, var) in &self.function.fields {
            match self.scopes.reusable(var) {
                Some(pinned) => self.scopes.bind(var, pinned),
                None => {
                    let opened = generator.read_field(state, &this, field);
                    let variable = self.scopes.declare(var, Form::boxed_if(opened.is_boxed));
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
        match self.function.role.receiver() {
            Receiver::Consumed(state) => Some(state),
            _ => None,
        }
    }

    fn may_leave_state(&self) -> bool {
        self.function.role.interface().is_some_and(|interface| {
            interface.next_states().any(|next| Some(next) != self.linear_state())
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

    /// Notes that the typed form is not as its validator demands, so that no output is given.
    fn broken(&self, what: &str) {
        self.generator.note_broken(self.function.role.method(), what);
    }

    fn shape(&self, var: Var) -> &Shape {
        &self.function.vars[var.0].shape
    }
}
