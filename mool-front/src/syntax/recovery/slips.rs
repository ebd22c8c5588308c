//! Slips of one token: left out, put in, mistyped, or a keyword used as a name.

use super::{Construct, Diagnosis, Edit, HORIZON, Recovery};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::token::Kind::{self, *};
use crate::syntax::token::Token;
use crate::wording;

/// What people leave out or mistype, the likeliest first.
const MARKS: [Kind; 14] = [
    CloseParen,
    Greater,
    CloseBracket,
    Comma,
    Plus,
    Semicolon,
    Where,
    Arrow,
    OpenParen,
    Assign,
    Colon,
    Dot,
    CloseBrace,
    OpenBrace,
];

/// What can follow a name where it is declared, or offered in a usage.
const AFTER_A_NEW_NAME: [Kind; 9] =
    [Assign, Semicolon, OpenParen, OpenBrace, Comma, CloseParen, Colon, Plus, CloseBrace];

impl Recovery<'_> {
    pub(super) fn slip(&mut self) -> Option<Diagnosis> {
        self.missing_semicolon()
            .or_else(|| self.misspelt_keyword())
            .or_else(|| self.keyword_as_name())
            .or_else(|| self.wrong_mark())
    }

    /// How far a guess must parse: into what follows the statement, or to the horizon.
    pub(super) fn far_enough(&self) -> usize {
        let ends = |&at: &usize| matches!(self.kind(at), Some(Semicolon | OpenBrace | CloseBrace));
        let end = (self.at..self.at + HORIZON).find(ends).map_or(self.at + HORIZON, |end| end + 1);
        end.max(self.at + 3)
    }

    pub(super) fn missing_semicolon(&mut self) -> Option<Diagnosis> {
        let places = [self.at, self.before(1)].into_iter();
        let line_starts =
            places.filter(|&at| at > self.unit.start && at <= self.at && self.starts_line(at));
        let edits = line_starts.map(|at| self.inserting(at, &[Semicolon])).collect();
        let least =
            if self.unit.construct == Construct::State { self.far_enough() } else { self.at + 1 };
        let edit = self.best(edits, least)?;
        Diagnosis::mend(self.left_out(&edit), edit)
    }

    fn keyword_as_name(&mut self) -> Option<Diagnosis> {
        self.keyword_as_name_at(self.at).or_else(|| self.keyword_as_name_at(self.before(1)))
    }

    /// Each keyword is reported once, however often it names something.
    fn keyword_as_name_at(&mut self, at: usize) -> Option<Diagnosis> {
        let token = *self.list.get(at)?;
        if !token.kind.is_word() || token.kind.is_name() {
            return None;
        }
        let is_reported = self.keywords_as_names.contains(&token.kind);
        // Anywhere else, the keyword is more likely meant as one.
        let is_declared = at == self.at
            && self.kind(at + 1).is_some_and(|next| AFTER_A_NEW_NAME.contains(&next))
            && !self.accepts(at, Number);
        if !is_reported && (!is_declared || token.starts_line) {
            return None;
        }
        let word = token.kind.spelling()?;
        let name = Token { kind: Ident, value: self.tokens.intern(word), ..token };
        let renaming = Edit { replaced: at..at + 1, with: vec![name] };
        let edit = self.best(vec![renaming], self.far_enough())?;
        if is_reported {
            return Some(Diagnosis { error: None, edit: Some(edit) });
        }
        self.keywords_as_names.push(token.kind);
        let mut help = format!("choose another name, such as `{word}_`");
        if self.names_rust_method(token.kind) {
            help += &format!(", and bind it to the Rust method: `{word}_(…) = \"{word}\";`");
        }
        let error = self.error(at..at + 1, format!("`{word}` is a keyword, and cannot be a name"));
        Diagnosis::mend(error.help(help), edit)
    }

    /// Whether an extern class has a method named `keyword` that lacks an `= "name"`. The whole
    /// file is searched, since the error may be at a usage or a call that comes first.
    fn names_rust_method(&self, keyword: Kind) -> bool {
        let mut in_extern_class = false;
        // Whether the current member is a method of that name, with no `=` so far.
        let mut is_unbound = false;
        // Brackets inside the member, which may hold a usage with a `;` of its own.
        let mut depth = 0;
        for (at, token) in self.list.iter().enumerate() {
            if is_unbound {
                depth += token.kind.nesting();
                if depth < 0 || depth == 0 && token.kind == Semicolon {
                    return true;
                }
                is_unbound = token.kind != Assign;
            } else if token.kind == keyword && self.is(at + 1, OpenParen) {
                is_unbound = in_extern_class;
            } else if token.kind.begins_item() && self.is_name(at + 1) {
                in_extern_class = token.kind == Class && self.is(at.wrapping_sub(1), Extern);
            }
        }
        false
    }

    pub(super) fn misspelt_keyword(&mut self) -> Option<Diagnosis> {
        let mut edits = Vec::new();
        for at in [self.at, self.before(1), self.before(2), self.unit.start] {
            if self.is(at, Ident) && self.text(at).len() > 1 {
                let words = Kind::WORDS.iter().filter_map(|&kind| Some((kind.spelling()?, kind)));
                let spelt: Vec<_> = words
                    .chain([("finally", Finally), ("for", For)])
                    .filter(|&(_, kind)| self.accepts(at, kind))
                    .collect();
                if let Some((_, meant)) = wording::closest(self.text(at), spelt)
                    && meant != Mu
                    && !matches!(self.text(at), "finally" | "for")
                {
                    edits.push(self.replacing(at..at + 1, meant));
                }
            }
        }
        let edit = self.best(edits, self.far_enough())?;
        let at = edit.replaced.start;
        let meant = self.tokens.text(edit.with[0]);
        let error = self.error(at..at + 1, format!("`{}` is not a keyword", self.text(at)));
        Diagnosis::mend(
            error.help(format!("did you mean `{meant}`?")).fix(self.span(at), meant),
            edit,
        )
    }

    fn wrong_mark(&mut self) -> Option<Diagnosis> {
        let edits = self.mark_edits();
        let edit = self.best(edits, self.far_enough())?;
        let at = edit.replaced.start;
        let error = match edit.with.first().and_then(|token| token.kind.spelling()) {
            Some(_) if edit.replaced.is_empty() => self.left_out(&edit),
            Some(meant) => {
                let message = format!("expected `{meant}`, found {}", self.found(at));
                self.error(at..at + 1, message)
                    .help(format!("write `{meant}`"))
                    .fix(self.span(at), meant)
            }
            None => {
                let error = self.error(
                    at..at + 1,
                    format!("unexpected {}", self.found(at).trim_start_matches("the ")),
                );
                error.help("remove it").fix(self.span(at), "")
            }
        };
        // Whether the edit may be applied. If not, a wrong guess could give false errors later.
        let is_harmless = match (self.unit.construct, edit.with.first().map(|token| token.kind)) {
            (Construct::State, Some(_)) | (Construct::Item, _) => true,
            (_, Some(Arrow | OpenBrace | CloseBrace)) => true,
            (Construct::Member, Some(Comma | CloseParen)) => true,
            (_, Some(kind)) => kind == Semicolon && self.mends_braces(&edit),
            (_, None) if self.is(at, Comma) => at < self.at,
            (_, None) if self.is(at, Semicolon) => at < self.at || at == self.unit.start,
            (_, None) => at == self.unit.start && self.mends_braces(&edit),
        };
        if is_harmless { Diagnosis::mend(error, edit) } else { Diagnosis::skip(error) }
    }

    /// The edits that add, remove or replace one punctuation mark. One that touches a brace must
    /// bring the item's braces closer to balance.
    fn mark_edits(&mut self) -> Vec<Edit> {
        let at = self.at;
        let before = self.before(1);
        let surplus = self.brace_surplus();
        let helps = |change: i32| change == 0 || (surplus + change).abs() < surplus.abs();
        let is_in_body = self.is_in_body();
        let may_define = !self.accepts(at, Ident);
        // Between two operands almost anything would parse, so nothing is a safe guess.
        let marks = MARKS
            .iter()
            .filter(|kind| !(is_in_body && matches!(kind, Plus | Comma | Assign | Dot | Greater)));
        let is_operand = |kind: Kind| kind.is_name() || matches!(kind, Number | Text | OpenParen);
        let may_end =
            !is_in_body || self.is(before, CloseParen) || !self.kind(at).is_some_and(is_operand);
        let marks = marks.filter(|&&kind| kind != Semicolon || may_end);
        let marks = marks.filter(|&&kind| kind != Where || may_define);
        let mut edits = Vec::new();
        if at > self.unit.start || self.unit.construct != Construct::Statement {
            let inserted = marks.clone().filter(|kind| helps(kind.brace_nesting()));
            edits.extend(inserted.map(|&kind| self.inserting(at, &[kind])));
        }
        if let Some(found) =
            self.kind(at).filter(|&kind| kind == Stray || Kind::SYMBOLS.contains(&kind))
        {
            // Without its `;`, an unfinished statement would run on into the next.
            let is_end = found == Semicolon
                && at > self.unit.start
                && !self.is(before, CloseBrace)
                && (is_in_body || self.starts_line(at + 1));
            let is_operand_missing = is_in_body && found != Stray && self.is_operator(before);
            if !is_end && !is_operand_missing {
                if helps(-found.brace_nesting()) {
                    edits.push(Self::deleting(at..at + 1));
                }
                let fitting =
                    marks.filter(|kind| helps(kind.brace_nesting() - found.brace_nesting()));
                edits.extend(fitting.map(|&kind| self.replacing(at..at + 1, kind)));
            }
        }
        // A separator that ends a list, or a `;` between two definitions.
        for back in [before, self.before(2), self.before(3)] {
            let is_separator = match self.kind(back) {
                Some(Comma) => back == before,
                Some(Plus) => back == before && !is_in_body,
                Some(Semicolon) => {
                    !is_in_body && self.is(back + 2, Assign)
                        || self.is(back + 1, Where)
                        || back == before && self.is(at, Else)
                }
                _ => false,
            };
            if is_separator {
                edits.push(Self::deleting(back..back + 1));
            }
        }
        edits
    }

    fn is_operator(&self, at: usize) -> bool {
        self.kind(at).is_some_and(|kind| {
            kind.is_binary_operator() || kind.is_update() || matches!(kind, Assign | Dot | Not)
        })
    }

    pub(super) fn left_out(&self, edit: &Edit) -> Diagnostic {
        let at = edit.replaced.start;
        let kind = edit.with[0].kind;
        let mark = kind.spelling().unwrap_or_default();
        let text = match kind {
            Plus | Assign | Arrow | Where => format!(" {mark}"),
            _ => mark.to_owned(),
        };
        let message = format!("expected `{mark}`, found {}", self.found(at));
        let error = Diagnostic::new(Code::Syntax, self.gap(at), message)
            .label(format!("expected `{mark}`"))
            .help(format!("add `{mark}`"))
            .fix(self.gap(at), text);
        match self.opener(at) {
            Some(open) if kind.nesting() < 0 => error.related(self.span(open), "to close this"),
            _ => error,
        }
    }
}
