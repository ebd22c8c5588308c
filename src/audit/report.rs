//! Turns findings into diagnostics, and leaves out those that a comment silences.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use mool_audit::{Finding, Kind, Place};
use mool_front::diagnostic::{Code, Diagnostic};
use mool_front::source::{FileId, InputKind, InputToken, Position, SourceFile, Sources, Span};

/// The paths in MIR start from `workspace_root`, where cargo runs rustc.
pub fn diagnostics(findings: Vec<Finding>, workspace_root: &Path) -> (Sources, Vec<Diagnostic>) {
    let mut files = Files {
        workspace_root,
        here: env::current_dir().unwrap_or_default(),
        sources: Sources::default(),
        ids: HashMap::new(),
    };
    // Diagnostics are shown in the order in which their files were added, so these come first.
    let spans: Vec<Span> = findings.iter().map(|it| files.span_or_position(&it.place)).collect();

    let mut diagnostics = Vec::new();
    for (finding, mut span) in findings.into_iter().zip(spans) {
        let Finding { kind, mut place, is_at_last_macro, message, label, related, notes, help } =
            finding;
        if is_at_last_macro && let Some(call) = last_macro(&files.sources[span.file], &place) {
            (span, place) = (files.span_or_position(&call), call);
        }
        let code = match kind {
            Kind::Unfinished => Code::Unfinished,
            Kind::Untracked => Code::Untracked,
        };
        if is_silenced(&files.sources[span.file], place.start.0, code) {
            continue;
        }
        let mut diagnostic =
            Diagnostic { label, notes, help, ..Diagnostic::new(code, span, message) };
        for (place, text) in related {
            diagnostic = match files.span(&place) {
                Some(span) => diagnostic.related(span, text),
                None => diagnostic.note(format!("{}:{}: {text}", place.file, place.start.0)),
            };
        }
        diagnostics.push(diagnostic);
    }
    (files.sources, diagnostics)
}

/// The name of the last macro that begins a line of `block`, among the lines that are least indented.
fn last_macro(file: &SourceFile, block: &Place) -> Option<Place> {
    let lines = (1..).zip(file.text()?.lines());
    let inside = lines.filter(|(number, _)| (block.start.0 + 1..=block.end.0).contains(number));
    let calls = inside.filter_map(|(number, line)| {
        let (name, _) = line.trim_start().split_once('!')?;
        let is_path = name.chars().all(|it| it.is_alphanumeric() || "_:".contains(it));
        let start = line.chars().take_while(|it| it.is_whitespace()).count() as u32 + 1;
        let end = start + name.chars().count() as u32 + 1;
        (is_path && !name.is_empty()).then_some((number, start, end))
    });
    let (line, start, end) = calls.max_by_key(|&(line, start, _)| (Reverse(start), line))?;
    Some(Place { file: block.file.clone(), start: (line, start), end: (line, end) })
}

struct Files<'a> {
    workspace_root: &'a Path,
    here: PathBuf,
    sources: Sources,
    /// By the name in MIR. A file that cannot be read has no id.
    ids: HashMap<String, Option<FileId>>,
}

impl Files<'_> {
    /// There is none if the file cannot be read, or has become shorter.
    fn span(&mut self, place: &Place) -> Option<Span> {
        let file = self.open(&place.file)?;
        let start = offset(&self.sources[file], place.start)?;
        let end = offset(&self.sources[file], place.end)?.max(start);
        Some(Span { file, start, end })
    }

    /// Without the text, a finding is still shown, at its line and column.
    fn span_or_position(&mut self, place: &Place) -> Span {
        self.span(place).unwrap_or_else(|| {
            let tokens = [place.start, place.end].map(|(line, column)| InputToken {
                kind: InputKind::Word,
                text: "".into(),
                position: Position { line, column },
            });
            let file = SourceFile::from_tokens(self.shown_name(&place.file), tokens.into());
            Span { file: self.sources.add(file), start: 0, end: 1 }
        })
    }

    fn open(&mut self, name: &str) -> Option<FileId> {
        if let Some(&id) = self.ids.get(name) {
            return id;
        }
        let text = fs::read_to_string(self.workspace_root.join(name)).ok();
        let file =
            text.map(|it| SourceFile::from_text(self.shown_name(name), as_rustc_counts(&it)));
        let id = file.map(|file| self.sources.add(file));
        self.ids.insert(name.to_owned(), id);
        id
    }

    /// A path that leads to the file from the current folder.
    fn shown_name(&self, name: &str) -> String {
        let path = self.workspace_root.join(name);
        path.strip_prefix(&self.here).unwrap_or(&path).display().to_string()
    }
}

