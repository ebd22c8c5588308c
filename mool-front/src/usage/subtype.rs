//! Finds the subtypes of each declared state.
//!
//! # Terms
//!
//! - A state is *declared* if some type names it, as `File[Open]` does.
//! - A linear state is a *subtype* of another if it may stop whenever the other may, and offers all
//!   the other's methods, each borrowing as the other's does, or leading to a subtype of where it leads.
//! - A *pair* is a state and the state that it may be a subtype of.
//!
//! # Example
//!
//! ```text
//! Big   = lin{read; Big + peek; Big + close; end}
//! Small = lin{read; Small + close; end}
//! ```
//!
//! To decide (Big, Small), assume that it holds, and follow each method of `Small`. `close` leads to
//! (end, end), which is one state. `read` leads to (Big, Small), which is assumed. No pair is left,
//! so all the assumed pairs hold. (Small, Big) fails at once, as `Small` does not offer `peek`.

use super::{StateKind, measures};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{ClassId, Program, StateId};

pub(crate) fn find_subtypes(
    program: &mut Program,
    declared: &OrderedSet<StateId>,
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
                // Without the subtypes any verdict could be wrong, so no usage is checked.
                for class in &mut program.classes {
                    class.start = None;
                }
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
    measures: OrderedMap<StateId, Vec<usize>>,
    decided: OrderedMap<Pair, bool>,
    /// The work so far, in all classes, to set against [`limits::SUBTYPING_STEPS`].
    steps: usize,
}

impl<'a> Relation<'a> {
    fn new(program: &'a Program, class: ClassId, steps: usize) -> Self {
        Self {
            program,
            measures: measures::of_states(program, class),
            decided: OrderedMap::default(),
            steps,
        }
    }

    fn holds(&mut self, subtype: StateId, supertype: StateId) -> bool {
        let root = (subtype, supertype);
        let mut assumed = OrderedSet::default();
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
                // A pair that fails at once is as quick to decide again as to look up.
                if assumed.len() > 1 {
                    self.decided.insert(root, false);
                }
                return false;
            }
        }
        self.steps += assumed.len() * limits::SUBTYPING_STEPS_PER_SUBTYPE;
        self.decided.extend(assumed.iter().map(|&pair| (pair, true)));
        true
    }

    /// A quick test that every subtype passes, and most other states do not.
    fn is_plausible(&self, (subtype, supertype): Pair) -> bool {
        let kinds_fit = matches!(
            (self.program[subtype].kind, self.program[supertype].kind),
            (StateKind::Stoppable, StateKind::Stoppable)
                | (StateKind::Stoppable | StateKind::Linear, StateKind::Linear)
        );
        kinds_fit
            && self.program.held_type(subtype) == self.program.held_type(supertype)
            && self.measures[&subtype]
                .iter()
                .zip(&self.measures[&supertype])
                .all(|(sub, sup)| sub >= sup)
    }

    /// Adds the pairs that the supertype's methods lead to. Gives `false` if the subtype lacks one
    /// of those methods, or offers it in another way.
    fn unfold(&self, (subtype, supertype): Pair, pending: &mut Vec<Pair>) -> bool {
        for wanted in &self.program[supertype].transitions {
            match self.program[subtype].transition(wanted.method) {
                Some(offered)
                    if (offered.kind, offered.is_choice()) == (wanted.kind, wanted.is_choice()) =>
                {
                    pending.extend(offered.successors().zip(wanted.successors()));
                }
                _ => return false,
            }
        }
        true
    }
}
