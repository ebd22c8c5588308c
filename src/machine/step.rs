//! The reduction rules, but for those of calls, threads, lending and built-ins.
//!
//! A step is *visible* if its order among other threads' steps can matter: printing, reading a line,
//! stopping the program, taking a lock, and touching a shared field that can change. A thread runs in
//! *turns*, each of which ends before a visible step, so schedulers have no other points to choose at.

use std::rc::Rc;

use mool_front::program::{CollectionId, EnumId, FieldId, Local};

use super::code::{Address, Op, Place, Sharing};
use super::config::{Config, Thread, ThreadName};
use super::heap::Heap;
use super::value::{ObjectId, Value};
use super::{Effects, Failure, FailureKind, Machine, Step, Traced};

pub type Stepped<T = ()> = Result<T, Rc<Failure>>;

/// What a thread can do next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Readiness {
    Local,
    Visible,
    /// Another thread holds the lock that it needs.
    Blocked,
}

impl Machine<'_> {
    /// Gives a turn to a thread that is not blocked. Each call and each round of a loop burns one
    /// unit of `fuel`, and the turn also ends when that is gone. A thread that ends is removed.
    pub(super) fn turn(
        &self,
        config: &mut Config,
        index: usize,
        fuel: &mut usize,
        effects: &mut Effects,
    ) -> Stepped {
        loop {
            let mut turn = Turn {
                machine: self,
                visible: self.readiness(&config.heap, &config.threads[index]) == Readiness::Visible,
                thread_count: config.threads.len(),
                thread: &mut config.threads[index],
                heap: &mut config.heap,
                next_thread: &mut config.next_thread,
                started: Vec::new(),
                effects,
                fuel,
                at: 0,
                ended: false,
            };
            let goes_on = turn.run()?;
            let Turn { started, ended, .. } = turn;
            config.threads.extend(started);
            if ended {
                config.threads.swap_remove(index);
            }
            if !goes_on {
                return Ok(());
            }
            config.heap.collect_garbage(&config.threads);
        }
    }

    #[inline]
    pub(super) fn readiness(&self, heap: &Heap, thread: &Thread) -> Readiness {
        if thread.failure.is_some() {
            return Readiness::Visible;
        }
        let field = match &self.code.ops[thread.at as usize] {
            Op::Print { .. } => return Readiness::Visible,
            Op::Lock => {
                return match thread.frame.shared.map(|this| heap[this].locked_by) {
                    Some(None) => Readiness::Visible,
                    Some(Some(owner)) if owner != thread.name => Readiness::Blocked,
                    _ => Readiness::Local,
                };
            }
            op if op.reads_input() => return Readiness::Visible,
            op => op.field(),
        };
        match (field, thread.frame.shared) {
            (Some(field), Some(this)) if self.sharing(heap, this, field) == Sharing::Mutable => {
                Readiness::Visible
            }
            _ => Readiness::Local,
        }
    }

    pub(super) fn sharing(&self, heap: &Heap, this: ObjectId, field: FieldId) -> Sharing {
        let state = heap[this].state;
        state.map_or(Sharing::CallLocal, |state| self.code.sharing[state.index()][field.index()])
    }
}

pub struct Turn<'a> {
    pub machine: &'a Machine<'a>,
    pub thread: &'a mut Thread,
    pub heap: &'a mut Heap,
    pub next_thread: &'a mut ThreadName,
    pub thread_count: usize,
    pub started: Vec<Thread>,
    pub effects: &'a mut Effects,
    pub fuel: &'a mut usize,
    /// The operation that is being carried out.
    pub at: Address,
    pub visible: bool,
    pub ended: bool,
}

impl<'a> Turn<'a> {
    /// Says whether it stopped only so that garbage can be collected.
    fn run(&mut self) -> Stepped<bool> {
        let machine = self.machine;
        self.at = self.thread.at;
        if let Some(failure) = self.thread.failure.take() {
            self.trace("R-Stop", |_| failure.message.clone());
            return Err(failure);
        }
        loop {
            self.thread.at += 1;
            if let Err(failure) = self.step(&machine.code.ops[self.at as usize]) {
                self.thread.at = self.at;
                self.thread.failure = Some(failure);
                return Ok(false);
            }
            if self.ended
                || *self.fuel == 0
                || machine.readiness(self.heap, self.thread) != Readiness::Local
            {
                return Ok(false);
            }
            if self.heap.is_due() {
                return Ok(true);
            }
            self.at = self.thread.at;
            self.visible = false;
        }
    }