/// For rustc a byte order mark takes no column, and a CR alone ends no line.
fn as_rustc_counts(text: &str) -> String {
    text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', " ")
}

fn offset(file: &SourceFile, (line, column): (u32, u32)) -> Option<u32> {
    let bytes = file.line_range(line)?;
    let mut letters = file.text()?[bytes.clone()].char_indices();
    let letter = letters.nth((column as usize).saturating_sub(1));
    Some(letter.map_or(bytes.end, |(at, _)| bytes.start + at) as u32)
}

/// Whether `// mool: allow(CODE)` is among the lines of comment just above `line`.
fn is_silenced(file: &SourceFile, line: u32, code: Code) -> bool {
    let above = (1..line).rev().map_while(|line| file.text()?.get(file.line_range(line)?));
    let mut comments = above.map_while(|text| text.trim_start().strip_prefix("//"));
    comments.any(|comment| {
        allowed_codes(comment)
            .is_some_and(|codes| codes.split(',').any(|it| it.trim() == code.name()))
    })
}

fn allowed_codes(comment: &str) -> Option<&str> {
    let call = comment.trim_start().strip_prefix("mool:")?.trim_start();
    Some(call.strip_prefix("allow(")?.split_once(')')?.0)
}

#[cfg(test)]
mod tests {
    use mool_report::Style;

    use super::*;

    fn finding(kind: Kind, file: &str, line: u32, columns: (u32, u32)) -> Finding {
        Finding {
            kind,
            place: Place {
                file: file.to_owned(),
                start: (line, columns.0),
                end: (line, columns.1),
            },
            is_at_last_macro: false,
            message: "lost".to_owned(),
            label: None,
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
        }
    }

    fn report(text: &str, findings: Vec<Finding>) -> (Sources, Vec<Diagnostic>) {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("a.rs"), text).unwrap();
        diagnostics(findings, folder.path())
    }

    #[test]
    fn a_comment_silences_its_code_on_the_next_line_of_code_only() {
        let text = "\
            // mool: allow(unfinished) the server rolls back,\n\
            // as its manual says\n\
            three();\n\
            four(); // mool: allow(unfinished)\n\
            five();\n\
            \t//mool:allow(untracked): why not\n\
            seven();\n\
            // mool: allow(untracked, unfinished)\n\
            nine();\n\
            // mool: allow(unfinished)\n\
            \n\
            twelve();\n";
        let lines_left = |kind| {
            let findings = [3, 4, 5, 7, 9, 12].map(|line| finding(kind, "a.rs", line, (1, 2)));
            let (sources, left) = report(text, findings.into());
            Vec::from_iter(left.iter().map(|it| sources[it.span.file].line(it.span.start)))
        };
        assert_eq!(lines_left(Kind::Unfinished), [4, 5, 7, 12]);
        assert_eq!(lines_left(Kind::Untracked), [3, 4, 5, 12]);
    }

    #[test]
    fn a_place_without_text_keeps_its_line_and_column() {
        let mut in_std = finding(Kind::Unfinished, "a.rs", 1, (1, 2));
        let gone = finding(Kind::Untracked, "gone.rs", 7, (3, 9));
        in_std.related.push((gone.place.clone(), "made here".to_owned()));
        let past_the_end = finding(Kind::Untracked, "a.rs", 40, (2, 3));
        let (sources, found) = report("one();\n", vec![in_std, gone, past_the_end]);
        let shown = mool_report::render_all(&sources, &found, Style::Plain);
        for part in ["note: gone.rs:7: made here", "gone.rs:7:3", "a.rs:40:2"] {
            assert!(shown.contains(part), "{shown}");
        }
    }
}
