//! Chooses statements, and writes the simple ones and `spawn`.

use super::{Code, Form, Known, Scope, Writer};
use crate::dice::when;
use crate::model::*;
use crate::print::braces;
use crate::set::Set;

impl<'a> Writer<'a> {
    pub fn statements(&mut self, most: usize) -> Code {
        let mut code = Code::new();
        for _ in 0..most {
            if self.budget == 0 {
                break;
            }
            self.budget -= 1;
            code.extend((0..8).find_map(|_| self.attempt(Self::statement)).unwrap_or_default());
        }
        code
    }

    fn statement(&mut self) -> Option<Code> {
        let uses = self.dice.uses;
        let has_objects = !self.places(|place| matches!(place.base, Base::Class(_))).is_empty();
        let kinds: [(usize, Form<Self>); _] = [
            (9, Self::print),
            (9, Self::local),
            (10, Self::assignment),
            (when(has_objects, 22), Self::drive),
            (8, Self::call_statement),
            (when(uses.self_calls, if self.may_recurse { 40 } else { 9 }), Self::prepared_call),
            (12, Self::conditional),
            (when(has_objects, 8), Self::guarded),
            (when(has_objects, 12), Self::diverge),
            (when(uses.loops, 9), Self::repeat),
            (when(uses.enums, 6), Self::any_switch),
            (when(uses.errors, 7), Self::any_try),
            (when(uses.threads, 8), Self::spawn),
            (if self.scope.loops.is_empty() { 2 } else { 12 }, Self::conditional_jump),
            (1, |writer| Some(vec![braces(&writer.block(Self::arm))])),
            (2, Self::dropped_value),
        ];
        self.dice.weighted(&kinds)(self)
    }

    fn print(&mut self) -> Option<Code> {
        if let Some(value) = self.shown_extern() {
            return Some(vec![format!("println({value});")]);
        }
        let base = self.simple_base();
        let function = match base {
            _ if self.dice.chance(85) => "println",
            Base::Int => "printInt",
            Base::Bool => "printBool",
            Base::String => "printStr",
            _ => "println",
        };
        Some(vec![format!("{function}({});", self.plain(base))])
    }

    fn local(&mut self) -> Option<Code> {
        let near = self.pick_place(|_, _, _| true).map(|place| self.base(place));
        let is_shared = matches!(self.method.mode, Mode::Shared(_));
        let (ty, (value, set)) = match near {
            _ if is_shared && self.dice.chance(30) => self.any_value(Base::Class(self.class))?,
            Some(base) if self.dice.chance(40) => self.any_value(base)?,
            _ => {
                let ty = self.world.random_type(self.dice, self.class);
                if self.dice.chance(10) {
                    let place = self.declare(ty, Set::GONE);
                    return Some(vec![format!("{};", self.declaration(ty, place))]);
                }
                (ty, self.typed(ty))
            }
        };
        let ty = Type { state: ty.state.filter(|_| self.dice.chance(40)), ..ty };
        let place = self.declare(ty, set);
        Some(vec![format!("{} = {value};", self.declaration(ty, place))])
    }

    /// Something follows it, since a last statement may be the method's result.
    fn dropped_value(&mut self) -> Option<Code> {
        let place = self.pick_place(|_, _, _| true)?;
        let base = self.base(place);
        let (value, _) = self.value(base, Set::ANYTHING - Set::ABSENT - self.world.owed(base))?;
        Some(vec![format!("{value};"), ";".to_owned(), "unit;".to_owned()])
    }

    fn any_value(&mut self, base: Base) -> Option<(Type, (String, Set))> {
        Some((Type::bare(base), self.value(base, Set::ANYTHING)?))
    }

    fn assignment(&mut self) -> Option<Code> {
        let place = self.pick_place(|_, place, _| !place.takes.is_empty())?;
        let (base, takes) = (self.base(place), self.scope.places[place].takes);
        let mut code = if self.dice.chance(50) { self.finish(place) } else { Code::new() };
        let (value, set) = self.value(base, takes)?;
        if self.set(place).meets(self.world.owed(base)) {
            return None;
        }
        code.push(self.store(place, &value, set));
        Some(code)
    }

    /// Makes an object, perhaps around another of its class, and takes it some way.
    pub fn exercise(&mut self, class: usize) -> Option<Code> {
        let ty = Type::bare(Base::Class(class));
        let constructor = &self.world.classes[class].methods[CONSTRUCTOR];
        let holds_its_own = constructor.params.iter().any(|param| param.base == ty.base);
        let (count, error) =
            (if holds_its_own { self.dice.between(2, 3) } else { 1 }, constructor.throws);
        let mut code = Code::new();
        let mut place = 0;
        for _ in 0..count {
            let Some(error) = error else {
                let (value, set) = self.construct(class)?;
                place = self.declare(ty, set);
                code.push(format!("{} = {value};", self.declaration(ty, place)));
                continue;
            };
            place = self.declare(ty, Set::GONE);
            code.push(format!("{};", self.declaration(ty, place)));
            code.extend(self.try_catch(&[error], &mut |writer, is_body| {
                if !is_body {
                    return Some(Code::new());
                }
                let (value, set) = writer.construct(class)?;
                Some(vec![writer.store(place, &value, set)])
            })?);
        }
        let mut called = Vec::new();
        let is_extern = self.world.classes[class].origin != Origin::Mool;
        for _ in 0..self.dice.between(if is_extern { 3 } else { 1 }, 4) {
            // Methods that have yet to run come first.
            let offered = self.world.classes[class].offered(self.set(place));
            let fresh = self.dice.pick(offered.map(|it| it.0).filter(|it| !called.contains(it)));
            let step = self.attempt(|writer| match fresh {
                Some(method) if writer.dice.chance(65) => {
                    called.push(method);
                    writer.step(place, method, &mut |_| Code::new())
                }
                _ => writer.diverge_place(place),
            });
            code.extend(step.unwrap_or_default());
        }
        Some(code)
    }

