//! The value of a Rust string literal: a doc comment, or the path of `include_mool!`.

/// There is none for a literal of another kind.
pub fn string_value(written: &str) -> Option<String> {
    match written.strip_prefix('r') {
        Some(raw) => between_quotes(raw.trim_matches('#')).map(str::to_owned),
        None => unescape(between_quotes(written)?),
    }
}

fn between_quotes(written: &str) -> Option<&str> {
    written.strip_prefix('"')?.strip_suffix('"')
}

fn unescape(mut rest: &str) -> Option<String> {
    let from_hex = |digits: &str| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    let mut value = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.push_str(plain);
        let (letter, after) = escape.split_at_checked(1)?;
        rest = after;
        match letter {
            "n" => value.push('\n'),
            "r" => value.push('\r'),
            "t" => value.push('\t'),
            "0" => value.push('\0'),
            "\n" => rest = after.trim_ascii_start(),
            "x" => {
                let (digits, after) = after.split_at_checked(2)?;
                value.push(from_hex(digits)?);
                rest = after;
            }
            "u" => {
                let (digits, after) = after.strip_prefix('{')?.split_once('}')?;
                value.push(from_hex(&digits.replace('_', ""))?);
                rest = after;
            }
            _ => value.push_str(letter),
        }
    }
    Some(value + rest)
}
