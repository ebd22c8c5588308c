//! The values of literals and doc comments, and advice on literals that Mool does not have.

use std::ops::Range;

use super::token::{Kind, Tokens};
use crate::diagnostic::{Code, Diagnostic};

pub(super) fn add(tokens: &mut Tokens, written: &str, at: Range<u32>) {
    let between = |quote| written.strip_prefix(quote)?.strip_suffix(quote);
    if written.starts_with(|first: char| first.is_ascii_digit()) {
        number(tokens, written, at);
    } else if let Some(content) = between('"') {
        string(tokens, content, at);
    } else if let Some(content) = between('\'') {
        let error = Diagnostic::new(Code::Syntax, tokens.span(at.clone()), "Mool has no `char`");
        requote(tokens, error.help("write a string, in double quotes"), content, at);
    } else {
        tokens.invalid("Mool has no such literal: only decimal integers and plain strings", at);
    }
}

/// Reports a string in the wrong quotes, and goes on as if they were the right ones.
pub(super) fn requote(tokens: &mut Tokens, error: Diagnostic, content: &str, at: Range<u32>) {
    let escaped = content.replace("\\\"", "\"").replace('"', "\\\"");
    tokens.report(error.fix(tokens.span(at.clone()), format!("\"{escaped}\"")));
    let value = tokens.intern(content);
    tokens.push(Kind::Text, value, at);
}

fn number(tokens: &mut Tokens, written: &str, at: Range<u32>) {
    let digits = written.bytes().take_while(u8::is_ascii_digit).count();
    let mut value = written[..digits].parse().unwrap_or(u64::MAX);
    if digits < written.len() {
        let span = tokens.span(at.clone());
        let (message, meant) = misspelt_number(written, digits);
        let error = Diagnostic::new(Code::Syntax, span, message);
        tokens.report(match meant {
            Some(meant) => error.help(format!("write `{meant}`")).fix(span, meant.to_string()),
            None => error.note("the only numbers are 64-bit integers, written in decimal"),
        });
        value = 0;
    }
    tokens.numbers.push(value);
    tokens.push(Kind::Number, tokens.numbers.len() as u32 - 1, at);
}

/// What is wrong with a number that goes on after its first `digits`, and the integer it means.
fn misspelt_number(written: &str, digits: usize) -> (&'static str, Option<u64>) {
    let plain = written.replace('_', "").to_ascii_lowercase();
    let bare = plain.trim_end_matches('l');
    let rest = written[digits..].to_ascii_lowercase();
    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        if let Some(Ok(value)) = bare.strip_prefix(prefix).map(|n| u64::from_str_radix(n, radix)) {
            return ("integers are written in decimal", Some(value));
        }
    }
    let has_exponent = rest.strip_prefix('e').is_some_and(|power| power.parse::<i32>().is_ok());
    if rest.starts_with('.') || has_exponent || matches!(&*rest, "f" | "d" | "f32" | "f64") {
        ("Mool has no floating-point numbers", None)
    } else if let Ok(value) = plain.parse() {
        ("integers are written without `_`", Some(value))
    } else if matches!(&*rest, "l" | "i32" | "i64" | "u32" | "u64" | "usize") {
        ("integers take no suffix: every `int` has 64 bits", written[..digits].parse().ok())
    } else {
        ("this is neither a number nor a name, which cannot begin with a digit", bare.parse().ok())
    }
}

fn string(tokens: &mut Tokens, content: &str, at: Range<u32>) {
    let mut value = String::new();
    let mut rest = content;
    let mut is_reported = false;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        value.push_str(plain);
        let (character, length) = escape(escaped);
        if let Some(character) = character {
            value.push(character);
        } else if !is_reported {
            is_reported = true;
            let start = at.start + (content.len() - escaped.len()) as u32;
            let place =
                if tokens.from_text { start..start + 1 + length as u32 } else { at.clone() };
            tokens.report(bad_escape(tokens, &escaped[..length], place));
        }
        rest = &escaped[length..];
    }
    value.push_str(rest);
    let value = tokens.intern(&value);
    tokens.push(Kind::Text, value, at);
}

/// The character that the text after a backslash stands for, and the length of that escape.
fn escape(text: &str) -> (Option<char>, usize) {
    let Some(first) = text.chars().next() else { return (None, 0) };
    let character = match first {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        '0' => '\0',
        '\\' | '"' | '\'' => first,
        'u' => return unicode_escape(text),
        _ => return (None, first.len_utf8()),
    };
    (Some(character), 1)
}

fn unicode_escape(text: &str) -> (Option<char>, usize) {
    let hex_run = |text: &str| text.bytes().take_while(u8::is_ascii_hexdigit).count();
    if let Some(braced) = text.strip_prefix("u{") {
        let digits = hex_run(braced);
        if !braced[digits..].starts_with('}') {
            return (None, 2 + digits);
        }
        let code = u32::from_str_radix(&braced[..digits], 16).ok();
        return (code.and_then(char::from_u32), 3 + digits);
    }
    let unit = |text: &str| {
        let digits = text.get(..4).filter(|digits| hex_run(digits) == 4)?;
        u16::from_str_radix(digits, 16).ok()
    };
    let Some(first) = unit(&text[1..]) else { return (None, 1 + hex_run(&text[1..])) };
    // As in Java, two escapes may be the halves of one character.
    let second = text[5..].strip_prefix("\\u").and_then(unit);
    match char::decode_utf16([first].into_iter().chain(second)).next() {
        Some(Ok(character)) => (Some(character), 6 * character.len_utf16() - 1),
        _ => (None, 5),
    }
}

fn bad_escape(tokens: &Tokens, escape: &str, at: Range<u32>) -> Diagnostic {
    let span = tokens.span(at);
    let shown: String = escape.chars().take(12).flat_map(char::escape_debug).collect();
    if escape.starts_with('u') {
        return Diagnostic::new(Code::Syntax, span, format!("`\\{shown}` is not a character"))
            .help("write four hexadecimal digits, as in `\\u00e9`, or braces, as in `\\u{1f600}`");
    }
    let error = Diagnostic::new(Code::Syntax, span, format!("unknown escape `\\{shown}`"))
        .note(r#"the escapes are \n \t \r \\ \" \' \0 \uXXXX and \u{X…}"#)
        .help("for a backslash, write `\\\\`");
    if tokens.from_text { error.fix(span, format!("\\\\{escape}")) } else { error }
}
