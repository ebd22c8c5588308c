//! The promise, as checks on single steps: no call in a state that does not offer it, no use of a
//! null or moved value, and no linear object aliased or lost.
//!
//! Reading moves a linear object, so it could only gain an alias through `this`, a shared object's
//! field or a label. Those three ways are watched, in place of counting references.

use std::rc::Rc;

use mool_front::program::{MethodId, StateId, Type};
use mool_front::usage::{State, StateKind};

use super::code::Place;
use super::config::{ObjectId, Value};
use super::step::{Stepped, Turn};
use super::{Failure, FailureKind};

impl Turn<'_> {
    /// Gives the state in which the call is made.
    pub fn check_offered(&self, object: ObjectId, method: MethodId) -> Stepped<StateId> {
        let program = self.machine.program;
        let state = self.heap[object].state;
        state.filter(|&state| program[state].transition(method).is_some()).ok_or_else(|| {
            let (method, object) = (&program[method].name.text, self.show_type(object));
            self.violation(format!("`{method}` is called on a `{object}`, which does not offer it"))
        })
    }

    #[inline]
    pub fn lose(&self, value: &Value) -> Stepped {
        match *value {
            Value::Object(object) if self.state_of(value).is_some_and(State::must_go_on) => {
                Err(self.violation(format!("a `{}` is lost unfinished", self.show_type(object))))
            }
            _ => Ok(()),
        }
    }

    #[inline]
    pub fn check_store(&self, place: Place, value: &Value) -> Stepped {
        if let (Place::Field(field), &Value::Object(object)) = (place, value)
            && self.is_linear(value)
            && self.sharer(field).is_some()
        {
            let (object, field) = (self.show_type(object), self.name(place));
            let message = format!("a linear `{object}` is stored in the shared field `{field}`");
            return Err(self.violation(message));
        }
        self.lose(self.held(place))
    }

    pub fn check_payload(&self, payload: &Value, declared: Option<Type>) -> Stepped {
        if let Value::Object(object) = *payload
            && self.is_linear(payload)
        {
            let object = self.show_type(object);
            return Err(self.violation(format!("a linear `{object}` is copied into a label")));
        }
        declared.map_or(Ok(()), |declared| self.check_nullability(payload, declared))
    }

    pub fn check_fields_on_entry(&self, this: ObjectId, state: StateId) -> Stepped {
        let program = self.machine.program;
        let entered = &program[state];
        if entered.must_go_on() {
            return Ok(());
        }
        let may_be_dropped = entered.kind == StateKind::Stoppable || entered.is_end();
        let class = &program[entered.class];
        for (field, held) in class.fields.iter().zip(&self.heap[this].fields) {
            if let (Value::Object(object), Some(held)) = (held, self.state_of(held))
                && (held.must_go_on() || (held.is_linear() && !may_be_dropped))
            {
                return Err(self.violation(format!(
                    "a `{}` enters `{}` with a linear `{}` in its field `{}`",
                    class.name.text,
                    program.state_name(state),
                    self.show_type(*object),
                    field.name.text,
                )));
            }
        }
        Ok(())
    }

    pub fn shared_this(&self, what_happens: &str) -> Stepped<ObjectId> {
        let this = self.thread.frame.shared;
        this.ok_or_else(|| self.violation(format!("`this` {what_happens} while it is linear")))
    }

    #[inline]
    pub fn check_nullability(&self, value: &Value, declared: Type) -> Stepped {
        if matches!(value, Value::Null) && !declared.nullable {
            let name = self.machine.program.base_name(declared.base);
            return Err(self.violation(format!("`null` is given for the type `{name}`")));
        }
        Ok(())
    }

    pub fn no_value(&self, place: Place, held: &Value) -> Rc<Failure> {
        let what = if let Value::Null = held { "null" } else { "moved or unassigned" };
        self.violation(format!("`{}` is used while it is {what}", self.name(place)))
    }

    pub fn null_used(&self) -> Rc<Failure> {
        self.violation("`null` is used as a value".to_owned())
    }

    #[inline]
    pub fn is_linear(&self, value: &Value) -> bool {
        self.state_of(value).is_some_and(State::is_linear)
    }

    #[inline]
    fn state_of(&self, value: &Value) -> Option<&State> {
        let Value::Object(object) = *value else { return None };
        self.heap[object].state.map(|state| &self.machine.program[state])
    }

    fn violation(&self, message: String) -> Rc<Failure> {
        self.failure(FailureKind::Violation, message)
    }
}
