//! One program as it was last checked, with all that the checker saw.

use mool_front::diagnostic::arrange;
use mool_front::flow::{self, Analysis, PlaceSeen};
use mool_front::load::Loaded;
use mool_front::program::{ClassId, MethodId, Program};
use mool_front::resolve::resolve;
use mool_front::source::{FileId, SourceFile, Span};
use mool_front::usage::Transition;
use serde_json::{Value, json};

use super::positions::{BYTE_ORDER_MARK, Columns, Position, Range};

pub struct Snapshot {
    pub loaded: Loaded,
    pub program: Program,
    pub analysis: Analysis,
    /// One for each file, the root first.
    files: Vec<ClientFile>,
    columns: Columns,
}

/// A file as the client knows it.
pub struct ClientFile {
    pub uri: String,
    /// Whether the client's text starts with a byte order mark, which the loaded text never has.
    pub has_mark: bool,
}

/// One file of a snapshot.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub snapshot: &'a Snapshot,
    pub file: FileId,
}

impl Snapshot {
    pub fn new(mut loaded: Loaded, files: Vec<ClientFile>, columns: Columns) -> Self {
        let program = resolve(&loaded.files, &loaded.sources, &mut loaded.diagnostics);
        let analysis = flow::observe(&program, &mut loaded.diagnostics);
        arrange(&mut loaded.diagnostics);
        Self { loaded, program, analysis, files, columns }
    }

    /// Checks again as if a new object offered this method, so that the states of its parameters
    /// and locals are seen even before anything calls it.
    pub fn suppose_called(&mut self, id: MethodId) {
        let method = &self.program[id];
        let Some(start) = method.class.and_then(|class| self.program[class].start) else { return };
        if self.program[start].transition(id).is_none() && !self.program.is_constructor(id) {
            let offer = Transition::staying(id, &method.name, start, method.throws.is_some());
            self.program[start].transitions.push(offer);
            self.analysis = flow::observe(&self.program, &mut Vec::new());
        }
    }

    pub fn root(&self) -> &str {
        &self.files[0].uri
    }

    pub fn views(&self) -> impl Iterator<Item = View<'_>> {
        self.loaded.sources.iter().map(|(file, _)| View { snapshot: self, file })
    }

    pub fn uri(&self, file: FileId) -> &str {
        &self.files[file.0 as usize].uri
    }

    pub fn range(&self, span: Span) -> Range {
        let Range { start, end } =
            self.columns.range(&self.loaded.sources[span.file], span.range());
        let width = self.mark_width(span.file);
        Range { start: start.counting_mark(width), end: end.counting_mark(width) }
    }

    pub fn location(&self, span: Span) -> Value {
        json!({"uri": self.uri(span.file), "range": self.range(span)})
    }

    /// What the checker knows of the place whose name ends `span`.
    pub fn place_seen(&self, span: Span) -> Option<&PlaceSeen> {
        let mut places = self.analysis.observations().places.iter();
        places.find(|seen| (seen.span.file, seen.span.end) == (span.file, span.end))
    }

    pub fn text_at(&self, span: Span) -> &str {
        let text = self.loaded.sources[span.file].text();
        text.and_then(|text| text.get(span.range())).unwrap_or_default()
    }

    /// How many columns the client counts before the start of the loaded text.
    fn mark_width(&self, file: FileId) -> u32 {
        if self.files[file.0 as usize].has_mark { self.columns.width(BYTE_ORDER_MARK) } else { 0 }
    }
}

impl<'a> View<'a> {
    pub fn uri(self) -> &'a str {
        self.snapshot.uri(self.file)
    }

    pub fn text(self) -> &'a str {
        self.source().text().unwrap_or_default()
    }

    pub fn offset(self, position: Position) -> u32 {
        let position = position.ignoring_mark(self.snapshot.mark_width(self.file));
        self.snapshot.columns.offset(self.source(), position)
    }

    pub fn span(self, range: Range) -> Span {
        Span { file: self.file, start: self.offset(range.start), end: self.offset(range.end) }
    }

    /// A cursor at either end of a span touches it too.
    pub fn touches(self, span: Span, offset: u32) -> bool {
        span.file == self.file && (span.start..=span.end).contains(&offset)
    }

    pub fn class_around(self, offset: u32) -> Option<ClassId> {
        let program = &self.snapshot.program;
        program.class_ids().find(|&class| self.touches(program[class].span, offset))
    }

    fn source(self) -> &'a SourceFile {
        &self.snapshot.loaded.sources[self.file]
    }
}
