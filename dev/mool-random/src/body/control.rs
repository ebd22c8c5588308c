//! Blocks, branches and loops, and the joins after them.

use super::expr::parenthesised;
use super::settle::Rest;
use super::{Code, Handler, Known, Loop, Writer};
use crate::model::*;
use crate::print::{braces, with_values};
use crate::set::Set;

/// One of the ways into a join.
struct Arm {
    code: Code,
    known: Known,
}

impl<'a> Writer<'a> {
    pub fn block(&mut self, write: impl FnOnce(&mut Self) -> Code) -> Code {
        let first = self.scope.places.len();
        let mut code = write(self);
        if !self.scope.known.unreached || self.scope.quiet {
            code.extend(self.finish_from(first));
        }
        self.forget(first);
        code
    }

    /// A block as the body of a statement. Only a simple statement goes without braces.
    pub fn body(&mut self, code: &Code) -> String {
        match &code[..] {
            [only] if !only.contains('\n') && !only.starts_with("if ") && self.dice.chance(40) => {
                only.clone()
            }
            _ => braces(code),
        }
    }

    pub fn arm(&mut self) -> Code {
        let count = self.dice.between(1, 2);
        let mut code = self.statements(count);
        if self.dice.chance(if self.scope.loops.is_empty() { 7 } else { 25 }) {
            code.extend(self.attempt(Self::jump).unwrap_or_default());
            if self.dice.chance(10) {
                code.extend(self.statements(1));
            }
        }
        code
    }

    pub fn short_arm(&mut self) -> Code {
        if self.dice.chance(45) { self.arm() } else { Code::new() }
    }

    fn arm_from(&mut self, known: &Known, write: impl FnOnce(&mut Self) -> Code) -> Arm {
        self.scope.known = known.clone();
        Arm { code: self.block(write), known: self.scope.known.clone() }
    }

    /// Where the arms leave an object in states that cannot be finished together, each finishes it.
    fn join(&mut self, arms: &mut [Arm]) {
        let union = |arms: &[Arm]| {
            arms.iter().fold(arms[0].known.clone(), |all, arm| all.union(&arm.known))
        };
        for (place, &set) in union(arms).sets.iter().enumerate() {
            let is_owned = self.scope.places[place].borrow.is_none();
            if is_owned && !self.world.is_manageable(self.base(place), set) {
                for arm in arms.iter_mut().filter(|arm| !arm.known.unreached) {
                    self.scope.known = arm.known.clone();
                    arm.code.extend(self.finish(place));
                    arm.known = self.scope.known.clone();
                }
            }
        }
        self.scope.known = union(arms);
    }

    pub fn branch(
        &mut self,
        condition: &str,
        sides: [&Known; 2],
        rest: Rest<'_, 'a>,
    ) -> Option<Code> {
        if !sides.iter().all(|side| self.is_manageable(side)) {
            return None;
        }
        let mut arms = sides.map(|side| self.arm_from(side, &mut *rest));
        self.join(&mut arms);
        let then = self.body(&arms[0].code);
        let otherwise = match &arms[1].code[..] {
            [] => return Some(vec![format!("if ({condition}) {then}")]),
            [only] if only.starts_with("if ") => only.clone(),
            _ => self.body(&arms[1].code),
        };
        let gap = if then.ends_with('}') { ' ' } else { '\n' };
        Some(vec![format!("if ({condition}) {then}{gap}else {otherwise}")])
    }

    pub fn conditional(&mut self) -> Option<Code> {
        let condition = self.condition(true)?;
        self.budget = self.budget.max(1);
        self.branch(&condition.text, condition.sides.each_ref(), &mut Self::arm)
    }

    pub fn conditional_jump(&mut self) -> Option<Code> {
        let condition = self.condition(true)?;
        self.scope.known = condition.sides[0].clone();
        let jump = self.jump()?;
        self.scope.known = condition.sides[1].clone();
        Some(vec![format!("if ({}) {}", condition.text, self.body(&jump))])
    }

