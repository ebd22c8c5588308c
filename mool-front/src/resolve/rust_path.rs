//! Checks that an extern's string is a Rust path and nothing more, since it is emitted as code.

use crate::program::is_rust_keyword;

const DEEPEST: usize = 32;

/// The path, spelt so that it is valid both as a type and as an expression.
pub(super) fn normalise(text: &str) -> Option<String> {
    Reader::read(text, Reader::path)
}

/// A method's name, with generic arguments if it has any.
pub(super) fn normalise_method(text: &str) -> Option<String> {
    Reader::read(text, |reader| reader.segment(false))
}

struct Reader<'a> {
    rest: &'a str,
    out: String,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn read(text: &'a str, rule: impl FnOnce(&mut Self) -> Option<()>) -> Option<String> {
        let mut reader = Self { rest: text.trim(), out: String::new(), depth: 0 };
        rule(&mut reader)?;
        reader.rest.is_empty().then_some(reader.out)
    }

    fn skip(&mut self, symbol: &str) -> bool {
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn copy(&mut self, symbol: &str) -> bool {
        let found = self.skip(symbol);
        if found {
            self.out.push_str(symbol);
        }
        found
    }

    fn expect(&mut self, symbol: &str) -> Option<()> {
        self.copy(symbol).then_some(())
    }

    fn word(&self) -> &'a str {
        &self.rest
            [..self.rest.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(self.rest.len())]
    }

    fn keyword(&mut self, keyword: &str) -> bool {
        let found = self.word() == keyword && self.copy(keyword);
        if found {
            self.out.push(' ');
        }
        found
    }

    fn path(&mut self) -> Option<()> {
        if self.copy("<") {
            self.ty()?;
            if self.word() == "as" {
                self.out.push(' ');
                self.keyword("as");
                self.nested(Self::path)?;
            }
            self.expect(">")?;
            self.expect("::")?;
        } else {
            self.copy("::");
        }
        self.segment(true)?;
        while self.copy("::") {
            self.segment(true)?;
        }
        Some(())
    }

    fn segment(&mut self, in_path: bool) -> Option<()> {
        let is_raw = self.skip("r#");
        let word = self.word();
        word.chars().next().filter(|&first| first == '_' || unicode_ident::is_xid_start(first))?;
        match word {
            "crate" | "self" | "super"
                if in_path && !is_raw && self.rest[word.len()..].trim_start().starts_with("::") => {
            }
            "crate" | "self" | "super" | "Self" | "_" => return None,
            _ if is_rust_keyword(word) => self.out.push_str("r#"),
            _ => {}
        }
        self.copy(word);
        let arguments = self.rest.strip_prefix("::").map_or(self.rest, str::trim_start);
        if arguments.starts_with('<') {
            self.rest = arguments;
            self.out.push_str("::");
            self.copy("<");
            self.types_until(">")?;
        } else if self.depth > 0 && self.copy("(") {
            self.types_until(")")?;
            if self.copy("->") {
                self.ty()?;
            }
        }
        Some(())
    }

    fn types_until(&mut self, closer: &str) -> Option<()> {
        while !self.copy(closer) {
            self.ty()?;
            if self.copy("=") {
                self.ty()?;
            }
            if !self.copy(",") {
                return self.expect(closer);
            }
        }
        Some(())
    }

    fn nested(&mut self, rule: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        self.depth += 1;
        (self.depth <= DEEPEST).then(|| rule(self))??;
        self.depth -= 1;
        Some(())
    }

    fn ty(&mut self) -> Option<()> {
        self.nested(|reader| {
            let word = reader.word();
            if reader.copy("&") {
                reader.lifetime()?;
                reader.keyword("mut");
                reader.ty()
            } else if reader.copy("(") {
                reader.types_until(")")
            } else if reader.copy("[") {
                reader.ty()?;
                if reader.copy(";") {
                    reader.ty()?;
                }
                reader.expect("]")
            } else if reader.keyword("dyn") {
                reader.ty()?;
                while reader.copy("+") {
                    reader.ty()?;
                }
                Some(())
            } else if reader.rest.starts_with('\'') {
                reader.lifetime()
            } else if !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
                || matches!(word, "true" | "false")
            {
                reader.expect(word)
            } else {
                reader.path()
            }
        })
    }

    /// A declaration binds no lifetime, so only one can be named.
    fn lifetime(&mut self) -> Option<()> {
        (self.copy("'") && self.keyword("static")).then_some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_are_respelt_for_use_as_expressions() {
        assert_eq!(normalise(" Vec< i64 > :: new").as_deref(), Some("Vec::<i64>::new"));
        assert_eq!(normalise("crate::a::type").as_deref(), Some("crate::a::r#type"));
        assert_eq!(normalise("Box<dyn Error + Send>").as_deref(), Some("Box::<dyn Error+Send>"));
        assert_eq!(
            normalise("A<&'static [u8; 4], ()>").as_deref(),
            Some("A::<&'static [u8;4],()>")
        );
        for text in [
            "Box::<dyn Fn(i64)->i64+Send>",
            "Box::<dyn Iterator::<Item=u8>+Send>",
            "Option::<(i64,[u8;3])>",
        ] {
            assert_eq!(normalise(text).as_deref(), Some(text));
        }
        assert_eq!(normalise_method("parse::<i64>").as_deref(), Some("parse::<i64>"));
    }

    #[test]
    fn anything_else_is_refused() {
        for text in [
            "",
            "f()",
            "a; b",
            "a b",
            "A<",
            "A<{ 1 }>",
            "a::",
            "m!",
            "self",
            "a // b",
            "1a",
            &"A<".repeat(10_000),
        ] {
            assert_eq!(normalise(text), None, "{text}");
        }
        assert_eq!(normalise_method("a::b"), None);
    }
}
