//! The part of the runtime's source that a program needs.
//!
//! The *roots* are the documented exports, and each `NAME` that the program's text has as
//! `mool::NAME`. An item is kept if a root or a kept item mentions a name that it defines. An `impl`
//! counts as defining its type, or its trait if the type is from elsewhere. A macro call defines the
//! first name in its brackets, or its `static`s.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, ItemUse, UseTree};

use super::items;

/// A module of the runtime, and a name in it. The runtime's own top is the module `""`.
type Name = (String, String);

/// `source` without the items that none of the texts in `users` can reach.
pub fn needed_by(source: &str, users: &[&str]) -> String {
    let Ok(file) = syn::parse_file(source) else { return source.to_owned() };
    let mut graph = Graph::default();
    graph.add_module("", &file.items);
    let mut roots: BTreeSet<&str> = users.iter().flat_map(|text| named_exports(text)).collect();
    let documented = documented_exports(&file.items);
    roots.extend(documented.iter().map(String::as_str));
    let needed = graph.reach(roots.into_iter().map(|name| (String::new(), name.to_owned())));

    let lines: Vec<&str> = source.split_inclusive('\n').collect();
    let start = file.attrs.last().map_or(0, |attribute| lines_of(attribute).end);
    lines[..start].concat() + &Cutter { lines, needed }.items("", &file.items, start)
}

/// Each `NAME` of a `mool::NAME`. One in a string or a comment only keeps more than it must.
fn named_exports(text: &str) -> impl Iterator<Item = &str> {
    text.split("mool").skip(1).filter_map(|after| {
        let path = after.trim_start().strip_prefix("::")?.trim_start();
        path.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next()
    })
}

fn documented_exports(items: &[Item]) -> Vec<String> {
    let is_hidden = |export: &ItemUse| {
        let mut docs = export.attrs.iter().filter(|attribute| attribute.path().is_ident("doc"));
        docs.any(|doc| doc.parse_args::<syn::Ident>().is_ok_and(|word| word == "hidden"))
    };
    let exports = items.iter().filter_map(|item| match item {
        Item::Use(export) if !is_hidden(export) => Some(paths(&export.tree)),
        _ => None,
    });
    exports.flatten().filter_map(|mut path| path.pop()).collect()
}

/// For each name, those that its items mention.
#[derive(Default)]
struct Graph(BTreeMap<Name, Vec<Name>>);

impl Graph {
    fn add_module(&mut self, module: &str, items: &[Item]) {
        for item in items {
            match item {
                Item::Mod(inner) if let Some((_, items)) = &inner.content => {
                    self.add_module(&inner.ident.to_string(), items);
                }
                Item::Use(import) => {
                    for path in paths(&import.tree) {
                        if let [start, home, name] = &path[..]
                            && is_inside(start)
                        {
                            self.add(
                                (module.to_owned(), name.clone()),
                                [(home.clone(), name.clone())],
                            );
                        }
                    }
                }
                _ => {
                    let mut mentioned = Vec::new();
                    find_mentions(module, item.to_token_stream(), &mut mentioned);
                    for name in defined(item, items) {
                        self.add((module.to_owned(), name), mentioned.clone());
                    }
                }
            }
        }
    }

    fn add(&mut self, name: Name, mentioned: impl IntoIterator<Item = Name>) {
        self.0.entry(name).or_default().extend(mentioned);
    }

    fn reach(&self, roots: impl Iterator<Item = Name>) -> BTreeSet<Name> {
        let mut reached = BTreeSet::new();
        let mut waiting = roots.collect::<Vec<_>>();
        while let Some(name) = waiting.pop() {
            if let Some(mentioned) = self.0.get(&name)
                && reached.insert(name)
            {
                waiting.extend_from_slice(mentioned);
            }
        }
        reached
    }
}

fn is_inside(start_of_path: &str) -> bool {
    matches!(start_of_path, "self" | "super")
}

/// A bare word is a name of `module`, and `a::b` one of the module `a`. Many of these name no item.
fn find_mentions(module: &str, tokens: TokenStream, found: &mut Vec<Name>) {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    for (position, tree) in trees.iter().enumerate() {
        use TokenTree::{Group, Ident, Punct};
        match (&trees[..position], tree) {
            (_, Group(group)) => find_mentions(module, group.stream(), found),
            ([.., Ident(home), Punct(first), Punct(second)], Ident(word))
                if [first.as_char(), second.as_char()] == [':', ':'] =>
            {
                found.push((home.to_string(), word.to_string()));
            }
            // A method or a field, but not the end of a range.
            ([.., Ident(_) | Group(_), Punct(dot)], Ident(_)) if dot.as_char() == '.' => {}
            (_, Ident(word)) => found.push((module.to_owned(), word.to_string())),
            _ => {}
        }
    }
}

