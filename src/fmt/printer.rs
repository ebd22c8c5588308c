//! Chooses where lines break: a group stays on its line if it fits, and otherwise takes all of
//! its own breaks. The time is linear in the output.

use mool_front::limits;
use unicode_width::UnicodeWidthStr;

const WIDTH: usize = 100;
pub const INDENT: usize = 4;

#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Text(&'a str),
    /// A comment that ends its line, and may run past the margin.
    Remark(&'a str),
    /// A later line of a comment, which keeps its own indentation.
    Verbatim(&'a str),
    Spaces(usize),
    /// A line end if its group is broken, and this many spaces if not.
    Break(usize),
    /// A line end, which breaks every group around it.
    Line,
    Open,
    Close,
    Indent,
    Dedent,
}

/// The text, unless it is larger than a program may be.
pub fn print(pieces: &[Piece], line_end: &str) -> Option<String> {
    let mut needs = needs(pieces).into_iter().rev();
    let mut out = String::new();
    let mut is_broken = Vec::new();
    // Spaces are written only when text follows them.
    let mut level = 0;
    let mut column = 0;
    let mut spaces = 0;
    for &piece in pieces {
        match piece {
            Piece::Text(text) | Piece::Remark(text) => {
                out.extend(std::iter::repeat_n(' ', spaces));
                out.push_str(text);
                column += std::mem::take(&mut spaces) + text.width();
            }
            Piece::Verbatim(text) => {
                out.extend([line_end, text]);
                (column, spaces) = (text.width(), 0);
            }
            Piece::Break(count) if is_broken.last() == Some(&false) => spaces += count,
            Piece::Spaces(count) => spaces += count,
            Piece::Break(_) | Piece::Line => {
                out.push_str(line_end);
                (column, spaces) = (0, level * INDENT);
            }
            Piece::Open => is_broken.push(needs.next()?.saturating_add(column + spaces) > WIDTH),
            Piece::Close => _ = is_broken.pop(),
            Piece::Indent => level += 1,
            Piece::Dedent => level -= 1,
        }
        if out.len() > limits::PROGRAM_BYTES {
            return None;
        }
    }
    Some(out)
}

/// For each group, last first, the columns that it takes unbroken, with the text that is stuck
/// to its end.
fn needs(pieces: &[Piece]) -> Vec<usize> {
    let mut needs = Vec::new();
    let mut groups = Vec::new();
    // These count from the end: columns and line ends so far, and columns at the latest break.
    let mut columns = 0;
    let mut lines = 0;
    let mut at_break = 0;
    for piece in pieces.iter().rev() {
        match *piece {
            Piece::Text(text) => columns += text.width(),
            Piece::Spaces(count) => columns += count,
            Piece::Break(count) => (columns, at_break) = (columns + count, columns + count),
            Piece::Line | Piece::Verbatim(_) => (lines, at_break) = (lines + 1, columns),
            Piece::Close => groups.push((at_break, lines)),
            Piece::Open => needs.extend(groups.pop().map(|(end, lines_after)| {
                if lines > lines_after { usize::MAX } else { columns - end }
            })),
            Piece::Remark(_) | Piece::Indent | Piece::Dedent => {}
        }
    }
    needs
}
