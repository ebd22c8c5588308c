//! Drops values, and notes the objects that are lost with them.

use std::rc::Rc;

use super::access::Target;
use super::path::{Path, Paths};
use super::value::{Access, Adapter, Doubt, Kind, Object, Reason, Value};
use super::walk::{Blame, Walker};
use super::{Cause, Loss};
use crate::mir::{
    BlockId, Exit, Generics, Name, Place, Projection, Statement, Subject, Terminator,
};

impl Walker<'_, '_, '_> {
    pub fn drop_place(
        &mut self,
        path: &mut Path,
        place: &Place,
        next: BlockId,
        exit: Option<Exit>,
    ) {
        if self.is_dropped_by_failed_assertion(path, place, next) {
            self.take_place(path, place);
            return;
        }
        let is_assigned = |(statement, _): &(Statement, _)| matches!(statement, Statement::Assign(to, _) if to == place);
        let is_assignment = self.body.blocks[next].statements.first().is_some_and(is_assigned);
        let (span, cause) = match exit {
            _ if is_assignment => (self.span, Cause::Assignment),
            Some(Exit::QuestionMark(span)) => (span, Cause::QuestionMark),
            Some(Exit::Jump { span, .. }) => (span, Cause::Jump),
            Some(Exit::Macro(span)) => (span, Cause::Macro),
            None => (self.span, Cause::EndOfScope),
        };
        // rustc gives these names to the variables of a `for` and of an `.await`.
        let name = self.body.locals[place.local].name.clone();
        let variable = name.filter(|name| !matches!(&**name, "iter" | "__awaitee"));
        self.blame = Blame { span, cause, variable };
        // What is left of a struct that was partly moved is dropped field by field.
        if let (Some(of), [Projection::Field(position), ..]) =
            (self.body.locals[place.local].ty.name(), &place.projections[..])
        {
            self.blame_field(of, *position);
        }
        let is_forgotten =
            matches!(self.target(path, place), Target::Known(it) if path.get(&it).is_unknown());
        let value = self.take_place(path, place);
        self.discard(path, if is_forgotten { value.doubting_all(Doubt::ASSUMED) } else { value });
    }

    /// `assert!(Tx::open(…).is_err())` drops an object only as it is about to panic.
    fn is_dropped_by_failed_assertion(&self, path: &Path, place: &Place, next: BlockId) -> bool {
        let blocks = &self.body.blocks;
        let is_temporary = self.body.locals[place.local].name.is_none();
        // In a function that can only end the program, an earlier loss still counts.
        let mut panics = blocks[next].always_panics && !blocks[0].always_panics;
        if let Terminator::Switch { subject: Subject::Number(test), cases, otherwise } =
            &blocks[next].terminator
            && let Some(answer) = test.place().and_then(|it| path.slot(it.local).number().exact())
        {
            let taken = cases.iter().find(|case| case.0 == answer).map_or(*otherwise, |it| it.1);
            panics |= blocks[taken].always_panics && !blocks[next].always_panics;
        }
        is_temporary && panics
    }

    pub fn discard(&mut self, path: &mut Path, value: Value) {
        if !value.holds() && !value.has_refs() {
            return;
        }
        if let Value::Object(object) = &value {
            return self.lose(**object, self.blame.clone());
        }
        let stops_early = matches!(
            value.kind(),
            Some(Kind::Adapter(Adapter::Take | Adapter::TakeWhile | Adapter::MapWhile))
        );
        if stops_early
            && !matches!(self.blame.cause, Cause::QuestionMark | Cause::Jump | Cause::Macro)
        {
            return self.discard_for(&value, path, Value::tuple(value.fields().to_vec()));
        }
        let destructor = match value.kind() {
            Some(Kind::Struct(name) | Kind::Enum(Some(name))) => {
                self.analysis.program.method_on(name, "drop")
            }
            _ => None,
        };
        let Some(destructor) = destructor else { return self.discard_fields(path, &value) };
        let outcomes = self.with_slot(path.clone(), value.clone(), |walker, path, address| {
            let arguments = [address.lend(Access::Mutable)];
            walker.follow(&path, destructor, &Generics::default(), &arguments).unwrap_or_else(
                || {
                    let mut path = path;
                    walker.expose(&mut path, &arguments[0]);
                    vec![(path, Value::UNKNOWN)]
                },
            )
        });
        let outcomes =
            self.map(outcomes, |walker, path, (left, _)| walker.discard_fields(path, &left));
        if let Some(after) =
            Paths::as_one(outcomes.into_iter().map(|it| it.0), self.doubt(Reason::Merged))
        {
            *path = after;
        }
    }

    /// Drops a value, and blames the call that made an iterator.
    pub fn discard_for(&mut self, iterator: &Value, path: &mut Path, value: Value) {
        let before = self.blame.clone();
        if let Some(Kind::Call(span, name)) = iterator.field(2).kind() {
            self.blame = Blame { span: *span, cause: Cause::Call(name.clone()), variable: None };
        }
        self.discard(path, value);
        self.blame = before;
    }

    fn discard_fields(&mut self, path: &mut Path, value: &Value) {
        for (position, field) in value.fields().iter().enumerate() {
            let whole = self.blame.variable.clone();
            if let Some(Kind::Struct(of)) = value.kind() {
                self.blame_field(of, position);
            }
            self.discard(path, field.clone());
            self.blame.variable = whole;
        }
    }

    fn blame_field(&mut self, of: &Name, position: usize) {
        let field = self.analysis.program.field_name(of, position);
        if let Some((variable, field)) = self.blame.variable.as_ref().zip(field) {
            self.blame.variable = Some(format!("{variable}.{field}").into());
        }
    }

    /// Notes that a value goes where it is not followed, with all that it lends.
    pub fn lose_sight(&mut self, path: &mut Path, value: &Value, function: Option<&Rc<str>>) {
        self.expose(path, value);
        for object in value.objects() {
            let cause = Cause::OutOfSight(function.cloned());
            self.lose(
                Object { doubt: None, ..object },
                Blame { span: self.span, cause, variable: None },
            );
        }
    }

    pub fn lose(&mut self, object: Object, Blame { span, cause, variable }: Blame) {
        let loss = Loss { object, span, cause, variable };
        if self.known_losses.insert(loss.clone()) {
            self.losses.push(loss);
        }
    }

    /// The losses of the whole walk. See [`Doubt::is_contagious`].
    pub fn finish(self) -> Vec<Loss> {
        let contagious = self.losses.iter().filter_map(|loss| {
            // An early exit from the loop is a loss in whichever round it happens.
            let is_after_loop =
                |it: &Doubt| it.reason == Reason::Missed && loss.cause == Cause::EndOfScope;
            let doubt = loss.object.doubt.filter(|it| it.is_contagious() || is_after_loop(it))?;
            Some(((loss.span, loss.object.state, loss.variable.clone()), doubt))
        });
        let contagious: std::collections::HashMap<_, Doubt> = contagious.collect();
        let infect = |mut loss: Loss| {
            if let Some(&doubt) =
                contagious.get(&(loss.span, loss.object.state, loss.variable.clone()))
            {
                loss.object = loss.object.doubted(doubt);
            }
            loss
        };
        self.losses.into_iter().map(infect).collect()
    }
}
