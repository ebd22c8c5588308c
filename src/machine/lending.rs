//! The rules for arguments that are lent or come back, and for the two kinds of `for`.
//!
//! Lending moves a value to its borrower and later back. Its place is marked meanwhile, which is
//! how the monitor sees a second use of it. With `&` the borrower gets a copy, and the place keeps
//! the value beside a count of its loans.

use std::mem;
use std::rc::Rc;

use mool_front::program::{Lending, LocalId, MethodId, Mode};
use mool_front::usage::Outcome;

use super::code::{Address, LentList, Place, PlaceArgument};
use super::config::Thread;
use super::step::{Stepped, Turn};
use super::value::Value;

impl Turn<'_> {
    /// Fills the gaps that were left among the arguments, which start at `base`.
    pub fn lend_arguments(
        &mut self,
        method: MethodId,
        arguments: &[PlaceArgument],
        base: usize,
    ) -> Stepped {
        for &PlaceArgument { param, place } in arguments {
            let declared = &self.machine.program[method].params[param.index()];
            let value = self.lend(place, declared.mode)?;
            self.check_state(&value, declared.ty, |turn| {
                format!("`{}` is lent", turn.name(place))
            })?;
            self.thread.values[base + param.index()] = value;
        }
        Ok(())
    }

    fn lend(&mut self, place: Place, mode: Mode) -> Stepped<Value> {
        self.check_lendable(place, mode)?;
        let held = self.held_mut(place);
        if mode != Mode::Lent(Lending::Shared) {
            return Ok(mem::replace(held, Value::Lent));
        }
        match held {
            Value::Viewed(loans, _) => *loans += 1,
            _ => *held = Value::Viewed(1, Rc::new(mem::take(held))),
        }
        Ok(held.unmarked().clone())
    }

    /// Takes out of the frame that ends what the caller's place gets for a parameter.
    pub fn give_back(&mut self, method: MethodId, param: LocalId, end: Outcome) -> Stepped<Value> {
        let declared = &self.machine.program[method].params[param.index()];
        let promised = match declared.mode {
            Mode::Lent(_) => Some(declared.ty),
            mode => mode.returned(end),
        };
        let Some(promised) = promised else { return Ok(Value::Gone) };
        let place = Place::Local { height: param.0, method, local: param };
        self.check_given_back(place, promised)?;
        Ok(mem::take(self.held_mut(place)))
    }

    pub fn put_back(&mut self, place: Place, value: Value) {
        match self.held_mut(place) {
            Value::Viewed(loans, _) if *loans > 1 => *loans -= 1,
            held => *held = value,
        }
        self.trace("R-GiveBack", |turn| turn.show_place(place));
    }

    /// The list and the position of its next element are on top of the stack.
    pub fn take_next(&mut self, done: Address) -> Stepped {
        let list = self.thread.values.len() - 2;
        let is_linear = self.is_linear(&self.thread.values[list]);
        let [Value::List(_, elements), Value::Int(next)] = &mut self.thread.values[list..] else {
            return Err(self.null_used());
        };
        let position = *next as usize;
        if position == elements.len() {
            self.thread.at = done;
            return Ok(());
        }
        *next += 1;
        let element = if is_linear {
            mem::take(&mut self.heap.own_list(elements)[position])
        } else {
            elements[position].clone()
        };
        self.thread.values.push(element);
        Ok(())
    }

    pub fn lend_list(&mut self, place: Place, lending: Lending) -> Stepped {
        let list = self.lend(place, Mode::Lent(lending))?;
        self.thread.values.extend([list, Value::Int(0), Value::Gone]);
        Ok(())
    }

    /// The last element stays in the variable until the list goes back.
    pub fn lend_next(&mut self, lent: &LentList, done: Address) -> Stepped {
        let (elements, next, _) = parts_of(self.thread, lent);
        if *next as usize == elements.len() {
            self.thread.at = done;
            return Ok(());
        }
        self.return_element(lent)?;
        let (elements, next, variable) = parts_of(self.thread, lent);
        *variable = match lent.lending {
            Lending::Shared => elements[*next as usize].clone(),
            Lending::Mutable => mem::take(&mut self.heap.own_list(elements)[*next as usize]),
        };
        *next += 1;
        self.trace("R-NewVar", |turn| turn.show_place(lent.variable));
        Ok(())
    }

    pub fn return_list(&mut self, lent: &LentList) -> Stepped {
        self.return_element(lent)?;
        let list =
            mem::take(&mut self.thread.values[(self.thread.frame.base + lent.height) as usize]);
        self.put_back(lent.place, list);
        Ok(())
    }

    fn return_element(&mut self, lent: &LentList) -> Stepped {
        let (_, &mut next, _) = parts_of(self.thread, lent);
        let (Some(position), Some(variable)) =
            ((next as usize).checked_sub(1), self.declaration(lent.variable))
        else {
            return Ok(());
        };
        self.check_given_back(lent.variable, variable.ty)?;
        let (elements, _, variable) = parts_of(self.thread, lent);
        let element = mem::take(variable);
        if lent.lending == Lending::Mutable {
            self.heap.own_list(elements)[position] = element;
        }
        Ok(())
    }
}

/// The elements, the position of the next one, and the variable.
fn parts_of<'t>(
    thread: &'t mut Thread,
    lent: &LentList,
) -> (&'t mut Rc<Vec<Value>>, &'t mut i64, &'t mut Value) {
    let start = (thread.frame.base + lent.height) as usize;
    let [Value::List(_, elements), Value::Int(next), variable, ..] = &mut thread.values[start..]
    else {
        unreachable!("a `for` that lends keeps its list, position and variable together")
    };
    (elements, next, variable)
}
