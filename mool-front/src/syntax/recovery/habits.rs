//! What people write out of habit from Java or Rust, and how Mool says it.

use super::{Construct, Diagnosis, Edit, Recovery};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::token::Kind::{self, *};

const VISIBILITY: &str =
    "fields are always private, and so are the methods that the usage does not name";

const BLOCKING: &str = "a call returns only when its work is done";

/// The error for an `async` before a method.
pub fn async_method(word: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, word, "a Mool method cannot be `async`")
        .note(BLOCKING)
        .help("remove it; a caller that should not wait can use a thread, as in `spawn dial();`")
}

/// A message and its help.
pub(super) type Advice = (&'static str, &'static str);

/// Why Mool has no need of this modifier, if it is one.
fn modifier(word: &str) -> Option<&'static str> {
    Some(match word {
        "public" | "private" | "protected" | "pub" => VISIBILITY,
        "static" => {
            "every member belongs to an object; a program starts at `main()` of a new `Main`"
        }
        "final" | "const" | "mut" => "every field and local can be assigned",
        "abstract" | "override" | "virtual" => "classes do not inherit",
        "volatile" => "every read and write of a shared object's field is atomic",
        "synchronized" => "`sync` methods of one object exclude each other",
        "async" => BLOCKING,
        _ => return None,
    })
}

/// For a statement, member or item that begins with `word`.
fn leading(word: &str) -> Option<Advice> {
    Some(match word {
        "for" | "foreach" => {
            ("Mool has no `for`", "use `while`: `int i = 0; while (i < n) { …; i = i + 1; }`")
        }
        "do" | "loop" => {
            ("the only loop is `while`", "write `while (true) { … }`, and leave it with `break`")
        }
        "elif" | "elsif" | "elseif" => ("Mool spells this `else if`", "write `else if`"),
        "match" => ("Mool has no `match`", "write `switch (value) { case Label -> … }`"),
        "synchronized" => {
            ("Mool has no `synchronized` blocks", "move the statements to a `sync` method")
        }
        "async" => ("Mool has no `async`", "run the work on a thread, with `spawn { … }`"),
        "assert" => ("Mool has no `assert`", "test with `if`, and `throw` or print"),
        "let" | "var" | "val" => {
            ("a declaration begins with its type", "write it as in `int n = 0;`")
        }
        "fn" | "def" | "fun" | "func" | "function" => (
            "a method begins with its result type",
            "write it as in `int add(int a, int b) { … }`, inside a class",
        ),
        "interface" | "trait" | "struct" | "record" => (
            "Mool has only classes and enums",
            "write a `class`; its `usage` says what callers may do",
        ),
        "package" | "use" | "mod" => (
            "Mool has no packages",
            "all files share one set of names; add one with `import \"other.mool\";`",
        ),
        _ => return None,
    })
}

/// For a word or a symbol, wherever it does not parse.
fn foreign(word: &str) -> Option<Advice> {
    Some(match word {
        "extends" | "implements" => ("classes do not inherit", "keep the other object in a field"),
        "instanceof" => (
            "Mool has no `instanceof`",
            "the checker knows every object's class; for cases, use an enum",
        ),
        "finally" => {
            ("Mool has no `finally`", "finish the objects in the `try` block and in each `catch`")
        }
        "default" => ("a `switch` has no `default`", "write `case _ -> …`"),
        "^" | "~" | "<<" | ">>" => {
            ("Mool has no operators on bits", "use arithmetic, or an `extern` function")
        }
        "#" => ("`#` does not begin a comment", "a comment begins with `//`"),
        _ => return None,
    })
}

/// How Mool spells an operator.
fn respelling(written: &str) -> Option<Kind> {
    Some(match written {
        "and" | "&" => And,
        "or" | "|" => Or,
        "not" => Not,
        "===" => Equal,
        "!==" | "<>" | "≠" => NotEqual,
        "≤" | "=<" => LessOrEqual,
        "≥" => GreaterOrEqual,
        "=>" | "→" | ":" => Arrow,
        ":=" => Assign,
        "::" | "->" => Dot,
        "−" | "–" => Minus,
        "µ" => Mu,
        _ => return None,
    })
}

