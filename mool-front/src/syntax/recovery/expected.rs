//! The message when nothing more is known: what may come here, and what came.

use mool_usage::syntax::advice::FORMS_OF_STATE;

use super::{Construct, Diagnosis, Recovery};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::token::Kind::{self, *};

/// Phrases that stand for many tokens, each with one token that may come only where all may.
const PHRASES: [(Kind, &str); 6] = [
    (BrokenStmt, "a statement"),
    (Number, "an expression"),
    (Import, "`class`, `enum`, `extern` or `import`"),
    (Sync, "a field or a method"),
    (Percent, "an operator"),
    (Int, "a type"),
];

impl Recovery<'_> {
    pub(super) fn unexpected(&mut self) -> Diagnosis {
        let at = self.at;
        let expected = self.expected();
        let message = format!("expected {expected}, found {}", self.found(at));
        // What is missing at the end of a line is shown there, not at the start of the next.
        let is_cut_short = at == self.list.len() || self.starts_line(at) && at > self.unit.start;
        let span = if is_cut_short { self.gap(at) } else { self.span(at) };
        let mut error =
            Diagnostic::new(Code::Syntax, span, message).label(format!("expected {expected}"));
        if expected == "a state" {
            error = error.note(FORMS_OF_STATE);
        }
        if self.is(self.before(1), Throws) && self.unit.construct == Construct::Member {
            error = error.note("an error is a `string`, an enum or an extern type");
        }
        Diagnosis { error: Some(error), edit: None }
    }

    fn expected(&mut self) -> std::string::String {
        let at = self.at;
        let phrase = PHRASES.into_iter().find(|&(witness, _)| self.accepts(at, witness));
        let phrase = phrase.or_else(|| self.accepts_state(at).then_some((Star, "a state")));
        let mut choices = Vec::new();
        match phrase {
            Some((Percent, _)) => {
                let closers = [CloseParen, CloseBracket, Comma, Semicolon].into_iter();
                choices.extend(closers.filter(|&kind| self.accepts(at, kind)).map(describe));
                choices.push("an operator".to_owned());
            }
            Some((_, phrase)) => choices.push(phrase.to_owned()),
            None => {
                let names = self.accepts(at, Ident);
                let all =
                    [Ident, Text, Type].iter().chain(Kind::WORDS).chain(Kind::SYMBOLS).copied();
                let mut fitting: Vec<Kind> = all.filter(|&kind| self.accepts(at, kind)).collect();
                let ends = fitting.contains(&Semicolon);
                fitting.retain(|&kind| match kind {
                    Question | OpenBracket | Star => false,
                    CloseBrace | Colon => !ends,
                    _ => kind == Ident || !(names && kind.is_name()),
                });
                choices.extend(fitting.into_iter().map(describe));
            }
        }
        match choices.split_last() {
            Some((last, [])) => last.clone(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
            None => "something else".to_owned(),
        }
    }

    pub(super) fn found(&self, at: usize) -> std::string::String {
        let text = self.text(at);
        match self.kind(at) {
            None => "the end of the input".to_owned(),
            Some(kind @ (Number | Text)) => describe(kind),
            Some(Stray) => match text.chars().next().unwrap_or_default() {
                '“' | '”' | '„' | '‘' | '’' => format!("the curly quote `{text}`"),
                '`' => "a backtick".to_owned(),
                plain if plain.is_ascii_graphic() => format!("`{plain}`"),
                other if other.escape_debug().len() > 1 => {
                    format!("the character U+{:04X}", other as u32)
                }
                other => format!("`{other}` (U+{:04X})", other as u32),
            },
            Some(kind) if Kind::WORDS.contains(&kind) && !kind.is_name() => {
                format!("the keyword `{text}`")
            }
            Some(_) if text.chars().count() > 40 => "a name".to_owned(),
            Some(_) => format!("`{text}`"),
        }
    }
}

fn describe(kind: Kind) -> std::string::String {
    match kind {
        Ident => "a name".to_owned(),
        Number => "a number".to_owned(),
        Text => "a string".to_owned(),
        _ => format!("`{}`", kind.spelling().unwrap_or("type")),
    }
}
