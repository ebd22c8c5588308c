//! Rust names for a class and its states. A name that Rust can take as it is has first claim, and
//! then source order.

use mool_usage::automaton::{Protocol, StateId};
use mool_usage::names::can_be_ident;
use mool_usage::names::normal_form;
use mool_usage::names::{Name, is_rust_keyword};
use mool_usage::ordered::{OrderedMap, OrderedSet};
use proc_macro2::{Ident, Span};

use crate::origins::Origins;

/// What generated code relies on in the namespace of types and modules.
pub const RESERVED_TYPES: [&str; 8] =
    ["alloc", "bool", "core", "externs", "i64", "mool", "std", "str"];

/// The names of a class or an enum.
pub struct TypeNames {
    pub ty: Ident,
    pub module: Ident,
    /// The private module that repeats the user's scope, for a Rust class.
    pub rust_module: Ident,
    /// The private module of what its guards name, for states with parameters.
    pub tag_module: Ident,
    /// What the name of the type is made of, for names that derive from it.
    pub stem: String,
}

/// A class or an enum that is to be named.
pub struct WantedType<'a> {
    pub name: &'a Name,
    /// The name to ask for, which is another if the type's own Rust needs that one.
    pub wanted: String,
    /// From the option `module = name`.
    pub module: Option<&'a Name>,
}

impl TypeNames {
    /// Claims them among `types`. A module that no option names gives way to the `heads`, which are
    /// the first names of the user's paths.
    pub fn claim_all(
        all: &[WantedType],
        types: &mut Namer,
        heads: &Namer,
        origins: &Origins,
    ) -> Vec<Self> {
        let idents = types.claim_all(all.iter().map(|it| (&*it.name.text, it.wanted.clone())));
        let chosen: Vec<Option<Ident>> =
            all.iter().map(|it| Some(types.claim(&it.module?.text))).collect();
        types.reserve(heads.taken.iter().cloned());
        let mut modules = Vec::new();
        for (ty, chosen) in idents.iter().zip(chosen) {
            modules.push(chosen.unwrap_or_else(|| types.claim(&snake_case(&plain(ty)))));
        }
        let mut names = Vec::new();
        for ((mut ty, module), wanted) in idents.into_iter().zip(modules).zip(all) {
            let stem = plain(&module).trim_matches('_').to_owned();
            let rust_module = types.numbered(&format!("__{stem}_rust"), "");
            let tag_module = types.numbered(&format!("__{stem}_tags"), "");
            ty.set_span(origins.mark(wanted.name.span));
            names.push(Self { stem: plain(&ty), ty, module, rust_module, tag_module });
        }
        names
    }
}

/// The private module in which the items of a program stand, named after the first of them.
pub fn top_module(first: &str, types: &mut Namer) -> Ident {
    types.claim(&format!("__mool_{first}"))
}

/// For each state, its own name and then its other ones.
#[derive(Default)]
pub struct StateNames(Vec<Vec<Ident>>);

impl StateNames {
    /// Names the states of one more class. One that has no name is named for its methods.
    pub fn add(&mut self, protocol: Protocol, origins: &Origins) {
        self.0.resize(protocol.all.len(), Vec::new());
        let mut namer = Namer::reserving(RESERVED_TYPES);
        let mut named: Vec<(StateId, &Name)> = Vec::new();
        for &state in protocol.states {
            named.extend(protocol[state].names.iter().map(|name| (state, name)));
        }
        let idents =
            namer.claim_all(named.iter().map(|(_, name)| (&*name.text, name.text.to_string())));
        for ((state, name), mut ident) in named.into_iter().zip(idents) {
            ident.set_span(origins.mark(name.span));
            self.0[state.index()].push(ident);
        }
        for &id in protocol.states.iter().filter(|&&state| protocol[state].names.is_empty()) {
            let state = &protocol[id];
            let offers: Vec<String> =
                state.own_transitions().map(|offer| camel_case(&offer.name)).collect();
            let name = if state.is_end() {
                "End".to_owned()
            } else if offers.is_empty() {
                "CanStop".to_owned()
            } else {
                normal_form(&format!("Can{}", offers.join("Or")))
            };
            self.0[id.index()].push(namer.numbered(&name, ""));
        }
    }

    pub fn own(&self, state: StateId) -> &Ident {
        &self.0[state.index()][0]
    }

    pub fn aliases(&self, state: StateId) -> &[Ident] {
        &self.0[state.index()][1..]
    }

    /// Every name of every state.
    pub fn all(&self) -> impl Iterator<Item = &Ident> {
        self.0.iter().flatten()
    }
}

/// The names of one namespace.
#[derive(Clone, Default)]
pub struct Namer {
    taken: OrderedSet<String>,
    last_numbers: OrderedMap<String, usize>,
}

