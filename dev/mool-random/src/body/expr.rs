//! Values and conditions. Every compound operand is in parentheses.

use super::{Known, Place, Writer};
use crate::dice::when;
use crate::model::*;
use crate::print::with_values;
use crate::set::Set;

const DEEPEST: usize = 3;
const EXTREME_INTS: &[&str] = &["9223372036854775807", "-9223372036854775808", "4294967296", "0"];
const STRINGS: &[&str] = &[
    "a",
    "b",
    "cd",
    "",
    "{}",
    "{0} %s",
    r#"\"q\"\\"#,
    r"\t\u00e9\u{1F600}",
    "*/ //",
    "ü",
    " A b\\nab ",
    "12",
];

pub struct Condition {
    pub text: String,
    /// What is known if it is true, and if it is false.
    pub sides: [Known; 2],
}

impl Writer<'_> {
    pub fn nested<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.depth += 1;
        let written = write(self);
        self.scope.depth -= 1;
        written
    }

    /// A value for a parameter, result or payload.
    pub fn typed(&mut self, ty: Type) -> (String, Set) {
        let allowed = self.world.accepts(ty);
        self.value(ty.base, allowed).unwrap_or_else(|| self.constant(ty))
    }

    pub fn plain(&mut self, base: Base) -> String {
        self.typed(Type::bare(base)).0
    }

    pub fn operand(&mut self, base: Base) -> String {
        parenthesised(self.nested(|writer| writer.plain(base)))
    }

    pub fn value(&mut self, base: Base, allowed: Set) -> Option<(String, Set)> {
        if self.scope.quiet {
            return None;
        }
        let value =
            |it: &mut Self| it.some_value(base, allowed).filter(|(_, set)| set.within(allowed));
        (0..3).find_map(|_| self.attempt(value))
    }

    fn some_value(&mut self, base: Base, allowed: Set) -> Option<(String, Set)> {
        let has_room = self.scope.depth < DEEPEST;
        let readable = allowed - Set::GONE;
        let place = self.pick_place(|world, place, set| {
            place.base == base && set.within(readable) && place.can_give(world, set)
        });
        let this = match self.method.mode {
            Mode::Shared(state) if base == Base::Class(self.class) => Some(Set::state(state)),
            _ => None,
        };
        let weights = [
            (when(place.is_some(), 12), 0),
            (when(has_room, 4), 1),
            (when(self.scope.depth < 2, 4), 2),
            (when(this.is_some(), 6), 3),
            (when(allowed.meets(Set::NULL), 1), 4),
            (3, 5),
        ];
        match (self.dice.weighted(&weights), base) {
            (0, _) => place.map(|place| self.read(place)),
            (1, _) => self.call_for_value(base, allowed),
            (3, _) => this.map(|set| ("this".to_owned(), set)),
            (4, _) => Some(("null".to_owned(), Set::NULL)),
            (_, Base::Class(class)) if class < self.class && has_room => self.construct(class),
            (_, Base::Class(_)) => None,
            (2, Base::Collection(_)) => Some(self.collection_literal(base)),
            (2, _) => Some((self.operation(base)?, self.world.values(base))),
            _ => Some(self.literal(base)),
        }
    }

    pub fn read(&mut self, place: usize) -> (String, Set) {
        let set = self.set(place);
        self.scope.known.sets[place] = set.replace(self.world.linear(self.base(place)), Set::GONE);
        let name = self.name(place);
        (if self.dice.chance(2) { format!("({name})") } else { name }, set)
    }

    pub fn literal(&mut self, base: Base) -> (String, Set) {
        let text = match base {
            Base::Collection(_) => return self.quietly(|writer| writer.collection_literal(base)),
            Base::Int if self.dice.uses.faults && self.dice.chance(15) => {
                self.dice.one_of(EXTREME_INTS).to_owned()
            }
            Base::Int => (self.dice.below(12) as i64 - 2).to_string(),
            Base::Bool => self.dice.chance(50).to_string(),
            Base::String => format!("\"{}\"", self.dice.one_of(STRINGS)),
            Base::Enum(id) => {
                let label = self.dice.below(self.world.enums[id].labels.len());
                self.quietly(|writer| writer.label(id, label))
            }
            Base::Unit => "unit".to_owned(),
            Base::Class(_) => unreachable!("an object has no literal"),
        };
        (text, self.world.values(base))
    }

    pub fn label(&mut self, id: usize, label: usize) -> String {
        let (name, payload) = self.world.enums[id].labels[label].clone();
        let values = self.arguments(&payload);
        with_values(&format!("{}.{name}", self.world.enums[id].name), &values)
    }

    fn operation(&mut self, base: Base) -> Option<String> {
        Some(match base {
            Base::Int if self.dice.chance(10) => format!("-({})", self.nested(|it| it.plain(base))),
            Base::Int => {
                let left = self.operand(base);
                let operator = self.dice.one_of(&["+", "+", "-", "*", "/", "%"]);
                let is_safe = !self.dice.uses.faults && "/%".contains(operator);
                let right =
                    if is_safe { self.dice.between(2, 5).to_string() } else { self.operand(base) };
                format!("{left} {operator} {right}")
            }
            Base::String => {
                let part = |writer: &mut Self| {
                    writer.shown_extern().unwrap_or_else(|| {
                        let base = writer.simple_base();
                        writer.operand(base)
                    })
                };
                let first = if self.dice.chance(60) { self.operand(base) } else { part(self) };
                (0..self.dice.between(1, 2))
                    .fold(first, |text, _| format!("{text} ++ {}", part(self)))
            }
            Base::Bool => {
                let condition = self.condition(false)?;
                self.merge(&condition.sides)?;
                condition.text
            }
            Base::Enum(id) => {
                let label = self.dice.below(self.world.enums[id].labels.len());
                self.label(id, label)
            }
            Base::Unit | Base::Class(_) | Base::Collection(_) => return None,
        })
    }

    /// Mostly that of a place, so that what places hold is seen in the output.
    pub fn simple_base(&mut self) -> Base {
        let place =
            self.pick_place(|world, place, set| world.is_simple(place.base) && set == Set::PLAIN);
        let any = self.world.random_plain(self.dice, self.class);
        match place {
            Some(place) if self.dice.chance(75) => self.base(place),
            _ if self.world.is_simple(any) => any,
            _ => Base::Int,
        }
    }

    /// Only a `tested` one may hold choices.
    pub fn condition(&mut self, tested: bool) -> Option<Condition> {
        let is_fit =
            |writer: &Self, it: &Condition| it.sides.iter().all(|side| writer.is_manageable(side));
        let write =
            |writer: &mut Self| writer.some_condition(tested).filter(|it| is_fit(writer, it));
        (0..5).find_map(|_| self.attempt(write))
    }

    fn some_condition(&mut self, tested: bool) -> Option<Condition> {
        let has_room = self.scope.depth < DEEPEST;
        let doubtful =
            self.pick_place(|_, _, set| set.meets(Set::ABSENT) && !set.within(Set::ABSENT));
        let is_telling =
            doubtful.is_some() || !self.places(|it| matches!(it.base, Base::Class(_))).is_empty();
        let weights = [
            (when(has_room, 14), 0),
            (when(has_room, if is_telling { 9 } else { 2 }), 1),
            (when(has_room, if is_telling { 4 } else { 1 }), 2),
            (if doubtful.is_some() { 10 } else { 2 }, 3),
            (7, 4),
            (2, 5),
            (1, 6),
            (when(has_room, 1), 7),
        ];
        let text = match self.dice.weighted(&weights) {
            0 => {
                let called = self.call(Some((Base::Bool, Set::PLAIN)))?;
                let sides = called.sides.try_into().ok().filter(|_| tested || !called.choice)?;
                return Some(Condition { text: called.text, sides: self.as_seen(sides, tested)? });
            }
            1 => return self.junction(tested),
            2 => return self.negation(tested),
            3 => {
                let place = doubtful.or_else(|| self.pick_place(|_, _, _| true))?;
                return Some(self.null_test(place));
            }
            4 => {
                let base = self.simple_base();
                let operators = ["==", "!=", "<", "<=", ">", ">="];
                let operator = self.dice.one_of(
                    &operators[..if matches!(base, Base::Int | Base::String) { 6 } else { 2 }],
                );
                format!("{} {operator} {}", self.operand(base), self.operand(base))
            }
            5 => {
                let place =
                    self.pick_place(|_, it, set| it.base == Base::Bool && set == Set::PLAIN)?;
                self.name(place)
            }
            6 => {
                let known = self.scope.known.clone();
                let truth = self.dice.chance(50);
                let sides =
                    if truth { [known.clone(), known.never()] } else { [known.never(), known] };
                return Some(Condition { text: truth.to_string(), sides });
            }
            _ => {
                let base = self.world.random_type(self.dice, self.class).base;
                let droppable = Set::ANYTHING - self.world.owed(base);
                let value = self.nested(|it| it.some_temporary(base, droppable))?;
                format!("{} != null", parenthesised(value))
            }
        };
        Some(Condition { text, sides: [self.scope.known.clone(), self.scope.known.clone()] })
    }

    fn some_temporary(&mut self, base: Base, allowed: Set) -> Option<String> {
        Some(match (self.dice.below(6), base) {
            (0, _) if matches!(self.method.mode, Mode::Shared(_)) => "this".to_owned(),
            (1, Base::Class(class)) => self.construct(class).filter(|it| it.1.within(allowed))?.0,
            (1, _) => self.untyped_literal(base, allowed)?,
            (2, Base::Int) => "null".to_owned(),
            _ => self.call_for_value(base, allowed)?.0,
        })
    }

    /// The effects of a self call are united unless its result is tested.
    fn as_seen(&mut self, sides: [Known; 2], tested: bool) -> Option<[Known; 2]> {
        if tested {
            return Some(sides);
        }
        self.merge(&sides)?;
        Some([self.scope.known.clone(), self.scope.known.clone()])
    }

    fn junction(&mut self, tested: bool) -> Option<Condition> {
        let (operator, goes_on) = self.dice.one_of(&[("&&", 0), ("||", 1)]);
        let left = self.nested(|writer| writer.condition(tested))?;
        self.scope.known = left.sides[goes_on].clone();
        let Condition { text, mut sides } = self.nested(|writer| writer.condition(tested))?;
        sides[1 - goes_on] = sides[1 - goes_on].union(&left.sides[1 - goes_on]);
        let text = format!("{} {operator} {}", parenthesised(left.text), parenthesised(text));
        Some(Condition { text, sides })
    }

    fn negation(&mut self, tested: bool) -> Option<Condition> {
        let Condition { text, mut sides } = self.nested(|writer| writer.condition(tested))?;
        let (before, after, negates) = self.dice.weighted(&[
            (9, ("!", "", true)),
            (1, ("", " == false", true)),
            (1, ("true != ", "", true)),
            (1, ("true == ", "", false)),
            (1, ("", " != false", false)),
        ]);
        if negates {
            sides.reverse();
        }
        Some(Condition { text: format!("{before}{}{after}", parenthesised(text)), sides })
    }

    pub fn null_test(&mut self, place: usize) -> Condition {
        let known = &self.scope.known;
        let set = self.set(place);
        let narrowed =
            |set: Set| if set.is_empty() { known.never() } else { known.with(place, set) };
        let absent = (set & Set::ABSENT).replace(Set::GONE, Set::NULL);
        let Place { sharing, borrow, .. } = self.scope.places[place];
        let mut sides = match sharing.filter(|_| borrow.is_none()) {
            Some(sharing) if sharing.stores.meets(Set::NULL) => [known.clone(), known.clone()],
            Some(_) => [known.clone(), narrowed(set - Set::NULL)],
            None => [narrowed(absent), narrowed(set - Set::ABSENT)],
        };
        let operator = self.dice.one_of(&["==", "!="]);
        if operator == "!=" {
            sides.reverse();
        }
        let name = self.name(place);
        let text = if self.dice.chance(15) {
            format!("null {operator} {name}")
        } else {
            format!("{name} {operator} null")
        };
        Condition { text, sides }
    }
}

/// Leaves out the parentheses where there is no operator outside of brackets.
pub fn parenthesised(text: String) -> String {
    let mut depth = 0;
    let is_compound = text.strip_prefix("new ").unwrap_or(&text).chars().any(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0 && character == ' '
    });
    if is_compound { format!("({text})") } else { text }
}
