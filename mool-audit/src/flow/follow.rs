//! Walks a function: by itself, or for one of its calls.
//!
//! For a call, the arguments become an *input* that does not depend on the caller, so that its
//! *summary* serves every call like it. Each reference gets a copy of what it points to, and each
//! object a number. Afterwards the copies are written back, and the numbers become objects again.
//!
//! ```text
//! close(&mut session.tx)      input:   &slot 0,  slot 0 = Some(Open, number 0)
//!                             summary: returns with slot 0 = None
//! ```
//!
//! A generic function cannot know that it drops an object, so its loss is blamed on the call.

use std::rc::Rc;

use super::numbers::{Number, Range};
use super::path::{Path, Paths};
use super::value::{Access, Address, Doubt, Kind, Object, Reason, Value};
use super::walk::{Blame, Outcomes, Walker, first_pointee};
use super::{Analysis, Cause, Loss};
use crate::mir::{Body, Generics, Span, Ty, Type};
use crate::program::ItemId;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Input {
    item: ItemId,
    generics: Generics,
    arguments: Vec<Value>,
    pointees: Vec<Value>,
}

pub struct Summary {
    returns: Vec<Return>,
    /// Those that the caller is to report.
    losses: Vec<Loss>,
}

struct Return {
    result: Value,
    pointees: Vec<Value>,
    /// What each argument must be, if it is a number, for the function to return in this way.
    ranges: Vec<Range>,
}

const DEEPEST_CALL: usize = 24;
/// After this many inputs of one function, numbers are left out of the next.
const MOST_EXACT_INPUTS: usize = 12;
const MOST_INPUTS: usize = 100;

impl Analysis<'_, '_> {
    fn body(&mut self, id: ItemId) -> Option<Rc<Body>> {
        let body = self.program.body(id);
        body.inspect_err(|line| self.skip(id, Some((*line).to_owned()))).ok()
    }

    fn skip(&mut self, id: ItemId, line: Option<String>) {
        if self.program.items[id].is_local {
            self.report.skipped.insert(id, line);
        }
    }

    /// Gives whether it hands its caller an object that its signature does not show.
    pub(super) fn walk_alone(&mut self, id: ItemId) -> bool {
        let Some(body) = self.body(id) else { return false };
        let count = self.program.items[id].parameters.len();
        self.stack.push(id);
        let mut walker = Walker::new(self, id, &body, Generics::default());
        let mut entry = Path::new(first_pointee(&body) + count);
        for (index, parameter) in body.locals[1..=count].iter().enumerate() {
            walker.span = parameter.span.unwrap_or(walker.span);
            let pointee = Address::of(first_pointee(&body) + index);
            let value = walker.any_argument(&mut entry, &parameter.ty, &pointee);
            entry.set(&Address::of(index + 1), value);
        }
        let returned = walker.walk(entry);
        let losses = walker.finish();
        self.stack.pop();
        let Some(returned) = returned else {
            self.skip(id, None);
            return false;
        };
        self.report.losses.extend(losses);
        // The result, and what each parameter points to.
        let slots = std::iter::once(0).chain(first_pointee(&body)..);
        slots.zip(&body.locals[..=count]).any(|(slot, variable)| {
            !self.program.mentions_owner(&variable.ty)
                && returned.iter().any(|path| path.slot(slot).holds())
        })
    }

    fn summarize(&mut self, input: &Input, body: &Body) -> Option<Summary> {
        let id = input.item;
        let first = first_pointee(body);
        self.stack.push(id);
        let mut walker = Walker::new(self, id, body, input.generics.clone());
        let mut entry = Path::new(first + input.pointees.len());
        let mut numbers = Vec::new();
        for (local, (argument, parameter)) in
            (1..).zip(input.arguments.iter().zip(&body.locals[1..]))
        {
            walker.span = parameter.span.unwrap_or(walker.span);
            let argument = walker.filled(argument, &walker.actual(&parameter.ty));
            entry.set(&Address::of(local), argument);
            numbers.push(walker.named(&mut entry, &Address::of(local)).number());
        }
        for (slot, pointee) in (first..).zip(&input.pointees) {
            entry.set(&Address::of(slot), pointee.clone());
        }
        let returned = walker.walk(entry);
        let doubt = walker.doubt(Reason::Merged);
        let losses = walker.finish();
        self.stack.pop();
        let Some(returned) = returned else {
            self.skip(id, None);
            return None;
        };
        let kept =
            || std::iter::once(0).chain(first..first + input.pointees.len()).map(Address::of);
        let without_locals = returned.into_iter().map(|path| {
            let mut bare = Path::new(first + input.pointees.len());
            kept().for_each(|address| bare.set(&address, path.get(&address)));
            bare.facts = path.facts;
            bare
        });
        let as_return = |path: Path| Return {
            result: path.slot(0).clone(),
            pointees: kept().skip(1).map(|address| path.get(&address)).collect(),
            ranges: numbers.iter().map(|&number| path.facts.sharpen(number).range).collect(),
        };
        let returns = Paths::merged(without_locals, doubt).into_iter().map(as_return).collect();
        Some(Summary { returns, losses: self.report_own(input, losses) })
    }

