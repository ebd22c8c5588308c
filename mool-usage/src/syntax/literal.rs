//! The text of a doc comment, and the value of the Rust string that a macro gets for one.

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

/// A doc comment without the space after its marker, or the margin of stars of a block.
pub fn doc_text(written: &str) -> String {
    fn unspaced(line: &str) -> &str {
        line.strip_prefix(' ').unwrap_or(line).trim_end()
    }
    if !written.contains(['\n', '\r']) {
        return unspaced(written).to_owned();
    }
    let written = written.replace("\r\n", "\n");
    let lines: Vec<&str> = written.split(['\n', '\r']).collect();
    let filled = || lines[1..].iter().filter(|line| !line.trim().is_empty());
    let has_stars = filled().all(|line| line.trim_start().starts_with('*'));
    let indent = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let margin = filled().map(indent).min().unwrap_or(0);
    let later = lines[1..].iter().map(|line| match line.trim_start().strip_prefix('*') {
        Some(starless) if has_stars => unspaced(starless),
        _ => line.get(margin..).unwrap_or("").trim_end(),
    });
    let lines: Vec<&str> = std::iter::once(unspaced(lines[0])).chain(later).collect();
    lines.join("\n").trim_matches('\n').to_owned()
}