    #[inline(always)]
    fn step(&mut self, op: &Op) -> Stepped {
        match *op {
            Op::Push(ref value) => self.thread.values.push(value.clone()),
            Op::This => {
                let this = Value::Object(self.shared_this("is used as a value")?);
                self.thread.values.push(this);
            }
            Op::Read(place) => self.read(place)?,
            Op::Write(place) => self.write(place)?,
            Op::Declare(place) => self.trace("R-NewVar", |turn| turn.show_place(place)),
            Op::PlaceIsNull(place) => {
                self.check_not_lent(place)?;
                self.trace("R-IsNull", |turn| turn.show_place(place));
                let held = self.held_mut(place);
                if let Value::Gone = held {
                    *held = Value::Null;
                }
                let is_null = matches!(held, Value::Null);
                self.thread.values.push(Value::Bool(is_null));
            }
            Op::IsNull => {
                let value = self.thread.pop();
                self.trace("R-IsNull", |turn| turn.show(&value));
                self.lose(&value)?;
                self.thread.values.push(Value::Bool(value == Value::Null));
            }
            Op::Not => {
                let truth = self.pop_bool()?;
                self.give(Value::Bool(!truth), |_| format!("!{truth}"));
            }
            Op::Negate => self.negate()?,
            Op::Arithmetic(operation) => self.arithmetic(operation)?,
            Op::Compare(comparison) => self.compare(comparison)?,
            Op::Concat(parts) => self.concat(parts)?,
            Op::Label(id, label) => self.label(id, label)?,
            Op::List(id, count) => self.list(id, count)?,
            Op::Builtin(ref used, receiver) => self.builtin(used, receiver)?,
            Op::Print { line_end } => self.print(line_end)?,
            Op::Drop => {
                let value = self.thread.pop();
                self.lose(&value)?;
                if value != Value::Unit {
                    self.trace("R-Seq", |turn| format!("drops {}", turn.show(&value)));
                }
            }
            Op::Unbound(height) => {
                let position = (self.thread.frame.base + height) as usize;
                let value = std::mem::take(&mut self.thread.values[position]);
                self.lose(&value)?;
            }
            Op::DropReceiver => {
                let receiver = self.thread.values.swap_remove(self.thread.values.len() - 2);
                self.lose(&receiver)?;
            }
            Op::Leave { height, keep_top } => {
                let top = keep_top.then(|| self.thread.pop());
                self.leave(height)?;
                self.thread.values.extend(top);
            }
            Op::Jump(target) => self.thread.at = target,
            Op::Repeat(head) => {
                self.trace("R-While", |_| String::new());
                self.thread.at = head;
                self.burn_fuel();
            }
            Op::Unless(target) => {
                let truth = self.pop_bool()?;
                self.trace(if truth { "R-IfTrue" } else { "R-IfFalse" }, |_| String::new());
                if !truth {
                    self.thread.at = target;
                }
            }
            Op::Switch(ref cases) => {
                self.trace("R-Switch", |turn| turn.show(turn.thread.top()));
                let Value::Label(subject) = self.thread.pop() else { return Err(self.null_used()) };
                self.thread.at = cases[subject.label];
                self.thread.values.extend_from_slice(&subject.values);
            }
            Op::TakeNext { done } => self.take_next(done)?,
            Op::LendList(place, lending) => self.lend_list(place, lending)?,
            Op::LendNext { ref lent, done } => self.lend_next(lent, done)?,
            Op::ReturnList(ref lent) => self.return_list(lent)?,
            Op::Finally(block) => {
                self.trace("R-Finally", |_| String::new());
                self.thread.values.push(Value::Int(self.thread.at.into()));
                self.thread.at = block;
            }
            Op::Resume => self.thread.at = self.pop_int()? as Address,
            Op::Call { receiver, method, ref places, .. } => self.call(receiver, method, places)?,
            Op::Lock => self.lock(),
            Op::Return => self.end_call(false)?,
            Op::Throw => {
                self.trace("R-Throw", |turn| turn.show(turn.thread.top()));
                if let Value::Null = self.thread.top() {
                    return Err(self.null_used());
                }
            }
            Op::Fail => self.end_call(true)?,
            Op::Uncaught(method) => return Err(self.uncaught(method)),
            Op::Spawn { ref taken, resume } => self.spawn(taken, resume)?,
            Op::Exit => self.exit()?,
        }
        Ok(())
    }

    #[inline]
    fn read(&mut self, place: Place) -> Stepped {
        let value = self.take(place)?;
        if let Value::Gone = value {
            return Err(self.no_value(place));
        }
        if self.is_traced() {
            let rule = match (place, self.is_linear(&value)) {
                (Place::Local { .. }, true) => "R-LinVar",
                (Place::Local { .. }, false) => "R-UnVar",
                (Place::Field(_), true) => "R-LinField",
                (Place::Field(_), false) => "R-UnField",
            };
            self.trace(rule, |turn| format!("{} → {}", turn.name(place), turn.show(&value)));
        }
        self.thread.values.push(value);
        Ok(())
    }