    /// Reports the losses that are a function's own fault, and gives the others.
    fn report_own(&mut self, input: &Input, losses: Vec<Loss>) -> Vec<Loss> {
        let item = &self.program.items[input.item];
        let is_generic = input.generics.0.iter().any(|it| self.program.mentions_owner(&it.1));
        let is_own_fault = item.is_local && item.meets_objects && input.generics.0.is_empty();
        let is_blind = !item.is_local || is_generic;
        let is_callers = |loss: &Loss| {
            !item.mentions_owner && !is_own_fault || is_blind && loss.object.passed.is_some()
        };
        let (callers, own): (Vec<Loss>, Vec<Loss>) = losses.into_iter().partition(is_callers);
        if item.is_local {
            self.report.losses.extend(own);
        }
        callers
    }
}

impl Walker<'_, '_, '_> {
    /// Whatever a caller could pass. What a struct or a reference may hold often follows a rule
    /// that its type does not show, so that is only assumed.
    fn any_argument(&mut self, entry: &mut Path, ty: &Ty, pointee: &Address) -> Value {
        match &**ty {
            Type::Ref { target, is_mutable } => {
                let value = self.fresh(target);
                entry.set(pointee, value.doubting_optional(Doubt::ASSUMED));
                pointee.lend(if *is_mutable { Access::Mutable } else { Access::Shared })
            }
            _ if ty.std_name() == "Pin" && ty.part(0).is_ref() => {
                let pinned = self.any_argument(entry, &ty.part(0), pointee);
                let target = ty.part(0).part(0);
                if target.name().is_some_and(|name| name.is_closure()) {
                    // The captures of an `async` body are its parameters.
                    let captures = self.fresh(&target).map_fields(|it| self.as_parameter(it));
                    entry.set(pointee, captures);
                }
                Value::tuple(vec![pinned])
            }
            _ => {
                let value = self.fresh(ty);
                self.as_parameter(&value)
            }
        }
    }

    fn as_parameter(&self, value: &Value) -> Value {
        assuming_fields(value)
            .doubting_optional(Doubt { reason: Reason::Parameter(self.item), span: None })
    }

    /// Gives nothing if the callee cannot be walked.
    pub fn follow(
        &mut self,
        path: &Path,
        item: ItemId,
        generics: &Generics,
        arguments: &[Value],
    ) -> Option<Outcomes> {
        if self.analysis.stack.contains(&item) || self.analysis.stack.len() > DEEPEST_CALL {
            return None;
        }
        let body = self.analysis.body(item)?;
        let count = self.analysis.input_counts.get(&(item, generics.clone())).copied().unwrap_or(0);
        let mut handover = Handover {
            path,
            first_pointee: first_pointee(&body),
            keeps_numbers: count < MOST_EXACT_INPUTS,
            origin: self.analysis.program.items[item].span,
            objects: Vec::new(),
            lent: Vec::new(),
        };
        let mut passed = Vec::new();
        for (argument, parameter) in arguments.iter().zip(&body.locals[1..]) {
            handover.origin = parameter.span.unwrap_or(handover.origin);
            passed.push(handover.pass(argument));
        }
        let pointees = handover.lent.iter().map(|it| it.1.clone()).collect();
        let input = Input { item, generics: generics.clone(), arguments: passed, pointees };
        let summary = match self.analysis.summaries.get(&input) {
            Some(summary) => summary.clone()?,
            None if count >= MOST_INPUTS => return None,
            None => {
                self.analysis.input_counts.insert((item, generics.clone()), count + 1);
                let summary = self.analysis.summarize(&input, &body).map(Rc::new);
                self.analysis.summaries.entry(input).or_insert(summary).clone()?
            }
        };
        self.analysis.report.called.insert(item);
        Some(self.apply(&summary, &handover, item, arguments))
    }

    fn apply(
        &mut self,
        summary: &Summary,
        handover: &Handover,
        item: ItemId,
        arguments: &[Value],
    ) -> Outcomes {
        let callee = &self.analysis.program.items[item];
        let site = Site { span: self.span, is_hidden: !callee.is_local || !callee.mentions_owner };
        for loss in &summary.losses {
            let blame = match loss.cause {
                Cause::OutOfSight(_) => {
                    Blame { span: self.span, cause: loss.cause.clone(), variable: None }
                }
                _ => self.blame.clone(),
            };
            self.lose(handover.object_back(loss.object, Site { is_hidden: true, ..site }), blame);
        }
        let mut outcomes = Vec::new();
        for Return { result, pointees, ranges } in &summary.returns {
            let mut path = handover.path.clone();
            let mut conditions = arguments.iter().zip(ranges);
            if !conditions
                .all(|(it, &range)| self.analysis.terms.assume(&mut path.facts, it.number(), range))
            {
                continue;
            }
            for ((address, before), after) in handover.lent.iter().zip(pointees) {
                if has_changed(before, after) {
                    let value = self.take_back(handover, after, site);
                    path.set(address, value);
                }
            }
            outcomes.push((path, self.take_back(handover, result, site)));
        }
        outcomes
    }

    fn take_back(&mut self, handover: &Handover, value: &Value, site: Site) -> Value {
        match value {
            // Each call has a result of its own.
            Value::Plain(number) if self.analysis.terms.is_guess(*number) => {
                Value::Plain(self.analysis.terms.guess(number.range))
            }
            Value::Plain(number) => Value::Plain(Number::within(number.range)),
            Value::Object(object) => Value::Object(Rc::new(handover.object_back(**object, site))),
            Value::Ref(address, access) => {
                let index = address.slot.checked_sub(handover.first_pointee);
                index.and_then(|index| handover.lent.get(index)).map_or(
                    Value::UNKNOWN,
                    |(lent, _)| {
                        let steps = [&lent.steps[..], &address.steps[..]].concat();
                        Address { slot: lent.slot, steps }.lend(*access)
                    },
                )
            }
            _ => value.map_fields(|field| self.take_back(handover, field, site)),
        }
    }
}

