//! The files of a program, and positions in them.

use std::ops::{Index, Range};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

/// A range of bytes in a text file, or of token numbers in a macro's input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    /// The closing token of a span that ends in a one-character one, such as a block's `}`.
    pub fn closing(self) -> Span {
        Span { start: self.end.saturating_sub(1), ..self }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Both count from 1, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// One token of a macro's input, as data that can leave rustc's thread. Brackets come in pairs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputToken {
    pub kind: InputKind,
    /// As Rust spells it, such as `r#type`, `$crate`, `"a"` or `+`. A bracket has none.
    pub text: Arc<str>,
    pub position: Position,
}

impl InputToken {
    /// Its text, or its bracket.
    pub fn spelling(&self) -> &str {
        match self.kind {
            InputKind::Open(bracket) => bracket.opener(),
            InputKind::Close(bracket) => bracket.closer(),
            _ => &self.text,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputKind {
    Word,
    /// One character. It is joint if it touches the next, as the `-` of `->` does.
    Punct {
        is_joint: bool,
    },
    Literal,
    Open(Bracket),
    Close(Bracket),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    /// What `macro_rules!` puts around a fragment. Where it matters, it groups as `(…)` does.
    Invisible,
}

impl Bracket {
    pub fn opener(self) -> &'static str {
        match self {
            Self::Round | Self::Invisible => "(",
            Self::Square => "[",
            Self::Curly => "{",
        }
    }

    pub fn closer(self) -> &'static str {
        match self {
            Self::Round | Self::Invisible => ")",
            Self::Square => "]",
            Self::Curly => "}",
        }
    }
}

#[derive(Debug)]
pub struct SourceFile {
    /// The name that diagnostics and faults show.
    pub name: String,
    content: Content,
}

#[derive(Debug)]
enum Content {
    Text { text: String, line_starts: Vec<u32> },
    Tokens(Vec<InputToken>),
}

impl SourceFile {
    pub fn from_text(name: String, text: String) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        let later_starts = (0..bytes.len()).filter(ends_line).map(|at| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(later_starts).collect();
        Self { name, content: Content::Text { text, line_starts } }
    }

    /// A macro's input, in which token `n` has the span `n..n + 1`.
    pub fn from_tokens(name: String, tokens: Vec<InputToken>) -> Self {
        Self { name, content: Content::Tokens(tokens) }
    }

    /// The tokens of a macro's input.
    pub fn tokens(&self) -> Option<&[InputToken]> {
        match &self.content {
            Content::Text { .. } => None,
            Content::Tokens(tokens) => Some(tokens),
        }
    }

    /// The text, which a macro's input does not have.
    pub fn text(&self) -> Option<&str> {
        match &self.content {
            Content::Text { text, .. } => Some(text),
            Content::Tokens(_) => None,
        }
    }

    /// The offset past its last byte, or past its last token.
    pub fn end(&self) -> usize {
        match &self.content {
            Content::Text { text, .. } => text.len(),
            Content::Tokens(tokens) => tokens.len(),
        }
    }

    pub fn line(&self, offset: u32) -> u32 {
        match &self.content {
            Content::Text { line_starts, .. } => {
                line_starts.partition_point(|&start| start <= offset) as u32
            }
            Content::Tokens(_) => self.position(offset).line,
        }
    }

    /// The bytes of a line without its line end, if the text has that line.
    pub fn line_range(&self, line: u32) -> Option<Range<usize>> {
        let Content::Text { text, line_starts } = &self.content else { return None };
        let start = *line_starts.get((line as usize).checked_sub(1)?)? as usize;
        let next = line_starts.get(line as usize).map_or(text.len(), |&next| next as usize);
        Some(start..start + text[start..next].trim_end_matches(['\n', '\r']).len())
    }

    pub fn position(&self, offset: u32) -> Position {
        match &self.content {
            Content::Text { text, line_starts } => {
                let line = self.line(offset);
                let before = text.get(line_starts[line as usize - 1] as usize..offset as usize);
                let column = before.map_or(0, |before| before.chars().count()) as u32 + 1;
                Position { line, column }
            }
            Content::Tokens(tokens) => {
                let known = tokens.get(offset as usize).or(tokens.last());
                known.map_or(Position { line: 1, column: 1 }, |token| token.position)
            }
        }
    }
}

#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    pub fn add(&mut self, file: SourceFile) -> FileId {
        self.files.push(file);
        FileId(self.files.len() as u32 - 1)
    }

    /// What the next file to be added will be called.
    pub fn next_id(&self) -> FileId {
        FileId(self.files.len() as u32)
    }

    pub fn iter(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        (0..).map(FileId).zip(&self.files)
    }

    /// `file:line`, as a run-time fault shows it.
    pub fn location(&self, span: Span) -> String {
        let file = &self[span.file];
        format!("{}:{}", file.name, file.line(span.start))
    }
}

impl From<SourceFile> for Sources {
    fn from(only: SourceFile) -> Self {
        Self { files: vec![only] }
    }
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, file: FileId) -> &SourceFile {
        &self.files[file.0 as usize]
    }
}
