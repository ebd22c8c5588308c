//! Between byte offsets and the client's lines and columns, which count from 0.

use mool_front::source::SourceFile;
use serde::{Deserialize, Serialize};

pub const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// What a column counts.
#[derive(Clone, Copy, Default, Deserialize, Serialize)]
pub enum Columns {
    #[serde(rename = "utf-8")]
    Bytes,
    #[default]
    #[serde(rename = "utf-16")]
    Utf16Units,
    #[serde(rename = "utf-32")]
    Characters,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
pub struct Position {
    line: u32,
    character: u32,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

impl Position {
    /// The same place once a byte order mark, `width` columns wide, is put before the text.
    pub fn counting_mark(self, width: u32) -> Self {
        if self.line == 0 { Self { character: self.character + width, ..self } } else { self }
    }

    /// The reverse of [`Self::counting_mark`].
    pub fn ignoring_mark(self, width: u32) -> Self {
        let character = self.character.saturating_sub(width);
        if self.line == 0 { Self { character, ..self } } else { self }
    }
}

impl Columns {
    pub fn range(self, file: &SourceFile, bytes: std::ops::Range<usize>) -> Range {
        Range { start: self.position(file, bytes.start), end: self.position(file, bytes.end) }
    }

    fn position(self, file: &SourceFile, offset: usize) -> Position {
        let text = file.text().unwrap_or_default();
        let offset = text.floor_char_boundary(offset);
        let line = file.line(offset as u32);
        let before = &text[file.line_range(line).map_or(offset, |line| line.start)..offset];
        Position { line: line - 1, character: before.chars().map(|it| self.width(it)).sum() }
    }

    /// A position past the end of a line or of the text means that end.
    pub fn offset(self, file: &SourceFile, Position { line, character }: Position) -> u32 {
        let text = file.text().unwrap_or_default();
        let Some(line) = file.line_range(line.saturating_add(1)) else { return text.len() as u32 };
        let mut column = 0;
        let found = text[line.clone()].char_indices().find(|&(_, letter)| {
            column += self.width(letter);
            column > character
        });
        found.map_or(line.end, |(at, _)| line.start + at) as u32
    }

    pub fn width(self, letter: char) -> u32 {
        match self {
            Self::Bytes => letter.len_utf8() as u32,
            Self::Utf16Units => letter.len_utf16() as u32,
            Self::Characters => 1,
        }
    }
}
