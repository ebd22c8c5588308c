//! Calls extern functions, and shows extern types. An extern class is used like any other.

use super::call::Called;
use super::{Code, Writer};
use crate::model::*;
use crate::set::Set;
use crate::versions::twin;

impl Writer<'_> {
    /// The functions that this class may call.
    pub fn functions(&self) -> impl Iterator<Item = usize> {
        let functions = &self.world.functions;
        (0..functions.len()).filter(|&id| functions[id].first_user <= self.class)
    }

    pub fn call_function(&mut self, id: usize) -> Option<Called> {
        let method = self.world.functions[id].method.clone();
        let arguments = self.arguments(&method.params);
        let passed = self.pass(&method, arguments, &[])?;
        if let Some(error) = method.throws {
            self.raise(error, &passed.failed)?;
        }
        let owner = twin(&format!("new Function{id}()."));
        let text = format!("{owner}{}({})", method.name, passed.text);
        let sides = vec![passed.done; self.world.sides(method.result)];
        Some(Called { text, result: method.result, sides, choice: false })
    }

    /// A call of the function as a statement, which catches its failure.
    pub fn exercise_function(&mut self, id: usize) -> Option<Code> {
        let call = |writer: &mut Self| {
            let called = writer.call_function(id)?;
            writer.use_result(called)
        };
        let Method { throws, place_params, .. } = self.world.functions[id].method.clone();
        let mut code = self.prepare_places(&place_params);
        code.extend(match throws {
            None => call(self),
            Some(error) => self.try_catch(&[error], &mut |writer, is_body| match is_body {
                true => call(writer),
                false => Some(Code::new()),
            }),
        }?);
        Some(code)
    }

    /// Sometimes, a value of an extern type as an operand of `++` or `println`. A place keeps it.
    pub fn shown_extern(&mut self) -> Option<String> {
        let types =
            self.world.classes[..self.class].iter().filter(|it| it.origin == Origin::ExternType);
        let base = Base::Class(self.dice.pick(types)?.index);
        let present = self.world.holds(Type::bare(base));
        let value = match self.pick_place(|_, place, set| place.base == base && set == present) {
            Some(place) if self.dice.chance(50) => self.name(place),
            _ if self.scope.depth < 2 && self.dice.chance(15) => {
                self.attempt(|writer| writer.nested(|it| it.temporary_extern(base, present)))?
            }
            _ => return None,
        };
        Some(self.world.shown(base, &value))
    }

    fn temporary_extern(&mut self, base: Base, present: Set) -> Option<String> {
        let (text, _) = match self.dice.chance(70) {
            true => self.call_for_value(base, present)?,
            false => self.constant(Type::bare(base)),
        };
        Some(text)
    }
}
