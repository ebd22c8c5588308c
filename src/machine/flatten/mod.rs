//! Turns method bodies into operations. Evaluation order and scopes are settled here.

mod expr;
mod jumps;

use mool_front::program::{
    self, Block, Case, Expr, Local, LocalId, Main, Method, MethodId, Program, Spawn, Stmt, StmtKind,
};
use mool_front::source::Span;

use super::code::{Address, Code, Op, Place, PlaceArgument, Receiver, Taken};
use super::value::Value;
use jumps::{Jump, Scope};

pub fn program(program: &Program, main: Main) -> Code {
    let mut code = Code::default();
    start(&mut code, program, main);
    for id in program.method_ids() {
        code.entries.push(code.next());
        let Some(body) = program[id].body() else { continue };
        let mut flattener = Flattener {
            program,
            code: &mut code,
            method: id,
            locals: &body.locals,
            heights: vec![0; body.locals.len()],
            scope: Scope::default(),
        };
        flattener.method(&program[id], &body.block);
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
        code.call(receiver, method, Vec::new(), span, |code| {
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
    locals: &'a [Local],
    /// Of each local that is in scope.
    heights: Vec<u32>,
    scope: Scope,
}

impl Flattener<'_> {
    fn method(&mut self, method: &Method, block: &Block) {
        for param in 0..method.params.len() {
            self.bind(LocalId(param as u32));
        }
        if method.sync {
            self.code.emit(Op::Lock, method.name.span);
        }
        block.stmts.iter().for_each(|stmt| self.stmt(stmt));
        self.code.emit(Op::Push(Value::Unit), block.end);
        self.code.emit(Op::Return, block.end);
    }

    fn block(&mut self, block: &Block) {
        self.block_down_to(self.scope.height, block);
    }

    fn block_down_to(&mut self, height: u32, block: &Block) {
        block.stmts.iter().for_each(|stmt| self.stmt(stmt));
        self.leave(height, block.end);
    }

    fn stmt(&mut self, stmt: &Stmt) {
        let span = stmt.span;
        match &stmt.kind {
            StmtKind::Declare(local, value) => {
                self.expr_or(value.as_ref(), Value::Gone, span);
                self.declare(*local, span);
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
            StmtKind::While(condition, body, update) => {
                self.while_loop(condition, body, update.as_ref())
            }
            StmtKind::ForEach(each) => self.for_each(each),
            StmtKind::Spawn(spawn) => self.spawn(spawn, span),
            StmtKind::Return(value) => {
                self.expr_or(value.as_ref(), Value::Unit, span);
                self.jump(Jump::Return, span);
            }
            StmtKind::Break => self.jump(Jump::Break, span),
            StmtKind::Continue => self.jump(Jump::Continue, span),
            StmtKind::Switch(subject, cases) => self.switch(subject, cases),
            StmtKind::Throw(error) => {
                self.unary(error, Op::Throw, span);
                self.jump(Jump::Raise(error.ty), span);
            }
            StmtKind::Try(body, catches, None) => self.try_catch(body, catches),
            StmtKind::Try(body, catches, Some(finally)) => self.try_finally(body, catches, finally),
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

    fn switch(&mut self, subject: &Expr, cases: &[Case]) {
        self.expr(subject);
        let switch = self.code.emit(Op::Switch(Box::new([])), subject.span);
        let mut targets = vec![0; cases.iter().map(|case| case.labels.len()).sum()];
        let mut to_end = Vec::new();
        for case in cases {
            case.labels.iter().for_each(|&label| targets[label] = self.code.next());
            self.case(case);
            to_end.push(self.code.emit(Op::Jump(0), case.body.end));
        }
        self.code.ops[switch as usize] = Op::Switch(targets.into());
        self.code.land(to_end);
    }

    /// It finds the label's values on the stack.
    fn case(&mut self, case: &Case) {
        let height = self.scope.height;
        if case.bindings.is_empty() {
            self.code.emit(Op::Leave { height, keep_top: false }, case.span);
        }
        for &binding in &case.bindings {
            if let Some(local) = binding {
                self.bind(local);
            } else {
                self.code.emit(Op::Unbound(self.scope.height), case.span);
                self.scope.height += 1;
            }
        }
        self.block_down_to(height, &case.body);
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

    fn leave(&mut self, height: u32, span: Span) {
        if height < self.scope.height {
            self.code.emit(Op::Leave { height, keep_top: false }, span);
        }
        self.scope.height = height;
    }

    /// Makes a local of the value on top of the stack.
    fn declare(&mut self, local: LocalId, span: Span) {
        self.bind(local);
        self.code.emit(Op::Declare(self.place(program::Place::Local(local))), span);
    }

    fn bind(&mut self, local: LocalId) {
        self.heights[local.index()] = self.scope.height;
        self.scope.height += 1;
    }

    fn place(&self, place: program::Place) -> Place {
        match place {
            program::Place::Field(field) => Place::Field(field),
            program::Place::Local(local) => {
                Place::Local { height: self.heights[local.index()], method: self.method, local }
            }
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
        places: Vec<PlaceArgument>,
        span: Span,
        on_failure: impl FnOnce(&mut Self),
    ) {
        let call = self.emit(Op::Call { receiver, method, places: places.into(), resume: 0 }, span);
        on_failure(self);
        self.land([call]);
    }

    /// Points `jumps` at the next operation.
    fn land(&mut self, jumps: impl IntoIterator<Item = Address>) {
        let here = self.next();
        for jump in jumps {
            if let Op::Jump(target)
            | Op::Unless(target)
            | Op::Finally(target)
            | Op::TakeNext { done: target }
            | Op::LendNext { done: target, .. }
            | Op::Call { resume: target, .. }
            | Op::Spawn { resume: target, .. } = &mut self.ops[jump as usize]
            {
                *target = here;
            }
        }
    }
}
