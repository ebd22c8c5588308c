//! Arrays, indexing and the collections of other languages, and how Mool's lists and maps say it.

use std::ops::Range;

use super::habits::Advice;
use super::{Construct, Diagnosis, Recovery};
use crate::diagnostic::Diagnostic;
use crate::syntax::token::Kind::{self, *};

/// How far after a `<` its `>` is looked for.
const LONGEST_TYPES: usize = 12;

/// The collection that does the work of one from Java or Rust.
fn counterpart(name: &str) -> Option<Kind> {
    match name {
        "ArrayList" | "LinkedList" | "ArrayDeque" | "Deque" | "Queue" | "Stack" | "Vector"
        | "Collection" | "Iterable" | "Vec" | "VecDeque" => Some(List),
        "HashMap" | "TreeMap" | "LinkedHashMap" | "SortedMap" | "ConcurrentHashMap"
        | "Hashtable" | "BTreeMap" => Some(Map),
        _ => None,
    }
}

impl Recovery<'_> {
    pub(super) fn foreign_collection(&mut self) -> Option<Diagnosis> {
        if self.unit.construct == Construct::State {
            return None;
        }
        self.new_array()
            .or_else(|| self.array_type())
            .or_else(|| self.index())
            .or_else(|| self.generic_type())
            .or_else(|| self.misused_collection())
            .or_else(|| self.braced_literal())
    }

    /// `new int[n]` and `new C[] {…}`.
    fn new_array(&self) -> Option<Diagnosis> {
        let element = [self.at, self.before(1)]
            .into_iter()
            .find(|&at| self.is(at.wrapping_sub(1), New) && self.is(at + 1, OpenBracket))?;
        let help = format!(
            "write `new List<{}>()` and `add` to it, or list the elements, as in `[a, b]`",
            self.text(element)
        );
        Diagnosis::skip(
            self.error(element - 1..element + 2, "an array is a `List` in Mool").help(help),
        )
    }

    /// `int[] xs`, `C[][] xs` and `int xs[]`.
    fn array_type(&mut self) -> Option<Diagnosis> {
        let is_pair = |at: usize| self.is(at, OpenBracket) && self.is(at + 1, CloseBracket);
        let open = [self.at, self.before(1)].into_iter().find(|&at| is_pair(at))?;
        let is_type =
            |at: usize| self.kind(at).is_some_and(|kind| kind.is_name() || kind.is_plain_type());
        let last = open.checked_sub(1).filter(|&at| is_type(at))?;
        let depth = (open..).step_by(2).take_while(|&at| is_pair(at)).count();
        let end = open + 2 * depth;
        let follows_name = !self.is_name(end) && is_type(last.wrapping_sub(1));
        if !follows_name && !self.is_name(end) && self.is_in_body() {
            return None;
        }
        let element = self.text(if follows_name { last - 1 } else { last });
        let meant = format!("{}{element}{}", "List<".repeat(depth), ">".repeat(depth));
        let error = self.error(open..end, "an array is a `List` in Mool");
        let error = error.help(format!("write the type as `{meant}`"));
        if follows_name {
            return Diagnosis::skip(error);
        }
        Diagnosis::skip(self.fix_if_enough(error, last..end, Int, meant))
    }

    /// `xs[i]` and `xs[i] = v`. At the start of a statement they begin like `File[Open] f`.
    fn index(&mut self) -> Option<Diagnosis> {
        let at = self.at;
        let start = self.unit.start;
        let open = if self.is(at, OpenBracket) && self.accepts(at, Dot) {
            at
        } else if self.is_name(start) && self.is(start + 1, OpenBracket) && start + 1 < at {
            start + 1
        } else {
            return None;
        };
        let close = self.closer(open).filter(|&close| self.is(close, CloseBracket))?;
        let is_declaration = self.is_name(close + 1)
            || self.is(close + 1, Question)
            || self.text(start).starts_with(char::is_uppercase);
        if !self.is_in_body() || open != at && (is_declaration || at > close + 1) {
            return None;
        }
        let list = if self.is_name(open - 1) { self.text(open - 1) } else { "xs" };
        let is_one_name = close == open + 2 && self.is_name(open + 1);
        let index = if is_one_name { self.text(open + 1) } else { "…" };
        let help = match self.kind(close + 1) {
            Some(Assign) => format!("write `{list}.set({index}, …)`, or for a map `put`"),
            Some(kind) if kind.is_update() => {
                format!("write `{list}.set({index}, {list}.get({index}) …)`")
            }
            _ => format!("write `{list}.get({index})`"),
        };
        Diagnosis::skip(self.error(open..close + 1, "Mool does not index with `[…]`").help(help))
    }

    /// `ArrayList<…>` and its like. At the start of a statement they begin like a comparison.
    fn generic_type(&mut self) -> Option<Diagnosis> {
        let is_generic = |&open: &usize| {
            self.is(open, Less)
                && open <= self.at
                && self.is_name(open.wrapping_sub(1))
                && self.text(open - 1).starts_with(char::is_uppercase)
                && (open + 1..open + LONGEST_TYPES)
                    .take_while(|&at| !matches!(self.kind(at), Some(Semicolon | OpenParen)))
                    .any(|close| self.is(close, Greater))
        };
        let open = [self.unit.start + 1, self.at].into_iter().find(is_generic)?;
        let name = self.text(open - 1);
        if self.unit.construct == Construct::Header || matches!(name, "List" | "Map") {
            return self.advise(open..open + 1, NO_GENERICS);
        }
        let error = self.error(open - 1..open, format!("Mool has no `{name}<…>`"));
        if let Some(kind) = counterpart(name) {
            let meant = if kind == List { "List" } else { "Map" };
            let error = error.help(format!("write `{meant}`, both in the type and after `new`"));
            return Diagnosis::skip(self.fix_if_enough(error, open - 1..open, kind, meant.into()));
        }
        let help = match name {
            _ if name.ends_with("Set") => "use a `Map<T, bool>`, with `put` and `containsKey`",
            "Optional" | "Option" => "write `T?`, and `null` for no value",
            "Entry" => "loop over `keys()`, and `get` each value",
            "PriorityQueue" => "keep a `List`, and `sort()` it",
            _ => return self.advise(open..open + 1, NO_GENERICS),
        };
        Diagnosis::skip(error.help(help))
    }

    /// A `List` or a `Map` with the wrong number of types, or with arguments.
    fn misused_collection(&mut self) -> Option<Diagnosis> {
        let at = self.at;
        let before = self.before(1);
        let is_among_types = !self.accepts(at, Percent) && self.accepts(at, Question);
        let advice = match self.kind(at)? {
            Greater if matches!(self.kind(self.before(2)), Some(List | Map)) => (
                "the types between `<` and `>` cannot be left out",
                "name them each time, as in `new List<int>()` or `new Map<string, int>()`",
            ),
            Greater if is_among_types && self.accepts(at, Comma) => (
                "a `Map` takes two types",
                "name the keys' and the values', as in `Map<string, int>`",
            ),
            Comma if is_among_types && self.accepts(at, Greater) => (
                "a `List` takes one type, and a `Map` two",
                "write them as in `List<int>` and `Map<string, int>`",
            ),
            kind if (kind.is_word() || matches!(kind, Number | OpenBracket))
                && self.is(before, OpenParen)
                && self.is(self.before(2), Greater)
                && !self.accepts(at, Ident)
                && !self.starts_line(at) =>
            {
                (
                    "a new collection is empty, and takes no arguments",
                    "write `()`; to copy a collection, assign it",
                )
            }
            _ => return None,
        };
        self.advise(at..at + 1, advice)
    }

    /// `{1, 2}` where a value belongs.
    fn braced_literal(&mut self) -> Option<Diagnosis> {
        let at = self.at;
        if !self.is(at, OpenBrace) || !self.accepts(at, Number) {
            return None;
        }
        let close = self.closer(at)?;
        let holds = |kind| (at..close).any(|inside| self.is(inside, kind));
        if holds(Semicolon) || !matches!(self.kind(close + 1)?, Semicolon | CloseParen | Comma) {
            return None;
        }
        let advice = if holds(Colon) {
            ("a map has no literal", "write `new Map<K, V>()`, and `put` each entry")
        } else {
            ("a list is written in square brackets", "write it as in `[1, 2]`")
        };
        self.advise(at..close + 1, advice)
    }

    /// Adds a fix, if the statement parses with a token of this `kind` in place of those `replaced`.
    fn fix_if_enough(
        &mut self,
        error: Diagnostic,
        replaced: Range<usize>,
        kind: Kind,
        text: std::string::String,
    ) -> Diagnostic {
        let edit = self.replacing(replaced.clone(), kind);
        match self.best(vec![edit], self.far_enough()) {
            Some(_) => error.fix(self.spanning(replaced), text),
            None => error,
        }
    }
}

const NO_GENERICS: Advice = (
    "only the built-in `List` and `Map` take types",
    "use one of those, or name a Rust type in an `extern class`, as in `= \"VecDeque<i64>\"`",
);
