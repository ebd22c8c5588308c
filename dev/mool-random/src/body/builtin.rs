//! Calls of the methods of lists, maps and strings.

use super::Writer;
use super::call::Called;
use super::expr::parenthesised;
use crate::containers::{INTS, STRINGS};
use crate::model::*;
use crate::set::Set;

#[derive(Clone)]
struct Builtin {
    name: &'static str,
    params: Vec<Param>,
    result: Type,
    changes: bool,
}

#[derive(Clone, Copy)]
enum Param {
    Any(Type),
    /// Most values would be a fault, so it is this text, but for programs that may have faults.
    Mostly(&'static str, Base),
}

const UNIT: Type = Type::bare(Base::Unit);
const INT: Type = Type::bare(Base::Int);
const BOOL: Type = Type::bare(Base::Bool);
const STRING: Type = Type::bare(Base::String);

fn reads(name: &'static str, params: &[Param], result: Type) -> Builtin {
    Builtin { name, params: params.to_vec(), result, changes: false }
}

fn changes(name: &'static str, params: &[Param], result: Type) -> Builtin {
    Builtin { changes: true, ..reads(name, params, result) }
}

fn of_string() -> Vec<Builtin> {
    let text = Param::Any(STRING);
    let pattern = Param::Mostly("\"b\"", Base::String);
    let position = |text| Param::Mostly(text, Base::Int);
    let mut all = vec![
        reads("length", &[], INT),
        reads("isEmpty", &[], BOOL),
        reads("indexOf", &[text], INT),
        reads("substring", &[position("1"), position("3")], STRING),
        reads("replace", &[pattern, text], STRING),
        reads("split", &[pattern], Type::bare(STRINGS)),
        reads("toInt", &[], Type { nullable: true, ..INT }),
    ];
    all.extend(["contains", "startsWith", "endsWith"].map(|name| reads(name, &[text], BOOL)));
    all.extend(["trim", "toLowerCase", "toUpperCase"].map(|name| reads(name, &[], STRING)));
    all.extend(["words", "lines", "chars"].map(|name| reads(name, &[], Type::bare(STRINGS))));
    all
}

fn of_map(world: &World, key: Type, value: Type) -> Vec<Builtin> {
    let maybe = Type { nullable: true, ..value };
    let list_of = |ty| Type::bare(world.list_of(ty).expect("a map is added with its lists"));
    let any_key = Param::Any(key);
    let any_value = Param::Any(value);
    let mut all = vec![changes("put", &[any_key, any_value], UNIT); 5];
    all.extend([
        reads("size", &[], INT),
        reads("isEmpty", &[], BOOL),
        reads("containsKey", &[any_key], BOOL),
        reads("get", &[any_key], maybe),
        reads("getOr", &[any_key, any_value], value),
        reads("keys", &[], list_of(key)),
        reads("values", &[], list_of(value)),
        changes("remove", &[any_key], maybe),
        changes("clear", &[], UNIT),
    ]);
    all
}

/// Some need a list that `has_element`.
fn of_list(world: &World, base: Base, element: Type, has_element: bool) -> Vec<Builtin> {
    let any = Param::Any(element);
    let first = Param::Mostly("0", Base::Int);
    let is_copied = world.values(base) == Set::PLAIN;
    let is_simple = world.is_simple(element.base);
    let all = [
        (true, reads("size", &[], INT)),
        (true, reads("isEmpty", &[], BOOL)),
        (true, changes("add", &[any], UNIT)),
        (true, changes("add", &[any], UNIT)),
        (true, changes("insert", &[first, any], UNIT)),
        (true, changes("reverse", &[], UNIT)),
        (has_element, changes("pop", &[], element)),
        (has_element, changes("remove", &[first], element)),
        (has_element && is_copied, reads("get", &[first], element)),
        (has_element && is_copied, changes("set", &[first, any], UNIT)),
        (is_copied, changes("clear", &[], UNIT)),
        (is_simple, reads("contains", &[any], BOOL)),
        (is_simple, reads("join", &[Param::Any(STRING)], STRING)),
        (base == INTS || base == STRINGS, changes("sort", &[], UNIT)),
    ];
    all.into_iter().filter_map(|(is_there, builtin)| is_there.then_some(builtin)).collect()
}

impl Writer<'_> {
    /// Whether the place surely holds a value that is not an object.
    pub fn is_present(&self, place: usize) -> bool {
        let set = self.set(place);
        !set.is_empty() && set.within(self.world.values(self.base(place)))
    }

    pub fn collection_places(&self) -> Vec<usize> {
        let mut places = self.places(|it| matches!(it.base, Base::Collection(_)));
        places.retain(|&place| self.is_present(place));
        places
    }

    pub fn can_change(&self, place: usize) -> bool {
        self.scope.places[place].can_become(self.world.values(self.base(place)))
    }

