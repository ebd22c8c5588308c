//! Turns method bodies into operations. Evaluation order and scopes are settled here.

use mool_front::program::{
    self, Base, Block, Call, Callee, Case, Catch, Expr, ExprKind, Literal, LocalId, Main, Method,
    MethodId, Program, Spawn, Stmt, StmtKind,
};
use mool_front::source::Span;

use super::code::{Address, Code, LocalName, Op, Place, Receiver, Taken};
use super::config::Value;

pub fn program(program: &Program, main: Main) -> Code {
    let mut code = Code::default();
    start(&mut code, program, main);
    for id in program.method_ids() {
        code.entries.push(code.next());
        let (heights, scope) = Default::default();
        Flattener { program, code: &mut code, method: id, heights, scope }.method(&program[id]);
    }
    code
}

fn start(code: &mut Code, program: &Program, main: Main) {
    let class = &program[main.class];
    let constructor = class.constructor.map(|method| (Receiver::New(main.class), method));
    let mut span = class.name.span;
    for (receiver, method) in
        constructor.into_iter().chain(main.method.map(|method| (Receiver::Temporary, method)))
    {
        span = program[method].name.span;
        code.call(receiver, method, span, |code| {
            code.emit(Op::Leave { height: 0, keep_top: true }, span);
            code.emit(Op::Uncaught(method), span);
        });
    }
    code.emit(Op::Leave { height: 0, keep_top: false }, span);
    code.emit(Op::Exit, span);
}

struct Flattener<'a> {
    program: &'a Program,
    code: &'a mut Code,
    method: MethodId,
    /// Of each local that is in scope.
    heights: Vec<u32>,
    scope: Scope,
}

/// Where a statement stands within its method or `spawn`.
#[derive(Default)]
struct Scope {
    height: u32,
    loops: Vec<Loop>,
    catches: Vec<(Base, Exit)>,
}

struct Loop {
    head: Address,
    exit: Exit,
}

/// The jumps to a point that is yet to be emitted.
struct Exit {
    height: u32,
    jumps: Vec<Address>,
}

