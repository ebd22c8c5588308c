//! The actions for classes, which also see that `impl` blocks and Mool members are not mixed.

use mool_usage::syntax::actions::Actions;

use super::Builder;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::marks::Target;
use crate::syntax::token::Token;

/// The message and the help for anything else among the blocks of a Rust class.
pub const ONLY_BLOCKS: (&str, &str) = (
    "an `extern class` without a path has only `impl` blocks",
    "declare a method in Rust, inside a block: `impl Type { fn len(&self) -> usize; }`",
);

/// What follows the usage of a class.
pub enum Part {
    Member(Box<Member>),
    Block(Span),
}

impl Builder<'_> {
    pub fn class(
        &self,
        first: Token,
        name: Token,
        broken_header: Option<Token>,
        usage: Option<Box<UsageClause>>,
        parts: Vec<Part>,
        last: Token,
    ) -> Box<Item> {
        let (mut class, blocks) = self.class_and_blocks(first, name, usage, parts, last);
        if let Some(header) = broken_header {
            class.members.push(Member::Broken(self.span(header)));
        }
        if let Some(&block) = blocks.first() {
            let error = Diagnostic::new(Code::Syntax, block, "a Mool class has no `impl` blocks");
            self.report(error.help(format!(
                "to put a usage on a Rust type, write `extern class {}`, with only `impl` blocks",
                class.name.text
            )));
            class.members.push(Member::Broken(block));
        }
        Box::new(Item::Class(class))
    }

    pub fn extern_class(
        &self,
        first: Token,
        name: Token,
        path: Option<Token>,
        usage: Option<Box<UsageClause>>,
        parts: Vec<Part>,
        last: Token,
    ) -> Box<Item> {
        let (mut class, blocks) = self.class_and_blocks(first, name, usage, parts, last);
        match (path, blocks.first()) {
            (Some(path), None) => class.path = Some(self.text(path)),
            (Some(path), Some(_)) => {
                let message = "an `extern class` with `impl` blocks has no path";
                self.report(
                    Diagnostic::new(Code::Syntax, self.span(path), message)
                        .note("each block names its Rust type")
                        .help("remove the `=` and the path, or declare all the methods in Mool"),
                );
                return broken(class);
            }
            (None, Some(_)) => {
                self.refuse_members(&mut class);
                class.blocks = blocks;
            }
            (None, None) => {
                self.report_missing_type(&class);
                return broken(class);
            }
        }
        Box::new(Item::Class(class))
    }

    fn class_and_blocks(
        &self,
        first: Token,
        name: Token,
        usage: Option<Box<UsageClause>>,
        parts: Vec<Part>,
        last: Token,
    ) -> (Class, Vec<Span>) {
        let mut members = Vec::with_capacity(parts.len());
        let mut blocks = Vec::new();
        for part in parts {
            match part {
                Part::Member(member) => members.push(*member),
                Part::Block(block) => blocks.push(block),
            }
        }
        let doc = self.doc(first.start);
        let name = self.name(name);
        let span = self.between(first, last);
        let (marks, options) = self.marks(first.start, Target::Class);
        let usage = usage.map(|usage| *usage);
        (
            Class {
                doc,
                marks,
                options,
                name,
                path: None,
                blocks: Vec::new(),
                usage,
                members,
                span,
            },
            blocks,
        )
    }

    fn refuse_members(&self, class: &mut Class) {
        let method = class.members.iter().find_map(|member| match member {
            Member::Method(method) => Some(method.span),
            Member::Field(_) | Member::Broken(_) => None,
        });
        if let Some(span) = method {
            self.report(Diagnostic::new(Code::Syntax, span, ONLY_BLOCKS.0).help(ONLY_BLOCKS.1));
            class.members = vec![Member::Broken(span)];
        }
    }

    fn report_missing_type(&self, class: &Class) {
        let name = &class.name.text;
        let help = if class.members.iter().any(|member| matches!(member, Member::Method(_))) {
            format!("add its path, as in `extern class {name} = \"std::fs::File\"`")
        } else if class.members.is_empty() {
            "add a block with its methods, as in `impl String { fn new() -> Self; }`".to_owned()
        } else {
            // What is broken, and has been reported, may have been a block.
            return;
        };
        let message = format!("the extern class `{name}` names no Rust type");
        self.report(Diagnostic::new(Code::Syntax, class.name.span, message).help(help));
    }
}

fn broken(class: Class) -> Box<Item> {
    let names = std::iter::once(class.name).chain(class.options.module).collect();
    Box::new(Item::Broken(names, class.span))
}
