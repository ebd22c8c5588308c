//! Searches MIR's text outside brackets and literals.

/// The offset after the bracketed group or literal that starts at `start`, or else after that byte.
pub fn after_group(text: &str, start: usize) -> usize {
    let bytes = text.as_bytes();
    let mut at = start;
    let mut depth = 0usize;
    while let Some(&byte) = bytes.get(at) {
        let rest = &bytes[at..];
        at += match byte {
            b'"' => string_length(rest),
            b'\'' => character_length(&text[at..]),
            // These hold a file's name, in which any character may stand.
            b'{' if rest.get(1).is_some_and(u8::is_ascii_lowercase) => braces_length(rest),
            b'<' if rest.starts_with(b"<impl at ") => {
                rest.iter().position(|&it| it == b'>').map_or(rest.len(), |end| end + 1)
            }
            b'-' | b'=' if depth > 0 && rest.get(1) == Some(&b'>') => 2,
            b'(' | b'[' | b'{' | b'<' => {
                depth += 1;
                1
            }
            b')' | b']' | b'}' | b'>' => {
                depth = depth.saturating_sub(1);
                1
            }
            _ => 1,
        };
        if depth == 0 {
            break;
        }
    }
    at.min(bytes.len())
}

fn string_length(bytes: &[u8]) -> usize {
    let mut at = 1;
    while bytes.get(at).is_some_and(|&byte| byte != b'"') {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}

/// The quote of a lifetime stands alone.
fn character_length(text: &str) -> usize {
    let mut letters = text.char_indices().skip(1);
    match (letters.next(), letters.next()) {
        (Some((_, '\\')), Some(_)) => letters.find(|it| it.1 == '\'').map_or(1, |it| it.0 + 1),
        (Some(_), Some((at, '\''))) => at + 1,
        _ => 1,
    }
}

fn braces_length(bytes: &[u8]) -> usize {
    let mut depth = 0;
    let end = bytes.iter().position(|&byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    });
    end.map_or(bytes.len(), |end| end + 1)
}

fn matches<'t>(text: &'t str, pattern: &'t str) -> impl Iterator<Item = usize> + 't {
    std::iter::successors(Some(0), |&at| Some(after_group(text, at)))
        .take_while(|&at| at < text.len())
        .filter(move |&at| text.as_bytes()[at..].starts_with(pattern.as_bytes()))
}

pub fn split_once<'t>(text: &'t str, pattern: &str) -> Option<(&'t str, &'t str)> {
    let at = matches(text, pattern).next()?;
    Some((&text[..at], &text[at + pattern.len()..]))
}

pub fn split<'t>(mut text: &'t str, pattern: &str) -> Vec<&'t str> {
    let mut parts = Vec::new();
    while let Some((part, rest)) = split_once(text, pattern) {
        parts.push(part);
        text = rest;
    }
    if !text.is_empty() {
        parts.push(text);
    }
    parts
}

/// The items of a list with commas.
pub fn list(text: &str) -> Vec<&str> {
    split(text.trim().trim_end_matches(','), ", ")
}

/// `f(a, b)` gives `f` and `a, b`.
pub fn call(text: &str) -> Option<(&str, &str)> {
    let at = matches(text, "(").last()?;
    Some((&text[..at], text[at + 1..].strip_suffix(')')?))
}

pub fn between<'t>(text: &'t str, open: &str, close: &str) -> Option<&'t str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

/// The segments of a path, without their type arguments.
pub fn segments(path: &str) -> Vec<&str> {
    let named = split(path, "::").into_iter().filter(|segment| !segment.starts_with('<'));
    named.map(|segment| split_once(segment, "<").map_or(segment, |parts| parts.0)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_and_file_names_hide_their_punctuation() {
        let items = [
            r#"const "a, \" (""#,
            "const ','",
            r"const '\''",
            "&'a Map<K, fn(A, B) -> C>",
            "{closure@src/it's (1, <.rs:1:2: 1:4}",
            "const 'é'",
        ];
        assert_eq!(list(&items.join(", ")), items);
    }

    #[test]
    fn a_call_ends_in_its_arguments() {
        let parts = call("<(A, B) as T>::f::<fn(u8) -> F>(move (_1.0: A))");
        assert_eq!(parts, Some(("<(A, B) as T>::f::<fn(u8) -> F>", "move (_1.0: A)")));
    }
}
