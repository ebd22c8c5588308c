//! What people write out of habit from Java or Rust, and how Mool says it.

pub(super) use mool_usage::syntax::advice::Advice;

use super::{Construct, Diagnosis, Edit, Recovery};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::token::Kind::{self, *};

const VISIBILITY: &str =
    "fields are always private, and so are the methods that the usage does not name";

const NO_BITS: &str = "Mool has no operators on bits";
const WITHOUT_BITS: &str = "use arithmetic, or an `extern` function";

const BLOCKING: &str = "a call returns only when its work is done";

/// The error for an `async` before a method.
pub fn async_method(word: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, word, "a Mool method cannot be `async`")
        .note(BLOCKING)
        .help("remove it; a caller that should not wait can use a thread, as in `spawn dial();`")
}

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
        "for" | "foreach" => (
            "this is not one of the two forms of `for`",
            "write `for (int x : xs)` for a list, or `for (int i = 0; i < n; i++)` to count",
        ),
        "do" | "loop" => (
            "the only loops are `while` and `for`",
            "write `while (true) { … }`, and leave it with `break`",
        ),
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
        "default" => ("a `switch` has no `default`", "write `case _ -> …`"),
        "^" | "~" | "<<" | ">>" => (NO_BITS, WITHOUT_BITS),
        "#" => ("`#` does not begin a comment", "a comment begins with `//`"),
        _ => return None,
    })
}

