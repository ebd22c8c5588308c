//! The formatter. It changes nothing but the white space between tokens and comments.
//!
//! `layout` walks the tree and says where lines may break, `writer` weaves in the tokens and
//! comments as they were written, and `printer` chooses the breaks.

mod layout;
mod printer;
mod writer;

use mool_front::diagnostic::{Code, Diagnostic};
use mool_front::limits;
use mool_front::source::{FileId, Span};
use mool_front::syntax::{self, lexer};

use writer::Writer;

/// The text in the one style, with the kind of line end that it has first; or its syntax errors.
/// It needs the stack of [`limits::with_deep_stack`].
pub fn format(file: FileId, text: &str) -> Result<String, Vec<Diagnostic>> {
    let tokens = lexer::lex(file, text);
    let list = tokens.as_slice().to_vec();
    let mut errors = Vec::new();
    let tree = syntax::parse_tokens(tokens, &mut errors);
    if !errors.is_empty() {
        return Err(errors);
    }
    let mut writer = Writer::new(text, &list);
    writer.file(&tree);
    printer::print(&writer.finish(), line_end(text)).ok_or_else(|| {
        let size = limits::PROGRAM_BYTES >> 20;
        let message = format!("once formatted, this file would be larger than {size} MiB");
        vec![Diagnostic::new(Code::Limit, Span { file, start: 0, end: 0 }, message)]
    })
}

fn line_end(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}
