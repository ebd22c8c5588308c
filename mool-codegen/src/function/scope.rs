//! Rust variables. Successive values of a Mool place share one where their types allow it, and
//! otherwise the later one shadows the earlier, unless that is still needed.

use mool_front::ordered::OrderedMap;
use mool_front::program::Lending;
use mool_front::typed::{Shape, Var, VarInfo};
use mool_typestate::names::{Namer, ident, snake_case};
use mool_usage::names::can_be_ident;
use proc_macro2::TokenStream;
use quote::quote;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct VariableId(usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Plain,
    Boxed,
    /// A `&str`, a `&[T]`, another `&T`, or an `Option` of one.
    Lent,
    /// A reference to the value in its usual type.
    Reference(Lending),
    /// A field of `&self` or `&mut self`.
    BorrowedField,
    /// The same, in a `Chain`.
    Chained,
}

pub struct Variable {
    /// Absent for a field of `self`.
    pub name: Option<String>,
    pub tokens: TokenStream,
    pub form: Form,
    /// The Mool place and the shape of its values.
    holds: Option<(usize, Shape)>,
    depth: usize,
    pub is_mutated: bool,
    /// How many of the labels around this point expect their value here.
    pub reservations: usize,
    /// A test has narrowed it, and it is used again afterwards.
    pub outlives_narrowing: bool,
    is_spent: bool,
}

pub struct Scopes<'f> {
    taken: &'f Namer,
    vars: &'f [VarInfo],
    variables: Vec<Variable>,
    of_var: Vec<Option<VariableId>>,
    by_name: OrderedMap<String, Vec<VariableId>>,
    by_place: OrderedMap<usize, Vec<VariableId>>,
    /// The variables that the open scopes declare, and where each scope starts among them.
    declared: Vec<VariableId>,
    starts: Vec<usize>,
}

impl Form {
    pub fn boxed_if(is_boxed: bool) -> Self {
        if is_boxed { Self::Boxed } else { Self::Plain }
    }
}

impl<'f> Scopes<'f> {
    pub fn new(taken: &'f Namer, vars: &'f [VarInfo]) -> Self {
        Self {
            taken,
            vars,
            variables: Vec::new(),
            of_var: vec![None; vars.len()],
            by_name: OrderedMap::default(),
            by_place: OrderedMap::default(),
            declared: Vec::new(),
            starts: Vec::new(),
        }
    }

    pub fn open(&mut self) {
        self.starts.push(self.declared.len());
    }

    pub fn close(&mut self) {
        for id in self.declared.split_off(self.starts.pop().unwrap_or(0)).into_iter().rev() {
            self.unlist(id);
        }
    }

    fn unlist(&mut self, id: VariableId) {
        let Variable { name, holds, .. } = &self.variables[id.0];
        let by_name = name.as_ref().and_then(|name| self.by_name.get_mut(name));
        for list in by_name
            .into_iter()
            .chain(holds.as_ref().and_then(|(place, _)| self.by_place.get_mut(place)))
        {
            if let Some(position) = list.iter().rposition(|&listed| listed == id) {
                list.remove(position);
            }
        }
    }

    pub fn declare(&mut self, var: Var, form: Form) -> VariableId {
        self.declare_over(var, form, None)
    }

    /// Declares a variable, which may shadow `unneeded` whatever is known of that one.
    pub fn declare_over(
        &mut self,
        var: Var,
        form: Form,
        unneeded: Option<VariableId>,
    ) -> VariableId {
        let info = &self.vars[var.0];
        let inherited = unneeded.and_then(|unneeded| self[unneeded].name.clone());
        let name = inherited.unwrap_or_else(|| self.free_name(&info.name, Some(info.place)));
        let id = self.add(Some(name), None, form, Some((info.place, info.shape.clone())));
        self.bind(var, id);
        // A borrowed place can be wanted again, however its value is narrowed meanwhile.
        self[id].outlives_narrowing = info.is_borrowed();
        id
    }

    pub fn declare_field(&mut self, var: Var, field: TokenStream, form: Form) {
        let id = self.add(None, Some(field), form, None);
        self.bind(var, id);
    }

    /// Declares a variable that stands for nothing in the Mool.
    pub fn declare_extra(&mut self, name: &str) -> VariableId {
        let name = self.free_name(name, None);
        self.add(Some(name), None, Form::Plain, None)
    }

    /// Lets a field of `self` hold the values of `var`'s place that have its shape.
    pub fn pin(&mut self, var: Var, field: TokenStream) {
        let info = &self.vars[var.0];
        if self.reusable(var).is_none() {
            self.add(None, Some(field), Form::Plain, Some((info.place, info.shape.clone())));
        }
    }

