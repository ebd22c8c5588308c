//! The methods of strings. Their positions count characters, where Rust's count bytes.

use super::fault::fault;

#[inline]
pub fn length(text: &str) -> i64 {
    text.chars().count() as i64
}

pub fn index_of(text: &str, part: &str) -> i64 {
    text.find(part).map_or(-1, |offset| length(&text[..offset]))
}

pub fn substring<'t>(text: &'t str, from: i64, to: i64, place: &'static str) -> &'t str {
    let part = || {
        let rest = &text[offset(text, from)?..];
        Some(&rest[..offset(rest, to.checked_sub(from)?)?])
    };
    part().unwrap_or_else(|| {
        let length = length(text);
        fault(place, format_args!("{from} to {to} is no range in a string of length {length}"))
    })
}

/// Where the character at `position` starts, or the text ends.
fn offset(text: &str, position: i64) -> Option<usize> {
    let position = usize::try_from(position).ok()?;
    // This test is far quicker than counting.
    if text.as_bytes().get(..position)?.is_ascii() {
        return Some(position);
    }
    text.char_indices().map(|(offset, _)| offset).chain([text.len()]).nth(position)
}

pub fn replace(text: &str, pattern: &str, replacement: &str, place: &'static str) -> String {
    if pattern.is_empty() {
        fault(place, "`replace` needs a pattern that is not empty");
    }
    text.replace(pattern, replacement)
}

pub fn split(text: &str, separator: &str, place: &'static str) -> Vec<String> {
    if separator.is_empty() {
        fault(place, "`split` needs a separator that is not empty");
    }
    text.split(separator).map(String::from).collect()
}

pub fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(String::from).collect()
}

pub fn lines(text: &str) -> Vec<String> {
    text.lines().map(String::from).collect()
}

pub fn chars(text: &str) -> Vec<String> {
    text.chars().map(String::from).collect()
}