/// The names for whose sake `item` is kept. `siblings` are all the items of its module.
fn defined(item: &Item, siblings: &[Item]) -> Vec<String> {
    match item {
        Item::Impl(block) => {
            let is_declared = |name: &String| {
                siblings.iter().filter_map(declared).any(|declared| declared == name)
            };
            let ty = words(block.self_ty.to_token_stream()).into_iter().take(1).find(is_declared);
            let of_trait = || words(block.trait_.as_ref()?.0.to_token_stream()).into_iter().next();
            ty.or_else(of_trait).into_iter().collect()
        }
        Item::Macro(call) if call.ident.is_none() => {
            let words = words(call.mac.tokens.clone());
            let statics = words.windows(2).filter(|pair| pair[0] == "static");
            let statics: Vec<String> = statics.map(|pair| pair[1].clone()).collect();
            if statics.is_empty() { words.into_iter().take(1).collect() } else { statics }
        }
        _ => declared(item).map(ToString::to_string).into_iter().collect(),
    }
}

fn declared(item: &Item) -> Option<&syn::Ident> {
    match item {
        Item::Const(item) => Some(&item.ident),
        Item::Enum(item) => Some(&item.ident),
        Item::Fn(item) => Some(&item.sig.ident),
        Item::Macro(item) => item.ident.as_ref(),
        Item::Static(item) => Some(&item.ident),
        Item::Struct(item) => Some(&item.ident),
        Item::Trait(item) => Some(&item.ident),
        Item::Type(item) => Some(&item.ident),
        _ => None,
    }
}

/// The identifiers outside brackets.
fn words(tokens: TokenStream) -> Vec<String> {
    let words = tokens.into_iter().filter(|tree| matches!(tree, TokenTree::Ident(_)));
    words.map(|word| word.to_string()).collect()
}

/// The whole path of each name that a `use` imports as it is.
fn paths(tree: &UseTree) -> Vec<Vec<String>> {
    match tree {
        UseTree::Path(path) => {
            let rests = paths(&path.tree).into_iter();
            rests.map(|rest| [vec![path.ident.to_string()], rest].concat()).collect()
        }
        UseTree::Name(name) => vec![vec![name.ident.to_string()]],
        UseTree::Group(group) => group.items.iter().flat_map(paths).collect(),
        UseTree::Rename(_) | UseTree::Glob(_) => Vec::new(),
    }
}

/// Counted from 0.
fn lines_of(node: &impl ToTokens) -> Range<usize> {
    let span = syn::spanned::Spanned::span(node);
    span.start().line.saturating_sub(1)..span.end().line
}

/// Copies items as lines of the source, so that they keep their comments.
struct Cutter<'a> {
    lines: Vec<&'a str>,
    needed: BTreeSet<Name>,
}

impl Cutter<'_> {
    /// The needed ones of a module's items, whose text begins at the line `next`.
    fn items(&self, module: &str, items: &[Item], mut next: usize) -> String {
        let mut text = String::new();
        for item in items {
            let lines = lines_of(item);
            let gap = self.lines[next.min(lines.start)..lines.start].concat();
            next = lines.end;
            if let Some(kept) = self.item(module, item, items, lines) {
                text.extend([gap, kept]);
            }
        }
        text
    }

    fn item(
        &self,
        module: &str,
        item: &Item,
        siblings: &[Item],
        lines: Range<usize>,
    ) -> Option<String> {
        match item {
            Item::Mod(inner) if let Some((_, items)) = &inner.content => {
                let name = inner.ident.to_string();
                let body = inner.attrs.last().map_or(lines.start + 1, |docs| lines_of(docs).end);
                let head = self.lines[lines.start..body].concat();
                self.has_module(&name).then(|| head + &self.items(&name, items, body) + "}\n")
            }
            Item::Use(import @ ItemUse { tree: UseTree::Path(path), .. })
                if is_inside(&path.ident.to_string()) =>
            {
                let tree = self.imports(module, &import.tree, &[])?;
                Some(items::format(ItemUse { tree, ..import.clone() }.to_token_stream(), 0))
            }
            // An import from `std` stays, since a trait is used without being named.
            Item::Use(_) => Some(self.lines[lines].concat()),
            _ => {
                let mut names = defined(item, siblings).into_iter();
                let is_needed = names.any(|name| self.needed.contains(&(module.to_owned(), name)));
                is_needed.then(|| self.lines[lines].concat())
            }
        }
    }

    fn has_module(&self, name: &str) -> bool {
        self.needed.iter().any(|(module, _)| module == name)
    }

    /// What `module` needs of a `use` from the runtime itself. `path` leads to `tree`.
    fn imports(&self, module: &str, tree: &UseTree, path: &[String]) -> Option<UseTree> {
        let mut kept = tree.clone();
        match &mut kept {
            UseTree::Path(step) => {
                let path = [path, &[step.ident.to_string()]].concat();
                *step.tree = self.imports(module, &step.tree, &path)?;
            }
            UseTree::Group(group) => {
                let members =
                    group.items.iter().filter_map(|tree| self.imports(module, tree, path));
                group.items = members.collect();
                group.items.first()?;
            }
            UseTree::Name(name) => {
                let name = name.ident.to_string();
                let is_needed = match path {
                    [_] => self.has_module(&name),
                    [_, home] if name == "self" => self.has_module(home),
                    _ => self.needed.contains(&(module.to_owned(), name)),
                };
                return is_needed.then_some(kept);
            }
            UseTree::Rename(_) | UseTree::Glob(_) => {}
        }
        Some(kept)
    }
}