    fn add(
        &mut self,
        name: Option<String>,
        field: Option<TokenStream>,
        form: Form,
        holds: Option<(usize, Shape)>,
    ) -> VariableId {
        let id = VariableId(self.variables.len());
        let depth = self.starts.len();
        if let Some(name) = &name {
            let hidden = self.visible(name).filter(|&hidden| self[hidden].depth == depth);
            if let Some(hidden) = hidden {
                self.unlist(hidden);
            }
            self.by_name.entry(name.clone()).or_default().push(id);
        }
        if let Some((place, _)) = holds {
            self.by_place.entry(place).or_default().push(id);
        }
        self.declared.push(id);
        let named = name.as_deref().map(ident);
        let tokens = field.unwrap_or_else(|| quote!(#named));
        self.variables.push(Variable {
            name,
            tokens,
            form,
            holds,
            depth,
            is_mutated: false,
            reservations: 0,
            outlives_narrowing: false,
            is_spent: false,
        });
        id
    }

    fn visible(&self, name: &str) -> Option<VariableId> {
        self.by_name.get(name)?.last().copied()
    }

    fn free_name(&self, wanted: &str, place: Option<usize>) -> String {
        const SMALL_NUMBERS: usize = 9;
        let can_shadow = |id: VariableId| {
            let other = &self[id];
            let is_outdated = place.is_some()
                && other.holds.as_ref().map(|holds| holds.0) == place
                && !other.outlives_narrowing;
            other.reservations == 0
                && (is_outdated || other.is_spent && other.depth == self.starts.len())
        };
        let is_free = |name: &String| {
            can_be_ident(name)
                && !self.taken.is_taken(name)
                && self.visible(name).is_none_or(can_shadow)
        };
        let wanted = snake_case(wanted);
        let numbered = (2..=SMALL_NUMBERS)
            .chain(SMALL_NUMBERS + self.variables.len()..)
            .map(|number| format!("{wanted}_{number}"));
        [wanted.clone()].into_iter().chain(numbered).find(is_free).unwrap_or_default()
    }

    /// A variable in sight that `var` can be assigned to.
    pub fn reusable(&self, var: Var) -> Option<VariableId> {
        let info = &self.vars[var.0];
        self.by_place.get(&info.place)?.iter().rev().copied().find(|&id| {
            let Variable { form, holds, .. } = &self[id];
            let fits = matches!(form, Form::Plain | Form::Boxed)
                && holds.as_ref().is_some_and(|(_, shape)| *shape == info.shape);
            fits && self.is_in_sight(id)
        })
    }

    pub fn bind(&mut self, var: Var, id: VariableId) {
        self.of_var[var.0] = Some(id);
        self[id].is_spent = false;
    }

    pub fn of(&self, var: Var) -> VariableId {
        let id = self.of_var[var.0].expect("a variable is defined before it is used");
        debug_assert!(self.is_in_sight(id), "`{}` is shadowed while it is needed", self[id].tokens);
        id
    }

    fn is_in_sight(&self, id: VariableId) -> bool {
        self[id].name.as_ref().is_none_or(|name| self.visible(name) == Some(id))
    }

    /// Keeps a variable whose value has moved from being assigned again.
    pub fn retire(&mut self, id: VariableId) {
        if let Some((place, _)) = self[id].holds.take() {
            self.by_place.entry(place).or_default().retain(|&listed| listed != id);
        }
        self[id].is_spent = true;
    }

    pub fn note_last_use(&mut self, id: VariableId) {
        self[id].is_spent |= self[id].depth == self.starts.len();
    }

    /// The pattern that declares a variable. It is final once the variable's scope is written.
    pub fn declaration(&self, id: VariableId) -> TokenStream {
        let Variable { tokens, is_mutated, form, .. } = &self[id];
        if *is_mutated && !matches!(form, Form::Reference(_)) {
            quote!(mut #tokens)
        } else {
            tokens.clone()
        }
    }

    pub fn has_mutated_field(&self) -> bool {
        self.variables.iter().any(|variable| variable.name.is_none() && variable.is_mutated)
    }
}

impl std::ops::Index<VariableId> for Scopes<'_> {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.0]
    }
}

impl std::ops::IndexMut<VariableId> for Scopes<'_> {
    fn index_mut(&mut self, id: VariableId) -> &mut Variable {
        &mut self.variables[id.0]
    }
}
