//! What is known of all the crates together: their functions, their types and Mool's states.
//!
//! An *owner* is a type that can hold an object that must be finished. Only the declarations of each
//! function are read at first. A body is read if it mentions an owner, or when it is asked for.

mod callees;
mod indirect;
mod layouts;
mod renames;
mod states;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

pub use callees::Callee;
pub use layouts::{is_collection, std_labels};
pub use states::{StateFacts, StateId};

use crate::Crate;
use crate::mir::items::{Source, code_and_comment, declaration, header, items, preamble};
use crate::mir::text::{segments, split};
use crate::mir::{Body, Name, Names, Span, Ty, read_body};

pub type ItemId = usize;

/// A function, closure or `async` body.
pub struct Item<'a> {
    pub krate: usize,
    /// Such as `shop::<impl at src/shop.rs:3:1: 3:10>::pay`.
    path: &'a str,
    /// The same without its `<impl …>`.
    pub name: Name,
    pub parameters: Vec<Ty>,
    pub result: Ty,
    pub span: Span,
    pub is_local: bool,
    pub is_generated: bool,
    pub mentions_owner: bool,
    /// It mentions an owner, or can come by an object in another way.
    pub meets_objects: bool,
    /// It gives its caller an object that its signature does not show, as in a `Box<dyn Trait>`.
    pub hides_objects: bool,
    source: Source<'a>,
    body: Option<Result<Rc<Body>, &'a str>>,
}

#[derive(Default)]
pub struct Program<'a> {
    pub names: Names<'a>,
    pub items: Vec<Item<'a>>,
    pub states: Vec<StateFacts>,
    /// The first line and the place of each local function whose header cannot be read.
    pub unreadable: Vec<(&'a str, Span)>,
    state_ids: HashMap<Name, StateId>,
    owners: HashSet<Name>,
    makers: HashSet<Name>,
    /// For each type, the functions that have a local of it and that are yet to be learned from.
    mentions: HashMap<Name, Vec<ItemId>>,
    layouts: HashMap<Name, layouts::Layout>,
    renames: HashMap<Name, Vec<Ty>>,
    functions: callees::Index<'a>,
}

impl<'a> Program<'a> {
    pub fn new(crates: &'a [Crate]) -> Self {
        let names = Names::new(crates.iter().map(|it| it.name.as_str()).collect());
        let mut program = Program { names, ..Program::default() };
        for (krate, Crate { mir, is_local, .. }) in crates.iter().enumerate() {
            let found = items(mir);
            let mut with_guards = Vec::new();
            for source in &found.functions {
                let path = source.text.trim_start_matches("fn ");
                let end = path.find([':', '(']).unwrap_or_default();
                program.names.add_module(krate, &path[..end]);
            }
            for (path, value) in found.literals {
                program.names.add_literal(krate, path, value);
            }
            for source in found.functions {
                program.add(krate, source, *is_local, &mut with_guards);
            }
            program.find_states(&found.constants, &with_guards);
        }
        program.find_owners();
        program
    }

    fn add(
        &mut self,
        krate: usize,
        source: Source<'a>,
        is_local: bool,
        with_guards: &mut Vec<ItemId>,
    ) {
        let text = source.text;
        let lines = || preamble(text).map(code_and_comment);
        let result = lines().find(|it| it.1.contains("return place"));
        let span = result.and_then(|it| self.names.span(it.1)).unwrap_or_default();
        let Some(header) = header(text) else {
            if is_local {
                self.unreadable.push((text.lines().next().unwrap_or_default(), span));
            }
            return;
        };
        let id = self.items.len();
        let parameters: Vec<Ty> =
            header.parameters.iter().map(|ty| self.names.ty(krate, ty)).collect();
        let declared = lines().filter_map(|(code, _)| declaration(code));
        let mut has_guard = false;
        for ty in declared.map(|(_, ty)| self.names.ty(krate, ty)).chain(parameters.clone()) {
            has_guard |= states::is_guard(&ty);
            ty.mentions(&mut |name| {
                if !name.is_std {
                    let users = self.mentions.entry(name.clone()).or_default();
                    if users.last() != Some(&id) {
                        users.push(id);
                    }
                }
                false
            });
        }
        let path = segments(header.path);
        let closures = path.iter().rev().take_while(|segment| segment.starts_with('{')).count();
        let function = self.names.as_printed(krate, &path[..path.len() - closures]);
        let is_adapter = function.last().starts_with("__adapter_");
        let is_generated = function.is_generated() && !is_adapter
            || has_guard && {
                lines().any(|(code, _)| code.contains("mool") && code.contains("::Guard<"))
            };
        if is_generated && has_guard {
            with_guards.push(id);
        }
        if let Some(closure) = parameters.first().and_then(|ty| ty.pointee().name())
            && closures > 0
        {
            self.names.alias(krate, &path, closure);
        }
        self.items.push(Item {
            krate,
            path: header.path,
            name: self.names.as_printed(krate, &path),
            parameters,
            result: self.names.ty(krate, header.result),
            span,
            is_local,
            is_generated,
            mentions_owner: false,
            meets_objects: false,
            hides_objects: false,
            source,
            body: None,
        });
        if closures == 0 && !header.path.contains('<') {
            self.names.alias(krate, &path, &function);
        }
        self.functions.add(id, &self.items[id]);
    }

    /// The error is the line that cannot be read.
    pub fn body(&mut self, id: ItemId) -> Result<Rc<Body>, &'a str> {
        if let Some(body) = &self.items[id].body {
            return body.clone();
        }
        let home = self.home_of_macros_closure(id);
        let item = &mut self.items[id];
        let body = read_body(&mut self.names, item.krate, &item.source, home).map(Rc::new);
        item.body = Some(body.clone());
        if let Ok(body) = &body {
            self.learn_from(id, body);
        }
        body
    }

    /// For a closure that a macro of another file writes, the place of the function that it is in.
    fn home_of_macros_closure(&self, id: ItemId) -> Option<Span> {
        let closure = Some(&self.items[id]).filter(|item| item.is_closure())?;
        let is_around = |item: &&Item| !item.is_closure() && closure.path.starts_with(item.path);
        let function = self.items[..id].iter().rev().find(is_around)?;
        (function.span.file != closure.span.file).then_some(function.span)
    }
}

impl Item<'_> {
    pub fn is_closure(&self) -> bool {
        self.name.is_closure()
    }

    /// Whether it stands directly in an `impl` or a trait.
    fn is_associated(&self) -> bool {
        let parent = split(self.path, "::").into_iter().nth_back(1);
        parent.is_some_and(|it| it.starts_with(|first: char| first == '<' || first.is_uppercase()))
    }
}
