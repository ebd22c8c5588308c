//! Takes Rust classes into a program.
//!
//! `mool-class` checks each by itself. The program then gets a copy of its states, and one *stand-in*
//! for each name of a method. Once all types are declared, `view` gives each offer its method as Mool
//! code sees it, and the copies get their transitions.

mod view;

use mool_class::description::Notation;
use mool_class::{Class, Declaration, Health, Reader};
use mool_typestate::Origins;

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{
    Base, ClassId, ClassKind, Implementation, Method, MethodId, RustClass, RustMethod, Symbol, Type,
};
use crate::source::Sources;
use crate::syntax::ast::{self, Item};
use crate::usage::{Next, State, Transition};

impl Resolver<'_> {
    /// Reports each piece of Rust that does not parse, and gives the Rust classes in their order.
    pub(super) fn read_rust(&mut self, items: &[&Item], sources: &Sources) -> Vec<Class> {
        // The origins take as much memory as the program's text.
        if !items.iter().any(|item| item.has_rust()) {
            return Vec::new();
        }
        let origins = &Origins::new(sources);
        let mut reader = Reader { sources, origins, diagnostics: &mut self.diagnostics };
        let mut classes = Vec::new();
        for item in items {
            for attribute in item.attributes() {
                reader.parse(attribute, syn::Attribute::parse_outer);
            }
            match item {
                Item::Use(line) => _ = reader.parse(*line, |input| input.parse::<syn::ItemUse>()),
                Item::Class(class) if !class.blocks.is_empty() => {
                    classes.push(check(class, &mut reader));
                }
                _ => {}
            }
        }
        classes
    }

    /// Gives the class that was added last the states of `class`, without their transitions.
    pub(super) fn adopt_rust_class(&mut self, id: ClassId, class: Class) {
        let end = self.program[id].end;
        let rust = RustClass { class, end, constructors: Vec::new(), is_used_by_mool: false };
        for own in rust.class.states.ids() {
            let state = &rust.class.states[own];
            if own != Class::END {
                let copy = self.program.states.add(State::new(id, state.kind, false, state.span));
                self.program[id].states.push(copy);
            }
            self.program[rust.copy_of(own)].names = state.names.clone();
            if let Some(scope) = &mut self.classes[id.index()].states {
                state.names.iter().for_each(|name| scope.name_state(name, rust.copy_of(own)));
            }
        }
        let uses = rust.class.state_uses.iter();
        let uses = uses.map(|it| (it.span, Symbol::State(rust.copy_of(it.state), it.definition)));
        self.program.references.extend(uses);
        self.program[id].incomplete = rust.class.health != Health::Sound;
        self.program[id].kind = ClassKind::Rust(Box::new(rust));
    }

    pub(super) fn declare_stand_ins(&mut self, id: ClassId) {
        let Some(RustClass { class, .. }) = self.program[id].rust() else { return };
        let uses = class.method_uses.clone();
        let mut stand_ins = Vec::new();
        for function in &class.description.functions {
            if class.methods[&function.name.text].0.index() == stand_ins.len() {
                stand_ins.push(Method {
                    doc: function.doc.clone(),
                    attributes: Vec::new(),
                    name: function.name.clone(),
                    class: Some(id),
                    sync: false,
                    params: Vec::new(),
                    result: Type::plain(Base::Error),
                    throws: None,
                    implementation: Implementation::Rust(RustMethod::default()),
                    span: function.name.span,
                });
            }
        }
        let mut ids = Vec::new();
        for stand_in in stand_ins {
            let name = stand_in.name.clone();
            let method = self.push_method(stand_in, None);
            self.classes[id.index()].methods.insert(name.text, (method, name.span));
            ids.push(method);
        }
        let uses = uses.into_iter().map(|(span, own)| (span, Symbol::Method(ids[own.index()])));
        self.program.references.extend(uses);
    }

    /// Whether Mool code can name a class here, which is reported if not.
    pub(super) fn can_use(&mut self, class: ClassId, name: &ast::Name) -> bool {
        let ClassKind::Rust(rust) = &mut self.program[class].kind else { return true };
        rust.is_used_by_mool = true;
        let Some(ty) = rust.class.description.types.iter().find(|ty| ty.has_parameters) else {
            return true;
        };
        let message = format!("Mool code cannot use `{}`, whose states have parameters", name.text);
        let error = Diagnostic::new(Code::TypeMismatch, name.span, message)
            .related(ty.span, format!("they are those of `{}`", ty.spelling))
            .help("write the block for one type, with its arguments filled in");
        if self.reported.insert(name.text.clone()) {
            self.report(error);
        }
        false
    }

    pub(super) fn view_rust_classes(&mut self) {
        for id in self.program.class_ids() {
            // It is taken out, so that methods can be added to the program while it is read.
            let kind = std::mem::replace(&mut self.program[id].kind, ClassKind::Mool);
            self.program[id].kind = match kind {
                ClassKind::Rust(mut rust) if !self.program[id].incomplete => {
                    self.view_rust_class(id, &mut rust);
                    ClassKind::Rust(rust)
                }
                other => other,
            };
        }
    }

    fn view_rust_class(&mut self, id: ClassId, rust: &mut RustClass) {
        let earlier_errors = self.diagnostics.len();
        let class = &rust.class;
        let mut constructors = Vec::new();
        for constructor in &class.constructors {
            let function = class.function(&class.offers[&(None, constructor.method)]);
            let state = rust.copy_of(constructor.gives);
            let stand_in = self.stand_in(id, constructor.method);
            constructors.push((self.view_of_constructor(stand_in, function, state), state));
        }
        let mut offers = Vec::new();
        for &own in class.holds.keys() {
            let mut transitions = Vec::new();
            for transition in &class.states[own].transitions {
                let offer = &class.offers[&(Some(own), transition.method)];
                let copy =
                    copy_of_transition(rust, transition, self.stand_in(id, transition.method));
                transitions.extend(self.view_of_offer(rust, copy, offer));
            }
            offers.push((rust.copy_of(own), transitions));
        }
        for (state, transitions) in offers {
            self.program[state].set_transitions(transitions);
        }
        if self.diagnostics.len() == earlier_errors {
            self.program[id].start = class.start.map(|start| rust.copy_of(start));
            rust.constructors = constructors;
        } else {
            self.program[id].incomplete = true;
        }
    }

    fn stand_in(&self, class: ClassId, own: MethodId) -> MethodId {
        self.classes[class.index()].methods[own.index()].0
    }
}

fn check(class: &ast::Class, reader: &mut Reader) -> Class {
    let declaration = Declaration {
        notation: Notation::ExternClass,
        doc: &class.doc,
        visibility: class.marks.visibility,
        options: &class.options,
        name: &class.name,
        usage: class.usage.as_ref(),
        blocks: &class.blocks,
    };
    // A Rust class has members only where its text did not parse.
    let has_parsed = class.members.is_empty();
    if has_parsed {
        return Class::check(&declaration, reader);
    }
    // What is broken, and has been reported, may have been the usage or a block.
    let mut unheard = Reader { diagnostics: &mut Vec::new(), ..*reader };
    Class { health: Health::Broken, ..Class::check(&declaration, &mut unheard) }
}

fn copy_of_transition(rust: &RustClass, own: &Transition, method: MethodId) -> Transition {
    let next = match &own.next {
        Next::State(next) => Next::State(rust.copy_of(*next)),
        Next::Choice(sides) => Next::Choice(sides.iter().map(|&it| rust.copy_of(it)).collect()),
    };
    Transition { method, next, failure: own.failure.map(|it| rust.copy_of(it)), ..own.clone() }
}
