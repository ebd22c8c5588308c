//! Finds the states that must be finished: those that generated code builds with a guard.

use std::collections::HashMap;

use super::{ItemId, Program};
use crate::mir::items::Constant;
use crate::mir::text::segments;
use crate::mir::{Aggregate, Name, Rvalue, Statement, Type};

pub type StateId = usize;

/// What the generator says of a state, in its `impl mool::Linear`.
#[derive(Clone, Default)]
pub struct StateFacts {
    pub class: String,
    pub name: String,
    pub offers: Option<String>,
    /// The shortest way to finish it.
    pub finish: Option<String>,
}

pub(super) fn is_guard(ty: &Type) -> bool {
    ty.name().is_some_and(|name| !name.is_std && name.last() == "Guard") && ty.parts().len() == 1
}

impl Program<'_> {
    /// The state of an object of this type, if it must be finished.
    pub fn state_of(&mut self, ty: &Type) -> Option<StateId> {
        let (class, [state]) = (ty.name().filter(|name| !name.is_std)?, ty.parts()) else {
            return None;
        };
        let id = *self.state_ids.get(state.name()?)?;
        // A class that was exported under another name is no type that any known function builds.
        let is_class = class.is_generated()
            || is_rust_name(class.last(), &self.states[id].class)
            || !self.is_built(class) && class.last() != "Guard";
        is_class.then_some(id)
    }

    pub(super) fn find_states(&mut self, constants: &[Constant], with_guards: &[ItemId]) {
        let facts = facts(constants);
        for &id in with_guards {
            for (class, state) in self.guarded_states(id) {
                if self.state_ids.contains_key(&state) {
                    continue;
                }
                let name = state.last().trim_start_matches("r#");
                let namesakes = facts.get(&(class.module().to_owned(), name.to_owned()));
                let namesakes = namesakes.map_or(&[][..], Vec::as_slice);
                let exact = namesakes.iter().find(|it| it.class == class.last());
                let described =
                    exact.or(namesakes.iter().find(|it| is_rust_name(class.last(), &it.class)));
                self.state_ids.insert(state.clone(), self.states.len());
                self.states.push(described.cloned().unwrap_or_else(|| StateFacts {
                    class: class.last().to_owned(),
                    name: name.to_owned(),
                    ..StateFacts::default()
                }));
            }
        }
    }

    /// The class and the state of each object that a function builds with a guard.
    fn guarded_states(&mut self, id: ItemId) -> Vec<(Name, Name)> {
        let mut guarded = Vec::new();
        let mut classes = HashMap::new();
        let body = match self.body(id) {
            Ok(body) => body,
            Err(line) => {
                self.unreadable.push((line, self.items[id].span));
                return Vec::new();
            }
        };
        for (statement, _) in body.blocks.iter().flat_map(|block| &block.statements) {
            if let Statement::Assign(to, Rvalue::Aggregate(Aggregate::Struct, fields)) = statement
                && let Some(name) = to.ty.name()
                && let Some(first) = fields.first().and_then(|field| field.place())
            {
                if is_guard(&first.ty) {
                    guarded.push(name);
                } else if let Some(state) = first.ty.name().filter(|_| first.ty == to.ty.part(0)) {
                    classes.insert(state, name);
                }
            }
        }
        let with_class = |state: &Name| Some(((*classes.get(state)?).clone(), state.clone()));
        guarded.into_iter().filter_map(with_class).collect()
    }
}

/// The generator changes a name that is a keyword or is taken, to `r#name`, `name_` or `name_2`.
fn is_rust_name(rust: &str, mool: &str) -> bool {
    let suffix = rust.trim_start_matches("r#").strip_prefix(mool);
    suffix.is_some_and(|it| it.is_empty() || it.trim_end_matches(char::is_numeric) == "_")
}

/// By module and state. MIR does not say which type an `impl` is for, but prints its items together.
fn facts(constants: &[Constant]) -> HashMap<(String, String), Vec<StateFacts>> {
    let mut all: Vec<(String, StateFacts)> = Vec::new();
    for Constant { path, text } in constants {
        let mut path = segments(path);
        let text = (*text).to_owned();
        let name = path.pop();
        let module = path.join("::");
        match (name, all.last_mut().filter(|it| it.0 == module)) {
            (Some("CLASS"), _) => {
                all.push((module, StateFacts { class: text, ..StateFacts::default() }));
            }
            (Some("STATE"), Some((_, facts))) => facts.name = text,
            (Some("OFFERS"), Some((_, facts))) => facts.offers = Some(text),
            (Some("FINISH"), Some((_, facts))) => facts.finish = Some(text),
            _ => {}
        }
    }
    let mut by_state: HashMap<_, Vec<StateFacts>> = HashMap::new();
    for (module, facts) in all {
        by_state.entry((module, facts.name.clone())).or_default().push(facts);
    }
    by_state
}
