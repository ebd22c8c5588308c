//! Keeps the code in a Mool doc comment from being run as a Rust doctest.

/// The text, with `text` as the language of each code block that names none.
pub fn with_code_as_text(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    let mut block = Block::None;
    // Where the text of the list item around this line begins.
    let mut margin = 0;
    for line in text.split('\n') {
        let content = line.trim_start_matches([' ', '\t']);
        let indent = width(&line[..line.len() - content.len()]);
        if let Block::Indented { fence } = &block {
            if content.is_empty() || indent >= margin + CODE_INDENT {
                lines.push(line.to_owned());
                continue;
            }
            lines.push(fence.clone());
            block = Block::None;
        }
        let after_markers = content.trim_start_matches(['>', ' ']);
        let after_markers = after_list_marker(after_markers).unwrap_or(after_markers);
        let fence = fence_of(after_markers);
        if let Block::Fenced { fence: opening } = &block {
            if fence.starts_with(opening) && fence == after_markers.trim_end() {
                block = Block::None;
            }
            lines.push(line.to_owned());
            continue;
        }
        let starts_block =
            lines.last().is_none_or(|last| last.trim().is_empty() || last.starts_with('#'));
        if starts_block && !content.is_empty() && indent < margin {
            margin = 0;
        }
        if starts_block && !content.is_empty() && indent >= margin + CODE_INDENT {
            let fence = " ".repeat(margin) + "~~~~~~";
            lines.extend([format!("{fence}text"), line.to_owned()]);
            block = Block::Indented { fence };
            continue;
        }
        if let Some(item) = after_list_marker(content) {
            margin = indent + content.len() - item.len();
        }
        let info = &after_markers[fence.len()..];
        // Backticks later on the line make it inline code.
        if fence.len() >= 3 && !info.contains('`') {
            block = Block::Fenced { fence: fence.to_owned() };
            if info.trim().is_empty() {
                lines.push(format!("{}text", line.trim_end()));
                continue;
            }
        }
        lines.push(line.to_owned());
    }
    // What the generator adds must not become part of the block.
    if let Block::Fenced { fence } | Block::Indented { fence } = block {
        lines.push(fence);
    }
    lines.join("\n")
}

const CODE_INDENT: usize = 4;

/// The code block that a line is in, with the fence that will close it.
enum Block {
    None,
    Fenced { fence: String },
    Indented { fence: String },
}

fn width(space: &str) -> usize {
    space.chars().map(|letter| if letter == '\t' { CODE_INDENT } else { 1 }).sum()
}

/// The run of backticks or tildes with which a line begins.
fn fence_of(line: &str) -> &str {
    let mark = if line.starts_with('~') { '~' } else { '`' };
    &line[..line.len() - line.trim_start_matches(mark).len()]
}

fn after_list_marker(line: &str) -> Option<&str> {
    let after_number = line.trim_start_matches(|letter: char| letter.is_ascii_digit());
    let marks: &[char] =
        if after_number.len() < line.len() { &['.', ')'] } else { &['-', '*', '+'] };
    after_number.strip_prefix(marks)?.strip_prefix(' ')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_without_a_language_becomes_text() {
        for (written, shown) in [
            ("```\nf.close();\n```\nNext.", "```text\nf.close();\n```\nNext."),
            ("~~~~\n```\n~~~~", "~~~~text\n```\n~~~~"),
            ("> ```\n> x\n> ```", "> ```text\n> x\n> ```"),
            ("- ```\n  x\n  ```", "- ```text\n  x\n  ```"),
            ("```\nunclosed", "```text\nunclosed\n```"),
            ("Use:\n\n    f.close();\nDone.", "Use:\n\n~~~~~~text\n    f.close();\n~~~~~~\nDone."),
        ] {
            assert_eq!(with_code_as_text(written), shown);
        }
    }

    #[test]
    fn all_else_stays() {
        for text in ["```rust\nx\n```", "```a``` b", "a\n    wrapped", "- a\n\n    more of it", ""]
        {
            assert_eq!(with_code_as_text(text), text);
        }
    }
}
