//! The server's copy of a file that is open in the client.

use mool_front::source::SourceFile;
use serde::Deserialize;

use super::positions::{Columns, Range};

pub struct Document {
    pub text: String,
    pub version: Option<i64>,
    pub fidelity: Fidelity,
}

/// Whether a text is the one that the client has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fidelity {
    Exact,
    /// It has U+FFFD in place of something that was not Unicode, or it may have missed a change.
    /// It is still checked, but an edit made from it could destroy the user's text.
    Approximate,
}

/// New text for a range, or for the whole document.
#[derive(Deserialize)]
pub struct Change {
    range: Option<Range>,
    text: String,
}

impl Document {
    /// A document of which the client has said nothing yet.
    pub fn unknown() -> Self {
        Self { text: String::new(), version: None, fidelity: Fidelity::Approximate }
    }

    /// The server asks for whole texts, but a client that sends a range must not lose the rest.
    pub fn apply(&mut self, change: Change, fidelity: Fidelity, columns: Columns) {
        let Some(range) = change.range else {
            (self.text, self.fidelity) = (change.text, fidelity);
            return;
        };
        let before = SourceFile::from_text(String::new(), self.text.clone());
        let start = columns.offset(&before, range.start) as usize;
        let end = columns.offset(&before, range.end) as usize;
        self.text.replace_range(start..end.max(start), &change.text);
        if fidelity == Fidelity::Approximate || end < start {
            self.fidelity = Fidelity::Approximate;
        }
    }
}
