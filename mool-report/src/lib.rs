//! Diagnostics as text, for the command and for build scripts.
//!
//! This crate is an internal part of `mool2rust` and `mool-build`, which pin its exact version.
//! Its items are not a stable interface.
#![doc(hidden)]

mod excerpt;
#[cfg(test)]
mod tests;

use annotate_snippets::{
    Annotation, AnnotationKind, Group, Level, Origin, Patch, Renderer, Snippet,
};
use excerpt::Excerpt;
use mool_usage::diagnostic::{Code, Diagnostic, Fix};
use mool_usage::source::{Sources, Span};

/// Bytes of one message, label or note, past which its middle is left out.
const LONGEST_MESSAGE: usize = 4_000;
/// The renderer follows each path with a position that it counts in the excerpt, which may be
/// clipped. So the path holds the true one, and the rest of its line is cut at this character.
const END_OF_HEADING: char = '\u{1}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Colour,
}

/// All the diagnostics, then a line that says where to read more. Empty if there are none.
pub fn render_all(sources: &Sources, diagnostics: &[Diagnostic], style: Style) -> String {
    let mut text: String =
        diagnostics.iter().map(|diagnostic| render(sources, diagnostic, style) + "\n\n").collect();
    let first = diagnostics.iter().find(|first| first.is_error()).or(diagnostics.first());
    text.extend(first.map(|first| pointer_to_explain(first.code, diagnostics)));
    text
}

/// One diagnostic, without a final line end.
pub fn render(sources: &Sources, diagnostic: &Diagnostic, style: Style) -> String {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(printable(&diagnostic.message)).id(diagnostic.code.name());
    let mut group = with_source(Group::with_title(title), sources, diagnostic);
    group =
        group.elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note))));

    let mut suggestion = None;
    if let Some(help) = diagnostic.help.as_deref().map(printable) {
        match diagnostic.fix.as_ref().and_then(|fix| patch(sources, fix)) {
            Some(patch) => suggestion = Some(Level::HELP.secondary_title(help).element(patch)),
            None => group = group.element(Level::HELP.message(help)),
        }
    }
    let renderer = match style {
        Style::Plain => Renderer::plain(),
        Style::Colour => Renderer::styled(),
    };
    let text = renderer.render(&std::iter::once(group).chain(suggestion).collect::<Vec<_>>());
    let lines = text.lines().filter_map(|line| line.split(END_OF_HEADING).next());
    lines.collect::<Vec<_>>().join("\n")
}

/// Text that is safe to show on a terminal: it holds no control character but the line end.
pub fn printable(text: &str) -> String {
    if text.len() > LONGEST_MESSAGE {
        let kept = LONGEST_MESSAGE / 4;
        let head = &text[..text.floor_char_boundary(kept)];
        let tail = &text[text.ceil_char_boundary(text.len() - kept)..];
        return format!("{}…{}", printable(head), printable(tail));
    }
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '\n' => shown.push(letter),
            _ if disturbs_terminal(letter) => shown.extend(letter.escape_default()),
            _ => shown.push(letter),
        }
    }
    shown
}

fn disturbs_terminal(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn pointer_to_explain(code: Code, all: &[Diagnostic]) -> String {
    let name = code.name();
    if all.iter().all(|other| other.code == code) {
        format!("For more, run `mool2rust explain {name}`.\n")
    } else {
        format!(
            "For more on a code, run `mool2rust explain CODE`, as in `mool2rust explain {name}`.\n"
        )
    }
}

fn with_source<'a>(mut group: Group<'a>, sources: &Sources, diagnostic: &Diagnostic) -> Group<'a> {
    let related = diagnostic.related.iter().map(|(span, label)| (*span, Some(label)));
    let marks: Vec<(Span, Option<&String>)> =
        std::iter::once((diagnostic.span, diagnostic.label.as_ref())).chain(related).collect();
    let spans: Vec<Span> = marks.iter().map(|(span, _)| *span).collect();

    for excerpt in Excerpt::covering(sources, &spans) {
        let lead = spans[excerpt.marks[0].0];
        let file = &sources[lead.file];
        let path = printable(&file.name).replace('\n', "\\n");
        let annotations = excerpt.marks.into_iter().map(|(number, range)| -> Annotation<'a> {
            let kind = if number == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(range).label(marks[number].1.map(|label| printable(label)))
        });
        let at = file.position(lead.start);
        if file.text().is_none_or(str::is_empty) {
            let origin = Origin::path(path).line(at.line as usize).char_column(at.column as usize);
            group = group.element(origin);
            continue;
        }
        let heading = format!("{path}:{}:{}{END_OF_HEADING}", at.line, at.column);
        let snippet = Snippet::source(excerpt.text).line_start(excerpt.first_line as usize);
        group = group.element(snippet.path(heading).annotations(annotations));
    }
    group
}

/// The edit on its line, if it is small enough to take in at a glance.
fn patch<'a>(sources: &Sources, fix: &Fix) -> Option<Snippet<'a, Patch<'a>>> {
    let mut excerpt = Excerpt::covering(sources, &[fix.span]).pop()?;
    let (_, range) = excerpt.marks.pop()?;
    let is_small = !excerpt.clipped
        && excerpt.text.lines().count() == 1
        && range.len() == fix.span.range().len()
        && printable(&fix.replacement) == fix.replacement;
    is_small.then(|| {
        Snippet::source(excerpt.text)
            .line_start(excerpt.first_line as usize)
            .patch(Patch::new(range, fix.replacement.clone()))
    })
}
