//! Lets a generated token remember the place in the program that it stands for.
//!
//! The generator does not run on rustc's thread, so its tokens cannot hold rustc's spans. They hold
//! spans into a stand-in instead: one long literal, with a character for each offset of each file.
//! The macro reads these back, and gives each token the span of the input token that it names.

use mool_front::source::{FileId, Sources, Span};
use proc_macro2::Literal;

pub struct Origins {
    stand_in: Literal,
    /// Where each file starts in the stand-in.
    starts: Vec<usize>,
}

impl Origins {
    pub fn new(sources: &Sources) -> Self {
        let (mut starts, mut length) = (Vec::new(), 0);
        for (_, file) in sources.iter() {
            starts.push(length);
            length += file.end() + 1;
        }
        let stand_in = format!("\"{}\"", " ".repeat(length));
        Self { stand_in: stand_in.parse().expect("spaces in quotes are a literal"), starts }
    }

    /// The span for a token that the generator writes on behalf of `place`.
    pub fn mark(&self, place: Span) -> proc_macro2::Span {
        let start = self.starts[place.file.0 as usize];
        let range = start + place.start as usize..start + place.end as usize;
        self.stand_in.subspan(range).unwrap_or_else(proc_macro2::Span::call_site)
    }

    /// The place that a token was marked with, if any.
    pub fn find(&self, span: proc_macro2::Span) -> Option<Span> {
        // Spans can be joined only if they are of the same text.
        span.join(self.stand_in.span())?;
        let (start, end) = (span.start().column, span.end().column);
        let file = self.starts.partition_point(|&file_start| file_start <= start) - 1;
        let offset = |column: usize| (column - self.starts[file]) as u32;
        Some(Span { file: FileId(file as u32), start: offset(start), end: offset(end) })
    }
}

#[cfg(test)]
mod tests {
    use mool_front::source::SourceFile;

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
            assert_eq!(origins.find(origins.mark(place)), Some(place));
        }
        assert_eq!(origins.find(proc_macro2::Span::call_site()), None);
        assert_eq!(origins.find("1".parse::<Literal>().unwrap().span()), None);
    }
}
