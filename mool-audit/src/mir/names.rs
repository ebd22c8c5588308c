//! Gives an item one name, whichever crate mentions it.
//!
//! A crate prints its own items by where they are defined: `inner::__mool_Tx::tx::Open`. Another
//! prints a path by which they are exported: `store::tx::Open`. Such a path is taken for the earlier
//! crates' item whose path has the longest ending in common with it.

use std::collections::{HashMap, HashSet};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::text::segments;
use super::{Span, Ty};

/// The start of the name of the module that holds a program's generated code.
pub const GENERATED_MODULE: &str = "__mool_";

/// A crate that exports one of these names means the item of `std`. `Vec` may be a type of its own.
const ONLY_IN_STD: &[(&str, &[&str])] = &[
    ("convert", &["From", "Infallible", "Into"]),
    ("future", &["Future", "IntoFuture"]),
    ("iter", &["IntoIterator", "Iterator"]),
    ("mem", &["drop"]),
    ("ops", &["Deref", "DerefMut", "FnOnce"]),
    ("option", &["Option"]),
    ("pin", &["Pin"]),
    ("result", &["Result"]),
];

#[derive(Clone, Debug)]
pub struct Name {
    id: usize,
    pub is_std: bool,
    pub path: Rc<str>,
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.id.hash(hasher);
    }
}

impl Name {
    pub fn last(&self) -> &str {
        self.path.rsplit("::").next().unwrap_or_default()
    }

    pub fn module(&self) -> &str {
        self.path.rsplit_once("::").map_or("", |parts| parts.0)
    }

    /// Whether it names the type of a closure or of an `async` body.
    pub fn is_closure(&self) -> bool {
        self.path.ends_with('}')
    }

    /// Whether it stands directly in a module that only the generator writes.
    pub fn is_generated(&self) -> bool {
        let parent = self.module().rsplit("::").next().unwrap_or_default();
        parent.starts_with(GENERATED_MODULE) || self.is_in_rust_class()
    }

    /// Whether it stands in the module that has the methods of a Rust class.
    pub fn is_in_rust_class(&self) -> bool {
        let mut modules = self.module().rsplit("::");
        let parent = modules.next().unwrap_or_default();
        let is_rust_part = parent.starts_with("__") && parent.contains("_rust");
        is_rust_part && modules.any(|module| module.starts_with(GENERATED_MODULE))
    }
}