impl Namer {
    pub fn reserving<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        Self {
            taken: names.into_iter().map(str::to_owned).collect(),
            last_numbers: OrderedMap::default(),
        }
    }

    pub fn reserve(&mut self, names: impl IntoIterator<Item = String>) {
        self.taken.extend(names);
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    fn take(&mut self, name: &str) -> Option<Ident> {
        (can_be_ident(name) && self.taken.insert(name.to_owned())).then(|| ident(name))
    }

    /// `name`, or else `name_`, `name_2`, `name_3` and so on.
    pub fn claim(&mut self, name: &str) -> Ident {
        self.take(name)
            .or_else(|| self.take(&format!("{name}_")))
            .unwrap_or_else(|| self.numbered(name, "_"))
    }

    /// `name`, or else `name` with `separator` and a number from 2.
    pub fn numbered(&mut self, name: &str, separator: &str) -> Ident {
        let mut candidate = name.to_owned();
        loop {
            if let Some(ident) = self.take(&candidate) {
                return ident;
            }
            let number = self.last_numbers.entry(name.to_owned()).or_insert(1);
            *number += 1;
            candidate = format!("{name}{separator}{number}");
        }
    }

    /// Takes each name as it was written and as it is wanted.
    pub fn claim_all<'a>(&mut self, names: impl Iterator<Item = (&'a str, String)>) -> Vec<Ident> {
        let first_round = names.map(|(written, wanted)| {
            if written == wanted { self.take(written).ok_or(wanted) } else { Err(wanted) }
        });
        let first_round: Vec<Result<Ident, String>> = first_round.collect();
        first_round
            .into_iter()
            .map(|claimed| claimed.unwrap_or_else(|wanted| self.claim(&wanted)))
            .collect()
    }
}

/// The names that a class or an enum gives Rust callers, if nothing collides with them.
pub fn usual_names(name: &str) -> [String; 2] {
    let mut namer = Namer::reserving(RESERVED_TYPES);
    let ty = namer.claim(name);
    [ty.to_string(), namer.claim(&snake_case(&plain(&ty))).to_string()]
}

/// The name of a method of Rust, which a Mool program may spell like `self`.
pub fn method_ident(name: &str) -> Ident {
    if can_be_ident(name) { ident(name) } else { ident(&format!("{name}_")) }
}

pub fn ident(name: &str) -> Ident {
    if is_rust_keyword(name) {
        Ident::new_raw(name, Span::call_site())
    } else {
        Ident::new(name, Span::call_site())
    }
}

/// Without `r#`.
pub fn plain(ident: &Ident) -> String {
    let text = ident.to_string();
    text.strip_prefix("r#").map(str::to_owned).unwrap_or(text)
}

/// A name as it was written and as it is wanted, for [`Namer::claim_all`].
pub fn in_snake_case(name: &str) -> (&str, String) {
    (name, snake_case(name))
}

/// `readLine` gives `read_line`, and `parseHTTPHeader` gives `parse_http_header`.
pub fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut out = String::with_capacity(name.len() + 2);
    for (at, &letter) in letters.iter().enumerate() {
        if letter.is_uppercase() && at > 0 && letters[at - 1] != '_' {
            let starts_word = !letters[at - 1].is_uppercase()
                || letters.get(at + 1).is_some_and(|next| next.is_lowercase());
            if starts_word {
                out.push('_');
            }
        }
        out.extend(letter.to_lowercase());
    }
    normal_form(&out)
}

pub fn camel_case(name: &str) -> String {
    let words = name.split('_').map(|word| {
        let mut letters = word.chars();
        let first = letters.next().map(char::to_uppercase);
        first.into_iter().flatten().chain(letters)
    });
    normal_form(&words.flatten().collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_parted_where_the_case_changes() {
        let names = [
            "readLine",
            "parseHTTPHeader",
            "toUTF8",
            "sha256Sum",
            "File",
            "get_X",
            "ÉtéChaud",
            "J\u{30C}",
            "_",
        ];
        let expected = [
            "read_line",
            "parse_http_header",
            "to_utf8",
            "sha256_sum",
            "file",
            "get_x",
            "été_chaud",
            "\u{1F0}",
            "_",
        ];
        assert_eq!(names.map(snake_case), expected);
    }

    #[test]
    fn an_unchanged_name_has_first_claim() {
        let names = Namer::default()
            .claim_all(["getX", "get_x", "GetX", "type", "self"].into_iter().map(in_snake_case));
        assert_eq!(
            names.iter().map(Ident::to_string).collect::<Vec<_>>(),
            ["get_x_", "get_x", "get_x_2", "r#type", "self_"]
        );
    }
}
