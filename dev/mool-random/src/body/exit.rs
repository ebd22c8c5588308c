//! The ways out: results, `return`, `throw`, `break` and `continue`.

use super::{Code, Form, Known, Writer};
use crate::dice::when;
use crate::model::*;
use crate::print::braces;
use crate::set::Set;

impl Writer<'_> {
    pub fn jump(&mut self) -> Option<Code> {
        let in_loop = !self.scope.loops.is_empty();
        let can_throw = !self.scope.handlers.is_empty() || self.method.throws.is_some();
        let kinds: [(usize, Form<Self>); _] = [
            (when(in_loop, 5), Self::stop),
            (when(in_loop, 4), Self::go_round),
            (when(can_throw, 8), Self::throw),
            (if self.scope.ways_to_finally.is_empty() { 2 } else { 4 }, |writer| {
                let may_return = !writer.is_spawned() && !writer.scope.bars_return;
                may_return.then(|| writer.leave(None, false))
            }),
        ];
        self.dice.weighted(&kinds)(self)
    }

    pub fn stop(&mut self) -> Option<Code> {
        let exit = self.scope.loops.last().filter(|it| it.may_break)?.exit.clone();
        let code = self.finish_from(exit.sets.len());
        let exit = exit.union(&self.scope.known);
        self.is_manageable(&exit).then_some(())?;
        self.scope.loops.last_mut()?.exit = exit;
        Some(self.end_with(code, "break;".to_owned()))
    }

    fn go_round(&mut self) -> Option<Code> {
        let head = self.scope.loops.last()?.head.clone();
        let code = [self.finish_from(head.sets.len()), self.settle_all(&head)].concat();
        Some(self.end_with(code, "continue;".to_owned()))
    }

    fn throw(&mut self) -> Option<Code> {
        let caught = self.scope.handlers.iter().map(|handler| handler.error);
        let error = self.dice.pick(caught.chain(self.method.throws))?;
        let code = match self.scope.handlers.iter().rfind(|handler| handler.error == error) {
            Some(handler) => self.finish_from(handler.entry.sets.len()),
            None if self.is_spawned() || self.scope.bars_failure => return None,
            None => self.clean_up(None, None),
        };
        let value = self.plain(error);
        let value = self.world.thrown(error, &value);
        self.raise(error, &self.scope.known.clone())?;
        Some(self.end_with(code, format!("throw {value};")))
    }

    fn end_with(&mut self, mut code: Code, jump: String) -> Code {
        self.note_jump(&self.scope.known.clone());
        self.scope.known.unreached = true;
        code.push(jump);
        code
    }

    /// The last statement of the method, which may give the result through its arms.
    pub fn tail(&mut self) -> Code {
        let may_fail = self.method.throws.is_some() && self.budget == 0 && self.dice.chance(70);
        let mut code = match may_fail {
            true => self.attempt(Self::conditional_jump).unwrap_or_default(),
            false => Code::new(),
        };
        let has_sides = self.world.sides(self.method.result) > 1;
        let uses = self.dice.uses;
        let last = &mut |writer: &mut Self| writer.leave(None, true);
        let forms = [
            (if has_sides { 8 } else { 2 }, 0),
            (when(uses.enums, 1), 1),
            (when(uses.errors, 1), 2),
            (when(uses.loops, 1), 3),
            (when(self.method.throws.is_some(), 1), 4),
            (when(uses.finally, 2), 5),
            (14, 6),
        ];
        let branched = self.attempt(|writer| match writer.dice.weighted(&forms) {
            0 => {
                let condition = writer.condition(true)?;
                writer.branch(&condition.text, condition.sides.each_ref(), last)
            }
            1 => writer.switch_with(last),
            2 => {
                let errors = writer.random_errors();
                writer.try_catch(&errors, &mut |writer, is_body| {
                    let first = is_body.then(|| writer.attempt(Self::conditional_jump));
                    Some([first.flatten().unwrap_or_default(), last(writer)].concat())
                })
            }
            3 => {
                let body = writer.block(|it| [it.statements(1), it.leave(None, false)].concat());
                Some(vec![format!("while (true) {}", braces(&body))])
            }
            4 => writer.throw(),
            5 => writer.try_finally(&mut |writer, _| {
                let first = writer.attempt(Self::conditional_jump);
                Some([first.unwrap_or_default(), last(writer)].concat())
            }),
            _ => None,
        });
        code.extend(branched.unwrap_or_else(|| last(self)));
        code
    }

    /// Returns, with the result on `side` if one is given.
    pub fn leave(&mut self, side: Option<usize>, is_last: bool) -> Code {
        let result = self.method.result;
        let is_void = result == Type::bare(Base::Unit);
        let (code, value) = match self.method.forward {
            Some(forward) => self.forwarded(forward),
            None if is_void => (self.clean_up(Some(0), None), String::new()),
            None => {
                let is_free = side.is_none();
                let side = side.unwrap_or_else(|| self.dice.below(self.world.sides(result)));
                let early = is_free.then(|| self.attempt(|writer| writer.early_result(side)));
                early.flatten().unwrap_or_else(|| {
                    let code = self.clean_up(Some(side), None);
                    let free = is_free.then(|| self.attempt(Self::result)).flatten();
                    (code, free.unwrap_or_else(|| self.result_on(side)))
                })
            }
        };
        match (is_void, is_last && self.dice.chance(if is_void { 95 } else { 75 })) {
            (true, true) => {
                self.note_jump(&self.scope.known.clone());
                self.scope.known.unreached = true;
                code
            }
            (true, false) => self.end_with(code, "return;".to_owned()),
            (false, true) => self.end_with(code, format!("{value};")),
            (false, false) => self.end_with(code, format!("return {value};")),
        }
    }

    /// A result that itself takes or finishes what would have to be cleaned up.
    fn early_result(&mut self, side: usize) -> Option<(Code, String)> {
        let result = self.method.result;
        let Some(place) = self.pick_place(|world, it, set| {
            it.base == result.base && result.base != Base::Bool && it.can_give(world, set)
        }) else {
            return Some((Code::new(), self.result()?));
        };
        let mut code = self.steer(place, self.world.accepts(result))?;
        code.extend(self.clean_up(Some(side), Some(place)));
        let (value, _) = self.read(place);
        self.can_give_any().then_some((code, value))
    }

    fn can_give_any(&self) -> bool {
        let mut sides = 0..self.world.sides(self.method.result);
        sides.all(|side| self.can_exit(&self.scope.known, Some(side)))
    }

    fn result(&mut self) -> Option<String> {
        let result = self.method.result;
        let (text, sides) = match (result.base, result.nullable) {
            (Base::Bool, false) => self.condition(true).map(|it| (it.text, it.sides.to_vec()))?,
            (Base::Enum(_), false) if self.dice.chance(50) => {
                self.call(Some((result.base, Set::NOT_AN_OBJECT))).map(|it| (it.text, it.sides))?
            }
            _ => {
                let (text, _) = self.typed(result);
                return self.can_give_any().then_some(text);
            }
        };
        sides.iter().for_each(|side| self.note_jump(side));
        let mut sides = sides.iter().enumerate();
        sides.all(|(side, known)| self.can_exit(known, Some(side))).then_some(text)
    }

    fn result_on(&mut self, side: usize) -> String {
        match (self.method.result.base, self.method.result.nullable) {
            (Base::Bool, false) => (side == 0).to_string(),
            (Base::Enum(id), false) => self.quietly(|writer| writer.label(id, side)),
            _ => self.constant(self.method.result).0,
        }
    }

    fn forwarded(&mut self, forward: Forward) -> (Code, String) {
        let place = self.scope.places.iter().position(|it| it.field == Some(forward.field));
        let place = place.expect("a method that forwards a choice has the field");
        let mut code = self.clean_up(Some(0), Some(place));
        code.extend(self.settle(place, Set::state(forward.state)));
        let called = self.quietly(|writer| writer.call_place(place, forward.method));
        let text = called.expect("the field is in the state that offers the choice").text;
        (code, if forward.negated { format!("!{text}") } else { text })
    }

    /// What a field, or a parameter that comes back, must hold at an exit on `side` or at a failure.
    fn promised(&self, place: usize, side: Option<usize>) -> Option<Set> {
        if let Some((done, failed)) = self.scope.places[place].comes_back {
            return if side.is_some() { Some(done) } else { failed };
        }
        match &self.method.contract[self.scope.places[place].field?] {
            FieldUse::Tracked { after, failed, .. } => {
                Some(side.map_or(*failed, |side| after[side]))
            }
            _ => None,
        }
    }

    pub fn can_exit(&self, known: &Known, side: Option<usize>) -> bool {
        known.sets.iter().enumerate().all(|(place, set)| match self.promised(place, side) {
            Some(promised) => set.within(promised),
            None => !self.owes(place, *set),
        })
    }

    /// Makes an exit possible, as far as all places but `kept` go.
    fn clean_up(&mut self, side: Option<usize>, kept: Option<usize>) -> Code {
        let mut code = Code::new();
        for place in (0..self.scope.places.len()).filter(|&place| Some(place) != kept) {
            let Some(promised) = self.promised(place, side) else {
                code.extend(self.finish_before_leaving(place));
                continue;
            };
            let base = self.base(place);
            let wanted = promised - Set::GONE;
            let fits = |&local: &usize| {
                Some(local) != kept && self.base(local) == base && self.set(local).within(wanted)
            };
            let locals: Vec<_> = self
                .places(|it| it.field.is_none() && it.borrow.is_none() && it.comes_back.is_none())
                .into_iter()
                .filter(fits)
                .collect();
            let may_store = !self.scope.places[place].takes.is_empty() && self.dice.chance(65);
            if let Some(local) = self.dice.pick(locals).filter(|_| may_store) {
                code.extend(self.finish(place));
                let (value, set) = self.read(local);
                code.push(self.store(place, &value, set));
            }
            code.extend(self.settle(place, promised));
        }
        code
    }
}