/// Doubts the optional objects in each struct.
fn assuming_fields(value: &Value) -> Value {
    match value.kind() {
        Some(Kind::Struct(_) | Kind::Closure(..)) => value.doubting_optional(Doubt::ASSUMED),
        _ => value.map_fields(assuming_fields),
    }
}

/// Reading a number gives it a term, which is no change.
fn has_changed(before: &Value, after: &Value) -> bool {
    match (before, after) {
        (Value::Plain(a), Value::Plain(b)) => a.range != b.range,
        (Value::Record(a), Value::Record(b))
            if a.kind == b.kind && a.fields.len() == b.fields.len() =>
        {
            a.fields.iter().zip(&b.fields).any(|(a, b)| has_changed(a, b))
        }
        _ => before != after,
    }
}

#[derive(Clone, Copy)]
struct Site {
    span: Span,
    /// Whether the places in the callee mean nothing to the user.
    is_hidden: bool,
}

/// What the numbers and slots of one input stand for in the caller.
struct Handover<'h> {
    path: &'h Path,
    first_pointee: usize,
    keeps_numbers: bool,
    /// The parameter that is being passed.
    origin: Span,
    objects: Vec<Object>,
    /// Each with the copy that the callee gets.
    lent: Vec<(Address, Value)>,
}

impl Handover<'_> {
    fn pass(&mut self, value: &Value) -> Value {
        match value {
            Value::Plain(number) if self.keeps_numbers => {
                Value::Plain(Number::within(self.path.facts.sharpen(*number).range))
            }
            Value::Plain(number) if number.range.meet(Range::BOOL) == number.range => {
                Value::Plain(Number::within(self.path.facts.sharpen(*number).range))
            }
            Value::Plain(_) => Value::UNKNOWN,
            Value::Constant(_) if !self.keeps_numbers => Value::Nothing,
            Value::Object(object) => {
                self.objects.push(**object);
                let doubt = object.doubt.map(|doubt| Doubt { span: None, ..doubt });
                let passed = Some(self.objects.len() - 1);
                Value::Object(Rc::new(Object { origin: self.origin, passed, doubt, ..**object }))
            }
            Value::Ref(address, access) => {
                let index =
                    self.lent.iter().position(|it| it.0 == **address).unwrap_or_else(|| {
                        let index = self.lent.len();
                        self.lent.push(((**address).clone(), Value::Nothing));
                        self.lent[index].1 = self.pass(&self.path.get(address));
                        index
                    });
                Address::of(self.first_pointee + index).lend(*access)
            }
            _ => value.map_fields(|field| self.pass(field)),
        }
    }

    fn object_back(&self, object: Object, site: Site) -> Object {
        let own = Object { origin: site.span, passed: None, ..object };
        let before =
            object.passed.and_then(|number| self.objects.get(number).copied()).unwrap_or(own);
        let doubt = object.doubt.map(|doubt| match doubt.span {
            None => before.doubt.unwrap_or(doubt),
            Some(_) if site.is_hidden => Doubt { span: Some(site.span), ..doubt },
            Some(_) => doubt,
        });
        Object { doubt, ..before }
    }
}
