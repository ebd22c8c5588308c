//! Checks that an extern's string is a Rust path and nothing more, since it is emitted as code.

use crate::diagnostic::{Code, Diagnostic};
use crate::program::is_rust_keyword;
use crate::source::Span;

/// How deep generic arguments may nest.
const DEEPEST: usize = 32;

/// What an extern's string has to name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Type,
    Function,
    /// By its name, which may have generic arguments and follow a trait's path.
    Method,
}

/// Why a string is refused. All but the first are good Rust, and say what they found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    Malformed,
    /// It has a lifetime other than `'static`, which no declaration in Mool can bind.
    Borrowed(&'static str),
    Unsized(&'static str),
    /// It could be held, if a type alias gave it a path.
    Unnamed(&'static str),
}

/// The path, spelt so that it is valid both as a type and as an expression.
pub(super) fn normalise(text: &str, target: Target) -> Result<String, Refusal> {
    match target {
        Target::Method | Target::Function => Reader::read(text, Reader::path),
        Target::Type => match Reader::read(text, Reader::path) {
            Err(Refusal::Malformed) => Reader::read(text, Reader::type_without_path),
            outcome => outcome,
        },
    }
}

impl Refusal {
    pub(super) fn explain(self, target: Target, span: Span) -> Diagnostic {
        let error = |message: &str| Diagnostic::new(Code::Syntax, span, message);
        match (self, target) {
            (Self::Malformed, Target::Method) => error("this string is not the name of a Rust method")
                .help(r#"write a name such as "flush" or "std::io::Write::flush""#),
            (Self::Malformed, _) => error("this string is not a Rust path")
                .help(r#"write a path such as "std::fs::File" or "Vec<i64>""#),
            (Self::Borrowed(what), Target::Type) => error(&format!("an extern cannot hold {what}"))
                .note("Mool may keep an object for any time, so its type can have no lifetime but `'static`")
                .help(r#"use a type that owns its data, such as "String", "Vec<u8>" or "std::vec::IntoIter<char>""#),
            (Self::Unsized(what), Target::Type) => {
                error(&format!("an extern cannot hold {what}, whose size is not known"))
                    .help(r#"use a type that owns it, such as "Vec<u8>" or "Box<dyn std::io::Read + Send>""#)
            }
            (Self::Unnamed(what), Target::Type) => {
                error(&format!("an extern cannot hold {what} unless its type has a name"))
                    .help("name the type in Rust, as in `type Pair = (u8, u8);`, and write the path of that name")
            }
            (Self::Borrowed(what) | Self::Unsized(what) | Self::Unnamed(what), _) => {
                error(&format!("an extern's path cannot mention {what}"))
                    .help("write a Rust function or method that makes this call, and name that")
            }
        }
    }
}

/// A recursive-descent parser of Rust's types, which copies what it reads to `out`.
/// Each rule gives `None` if the text is malformed.
struct Reader<'a> {
    rest: &'a str,
    out: String,
    depth: usize,
    /// The first thing read that is good Rust, but that an extern cannot have.
    refusal: Option<Refusal>,
}

impl<'a> Reader<'a> {
    fn read(text: &'a str, rule: impl FnOnce(&mut Self) -> Option<()>) -> Result<String, Refusal> {
        let mut reader = Self { rest: text.trim(), out: String::new(), depth: 0, refusal: None };
        if rule(&mut reader).is_none() || !reader.rest.is_empty() {
            return Err(Refusal::Malformed);
        }
        match reader.refusal {
            Some(refusal) => Err(refusal),
            None => Ok(reader.out),
        }
    }

    fn refuse(&mut self, refusal: Refusal) {
        self.refusal.get_or_insert(refusal);
    }

    fn skip(&mut self, symbol: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(symbol) else { return false };
        self.rest = rest.trim_start();
        true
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
        let end = self.rest.find(|c| !unicode_ident::is_xid_continue(c));
        &self.rest[..end.unwrap_or(self.rest.len())]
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
        self.segment()?;
        while self.copy("::") {
            self.segment()?;
        }
        Some(())
    }

    fn segment(&mut self) -> Option<()> {
        let is_raw = self.skip("r#");
        let word = self.word();
        if !word.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first)) {
            return None;
        }
        let leads_on = self.rest[word.len()..].trim_start().starts_with("::");
        match word {
            "crate" | "self" | "super" if !is_raw && leads_on => {}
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
        } else if self.depth > 0 && self.rest.starts_with('(') {
            self.signature()?;
        }
        Some(())
    }

    /// The `(A, B) -> C` of `Fn` or `fn`.
    fn signature(&mut self) -> Option<()> {
        let was_refused = self.refusal.is_some();
        self.expect("(")?;
        self.types_until(")")?;
        if self.copy("->") {
            self.ty()?;
        }
        // Such a borrow lasts for one call, so the function itself could be held.
        if !was_refused && matches!(self.refusal, Some(Refusal::Borrowed(_))) {
            self.refusal = Some(Refusal::Unnamed("a function that borrows its arguments"));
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
        if self.depth > DEEPEST {
            return None;
        }
        rule(self)?;
        self.depth -= 1;
        Some(())
    }

    fn ty(&mut self) -> Option<()> {
        self.nested(|reader| {
            let word = reader.word();
            if reader.copy("&") {
                if !reader.rest.starts_with('\'') || !reader.lifetime()? {
                    reader.refuse(Refusal::Borrowed("a reference"));
                }
                reader.keyword("mut");
                reader.ty()
            } else if reader.copy("*") {
                if !reader.keyword("const") && !reader.keyword("mut") {
                    return None;
                }
                reader.refuse(Refusal::Unnamed("a raw pointer"));
                reader.ty()
            } else if word == "fn" && reader.rest[2..].trim_start().starts_with('(') {
                reader.copy("fn");
                reader.signature()
            } else if reader.copy("(") {
                reader.types_until(")")
            } else if reader.copy("[") {
                reader.ty()?;
                if reader.copy(";") {
                    reader.ty()?;
                }
                reader.expect("]")
            } else if reader.keyword("dyn") {
                reader.bounds()
            } else if reader.rest.starts_with('\'') {
                if !reader.lifetime()? {
                    reader.refuse(Refusal::Borrowed("a type that borrows"));
                }
                Some(())
            } else if !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
                || matches!(word, "true" | "false")
            {
                reader.expect(word)
            } else {
                reader.path()
            }
        })
    }

    fn bounds(&mut self) -> Option<()> {
        self.ty()?;
        while self.copy("+") {
            self.ty()?;
        }
        Some(())
    }

    /// Tells whether it is `'static`.
    fn lifetime(&mut self) -> Option<bool> {
        self.expect("'")?;
        let name = self.word();
        if name.is_empty() {
            return None;
        }
        self.keyword(name);
        Some(name == "static")
    }

    /// Reads a type that is not a path, only to say why it is refused.
    fn type_without_path(&mut self) -> Option<()> {
        let refusal = if self.keyword("dyn") || self.keyword("impl") {
            self.bounds()?;
            Refusal::Unsized("a bare trait")
        } else if self.copy("[") {
            self.ty()?;
            let has_length = self.copy(";");
            if has_length {
                self.ty()?;
            }
            self.expect("]")?;
            if has_length { Refusal::Unnamed("an array") } else { Refusal::Unsized("a slice") }
        } else {
            let what = match self.rest.chars().next()? {
                '&' => "a reference",
                '(' => "a tuple",
                '*' => "a raw pointer",
                _ if self.word() == "fn" => "a function pointer",
                _ => return None,
            };
            self.ty()?;
            Refusal::Unnamed(what)
        };
        self.refuse(refusal);
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of_type(text: &str) -> Result<String, Refusal> {
        normalise(text, Target::Type)
    }

    fn of_method(text: &str) -> Result<String, Refusal> {
        normalise(text, Target::Method)
    }

    #[test]
    fn paths_are_respelt_for_use_as_expressions() {
        assert_eq!(of_type(" Vec< i64 > :: new").as_deref(), Ok("Vec::<i64>::new"));
        assert_eq!(of_type("crate::a::type").as_deref(), Ok("crate::a::r#type"));
        assert_eq!(of_type("Box<dyn Error + Send>").as_deref(), Ok("Box::<dyn Error+Send>"));
        assert_eq!(of_type("A<&'static [u8; 4], ()>").as_deref(), Ok("A::<&'static [u8;4],()>"));
        for text in [
            "Box::<dyn Fn(i64)->i64+Send>",
            "Box::<dyn Iterator::<Item=u8>+Send>",
            "Option::<(i64,[u8;3])>",
            "Option::<fn(u8)->u8>",
            "<(u8,u8)>::default",
            "std::str::Chars::<'static >",
        ] {
            assert_eq!(of_type(text).as_deref(), Ok(text));
        }
        assert_eq!(of_method("parse::<i64>").as_deref(), Ok("parse::<i64>"));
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
            "4",
            "&",
            "(u8",
            "*u8",
            "A<'>",
            "A<'_>; b",
            &"A<".repeat(10_000),
        ] {
            assert_eq!(of_type(text), Err(Refusal::Malformed), "{text}");
        }
        assert_eq!(of_method("a::b").as_deref(), Ok("a::b"));
        assert_eq!(of_method("a.b"), Err(Refusal::Malformed));
    }

    #[test]
    fn a_type_that_cannot_be_held_is_told_from_malformed_text() {
        use Refusal::*;
        for (text, refusal) in [
            ("std::str::Chars<'_>", Borrowed("a type that borrows")),
            ("Box<dyn Read + 'a>", Borrowed("a type that borrows")),
            ("&[u8]", Borrowed("a reference")),
            ("&'a mut String", Borrowed("a reference")),
            ("Vec<(u8, &str)>", Borrowed("a reference")),
            ("(u8, &str)", Borrowed("a reference")),
            ("[[u8; 4]]", Unsized("a slice")),
            ("dyn Read + Send", Unsized("a bare trait")),
            ("impl Iterator<Item = u8>", Unsized("a bare trait")),
            ("(u8, u8)", Unnamed("a tuple")),
            ("[u8; 4]", Unnamed("an array")),
            ("&'static str", Unnamed("a reference")),
            ("Option<*const u8>", Unnamed("a raw pointer")),
            ("fn(u8) -> u8", Unnamed("a function pointer")),
            ("Box<dyn Fn(&str)>", Unnamed("a function that borrows its arguments")),
        ] {
            assert_eq!(of_type(text), Err(refusal), "{text}");
        }
    }
}
