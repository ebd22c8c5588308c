//! Mool that is well formed in itself, but in the wrong place or with a part left out.

use mool_usage::syntax::advice::{Advice, Expected, Refusal};

use super::{Construct, Diagnosis, HORIZON, Recovery};
use crate::syntax::token::Kind::{self, *};

impl Recovery<'_> {
    pub(super) fn misplaced(&mut self) -> Option<Diagnosis> {
        if self.is_misplaced_arrow() {
            return self.advise(self.at..self.at + 1, COMES_BACK);
        }
        let advice = match self.unit.construct {
            Construct::Statement | Construct::Member if self.is_misplaced_loan() => {
                Some((self.at, LENT))
            }
            Construct::Statement => self.in_statement(),
            Construct::Condition => self.in_condition(),
            Construct::State => self.in_usage(),
            Construct::Member if self.is(self.at, Usage) && self.at == self.unit.start => {
                return self.late_usage();
            }
            Construct::Member if matches!(self.kind(self.unit.start), Some(Lin | Un | Star)) => {
                return self.keyword_left_out(self.unit.start, Usage);
            }
            Construct::Member => self.in_class(),
            Construct::Header if self.is(self.at, Assign) => {
                return self.keyword_left_out(self.item_start, Extern);
            }
            Construct::Header => None,
            Construct::Item => self.in_file(),
        };
        let (about, advice) = advice?;
        self.misspelt_keyword().or_else(|| self.advise(about..about + 1, advice))
    }

    /// Whether the error is at the `->` of `File[A -> B]`.
    fn is_misplaced_arrow(&mut self) -> bool {
        self.is(self.at, Arrow)
            && self.accepts(self.at, CloseBracket)
            && !self.accepts(self.at, Percent)
    }

    /// Whether a local, a field or a result begins with `&`.
    fn is_misplaced_loan(&self) -> bool {
        let ty = self.at + 1 + usize::from(self.is(self.at + 1, Mut));
        self.is(self.at, Ampersand) && self.at == self.unit.start && self.declares(ty)
    }

    fn in_statement(&mut self) -> Option<(usize, Advice)> {
        let at = self.at;
        let before = self.before(1);
        let start = self.unit.start;
        let is_first = at == start && !matches!(self.kind(at + 1), Some(Assign | Dot));
        let is_local = self.accepts(at, Assign) && !self.accepts(at, Percent);
        let finally = [at, start].into_iter().find(|&word| {
            self.is(word, Ident) && self.text(word) == "finally" && self.accepts(word, Finally)
        });
        if let Some(word) = finally.filter(|&word| word == at || self.is_name(word + 1)) {
            return Some((word, ("`finally` takes a block", "write `finally { … }`")));
        }
        let advice = match self.kind(at)? {
            _ if self.is(start, Try) && self.is(before, CloseBrace) && self.accepts(at, Catch) => {
                return Some((
                    start,
                    (
                        "this `try` has no `catch` or `finally`",
                        "add one, as in `catch (string error) { … }` or `finally { … }`",
                    ),
                ));
            }
            _ if self.is(self.before(2), New) && self.is_name(before) => {
                return Some((
                    before,
                    (
                        "`new` needs parentheses",
                        "add `()` after the class's name, around any arguments",
                    ),
                ));
            }
            Else if is_first && !self.is(self.before(2), CloseBrace) => {
                ("this `else` has no `if`", "an `if` with more than one statement needs braces")
            }
            Finally if is_first => (
                "this `finally` has no `try`",
                "a `try` has one, straight after its block or its last `catch`",
            ),
            Catch if is_first && self.follows_finally() => {
                ("a `catch` cannot follow `finally`", "move it before the `finally`")
            }
            Catch if is_first => {
                ("this `catch` has no `try`", "put it straight after the block of a `try`")
            }
            Case if is_first && !self.accepts(at, Case) => (
                "this `case` is not directly in a `switch`",
                "write `switch (value) { case Label -> … }`",
            ),
            Dot if self.is(self.before(2), Case) => {
                ("a case names its label without the enum", "write `case Label -> …`")
            }
            Number | Text | True | False if self.is(before, Case) => (
                "a `switch` takes only the labels of an enum",
                "for other values, use `if` and `else if`",
            ),
            Comma if is_local || self.declares(start) && self.accepts(at, Semicolon) => ONE_NAME,
            OpenParen if is_local => {
                ("a method cannot be declared inside another", "move it to the class")
            }
            kind if kind.is_word()
                && self.accepts(at, Case)
                && !self.is(before, OpenBrace)
                && self.text(at) != "default" =>
            {
                ("a case has one statement", "put braces around several: `case Label -> { … }`")
            }
            kind if kind.begins_item() && is_first && self.is_name(at + 1) => NESTED,
            _ => return None,
        };
        Some((at, advice))
    }

    fn follows_finally(&self) -> bool {
        self.is(self.before(1), CloseBrace)
            && self.opener(self.before(1)).is_some_and(|open| self.is(open - 1, Finally))
    }

    fn declares(&self, start: usize) -> bool {
        matches!(self.kind(start), Some(List | Map))
            || self.is_name(start + 1)
                && self.kind(start).is_some_and(|kind| kind.is_plain_type() || kind.is_name())
    }

    fn in_condition(&mut self) -> Option<(usize, Advice)> {
        let advice = match self.kind(self.at)? {
            OpenBrace | CloseBrace | Semicolon => return None,
            _ if self.at == self.unit.start => {
                ("a condition goes in parentheses", "write it as in `if (n > 0) { … }`")
            }
            Assign => ("an assignment is not a value", "to compare, write `==`"),
            _ => return None,
        };
        Some((self.at, advice))
    }

    fn in_usage(&mut self) -> Option<(usize, Advice)> {
        let at = self.at;
        // After a lost `;`, the first member of the class reads like an offer with parentheses.
        if self.is(at, OpenParen) && self.starts_line(self.before(1)) && !self.accepts(at, Values) {
            return None;
        }
        let expected = Expected {
            state: self.accepts_state(at),
            then: self.accepts(at, Colon) && self.accepts(at, Semicolon),
            label_values: self.accepts(at, Values),
        };
        let end = self.list.len().min(at + HORIZON);
        let refusal = Refusal {
            before: [self.text(self.before(2)), self.text(self.before(1))],
            rest: &(at..end).map(|next| self.text(next)).collect::<Vec<_>>(),
            follows_name: self.is_name(self.before(1)),
            is_in_star: self.opener(at).is_some_and(|open| self.is(open - 1, Star)),
            expected,
        };
        Some((at, refusal.advice()?))
    }

    fn in_class(&mut self) -> Option<(usize, Advice)> {
        let at = self.at;
        let start = self.unit.start;
        let is_field = self.accepts(at, Semicolon) && self.accepts(at, OpenParen);
        let has_signature = self.accepts(at, Throws) || self.is(self.before(2), Throws);
        let is_extern = self.is(self.item_start, Extern);
        let is_statement = |kind: Kind| {
            matches!(kind, If | While | For | Return | Spawn | Switch | Try | Throw | This)
        };
        let advice = match self.kind(at)? {
            Assign if self.is(start, Where) || self.was_in_usage(start - 1) => return None,
            Assign if is_field => (
                "a field has no initialiser",
                "assign it in the constructor, the method named like the class",
            ),
            Comma if is_field => ONE_NAME,
            Comma if has_signature => {
                ("a method throws one type", "throw an enum, with a label for each failure")
            }
            Semicolon if has_signature && !self.is(at + 1, OpenBrace) => (
                "this method has no body",
                "add `{ … }`; only the methods of an `extern class` have none",
            ),
            OpenBrace if has_signature && is_extern => (
                "a method of an `extern class` has no body",
                "end it with `;`: it calls the Rust method",
            ),
            Semicolon if is_extern && self.accepts(at, OpenParen) => {
                ("an `extern class` has no fields", "declare a method that gives the value")
            }
            Semicolon | OpenParen
                if self.is(start, Sync)
                    && at > start + 1
                    && !has_signature
                    && self.opener(at)? < start =>
            {
                return Some((
                    start,
                    (
                        "`sync` goes before the result type of a method",
                        "write it as in `sync void add(int n) { … }`",
                    ),
                ));
            }
            Comma | CloseParen | Colon
                if self.is_name(at - 1)
                    && matches!(
                        self.kind(self.before(2)),
                        Some(OpenParen | Comma | Ampersand | Mut)
                    ) =>
            {
                return Some((
                    at - 1,
                    ("a parameter is a type and then a name", "write it as in `int count`"),
                ));
            }
            Assign | Dot if at == start + 1 && self.is_name(start) => {
                return Some((start, STRAY_STATEMENT));
            }
            kind if at == start && is_statement(kind) => STRAY_STATEMENT,
            kind if kind.begins_item() && at == start && self.is_name(at + 1) => NESTED,
            _ => return None,
        };
        Some((at, advice))
    }

    fn was_in_usage(&mut self, at: usize) -> bool {
        self.is(at, Semicolon) && self.accepts(at, Comma) && self.accepts(at, Ident)
    }

    fn in_file(&mut self) -> Option<(usize, Advice)> {
        let at = self.at;
        let advice = match self.kind(at)? {
            _ if at == self.unit.start && self.declares(at) && !self.is(at + 2, OpenBrace) => (
                "methods and fields belong in a class",
                "put it in one, as in `class Main { void main() { … } }`",
            ),
            CloseBrace if self.is(self.unit.start, Enum) && self.is(at - 1, OpenBrace) => {
                ("an enum needs a label", "write it as in `enum Answer { Yes, No }`")
            }
            _ => return None,
        };
        Some((at, advice))
    }

    fn keyword_left_out(&mut self, at: usize, keyword: Kind) -> Option<Diagnosis> {
        let mut edit = Self::deleting(at..at);
        edit.with.push(self.list[at].respelt(keyword));
        let edit = self.best(vec![edit], self.far_enough())?;
        let word = keyword.spelling()?;
        let error = self.error(at..at + 1, format!("`{word}` is missing before this"));
        let fixed = format!("{word} {}", self.text(at));
        Diagnosis::mend(error.help(format!("add `{word}`")).fix(self.span(at), fixed), edit)
    }

    /// Moves the usage to the top of its class, so that the class is checked against it.
    fn late_usage(&mut self) -> Option<Diagnosis> {
        let at = self.at;
        let end = self.usage_end(at + 1, self.item_end());
        let top = self.opener(at)? + 1;
        if self.is(top, Usage) {
            let error = self.error(at..at + 1, "a class has one usage");
            return Diagnosis::mend(
                error.related(self.span(top), "the first is here"),
                Self::deleting(at..end),
            );
        }
        let mut edit = Self::deleting(top..end);
        edit.with.extend(self.list[at..end].iter().chain(&self.list[top..at]));
        let rest = if self.is(top, Impl) { "`impl` blocks" } else { "fields and methods" };
        let error = self.error(at..at + 1, format!("the usage comes before the {rest}"));
        Diagnosis::mend(error.help("move it to the top of the class"), edit)
    }
}

const ONE_NAME: Advice =
    ("a declaration has one name", "declare each on its own, as in `int a; int b;`");
const COMES_BACK: Advice = (
    "only a parameter that is not lent can have `->`",
    "name one state here; `void m(File[Open -> Done] f)` takes an object and gives it back",
);
const LENT: Advice = (
    "only a parameter or the variable of a `for` can be lent",
    "remove the mark: a local, a field and a result own their values",
);
const NESTED: Advice =
    ("this cannot be declared inside a class", "move it to the top level of the file");
const STRAY_STATEMENT: Advice =
    ("a statement cannot stand directly in a class", "put it in a method");
