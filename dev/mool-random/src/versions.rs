//! One text holds two versions of a program: the real one, and its *twin*, in which Mool code
//! stands in for each extern. The reference machine can run only the twin.
//!
//! What belongs to one version alone is in brackets, so a change to the rest applies to both:
//!
//! | | |
//! |---|---|
//! | the text | `println(⟦newC0⟧⟪new C0⟫(1)⟪.show()⟫);` |
//! | real | `println(newC0(1));` |
//! | twin | `println(new C0(1).show());` |
//!
//! Brackets may nest. They never hold a line end, so a fault has the same line in both versions.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Version {
    Real,
    Twin,
}

pub fn real(text: &str) -> String {
    format!("⟦{text}⟧")
}

pub fn twin(text: &str) -> String {
    format!("⟪{text}⟫")
}

impl Version {
    fn opened_by(character: char) -> Option<Self> {
        match character {
            '⟦' => Some(Self::Real),
            '⟪' => Some(Self::Twin),
            _ => None,
        }
    }

    pub fn of(self, text: &str) -> String {
        let mut kept = String::with_capacity(text.len());
        for line in text.split_inclusive('\n') {
            // Most lines have no brackets, and the tests run without optimisation.
            if line.is_ascii() { kept.push_str(line) } else { self.keep(line, &mut kept) }
        }
        kept
    }

    fn keep(self, line: &str, kept: &mut String) {
        let mut open = Vec::new();
        for character in line.chars() {
            if let Some(version) = Self::opened_by(character) {
                open.push(version);
            } else if is_closing(character) {
                open.pop();
            } else if open.iter().all(|&version| version == self) {
                kept.push(character);
            }
        }
    }
}

pub fn is_opening(character: char) -> bool {
    Version::opened_by(character).is_some()
}

fn is_closing(character: char) -> bool {
    matches!(character, '⟧' | '⟫')
}

/// The number of bytes in the bracket that `text` starts with.
pub fn bracket_length(text: &str) -> usize {
    let mut depth = 0;
    for (at, character) in text.char_indices() {
        depth += i32::from(is_opening(character)) - i32::from(is_closing(character));
        if depth == 0 {
            return at + character.len_utf8();
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_version_keeps_its_own_brackets() {
        let text = "⟦a⟪b⟫c⟧ d ⟪e⟫";
        assert_eq!(Version::Real.of(text), "ac d ");
        assert_eq!(Version::Twin.of(text), " d e");
        assert_eq!(&text[..bracket_length(text)], "⟦a⟪b⟫c⟧");
    }
}
