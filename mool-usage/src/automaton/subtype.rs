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

use super::{Protocol, StateId, StateKind, measures};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::ordered::{OrderedMap, OrderedSet};

/// The search for subtypes, which has one limit for all the classes that it is given.
#[derive(Default)]
pub struct Subtyping {
    /// The work so far, to set against [`limits::SUBTYPING_STEPS`].
    steps: usize,
}

/// A declared state, and the other states that are subtypes of it, in order.
type Subtypes = (StateId, Vec<StateId>);

impl Subtyping {
    /// Two states are compared only if they are `alike`, as those that hold one Rust type are.
    pub fn find(
        &mut self,
        protocol: Protocol,
        declared: &[StateId],
        alike: &dyn Fn(StateId, StateId) -> bool,
    ) -> Result<Vec<Subtypes>, Box<Diagnostic>> {
        let mut relation = Relation {
            protocol,
            alike,
            measures: measures::of_states(protocol),
            decided: OrderedMap::default(),
            steps: self.steps,
        };
        let mut found = Vec::new();
        // A shared state's only subtypes are those equivalent to it, which are the same state here.
        for &state in declared.iter().filter(|&&state| protocol[state].is_linear()) {
            let others = protocol.states.iter().copied().filter(|&other| other != state);
            let mut subtypes: Vec<StateId> =
                others.filter(|&other| relation.holds(other, state)).collect();
            subtypes.sort();
            found.push((state, subtypes));
            self.steps = relation.steps;
            if self.steps > limits::SUBTYPING_STEPS {
                return Err(Box::new(too_many_states(protocol)));
            }
        }
        Ok(found)
    }
}

fn too_many_states(Protocol { name, .. }: Protocol) -> Diagnostic {
    let message = format!("`{}` has too many similar states to compare", name.text);
    let note = format!("the limit is {} comparisons of two states", limits::SUBTYPING_STEPS);
    Diagnostic::new(Code::Limit, name.span, message).note(note)
}

type Pair = (StateId, StateId);

struct Relation<'a> {
    protocol: Protocol<'a>,
    alike: &'a dyn Fn(StateId, StateId) -> bool,
    measures: OrderedMap<StateId, Vec<usize>>,
    decided: OrderedMap<Pair, bool>,
    steps: usize,
}

impl Relation<'_> {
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
            (self.protocol[subtype].kind, self.protocol[supertype].kind),
            (StateKind::Stoppable, StateKind::Stoppable)
                | (StateKind::Stoppable | StateKind::Linear, StateKind::Linear)
        );
        kinds_fit
            && (self.alike)(subtype, supertype)
            && self.measures[&subtype]
                .iter()
                .zip(&self.measures[&supertype])
                .all(|(sub, sup)| sub >= sup)
    }

    /// Adds the pairs that the supertype's methods lead to. Gives `false` if the subtype lacks one
    /// of those methods, or offers it in another way.
    fn unfold(&self, (subtype, supertype): Pair, pending: &mut Vec<Pair>) -> bool {
        for wanted in &self.protocol[supertype].transitions {
            match self.protocol[subtype].transition(wanted.method) {
                Some(offered) if offered.difference(wanted).is_none() => {
                    pending.extend(offered.successors().zip(wanted.successors()));
                }
                _ => return false,
            }
        }
        true
    }
}
