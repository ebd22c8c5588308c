//! How a function is called: what it takes and how, and what it gives for each way of ending.
//!
//! This is worked out once, here. The elaborator, and the generator's definitions, call sites and
//! externs, all read it, so they cannot disagree. For example, in
//!
//! ```text
//! Open = lin{read; <Line: Open, Eof: end> throws Broken}     Reply read(string prompt) throws string
//! ```
//!
//! the interface of `read` in `Open` consumes its receiver and is lent `prompt`. It returns a
//! choice of two endings, with the next states `Open` and `end`, and its failure has the next state
//! `Broken` and a string as its value.

use std::sync::Arc;

use super::{Borrowing, Outcome, Ownership, Shape};
use crate::flow::Analysis;
use crate::ordered::OrderedMap;
use crate::program::{Base, FieldId, Lending, Local, MethodId, Program, StateId, Type};
use crate::usage::{Next, OfferKind, Transition};

#[derive(PartialEq, Eq)]
pub struct Interface {
    pub method: MethodId,
    pub receiver: Receiver,
    /// How the object's fields are borrowed while it runs, if they are.
    pub borrowing: Option<Borrowing>,
    pub params: Vec<Parameter>,
    /// The fields that a helper is given, after its parameters.
    pub inputs: Vec<Input>,
    pub returns: Returns,
    /// Absent if it cannot fail.
    pub failure: Option<Ending>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Receiver {
    /// A constructor, an extern function, or a helper of a linear object.
    None,
    /// `&self`, in this shared state.
    Shared(StateId),
    /// `&self`, in this linear state.
    Borrowed(StateId),
    /// `&mut self`, in this linear state.
    BorrowedMut(StateId),
    /// `self`, in this linear state.
    Consumed(StateId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Parameter {
    pub ty: Type,
    pub passing: Passing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    ByValue,
    /// A copied value behind `&`, so that the caller need not copy it.
    Lent,
    /// The caller's own place, as `&T` or `&mut T`.
    Borrowed(Lending),
}

#[derive(PartialEq, Eq)]
pub struct Input {
    pub field: FieldId,
    pub shape: Shape,
    pub passing: Passing,
    /// The helper does not change the field, so it is not among the outputs.
    pub stays_with_caller: bool,
}

/// What a function gives when it does not fail.
#[derive(PartialEq, Eq)]
pub enum Returns {
    /// A helper that fails or runs for ever.
    Never,
    Whole(Ending),
    /// An ending for each side of the result. Only a helper can have sides that never happen.
    Choice(Vec<Option<Ending>>),
}

/// What the caller gets from one way of ending.
#[derive(Default, PartialEq, Eq)]
pub struct Ending {
    /// The state that a consumed receiver goes to.
    pub next: Option<StateId>,
    /// The fields that a helper gives back.
    pub outputs: Vec<(FieldId, Shape)>,
    /// The result, the error, or the values of a label. A constructor's result is its object.
    pub values: Vec<Type>,
    /// The arguments that come back.
    pub returned: Vec<Type>,
}

/// The interfaces of all that can be called from outside a class.
pub struct Interfaces(OrderedMap<(Option<StateId>, MethodId), Arc<Interface>>);

impl Interfaces {
    pub(super) fn new(program: &Program, analysis: &Analysis) -> Self {
        let mut all = OrderedMap::default();
        for method in program.method_ids() {
            if program[method].class.is_none() || program.is_constructor(method) {
                all.insert((None, method), Interface::keeping(program, method, Receiver::None));
            }
        }
        for id in program.state_ids() {
            let state = &program[id];
            for transition in &state.transitions {
                let borrowing =
                    transition.kind.lending().map(|lending| Borrowing { state: id, lending });
                let keeping = |receiver| Interface {
                    borrowing,
                    ..Interface::keeping(program, transition.method, receiver)
                };
                let interface = match transition.kind {
                    OfferKind::Borrow => keeping(Receiver::Borrowed(id)),
                    OfferKind::BorrowMut => keeping(Receiver::BorrowedMut(id)),
                    OfferKind::Step if !state.is_linear() => keeping(Receiver::Shared(id)),
                    OfferKind::Step => Interface::consuming(program, id, transition),
                };
                all.insert((Some(id), transition.method), interface);
            }
        }
        // A thread may also call a private method of a shared object.
        for (&state, solution) in analysis.classes.iter().flat_map(|facts| &facts.shared) {
            for &method in solution.outside_calls.keys() {
                let interface = || Interface::keeping(program, method, Receiver::Shared(state));
                all.entry((Some(state), method)).or_insert_with(interface);
            }
        }
        Self(all.into_iter().map(|(key, interface)| (key, Arc::new(interface))).collect())
    }

    /// Of a method that can be called in `state`.
    pub fn of_method(&self, state: StateId, method: MethodId) -> &Arc<Interface> {
        &self.0[&(Some(state), method)]
    }

    /// Absent if the method cannot be called in `state`.
    pub(super) fn find_method(&self, state: StateId, method: MethodId) -> Option<&Arc<Interface>> {
        self.0.get(&(Some(state), method))
    }

    /// Of a constructor or an extern function.
    pub fn of_function(&self, function: MethodId) -> &Arc<Interface> {
        &self.0[&(None, function)]
    }
}

impl Interface {
    /// Of a call that leaves its receiver, if it has one, with the caller.
    pub(super) fn keeping(program: &Program, method: MethodId, receiver: Receiver) -> Self {
        let parameter = |param: &Local| Parameter {
            ty: param.ty,
            passing: Passing::of_argument(program, param),
        };
        let giving = |outcome| Ending::of(program, method, outcome);
        Self {
            method,
            receiver,
            borrowing: None,
            params: program[method].params.iter().map(parameter).collect(),
            inputs: Vec::new(),
            returns: Returns::Whole(giving(Outcome::Side(0))),
            failure: program[method].throws.map(|_| giving(Outcome::Failure)),
        }
    }

    fn consuming(program: &Program, state: StateId, transition: &Transition) -> Self {
        let method = transition.method;
        let leading_to =
            |next, outcome| Ending { next: Some(next), ..Ending::of(program, method, outcome) };
        let returns = match &transition.next {
            Next::State(next) => Returns::Whole(leading_to(*next, Outcome::Side(0))),
            Next::Choice(states) => {
                let side = |(side, &next)| {
                    Some(Ending { next: Some(next), ..Ending::on_side(program, method, side) })
                };
                Returns::Choice(states.iter().enumerate().map(side).collect())
            }
        };
        let failure = transition.failure.map(|next| leading_to(next, Outcome::Failure));
        Self { returns, failure, ..Self::keeping(program, method, Receiver::Consumed(state)) }
    }

    /// Absent for an outcome that cannot happen.
    pub fn ending(&self, outcome: Outcome) -> Option<&Ending> {
        match (outcome, &self.returns) {
            (Outcome::Failure, _) => self.failure.as_ref(),
            (Outcome::Side(_), Returns::Never) => None,
            (Outcome::Side(_), Returns::Whole(ending)) => Some(ending),
            (Outcome::Side(side), Returns::Choice(sides)) => sides[side].as_ref(),
        }
    }

    /// Every state that a consumed receiver can go to.
    pub fn next_states(&self) -> impl Iterator<Item = StateId> {
        let successes = match &self.returns {
            Returns::Never => Vec::new(),
            Returns::Whole(ending) => vec![ending],
            Returns::Choice(sides) => sides.iter().flatten().collect(),
        };
        successes.into_iter().chain(&self.failure).filter_map(|ending| ending.next)
    }

    pub fn gives_choice(&self) -> bool {
        matches!(self.returns, Returns::Choice(_))
    }

    /// The type of the result, if that comes whole and has more than one value.
    pub fn whole_value(&self) -> Option<Type> {
        match &self.returns {
            Returns::Whole(ending) => ending.values.first().copied(),
            Returns::Never | Returns::Choice(_) => None,
        }
    }
}

impl Receiver {
    pub fn state(self) -> Option<StateId> {
        match self {
            Self::None => None,
            Self::Shared(state)
            | Self::Borrowed(state)
            | Self::BorrowedMut(state)
            | Self::Consumed(state) => Some(state),
        }
    }

    /// Whether a linear object stays with the caller.
    pub fn is_borrowed(self) -> bool {
        matches!(self, Self::Borrowed(_) | Self::BorrowedMut(_))
    }
}

impl Passing {
    fn of_argument(program: &Program, Local { ty, mode, .. }: &Local) -> Self {
        match (mode.lending(), ty.base) {
            (Some(lending), _) => Self::Borrowed(lending),
            (None, Base::String | Base::List(_) | Base::Map(_))
                if !program.is_linear_container(ty.base) =>
            {
                Self::Lent
            }
            (None, _) => Self::ByValue,
        }
    }

    pub(super) fn of_input(program: &Program, shape: &Shape, stays_with_caller: bool) -> Self {
        if stays_with_caller && shape.ownership(program) != Ownership::Copied {
            Self::Lent
        } else {
            Self::ByValue
        }
    }
}

impl Ending {
    /// With the whole result, or the error.
    pub(super) fn of(program: &Program, method: MethodId, outcome: Outcome) -> Self {
        let value = match outcome {
            // A result that has one value only need not be given.
            Outcome::Side(_) => Some(program.result_type(method))
                .filter(|&ty| !Shape::of_type(ty).is_trivial(program)),
            Outcome::Failure => program[method].throws,
        };
        let returned =
            program[method].params.iter().filter_map(|param| param.mode.returned(outcome));
        Self { values: Vec::from_iter(value), returned: returned.collect(), ..Self::default() }
    }

    /// Of one side of a choice.
    pub(super) fn on_side(program: &Program, method: MethodId, side: usize) -> Self {
        let values = program.payload(program[method].result.base, side).to_vec();
        Self { values, ..Self::of(program, method, Outcome::Side(side)) }
    }

    /// The state of the object that the caller gets back, unless its protocol is over.
    pub fn object(&self, program: &Program) -> Option<StateId> {
        self.next.filter(|&next| !program.is_over(next))
    }
}
