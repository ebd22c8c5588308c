//! Explains the first mistake in a usage that stands by itself.
//!
//! It tries a known habit, then each slip of one token, and at last says what could have come.

use super::actions::Actions;
use super::advice::{Expected, FORMS_OF_STATE, Refusal};
use super::clause::{Stop, Tree};
use super::token::{KEYWORDS, Kind, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::wording;

/// What people leave out or mistype, the likeliest first.
const MARKS: [(&str, Kind); 8] = [
    (">", Kind::Symbol('>')),
    (",", Kind::Symbol(',')),
    ("+", Kind::Symbol('+')),
    (";", Kind::Symbol(';')),
    ("where", Kind::Where),
    ("=", Kind::Symbol('=')),
    (":", Kind::Symbol(':')),
    (".", Kind::Symbol('.')),
];

/// A guess counts if this many tokens parse after the mistake, or all that are left.
const CONVINCING: usize = 4;

pub(super) fn explain(tree: &Tree, tokens: &[Token], stop: &Stop) -> Diagnostic {
    let mistake = Mistake { tree, tokens, at: stop.at, expected: &stop.expected };
    (mistake.misspelt_keyword())
        .or_else(|| mistake.habit())
        .or_else(|| mistake.wrong_mark())
        .unwrap_or_else(|| mistake.unexpected())
}

struct Mistake<'a> {
    tree: &'a Tree<'a>,
    tokens: &'a [Token],
    /// The first token that does not parse, or the number of tokens if they end early.
    at: usize,
    expected: &'a [String],
}

impl Mistake<'_> {
    /// `lni{…}`, or `wehre`.
    fn misspelt_keyword(&self) -> Option<Diagnostic> {
        (self.at.saturating_sub(1)..=self.at).rev().find_map(|at| {
            let word = *self.tokens.get(at).filter(|token| token.kind == Kind::Name)?;
            let written = self.tree.text(word);
            let (meant, kind) = wording::closest(written, KEYWORDS)?;
            self.is_mended_by(at..at + 1, Some(kind)).then(|| {
                self.error(at, format!("`{written}` is not a keyword"))
                    .help(format!("did you mean `{meant}`?"))
            })
        })
    }

    fn habit(&self) -> Option<Diagnostic> {
        if self.text(self.at) == "mut" || self.before(1) == "mut" && self.before(2) != "&" {
            let word = if self.text(self.at) == "mut" { self.at } else { self.at - 1 };
            let error = self.error(word, "an offer that borrows begins with `&`".to_owned());
            return Some(error.help("write `&mut`"));
        }
        let rest: Vec<&str> = (self.at..self.tokens.len()).map(|at| self.text(at)).collect();
        let last = self.tokens.get(self.at.wrapping_sub(1));
        let refusal = Refusal {
            before: [self.before(2), self.before(1)],
            rest: &rest,
            follows_name: last.is_some_and(|token| token.kind.is_name()),
            is_in_star: self.is_in_star(),
            expected: Expected {
                state: self.expects_state(),
                then: self.expects(";") && self.expects(":"),
                label_values: self.expects("VALUES"),
            },
        };
        let (message, help) = refusal.advice()?;
        Some(self.error(self.at, message.to_owned()).help(help))
    }

    /// One mark that is left out, put in or mistyped.
    fn wrong_mark(&self) -> Option<Diagnostic> {
        let at = self.at;
        let found = self.found();
        let mending = |end| MARKS.iter().find(|(_, mark)| self.is_mended_by(at..end, Some(*mark)));
        if let Some((mark, _)) = mending(at) {
            let error =
                self.error(at.saturating_sub(1), format!("expected `{mark}`, found {found}"));
            return Some(error.help(format!("add `{mark}`")));
        }
        let is_mark = |at: usize| {
            matches!(self.tokens.get(at), Some(Token { kind: Kind::Symbol(mark), .. })
                if !"(){}[]".contains(*mark))
        };
        let needless = [at, at.wrapping_sub(1)]
            .into_iter()
            .find(|&mark| is_mark(mark) && self.is_mended_by(mark..mark + 1, None));
        if let Some(mark) = needless {
            let error = self.error(mark, format!("unexpected `{}`", self.text(mark)));
            return Some(error.help("remove it"));
        }
        let (mark, _) = is_mark(at).then(|| mending(at + 1))??;
        let error = self.error(at, format!("expected `{mark}`, found {found}"));
        Some(error.help(format!("write `{mark}`")))
    }

    fn unexpected(&self) -> Diagnostic {
        let found = self.found();
        if self.expects_state() {
            let error = self.error(self.at, format!("expected a state, found {found}"));
            return error.note(FORMS_OF_STATE);
        }
        let expected = if self.expects("NAME") {
            "a name".to_owned()
        } else {
            // The terminals that are not in quotes are not written as they stand.
            let marks = self.expected.iter().filter_map(|terminal| terminal.strip_prefix('"'));
            wording::list(marks.map(|mark| mark.trim_end_matches('"')), "or")
        };
        self.error(self.at, format!("expected {expected}, found {found}"))
    }

    /// Whether the usage goes on well, if these tokens give way to one of this kind, or to none.
    fn is_mended_by(&self, replaced: std::ops::Range<usize>, kind: Option<Kind>) -> bool {
        let Some(&near) = self.tokens.get(replaced.start).or(self.tokens.last()) else {
            return false;
        };
        let mut edited = self.tokens.to_vec();
        edited.splice(replaced, kind.map(|kind| Token { kind, ..near }));
        let Err(stop) = self.tree.parse(&edited) else { return true };
        let left_before = self.tokens.len() - self.at;
        edited.len() - stop.at + CONVINCING <= left_before
    }

    fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|expected| expected.trim_matches('"') == terminal)
    }

    /// A `*` alone is no sign of it, since it may also begin the definition `* = …`.
    fn expects_state(&self) -> bool {
        self.expects("*") && self.expects("lin")
    }

    fn is_in_star(&self) -> bool {
        let brace = (0..self.at).rfind(|&at| matches!(self.text(at), "{" | "}"));
        brace.is_some_and(|at| self.text(at) == "{" && self.text(at.wrapping_sub(1)) == "*")
    }

    /// Empty past either end.
    fn text(&self, at: usize) -> &str {
        self.tokens.get(at).map_or("", |&token| self.tree.text(token))
    }

    fn before(&self, count: usize) -> &str {
        self.text(self.at.wrapping_sub(count))
    }

    fn found(&self) -> String {
        match self.text(self.at) {
            "" => "the end of the usage".to_owned(),
            text => format!("`{text}`"),
        }
    }

    /// The end of the usage has the place of its last token.
    fn error(&self, at: usize, message: String) -> Diagnostic {
        let token = self.tokens.get(at).or(self.tokens.last());
        let span: Span = token.map_or(self.tree.whole, |&token| self.tree.span(token));
        Diagnostic::new(Code::Syntax, span, message)
    }
}
