//! Slips that aim at the rules on borrowing, on lists and labels that must finish, and on `finally`.

use super::Changer;
use crate::tokens::{Tokens, is_word, replaced, statements};

const JUMPS: &[&str] = &["break;", "break;", "continue;", "return;", "throw \"x\";"];

impl Changer<'_> {
    /// Turns one of `&m`, `&mut m` and `m; U` into another. A step that becomes a borrowing offer
    /// has its method advance borrowed fields.
    pub(super) fn offer_kind(&mut self) -> Option<String> {
        let index = self.pick(|tokens, index| {
            let is_step = is_word(tokens.get(index)) && tokens.get(index + 1) == ";";
            let is_first = tokens.before(index) == "{" && tokens.before(index - 1) == "lin";
            (is_first || tokens.before(index) == "+")
                && (tokens.get(index) == "&" || is_first && is_step)
        })?;
        let mut last = index;
        while !["+", "}", ""].contains(&self.tokens.get(last + 1)) {
            last = self.tokens.closing(last + 1);
        }
        let name = self.tokens.get(if self.tokens.get(index) == "&" { last } else { index });
        let offer =
            self.dice.one_of(&[format!("&{name}"), format!("&mut {name}"), format!("{name}; end")]);
        self.put(index, last, &offer)
    }

    /// Changes how a parameter, or the variable of a `for`, has its value.
    pub(super) fn mode(&mut self) -> Option<String> {
        let is_lent = self.dice.chance(50);
        let index = self.pick(|tokens, index| {
            ["(", ","].contains(&tokens.before(index))
                && if is_lent {
                    tokens.get(index) == "&"
                } else {
                    starts_declaration(tokens, index)
                }
        })?;
        let mode = self.dice.one_of(&["", "&", "&mut "]);
        match (is_lent, self.tokens.get(index + 1)) {
            (true, "mut") => self.put(index, index + 1, mode),
            (true, _) => self.put(index, index, mode),
            _ => self.put(index, index, &format!("{mode}{}", self.tokens.get(index))),
        }
    }

    /// Changes what a parameter comes back as, or whether it does.
    pub(super) fn coming_back(&mut self) -> Option<String> {
        let open = self.pick(|tokens, index| {
            tokens.get(index) == "["
                && (index..tokens.closing(index)).any(|it| tokens.get(it) == "->")
        })?;
        let close = self.tokens.closing(open);
        let arrow = (open..close).find(|&index| self.tokens.get(index) == "->")?;
        let from = &self.tokens.text[self.tokens.bytes(open + 1, arrow - 1)];
        let rest = &self.tokens.text[self.tokens.bytes(arrow, close - 1)];
        let changed = match self.dice.below(4) {
            0 => String::new(),
            1 => format!("-> {from}"),
            2 => "-> end".to_owned(),
            _ => match rest.rsplit_once(" throws ") {
                Some((done, _)) => done.to_owned(),
                None => format!("{rest} throws {from}"),
            },
        };
        self.put(arrow, close - 1, &changed)
    }

    /// Gives a call the same place twice: as two arguments, or as its receiver too.
    pub(super) fn same_place(&mut self) -> Option<String> {
        let is_argument = |tokens: &Tokens, index| {
            is_word(tokens.get(index))
                && ["(", ","].contains(&tokens.before(index))
                && [")", ","].contains(&tokens.get(index + 1))
        };
        let twin_of = |tokens: &Tokens, index: usize| {
            let next = Some(index + 2)
                .filter(|&it| tokens.get(index + 1) == "," && is_argument(tokens, it));
            next.or(index
                .checked_sub(4)
                .filter(|&it| tokens.get(it + 1) == "." && is_word(tokens.get(it))))
        };
        let wants_pair = self.dice.chance(70);
        let index = self.pick(|tokens, index| {
            is_argument(tokens, index)
                && twin_of(tokens, index).is_some_and(|it| (it > index) == wants_pair)
        })?;
        self.put(index, index, self.tokens.get(twin_of(&self.tokens, index)?))
    }

    /// Puts a jump at the start or the end of a `for` over a list, or of a `finally`. In a `for` it
    /// may be a use of the list instead.
    pub(super) fn intrusion(&mut self) -> Option<String> {
        let open = self.pick(|tokens, index| {
            let is_over_list =
                tokens.before(index) == ")" && tokens.before(index.wrapping_sub(2)) == ":";
            tokens.get(index) == "{" && (tokens.before(index) == "finally" || is_over_list)
        })?;
        let statement = match self.tokens.before(open) {
            ")" if self.dice.chance(30) => {
                format!("println({}.size());", self.tokens.get(open - 2))
            }
            _ => format!("if (2 < 1) {}", self.dice.one_of(JUMPS)),
        };
        let close = self.tokens.closing(open);
        match self.dice.chance(40) {
            true => self.put(open, open, &format!("{{\n{statement}")),
            false => self.put(close, close, &format!("{statement}\n}}")),
        }
    }

    /// Takes out a loop over a list, or a `switch`, which may be what finishes a value.
    pub(super) fn no_emptying(&mut self) -> Option<String> {
        let text = self.tokens.text;
        let empties = |head: &str| {
            let head = head.trim();
            head.starts_with("for (") && head.contains(" : ")
                || head.starts_with("while (!") && head.contains(".isEmpty()")
                || head.starts_with("switch (") && !head.contains('.')
        };
        let all = statements(text).into_iter();
        let bytes = self
            .dice
            .pick(all.filter(|it| text[it.clone()].lines().next().is_some_and(empties)))?;
        Some(replaced(text, bytes, ""))
    }

    /// Leaves the values of a label unbound.
    pub(super) fn unbound(&mut self) -> Option<String> {
        let case =
            self.pick(|tokens, index| tokens.get(index) == "case" && tokens.get(index + 2) == "(")?;
        let arrow = self.tokens.closing(case + 2) + 1;
        if self.tokens.get(arrow + 1) != "{" {
            return self.put(case + 2, arrow - 1, "");
        }
        self.put(case + 2, self.tokens.closing(arrow + 1), " -> {\n}")
    }
}

/// Whether a type and a name start here.
fn starts_declaration(tokens: &Tokens, index: usize) -> bool {
    let first = tokens.get(index);
    let next = tokens.get(index + 1);
    let is_collection = ["List", "Map"].contains(&first) && next == "<";
    is_word(first) && first != "new" && (is_word(next) || next == "[" || is_collection)
}