/// How Mool spells an operator.
fn respelling(written: &str) -> Option<Kind> {
    Some(match written {
        "and" => And,
        "or" => Or,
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
        let is_lone_mut = self.text(start) == "mut" && self.text(start.wrapping_sub(1)) != "&";
        if is_lone_mut && self.unit.construct == Construct::State {
            let error = self.error(start..start + 1, "an offer that borrows begins with `&`");
            return Diagnosis::skip(error.help("write `&mut`").fix(self.span(start), "&mut"));
        }
        let may_declare = matches!(self.kind(start.wrapping_sub(2)), Some(Catch | For));
        if self.is_in_body() && start > self.unit.start && !may_declare {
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

        if self.is_constant(start..end) {
            let advice = ("Mool has no constants", "use a method, as in `int size() { 3; }`");
            return self.advise(start..end, advice);
        }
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

    /// Whether these modifiers begin a member such as `static final int SIZE = 3;`.
    fn is_constant(&self, modifiers: std::ops::Range<usize>) -> bool {
        let mut rest = (modifiers.end..).map_while(|at| self.kind(at));
        let stop = rest.find(|it| matches!(it, Assign | Semicolon | OpenParen | OpenBrace));
        !self.is_in_body()
            && stop == Some(Assign)
            && modifiers.into_iter().any(|at| matches!(self.text(at), "static" | "final" | "const"))
    }

    /// The number of tokens in the modifier or annotation at `at`, if there is one.
    fn modifier_length(&self, at: usize) -> Option<usize> {
        let word = self.text(at);
        let next = self.kind(at + 1)?;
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
            && !self.is(start, For)
            && !self.kind(start + 1).is_some_and(|it| matches!(it, Assign | Dot) || it.is_update())
            && self.missing_semicolon().is_none()
        {
            return self.advise(start..start + 1, advice);
        }
        self.several_states()
            .or_else(|| self.foreign_collection())
            .or_else(|| self.update())
            .or_else(|| self.loop_head())
            .or_else(|| self.marked_argument())
            .or_else(|| self.lone_logical_mark())
            .or_else(|| self.operator())
            .or_else(|| self.foreign_form())
    }

    pub(super) fn advise(
        &self,
        about: std::ops::Range<usize>,
        advice: Advice,
    ) -> Option<Diagnosis> {
        Diagnosis::skip(self.error(about, advice.0).help(advice.1))
    }

    /// The touching symbols from `start` on, if there are `count` of them.
    pub(super) fn symbols(&self, start: usize, count: usize) -> Option<std::string::String> {
        let run = self.list.get(start..start.checked_add(count)?)?;
        let touch = run.windows(2).all(|pair| pair[0].end == pair[1].start);
        touch.then(|| (start..start + count).map(|at| self.text(at)).collect())
    }

    /// `f(&x)` and `f(&mut x)`, and the same before the list of a `for`.
    fn marked_argument(&mut self) -> Option<Diagnosis> {
        let at = self.at;
        let (message, note) = match self.kind(self.before(1))? {
            _ if !self.is(at, Ampersand) || !self.accepts(at, Number) => return None,
            OpenParen | Comma => (
                "an argument is lent without a mark",
                "the parameter says how it takes its argument, as in `void log(&mut File f)`",
            ),
            Colon => (
                "a list is lent without a mark",
                "the variable says how it takes each element, as in `for (&mut File f : files)`",
            ),
            _ => return None,
        };
        let end = at + 1 + usize::from(self.is(at + 1, Mut));
        let edit = self.best(vec![Self::deleting(at..end)], end + 2)?;
        let removed = Span { end: self.span(end).start, ..self.span(at) };
        let error = self.error(at..end, message).note(note).help("remove it");
        Diagnosis::mend(error.fix(removed, ""), edit)
    }

    /// `Door[Open | Shut]`, with any mark or word for "or".
    fn several_states(&mut self) -> Option<Diagnosis> {
        let at = self.at;
        let is_or = matches!(self.text(at), "|" | "||" | "+" | "," | "/" | "or");
        let is_state = self.is_name(at + 1) || self.is(at + 1, End);
        if !is_or || !is_state || self.unit.construct == Construct::State {
            return None;
        }
        // In a list, as in `[a, b]`, a comma could have followed.
        if !self.accepts(at, CloseBracket) || self.accepts(at, Comma) {
            return None;
        }
        let help = "for an object that may be in either, use an enum with a label for each state";
        self.advise(at..at + 1, ("a type has one state", help))
    }

    /// `a & b` and `a | b`. They have no fix, since `a` and `b` may be numbers.
    fn lone_logical_mark(&mut self) -> Option<Diagnosis> {
        let at = self.at;
        let mark = self.text(self.at).to_owned();
        if !matches!(&*mark, "&" | "|") || !self.accepts(at, And) {
            return None;
        }
        let help = format!("for two `bool`s, write `{mark}{mark}`; for numbers, {WITHOUT_BITS}");
        Diagnosis::skip(self.error(at..at + 1, NO_BITS).help(help))
    }

    /// The arrow of `x -> …` or `(a, b) -> …`, as an argument or after a `=`.
    fn lambda_arrow(&self) -> Option<usize> {
        let is_parameter = |at: usize| {
            self.is_name(at) || matches!(self.kind(at), Some(Comma | OpenParen | CloseParen))
        };
        let arrow = (self.at..).find(|&at| !is_parameter(at)).filter(|&at| self.is(at, Arrow))?;
        let first = (0..arrow).rev().take_while(|&at| is_parameter(at)).last()?;
        let count = |kind| (first..arrow).filter(|&at| self.is(at, kind)).count();
        let is_value =
            count(OpenParen) > count(CloseParen) || self.is(first.wrapping_sub(1), Assign);
        // `p->m()` is C's way to call a method.
        let is_spaced = self.span(arrow - 1).end < self.span(arrow).start;
        (self.is_in_body() && is_value && is_spaced).then_some(arrow)
    }

    fn operator(&mut self) -> Option<Diagnosis> {
        let at = self.at;
        let before = self.before(1);
        if let Some(arrow) = self.lambda_arrow() {
            let advice = ("Mool has no lambdas", "write a `for` loop, or a method of a class");
            return self.advise(arrow..arrow + 1, advice);
        }
        for (start, count) in [(before, 2), (at, 2), (at, 1), (before, 1)] {
            let Some(written) = self.symbols(start, count) else { continue };
            let range = start..start + count;
            // In a usage, `<<` is a choice in a choice.
            let is_in_choice = self.unit.construct == Construct::State && written == "<<";
            if let Some(advice) = foreign(&written)
                .filter(|_| !is_in_choice)
                .filter(|_| range.contains(&at) || self.unit.start == start)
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
        let at = self.at;
        let before = self.before(1);
        let start = self.unit.start;
        let is_in_body = self.is_in_body();
        let may_be_operator = self.accepts(at, Percent);
        // At the start of a statement, `a ? b` begins like a declaration.
        let question = if may_be_operator { at } else { start + 1 };
        let is_choice = is_in_body
            && self.is(question, Question)
            && (question..self.list.len())
                .take_while(|&at| !matches!(self.list[at].kind, Semicolon | CloseBrace))
                .any(|at| self.is(at, Colon));
        let is_cast = self.is(before, OpenParen)
            && self.kind(at).is_some_and(Kind::is_plain_type)
            && self.is(at + 1, CloseParen);
        match self.kind(at)? {
            _ if self.unit.construct == Construct::State => None,
            _ if is_choice => self.advise(
                question..question + 1,
                (
                    "Mool has no `? :`",
                    "choose with `if`, as in `if (a > b) max = a; else max = b;`",
                ),
            ),
            OpenParen if self.is(before, Try) => self.advise(
                at..at + 1,
                (
                    "a `try` has no resources",
                    "declare it before the `try`, and close it in `finally { … }`",
                ),
            ),
            _ if is_cast && is_in_body => self.advise(
                at - 1..at + 2,
                ("Mool has no casts", "`\"\" ++ x` makes a string of an `int` or a `bool`"),
            ),
            Question if may_be_operator => self.advise(
                at..at + 1,
                ("Mool has no operator `?`", "remove it: a failure jumps by itself"),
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