    /// Those that can be called on the place, or else on a temporary.
    fn builtins(&self, base: Base, place: Option<usize>) -> Vec<Builtin> {
        let has_element = self.dice.uses.faults || place.is_some() && place == self.scope.stocked;
        let mut all = match self.world.collection(base) {
            None => of_string(),
            Some(Collection { key: Some(key), element }) => {
                of_map(self.world, Type::bare(key), element)
            }
            Some(Collection { element, .. }) => of_list(self.world, base, element, has_element),
        };
        let can_change = place.is_some_and(|place| self.can_change(place));
        let can_write = |param: &Param| !matches!(*param, Param::Any(ty) if !self.can_write(ty));
        all.retain(|it| (can_change || !it.changes) && it.params.iter().all(can_write));
        all
    }

    pub fn call_builtin(&mut self, fits: impl Fn(&World, Type) -> bool) -> Option<Called> {
        let uses = self.dice.uses;
        let places = self.collection_places();
        let stocked = self.scope.stocked.filter(|it| places.contains(it) && self.dice.chance(80));
        let (base, place) = match stocked.or(self.dice.pick(places)) {
            Some(place) if self.dice.chance(if uses.strings { 70 } else { 90 }) => {
                (self.base(place), Some(place))
            }
            _ if uses.strings && self.dice.chance(5) => return self.read_input(fits),
            _ if uses.strings && self.dice.chance(80) => {
                let place =
                    self.pick_place(|_, it, set| it.base == Base::String && set == Set::PLAIN);
                (Base::String, place)
            }
            _ => (self.world.random_collection(self.dice, self.class), None),
        };
        let mut builtins = self.builtins(base, place);
        builtins.retain(|it| fits(self.world, it.result));
        let builtin = self.dice.pick(builtins)?;
        self.call_this_builtin(base, place, &builtin)
    }

    pub fn call_builtin_named(&mut self, place: usize, names: &[&str]) -> Option<Called> {
        let builtins = self.builtins(self.base(place), Some(place));
        let builtin = self.dice.pick(builtins.into_iter().filter(|it| names.contains(&it.name)))?;
        self.call_this_builtin(self.base(place), Some(place), &builtin)
    }

    fn read_input(&mut self, fits: impl Fn(&World, Type) -> bool) -> Option<Called> {
        let line = Type { nullable: true, ..STRING };
        let functions = [("args()", Type::bare(STRINGS)), ("readLine()", line)];
        let (text, result) =
            self.dice.pick(functions.into_iter().filter(|it| fits(self.world, it.1)))?;
        let sides = vec![self.scope.known.clone()];
        Some(Called { text: text.to_owned(), result, sides, choice: false })
    }

    fn call_this_builtin(
        &mut self,
        base: Base,
        place: Option<usize>,
        builtin: &Builtin,
    ) -> Option<Called> {
        let place = place.filter(|_| builtin.name != "substring");
        let temporary = match place {
            Some(_) => None,
            None => Some(self.nested(|writer| writer.temporary_receiver(base, builtin))?),
        };
        let takes_element = ["pop", "remove", "clear"].contains(&builtin.name);
        if takes_element && place == self.scope.stocked {
            self.scope.stocked = None;
        }
        let arguments: Vec<_> =
            builtin.params.iter().map(|&it| self.builtin_argument(it)).collect();
        let mut sides = vec![self.scope.known.clone(); self.world.sides(builtin.result)];
        if let Some(place) = place {
            self.is_present(place).then_some(())?;
            self.scope.places[place].assigned |= builtin.changes;
            if ["add", "insert"].contains(&builtin.name) {
                sides[0].sets[place] = self.world.values(base);
            } else if builtin.name == "isEmpty" && self.scope.places[place].sharing.is_none() {
                sides[0].sets[place] = self.set(place) - Set::FILLED;
            }
        }
        let receiver = temporary.or_else(|| place.map(|place| self.name(place)))?;
        let text = format!("{receiver}.{}({})", builtin.name, arguments.join(", "));
        Some(Called { text, result: builtin.result, sides, choice: false })
    }

    /// No argument after a linear one can fail, as an element always comes last.
    fn builtin_argument(&mut self, param: Param) -> String {
        match param {
            Param::Any(ty) => self.nested(|writer| writer.typed(ty)).0,
            Param::Mostly(_, base) if self.dice.uses.faults && self.dice.chance(20) => {
                self.nested(|writer| writer.plain(base))
            }
            Param::Mostly(text, _) => text.to_owned(),
        }
    }

    /// It is never a place, which would be looked at after the arguments.
    fn temporary_receiver(&mut self, base: Base, builtin: &Builtin) -> Option<String> {
        if builtin.name == "substring" {
            return Some(format!("({} ++ \"äbc\")", self.operand(base)));
        }
        let droppable = Set::PLAIN | Set::DROPPABLE;
        let text = match self.attempt(|writer| writer.call_for_value(base, droppable)) {
            Some((text, _)) => text,
            None => self.untyped_literal(base, droppable)?,
        };
        Some(parenthesised(text))
    }
}
