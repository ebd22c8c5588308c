//! Finds the subtypes of each declared state.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{Next, StateKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::graph;
use crate::limits;
use crate::program::{ClassId, Program, StateId};

pub(crate) fn find_subtypes(
    program: &mut Program,
    declared: &BTreeSet<StateId>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    // A shared state's only subtypes are those equivalent to it, which are the same state here.
    let mut declared: Vec<StateId> =
        declared.iter().copied().filter(|&state| program[state].is_linear()).collect();
    declared.sort_by_key(|&state| program[state].class);
    let mut found = Vec::new();
    let mut steps = 0;
    for of_class in declared.chunk_by(|&a, &b| program[a].class == program[b].class) {
        let class = program[of_class[0]].class;
        let mut relation = Relation::new(program, class, steps);
        for &state in of_class {
            let others = program[class].states.iter().copied().filter(|&other| other != state);
            let mut subtypes: Vec<StateId> =
                others.filter(|&other| relation.holds(other, state)).collect();
            subtypes.sort();
            found.push((state, subtypes));
            if relation.steps > limits::SUBTYPING_STEPS {
                let name = &program[class].name;
                let message = format!("`{}` has too many similar states to compare", name.text);
                let note =
                    format!("the limit is {} comparisons of two states", limits::SUBTYPING_STEPS);
                diagnostics.push(Diagnostic::new(Code::Limit, name.span, message).note(note));
                program.classes.iter_mut().for_each(|class| class.start = None);
                return;
            }
        }
        steps = relation.steps;
    }
    for (state, subtypes) in found {
        program[state].subtypes = subtypes;
    }
}

type Pair = (StateId, StateId);

struct Relation<'a> {
    program: &'a Program,
    lengths: HashMap<StateId, Lengths>,
    decided: HashMap<Pair, bool>,
    steps: usize,
}

/// A subtype has every way of its supertype, so these rule out most pairs of a long chain at once.
#[derive(Clone, Copy)]
struct Lengths {
    shortest_to_shared: usize,
    longest: usize,
}

impl<'a> Relation<'a> {
    fn new(program: &'a Program, class: ClassId, steps: usize) -> Self {
        let states = &program[class].states;
        let position: HashMap<StateId, usize> = states.iter().copied().zip(0..).collect();
        let linear_successors = |&state: &StateId| {
            let successors = program[state].successors().filter(|&next| program[next].is_linear());
            successors.map(|next| position[&next]).collect()
        };
        let successors: Vec<Vec<usize>> = states.iter().map(linear_successors).collect();
        let component = graph::components(&successors);
        let mut longest = vec![usize::MAX; states.len()];
        for node in graph::successors_first(&component) {
            if successors[node].iter().all(|&next| component[next] != component[node]) {
                let lengths = successors[node].iter().map(|&next| longest[next].saturating_add(1));
                longest[node] = lengths.max().unwrap_or(0);
            }
        }
        let shortest = program.distances(class, |state| !program[state].is_linear());
        let lengths = states.iter().zip(longest).map(|(&state, longest)| {
            let shortest_to_shared = shortest.get(&state).copied().unwrap_or(usize::MAX);
            (state, Lengths { shortest_to_shared, longest })
        });
        Self { program, lengths: lengths.collect(), decided: HashMap::new(), steps }
    }

    fn holds(&mut self, subtype: StateId, supertype: StateId) -> bool {
        let root = (subtype, supertype);
        let mut assumed = HashSet::new();
        let mut pending = vec![root];
        while let Some(pair) = pending.pop() {
            self.steps += 1;
            let is_refuted = match self.decided.get(&pair) {
                _ if pair.0 == pair.1 => false,
                _ if self.steps > limits::SUBTYPING_STEPS || !self.is_plausible(pair) => true,
                Some(&holds) => !holds,
                None => assumed.insert(pair) && !self.unfold(pair, &mut pending),
            };
            if is_refuted {
                if assumed.len() > 1 {
                    self.decided.insert(root, false);
                }
                return false;
            }
        }
        self.steps += assumed.len() * limits::SUBTYPING_STEPS_PER_SUBTYPE;
        self.decided.extend(assumed.into_iter().map(|pair| (pair, true)));
        true
    }

    fn is_plausible(&self, (subtype, supertype): Pair) -> bool {
        let kinds_fit = matches!(
            (self.program[subtype].kind, self.program[supertype].kind),
            (StateKind::Stoppable, StateKind::Stoppable)
                | (StateKind::Stoppable | StateKind::Linear, StateKind::Linear)
        );
        let (sub, sup) = (self.lengths[&subtype], self.lengths[&supertype]);
        kinds_fit && sub.shortest_to_shared <= sup.shortest_to_shared && sub.longest >= sup.longest
    }

    /// Adds the pairs of continuations on which a pair depends, unless it fails outright.
    fn unfold(&self, (subtype, supertype): Pair, pending: &mut Vec<Pair>) -> bool {
        self.program[supertype].transitions.iter().all(|wanted| {
            self.program[subtype].transition(wanted.method).is_some_and(|offered| {
                pending.extend(offered.successors().zip(wanted.successors()));
                matches!(offered.next, Next::Choice(_)) == matches!(wanted.next, Next::Choice(_))
            })
        })
    }
}
