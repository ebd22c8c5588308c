//! Calls, and the failures that they raise.

use super::{Code, Known, Writer};
use crate::dice::when;
use crate::model::*;
use crate::set::Set;

pub struct Called {
    pub text: String,
    pub result: Type,
    /// What is known after each side of the result.
    pub sides: Vec<Known>,
    pub choice: bool,
}

/// The result that a call should have: its type and what it may hold.
pub type Wanted = Option<(Base, Set)>;

impl Writer<'_> {
    pub fn call(&mut self, wanted: Wanted) -> Option<Called> {
        let fits = |world: &World, result: Type| {
            wanted.is_none_or(|(base, set)| result.base == base && world.holds(result).within(set))
        };
        let mut on_places = Vec::new();
        for place in self.places(|_| true) {
            let Some(class) = self.world.class_of(self.base(place)) else { continue };
            let offered = class.offered(self.set(place)).map(|(method, _)| method);
            let useful = offered.filter(|&method| fits(self.world, class.methods[method].result));
            on_places.extend(useful.map(|method| (place, method)));
        }
        let methods = self.world.classes[self.class].methods.iter().enumerate();
        let own =
            methods.filter(|&(id, method)| self.may_call(id) && fits(self.world, method.result));
        let own: Vec<usize> = own.map(|(id, _)| id).collect();
        let functions =
            self.functions().filter(|&id| fits(self.world, self.world.functions[id].method.result));
        let functions: Vec<usize> = functions.collect();
        let weights = [
            (when(!on_places.is_empty(), 12), 0),
            (when(!own.is_empty(), if self.may_recurse { 12 } else { 5 }), 1),
            (when(self.may_add_helper(), 1), 2),
            (when(!functions.is_empty(), 5), 3),
            (when(self.dice.uses.strings, 6) + when(!self.collection_places().is_empty(), 10), 4),
            (4, 5),
        ];
        match self.dice.weighted(&weights) {
            0 => {
                let (place, method) = self.dice.one_of(&on_places);
                self.call_place(place, method)
            }
            1 => {
                let method = self.dice.one_of(&own);
                self.call_own(method)
            }
            2 => {
                let method = self.add_helper(wanted)?;
                self.call_own(method)
            }
            3 => {
                let function = self.dice.one_of(&functions);
                self.call_function(function)
            }
            4 => self.call_builtin(fits),
            _ => self.call_temporary(fits),
        }
    }

    pub fn call_place(&mut self, place: usize, id: usize) -> Option<Called> {
        let method = self.world.class_of(self.base(place))?.methods[id].clone();
        let arguments = self.arguments(&method.params);
        let after = self.world.class_of(self.base(place))?.after(self.set(place), id)?;
        if let Some(allowed) = self.scope.places[place].borrow
            && self.set(place).meets(self.world.linear(self.base(place)))
        {
            method.lending().filter(|&needed| needed <= allowed)?;
        }
        let passed = self.pass(&method, arguments, &[place])?;
        if let Some(error) = method.throws {
            self.raise(error, &passed.failed.with(place, after.failure))?;
        }
        let sides = after.sides.iter().map(|&set| passed.done.with(place, set)).collect();
        let text = format!("{}.{}({})", self.name(place), method.name, passed.text);
        Some(Called { text, result: method.result, sides, choice: after.choice })
    }

    fn call_temporary(&mut self, fits: impl Fn(&World, Type) -> bool) -> Option<Called> {
        let class = self.dice.pick(0..self.class)?;
        let base = Base::Class(class);
        let (receiver, set) = match self.dice.chance(50) {
            true => self.construct(class)?,
            false => self.nested(|it| it.call_for_value(base, Set::ANYTHING - Set::ABSENT))?,
        };
        let class = &self.world.classes[class];
        let owed = self.world.owed(base);
        let (id, after) = self.dice.pick(class.offered(set).filter(|(id, after)| {
            fits(self.world, class.methods[*id].result)
                && !(after.normal() | after.failure).meets(owed)
        }))?;
        let method = class.methods[id].clone();
        let was_holding = self.scope.holding;
        self.scope.holding |= set.meets(owed);
        let arguments = self.arguments(&method.params);
        self.scope.holding = was_holding;
        let passed = self.pass(&method, arguments, &[])?;
        if let Some(error) = method.throws {
            self.raise(error, &passed.failed)?;
        }
        let text = format!("{receiver}.{}({})", method.name, passed.text);
        let sides = vec![passed.done; after.sides.len()];
        Some(Called { text, result: method.result, sides, choice: after.choice })
    }

    pub fn construct(&mut self, class: usize) -> Option<(String, Set)> {
        let constructor = self.world.classes[class].methods[CONSTRUCTOR].clone();
        let arguments = self.arguments(&constructor.params);
        self.may_fail(constructor.throws)?;
        let text =
            format!("{}({})", self.world.classes[class].constructor_call(), arguments.join(", "));
        Some((text, Set::state(self.world.classes[class].start)))
    }

    pub fn arguments(&mut self, params: &[Type]) -> Vec<String> {
        let was_holding = self.scope.holding;
        let mut arguments = Vec::new();
        for &param in params {
            let (text, set) = self.nested(|writer| writer.typed(param));
            self.scope.holding |= set.meets(self.world.owed(param.base));
            arguments.push(text);
        }
        self.scope.holding = was_holding;
        arguments
    }

    pub fn call_for_value(&mut self, base: Base, allowed: Set) -> Option<(String, Set)> {
        let called = self.call(Some((base, allowed))).filter(|called| !called.choice)?;
        self.merge(&called.sides)?;
        Some((called.text, self.world.holds(called.result)))
    }

    /// Goes on from all of these at once.
    pub fn merge(&mut self, ways: &[Known]) -> Option<()> {
        let known = ways.iter().cloned().reduce(|all, way| all.union(&way))?;
        self.is_manageable(&known).then(|| self.scope.known = known)
    }

    /// Makes a statement of a call that is not a choice.
    pub fn use_result(&mut self, called: Called) -> Option<Code> {
        let Called { text, result, sides, .. } = called;
        self.merge(&sides)?;
        let holds = self.world.holds(result);
        if self.world.can_show(result.base) && !result.nullable && self.dice.chance(60) {
            return Some(vec![format!("println({});", self.world.shown(result.base, &text))]);
        }
        if !holds.meets(self.world.owed(result.base)) {
            return Some(vec![format!("{text};")]);
        }
        Some(self.quietly(|writer| {
            writer.block(|writer| {
                let place = writer.declare(Type::bare(result.base), holds);
                vec![format!("{} = {text};", writer.declaration(Type::bare(result.base), place))]
            })
        }))
    }

    /// Declares a local for the result of a call that is not a choice, and uses it.
    pub fn keep_result(&mut self, called: Called) -> Option<Code> {
        let Called { text, result, sides, .. } = called;
        self.merge(&sides)?;
        let place = self.declare(result, self.world.holds(result));
        let mut code = vec![format!("{} = {text};", self.declaration(result, place))];
        code.extend(self.shown(place));
        Some(code)
    }

    fn may_fail(&mut self, error: Option<Base>) -> Option<()> {
        error.map_or(Some(()), |error| self.raise(error, &self.scope.known.clone()))
    }

    /// Sends `known` to the `catch` or the exit that takes this error, if nothing is lost by it.
    pub fn raise(&mut self, error: Base, known: &Known) -> Option<()> {
        if self.scope.holding {
            return None;
        }
        self.note_jump(known);
        let Some(handler) = self.scope.handlers.iter().rposition(|it| it.error == error) else {
            let is_declared =
                self.method.throws == Some(error) && !self.is_spawned() && !self.scope.bars_failure;
            return (is_declared && self.can_exit(known, None)).then_some(());
        };
        let handler_entry = &self.scope.handlers[handler].entry;
        let entry = known.union(handler_entry);
        (self.owes_nothing(known, entry.sets.len()) && self.is_manageable(&entry))
            .then(|| self.scope.handlers[handler].entry = entry)
    }
}