#[derive(Default)]
pub struct Names<'a> {
    crates: Vec<&'a str>,
    /// By the crate that prints the path, which for `std` is none.
    known: HashMap<(Option<usize>, String), Name>,
    by_last_segment: HashMap<String, Vec<(usize, Name)>>,
    modules: HashSet<(usize, &'a str)>,
    files: Vec<&'a str>,
    file_numbers: HashMap<&'a str, usize>,
    pub(super) types: HashMap<(usize, &'a str), Ty>,
    /// The value of each constant that is a literal.
    literals: HashMap<Name, &'a str>,
}

impl<'a> Names<'a> {
    pub fn new(crates: Vec<&'a str>) -> Self {
        // The file of a default span has no name.
        Self { crates, files: vec![""], ..Self::default() }
    }

    pub fn resolve(&mut self, krate: usize, segments: &[&str]) -> Name {
        if let Some(path) = self.path_in_std(krate, segments) {
            return self.intern(None, path);
        }
        let key = (Some(krate), segments.join("::"));
        if let Some(name) = self.known.get(&key) {
            return name.clone();
        }
        match self.exported(krate, segments) {
            Some(name) => self.known.entry(key).or_insert(name).clone(),
            None => {
                let name = self.intern(key.0, key.1);
                self.alias(krate, segments, &name);
                name
            }
        }
    }

    /// For a path that is not itself exported, as that of a method is not.
    pub fn as_printed(&mut self, krate: usize, segments: &[&str]) -> Name {
        match self.path_in_std(krate, segments) {
            Some(path) => self.intern(None, path),
            None => self.intern(Some(krate), segments.join("::")),
        }
    }

    /// rustc prints the shortest path to an item, so with `futures` about, `Future` is `futures::Future`.
    fn path_in_std(&self, krate: usize, segments: &[&str]) -> Option<String> {
        match segments {
            ["std" | "core" | "alloc", rest @ ..] => Some(rest.join("::")),
            [first, name, ..] if !self.modules.contains(&(krate, first)) => {
                let (module, _) = ONLY_IN_STD.iter().find(|(_, names)| names.contains(name))?;
                Some(format!("{module}::{}", segments[1..].join("::")))
            }
            _ => None,
        }
    }

    /// Notes the first segment of the path of one of a crate's own functions.
    pub fn add_module(&mut self, krate: usize, module: &'a str) {
        self.modules.insert((krate, module));
    }

    fn intern(&mut self, krate: Option<usize>, path: String) -> Name {
        let id = self.known.len();
        let name = self.known.entry((krate, path)).or_insert_with_key(|(_, path)| Name {
            id,
            is_std: krate.is_none(),
            path: path.as_str().into(),
        });
        name.clone()
    }

    fn exported(&self, krate: usize, segments: &[&str]) -> Option<Name> {
        let (first, rest) = segments.split_first()?;
        let is_first = |name: &str| name.replace('-', "_") == *first;
        if !self.crates[..krate].iter().any(|name| is_first(name)) {
            return None;
        }
        let is_shown = |segment: &&str| !segment.starts_with(GENERATED_MODULE);
        let likeness = |(home, name): &&(usize, Name)| {
            let own = name.path.rsplit("::").filter(is_shown);
            let pairs = own.zip(rest.iter().copied().rev().filter(is_shown));
            let common = pairs.take_while(|(a, b)| a == b).count();
            let is_whole = common == name.path.split("::").filter(is_shown).count();
            (common, is_first(self.crates[*home]), is_whole)
        };
        let earlier = self.by_last_segment.get(*rest.last()?)?.iter().filter(|it| it.0 < krate);
        // Of equals, `max_by_key` gives the last, and the first is wanted.
        earlier.rev().max_by_key(likeness).map(|(_, name)| name.clone())
    }

    /// Whether a path starts with one of the crates, as it does if its definition was not found.
    pub fn is_exported_path(&self, name: &Name) -> bool {
        let first = name.path.split_once("::").map(|parts| parts.0);
        self.crates.iter().any(|krate| Some(krate.replace('-', "_").as_str()) == first)
    }

    /// Lets later crates find `name` under the path `segments`.
    pub fn alias(&mut self, krate: usize, segments: &[&str], name: &Name) {
        let alias = Name { path: segments.join("::").into(), ..name.clone() };
        self.by_last_segment.entry(alias.last().to_owned()).or_default().push((krate, alias));
    }

    pub fn add_literal(&mut self, krate: usize, path: &str, value: &'a str) {
        if !path.contains('<') {
            let name = self.resolve(krate, &segments(path));
            self.literals.insert(name, value);
        }
    }

    /// The value of the constant at `path`, if it is a literal.
    pub fn literal(&mut self, krate: usize, path: &str) -> Option<&'a str> {
        let is_path = path.chars().all(|it| it.is_alphanumeric() || "_:".contains(it));
        let is_name = path.rsplit("::").next()?.starts_with(char::is_uppercase);
        let name = (is_path && is_name).then(|| self.resolve(krate, &segments(path)))?;
        self.literals.get(&name).copied()
    }

    /// Reads the end of a comment such as `scope 0 at src/lib.rs:3:5: 3:17`.
    pub fn span(&mut self, comment: &'a str) -> Option<Span> {
        self.bare_span(comment.split_once(" at ")?.1)
    }

    pub fn bare_span(&mut self, text: &'a str) -> Option<Span> {
        let (start, end) = text.rsplit_once(": ")?;
        let (start, start_column) = start.rsplit_once(':')?;
        let (file, start_line) = start.rsplit_once(':')?;
        let (end_line, end_column) = end.split_once(':')?;
        let file = *self.file_numbers.entry(file).or_insert_with(|| {
            self.files.push(file);
            self.files.len() - 1
        });
        Some(Span {
            file,
            start: (start_line.parse().ok()?, start_column.parse().ok()?),
            end: (end_line.parse().ok()?, end_column.trim_end().parse().ok()?),
        })
    }

    pub fn file(&self, span: Span) -> &'a str {
        self.files[span.file]
    }
}