impl Flattener<'_> {
    fn method(&mut self, method: &Method) {
        let Some(body) = method.body() else { return };
        self.heights = vec![0; body.locals.len()];
        for param in 0..method.params.len() {
            self.bind(LocalId(param as u32));
        }
        if method.sync {
            self.code.emit(Op::Lock, method.name.span);
        }
        body.block.stmts.iter().for_each(|stmt| self.stmt(stmt));
        self.code.emit(Op::Push(Value::Unit), body.block.end);
        self.code.emit(Op::Return, body.block.end);
    }

    fn block(&mut self, block: &Block) {
        self.block_down_to(self.scope.height, block);
    }

    fn block_down_to(&mut self, height: u32, block: &Block) {
        block.stmts.iter().for_each(|stmt| self.stmt(stmt));
        self.leave(height, block.end);
        self.scope.height = height;
    }

    fn stmt(&mut self, stmt: &Stmt) {
        let span = stmt.span;
        match &stmt.kind {
            StmtKind::Declare(local, value) => {
                self.expr_or(value.as_ref(), Value::Gone, span);
                self.bind(*local);
                self.code.emit(Op::Declare(self.place(program::Place::Local(*local))), span);
            }
            StmtKind::Assign(place, value) => {
                self.unary(value, Op::Write(self.place(*place)), span)
            }
            StmtKind::Expr(value) => self.unary(value, Op::Drop, span),
            StmtKind::Block(block) => self.block(block),
            StmtKind::If(condition, then, otherwise) => self.branch(
                condition,
                |this| this.block(then),
                |this| otherwise.iter().for_each(|block| this.block(block)),
            ),
            StmtKind::While(condition, body, _) => self.repeat(condition, body),
            StmtKind::Spawn(spawn) => self.spawn(spawn, span),
            StmtKind::Return(value) => {
                self.expr_or(value.as_ref(), Value::Unit, span);
                self.code.emit(Op::Return, span);
            }
            StmtKind::Break | StmtKind::Continue => {
                let Some(mut innermost) = self.scope.loops.pop() else { return };
                self.leave(innermost.exit.height, span);
                if let StmtKind::Break = stmt.kind {
                    innermost.exit.jumps.push(self.code.emit(Op::Jump(0), span));
                } else {
                    self.code.emit(Op::Repeat(innermost.head), span);
                }
                self.scope.loops.push(innermost);
            }
            StmtKind::Switch(subject, cases) => self.switch(subject, cases),
            StmtKind::Throw(error) => {
                self.unary(error, Op::Throw, span);
                self.scope.raise(self.code, error.ty, span);
            }
            StmtKind::ForEach(_) => todo!(),
            StmtKind::Try(body, catches, _) => self.attempt(body, catches),
        }
    }

    fn branch(
        &mut self,
        condition: &Expr,
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        self.expr(condition);
        let to_otherwise = self.code.emit(Op::Unless(0), condition.span);
        then(self);
        let to_end = self.code.emit(Op::Jump(0), condition.span);
        self.code.land([to_otherwise]);
        otherwise(self);
        self.code.land([to_end]);
    }

    fn repeat(&mut self, condition: &Expr, body: &Block) {
        let head = self.code.next();
        self.expr(condition);
        let jumps = vec![self.code.emit(Op::Unless(0), condition.span)];
        self.scope.loops.push(Loop { head, exit: Exit { height: self.scope.height, jumps } });
        self.block(body);
        self.code.emit(Op::Repeat(head), condition.span);
        self.code.land(self.scope.loops.pop().into_iter().flat_map(|done| done.exit.jumps));
    }

    fn switch(&mut self, subject: &Expr, cases: &[Case]) {
        self.expr(subject);
        let switch = self.code.emit(Op::Switch(Box::new([])), subject.span);
        let mut targets = vec![0; cases.iter().map(|case| case.labels.len()).sum()];
        let mut to_end = Vec::new();
        for case in cases {
            case.labels.iter().for_each(|&label| targets[label] = self.code.next());
            to_end.push(self.arm(case.bindings.first().copied().flatten(), &case.body));
        }
        self.code.ops[switch as usize] = Op::Switch(targets.into());
        self.code.land(to_end);
    }

    fn attempt(&mut self, body: &Block, catches: &[Catch]) {
        let (outer, height) = (self.scope.catches.len(), self.scope.height);
        let exits = catches.iter().map(|catch| (catch.error, Exit { height, jumps: Vec::new() }));
        self.scope.catches.extend(exits);
        self.block(body);
        let mut to_end = vec![self.code.emit(Op::Jump(0), body.end)];
        for (catch, (_, exit)) in catches.iter().zip(self.scope.catches.split_off(outer)) {
            self.code.land(exit.jumps);
            to_end.push(self.arm(Some(catch.binding), &catch.body));
        }
        self.code.land(to_end);
    }

    /// A `case` or `catch`, which finds its value on the stack. Returns the jump that ends it.
    fn arm(&mut self, binding: Option<LocalId>, body: &Block) -> Address {
        let height = self.scope.height;
        match binding {
            Some(local) => self.bind(local),
            None => self.scope.height += 1,
        }
        self.block_down_to(height, body);
        self.code.emit(Op::Jump(0), body.end)
    }

    fn spawn(&mut self, spawn: &Spawn, span: Span) {
        let mentions = spawn.mentions.iter();
        let taken = mentions.map(|it| Taken { place: self.place(it.place), assigned: it.assigned });
        let op = self.code.emit(Op::Spawn { taken: taken.collect(), resume: 0 }, span);
        let outer = std::mem::take(&mut self.scope);
        let mut outer_heights = Vec::new();
        for mention in &spawn.mentions {
            if let program::Place::Local(local) = mention.place {
                outer_heights.push((local, self.heights[local.index()]));
                self.bind(local);
            }
        }
        self.block_down_to(0, &spawn.body);
        self.code.emit(Op::Exit, spawn.body.end);
        self.code.land([op]);
        self.scope = outer;
        for (local, height) in outer_heights {
            self.heights[local.index()] = height;
        }
    }

    fn expr(&mut self, expr: &Expr) {
        let span = expr.span;
        let push = |value| move |this: &mut Self| this.expr_or(None, value, span);
        match &expr.kind {
            ExprKind::Literal(literal) => push(value_of(literal))(self),
            ExprKind::This => _ = self.code.emit(Op::This, span),
            ExprKind::Place(place) => _ = self.code.emit(Op::Read(self.place(*place)), span),
            ExprKind::Collection(_) => todo!(),
            ExprKind::Label(id, label, values) if values.is_empty() => {
                push(Value::label(*id, *label, Value::Unit))(self)
            }
            ExprKind::Label(id, label, values) => {
                self.unary(&values[0], Op::Label(*id, *label), span)
            }
            ExprKind::Call(call) => self.call(call),
            ExprKind::Not(operand) => self.unary(operand, Op::Not, span),
            ExprKind::Negate(operand) => self.unary(operand, Op::Negate, span),
            ExprKind::And(left, right) => {
                self.branch(left, |this| this.expr(right), push(Value::Bool(false)))
            }
            ExprKind::Or(left, right) => {
                self.branch(left, push(Value::Bool(true)), |this| this.expr(right))
            }
            ExprKind::IsNull(operand) => match operand.kind {
                ExprKind::Place(place) => {
                    self.code.emit(Op::PlaceIsNull(self.place(place)), span);
                }
                _ => self.unary(operand, Op::IsNull, span),
            },
            ExprKind::Compare(comparison, left, right) => {
                self.expr(left);
                self.unary(right, Op::Compare(*comparison), span);
            }
            ExprKind::Arithmetic(operation, operator, left, right) => {
                self.expr(left);
                self.unary(right, Op::Arithmetic(*operation), *operator);
            }
            ExprKind::Concat(parts) => {
                parts.iter().for_each(|part| self.expr(part));
                self.code.emit(Op::Concat(parts.len()), span);
            }
            ExprKind::Error(_) => push(Value::Gone)(self),
        }
    }

    fn expr_or(&mut self, expr: Option<&Expr>, default: Value, span: Span) {
        match expr {
            Some(expr) => self.expr(expr),
            None => _ = self.code.emit(Op::Push(default), span),
        }
    }

    fn unary(&mut self, operand: &Expr, op: Op, span: Span) {
        self.expr(operand);
        self.code.emit(op, span);
    }

    fn call(&mut self, call: &Call) {
        let (receiver, method) = match &call.callee {
            Callee::Method(Expr { kind: ExprKind::Place(place), .. }, method) => {
                (Receiver::Place(self.place(*place)), *method)
            }
            Callee::Method(receiver, method) => {
                self.expr(receiver);
                (Receiver::Temporary, *method)
            }
            Callee::Own(method) | Callee::Function(method) => (Receiver::This, *method),
            Callee::Builtin(..) => todo!(),
            Callee::New(class, constructor) => (Receiver::New(*class), *constructor),
            &Callee::Print { line_end } => {
                return call
                    .args
                    .iter()
                    .for_each(|arg| self.unary(arg, Op::Print { line_end }, call.name));
            }
        };
        call.args.iter().for_each(|arg| self.expr(arg));
        let error = self.program[method].throws;
        self.code.call(receiver, method, call.name, |code| {
            error.iter().for_each(|error| self.scope.raise(code, error.base, call.name));
        });
        if let Receiver::Temporary = receiver {
            self.code.emit(Op::DropReceiver, call.name);
        }
    }

    fn leave(&mut self, height: u32, span: Span) {
        if height < self.scope.height {
            self.code.emit(Op::Leave { height, keep_top: false }, span);
        }
    }

    fn bind(&mut self, local: LocalId) {
        self.heights[local.index()] = self.scope.height;
        self.scope.height += 1;
    }

    fn place(&self, place: program::Place) -> Place {
        match place {
            program::Place::Field(field) => Place::Field(field),
            program::Place::Local(local) => Place::Local {
                height: self.heights[local.index()],
                name: LocalName(self.method, local.0),
            },
        }
    }
}

