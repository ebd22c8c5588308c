//! Copies the tokens in order, with the comments and blank lines between them.
//!
//! A comment stays between the same two tokens. One that begins a line still does, and one that
//! ends a line of code stays with that code.

use mool_front::syntax::lexer::comment_length;
use mool_front::syntax::rust_literals;
use mool_front::syntax::token::{Kind, Token};

use super::printer::{INDENT, Piece};

/// What the style puts between two tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Spaces(usize),
    /// A space, before something that is not indented if a comment moves it to the next line.
    Level,
    /// A line end if the group does not fit, and this many spaces if it does.
    Break(usize),
    /// As `Break(1)`, but a blank line that was written here is kept.
    Entry,
    /// A line end, and never a blank line.
    Line,
    /// A line end, and a blank line if one was written.
    Paragraph,
    BlankLine,
}

pub const GLUE: Gap = Gap::Spaces(0);
pub const SPACE: Gap = Gap::Spaces(1);

struct Comment<'a> {
    text: &'a str,
    lines_before: usize,
    lines_after: usize,
}

pub struct Writer<'a> {
    text: &'a str,
    tokens: &'a [Token],
    next: usize,
    /// The gap before the next token, until it has been written.
    gap: Option<Gap>,
    pieces: Vec<Piece<'a>>,
}

