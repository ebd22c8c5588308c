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

    pub fn statement(&mut self) -> Option<Code> {
        let uses = self.dice.uses;
        let has_objects = !self.places(|place| matches!(place.base, Base::Class(_))).is_empty();
        let has_collections = !self.collection_places().is_empty();
        let may_nest_finally = self.scope.ways_to_finally.len() < 2 && !self.scope.bars_return;
        let finally = match self.scope.loops.is_empty() {
            _ if !may_nest_finally => 3,
            true => 12,
            false => 40,
        };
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
            (5, Self::update),
            (when(uses.finally, finally), Self::any_finally),
            (when(uses.collections, if has_collections { 20 } else { 9 }), Self::use_collection),
            (when(has_collections, 9), Self::show_collection),
            (when(uses.strings || has_collections, 9), Self::builtin_statement),
            (when(uses.collections, 9), Self::for_each),
            (when(uses.collections, 9), Self::for_each_lent),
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
        // Nothing here would give a list literal its type.
        (!value.starts_with('[')).then_some(())?;
        Some(vec![format!("{value};"), ";".to_owned(), "unit;".to_owned()])
    }

    fn any_value(&mut self, base: Base) -> Option<(Type, (String, Set))> {
        Some((Type::bare(base), self.value(base, Set::ANYTHING)?))
    }

    fn assignment(&mut self) -> Option<Code> {
        let place = self.pick_place(|_, place, _| !place.takes.is_empty())?;
        self.assign(place)
    }

    fn update(&mut self) -> Option<Code> {
        let place = self.pick_place(|_, it, set| it.base == Base::Int && set == Set::PLAIN)?;
        self.update_place(place)
    }

    fn update_place(&mut self, place: usize) -> Option<Code> {
        let is_fit =
            self.set(place) == Set::PLAIN && self.scope.places[place].can_become(Set::PLAIN);
        is_fit.then_some(())?;
        let change = match self.dice.one_of(&["++", "--", "+=", "+=", "-=", "*=", "/=", "%="]) {
            step @ ("++" | "--") => step.to_owned(),
            operator @ ("/=" | "%=") if !self.dice.uses.faults => format!(" {operator} 3"),
            operator => format!(" {operator} {}", self.plain(Base::Int)),
        };
        self.note_store(place, Set::PLAIN);
        Some(vec![format!("{}{change};", self.name(place))])
    }

    /// Does something with a place that is there to be used: a parameter, say, or an element.
    pub fn touch(&mut self, place: usize) -> Code {
        let write = |writer: &mut Self| match (writer.dice.below(3), writer.base(place)) {
            (0, _) => writer.assign(place),
            (_, Base::Class(_)) if may_be_absent(writer.set(place)) => writer.guarded_place(place),
            (_, Base::Class(_)) => writer.drive_place(place),
            (1, Base::Int) => writer.update_place(place),
            (_, Base::Collection(_)) => {
                let called =
                    writer.call_builtin_named(place, &["add", "put", "size", "reverse"])?;
                writer.use_result(called)
            }
            _ => writer.shown(place).map(|line| vec![line]),
        };
        (0..3).find_map(|_| self.attempt(write)).unwrap_or_default()
    }

    pub fn new_local(&mut self, class: usize) -> Option<Code> {
        let ty = Type::bare(Base::Class(class));
        let (value, set) = self.construct(class)?;
        let place = self.declare(ty, set);
        Some(vec![format!("{} = {value};", self.declaration(ty, place))])
    }

    fn assign(&mut self, place: usize) -> Option<Code> {
        let base = self.base(place);
        let takes = self.scope.places[place].takes;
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
        let count = if holds_its_own { self.dice.between(2, 3) } else { 1 };
        let error = constructor.throws;
        let mut code = Code::new();
        let mut place = 0;
        for _ in 0..count {
            let Some(error) = error else {
                code.extend(self.new_local(class)?);
                place = self.scope.places.len() - 1;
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
        let methods = self.world.classes[class].methods.iter();
        let borrowing = methods.filter(|it| it.lending().is_some()).count();
        for _ in 0..borrowing + self.dice.between(if is_extern { 3 } else { 1 }, 4) {
            // Methods that have yet to run come first.
            let offered = self.world.classes[class].offered(self.set(place));
            let fresh: Vec<_> = offered.map(|it| it.0).filter(|it| !called.contains(it)).collect();
            // A borrowing offer leaves the others on offer.
            let methods = &self.world.classes[class].methods;
            let borrowing = fresh.iter().copied().find(|&it| methods[it].lending().is_some());
            let fresh = borrowing.or(self.dice.pick(fresh));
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

    pub fn drive(&mut self) -> Option<Code> {
        let place = self.pick_place(|world, place, set| {
            world.class_of(place.base).is_some_and(|class| class.offered(set).next().is_some())
        })?;
        self.drive_place(place)
    }

    fn drive_place(&mut self, place: usize) -> Option<Code> {
        let class = self.world.class_of(self.base(place))?;
        let must_borrow = self.scope.places[place].borrow.is_some()
            && self.set(place).meets(self.world.linear(self.base(place)));
        let offered = class.offered(self.set(place));
        let allowed =
            offered.filter(|&(it, _)| !must_borrow || class.methods[it].lending().is_some());
        let (method, after) = self.dice.pick(allowed)?;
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
        let place = self.pick_place(|_, _, set| may_be_absent(set))?;
        self.guarded_place(place)
    }

    fn guarded_place(&mut self, place: usize) -> Option<Code> {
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
            Some(_) if self.is_shared_field(id) => self.method.mode != Mode::Any,
            Some(it) => !it.holds.meets(self.world.linear(self.base(id))),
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
        for (place, &id) in inner.places.iter_mut().zip(&taken) {
            (place.assigned, place.is_deferred) = (false, false);
            // The thread gets a copy, and to assign that would take the place from its parent.
            if place.sharing.is_some() && !self.is_shared_field(id) {
                place.takes = Set::EMPTY;
            }
        }
        let outer = std::mem::replace(&mut self.scope, inner);
        self.budget += 1;
        let mut code = self.block(|writer| writer.statements(2));
        for (place, &id) in taken.iter().enumerate() {
            code.extend(self.complete(place, outer.known.sets[id]));
        }
        let inner = std::mem::replace(&mut self.scope, outer);
        for (place, id) in inner.places.iter().zip(taken).filter(|(it, _)| it.sharing.is_none()) {
            let set = self.set(id);
            let owed = self.world.owed(place.base);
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

/// Whether a place may hold an object, and may also hold none.
fn may_be_absent(set: Set) -> bool {
    set.meets(Set::ABSENT) && set.states().next().is_some()
}