impl Scope {
    /// Takes the error on top of the stack to its `catch`, or out of the method.
    fn raise(&mut self, code: &mut Code, error: Base, span: Span) {
        match self.catches.iter_mut().rfind(|(caught, _)| *caught == error) {
            Some((_, exit)) => {
                code.emit(Op::Leave { height: exit.height, keep_top: true }, span);
                exit.jumps.push(code.emit(Op::Jump(0), span));
            }
            None => _ = code.emit(Op::Fail, span),
        }
    }
}

impl Code {
    fn next(&self) -> Address {
        self.ops.len() as Address
    }

    fn emit(&mut self, op: Op, span: Span) -> Address {
        self.ops.push(op);
        self.spans.push(span);
        self.next() - 1
    }

    fn call(
        &mut self,
        receiver: Receiver,
        method: MethodId,
        span: Span,
        on_failure: impl FnOnce(&mut Self),
    ) {
        let call = self.emit(Op::Call { receiver, method, resume: 0 }, span);
        on_failure(self);
        self.land([call]);
    }

    /// Points `jumps` at the next operation.
    fn land(&mut self, jumps: impl IntoIterator<Item = Address>) {
        let here = self.next();
        for jump in jumps {
            if let Op::Jump(target)
            | Op::Unless(target)
            | Op::Call { resume: target, .. }
            | Op::Spawn { resume: target, .. } = &mut self.ops[jump as usize]
            {
                *target = here;
            }
        }
    }
}

fn value_of(literal: &Literal) -> Value {
    match literal {
        Literal::Unit => Value::Unit,
        Literal::Null => Value::Null,
        Literal::Int(number) => Value::Int(*number),
        Literal::Bool(truth) => Value::Bool(*truth),
        Literal::String(text) => Value::string(text.to_string()),
    }
}
