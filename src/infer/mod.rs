//! Finds a usage for a class from what its methods do to its fields.
//!
//! `explore` runs each method from each combination of field sets that can arise, which gives an
//! automaton. That loses the calls after which it could not finish, `sharing` makes states shared,
//! and it is minimised. `borrowing` says which offers borrow.
//! `trial` has the real checker judge every clause before it is believed.

mod automaton;
mod borrowing;
mod clause;
mod explore;
mod mentions;
mod obstacles;
mod sharing;
mod trial;

use std::cmp::Reverse;
use std::collections::BTreeSet;

use mool_front::diagnostic::Diagnostic;
use mool_front::program::{ClassId, MethodId, Program};
use mool_front::source::Sources;
use mool_front::syntax::ast::{File, Name};

use automaton::Automaton;
use borrowing::Wishes;
use explore::Exploration;
use sharing::Sharing;
use trial::{Trial, Trials};

/// How often the search is run again on its own answer, for a class that depends on its own usage.
const ROUNDS: usize = 4;

/// The clause for the class that `name` declares, which is not extern. With it come warnings about
/// what it leaves out, and without it errors. The class is left with some usage of no meaning.
pub fn infer(
    files: &mut [File],
    sources: &Sources,
    name: &Name,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<String> {
    let mut trials = Trials::new(files, sources, name);
    let mut found = best_clause(&mut trials, false, &Wishes::new(), None);
    // Shared objects are nearly always the easier guess, but a thread must not end holding one.
    if found.is_err()
        && let second @ Ok(_) = best_clause(&mut trials, true, &Wishes::new(), None)
    {
        found = second;
    }
    let found = with_borrowing(&mut trials, found)
        .or_else(|errors| without_one_method(&mut trials).ok_or(errors));
    let (clause, said) = match found {
        Ok(best) => (Some(clause::laid_out(&best.trial.clause)), best.warnings),
        Err(errors) => (None, errors),
    };
    diagnostics.extend(said.into_iter().map(|diagnostic| trials.without_clause(diagnostic)));
    clause
}

type Found = Result<Candidate, Vec<Diagnostic>>;

/// The better of `plain`, in which nothing borrows, and a clause with the offers that are wished for.
fn with_borrowing(trials: &mut Trials, plain: Found) -> Found {
    let wishes = trials.wishes();
    if wishes.is_empty() {
        return plain;
    }
    trials.renew_budget();
    match (best_clause(trials, true, &wishes, None), plain) {
        (Ok(borrowing), Ok(plain)) => {
            let rank = |it: &Candidate| (Reverse(it.trial.other_errors), it.offered);
            let is_kept = rank(&borrowing) == rank(&plain) && !trials.written_wishes.is_empty();
            Ok(if is_kept || rank(&borrowing) > rank(&plain) { borrowing } else { plain })
        }
        (Ok(borrowing), Err(_)) => Ok(borrowing),
        (Err(_), plain) => plain,
    }
}

/// The last resort. A state that a type names also gets the fields of its subtypes, so a method that
/// checked there during the search may not check under the clause.
fn without_one_method(trials: &mut Trials) -> Option<Candidate> {
    trials.renew_budget();
    let wishes = trials.wishes();
    let (program, class) = trials.assume(true, &wishes).ok()?;
    for &method in &program[class].methods {
        if trials.are_spent() {
            break;
        }
        if let Ok(candidate) = best_clause(trials, true, &wishes, Some(method)) {
            return Some(candidate);
        }
    }
    None
}

/// What may be decided in more ways than one, of which none permits all that the others do.
#[derive(Clone)]
struct Policy {
    sharing: Sharing,
    /// Whether a result that a method never gives leaves the state as it is, which suits a caller
    /// that loops on it. Otherwise it goes the way of the others, which may spare a choice.
    unseen_sides_stay: bool,
    /// The methods that are to have no choice, because the program does not test their result.
    untested: BTreeSet<MethodId>,
    wishes: Wishes,
    /// A method that no state is to offer.
    left_out: Option<MethodId>,
}

struct Candidate {
    trial: Trial,
    offered: usize,
    warnings: Vec<Diagnostic>,
}

impl Candidate {
    /// A clause that suits the rest of the program comes first, then one that offers more methods.
    fn merit(&self) -> (bool, usize) {
        (self.trial.other_errors == 0, self.offered)
    }
}

/// The search begins by taking the class's own objects to offer everything, shared or `linear`.
fn best_clause(
    trials: &mut Trials,
    linear: bool,
    wishes: &Wishes,
    left_out: Option<MethodId>,
) -> Found {
    let (assumed, class) = trials.assume(linear, wishes)?;
    let mut best: Option<Candidate> = None;
    let mut first_errors = None;
    let policy = |sharing, unseen_sides_stay| Policy {
        sharing,
        unseen_sides_stay,
        untested: BTreeSet::new(),
        wishes: wishes.clone(),
        left_out,
    };
    let mut policies = vec![policy(Sharing::WhereFree, true)];
    policies.extend(Sharing::ALL.into_iter().rev().map(|sharing| policy(sharing, false)));
    // Only a linear state has offers that borrow.
    if !wishes.is_empty() {
        policies.push(policy(Sharing::Never, false));
    }
    while let Some(mut policy) = policies.pop() {
        match search(trials, &assumed, class, &policy) {
            Ok(candidate) => {
                if !candidate.trial.untested.is_subset(&policy.untested) {
                    policy.untested.extend(&candidate.trial.untested);
                    policies.push(policy);
                }
                if best.as_ref().is_none_or(|best| candidate.merit() > best.merit()) {
                    best = Some(candidate);
                }
            }
            Err(errors) => _ = first_errors.get_or_insert(errors),
        }
        let perfect = (true, assumed[class].methods.len());
        if best.as_ref().is_some_and(|best| best.merit() == perfect || trials.are_spent()) {
            break;
        }
    }
    best.ok_or_else(|| first_errors.unwrap_or_default())
}

/// A class may hold or be passed objects of its own kind, so each round assumes the last's answer.
fn search(trials: &mut Trials, assumed: &Program, class: ClassId, policy: &Policy) -> Found {
    let mut last: Option<Trial> = None;
    for _ in 0..ROUNDS {
        let program = last.as_ref().map_or(assumed, |trial| &trial.program);
        let exploration = Exploration::new(program, class, policy)?;
        let automaton = sharing::apply(&exploration, policy.sharing);
        let offered = automaton.offered();
        if !exploration.can_finish() || offered.is_empty() && !program[class].methods.is_empty() {
            return Err(obstacles::errors(&exploration));
        }
        let trial = smallest_that_checks(trials, &exploration, &automaton);
        if trial.class_errors.is_empty() {
            let warnings = obstacles::warnings(&exploration, &offered, policy.left_out, &trial);
            return Ok(Candidate { trial, offered: offered.len(), warnings });
        }
        let is_stuck = last.as_ref().is_some_and(|last| last.clause == trial.clause);
        last = Some(trial);
        if is_stuck {
            break;
        }
    }
    Err(last.map(obstacles::unverified).unwrap_or_default())
}

/// Merging two states unites their fields' sets, which can break a method that checks in both.
/// Then all states are told apart by their fields, and each field and each group of like states
/// is let go again if the class still checks.
fn smallest_that_checks(
    trials: &mut Trials,
    exploration: &Exploration,
    automaton: &Automaton,
) -> Trial {
    let program = exploration.program;
    let alike = automaton.blocks(|_| &[]);
    let smallest = automaton.merged(&alike);
    let first = trials.judge(program, &smallest);
    if first.class_errors.is_empty() {
        return first;
    }
    let blocks = |[fields, groups]: &[Vec<usize>; 2]| {
        automaton
            .blocks(|state| if groups.binary_search(&alike[state]).is_ok() { fields } else { &[] })
    };
    let counts = [program[exploration.class].fields.len(), smallest.states.len()];
    let mut apart = counts.map(|count| Vec::from_iter(0..count));
    let mut best_blocks = blocks(&apart);
    let mut best = trials.judge(program, &automaton.merged(&best_blocks));
    if !best.class_errors.is_empty() {
        return first;
    }
    for (list, entry) in (0..2).flat_map(|list| (0..counts[list]).map(move |entry| (list, entry))) {
        if trials.are_spent() {
            break;
        }
        let mut fewer = apart.clone();
        fewer[list].retain(|&kept| kept != entry);
        let coarser = blocks(&fewer);
        if coarser != best_blocks {
            let trial = trials.judge(program, &automaton.merged(&coarser));
            if !trial.class_errors.is_empty() {
                continue;
            }
            (best, best_blocks) = (trial, coarser);
        }
        apart = fewer;
    }
    best
}
