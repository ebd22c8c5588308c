//! Diagnostics as text for rustc to show. It can underline only the macro's own tokens, and only
//! one place, so every other place is quoted.

use std::collections::HashMap;
use std::ops::Range;

use mool_usage::diagnostic::Diagnostic;
use mool_usage::source::{FileId, Position, Sources, Span};

use crate::input::ROOT;

/// The most characters of a source line that are quoted on either side of a place's start.
const QUOTED_WIDTH: usize = 80;

pub struct Message {
    pub text: String,
    /// The numbers of the input tokens to underline.
    pub tokens: Range<u32>,
}

/// Finds the input tokens that stand for a place in any file.
pub struct Places<'a> {
    sources: &'a Sources,
    /// The import that first named each file.
    imports: HashMap<FileId, Span>,
}

impl<'a> Places<'a> {
    /// `imports` has the string of each import, with the file that it names.
    pub fn new(sources: &'a Sources, imports: &[(Span, FileId)]) -> Self {
        let imports = imports.iter().rev().map(|&(import, file)| (file, import));
        Self { sources, imports: imports.collect() }
    }

    /// The place's own tokens, or else the path through which its file came in.
    pub fn tokens(&self, mut span: Span) -> Range<u32> {
        while span.file != ROOT {
            match self.imports.get(&span.file) {
                Some(&import) if import.file < span.file => span = import,
                _ => return 0..1,
            }
        }
        if self.sources[ROOT].text().is_some() { 0..1 } else { span.start..span.end }
    }

    /// Whether the place is among the macro's own tokens.
    pub fn is_token(&self, span: Span) -> bool {
        self.sources[span.file].text().is_none()
    }

    /// Whether the place begins with a token of the macro that is spelt so.
    pub fn is_word(&self, span: Span, word: &str) -> bool {
        let tokens = self.sources[span.file].tokens().unwrap_or_default();
        tokens.get(span.start as usize).is_some_and(|token| *token.text == *word)
    }

    pub fn message(&self, diagnostic: &Diagnostic) -> Message {
        let mut lines = vec![format!("[{}] {}", diagnostic.code.name(), diagnostic.message)];
        let label = diagnostic.label.as_deref();
        match self.quote(diagnostic.span, '^', label.unwrap_or_default()) {
            Some(quote) => lines.push(quote),
            None => lines.extend(label.map(str::to_owned)),
        }
        // rust-analyzer tells a macro neither files nor lines.
        let has_place = |(span, _): &&(Span, String)| !self.sources[span.file].name.is_empty();
        for (span, text) in diagnostic.related.iter().filter(has_place) {
            let located = || format!("{}: {text}", self.location(*span));
            lines.push(self.quote(*span, '-', text).unwrap_or_else(located));
        }
        lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
        lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
        Message { text: lines.join("\n"), tokens: self.tokens(diagnostic.span) }
    }

    fn location(&self, span: Span) -> String {
        let file = &self.sources[span.file];
        let Position { line, column } = file.position(span.start);
        format!("{}:{line}:{column}", file.name)
    }

    /// A place in a text file, with its line and a mark under it.
    fn quote(&self, span: Span, mark: char, label: &str) -> Option<String> {
        let (before, after) =
            self.sources[span.file].text()?.split_at_checked(span.range().start)?;
        let in_line = |character: &char| !matches!(character, '\n' | '\r');
        let visible = |character: char| if character.is_control() { ' ' } else { character };
        let lead: Vec<char> = before.chars().rev().take_while(in_line).take(QUOTED_WIDTH).collect();
        let lead: String = lead.into_iter().rev().map(visible).collect();
        let lead = lead.trim_start();
        let rest: String = after.chars().take_while(in_line).take(QUOTED_WIDTH).collect();
        let marked = rest.char_indices().take_while(|(at, _)| *at < span.range().len()).count();
        let rest: String = rest.chars().map(visible).collect();
        let indent = " ".repeat(lead.chars().count());
        let marks = mark.to_string().repeat(marked.max(1));
        let quote =
            format!("{}\n  | {lead}{rest}\n  | {indent}{marks} {label}", self.location(span));
        Some(quote.trim_end().to_owned())
    }
}
