//! The rules of the checker: what is done to a place × what the place may hold.
//!
//! A rule is applied to each possibility in the place's set, and one wrong possibility is an error.
//! A cell of the table has the error in **bold**, or what the place holds afterwards. It is empty
//! where nothing happens.
//!
//! | what is done | `null` | gone | plain value | shared object | linear, may stop | linear, must go on | function |
//! |---|---|---|---|---|---|---|---|
//! | taken, for a type with `?` | | **no-value** | | | gone | gone | [`missing_value`], [`after_taking`] |
//! | taken otherwise | **no-value** | **no-value** | | | gone | gone | the same |
//! | printed, or joined by `++` | **no-value** | **no-value** | | | | | [`missing_value`] |
//! | tested for `null` | true | true, and `null` | false | false | false | false | [`if_null`], [`if_present`] |
//! | given a call that its state offers | **no-value** | **no-value** | | the next state | the next state | the next state | [`after_call`] |
//! | given another call | **no-value** | **no-value** | | **unavailable-method** | the same | the same | [`unavailable`] |
//! | given a call with a choice, untested | | | | | **untested-choice** | the same | [`untested_choice`] |
//! | given to a type whose state it is no subtype of | | | | **wrong-state** | the same | the same | [`wrong_state`] |
//! | lent, if its state is not the declared one | **no-value** | **no-value** | | **wrong-state** | the same | the same | [`other_state`] |
//! | borrowed, and taken | | | | | **borrowed** | **borrowed** | |
//! | borrowed, and given a call that needs more | | | | | **borrowed** | **borrowed** | [`beyond_lending`] |
//! | borrowed as `&`, and assigned, changed or lent as `&mut` | **borrowed** | | **borrowed** | **borrowed** | **borrowed** | **borrowed** | |
//! | a list, given elements or lent as `&mut` | **no-value** | **no-value** | | | filled, if its elements must finish | | [`filled`] |
//! | a list, where `isEmpty()` is true | | | | | | empty | [`emptied`] |
//! | overwritten, or left behind by its scope | | | | | | **unfinished** | [`unfinished`] |
//! | read in a `spawn` | | | | | gone | gone | [`after_spawn`] |
//! | assigned in a `spawn` | gone | | gone | gone | gone | gone | the same |
//! | held by a thread that ends | | | | **unfinished**, if the thread put it in that state | | **unfinished** | [`left_by_thread`] |
//! | a field, when an outside call ends | | `null` | | | | | [`between_calls`] |
//! | a call-local field, at that time | | | | | | **unfinished** | [`unfinished`] |
//! | a field, when its owner ends or may stop | | | | | | **unfinished** | [`stranded`] |
//! | a field, when its owner becomes shared | | | | | **unfinished** | **unfinished** | the same |
//!
//! While `for (&T x : xs)` runs, `xs` is borrowed as `&` too.
//!
//! A list or an enum with linear values in it counts as linear. `end` is a shared state, which a thread may leave an object in. After an error the set is
//! *unknown*, which every rule accepts and keeps, so that one mistake gives one error.

use super::ir::{Capture, Need};
use super::set::{Cause, Fact, ObjectFact, Possibility, Set};
use crate::program::{Base, Lending, MethodId, Program, StateId, Type};
use crate::source::Span;
use crate::usage::{Outcome, State, StateKind, Transition};

/// Why a read may find no value.
pub fn missing_value(set: &Set, need: Need) -> Option<Fact> {
    let gone = set.find(|what| what == Possibility::Gone);
    match need {
        Need::TakeNullable => gone,
        Need::Take | Need::Look => gone.or_else(|| set.find(|what| what == Possibility::Null)),
    }
}

/// What is left in a place whose value is taken at `span`.
pub fn after_taking(set: &Set, span: Span) -> Set {
    let gone = Fact { what: Possibility::Gone, cause: Cause::Moved, origin: span };
    set.map(|fact| if fact.what.is_linear() { gone } else { fact })
}

/// The set in the branch where a test has found `null`, if that branch can be taken.
pub fn if_null(set: &Set) -> Option<Set> {
    if set.is_unknown() {
        return Some(Set::unknown());
    }
    let absent = set.find(Possibility::is_absent)?;
    Some(Set::one(Possibility::Null, absent.cause, absent.origin))
}

/// The set in the branch where a test has found a value, if that branch can be taken.
pub fn if_present(set: &Set) -> Option<Set> {
    if !set.may_be_absent() {
        return Some(set.clone());
    }
    Set::from_facts(set.facts().iter().copied().filter(|fact| !fact.what.is_absent()))
}

/// A state of the receiver that does not offer `method`.
pub fn unavailable(program: &Program, receiver: &Set, method: MethodId) -> Option<ObjectFact> {
    receiver.objects().find(|object| program[object.state].transition(method).is_none())
}

