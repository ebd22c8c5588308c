//! Statements about lists, maps and enums with linear values: making, looping over and emptying them.

use super::{Code, Loop, Writer};
use crate::model::*;
use crate::print::braces;
use crate::set::Set;

impl Writer<'_> {
    pub fn empty_collection(&mut self, base: Base) -> (String, Set) {
        let text = match self.world.element(base) {
            Some(_) if self.dice.chance(65) => "[]".to_owned(),
            _ => format!("new {}()", self.world.type_text(Type::bare(base))),
        };
        (text, self.world.values(base) - Set::FILLED)
    }

    pub fn collection_literal(&mut self, base: Base) -> (String, Set) {
        let element = self.world.element(base).filter(|&it| self.can_write(it));
        let Some(element) = element.filter(|_| self.scope.depth < 2 && self.dice.chance(75)) else {
            return self.empty_collection(base);
        };
        let count = self.dice.between(1, if self.world.is_simple(element.base) { 3 } else { 2 });
        let elements = self.arguments(&vec![element; count]).join(", ");
        let comma = if self.dice.chance(5) { "," } else { "" };
        (format!("[{elements}{comma}]"), self.world.values(base))
    }

    /// A literal for where nothing but its own text gives it a type.
    pub fn untyped_literal(&mut self, base: Base, allowed: Set) -> Option<String> {
        let (text, set) = self.literal(base);
        let is_told_by_element = self.world.element(base).is_some_and(|it| {
            text != "[]" && matches!(it.base, Base::Int | Base::Bool | Base::String | Base::Enum(_))
        });
        (set.within(allowed) && (is_told_by_element || !text.starts_with('['))).then_some(text)
    }

    /// A collection at hand, or a new one with its declaration.
    fn some_collection(&mut self, test: impl Fn(&Self, usize) -> bool) -> Option<(Code, usize)> {
        let mut places = self.collection_places();
        places.retain(|&place| test(self, place));
        if let Some(place) = self.dice.pick(places).filter(|_| self.dice.chance(85)) {
            return Some((Code::new(), place));
        }
        let ty = Type::bare(self.world.random_collection(self.dice, self.class));
        let (value, set) = self.typed(ty);
        let place = self.declare(ty, set);
        let code = vec![format!("{} = {value};", self.declaration(ty, place))];
        test(self, place).then_some((code, place))
    }

    /// Adds to a collection, and then does something that may take from it.
    pub fn use_collection(&mut self) -> Option<Code> {
        let (mut code, place) = self.some_collection(Self::can_change)?;
        let added = self.call_builtin_named(place, &["add", "insert", "put"])?;
        code.extend(self.use_result(added)?);
        self.scope.stocked = Some(place);
        let next = self.attempt(|writer| match writer.dice.below(4) {
            0 => writer.statement(),
            1 => {
                let taking = ["pop", "remove", "get", "set", "getOr"];
                let called = writer.call_builtin_named(place, &taking)?;
                writer.keep_result(called)
            }
            _ => {
                let called = writer.call_builtin(|_, _| true)?;
                writer.use_result(called)
            }
        });
        self.scope.stocked = None;
        code.extend(next.unwrap_or_default());
        Some(code)
    }

    pub fn builtin_statement(&mut self) -> Option<Code> {
        let called = self.call_builtin(|_, _| true)?;
        let is_shown = self.world.can_show(called.result.base) && !called.result.nullable;
        if is_shown { self.use_result(called) } else { self.keep_result(called) }
    }

    /// Prints what can be seen of a collection, so that a wrong change to it shows.
    pub fn show_collection(&mut self) -> Option<Code> {
        let place = self.dice.pick(self.collection_places())?;
        let Collection { key, element } = self.world.collection(self.base(place))?;
        let name = self.name(place);
        let elements = match (self.world.is_simple(element.base), key) {
            (false, _) => format!("{name}.size()"),
            (true, None) => format!("{name}.join(\",\")"),
            (true, Some(_)) => format!("{name}.values().join(\",\")"),
        };
        let keys = key.map(|_| format!("{name}.keys().join(\",\") ++ "));
        Some(vec![format!("println({}{elements});", keys.unwrap_or_default())])
    }

    /// A `for` that takes the value of a list.
    pub fn for_each(&mut self) -> Option<Code> {
        let base = match self.dice.pick(self.collection_places()) {
            Some(place) if self.dice.chance(75) => self.base(place),
            _ => self.world.random_collection(self.dice, self.class),
        };
        let element = self.world.element(base)?;
        let (list, set) = self.typed(Type::bare(base));
        let is_draining = set.meets(Set::FILLED);
        let write = |it: &mut Self| it.loop_over(&list, element, None, !is_draining);
        Some(if is_draining { self.sealed(write) } else { write(self) })
    }

    /// A `for` that lends each element.
    pub fn for_each_lent(&mut self) -> Option<Code> {
        let (mut code, place) = self.some_collection(|writer, place| {
            let element = writer.world.element(writer.base(place));
            element.is_some_and(|it| writer.world.is_lendable(it)) && !writer.is_shared_field(place)
        })?;
        let base = self.base(place);
        let list = self.name(place);
        let element = self.world.element(base)?;
        let lending = self.world.random_lending(self.dice, element);
        if lending == Lending::Mutable {
            self.can_change(place).then_some(())?;
            self.scope.known.sets[place] = self.world.values(base);
            self.scope.places[place].assigned = true;
        }
        // The body cannot change the list, so it cannot see to it on the way out of the method.
        let is_tracked_field =
            self.scope.places[place].field.is_some() && self.scope.places[place].sharing.is_none();
        let needs_care = is_tracked_field || self.owes(place, self.set(place));
        self.scope.places[place].hidden = true;
        let write = |it: &mut Self| it.loop_over(&list, element, Some((place, lending)), true);
        code.extend(if needs_care { self.sealed(write) } else { write(self) });
        self.scope.places[place].hidden = false;
        Some(code)
    }

    /// Looks at a list while a `for` lends its elements as `&`.
    fn look_again(&mut self, list: usize, element: Type) -> Code {
        let name = self.name(list);
        match self.dice.below(4) {
            0 | 1 if self.scope.loops.len() < 3 => {
                self.loop_over(&name, element, Some((list, Lending::Shared)), true)
            }
            0..=2 => vec![format!("println({name}.size());")],
            _ => Code::new(),
        }
    }

    /// `loan` is the place of the list, and how its elements are lent, if they are.
    fn loop_over(
        &mut self,
        list: &str,
        element: Type,
        loan: Option<(usize, Lending)>,
        may_break: bool,
    ) -> Code {
        let lending = loan.map(|(_, lending)| lending);
        let hidden = self.widen_for_loop();
        let head = self.scope.known.clone();
        self.scope.loops.push(Loop { head: head.clone(), exit: head.clone(), may_break });
        self.budget += usize::from(self.scope.loops.len() == 1);
        let mut variable = String::new();
        let mut body = self.block(|writer| {
            let place = writer.declare(element, writer.world.holds(element));
            if let Some(lending) = lending {
                writer.borrow(place, element, lending);
            }
            variable = writer.declaration(element, place);
            let mut code = writer.touch(place);
            if let Some((list, Lending::Shared)) = loan {
                code.extend(writer.look_again(list, element));
            }
            [code, writer.statements(2)].concat()
        });
        body.extend(self.settle_all(&head));
        self.scope.known = self.scope.loops.pop().map_or(head, |it| it.exit);
        hidden.into_iter().for_each(|place| self.scope.places[place].hidden = false);
        let mark = lending.map_or("", Lending::symbol);
        vec![format!("for ({mark}{variable} : {list}) {}", braces(&body))]
    }

    /// Leaves nothing that must finish in a list or an enum that the place surely holds.
    pub fn empty_out(&mut self, place: usize) -> Code {
        let base = self.base(place);
        let Some(element) = self.world.element(base) else {
            let Base::Enum(id) = base else { unreachable!("only lists and enums are filled") };
            let (subject, _) = self.read(place);
            let sides = vec![self.scope.known.clone(); self.world.enums[id].labels.len()];
            let code = self.switch(&subject, id, &sides, &mut |_| Code::new());
            return code.expect("every place is manageable");
        };
        let takes_all = !self.can_change(place) || self.dice.chance(65);
        let list = if takes_all { self.read(place).0 } else { self.name(place) };
        let mut variable = String::new();
        let mut body = self.block(|writer| {
            let place = writer.declare(element, writer.world.holds(element));
            variable = writer.declaration(element, place);
            Code::new()
        });
        if takes_all {
            return vec![format!("for ({variable} : {list}) {}", braces(&body))];
        }
        self.scope.places[place].assigned = true;
        self.scope.known.sets[place] = Set::DROPPABLE;
        body.insert(
            0,
            format!("{variable} = {list}.{};", self.dice.one_of(&["pop()", "remove(0)"])),
        );
        vec![format!("while (!{list}.isEmpty()) {}", braces(&body))]
    }
}
