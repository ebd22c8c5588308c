//! Runs single methods of a class from chosen field sets, for a tool that searches for a usage.

use super::class;
use super::effects::{self, Effects};
use super::env::Env;
use super::findings::Findings;
use super::ir::{Borrowing, Context};
use super::set::Set;
use super::solution::Entrance;
use super::worklist::{Inputs, Worklist};
use crate::diagnostic::Diagnostic;
use crate::program::{ClassId, FieldId, Lending, MethodId, Program, StateId};
use crate::usage::Outcome;

/// The set of each field, in order.
pub type Fields = Vec<Set>;

pub struct Probe<'p> {
    program: &'p Program,
    class: ClassId,
    effects: Vec<Effects>,
}

/// One way in which a method can end.
pub struct Exit {
    /// The side of the result, which is 0 if it has none. Absent for a failure.
    pub side: Option<usize>,
    pub fields: Fields,
}

impl<'p> Probe<'p> {
    pub fn new(program: &'p Program, class: ClassId) -> Self {
        Self { program, class, effects: effects::find(program) }
    }

    /// The fields before the constructor.
    pub fn fresh_fields(&self) -> Fields {
        class::fresh_fields(self.inputs(), self.class).to_list()
    }

    /// Checks an outside call in a linear state, or the constructor. An error ends the search.
    pub fn call(&self, method: MethodId, fields: &[Set]) -> Result<Vec<Exit>, Box<Diagnostic>> {
        self.run(method, fields, None)
    }

    /// Likewise for an offer that borrows. One more exit holds all that it assigns on the way.
    pub fn borrow(
        &self,
        method: MethodId,
        fields: &[Set],
        lending: Lending,
    ) -> Result<Vec<Exit>, Box<Diagnostic>> {
        // The state only tells an error which offer to point at, and there is none yet.
        self.run(method, fields, Some(Borrowing { state: self.program[self.class].end, lending }))
    }

    fn run(
        &self,
        method: MethodId,
        fields: &[Set],
        borrowing: Option<Borrowing>,
    ) -> Result<Vec<Exit>, Box<Diagnostic>> {
        let mut env = Env::new(fields.len());
        for (field, set) in fields.iter().enumerate() {
            env.set(field, set.clone());
        }
        let mut worklist = Worklist::new(self.inputs(), self.class, Context::Linear, &[]);
        let (_, exits) =
            class::linear_call(&mut worklist, method, &env, borrowing, Entrance::Other);
        let mut findings = Findings::default();
        worklist.finish(&mut findings);
        if let Some(error) = findings.errors.into_iter().next() {
            return Err(Box::new(error));
        }
        let exit = |(outcome, fields): (Outcome, Env)| {
            let side = match outcome {
                Outcome::Side(side) => Some(side),
                Outcome::Failure => None,
            };
            Exit { side, fields: fields.to_list() }
        };
        Ok(exits.into_iter().map(exit).collect())
    }

    /// Whether a shared state may offer `methods`. In it, `this` passes for the state `this`.
    pub fn may_share(&self, methods: &[MethodId], fields: &[Set], this: StateId) -> bool {
        let mut findings = Findings::default();
        class::shared_state(self.inputs(), this, methods, fields, &mut findings);
        findings.errors.is_empty()
    }

    pub fn touches(&self, method: MethodId, field: FieldId) -> bool {
        self.effects[method.index()].touched.contains(&field)
    }

    fn inputs(&self) -> Inputs<'_> {
        Inputs { program: self.program, effects: &self.effects, observing: false }
    }
}