/// A transition whose next state depends on the result, which the caller must therefore test.
pub fn untested_choice<'p>(
    program: &'p Program,
    receiver: &Set,
    method: MethodId,
) -> Option<&'p Transition> {
    let mut transitions = receiver.states().filter_map(|state| program[state].transition(method));
    transitions.find(|transition| transition.is_choice())
}

/// The receiver's set after the call at `span` has ended with `outcome`.
pub fn after_call(
    program: &Program,
    receiver: &Set,
    method: MethodId,
    outcome: Outcome,
    span: Span,
) -> Set {
    let cause = if outcome == Outcome::Failure { Cause::Failed } else { Cause::Called };
    let advance = |&fact: &Fact| {
        let state = fact.what.state()?;
        let next = program[state].transition(method)?.after(outcome)?;
        let moved_on = Fact { what: Possibility::of(program, next), cause, origin: span };
        Some(if next == state { fact } else { moved_on })
    };
    // No fact is left only if the receiver was unknown, or the usage has an error.
    Set::from_facts(receiver.facts().iter().filter_map(advance)).unwrap_or_else(Set::unknown)
}

/// A state that may not stand where a type declares `declared`.
pub fn wrong_state(program: &Program, set: &Set, declared: StateId) -> Option<ObjectFact> {
    set.objects().find(|object| !program.is_subtype(object.state, declared))
}

/// A state other than the one in which an object is lent.
pub fn other_state(set: &Set, declared: StateId) -> Option<ObjectFact> {
    set.objects().find(|object| object.state != declared)
}

/// A value that must go on, and so may not be lost.
pub fn unfinished(set: &Set) -> Option<Fact> {
    set.find(Possibility::must_go_on)
}

/// The set of a list that is known to be empty, as at `span`.
pub fn emptied(set: &Set, span: Span) -> Set {
    let empty = Fact {
        what: Possibility::Container(StateKind::Stoppable),
        cause: Cause::Given,
        origin: span,
    };
    set.map(|fact| if fact.what.must_go_on() { empty } else { fact })
}

/// The set of a place of type `base` that may have been given elements at `span`.
pub fn filled(program: &Program, set: &Set, base: Base, span: Span) -> Set {
    let what = Possibility::Container(program.kind_of(Type::plain(base)));
    set.map(|fact| match fact.what {
        Possibility::Container(_) if fact.what != what => {
            Fact { what, cause: Cause::Filled, origin: span }
        }
        _ => fact,
    })
}

/// An offer of `method` that asks more of the receiver than a place with this `lending` can give.
pub fn beyond_lending<'p>(
    program: &'p Program,
    receiver: &Set,
    method: MethodId,
    lending: Lending,
) -> Option<&'p Transition> {
    let linear = receiver.states().map(|state| &program[state]).filter(|state| state.is_linear());
    linear.filter_map(|state| state.transition(method)).find(|offer| match offer.kind.lending() {
        None => true,
        Some(needed) => needed == Lending::Mutable && lending == Lending::Shared,
    })
}

/// What the parent has left in a place that a `spawn` mentions.
pub fn after_spawn(set: &Set, capture: &Capture) -> Set {
    let origin = capture.span;
    let gone = |cause| Fact { what: Possibility::Gone, cause, origin };
    set.map(|fact| match fact.what {
        _ if capture.assigned => gone(Cause::AssignedByThread),
        what if what.is_linear() => gone(Cause::MovedToThread),
        Possibility::Plain | Possibility::State(..) | Possibility::Container(_) => {
            Fact { cause: Cause::CopiedToThread, origin, ..fact }
        }
        Possibility::Null | Possibility::Gone | Possibility::Unknown => fact,
    })
}

/// A value that a thread fails to complete, if it took `taken` and ends with `left`.
pub fn left_by_thread(program: &Program, taken: &Set, left: &Set) -> Option<Fact> {
    left.find(|what| match what {
        Possibility::State(state, StateKind::Shared) => {
            let was_so_already = taken.is_unknown() || taken.contains(what);
            !was_so_already && !program[state].is_end()
        }
        _ => what.must_go_on(),
    })
}

/// What the next outside call finds in a field: one whose object has moved reads as `null`.
pub fn between_calls(field: &Set) -> Set {
    if !field.contains(Possibility::Gone) {
        return field.clone();
    }
    field.map(|fact| match fact.what {
        Possibility::Gone => Fact { what: Possibility::Null, ..fact },
        _ => fact,
    })
}

/// A value that a field may not hold when its owner enters the state `owner`.
pub fn stranded(field: &Set, owner: &State) -> Option<Fact> {
    match owner.kind {
        StateKind::Linear => None,
        StateKind::Stoppable => unfinished(field),
        StateKind::Shared if owner.is_end() => unfinished(field),
        StateKind::Shared => field.find(Possibility::is_linear),
    }
}