    pub fn switch(
        &mut self,
        subject: &str,
        id: usize,
        sides: &[Known],
        rest: Rest<'_, 'a>,
    ) -> Option<Code> {
        if !sides.iter().all(|side| self.is_manageable(side)) {
            return None;
        }
        let mut order: Vec<usize> = (0..sides.len()).collect();
        self.dice.shuffle(&mut order);
        let mut cases: Vec<(Vec<usize>, Known)> = Vec::new();
        let must_finish = |ty: &Type| self.world.kind_of(*ty) == StateKind::Linear;
        let labels = self.world.enums[id].labels.iter();
        let must_bind: Vec<bool> = labels.map(|it| it.1.iter().any(must_finish)).collect();
        for label in order {
            // A plan to finish an object counts on each label having a case of its own.
            let may_share = !self.scope.quiet && !must_bind[label] && self.dice.chance(30);
            match cases.last_mut().filter(|(labels, _)| may_share && !must_bind[labels[0]]) {
                Some((labels, known)) if self.is_manageable(&known.union(&sides[label])) => {
                    labels.push(label);
                    *known = known.union(&sides[label]);
                }
                _ => cases.push((vec![label], sides[label].clone())),
            }
        }
        let wildcard = self.dice.below(3 * cases.len());
        let mut patterns = Vec::new();
        let mut arms = Vec::new();
        for (case, (labels, known)) in cases.iter().enumerate() {
            let declared = &self.world.enums[id].labels;
            let names: Vec<_> = labels.iter().map(|&label| declared[label].0.as_str()).collect();
            let must_bind = must_bind[labels[0]];
            let is_wildcard = case == wildcard && !must_bind;
            let mut pattern = if is_wildcard { "_".to_owned() } else { names.join(", ") };
            let binds = must_bind || labels.len() == 1 && !is_wildcard && self.dice.chance(85);
            let payload = if binds { declared[labels[0]].1.clone() } else { Vec::new() };
            arms.push(self.arm_from(known, |writer| {
                let (names, code) = writer.bind(&payload);
                pattern = with_values(&pattern, &names);
                [code, rest(writer)].concat()
            }));
            patterns.push(pattern);
        }
        self.join(&mut arms);
        let cases = patterns
            .iter()
            .zip(&arms)
            .map(|(it, arm)| format!("case {it} -> {}", self.body(&arm.code)));
        Some(vec![format!("switch ({subject}) {}", braces(&cases.collect::<Code>()))])
    }

    /// The names of a pattern, and statements that show some of them.
    fn bind(&mut self, payload: &[Type]) -> (Vec<String>, Code) {
        let mut names = Vec::new();
        let mut code = Code::new();
        let is_several = payload.len() > 1;
        for &ty in payload {
            if is_several && self.world.kind_of(ty) != StateKind::Linear && self.dice.chance(20) {
                names.push("_".to_owned());
                continue;
            }
            let place = self.declare(ty, self.world.holds(ty));
            // Among several, `_` would bind nothing.
            if is_several && self.scope.places[place].name == "_" {
                self.scope.places[place].name = format!("bound{}", self.local_names.len());
            }
            names.push(self.name(place));
            code.extend(self.shown(place));
        }
        (names, code)
    }

    pub fn shown(&mut self, place: usize) -> Option<String> {
        let base = self.base(place);
        let is_present = self.set(place) == self.world.holds(Type::bare(base));
        if !(self.world.can_show(base) && is_present && self.dice.chance(60)) {
            return None;
        }
        let name = self.name(place);
        Some(format!("println({});", self.world.shown(base, &name)))
    }

    pub fn any_switch(&mut self) -> Option<Code> {
        self.budget += 1;
        self.switch_with(&mut Self::arm)
    }

    pub fn switch_with(&mut self, rest: Rest<'_, 'a>) -> Option<Code> {
        let id = self.dice.pick(self.world.enums_for(self.class))?;
        if self.dice.chance(50) {
            let called = self.call(Some((Base::Enum(id), Set::NOT_AN_OBJECT)))?;
            return self.switch(&called.text, id, &called.sides, rest);
        }
        let subject = self.plain(Base::Enum(id));
        let sides = vec![self.scope.known.clone(); self.world.enums[id].labels.len()];
        self.switch(&subject, id, &sides, rest)
    }

    /// `write` is told whether it writes the body, or a `catch`.
    pub fn try_catch(
        &mut self,
        errors: &[Base],
        write: &mut dyn FnMut(&mut Self, bool) -> Option<Code>,
    ) -> Option<Code> {
        let before = self.scope.known.clone();
        let outer = self.scope.handlers.len();
        let handlers = errors.iter().map(|&error| Handler { error, entry: before.never() });
        self.scope.handlers.extend(handlers);
        let mut is_written = true;
        let mut write = |writer: &mut Self, is_body| {
            let code = write(writer, is_body);
            is_written &= code.is_some();
            code.unwrap_or_default()
        };
        let mut arms = vec![self.arm_from(&before, |writer| write(writer, true))];
        let mut heads = vec!["try".to_owned()];
        for Handler { error, entry } in self.scope.handlers.split_off(outer) {
            arms.push(self.arm_from(&entry, |writer| {
                let ty = Type::bare(error);
                let place = writer.declare(ty, writer.world.holds(ty));
                let (head, first) =
                    writer.world.catch_clause(error, &writer.scope.places[place].name);
                heads.push(head);
                first.into_iter().chain(writer.shown(place)).chain(write(writer, false)).collect()
            }));
        }
        is_written.then(|| self.join(&mut arms))?;
        let parts =
            heads.iter().zip(&arms).map(|(head, arm)| format!("{head} {}", braces(&arm.code)));
        Some(vec![parts.collect::<Code>().join(" ")])
    }

