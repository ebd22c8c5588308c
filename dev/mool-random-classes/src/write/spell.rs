//! Spells the types, patterns and calls that the other writers share.

use super::text_if;
use crate::forms::{Failure, Value};
use crate::model::{Block, Class, Generics, Method, Shape, Target};

/// The items between `open` and `close`, or nothing at all if there are none.
pub fn list(open: &str, items: &[String], close: &str) -> String {
    if items.is_empty() { String::new() } else { format!("{open}{}{close}", items.join(", ")) }
}

impl Generics {
    fn list(self, [lifetime, ty, constant]: [&str; 3]) -> String {
        let all = [(self.has_lifetime, lifetime), (self.has_type, ty), (self.has_const, constant)];
        let present = all.into_iter().filter(|(is_there, _)| *is_there);
        list("<", &Vec::from_iter(present.map(|(_, text)| text.to_owned())), ">")
    }

    /// `<'a, $T, N>`
    pub fn arguments(self) -> String {
        self.list(["'a", "$T", "N"])
    }

    /// What callers put for the parameters. The forms agree with it.
    pub fn concrete(self) -> String {
        self.list(["'static", "u16", "3"])
    }

    /// The parameters as they are declared, and the `where` clause.
    pub fn declared(self, block: Block) -> [String; 2] {
        let bounded = format!("$T: From<u8>{}", text_if(block == Block::Renamed, " + Copy"));
        if self.has_type && self.has_where {
            [self.list(["'a", "$T", "const N: usize"]), format!(" where {bounded}")]
        } else {
            [self.list(["'a", &bounded, "const N: usize"]), String::new()]
        }
    }
}

impl Failure {
    pub fn pair(&self, object: &str, reason: &str) -> String {
        self.with_object.replace("$object", object).replace("$reason", reason)
    }

    pub fn reason_type(&self) -> &'static str {
        self.reason.map_or("", |[ty, _]| ty)
    }
}

impl Method {
    /// The contents of one side, as types, as expressions or as patterns.
    pub fn contents(
        &self,
        side: usize,
        held: impl Fn(usize) -> String,
        value: impl Fn(usize, &Value) -> String,
    ) -> Vec<String> {
        let side = &self.sides[side];
        let values = side.values.iter().enumerate().map(|(place, it)| value(place, it));
        side.holds.map(held).into_iter().chain(values).collect()
    }

    /// The expression or pattern for one side: `Reply::Data(a, b)`.
    pub fn side(&self, side: usize, contents: &[String]) -> String {
        match self.shape {
            Shape::Plain => contents.first().map_or("()", String::as_str).to_owned(),
            Shape::Bool => (side == 0).to_string(),
            Shape::Enum(form) => {
                format!("{}::{}{}", form.name, form.labels[side].0, list("(", contents, ")"))
            }
        }
    }

    /// The type that the Rust method gives on success.
    pub fn success_type(
        &self,
        held: impl Fn(usize) -> String,
        value: fn(&Value) -> &'static str,
    ) -> String {
        let contents = |side| self.contents(side, &held, |_, it| value(it).to_owned());
        let contents = Vec::from_iter((0..self.sides.len()).flat_map(contents));
        match self.shape {
            Shape::Plain => self.side(0, &contents),
            Shape::Bool => "bool".to_owned(),
            Shape::Enum(form) => format!("{}{}", form.name, list("<", &contents, ">")),
        }
    }

    /// `o.read(0, "text")`, which is a future if the method is `async`.
    pub fn call(&self, way: usize) -> String {
        let argument = self.argument.map(|(_, it)| format!(", {}", it.given));
        format!("o.{}({way}{})", self.name, argument.unwrap_or_default())
    }

    pub fn finished_call(&self, way: usize) -> String {
        wait_for(self.is_async, self.call(way))
    }
}

pub fn wait_for(is_async: bool, call: String) -> String {
    if is_async { format!("block_on({call})") } else { call }
}

impl Class {
    /// Puts a block's name for the type parameter in place of `$T`.
    pub fn in_block(&self, block: Block, text: &str) -> String {
        text.replace("$T", if block == Block::Renamed { "Renamed" } else { self.parameter })
    }

    /// A Rust type in a signature of `method`.
    pub fn declared_type(&self, method: &Method, index: usize) -> String {
        let ty = &self.types[index];
        if index == method.owner {
            "Self".to_owned()
        } else {
            ty.name.to_owned() + &ty.generics.arguments()
        }
    }

    /// `Bare<u16>`
    pub fn bare_type(&self, index: usize) -> String {
        self.types[index].name.to_owned() + &self.types[index].generics.concrete()
    }

    /// `Door<door::Open<u16>>`
    pub fn object_type(&self, state: usize) -> String {
        let state = &self.states[state];
        let arguments = self.types[state.holds].generics.concrete();
        format!("{}<{}::{}{arguments}>", self.name, self.module, state.name)
    }

    /// The type on a side of a choice.
    pub fn target_type(&self, target: Target) -> String {
        target.state().map_or("()".to_owned(), |state| self.object_type(state))
    }

    pub fn trait_name(&self, owner: usize) -> String {
        format!("{}Trait", self.types[owner].name)
    }
}
