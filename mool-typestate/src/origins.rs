//! Lets a generated token remember the place in the program that it stands for.
//!
//! The generator does not run on rustc's thread, so its tokens cannot hold rustc's spans. They hold
//! spans into a stand-in instead: one long literal, with a character for each offset of each file.
//! The macro reads these back, and gives each token the span of the input token that it names.

use mool_usage::source::{FileId, Sources, Span};
use proc_macro2::Literal;

pub struct Origins {
    /// Its first half is for [`Origin::For`], and its second for [`Origin::Written`].
    stand_in: Literal,
    half: usize,
    /// Where each file starts in a half.
    starts: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The generator wrote the token, on behalf of this place.
    For(Span),
    /// The token is the user's own Rust.
    Written(Span),
}

impl Origin {
    pub fn place(self) -> Span {
        match self {
            Self::For(place) | Self::Written(place) => place,
        }
    }
}

impl Origins {
    pub fn new(sources: &Sources) -> Self {
        let mut starts = Vec::new();
        let mut half = 0;
        for (_, file) in sources.iter() {
            starts.push(half);
            half += file.end() + 1;
        }
        let stand_in = format!("\"{}\"", " ".repeat(2 * half));
        Self { stand_in: stand_in.parse().expect("spaces in quotes are a literal"), half, starts }
    }

    /// The span for a token that the generator writes on behalf of `place`.
    pub fn mark(&self, place: Span) -> proc_macro2::Span {
        self.span(Origin::For(place))
    }

    /// The span for a token that the generator writes on behalf of the user's token at `span`.
    pub fn beside(&self, span: proc_macro2::Span) -> proc_macro2::Span {
        self.find(span).map_or(span, |origin| self.mark(origin.place()))
    }

    pub fn span(&self, origin: Origin) -> proc_macro2::Span {
        let (place, half) = match origin {
            Origin::For(place) => (place, 0),
            Origin::Written(place) => (place, self.half),
        };
        let start = half + self.starts[place.file.0 as usize];
        let range = start + place.start as usize..start + place.end as usize;
        self.stand_in.subspan(range).unwrap_or_else(proc_macro2::Span::call_site)
    }

    pub fn is_mark(&self, span: proc_macro2::Span) -> bool {
        // Spans can be joined only if they are of the same text.
        span.join(self.stand_in.span()).is_some()
    }

    /// What a token was marked with, if anything.
    pub fn find(&self, span: proc_macro2::Span) -> Option<Origin> {
        if !self.is_mark(span) {
            return None;
        }
        let start = span.start().column;
        let end = span.end().column;
        let is_written = start >= self.half;
        let half = if is_written { self.half } else { 0 };
        let file = self.starts.partition_point(|&file_start| half + file_start <= start) - 1;
        let offset = |column: usize| (column - half - self.starts[file]) as u32;
        let place = Span { file: FileId(file as u32), start: offset(start), end: offset(end) };
        Some(if is_written { Origin::Written(place) } else { Origin::For(place) })
    }
}

#[cfg(test)]
mod tests {
    use mool_usage::source::SourceFile;

    use super::*;

    #[test]
    fn a_mark_is_found_again_and_no_other_span_is() {
        let mut sources = Sources::default();
        for text in ["class A {}", "", "é\n"] {
            sources.add(SourceFile::from_text(String::new(), text.to_owned()));
        }
        let origins = Origins::new(&sources);
        for (file, start, end) in [(0, 0, 5), (0, 10, 10), (1, 0, 0), (2, 0, 3)] {
            let place = Span { file: FileId(file), start, end };
            for origin in [Origin::For(place), Origin::Written(place)] {
                assert_eq!(origins.find(origins.span(origin)), Some(origin));
            }
        }
        assert_eq!(origins.find(proc_macro2::Span::call_site()), None);
        assert_eq!(origins.find("1".parse::<Literal>().unwrap().span()), None);
    }
}