    pub fn random_errors(&mut self) -> Vec<Base> {
        let mut errors = vec![self.world.random_error(self.dice, self.class)];
        errors.push(self.world.random_error(self.dice, self.class));
        errors.dedup();
        errors
    }

    pub fn any_try(&mut self) -> Option<Code> {
        let errors = self.random_errors();
        self.budget += 1;
        self.try_catch(&errors, &mut |writer, is_body| {
            if !is_body {
                return Some(writer.short_arm());
            }
            let mut code = writer.statements(1);
            for write in [Self::call_statement, Self::conditional_jump] {
                code.extend(writer.attempt(write).unwrap_or_default());
            }
            code.extend(writer.short_arm());
            Some(code)
        })
    }

    /// A counter ends the loop, and each round puts every place back within its set at the head.
    pub fn repeat(&mut self) -> Option<Code> {
        let counter = self.declare(Type::bare(Base::Int), Set::PLAIN);
        self.scope.places[counter].takes = Set::EMPTY;
        let name = self.name(counter);
        let rounds = self.dice.between(1, 3);
        let hidden = self.widen_for_loop();
        let head = self.scope.known.clone();
        let step = self.dice.one_of(&[
            format!("{name} = {name} + 1"),
            format!("{name}++"),
            format!("{name} += 1"),
        ]);
        let is_for = self.dice.chance(45);
        // The update of a `for` is the step, or else a call or nothing.
        let steps_in_body = !is_for || self.dice.chance(25);
        let mut body = if steps_in_body { vec![format!("{step};")] } else { Code::new() };
        let (condition, exit) = match self.dice.below(5) {
            0 => (format!("{name} < {rounds}"), head.clone()),
            1 => ("true".to_owned(), head.never()),
            form => {
                let condition = self.condition(true)?;
                let [entry, exit] = condition.sides;
                self.scope.known = entry;
                match form {
                    2 => (condition.text, exit),
                    _ => (
                        format!("{name} < {rounds} && {}", parenthesised(condition.text)),
                        exit.union(&head),
                    ),
                }
            }
        };
        self.is_manageable(&exit).then_some(())?;
        self.scope.loops.push(Loop { head: head.clone(), exit, may_break: true });
        if !condition.starts_with(&format!("{name} < {rounds}")) {
            let entry = self.scope.known.clone();
            let stop = self.stop()?;
            body.push(format!("if ({name} > {rounds}) {}", self.body(&stop)));
            self.scope.known = entry;
        }
        self.budget += usize::from(self.scope.loops.len() == 1);
        body.extend(self.block(|writer| writer.statements(3)));
        body.extend(self.settle_all(&head));
        self.scope.known = self.scope.loops.pop()?.exit;
        hidden.into_iter().for_each(|place| self.scope.places[place].hidden = false);
        let start = format!("int {name} = 0;");
        let body = braces(&body);
        if !is_for {
            return Some(vec![start, format!("while ({condition}) {body}")]);
        }
        let condition = if condition == "true" { "" } else { &condition };
        let update = match steps_in_body {
            true => self.dice.one_of(&[String::new(), format!("println({name})")]),
            false => step,
        };
        if self.dice.chance(20) {
            return Some(vec![start, format!("for (; {condition}; {update}) {body}")]);
        }
        self.forget(counter);
        Some(vec![format!("for ({start} {condition}; {update}) {body}")])
    }

    /// Returns the places that the loop must leave alone.
    pub fn widen_for_loop(&mut self) -> Vec<usize> {
        let mut hidden = Vec::new();
        for place in self.places(|_| true) {
            let set = match self.scope.places[place].sharing {
                Some(sharing) => sharing.holds,
                None => self.widened(place).replace(Set::GONE, Set::ABSENT),
            };
            if self.can_restore(place, set) || self.scope.places[place].sharing.is_some() {
                self.scope.known.sets[place] = set;
            } else if self.dice.chance(60) {
                self.scope.known.sets[place] = set | Set::ABSENT;
            } else {
                self.scope.places[place].hidden = true;
                hidden.push(place);
            }
        }
        hidden
    }
}
