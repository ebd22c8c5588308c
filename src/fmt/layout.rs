//! The style: the gap between each two tokens of each construct.

use mool_front::syntax::ast::*;
use mool_front::syntax::token::Kind;
use unicode_width::UnicodeWidthStr;

use super::writer::{GLUE, Gap, SPACE, Writer};

/// A state with a longer name does not push the `=` of the others to the right.
const LONGEST_ALIGNED: usize = 20;
/// A chain of this many calls may break before each of its dots.
const LONG_CHAIN: usize = 3;

impl Writer<'_> {
    pub fn file(&mut self, file: &File) {
        let mut follows_class = false;
        for (number, item) in file.items.iter().enumerate() {
            let is_class = matches!(item, Item::Class(_));
            if number > 0 {
                self.gap(if is_class || follows_class { Gap::BlankLine } else { Gap::Paragraph });
            }
            self.item(item);
            follows_class = is_class;
        }
    }

    /// An attribute takes a line, and `pub` stays with what follows it.
    fn marks(&mut self) {
        while let Some(kind) = self.peek().filter(|kind| kind.is_mark()) {
            self.rust().gap(if kind == Kind::Attribute { Gap::Line } else { Gap::Level });
        }
    }

    fn item(&mut self, item: &Item) {
        self.marks();
        match item {
            Item::Class(class) => self.class(class),
            Item::Enum(Enum { labels, .. }) => {
                self.token().space().token().gap(Gap::Level).group(|w| {
                    w.bracketed(Gap::Break(1), |w| {
                        w.list(labels, Self::label).optional(Kind::Comma);
                    });
                });
            }
            Item::ExternFunction(function) => self.token().space().method(function),
            Item::Import(_) => _ = self.token().space().token().token(),
            Item::ExternType(_) => {
                _ = self.token().space().token().space().token().rust_name().token()
            }
            Item::Use(_) => _ = self.rust(),
            Item::Broken(..) => {}
        }
    }

    fn label(&mut self, label: &Label) {
        self.token();
        if !label.values.is_empty() {
            self.arguments(&label.values, |w, ty| _ = w.ty(ty));
        }
    }

    /// `= "name"`
    fn rust_name(&mut self) -> &mut Self {
        self.space().token().space().token()
    }

    fn class(&mut self, class: &Class) {
        self.token().space().token();
        if class.path.is_some() {
            self.space().token().rust_name();
        } else if !class.blocks.is_empty() {
            self.space().token();
        }
        self.gap(Gap::Level).bracketed(Gap::Line, |w| {
            if let Some(usage) = &class.usage {
                w.usage_clause(usage);
                w.gap(Gap::Paragraph);
            }
            while w.peek() == Some(Kind::Impl) {
                w.rust().gap(Gap::Paragraph);
            }
            for member in &class.members {
                w.marks();
                match member {
                    Member::Field(field) => _ = w.ty(&field.ty).space().token().end(),
                    Member::Method(method) => w.method(method),
                    Member::Broken(_) => {}
                }
                w.gap(Gap::Paragraph);
            }
        });
    }

    fn method(&mut self, method: &Method) {
        if method.sync {
            self.token().space();
        }
        if let Some(result) = &method.result {
            self.ty(result).space();
        }
        self.token().arguments(&method.params, |w, param| _ = w.param(param));
        if let Some(error) = &method.throws {
            self.space().token().space().ty(error);
        }
        match &method.body {
            Body::Mool(Block { stmts, .. }) if matches!(&stmts[..], [only] if is_simple(only)) => {
                self.gap(Gap::Level)
                    .group(|w| _ = w.bracketed(Gap::Break(1), |w| w.stmt(&stmts[0])));
            }
            Body::Mool(block) => _ = self.gap(Gap::Level).block(block),
            Body::Extern(Some(_)) => _ = self.rust_name().end(),
            Body::Extern(None) => _ = self.end(),
        }
    }

    fn param(&mut self, param: &Param) -> &mut Self {
        match (&param.mode, &param.ty.kind) {
            (ParamMode::Returned { done, failed }, TypeKind::Named(_, Some(state))) => {
                self.token().token().usage(state).space().token().space().usage(done);
                if let Some(failed) = failed {
                    self.space().token().space().usage(failed);
                }
                self.token()
            }
            (ParamMode::Lent { is_mutable: true }, _) => self.token().token().space().ty(&param.ty),
            (ParamMode::Lent { is_mutable: false }, _) => self.token().ty(&param.ty),
            _ => self.ty(&param.ty),
        };
        self.space().token()
    }

    fn ty(&mut self, ty: &Type) -> &mut Self {
        self.token();
        match &ty.kind {
            TypeKind::Named(_, Some(state)) => self.token().usage(state).token(),
            TypeKind::List(element) => self.token().ty(element).token(),
            TypeKind::Map(key, value) => self.token().ty(key).token().space().ty(value).token(),
            _ => self,
        };
        self.optional(Kind::Question)
    }

    /// The `;` that may be left out before a `}`.
    fn end(&mut self) -> &mut Self {
        self.optional(Kind::Semicolon)
    }

    fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) -> &mut Self {
        for (number, item) in items.iter().enumerate() {
            if number > 0 {
                self.token().gap(Gap::Entry);
            }
            write(self, item);
        }
        self
    }

    fn arguments<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) -> &mut Self {
        self.group(|w| _ = w.bracketed(Gap::Break(0), |w| _ = w.list(items, write)))
    }

    // Usages

    fn usage_clause(&mut self, clause: &UsageClause) {
        self.token().space().usage(&clause.start);
        let named = clause.definitions.iter().map(|(name, usage)| (name.span, usage));
        let starred = clause.everywhere.iter().map(|(star, usage)| (*star, usage));
        let mut definitions: Vec<_> = named.chain(starred).collect();
        definitions.sort_by_key(|(head, _)| head.start);
        if !definitions.is_empty() {
            let widths =
                definitions.iter().map(|(head, _)| self.slice(head.start, head.end).width());
            let column = widths.filter(|&width| width <= LONGEST_ALIGNED).max().unwrap_or(0);
            self.space().token().gap(Gap::Line).indented(|w| {
                for (_, usage) in definitions {
                    let padding = 1 + column.saturating_sub(w.written().width());
                    w.token().gap(Gap::Spaces(padding)).token().space().usage(usage);
                    w.optional(Kind::Comma).gap(Gap::Paragraph);
                }
            });
        }
        self.gap(GLUE).end();
    }

    fn usage(&mut self, usage: &Usage) -> &mut Self {
        match &usage.kind {
            UsageKind::State { braced: true, branches, .. } => {
                self.token().sum(branches, Self::branch)
            }
            UsageKind::State { branches, .. } => {
                self.token().space().branch(&branches[0]);
                self
            }
            UsageKind::Star(methods) => self.token().sum(methods, |w, _| _ = w.token()),
            UsageKind::Rec(_, body) => {
                if self.peek() != Some(Kind::MuName) {
                    self.token().space();
                }
                self.token().token().space().usage(body)
            }
            UsageKind::End | UsageKind::Named(_) | UsageKind::Broken => self.token(),
        }
    }

    /// Brackets around terms with `+` between them.
    fn sum<T>(&mut self, terms: &[T], write: impl Fn(&mut Self, &T)) -> &mut Self {
        self.group(|w| {
            w.bracketed(Gap::Break(0), |w| {
                for (number, term) in terms.iter().enumerate() {
                    if number > 0 {
                        w.gap(Gap::Entry).token().space();
                    }
                    write(w, term);
                }
            });
        })
    }

    fn branch(&mut self, branch: &Branch) {
        self.token();
        if let Branch::Borrow { is_mutable, .. } = branch {
            if *is_mutable {
                self.token().space();
            }
            self.token();
        }
        let Branch::Call { next, throws, .. } = branch else { return };
        self.token().space();
        match next {
            Next::State(state) => self.usage(state),
            Next::Choice(sides, _) => self.sum(&sides[..], |w, side| _ = w.usage(side)),
            Next::Labelled(sides, _) => self.arguments(sides, Self::side),
        };
        if let Some(failed) = throws {
            self.space().token().space().usage(failed);
        }
    }

    fn side(&mut self, side: &Side) {
        self.token();
        if side.values.is_some() {
            self.rust();
        }
        self.token().space().usage(&side.usage);
    }

    // Statements

    fn block(&mut self, block: &Block) -> &mut Self {
        if block.stmts.is_empty() {
            return self.group(|w| _ = w.bracketed(Gap::Break(1), |_| {}));
        }
        self.bracketed(Gap::Line, |w| {
            for stmt in &block.stmts {
                w.stmt(stmt);
                w.gap(Gap::Paragraph);
            }
        })
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Local(..)
            | StmtKind::Assign(..)
            | StmtKind::Update(..)
            | StmtKind::Expr(_) => self.clause(stmt).end(),
            StmtKind::Block(block) => self.block(block),
            StmtKind::Empty | StmtKind::Broken => self.token(),
            StmtKind::Return(None) | StmtKind::Break | StmtKind::Continue => self.token().end(),
            StmtKind::Return(Some(value)) | StmtKind::Throw(value) => {
                self.token().space().expr(value).end()
            }
            StmtKind::If(test, then, otherwise) => {
                self.conditional(test, then, otherwise.as_deref())
            }
            StmtKind::While(test, body) => self.tested(test).body(body),
            StmtKind::For(parts) => self.token().space().loop_head(parts).body(&parts.body),
            StmtKind::ForEach(parts) => {
                let ForEach { variable, list, body } = &**parts;
                self.token().space().token().param(variable);
                self.space().token().space().expr(list).token().body(body)
            }
            StmtKind::Spawn(body) => {
                self.token().space().stmt(body);
                self
            }
            StmtKind::Switch(subject, cases) => {
                self.tested(subject).gap(Gap::Level).bracketed(Gap::Line, |w| {
                    cases.iter().for_each(|case| w.case(case));
                })
            }
            StmtKind::Try(body, catches, finally) => {
                self.token().gap(Gap::Level).block(body);
                for catch in catches {
                    self.gap(Gap::Level)
                        .token()
                        .space()
                        .token()
                        .ty(&catch.ty)
                        .space()
                        .token()
                        .token();
                    self.gap(Gap::Level).block(&catch.body);
                }
                if let Some(block) = finally {
                    self.gap(Gap::Level).token().gap(Gap::Level).block(block);
                }
                self
            }
        };
    }

    /// A statement that may stand in the head of a `for`, without its `;`.
    fn clause(&mut self, stmt: &Stmt) -> &mut Self {
        match &stmt.kind {
            StmtKind::Local(ty, _, None) => self.ty(ty).space().token(),
            StmtKind::Local(ty, _, Some(value)) => self.ty(ty).space().token().assigned(value),
            StmtKind::Assign(place, value) | StmtKind::Update(place, _, _, Some(value)) => {
                self.expr(place).assigned(value)
            }
            StmtKind::Update(place, _, _, None) => self.expr(place).token(),
            StmtKind::Expr(value) => self.expr(value),
            _ => unreachable!("the grammar has no other statement in the head of a `for`"),
        }
    }

    /// The three parts take a line each if they do not fit on one. A missing part takes no room.
    fn loop_head(&mut self, parts: &For) -> &mut Self {
        self.group(|w| {
            w.bracketed(Gap::Break(0), |w| {
                if let Some(init) = &parts.init {
                    w.clause(init);
                }
                w.token();
                if let Some(condition) = &parts.condition {
                    w.gap(Gap::Break(1)).expr(condition);
                }
                w.token();
                if let Some(update) = &parts.update {
                    w.gap(Gap::Break(1)).clause(update);
                }
            });
        })
    }

    fn assigned(&mut self, value: &Expr) -> &mut Self {
        self.space().token().space().expr(value)
    }

    fn conditional(&mut self, test: &Expr, then: &Stmt, otherwise: Option<&Stmt>) -> &mut Self {
        self.tested(test).body(then);
        let Some(otherwise) = otherwise else { return self };
        self.gap(if matches!(then.kind, StmtKind::Block(_)) { Gap::Level } else { Gap::Line })
            .token();
        match &otherwise.kind {
            StmtKind::If(test, then, otherwise) => {
                self.space().conditional(test, then, otherwise.as_deref())
            }
            _ => self.body(otherwise),
        }
    }

    /// A keyword, and an expression in parentheses.
    fn tested(&mut self, test: &Expr) -> &mut Self {
        self.token().space();
        match test.kind {
            ExprKind::Binary(..) => self.arguments(&[test], |w, test| w.operations(test)),
            _ => self.token().expr(test).token(),
        }
    }

    fn body(&mut self, body: &Stmt) -> &mut Self {
        match &body.kind {
            StmtKind::Block(block) => self.gap(Gap::Level).block(block),
            StmtKind::Empty => self.token(),
            _ => self.group_with_gap(|w| _ = w.indented(|w| w.gap(Gap::Break(1)).stmt(body))),
        }
    }

    fn case(&mut self, case: &Case) {
        self.token()
            .space()
            .group(|w| _ = w.indented(|w| _ = w.list(&case.labels, |w, _| _ = w.token())));
        if !case.bindings.is_empty() {
            self.arguments(&case.bindings, |w, _| _ = w.token());
        }
        self.space().token();
        if is_simple(&case.body) {
            self.body(&case.body);
        } else {
            self.gap(SPACE).stmt(&case.body);
        }
        self.gap(Gap::Paragraph);
    }

    // Expressions

    fn expr(&mut self, expr: &Expr) -> &mut Self {
        match &expr.kind {
            ExprKind::Binary(..) => self.group(|w| _ = w.indented(|w| w.operations(expr))),
            ExprKind::Paren(inner) => self.token().expr(inner).token(),
            ExprKind::Unary(_, operand) => self.token().expr(operand),
            ExprKind::New(_, None, values) => self.token().space().token().values(values),
            ExprKind::New(_, Some(_), values) => {
                self.token().space().token().token().token().values(values)
            }
            ExprKind::NewCollection(ty) => self.token().space().ty(ty).token().token(),
            ExprKind::List(elements) => {
                self.group(|w| _ = w.bracketed(Gap::Break(0), |w| w.elements(elements)))
            }
            ExprKind::Call(None, _, values) => self.token().values(values),
            ExprKind::Call(Some(_), ..) | ExprKind::Member(..) => self.chain(expr),
            _ => self.token(),
        }
    }

    fn values(&mut self, values: &[Expr]) -> &mut Self {
        self.arguments(values, |w, value| _ = w.expr(value))
    }

    /// Numbers fill their lines; other elements take a line each, or one between them all.
    fn elements(&mut self, elements: &[Expr]) {
        match elements {
            [first, rest @ ..] if elements.iter().all(is_number) => {
                self.expr(first);
                for element in rest {
                    self.token().group_with_gap(|w| _ = w.gap(Gap::Entry).expr(element));
                }
            }
            _ => _ = self.list(elements, |w, element| _ = w.expr(element)),
        }
        self.optional(Kind::Comma);
    }

    /// A run of operators that bind equally. Joined strings fill their lines; the others take a
    /// line each, or one between them all.
    fn operations(&mut self, expr: &Expr) {
        let ExprKind::Binary(op, _, left, right) = &expr.kind else { return };
        match left.kind {
            ExprKind::Binary(inner, ..) if tier(inner) == tier(*op) => self.operations(left),
            _ => _ = self.expr(left),
        }
        let operation = |w: &mut Self| _ = w.gap(Gap::Break(1)).token().space().expr(right);
        if *op == BinaryOp::Concat { _ = self.group_with_gap(operation) } else { operation(self) }
    }

    fn chain(&mut self, expr: &Expr) -> &mut Self {
        let mut links = Vec::new();
        let mut head = expr;
        loop {
            let (receiver, values) = match &head.kind {
                ExprKind::Call(Some(receiver), _, values) => (receiver, Some(values)),
                ExprKind::Member(receiver, _) => (receiver, None),
                _ => break,
            };
            links.push(values);
            head = receiver;
        }
        let is_long = links.iter().flatten().count() >= LONG_CHAIN;
        let write_links = |w: &mut Self| {
            for values in links.iter().rev() {
                w.gap(if is_long && values.is_some() { Gap::Break(0) } else { GLUE })
                    .token()
                    .token();
                if let Some(values) = values {
                    w.values(values);
                }
            }
        };
        if is_long {
            return self.group(|w| _ = w.expr(head).indented(write_links));
        }
        write_links(self.expr(head));
        self
    }
}

/// Whether it holds no other statement.
fn is_simple(stmt: &Stmt) -> bool {
    use StmtKind::*;
    matches!(stmt.kind, Local(..) | Assign(..) | Update(..) | Expr(_))
        || matches!(stmt.kind, Return(_) | Break | Continue | Throw(_))
}

fn is_number(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Unary(UnaryOp::Negate, operand) => is_number(operand),
        kind => matches!(kind, ExprKind::Int(_)),
    }
}

fn tier(op: BinaryOp) -> u8 {
    match op {
        BinaryOp::Or => 0,
        BinaryOp::And => 1,
        BinaryOp::Compare(Comparison::Equal | Comparison::NotEqual) => 2,
        BinaryOp::Compare(_) => 3,
        BinaryOp::Concat => 4,
        BinaryOp::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => 5,
        BinaryOp::Arithmetic(_) => 6,
    }
}