    #[inline]
    fn write(&mut self, place: Place) -> Stepped {
        let value = self.thread.pop();
        self.check_store(place, &value)?;
        *self.held_mut(place) = value;
        let rule = if let Place::Field(_) = place { "R-AssignField" } else { "R-AssignVar" };
        self.trace(rule, |turn| turn.show_place(place));
        Ok(())
    }

    /// Only a linear value leaves its place.
    #[inline]
    pub fn take(&mut self, place: Place) -> Stepped<Value> {
        match self.held(place) {
            Value::Lent => Err(self.no_value(place)),
            held if self.is_linear(held) => {
                self.check_owned(place, "moved")?;
                Ok(std::mem::take(self.held_mut(place)))
            }
            held => Ok(held.clone()),
        }
    }

    fn label(&mut self, id: EnumId, label: usize) -> Stepped {
        let declared = &self.machine.program[id].labels[label].values;
        let values = self.thread.values.split_off(self.thread.values.len() - declared.len());
        for (value, &declared) in values.iter().zip(declared) {
            self.check_element(value, declared, "a label")?;
        }
        self.heap.count_bytes(size_of_val(&*values));
        self.thread.values.push(Value::label(id, label, values));
        Ok(())
    }

    fn list(&mut self, id: CollectionId, count: usize) -> Stepped {
        let elements = self.thread.values.split_off(self.thread.values.len() - count);
        for element in &elements {
            self.check_element(element, self.machine.program[id].element, "a collection")?;
        }
        self.allocate_bytes(size_of_val(&*elements))?;
        self.thread.values.push(Value::List(id, Rc::new(elements)));
        Ok(())
    }

    /// Drops the frame's values above `height`.
    pub fn leave(&mut self, height: u32) -> Stepped {
        let length = (self.thread.frame.base + height) as usize;
        self.thread.values[length..].iter().try_for_each(|value| self.lose(value))?;
        self.thread.values.truncate(length);
        Ok(())
    }

    #[inline]
    pub fn held(&self, place: Place) -> &Value {
        self.held_with_mark(place).unmarked()
    }

    #[inline]
    pub fn held_with_mark(&self, place: Place) -> &Value {
        match place {
            Place::Local { height, .. } => {
                &self.thread.values[(self.thread.frame.base + height) as usize]
            }
            Place::Field(field) => &self.heap[self.holder(field)].fields[field.index()],
        }
    }

    #[inline]
    pub fn held_mut(&mut self, place: Place) -> &mut Value {
        match place {
            Place::Local { height, .. } => {
                &mut self.thread.values[(self.thread.frame.base + height) as usize]
            }
            Place::Field(field) => {
                let holder = self.holder(field);
                &mut self.heap[holder].fields[field.index()]
            }
        }
    }

    /// Absent for a field.
    pub fn declaration(&self, place: Place) -> Option<&'a Local> {
        let Place::Local { method, local, .. } = place else { return None };
        Some(&self.machine.program[method].body()?.locals[local.index()])
    }

    fn holder(&self, field: FieldId) -> ObjectId {
        let holder = self.sharer(field).or(self.thread.frame.private);
        holder.expect("a frame that names a private field has a holder for it")
    }

    /// `this`, if other threads can reach this field of it.
    pub fn sharer(&self, field: FieldId) -> Option<ObjectId> {
        let is_shared =
            |&this: &_| self.machine.sharing(self.heap, this, field) != Sharing::CallLocal;
        self.thread.frame.shared.filter(is_shared)
    }

    pub fn burn_fuel(&mut self) {
        *self.fuel = self.fuel.saturating_sub(1);
    }

    #[inline]
    pub fn trace(&mut self, rule: &'static str, detail: impl FnOnce(&Self) -> String) {
        if self.is_traced() {
            let detail = detail(self);
            self.record(rule, detail);
        }
    }

    #[cold]
    fn record(&mut self, rule: &'static str, detail: String) {
        let span = self.machine.code.spans[self.at as usize];
        self.effects.steps.push(Step { thread: self.thread.name, rule, span, detail });
    }

    #[inline]
    pub fn is_traced(&self) -> bool {
        match self.effects.traced {
            Traced::Nothing => false,
            Traced::VisibleSteps => self.visible,
            Traced::Everything => true,
        }
    }

    #[cold]
    pub fn failure(&self, kind: FailureKind, message: impl Into<String>) -> Rc<Failure> {
        let span = self.machine.code.spans[self.at as usize];
        Rc::new(Failure { kind, span, message: message.into() })
    }

    pub fn out_of_memory(&self) -> Rc<Failure> {
        self.fault("out of memory")
    }

    pub fn fault(&self, message: impl Into<String>) -> Rc<Failure> {
        self.failure(FailureKind::Fault, message)
    }
}