impl<'a> Writer<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token]) -> Self {
        Self { text, tokens, next: 0, gap: Some(Gap::Line), pieces: Vec::new() }
    }

    pub fn finish(mut self) -> Vec<Piece<'a>> {
        self.gap(Gap::Line).write_gap(false);
        self.pieces
    }

    pub fn peek(&self) -> Option<Kind> {
        self.tokens.get(self.next).map(|token| token.kind)
    }

    /// The next token as it is written.
    pub fn written(&self) -> &'a str {
        let token = self.tokens[self.next];
        self.slice(token.start, token.end)
    }

    pub fn slice(&self, start: u32, end: u32) -> &'a str {
        &self.text[start as usize..end as usize]
    }

    pub fn gap(&mut self, gap: Gap) -> &mut Self {
        self.gap = self.gap.map(|_| gap);
        self
    }

    pub fn space(&mut self) -> &mut Self {
        self.gap(SPACE)
    }

    /// Copies the next token. The one after it will touch it, unless a gap is set.
    pub fn token(&mut self) -> &mut Self {
        self.write_gap(false);
        self.pieces.push(Piece::Text(self.written()));
        self.next += 1;
        self.gap = Some(GLUE);
        self
    }

    /// Copies the next token, which is a piece of Rust. Its later lines move with its first.
    pub fn rust(&mut self) -> &mut Self {
        self.write_gap(false);
        let token = self.tokens[self.next];
        let lines = rust_lines(self.written());
        let margin = match token.kind {
            // These stand in the middle of a line, which says nothing of their own margin.
            Kind::Values => lines[1..].iter().filter_map(|line| indentation(line)).min(),
            _ => Some(token.indent.into()),
        };
        for (number, line) in lines.into_iter().enumerate() {
            if number > 0 {
                self.pieces.push(Piece::Line);
            }
            if let Some(indent) = indentation(line) {
                let code = line.trim_start_matches([' ', '\t']);
                let indent = indent.saturating_sub(margin.unwrap_or(0));
                self.pieces.extend([Piece::Spaces(indent), Piece::Text(code)]);
            }
        }
        self.next += 1;
        self.gap = Some(GLUE);
        self
    }

    /// Copies the next token if it is of a kind that may be left out here.
    pub fn optional(&mut self, kind: Kind) -> &mut Self {
        if self.peek() == Some(kind) { self.token() } else { self }
    }

    /// Writes a group that begins at the next token.
    pub fn group(&mut self, content: impl FnOnce(&mut Self)) -> &mut Self {
        self.write_gap(false);
        self.group_with_gap(content)
    }

    /// Writes a group that includes the gap before the next token.
    pub fn group_with_gap(&mut self, content: impl FnOnce(&mut Self)) -> &mut Self {
        self.pieces.push(Piece::Open);
        content(self);
        self.pieces.push(Piece::Close);
        self
    }

    pub fn indented(&mut self, content: impl FnOnce(&mut Self)) -> &mut Self {
        self.pieces.push(Piece::Indent);
        content(self);
        self.pieces.push(Piece::Dedent);
        self
    }

    /// Copies two brackets around indented content, with `gap` inside each.
    pub fn bracketed(&mut self, gap: Gap, content: impl FnOnce(&mut Self)) -> &mut Self {
        self.token().gap(gap);
        self.pieces.push(Piece::Indent);
        let first = self.next;
        content(self);
        let is_empty = self.next == first && !self.trivia().contains('/');
        self.gap = Some(if is_empty { GLUE } else { gap });
        self.write_gap(true);
        self.token()
    }

    /// The white space and comments before the next token.
    fn trivia(&self) -> &'a str {
        let start = self.next.checked_sub(1).map_or(0, |last| self.tokens[last].end);
        self.slice(
            start,
            self.tokens.get(self.next).map_or(self.text.len() as u32, |next| next.start),
        )
    }

    /// With `closes`, the comments are the last of the indented content.
    fn write_gap(&mut self, closes: bool) {
        let Some(gap) = self.gap.take() else { return };
        let (comments, last_lines) = comments(self.trivia());
        let may_break = !matches!(gap, Gap::Spaces(_) | Gap::Level);
        let is_last = closes || self.peek().is_none();

        // Those on the line of the token before stay with it, unless the next is on that line too.
        let on_line = comments.iter().take_while(|comment| comment.lines_before == 0).count();
        let leads_on = on_line == comments.len() && last_lines == 0 && may_break && !is_last;
        let (trailing, leading) =
            comments.split_at(if self.next == 0 || leads_on { 0 } else { on_line });
        let mut must_end_line = false;
        for (number, comment) in trailing.iter().enumerate() {
            let is_remark = comment.text.starts_with("//");
            must_end_line = is_remark || may_break && comment.lines_after > 0;
            let is_opened =
                matches!(self.tokens[self.next - 1].kind, Kind::OpenParen | Kind::OpenBracket);
            if is_remark {
                self.pieces.extend([Piece::Remark(" "), Piece::Remark(comment.text)]);
            } else {
                self.pieces.push(Piece::Spaces(usize::from(number > 0 || !is_opened)));
                self.comment(comment.text, false);
            }
        }

        let mut before = Before { gap, is_first: true, must_end_line };
        let is_continued = matches!(gap, Gap::Spaces(_)) && !closes;
        if is_continued {
            self.pieces.push(Piece::Indent);
        }
        for comment in leading {
            let is_tall = may_break && before.is_first && comment.text.contains(['\n', '\r']);
            before.must_end_line |= comment.lines_before > 0 || is_tall;
            let may_be_blank = !before.is_first
                || gap.keeps_blank()
                || is_last && gap == Gap::Line && self.follows_content();
            self.separate(before, comment.lines_before > 1 && may_be_blank);
            self.comment(comment.text, before.must_end_line || before.is_first && gap.is_line());
            let must_end_line = comment.lines_after > 0 || comment.text.starts_with("//");
            before = Before { gap: SPACE, is_first: false, must_end_line };
        }

        if closes {
            self.pieces.push(Piece::Dedent);
        }
        if is_last && !leading.is_empty() && may_break {
            before.must_end_line = true;
        }
        let is_word_next = !matches!(
            self.peek(),
            Some(Kind::Comma | Kind::Semicolon | Kind::CloseParen | Kind::CloseBracket | Kind::Dot)
        );
        if before.is_first && !trailing.is_empty() && gap == GLUE && is_word_next {
            before.gap = SPACE;
        }
        let may_be_blank = !is_last && (!before.is_first || gap.keeps_blank());
        self.separate(before, last_lines > 1 && may_be_blank);
        if is_continued {
            self.pieces.push(Piece::Dedent);
        }
    }

    fn follows_content(&self) -> bool {
        self.next > 0 && self.tokens[self.next - 1].kind != Kind::OpenBrace
    }

    fn separate(&mut self, before: Before, is_blank: bool) {
        if self.next == 0 && before.is_first {
            return;
        }
        if before.must_end_line || before.gap.is_line() || is_blank {
            let count = 1 + usize::from(is_blank || before.gap == Gap::BlankLine);
            return self.pieces.extend(std::iter::repeat_n(Piece::Line, count));
        }
        self.pieces.push(match before.gap {
            Gap::Break(count) => Piece::Break(count),
            Gap::Entry => Piece::Break(1),
            Gap::Spaces(count) => Piece::Spaces(count),
            _ => Piece::Spaces(1),
        });
    }

    /// A comment that begins a line and has a margin of stars is indented as a whole.
    fn comment(&mut self, text: &'a str, begins_line: bool) {
        let mut lines = lines(text).map(str::trim_end);
        self.pieces.extend(lines.next().map(Piece::Text));
        let has_stars = begins_line && lines.clone().all(|line| line.trim_start().starts_with('*'));
        for line in lines {
            if has_stars {
                self.pieces.extend([Piece::Line, Piece::Spaces(1), Piece::Text(line.trim_start())]);
            } else {
                self.pieces.push(Piece::Verbatim(line));
            }
        }
    }
}

