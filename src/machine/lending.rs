//! The rules for arguments that are lent or come back, and for the two kinds of `for`.
//!
//! Lending moves a value to its borrower and later back. Its place is marked meanwhile, which is
//! how the monitor sees a second use of it.

use std::mem;

use mool_front::program::{Lending, LocalId, MethodId, Mode};
use mool_front::usage::Outcome;

use super::code::{Address, LentList, Place, PlaceArgument};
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
        Ok(mem::replace(self.held_mut(place), Value::Lent))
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
        *self.held_mut(place) = value;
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
        let (elements, next, _) = self.parts_of(lent);
        if *next as usize == elements.len() {
            self.thread.at = done;
            return Ok(());
        }
        self.return_element(lent)?;
        let (elements, next, variable) = self.parts_of(lent);
        mem::swap(variable, &mut elements[*next as usize]);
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
        let (_, &mut next, _) = self.parts_of(lent);
        let (Some(position), Some(variable)) =
            ((next as usize).checked_sub(1), self.declaration(lent.variable))
        else {
            return Ok(());
        };
        self.check_given_back(lent.variable, variable.ty)?;
        let (elements, _, variable) = self.parts_of(lent);
        elements[position] = mem::take(variable);
        Ok(())
    }

    fn parts_of(&mut self, lent: &LentList) -> (&mut Vec<Value>, &mut i64, &mut Value) {
        let start = (self.thread.frame.base + lent.height) as usize;
        let [Value::List(_, elements), Value::Int(next), variable, ..] =
            &mut self.thread.values[start..]
        else {
            unreachable!("a `for` that lends keeps its list, position and variable together")
        };
        (self.heap.own_list(elements), next, variable)
    }
}
