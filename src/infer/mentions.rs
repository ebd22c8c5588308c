//! What the program's types say about the states of a class, as in `File[Open]`.

use std::collections::BTreeSet;
use std::sync::Arc;

use mool_front::syntax::ast::*;

use super::borrowing::{self, Wishes};

#[derive(Default)]
pub struct Mentions {
    /// A usage has to define them.
    pub state_names: BTreeSet<Arc<str>>,
    /// The offers that borrow in the states that types spell out.
    pub wishes: Wishes,
}

pub fn find(files: &[File], class: &str) -> Mentions {
    let mut search = Search { class, found: Mentions::default(), bound: Vec::new() };
    for item in files.iter().flat_map(|file| &file.items) {
        match item {
            Item::Class(class) => class.members.iter().for_each(|member| match member {
                Member::Field(field) => search.ty(&field.ty),
                Member::Method(method) => search.method(method),
                Member::Broken(_) => {}
            }),
            Item::Enum(Enum { labels, .. }) => {
                labels.iter().flat_map(|label| &label.values).for_each(|ty| search.ty(ty))
            }
            Item::ExternFunction(function) => search.method(function),
            Item::Import(_) | Item::Use(_) | Item::ExternType(_) | Item::Broken(..) => {}
        }
    }
    search.found
}

struct Search<'a> {
    class: &'a str,
    found: Mentions,
    /// By the `rec` binders around the usage at hand.
    bound: Vec<Arc<str>>,
}

impl Search<'_> {
    fn method(&mut self, method: &Method) {
        method.params.iter().for_each(|param| self.param(param));
        method.result.iter().chain(&method.throws).for_each(|ty| self.ty(ty));
        if let Body::Mool(block) = &method.body {
            self.block(block);
        }
    }

    fn param(&mut self, param: &Param) {
        self.ty(&param.ty);
        if let (ParamMode::Returned { done, failed }, TypeKind::Named(class, _)) =
            (&param.mode, &param.ty.kind)
            && *class.text == *self.class
        {
            [done].into_iter().chain(failed).for_each(|state| self.usage(state));
        }
    }

    fn block(&mut self, block: &Block) {
        block.stmts.iter().for_each(|stmt| self.stmt(stmt));
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Local(ty, _, value) => {
                self.ty(ty);
                value.iter().for_each(|value| self.expr(value));
            }
            StmtKind::Assign(_, value)
            | StmtKind::Update(.., Some(value))
            | StmtKind::Expr(value)
            | StmtKind::Return(Some(value))
            | StmtKind::Throw(value) => self.expr(value),
            StmtKind::Block(block) => self.block(block),
            StmtKind::If(condition, then, otherwise) => {
                self.expr(condition);
                [then].into_iter().chain(otherwise).for_each(|arm| self.stmt(arm))
            }
            StmtKind::While(condition, body) => {
                self.expr(condition);
                self.stmt(body);
            }
            StmtKind::Spawn(body) => self.stmt(body),
            StmtKind::Switch(subject, cases) => {
                self.expr(subject);
                cases.iter().for_each(|case| self.stmt(&case.body));
            }
            StmtKind::For(each) => {
                each.condition.iter().for_each(|condition| self.expr(condition));
                each.init
                    .iter()
                    .chain(&each.update)
                    .chain([&each.body])
                    .for_each(|it| self.stmt(it))
            }
            StmtKind::ForEach(each) => {
                self.param(&each.variable);
                self.expr(&each.list);
                self.stmt(&each.body);
            }
            StmtKind::Try(body, catches, finally) => {
                [body].into_iter().chain(finally).for_each(|block| self.block(block));
                catches.iter().for_each(|catch| self.block(&catch.body));
            }
            _ => {}
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::NewCollection(ty) => self.ty(ty),
            ExprKind::Paren(inner) | ExprKind::Member(inner, _) | ExprKind::Unary(_, inner) => {
                self.expr(inner)
            }
            ExprKind::New(.., parts) | ExprKind::List(parts) => {
                parts.iter().for_each(|part| self.expr(part))
            }
            ExprKind::Call(receiver, _, args) => {
                receiver.as_deref().into_iter().chain(args).for_each(|part| self.expr(part))
            }
            ExprKind::Binary(.., left, right) => {
                self.expr(left);
                self.expr(right);
            }
            _ => {}
        }
    }

    fn ty(&mut self, ty: &Type) {
        match &ty.kind {
            TypeKind::Named(class, Some(state)) if *class.text == *self.class => self.usage(state),
            TypeKind::List(element) | TypeKind::Map(_, element) => self.ty(element),
            _ => {}
        }
    }

    fn usage(&mut self, usage: &Usage) {
        match &usage.kind {
            UsageKind::Named(name) if !self.bound.contains(&name.text) => {
                _ = self.found.state_names.insert(name.text.clone())
            }
            UsageKind::Rec(name, body) => {
                self.bound.push(name.text.clone());
                self.usage(body);
                self.bound.pop();
            }
            UsageKind::State { branches, .. } => {
                branches.iter().for_each(|branch| self.branch(branch))
            }
            _ => {}
        }
    }

    fn branch(&mut self, branch: &Branch) {
        borrowing::wish_for(&mut self.found.wishes, branch);
        let Branch::Call { next, throws, .. } = branch else { return };
        match next {
            Next::State(state) => self.usage(state),
            Next::Choice(sides, _) => sides.iter().for_each(|side| self.usage(side)),
            Next::Labelled(sides, _) => sides.iter().for_each(|side| self.usage(&side.usage)),
        }
        throws.iter().for_each(|failed| self.usage(failed));
    }
}
