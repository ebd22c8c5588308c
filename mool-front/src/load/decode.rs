//! Bytes to text, for files as editors save them. Line ends are left as they are.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Span};

const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf8WithMark,
    Utf16Little,
    Utf16Big,
}

#[derive(Debug)]
pub struct Decoded {
    /// Without its byte order mark.
    pub text: String,
    pub encoding: Encoding,
    /// U+FFFD stands for something that is not text, so writing `text` back would lose bytes.
    pub lossy: bool,
    problem: Option<Problem>,
}

#[derive(Debug)]
enum Problem {
    Unsupported(&'static str),
    Stray(Stray),
}

/// A byte or a UTF-16 unit that is no part of a character.
#[derive(Clone, Copy, Debug)]
struct Stray {
    /// Where the U+FFFD that stands for it is, in the decoded text.
    offset: u32,
    unit: u16,
}

/// Decodes Mool. Bytes that are not text are an error, except inside a comment.
pub fn decode(bytes: Vec<u8>) -> Decoded {
    decode_with(bytes, first_outside_comments)
}

pub(super) fn decode_rust(bytes: Vec<u8>) -> Decoded {
    decode_with(bytes, |_, strays| strays.first().copied())
}

fn decode_with(mut bytes: Vec<u8>, first_harmful: fn(&str, &[Stray]) -> Option<Stray>) -> Decoded {
    if let Some(name) = unsupported_encoding(&bytes) {
        let problem = Some(Problem::Unsupported(name));
        return Decoded { text: String::new(), encoding: Encoding::Utf8, lossy: true, problem };
    }
    let (encoding, (text, strays)) = match &bytes[..] {
        [0xFF, 0xFE, rest @ ..] => (Encoding::Utf16Little, from_utf16(rest, u16::from_le_bytes)),
        [0xFE, 0xFF, rest @ ..] => (Encoding::Utf16Big, from_utf16(rest, u16::from_be_bytes)),
        [0xEF, 0xBB, 0xBF, ..] => (Encoding::Utf8WithMark, from_utf8(bytes.split_off(3))),
        _ => (Encoding::Utf8, from_utf8(bytes)),
    };
    let problem = first_harmful(&text, &strays).map(Problem::Stray);
    Decoded { text, encoding, lossy: !strays.is_empty(), problem }
}

impl Decoded {
    /// Why the text is not fit to parse, if it is not.
    pub fn error(&self, file: FileId) -> Option<Diagnostic> {
        let error = match *self.problem.as_ref()? {
            Problem::Unsupported(name) => {
                let message = format!("this file is in {name}, not UTF-8");
                Diagnostic::new(Code::Syntax, Span { file, start: 0, end: 0 }, message)
            }
            Problem::Stray(Stray { offset, unit }) => {
                let span =
                    Span { file, start: offset, end: offset + REPLACEMENT.len_utf8() as u32 };
                let (message, label) = match self.encoding {
                    Encoding::Utf8 | Encoding::Utf8WithMark => (
                        "this file is not UTF-8, but in a legacy encoding such as Windows-1252 or \
                         Latin-1",
                        format!("the byte 0x{unit:02X} is not UTF-8 here"),
                    ),
                    Encoding::Utf16Little | Encoding::Utf16Big => (
                        "this file starts as UTF-16, but is not valid UTF-16",
                        format!("0x{unit:04X} is half of a character"),
                    ),
                };
                Diagnostic::new(Code::Syntax, span, message).label(label)
            }
        };
        Some(error.help("save the file as UTF-8"))
    }
}

impl Encoding {
    pub fn encode(self, text: &str) -> Vec<u8> {
        let units = std::iter::once(0xFEFF).chain(text.encode_utf16());
        match self {
            Self::Utf8 => text.into(),
            Self::Utf8WithMark => format!("\u{FEFF}{text}").into(),
            Self::Utf16Little => units.flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Big => units.flat_map(u16::to_be_bytes).collect(),
        }
    }
}

/// A program starts with ASCII, so the zeros among its first bytes give a wide encoding away.
fn unsupported_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Some("UTF-32"),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => None,
        [1..=255, 0, 0, 0, ..] | [0, 0, 0, 1..=255, ..] => Some("UTF-32"),
        [1..=255, 0, 1..=255, 0, ..] | [0, 1..=255, 0, 1..=255, ..] => {
            Some("UTF-16 without a byte order mark")
        }
        _ => None,
    }
}

fn from_utf8(bytes: Vec<u8>) -> (String, Vec<Stray>) {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return (text, Vec::new()),
        Err(error) => error.into_bytes(),
    };
    let mut text = String::new();
    let mut strays = Vec::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        if let Some(&byte) = chunk.invalid().first() {
            strays.push(Stray { offset: text.len() as u32, unit: byte.into() });
            text.push(REPLACEMENT);
        }
    }
    (text, strays)
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Vec<Stray>) {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let letters = char::decode_utf16(pairs.iter().copied().map(unit))
        .map(|letter| letter.map_err(|error| error.unpaired_surrogate()))
        .chain(odd_byte.iter().map(|&byte| Err(byte.into())));
    let mut text = String::new();
    let mut strays = Vec::new();
    for letter in letters {
        match letter {
            Ok(letter) => text.push(letter),
            Err(unit) => {
                strays.push(Stray { offset: text.len() as u32, unit });
                text.push(REPLACEMENT);
            }
        }
    }
    (text, strays)
}

fn first_outside_comments(text: &str, strays: &[Stray]) -> Option<Stray> {
    let mut comments = comments(text).peekable();
    strays.iter().copied().find(|stray| {
        let offset = stray.offset as usize;
        while comments.next_if(|comment| comment.end <= offset).is_some() {}
        !comments.peek().is_some_and(|comment| comment.contains(&offset))
    })
}

/// The ranges of the comments in `text`, in order. One that is never closed runs to the end.
fn comments(text: &str) -> impl Iterator<Item = std::ops::Range<usize>> {
    let bytes = text.as_bytes();
    let mut at = 0;
    let mut in_string = false;
    std::iter::from_fn(move || {
        loop {
            let start = at;
            let length = match bytes.get(at..)? {
                [b'/', b'/', ..] if !in_string => text[at..].find(['\n', '\r']),
                [b'/', b'*', ..] if !in_string => text[at + 2..].find("*/").map(|end| end + 4),
                rest => {
                    at += if in_string && rest.first() == Some(&b'\\') { 2 } else { 1 };
                    in_string ^= rest.first() == Some(&b'"');
                    continue;
                }
            };
            at = length.map_or(text.len(), |length| start + length);
            return Some(start..at);
        }
    })
}
