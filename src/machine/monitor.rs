//! The promise, as checks on single steps: no call in a state that does not offer it, no use of a
//! null, moved or lent value, no linear value aliased or lost, and no more done with a borrowed
//! place than its owner allows.
//!
//! Reading moves a linear value, so it could only gain an alias through `this`, a shared object's
//! field, or a label or collection that is copied. Those ways are watched, in place of counting
//! references.

use std::rc::Rc;

use mool_front::program::{Lending, MethodId, Mode, StateId, Type};
use mool_front::usage::{OfferKind, StateKind};

use super::code::Place;
use super::step::{Stepped, Turn};
use super::value::{ObjectId, Value};
use super::{Failure, FailureKind};

impl Turn<'_> {
    pub fn check_offered(&self, object: ObjectId, method: MethodId) -> Stepped<OfferKind> {
        let program = self.machine.program;
        let offer = self.heap[object].state.and_then(|state| program[state].transition(method));
        offer.map(|offer| offer.kind).ok_or_else(|| {
            let method = &program[method].name.text;
            let object = self.show_type(object);
            self.violation(format!("`{method}` is called on a `{object}`, which does not offer it"))
        })
    }

    #[inline]
    pub fn lose(&self, value: &Value) -> Stepped {
        let Some(object) = self.unfinished_within(value) else { return Ok(()) };
        let mut message = format!("a `{}` is lost unfinished", self.show_type(object));
        if !matches!(value, Value::Object(_)) {
            message += &format!(" inside a `{}`", self.show_linear_type(value));
        }
        Err(self.violation(message))
    }

    /// An object that must go on. [`Self::check_element`] keeps those out of a list or label whose
    /// type may stop, so there is no need to search one.
    fn unfinished_within(&self, value: &Value) -> Option<ObjectId> {
        let parts = match value {
            _ if self.kind_of(value) != StateKind::Linear => return None,
            Value::Object(object) => return Some(*object),
            Value::List(_, elements) => &elements[..],
            Value::Label(labelled) => &labelled.values,
            _ => return None,
        };
        parts.iter().find_map(|part| self.unfinished_within(part))
    }

    #[inline]
    pub fn check_store(&self, place: Place, value: &Value) -> Stepped {
        self.check_not_lent(place)?;
        self.check_writable(place, "assigned")?;
        if let Place::Field(field) = place
            && self.is_linear(value)
            && self.sharer(field).is_some()
        {
            let value = self.show_linear_type(value);
            let field = self.name(place);
            let message = format!("a linear `{value}` is stored in the shared field `{field}`");
            return Err(self.violation(message));
        }
        self.lose(self.held(place))
    }

    /// Checks a value that is given to a label or a collection, which is called `container`.
    #[inline]
    pub fn check_element(&self, value: &Value, declared: Type, container: &str) -> Stepped {
        if self.is_linear(value) && self.machine.program.kind_of(declared) == StateKind::Shared {
            let value = self.show_linear_type(value);
            return Err(self.violation(format!("a linear `{value}` is copied into {container}")));
        }
        self.check_nullability(value, declared)?;
        self.check_state(value, declared, |_| format!("a value goes into {container}"))
    }

    /// An object keeps its own state where a type declares a supertype, so a subtype is enough.
    #[inline]
    pub fn check_state(
        &self,
        value: &Value,
        declared: Type,
        what_happens: impl FnOnce(&Self) -> String,
    ) -> Stepped {
        let program = self.machine.program;
        if let Value::Object(object) = *value
            && let (Some(state), Some(declared)) = (self.heap[object].state, declared.state)
            && !program.is_subtype(state, declared)
        {
            return Err(self.violation(format!(
                "{} as a `{}`, where the state `{}` is declared",
                what_happens(self),
                self.show_type(object),
                program.state_name(declared),
            )));
        }
        Ok(())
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
            let held = held.unmarked();
            if self.unfinished_within(held).is_some() || (self.is_linear(held) && !may_be_dropped) {
                return Err(self.violation(format!(
                    "a `{}` enters `{}` with a linear `{}` in its field `{}`",
                    class.name.text,
                    program.state_name(state),
                    self.show_linear_type(held),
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

    #[inline]
    pub fn check_present(&self, place: Place) -> Stepped {
        match self.held(place) {
            Value::Gone | Value::Lent | Value::Null => Err(self.no_value(place)),
            _ => Ok(()),
        }
    }

    pub fn no_value(&self, place: Place) -> Rc<Failure> {
        let what = match self.held(place) {
            Value::Null => "null",
            Value::Lent => "lent",
            _ => "moved or unassigned",
        };
        self.violation(format!("`{}` is used while it is {what}", self.name(place)))
    }

    pub fn null_used(&self) -> Rc<Failure> {
        self.violation("`null` is used as a value".to_owned())
    }

    #[inline]
    pub fn is_linear(&self, value: &Value) -> bool {
        self.kind_of(value) != StateKind::Shared
    }

    /// A list or a label is linear by its type, whatever it holds at the moment.
    #[inline]
    fn kind_of(&self, value: &Value) -> StateKind {
        let program = self.machine.program;
        match value {
            Value::Object(object) => {
                self.heap[*object].state.map_or(StateKind::Shared, |state| program[state].kind)
            }
            Value::List(id, _) => self.machine.code.element_kinds[id.index()],
            Value::Label(labelled) => program[labelled.id].kind,
            _ => StateKind::Shared,
        }
    }

    fn violation(&self, message: String) -> Rc<Failure> {
        self.failure(FailureKind::Violation, message)
    }
}

/// The checks on places that are borrowed, or are lent to another.
impl Turn<'_> {
    #[inline]
    pub fn check_not_lent(&self, place: Place) -> Stepped {
        if let Value::Lent = self.held(place) { Err(self.no_value(place)) } else { Ok(()) }
    }

    pub fn check_owned(&self, place: Place, misuse: &str) -> Stepped {
        self.borrowing(place).map_or(Ok(()), |lending| Err(self.misused(place, misuse, lending)))
    }

    #[inline]
    pub fn check_writable(&self, place: Place, misuse: &str) -> Stepped {
        match self.borrowing(place) {
            Some(Lending::Shared) => Err(self.misused(place, misuse, Lending::Shared)),
            _ => Ok(()),
        }
    }

    /// Checks a call on the linear object in `place`, whose offer `borrows` so or not at all.
    pub fn check_lent_enough(
        &self,
        place: Place,
        method: MethodId,
        borrows: Option<Lending>,
    ) -> Stepped {
        let (verb, lending) = match (borrows, self.borrowing(place)) {
            (None, Some(lending)) => ("advanced", lending),
            (Some(Lending::Mutable), Some(Lending::Shared)) => ("changed", Lending::Shared),
            _ => return Ok(()),
        };
        let method = &self.machine.program[method].name.text;
        Err(self.misused(place, &format!("{verb} by `{method}`"), lending))
    }

    /// Checks a place that is given to a parameter or a `for` of this `mode`.
    pub fn check_lendable(&self, place: Place, mode: Mode) -> Stepped {
        if let Place::Field(field) = place
            && self.sharer(field).is_some()
        {
            return Err(self.violation(format!("the shared field `{}` is lent", self.name(place))));
        }
        self.check_present(place)?;
        match mode {
            Mode::Lent(Lending::Shared) => Ok(()),
            Mode::Lent(Lending::Mutable) => self.check_writable(place, "lent as `&mut`"),
            Mode::Value | Mode::Returned { .. } => self.check_owned(place, "moved"),
        }
    }

    pub fn check_given_back(&self, place: Place, promised: Type) -> Stepped {
        self.check_present(place)?;
        let what_happens = |turn: &Self| format!("`{}` comes back", turn.name(place));
        self.check_state(self.held(place), promised, what_happens)
    }

    #[inline]
    fn borrowing(&self, place: Place) -> Option<Lending> {
        if let Value::Viewed(..) = self.held_with_mark(place) {
            return Some(Lending::Shared);
        }
        match self.declaration(place) {
            Some(local) => local.mode.lending(),
            None => self.thread.frame.borrowing,
        }
    }

    fn misused(&self, place: Place, misuse: &str, lending: Lending) -> Rc<Failure> {
        let name = self.name(place);
        let lending = lending.symbol();
        self.violation(format!("`{name}` is {misuse} while it is borrowed as `{lending}`"))
    }
}
