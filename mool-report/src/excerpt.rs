//! Cuts out the part of a file that a diagnostic shows.
//!
//! The renderer knows only LF and CRLF, and takes time for all the text that it is given. So it
//! gets a few lines that end in LF, with the unmarked stretches of very long ones left out.

use std::ops::Range;

use mool_usage::source::{SourceFile, Sources, Span};

use crate::disturbs_terminal;

/// Lines of one span, past which only its first is marked; and lines between two spans, past
/// which each gets an excerpt of its own.
const MOST_LINES: u32 = 2_000;
/// Bytes in a line, past which it is clipped.
const LONGEST_LINE: usize = 400;
/// Bytes that a clipped line keeps on each side of each end of a span.
const MARGIN: usize = 30;

#[derive(Default)]
pub struct Excerpt {
    pub text: String,
    pub first_line: u32,
    /// The number of each span that is in `text`, in order, with where it is there.
    pub marks: Vec<(usize, Range<usize>)>,
    /// Whether the columns of some line are not those of the file.
    pub clipped: bool,
}

struct Mark {
    number: usize,
    bytes: Range<usize>,
    first_line: u32,
    last_line: u32,
}

impl Excerpt {
    /// Excerpts that hold all the spans between them. The first holds the first span.
    pub fn covering(sources: &Sources, spans: &[Span]) -> Vec<Self> {
        let mut order: Vec<usize> = (0..spans.len()).collect();
        order.sort_by_key(|&number| spans[number]);
        let mut excerpts = Vec::new();
        for numbers in order.chunk_by(|&a, &b| spans[a].file == spans[b].file) {
            let file = &sources[spans[numbers[0]].file];
            let marks: Vec<Mark> =
                numbers.iter().map(|&number| Mark::new(file, number, spans[number])).collect();
            let neighbours = marks.chunk_by(|a, b| b.first_line <= a.last_line + MOST_LINES);
            excerpts.extend(neighbours.map(|marks| Self::new(file, marks)));
        }
        excerpts.sort_by_key(|excerpt| excerpt.marks[0].0);
        excerpts
    }

    fn new(file: &SourceFile, marks: &[Mark]) -> Self {
        let source = file.text().unwrap_or_default();
        let first_line = marks[0].first_line;
        let last_line = marks.iter().map(|mark| mark.last_line).max().unwrap_or(first_line);
        let mut ends: Vec<usize> =
            marks.iter().flat_map(|mark| [mark.bytes.start, mark.bytes.end]).collect();
        ends.sort_unstable();

        let mut excerpt = Self { first_line, ..Self::default() };
        // Each stretch that was copied: where it starts in the file, and in the excerpt.
        let mut copied = Vec::new();
        for line in (first_line..=last_line).filter_map(|line| file.line_range(line)) {
            let mut reached = line.start;
            for stretch in kept_stretches(source, line.clone(), &ends) {
                excerpt.leave_out(reached..stretch.start);
                copied.push((stretch.start, excerpt.text.len()));
                excerpt.copy(&source[stretch.clone()]);
                reached = stretch.end;
            }
            excerpt.leave_out(reached..line.end);
            excerpt.text.push('\n');
        }
        let moved = |offset: usize| {
            let stretch = copied.iter().rfind(|(from, _)| *from <= offset);
            stretch.map_or(0, |(from, to)| to + (offset - from))
        };
        excerpt.marks = marks
            .iter()
            .map(|mark| (mark.number, moved(mark.bytes.start)..moved(mark.bytes.end)))
            .collect();
        excerpt.marks.sort_by_key(|(number, _)| *number);
        excerpt
    }

    /// The renderer shows ASCII controls as pictures. The others are swapped here for something
    /// of the same length.
    fn copy(&mut self, text: &str) {
        self.text.extend(text.chars().map(|letter| match letter.len_utf8() {
            2 if disturbs_terminal(letter) => '¤',
            3 if disturbs_terminal(letter) => char::REPLACEMENT_CHARACTER,
            _ => letter,
        }));
    }

    fn leave_out(&mut self, bytes: Range<usize>) {
        if !bytes.is_empty() {
            self.text.push('…');
            self.clipped = true;
        }
    }
}

impl Mark {
    fn new(file: &SourceFile, number: usize, span: Span) -> Self {
        let first_line = file.line(span.start);
        let mut last_line = file.line(span.end.saturating_sub(1)).max(first_line);
        if last_line - first_line > MOST_LINES {
            last_line = first_line;
        }
        let within = |line: u32, offset: u32| {
            let line_end = file.line_range(line).map_or(0, |line| line.end);
            file.text().unwrap_or_default().floor_char_boundary(line_end.min(offset as usize))
        };
        let start = within(first_line, span.start);
        Self { number, bytes: start..within(last_line, span.end).max(start), first_line, last_line }
    }
}

fn kept_stretches(source: &str, line: Range<usize>, ends: &[usize]) -> Vec<Range<usize>> {
    if line.len() <= LONGEST_LINE {
        return vec![line];
    }
    let mut kept: Vec<Range<usize>> = Vec::new();
    for &end in ends.iter().filter(|end| (line.start..=line.end).contains(end)) {
        let from = source.floor_char_boundary(end.saturating_sub(MARGIN)).max(line.start);
        let to = source.ceil_char_boundary(end + MARGIN).min(line.end);
        match kept.last_mut() {
            Some(last) if from <= last.end => last.end = to,
            _ => kept.push(from..to),
        }
    }
    if kept.is_empty() {
        kept.push(line.start..source.floor_char_boundary(line.start + 2 * MARGIN));
    }
    kept
}