/// What is to come before the next comment or token.
#[derive(Clone, Copy)]
struct Before {
    gap: Gap,
    /// No comment has been written for the next token yet.
    is_first: bool,
    must_end_line: bool,
}

impl Gap {
    fn keeps_blank(self) -> bool {
        matches!(self, Gap::Paragraph | Gap::Entry)
    }

    fn is_line(self) -> bool {
        matches!(self, Gap::Line | Gap::Paragraph | Gap::BlankLine)
    }
}

/// The comments in the text between two tokens, and the number of line ends after the last.
fn comments(mut trivia: &str) -> (Vec<Comment<'_>>, usize) {
    let mut comments: Vec<Comment> = Vec::new();
    loop {
        let (blank, rest) = trivia.split_at(trivia.find('/').unwrap_or(trivia.len()));
        let line_ends = lines(blank).count() - 1;
        if let Some(last) = comments.last_mut() {
            last.lines_after = line_ends;
        }
        let Some(length) = comment_length(rest) else { return (comments, line_ends) };
        let text = rest[..length].trim_end();
        comments.push(Comment { text, lines_before: line_ends, lines_after: 0 });
        trivia = &rest[length..];
    }
}

/// In columns, with a tab as one level. A blank line has none.
fn indentation(line: &str) -> Option<usize> {
    let margin = &line[..line.find(|character| !matches!(character, ' ' | '\t'))?];
    Some(margin.bytes().map(|byte| if byte == b' ' { 1 } else { INDENT }).sum())
}

/// Splits Rust at the line ends that are not inside a string.
fn rust_lines(piece: &str) -> Vec<&str> {
    let mut literals = rust_literals(piece).peekable();
    let mut lines = Vec::new();
    let mut start = 0;
    for (at, _) in piece.match_indices(['\n', '\r']) {
        while literals.next_if(|literal| literal.end <= at).is_some() {}
        if at >= start && literals.peek().is_none_or(|literal| literal.start > at) {
            lines.push(&piece[start..at]);
            start = at + if piece[at..].starts_with("\r\n") { 2 } else { 1 };
        }
    }
    lines.push(&piece[start..]);
    lines
}

fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split("\r\n").flat_map(|part| part.split(['\n', '\r']))
}
