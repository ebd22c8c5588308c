//! Drives the object in a place: by one call, to its end, or into a wanted set.

use super::{Code, Known, Writer};
use crate::model::*;
use crate::plans::Ending;
use crate::print::braces;
use crate::set::Set;

/// Writes what follows an outcome of a call.
pub type Rest<'r, 'a> = &'r mut dyn FnMut(&mut Writer<'a>) -> Code;

const PLANNED: &str = "a planned call with constant arguments can be written";

impl<'a> Writer<'a> {
    fn held_class(&self, place: usize) -> &Class {
        self.world.class_of(self.base(place)).expect("only objects are driven")
    }

    /// A call as a statement of its own, with whatever tests its choice and catches its failure.
    pub fn step(&mut self, place: usize, method: usize, rest: Rest<'_, 'a>) -> Option<Code> {
        let called = &self.held_class(place).methods[method];
        let throws = called.throws;
        let place_params = called.place_params.clone();
        let mut code = self.prepare_places(&place_params);
        code.extend(match throws {
            None => self.untried_step(place, method, rest),
            Some(error) => self.try_catch(&[error], &mut |writer, is_body| match is_body {
                true => writer.untried_step(place, method, rest),
                false => Some(rest(writer)),
            }),
        }?);
        Some(code)
    }

    fn untried_step(&mut self, place: usize, method: usize, rest: Rest<'_, 'a>) -> Option<Code> {
        let called = self.call_place(place, method)?;
        if !called.choice {
            let mut code = self.use_result(called)?;
            code.extend(rest(self));
            return Some(code);
        }
        match called.result.base {
            Base::Enum(id) => self.switch(&called.text, id, &called.sides, rest),
            _ => self.branch(&called.text, [&called.sides[0], &called.sides[1]], rest),
        }
    }

    fn follow(&mut self, place: usize, path: Vec<usize>) -> Code {
        let step = |method| self.step(place, method, &mut |_| Code::new()).expect(PLANNED);
        path.into_iter().flat_map(step).collect()
    }

    /// Leaves nothing in the place that may not be lost.
    pub fn finish(&mut self, place: usize) -> Code {
        let set = self.set(place);
        if self.scope.places[place].borrow.is_some()
            || !set.meets(self.world.owed(self.base(place)))
        {
            return Code::new();
        }
        self.quietly(|writer| {
            if set.meets(Set::ABSENT) {
                writer.scope.known.sets[place] = set - Set::ABSENT;
                let code = writer.finish(place);
                writer.scope.known.sets[place] |= Set::NULL;
                return vec![format!("if ({} != null) {}", writer.name(place), braces(&code))];
            }
            if set.meets(Set::FILLED) {
                return writer.empty_out(place);
            }
            let class = writer.held_class(place);
            let ending = class.ending(set).expect("every place is manageable");
            let outcomes = class.after(set, ending.method).expect(PLANNED).outcomes();
            if outcomes.iter().all(|&outcome| class.ends_within(outcome, ending.rest)) {
                writer.step(place, ending.method, &mut |it| it.finish(place)).expect(PLANNED)
            } else {
                writer.poll(place, ending)
            }
        })
    }

    fn poll(&mut self, place: usize, ending: Ending) -> Code {
        let head = self.scope.known.clone();
        let mut exit = Set::EMPTY;
        let way_back = |writer: &Self, outcome: Set| {
            let class = writer.held_class(place);
            let must_repeat = !class.ends_within(outcome, ending.rest);
            class.way_back(outcome, head.sets[place]).filter(|_| must_repeat)
        };
        let Method { result, throws, .. } = self.held_class(place).methods[ending.method];
        if result.base == Base::Bool && throws.is_none() {
            let called = self.call_place(place, ending.method).expect(PLANNED);
            let mut ways = called.sides.iter().map(|side| way_back(self, side.sets[place]));
            let again = usize::from(ways.next().flatten().is_none());
            self.scope.known = called.sides[again].clone();
            let body = self.follow(place, way_back(self, self.set(place)).expect(PLANNED));
            self.scope.known = called.sides[1 - again].clone();
            let repeat =
                format!("while ({}{}) {}", ["", "!"][again], called.text, self.body(&body));
            return [vec![repeat], self.finish(place)].concat();
        }
        let body = self.step(place, ending.method, &mut |writer| {
            if let Some(path) = way_back(writer, writer.set(place)) {
                return writer.follow(place, path);
            }
            let code = [writer.finish_from(head.sets.len()), writer.finish(place)].concat();
            exit |= writer.set(place);
            writer.scope.known.unreached = true;
            [code, vec!["break;".to_owned()]].concat()
        });
        self.scope.known = head.with(place, exit);
        vec![format!("while (true) {}", braces(&body.expect(PLANNED)))]
    }

    /// Brings the place into `target` by calls alone.
    pub fn steer(&mut self, place: usize, target: Set) -> Option<Code> {
        if self.set(place).within(target) {
            return Some(Code::new());
        }
        self.scope.places[place].sharing.is_none().then_some(())?;
        let path = self.world.class_of(self.base(place))?.path(self.set(place), target)?;
        Some(self.quietly(|writer| writer.follow(place, path)))
    }

    pub fn can_restore(&self, place: usize, target: Set) -> bool {
        let takes_new = self.scope.places[place].takes == Set::ANYTHING;
        target.meets(Set::NULL | Set::NOT_AN_OBJECT)
            || takes_new && self.world.can_make(self.class, self.base(place), target)
    }