    fn drive(&mut self) -> Option<Code> {
        let place = self.pick_place(|world, place, set| {
            world.class_of(place.base).is_some_and(|class| class.offered(set).next().is_some())
        })?;
        self.drive_place(place)
    }

    fn drive_place(&mut self, place: usize) -> Option<Code> {
        let offered = self.world.class_of(self.base(place))?.offered(self.set(place));
        let (method, after) = self.dice.pick(offered)?;
        let is_straight = after.outcomes().len() == 1;
        self.step(place, method, &mut |it| if is_straight { Code::new() } else { it.short_arm() })
    }

    fn diverge(&mut self) -> Option<Code> {
        let place = self.pick_place(|world, place, set| set.meets(world.linear(place.base)))?;
        self.diverge_place(place)
    }

    /// Takes an object different ways, so that its place holds several states.
    fn diverge_place(&mut self, place: usize) -> Option<Code> {
        (0..3).find_map(|_| self.attempt(|writer| writer.fork(place)))
    }

    fn fork(&mut self, place: usize) -> Option<Code> {
        let condition = self.condition(true)?;
        let code = self.branch(&condition.text, condition.sides.each_ref(), &mut |writer| {
            let drives = writer.dice.chance(70);
            writer.attempt(|it| drives.then(|| it.drive_place(place))?).unwrap_or_default()
        })?;
        (self.set(place) - Set::state(END)).states().nth(1).map(|_| code)
    }

    /// Uses an object that may be absent.
    fn guarded(&mut self) -> Option<Code> {
        let place =
            self.pick_place(|_, _, set| set.meets(Set::ABSENT) && set.states().next().is_some())?;
        let test = self.null_test(place);
        self.branch(&test.text, test.sides.each_ref(), &mut |writer| {
            let code = writer.attempt(|writer| writer.drive_place(place));
            [code.unwrap_or_default(), writer.short_arm()].concat()
        })
    }

    pub fn call_statement(&mut self) -> Option<Code> {
        let called = self.call(None).filter(|called| !called.choice)?;
        self.use_result(called)
    }

    fn spawn(&mut self) -> Option<Code> {
        let mut taken = self.places(|_| true);
        taken.retain(|&id| match self.scope.places[id].sharing {
            Some(_) => self.method.mode != Mode::Any,
            None => self.dice.chance(65),
        });
        let Scope { places, known, outer_names, .. } = &self.scope;
        let locals = places.iter().filter(|place| place.field.is_none()).map(|it| it.name.clone());
        let start =
            |&id: &usize| places[id].sharing.map_or(known.sets[id], |sharing| sharing.holds);
        let mut inner = Scope {
            places: taken.iter().map(|&id| places[id].clone()).collect(),
            known: Known { sets: taken.iter().map(start).collect(), unreached: known.unreached },
            outer_names: Some(locals.chain(outer_names.iter().flatten().cloned()).collect()),
            ..Scope::default()
        };
        inner.places.iter_mut().for_each(|place| place.assigned = false);
        let outer = std::mem::replace(&mut self.scope, inner);
        self.budget += 1;
        let mut code = self.block(|writer| writer.statements(2));
        for (place, &id) in taken.iter().enumerate() {
            code.extend(self.complete(place, outer.known.sets[id]));
        }
        let inner = std::mem::replace(&mut self.scope, outer);
        for (place, id) in inner.places.iter().zip(taken).filter(|(it, _)| it.sharing.is_none()) {
            let (set, owed) = (self.set(id), self.world.owed(place.base));
            // The body need not mention a place that may stop, and then it does not move.
            let may_go = place.assigned || set.meets(self.world.linear(place.base));
            self.scope.known.sets[id] = if may_go { (set - owed) | Set::GONE } else { set };
            self.scope.places[id].assigned |= place.assigned;
        }
        Some(vec![format!("spawn {}", self.body(&code))])
    }

    /// A thread may leave no shared state but `end` that the place could not hold at the start.
    fn complete(&mut self, place: usize, at_start: Set) -> Code {
        let mut code = self.finish(place);
        let linear = self.world.linear(self.base(place));
        let may_be_new = self.scope.places[place].assigned || at_start.meets(linear);
        let is_shared = (self.set(place) - linear - Set::state(END)).states().next().is_some();
        if may_be_new && is_shared && self.scope.places[place].sharing.is_none() {
            code.push(self.store(place, "null", Set::NULL));
        }
        code
    }
}