impl Recovery<'_> {
    /// A run of modifiers and annotations gives one error, and parsing goes on without them.
    pub(super) fn modifier(&mut self) -> Option<Diagnosis> {
        if self.text(self.unit.start) == "let" {
            return None;
        }
        let start = (self.at.saturating_sub(3)..=self.at).find(|&at| {
            self.modifier_length(at).is_some_and(|length| at + length.max(2) >= self.at)
        })?;
        if self.is_in_body() && start > self.unit.start && !self.is(start.wrapping_sub(2), Catch) {
            return None;
        }
        let mut end = start;
        while let Some(length) = self.modifier_length(end) {
            end += length;
        }
        let is_sync = (start..end).any(|at| self.text(at) == "synchronized");
        let edit =
            if is_sync { self.replacing(start..end, Sync) } else { Self::deleting(start..end) };
        let edit = self.best(vec![edit], self.at.max(end) + 1)?;

        if let Some(word) = (start..end).find(|&at| self.text(at) == "async") {
            return self.async_modifier(word, edit);
        }
        let words: Vec<&str> = (start..end).map(|at| self.text(at)).take(4).collect();
        let error = match modifier(words[0]) {
            Some(note) if words[0] == "pub" => {
                self.error(start..end, "only a class or an enum can be `pub`").note(note)
            }
            Some(note) if !words.contains(&"@") => {
                self.error(start..end, format!("Mool has no `{}`", words.join("` or `"))).note(note)
            }
            _ => self.error(start..end, "Mool has no annotations or modifiers"),
        };
        let mut removed = self.spanning(start..end);
        let error = if is_sync {
            error.help("write `sync`").fix(removed, "sync")
        } else {
            let is_spaced = self.span(end).start == removed.end + 1 && !self.starts_line(end);
            removed.end += u32::from(is_spaced && self.tokens.from_text);
            error.help("remove it").fix(removed, "")
        };
        Diagnosis::mend(error, edit)
    }

    /// The number of tokens in the modifier or annotation at `at`, if there is one.
    fn modifier_length(&self, at: usize) -> Option<usize> {
        let (word, next) = (self.text(at), self.kind(at + 1)?);
        if word == "@" && next == Ident {
            Some(2)
        } else if word == "pub"
            && next == OpenParen
            && matches!(self.text(at + 2), "crate" | "super")
        {
            self.is(at + 3, CloseParen).then_some(4)
        } else if modifier(word).is_some() && (next.is_word() || next == Stray) {
            Some(1)
        } else {
            None
        }
    }

    /// Unlike the other modifiers it has no fix, since the callers must change too.
    fn async_modifier(&self, word: usize, removal: Edit) -> Option<Diagnosis> {
        if self.is_in_body() {
            return self.advise(word..word + 1, leading("async")?);
        }
        let item =
            if self.unit.construct == Construct::Item { self.unit.start } else { self.item_start };
        let mut error = async_method(self.span(word));
        if self.is(item, Extern) || self.is(removal.replaced.end, Extern) {
            error =
                error.help("remove it, and bind Rust code that blocks until the future is ready");
        }
        Diagnosis::mend(error, removal)
    }

    pub(super) fn habit(&mut self) -> Option<Diagnosis> {
        let start = self.unit.start;
        if let Some(advice) = leading(self.text(start))
            && !matches!(self.kind(start + 1), Some(Assign | Dot))
            && self.missing_semicolon().is_none()
        {
            return self.advise(start..start + 1, advice);
        }
        self.update().or_else(|| self.operator()).or_else(|| self.foreign_form())
    }

    pub(super) fn advise(
        &self,
        about: std::ops::Range<usize>,
        advice: Advice,
    ) -> Option<Diagnosis> {
        Diagnosis::skip(self.error(about, advice.0).help(advice.1))
    }

    /// The touching symbols from `start` on, if there are `count` of them.
    fn symbols(&self, start: usize, count: usize) -> Option<std::string::String> {
        let run = self.list.get(start..start.checked_add(count)?)?;
        let touch = run.windows(2).all(|pair| pair[0].end == pair[1].start);
        touch.then(|| (start..start + count).map(|at| self.text(at)).collect())
    }

    /// `i++`, `++i`, `i--` and `i += 1`.
    fn update(&mut self) -> Option<Diagnosis> {
        let (at, start) = (self.at, self.unit.start);
        if !self.is_in_body() {
            return None;
        }
        let ends = |at| matches!(self.kind(at), Some(Semicolon | CloseParen | CloseBrace | Comma));
        // The operator, and the place if it is all that the statement holds besides.
        let (operator, place) =
            if self.is(self.before(1), Concat) && ends(at) && !self.is(self.before(2), Text) {
                (at - 1..at, start..at - 1)
            } else if self.symbols(self.before(2), 2).as_deref() == Some("--") && ends(at) {
                (at - 2..at, start..at - 2)
            } else if self.is(at, Concat)
                && (self.is_name(at + 1) || self.is(at + 1, This))
                && self.symbols(at, 2).is_some()
            {
                (at..at + 1, at + 1..(at + 2..at + 5).find(|&end| ends(end))?)
            } else {
                return self.compound_assignment();
            };
        let sign = if operator.len() == 1 { "+" } else { "-" };
        let name = self.place(place.clone());
        let shown = name.as_deref().unwrap_or("i");
        let meant = format!("{shown} = {shown} {sign} 1");
        let message = if sign == "+" {
            "`++` joins strings, and does not add one"
        } else {
            "Mool has no `--`"
        };
        let error = self.error(operator.clone(), message).help(format!("write `{meant};`"));
        let whole = operator.start.min(place.start)..operator.end.max(place.end);
        if name.is_none() || whole.start != start || self.unit.construct != Construct::Statement {
            return Diagnosis::skip(error);
        }
        let mut edit = Self::deleting(whole.clone());
        edit.with.extend(&self.list[place.clone()]);
        edit.with.push(self.list[place.end - 1].followed_by(Assign));
        edit.with.extend(&self.list[place]);
        Diagnosis::mend(error.fix(self.spanning(whole), meant), edit)
    }

    fn compound_assignment(&self) -> Option<Diagnosis> {
        let (at, operator) = (self.at, self.before(1));
        let is_arithmetic =
            matches!(self.kind(operator)?, Plus | Minus | Star | Slash | Percent | Concat);
        let written = self.symbols(operator, 2).filter(|_| is_arithmetic && self.is(at, Assign))?;
        let joins = self.is(operator, Plus) && self.is(at + 1, Text);
        let sign = if joins { "++" } else { self.text(operator) };
        let name = self.place(self.unit.start..operator);
        let shown = name.as_deref().unwrap_or("x");
        let error = self.error(operator..at + 1, format!("Mool has no `{written}`"));
        let error = error.help(format!("write `{shown} = {shown} {sign} …`"));
        // With more than one token on the right, the fix could need parentheses.
        Diagnosis::skip(match name {
            Some(name) if self.is(at + 2, Semicolon) => {
                error.fix(self.spanning(operator..at + 1), format!("= {name} {sign}"))
            }
            _ => error,
        })
    }

    /// The text of `x` or `this.x`.
    fn place(&self, range: std::ops::Range<usize>) -> Option<std::string::String> {
        let is_field =
            range.len() == 3 && self.is(range.start, This) && self.is(range.start + 1, Dot);
        ((range.len() == 1 || is_field) && self.is_name(range.end - 1))
            .then(|| range.map(|at| self.text(at)).collect())
    }

    fn operator(&mut self) -> Option<Diagnosis> {
        let (at, before) = (self.at, self.before(1));
        for (start, count) in [(before, 2), (at, 2), (at, 1), (before, 1)] {
            let Some(written) = self.symbols(start, count) else { continue };
            let range = start..start + count;
            if let Some(advice) =
                foreign(&written).filter(|_| range.contains(&at) || self.unit.start == start)
            {
                return self.advise(range, advice);
            }
            let Some(kind) = respelling(&written) else { continue };
            if let Some(edit) = self.best(vec![self.replacing(range.clone(), kind)], self.at + 2) {
                let meant = kind.spelling()?;
                let error =
                    self.error(range.clone(), format!("Mool spells `{written}` as `{meant}` here"));
                let error = error.help(format!("write `{meant}`"));
                // A Java `case` goes on for several statements, which Mool's does not.
                if written == ":" {
                    return Diagnosis::skip(error.note("a case has one statement, and no `break`"));
                }
                return Diagnosis::mend(error.fix(self.spanning(range), meant), edit);
            }
        }
        None
    }

    fn foreign_form(&mut self) -> Option<Diagnosis> {
        let (at, before, start) = (self.at, self.before(1), self.unit.start);
        let is_in_body = self.is_in_body();
        let may_be_operator = self.accepts(at, Percent);
        let arrays = (
            "Mool has no arrays",
            "link objects into a list, or wrap a Rust collection in an `extern class`",
        );
        let generics = (
            "Mool has no generics",
            "name the Rust type in an `extern class`, as in `= \"Vec<i64>\"`",
        );
        let is_indexed = matches!(self.kind(at), Some(CloseBracket | Number))
            && self.is(before, OpenBracket)
            || self.is(at, OpenBracket)
            || self.is(before, CloseBracket)
                && self.is(self.before(3), OpenBracket)
                && is_in_body
                && !self.is_name(at);
        let is_generic = |open: usize| {
            self.is(open, Less)
                && self.is_name(open.wrapping_sub(1))
                && self.text(open - 1).starts_with(char::is_uppercase)
                && (open + 1..open + 6).any(|close| self.is(close, Greater))
        };
        let is_cast = self.is(before, OpenParen)
            && self.kind(at).is_some_and(Kind::is_plain_type)
            && self.is(at + 1, CloseParen);
        match self.kind(at)? {
            _ if self.unit.construct == Construct::State => None,
            _ if is_indexed => self.advise(at..at + 1, arrays),
            _ if is_generic(at) => self.advise(at..at + 1, generics),
            _ if is_generic(start + 1) && start < at => self.advise(start + 1..start + 2, generics),
            _ if is_cast && is_in_body => self.advise(
                at - 1..at + 2,
                ("Mool has no casts", "`\"\" ++ x` makes a string of an `int` or a `bool`"),
            ),
            Question if may_be_operator => self.advise(
                at..at + 1,
                (
                    "Mool has no operator `?`",
                    "choose with `if` and `else`; a failure jumps by itself",
                ),
            ),
            Not if self.is_name(before) && self.is(at + 1, OpenParen) => {
                let error = self
                    .error(at..at + 1, "Mool has no macros")
                    .help("call it without `!`, and join strings with `++`");
                Diagnosis::skip(error.fix(self.span(at), ""))
            }
            Ident | Dot if self.is(before, Import) || self.is(self.before(2), Import) => self
                .advise(
                    at..at + 1,
                    (
                        "`import` takes the path of a file",
                        "write it as in `import \"other.mool\";`",
                    ),
                ),
            _ => None,
        }
    }
}