    /// Brings the place into `target`, which it [can restore](Self::can_restore).
    pub fn settle(&mut self, place: usize, target: Set) -> Code {
        if self.scope.places[place].sharing.is_some() {
            return Code::new();
        }
        if let Some(code) = self.scatter(place, target).or_else(|| self.steer(place, target)) {
            return code;
        }
        let mut code = self.finish(place);
        if self.set(place).within(target) {
            return code;
        }
        let wants_value = self.can_restore(place, target - Set::NULL)
            && (!target.meets(Set::NULL) || self.dice.chance(70));
        self.quietly(|writer| match writer.base(place) {
            _ if !wants_value => code.push(writer.store(place, "null", Set::NULL)),
            Base::Class(_) => {
                code.extend(writer.renew(place));
                code.extend(writer.steer(place, target).expect(PLANNED));
            }
            base => {
                let is_counter = writer.scope.places[place].takes.is_empty();
                let (value, set) = match base {
                    _ if is_counter => ("0".to_owned(), Set::PLAIN),
                    _ if writer.world.values(base).within(target) => writer.literal(base),
                    _ => writer.empty_collection(base),
                };
                code.push(writer.store(place, &value, set));
            }
        });
        code
    }

    /// Leaves a field `null` or in any of several states, so that the checker too finds all that
    /// `target` allows.
    fn scatter(&mut self, place: usize, target: Set) -> Option<Code> {
        let base = self.base(place);
        let states = self.world.class_of(base)?.makeable(target);
        let is_possible = self.scope.places[place].field.is_some()
            && target.meets(Set::NULL)
            && states.states().count() > 1
            && self.can_restore(place, states)
            && self.world.is_manageable(base, states);
        if !is_possible || !self.dice.chance(80) {
            return None;
        }
        let before = self.set(place);
        let mut text = String::new();
        for state in states.states() {
            let arm = self.settle(place, Set::state(state));
            self.scope.known.sets[place] = before;
            text += &format!("if ({} < 2) {} else ", self.dice.below(4), braces(&arm));
        }
        text += &braces(&self.settle(place, Set::NULL));
        self.scope.known.sets[place] = states | Set::NULL;
        Some(vec![text])
    }

    pub fn settle_all(&mut self, target: &Known) -> Code {
        target.sets.iter().enumerate().flat_map(|(place, &set)| self.settle(place, set)).collect()
    }

    pub fn finish_from(&mut self, first: usize) -> Code {
        (first..self.scope.places.len())
            .rev()
            .flat_map(|place| self.finish_before_leaving(place))
            .collect()
    }

    pub fn finish_before_leaving(&mut self, place: usize) -> Code {
        if self.owes(place, self.set(place)) { self.finish(place) } else { Code::new() }
    }

    /// Assigns a new object.
    pub fn renew(&mut self, place: usize) -> Code {
        let (value, set) = self.construct(self.held_class(place).index).expect(PLANNED);
        vec![self.store(place, &value, set)]
    }

    pub fn store(&mut self, place: usize, value: &str, set: Set) -> String {
        self.note_store(place, set);
        format!("{} = {value};", self.name(place))
    }

    pub fn note_store(&mut self, place: usize, set: Set) {
        self.scope.places[place].assigned = true;
        self.scope.known.sets[place] = match self.scope.places[place].sharing {
            Some(Sharing { holds, stores }) if stores.meets(Set::NULL) => holds,
            Some(Sharing { holds, .. }) => holds - Set::NULL,
            None => set,
        };
    }

    /// A value of any type, which reads no place and cannot fail.
    pub fn constant(&mut self, ty: Type) -> (String, Set) {
        let accepted = self.world.accepts(ty) - Set::NULL;
        let can_make = self.world.can_make(self.class, ty.base, accepted);
        let Base::Class(class) = ty.base else {
            let is_null = ty.nullable && self.dice.chance(35);
            return if is_null { ("null".to_owned(), Set::NULL) } else { self.literal(ty.base) };
        };
        if ty.nullable && (!can_make || self.scope.depth > 1 || self.dice.chance(30)) {
            return ("null".to_owned(), Set::NULL);
        }
        if accepted.meets(Set::state(self.world.classes[class].start)) {
            return self.quietly(|writer| writer.construct(class)).expect(PLANNED);
        }
        let ty = Type { nullable: false, ..ty };
        let known = self.world.factory.iter().position(|&(made, _)| made == ty);
        let number = known.unwrap_or_else(|| self.add_to_factory(class, ty));
        (format!("new {FACTORY}().make{number}()"), self.world.holds(ty))
    }

    fn add_to_factory(&mut self, class: usize, ty: Type) -> usize {
        let target = self.world.accepts(ty);
        let mut writer = Writer::new(self.world, self.dice, class, CONSTRUCTOR, 0);
        writer.scope.quiet = true;
        let (value, set) = writer.construct(class).expect(PLANNED);
        let place = writer.declare(Type::bare(ty.base), set);
        let mut code =
            vec![format!("{} = {value};", writer.declaration(Type::bare(ty.base), place))];
        code.extend(writer.steer(place, target).expect(PLANNED));
        code.push(format!("{};", writer.name(place)));
        let number = self.world.factory.len();
        let text = format!("{} make{number}() {}", self.world.type_text(ty), braces(&code));
        self.world.factory.push((ty, text));
        number
    }
}
