//! Runs single methods of a class from chosen field sets, for a tool that searches for a usage.

use super::class;
use super::code::{Context, Outcome};
use super::effects::{self, Effects};
use super::run::Env;
use super::set::Set;
use super::solver::{Entrance, Findings, Inputs, Solver};
use crate::diagnostic::Diagnostic;
use crate::program::{ClassId, FieldId, MethodId, Program, StateId};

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
        class::to_list(&class::fresh_fields(self.inputs(), self.class))
    }

    /// Checks an outside call in a linear state, or the constructor. An error ends the search.
    pub fn call(&self, method: MethodId, fields: &[Set]) -> Result<Vec<Exit>, Box<Diagnostic>> {
        let mut env = Env::new(fields.len());
        fields.iter().enumerate().for_each(|(field, set)| env.set(field, set.clone()));
        let mut solver = Solver::new(self.inputs(), self.class, Context::Linear, &[]);
        let (_, exits) = class::call(&mut solver, method, &env, Entrance::Other);
        let mut findings = Findings::default();
        solver.finish(&mut findings);
        if let Some(error) = findings.errors.into_iter().next() {
            return Err(Box::new(error));
        }
        let side = |outcome| if let Outcome::Side(side) = outcome { Some(side) } else { None };
        Ok(exits
            .iter()
            .map(|(outcome, fields)| Exit { side: side(*outcome), fields: class::to_list(fields) })
            .collect())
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
