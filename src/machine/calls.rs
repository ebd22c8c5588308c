//! The reduction rules for calls, locks and threads. An object changes state when an outside call ends.

use std::rc::Rc;

use mool_front::program::{ClassId, MethodId, StateId};
use mool_front::usage::Outcome;

use super::Failure;
use super::code::{Address, Op, Place, PlaceArgument, Receiver, Sharing, Taken};
use super::config::{Frame, Thread};
use super::heap::Object;
use super::step::{Stepped, Turn};
use super::value::{ObjectId, Value};

const MAX_CALL_DEPTH: usize = 2_000_000;
const MAX_STACK_VALUES: usize = 1 << 25;
const MAX_THREADS: usize = 1_000_000;

impl Turn<'_> {
    pub fn call(
        &mut self,
        receiver: Receiver,
        method: MethodId,
        places: &[PlaceArgument],
    ) -> Stepped {
        let declared = &self.machine.program[method];
        let base = self.thread.values.len() - declared.params.len();
        if self.thread.callers.len() >= MAX_CALL_DEPTH || base >= MAX_STACK_VALUES {
            return Err(self.fault("stack overflow"));
        }
        self.lend_arguments(method, places, base)?;
        let (rule, frame) = match receiver {
            Receiver::New(class) => {
                if self.heap.is_full() {
                    return Err(self.out_of_memory());
                }
                ("R-New", Frame { private: Some(self.allocate(class)), ..Frame::outside() })
            }
            Receiver::This if self.thread.frame.spawned => {
                let this = self.shared_this("is called in a `spawn`")?;
                ("R-SelfCall", self.shared_frame(this))
            }
            Receiver::This => {
                let Frame { shared, private, borrowing, .. } = self.thread.frame;
                ("R-SelfCall", Frame { shared, private, borrowing, ..Frame::default() })
            }
            Receiver::Place(place) => {
                let &Value::Object(object) = self.held(place) else {
                    return Err(self.no_value(place));
                };
                let rule = if let Place::Field(_) = place { "R-FieldCall" } else { "R-Call" };
                let frame = self.outside_frame(object, method)?;
                if frame.shared.is_none() {
                    self.check_lent_enough(place, method, frame.borrowing)?;
                }
                (rule, frame)
            }
            Receiver::Temporary => {
                let Value::Object(object) = self.thread.values[base - 1] else {
                    return Err(self.null_used());
                };
                ("R-Call", self.outside_frame(object, method)?)
            }
        };
        for (param, argument) in declared.params.iter().zip(&self.thread.values[base..]) {
            self.check_nullability(argument, param.ty)?;
        }
        self.trace(rule, |turn| turn.show_call(frame, method, &turn.thread.values[base..]));
        let frame = Frame { call: self.at, base: base as u32, ..frame };
        self.thread.callers.push(std::mem::replace(&mut self.thread.frame, frame));
        self.thread.at = self.machine.code.entries[method.index()];
        self.burn_fuel();
        Ok(())
    }

    fn outside_frame(&mut self, object: ObjectId, method: MethodId) -> Stepped<Frame> {
        let offer = self.check_offered(object, method)?;
        if self.is_linear(&Value::Object(object)) {
            return Ok(Frame {
                private: Some(object),
                borrowing: offer.lending(),
                ..Frame::outside()
            });
        }
        Ok(self.shared_frame(object))
    }

    fn shared_frame(&mut self, this: ObjectId) -> Frame {
        let Object { class, state, .. } = self.heap[this];
        let sharing = &self.machine.code.sharing;
        let has_call_locals =
            state.is_some_and(|state| sharing[state.index()].contains(&Sharing::CallLocal));
        let private = has_call_locals.then(|| self.allocate(class));
        Frame { shared: Some(this), private, ..Frame::outside() }
    }

    fn allocate(&mut self, class: ClassId) -> ObjectId {
        let fields = vec![Value::Null; self.machine.program[class].fields.len()].into();
        self.heap.add(Object { class, state: None, fields, locked_by: None })
    }

    pub fn lock(&mut self) {
        if let Some(this) = self.thread.frame.shared
            && self.heap[this].locked_by.is_none()
        {
            self.heap[this].locked_by = Some(self.thread.name);
            self.thread.frame.locked = true;
            self.trace("R-Lock", |turn| turn.show_object(this));
        }
    }

    /// Ends the current call with the value on top of the stack: its error if it has `failed`.
    pub fn end_call(&mut self, failed: bool) -> Stepped {
        let Self { machine, .. } = *self;
        let frame = self.thread.frame;
        let Op::Call { receiver, method, ref places, resume } =
            machine.code.ops[frame.call as usize]
        else {
            unreachable!("only a call makes a frame that returns")
        };
        let mut result = self.thread.pop();
        if !failed {
            self.check_nullability(&result, machine.program[method].result)?;
        }
        let end = if failed { Outcome::Failure } else { Outcome::Side(result.side()) };
        let mut given_back = Vec::new();
        for argument in places {
            given_back.push(self.give_back(method, argument.param, end)?);
        }
        self.leave(0)?;
        let mut change = None;
        match (frame.private, frame.shared) {
            _ if !frame.outside => {}
            (Some(this), None) => {
                let before = self.heap[this].state;
                let after = self.next_state(this, method, end);
                self.enter_state(this, after)?;
                change = Some((this, before));
                if let Receiver::New(_) = receiver
                    && !failed
                {
                    result = Value::Object(this);
                }
            }
            _ => self.lose_private_fields()?,
        }
        let rule = if failed { "R-Fail" } else { "R-Return" };
        self.trace(rule, |turn| turn.show_return(method, &result, change));
        if let Some(this) = frame.shared.filter(|_| frame.locked) {
            self.heap[this].locked_by = None;
            self.trace("R-Unlock", |turn| turn.show_object(this));
        }
        self.thread.values.push(result);
        self.thread.frame = self.thread.callers.pop().unwrap_or_default();
        self.thread.at = if failed { frame.call + 1 } else { resume };
        for (argument, value) in places.iter().zip(given_back) {
            self.put_back(argument.place, value);
        }
        Ok(())
    }

    fn next_state(&self, this: ObjectId, method: MethodId, end: Outcome) -> StateId {
        let program = self.machine.program;
        let class = &program[self.heap[this].class];
        let next = match self.heap[this].state {
            None if end == Outcome::Failure => None,
            None => class.start,
            Some(state) => program[state].transition(method).and_then(|offer| offer.after(end)),
        };
        next.unwrap_or(class.end)
    }

    fn enter_state(&mut self, this: ObjectId, state: StateId) -> Stepped {
        self.check_fields_on_entry(this, state)?;
        let is_end = self.machine.program[state].is_end();
        let object = &mut self.heap[this];
        object.state = Some(state);
        // Nothing can read a field at `end`, and forgetting them lets more configurations merge.
        let forgotten =
            object.fields.iter_mut().filter(|held| is_end || matches!(held, Value::Gone));
        forgotten.for_each(|held| *held = Value::Null);
        Ok(())
    }

    fn lose_private_fields(&self) -> Stepped {
        let Some(record) = self.thread.frame.private else { return Ok(()) };
        self.heap[record].fields.iter().try_for_each(|held| self.lose(held))
    }

    pub fn uncaught(&self, method: MethodId) -> Rc<Failure> {
        let mut message = format!("`{}` failed: ", self.machine.program[method].name.text);
        match self.append(&mut message, self.thread.top()) {
            Ok(()) => self.fault(message),
            Err(failure) => failure,
        }
    }

    pub fn spawn(&mut self, taken: &[Taken], resume: Address) -> Stepped {
        if self.thread_count + self.started.len() >= MAX_THREADS {
            return Err(self.fault("too many threads"));
        }
        let Frame { shared, private, .. } = self.thread.frame;
        let private = private.map(|holder| self.allocate(self.heap[holder].class));
        let mut values = Vec::new();
        for &Taken { place, assigned } in taken {
            if matches!(place, Place::Field(field) if self.sharer(field).is_some()) {
                continue;
            }
            let value = self.take(place)?;
            if assigned {
                self.check_owned(place, "assigned by a thread")?;
                *self.held_mut(place) = Value::Gone;
            }
            match (place, private) {
                (Place::Field(field), Some(record)) => {
                    self.heap[record].fields[field.index()] = value
                }
                _ => values.push(value),
            }
        }
        let name = *self.next_thread;
        *self.next_thread = name.wrapping_add(1);
        let frame = Frame { shared, private, spawned: true, ..Frame::default() };
        self.started.push(Thread { name, at: self.at + 1, values, frame, ..Thread::default() });
        self.thread.at = resume;
        self.trace("R-Spawn", |_| format!("starts thread {name}"));
        Ok(())
    }

    pub fn exit(&mut self) -> Stepped {
        self.lose_private_fields()?;
        self.trace("R-Exit", |_| String::new());
        self.ended = true;
        Ok(())
    }
}

impl Frame {
    fn outside() -> Self {
        Self { outside: true, ..Self::default() }
    }
}
