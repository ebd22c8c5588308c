//! Tokens, and the one builder through which both the text lexer and the macro make them.
//!
//! The builder takes anything: what is not Mool is reported, and leaves a token that lets the
//! parser go on. In a macro's input, token `n` has the range `n..n + 1`.

use std::ops::Range;
use std::sync::Arc;

use mool_usage::syntax::literal::doc_text;

use super::ast::Name;
use super::context::Context;
use super::literal;
use super::marks::Mark;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::ordered::OrderedMap;
use crate::source::{FileId, Span};
use mool_usage::names::normal_form;

/// The number of slots in the cache of recently interned texts.
const RECENT: usize = 1 << 10;

/// Declares [`Kind`]. A word or symbol comes with its spelling, and any other kind with the name of
/// its terminal in the grammar.
macro_rules! kinds {
    (
        words { $($word:ident $word_text:literal,)* }
        symbols { $($symbol:ident $symbol_text:literal,)* }
        others { $($(#[$doc:meta])* $other:ident $terminal:literal,)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Kind { $($word,)* $($symbol,)* $($(#[$doc])* $other,)* }

        impl Kind {
            /// Every keyword, with the words that are special in a usage only.
            pub const WORDS: &[Kind] = &[$(Kind::$word,)*];

            pub(super) const SYMBOLS: &[Kind] = &[$(Kind::$symbol,)*];

            fn of_word(text: &str) -> Kind {
                match text { $($word_text => Kind::$word,)* _ => Kind::Ident }
            }

            fn of_symbol(text: &str) -> Option<Kind> {
                match text { $($symbol_text => Some(Kind::$symbol),)* _ => None }
            }

            /// The kind of a terminal of the grammar, as lalrpop's errors spell it.
            pub(super) fn of_terminal(terminal: &str) -> Kind {
                match terminal.trim_matches('"') {
                    $($word_text => Kind::$word,)*
                    $($symbol_text => Kind::$symbol,)*
                    $($terminal => Kind::$other,)*
                    _ => unreachable!("the grammar's terminal {terminal} has no kind of token"),
                }
            }

            /// How a word or symbol is written.
            pub fn spelling(self) -> Option<&'static str> {
                match self {
                    $(Kind::$word => Some($word_text),)*
                    $(Kind::$symbol => Some($symbol_text),)*
                    $(Kind::$other)|* => None,
                }
            }
        }
    };
}

kinds! {
    words {
        Class "class", Usage "usage", Sync "sync", Spawn "spawn", New "new", If "if", Else "else",
        While "while", Return "return", Break "break", Continue "continue", True "true",
        False "false", Null "null", This "this", Unit "unit", Void "void", Int "int", Bool "bool",
        Boolean "boolean", String "string", Enum "enum", Switch "switch", Case "case",
        Extern "extern", Import "import", Try "try", Catch "catch", Throw "throw", Throws "throws",
        Lin "lin", Un "un", End "end", Where "where", Rec "rec", Mu "μ",
    }
    symbols {
        OpenBrace "{", CloseBrace "}", OpenParen "(", CloseParen ")", OpenBracket "[",
        CloseBracket "]", Semicolon ";", Colon ":", Comma ",", Dot ".", Question "?", Assign "=",
        Arrow "->", Or "||", And "&&", Equal "==", NotEqual "!=", Less "<", LessOrEqual "<=",
        Greater ">", GreaterOrEqual ">=", Concat "++", Plus "+", Minus "-", Star "*", Slash "/",
        Percent "%", Not "!", Ampersand "&", AddAssign "+=", SubtractAssign "-=",
        MultiplyAssign "*=", DivideAssign "/=", RemainderAssign "%=", Decrement "--",
    }
    others {
        Ident "NAME",
        /// An identifier that begins with `μ`, which before a dot in a usage is a binder.
        MuName "MU_NAME",
        Number "NUMBER",
        Text "TEXT",
        /// `type`, straight after `extern`.
        Type "TYPE",
        /// `mut`, between `&` and a name.
        Mut "MUT",
        /// `for`, where it begins a loop. This kind and the next four come from `settle.rs`.
        For "FOR",
        /// `finally`, before its block.
        Finally "FINALLY",
        /// `List`, before the type of its elements.
        List "LIST",
        /// `Map`, before the types of its keys and values.
        Map "MAP",
        /// `++`, where it adds one.
        Increment "INCREMENT",
        /// A whole Rust `use …;`.
        Use "USE",
        /// A whole Rust `impl` block, with its attributes and doc comments.
        Impl "IMPL",
        /// The Rust types that a label carries, in their brackets.
        Values "VALUES",
        /// A whole `#[…]`.
        Attribute "ATTRIBUTE",
        /// `pub`, or a whole `pub(…)`, before an item.
        Visibility "VISIBILITY",
        /// A character that Mool has no use for, which the parser reports.
        Stray "STRAY",
        /// What could not be read and has been reported.
        Invalid "INVALID",
        // The lexer makes none of the rest; grammar.lalrpop explains them.
        Closing "CLOSING",
        Discard "DISCARD",
        BrokenItem "BROKEN_ITEM",
        BrokenMember "BROKEN_MEMBER",
        BrokenUsage "BROKEN_USAGE",
        BrokenStmt "BROKEN_STMT",
        BrokenCondition "BROKEN_CONDITION",
    }
}

impl Kind {
    /// Whether it can name something: the words of usages are not reserved.
    pub fn is_name(self) -> bool {
        use Kind::*;
        matches!(self, Ident | MuName | Lin | Un | End | Where | Rec | Mu)
    }

    /// Whether it is a keyword, or a `use` line, that cannot stand inside a class.
    pub(super) fn begins_item(self) -> bool {
        matches!(self, Kind::Class | Kind::Enum | Kind::Extern | Kind::Import | Kind::Use)
    }

    /// Whether it says something of the declaration that follows it.
    pub fn is_mark(self) -> bool {
        matches!(self, Kind::Attribute | Kind::Visibility)
    }

    pub(super) fn is_word(self) -> bool {
        use Kind::*;
        self.is_name() || Kind::WORDS.contains(&self) || matches!(self, For | Finally | List | Map)
    }

    /// 1 for a bracket of any kind that opens, and -1 for one that closes.
    pub fn nesting(self) -> i32 {
        match self {
            Kind::OpenBrace | Kind::OpenParen | Kind::OpenBracket => 1,
            Kind::CloseBrace | Kind::CloseParen | Kind::CloseBracket => -1,
            _ => 0,
        }
    }

    /// Like [`Self::nesting`], for `{` and `}` alone.
    pub(super) fn brace_nesting(self) -> i32 {
        i32::from(self == Kind::OpenBrace) - i32::from(self == Kind::CloseBrace)
    }

    pub(super) fn is_binary_operator(self) -> bool {
        use Kind::*;
        matches!(self, Or | And | Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
            || matches!(self, Concat | Plus | Minus | Star | Slash | Percent)
    }

    pub(super) fn is_update(self) -> bool {
        use Kind::*;
        matches!(self, AddAssign | SubtractAssign | MultiplyAssign | DivideAssign | RemainderAssign)
            || matches!(self, Increment | Decrement)
    }

    pub(super) fn is_plain_type(self) -> bool {
        use Kind::*;
        matches!(self, Void | Unit | Int | Bool | Boolean | String)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    /// Whether a line ends between the token before and this one. Only recovery looks at it.
    pub starts_line: bool,
    /// How far the token's line is indented.
    pub indent: u16,
    pub start: u32,
    pub end: u32,
    /// An index into [`Tokens::texts`], or for a [`Kind::Number`] into [`Tokens::numbers`],
    /// or for a mark into [`Tokens::mark_values`].
    pub(super) value: u32,
}

impl Token {
    /// A token that nobody wrote, in the place of this one.
    pub(super) fn respelt(self, kind: Kind) -> Token {
        Token { kind, ..self }
    }

    /// A token that nobody wrote, straight after this one.
    pub(super) fn followed_by(self, kind: Kind) -> Token {
        Token { kind, starts_line: false, start: self.end, ..self }
    }
}

/// The tokens of one file.
#[derive(Debug)]
pub struct Tokens {
    pub(super) file: FileId,
    pub(super) list: Vec<Token>,
    pub(super) errors: Vec<Diagnostic>,
    /// Where the token after the last allowed one stands.
    pub(super) overflow: Option<Span>,
    /// Whether positions count bytes of text, rather than tokens.
    pub(super) from_text: bool,
    pub(super) context: Context,
    pub(super) texts: Vec<Arc<str>>,
    pub(super) numbers: Vec<u64>,
    /// Each doc comment, by the start of the token that follows it.
    pub(super) docs: OrderedMap<u32, Arc<str>>,
    pub(super) mark_values: Vec<Mark>,
    /// Each run of marks, by the start of the token that follows it, once they are set aside.
    pub(super) marks: OrderedMap<u32, Vec<Token>>,
    interned: OrderedMap<Arc<str>, u32>,
    /// A cache in front of `interned`: for each value of a cheap hash, the index of the last text
    /// that had it.
    recent: Box<[u32; RECENT]>,
    pending_doc: Option<PendingDoc>,
    pending_line: bool,
    pub(super) indent: u16,
}

/// The doc comments since the last token that is no mark, and the place of the first.
#[derive(Debug)]
struct PendingDoc {
    text: String,
    start: u32,
    indent: u16,
}

impl Tokens {
    pub(super) fn new(file: FileId) -> Self {
        Self {
            file,
            list: Vec::new(),
            errors: Vec::new(),
            overflow: None,
            from_text: false,
            context: Context::default(),
            texts: Vec::new(),
            numbers: Vec::new(),
            docs: OrderedMap::default(),
            mark_values: Vec::new(),
            marks: OrderedMap::default(),
            interned: OrderedMap::default(),
            recent: Box::new([0; RECENT]),
            pending_doc: None,
            pending_line: false,
            indent: 0,
        }
    }

    /// Adds an identifier or a keyword.
    pub(super) fn word(&mut self, text: &str, at: Range<u32>) {
        let normal: String;
        let text = if text.is_ascii() {
            text
        } else {
            normal = normal_form(text);
            &normal
        };
        self.settle_mut();
        if text.contains(['#', '$']) {
            return self.raw_name(text, at);
        }
        let kind = match Kind::of_word(text) {
            kind if !kind.is_name() && self.is_at_rust_offer() => Kind::Ident,
            Kind::Ident if text == "type" && self.kind_back(1) == Some(Kind::Extern) => Kind::Type,
            Kind::Ident if text.starts_with('μ') => Kind::MuName,
            kind => kind,
        };
        let value = if kind.spelling().is_none() { self.intern(text) } else { 0 };
        self.push(kind, value, at);
    }

    /// `r#type` names a Rust method or variant.
    fn raw_name(&mut self, written: &str, at: Range<u32>) {
        let may_be_rust = self.kind_back(1) == Some(Kind::Dot)
            || self.is_at_rust_offer()
            || self.is_at_rust_label();
        match written.strip_prefix("r#") {
            Some(name) if may_be_rust => {
                let value = self.intern(name);
                self.push(Kind::Ident, value, at);
            }
            _ => self.invalid(&format!("`{written}` is not a Mool name"), at),
        }
    }

    /// Adds an `impl` block, which takes in the attributes and doc comments before it.
    pub(super) fn push_block(&mut self, mut at: Range<u32>) {
        let mut indent = self.indent;
        if let Some(doc) = self.pending_doc.take() {
            (at.start, indent) = (doc.start, doc.indent);
        }
        while let Some(attribute) = self.list.pop_if(|last| last.kind == Kind::Attribute) {
            if attribute.start < at.start {
                (at.start, indent) = (attribute.start, attribute.indent);
            }
            self.pending_line |= attribute.starts_line;
        }
        let last_indent = std::mem::replace(&mut self.indent, indent);
        self.push(Kind::Impl, 0, at);
        self.indent = last_indent;
    }

    /// Adds the symbols in a run of touching punctuation, such as `>;`, or one bracket.
    /// Each character takes one position, from `start` on.
    pub(super) fn punctuation(&mut self, mut run: &str, mut start: u32) {
        while let Some(first) = run.chars().next() {
            let (length, width) = match self.symbol(run, start) {
                Some(length) => (length, length as u32),
                None => {
                    self.stray(first, start..start + 1);
                    (first.len_utf8(), 1)
                }
            };
            run = &run[length..];
            start += width;
        }
    }

    /// Adds a literal as it is written, with its quotes, escapes or suffix.
    pub(super) fn literal(&mut self, written: &str, at: Range<u32>) {
        literal::add(self, written, at);
    }

    /// Adds the text between the markers of a doc comment, as `#[doc = …]` holds it.
    /// It goes with the next token that is no mark.
    pub(super) fn doc(&mut self, text: &str, start: u32) {
        let text = doc_text(text);
        match &mut self.pending_doc {
            Some(doc) => {
                doc.text.push('\n');
                doc.text.push_str(&text);
            }
            None => self.pending_doc = Some(PendingDoc { text, start, indent: self.indent }),
        }
    }

    /// Notes that the next token is on a later line, which makes for better syntax errors.
    pub(super) fn line_break(&mut self) {
        self.pending_line = true;
    }

    /// Adds something that is not Mool, and reports it with this message.
    pub(super) fn invalid(&mut self, message: &str, at: Range<u32>) {
        self.report(Diagnostic::new(Code::Syntax, self.span(at.clone()), message));
        self.push(Kind::Invalid, 0, at);
    }

    pub fn as_slice(&self) -> &[Token] {
        &self.list
    }

    /// How a token is written; a literal gives its value.
    pub(super) fn text(&self, token: Token) -> &str {
        match token.kind {
            Kind::Ident | Kind::MuName | Kind::Text | Kind::Stray => {
                &self.texts[token.value as usize]
            }
            Kind::Type => "type",
            Kind::Mut => "mut",
            Kind::For => "for",
            Kind::Finally => "finally",
            Kind::List => "List",
            Kind::Map => "Map",
            Kind::Increment => "++",
            Kind::Use => "use",
            Kind::Impl => "impl",
            Kind::Values => "(",
            kind => kind.spelling().unwrap_or(""),
        }
    }

    pub(super) fn name(&self, token: Token) -> Name {
        let text = match token.kind.spelling() {
            Some(word) => word.into(),
            None => self.texts[token.value as usize].clone(),
        };
        Name { text, span: self.span(token.start..token.end) }
    }

    /// Adds the longest symbol that `text` begins with, and gives its length.
    pub(super) fn symbol(&mut self, text: &str, start: u32) -> Option<usize> {
        let of_length = |length| Some((Kind::of_symbol(text.get(..length)?)?, length));
        let (kind, length) = of_length(2).or_else(|| of_length(1))?;
        if kind == Kind::OpenParen {
            self.settle_method_name();
        }
        self.push(kind, 0, start..start + length as u32);
        Some(length)
    }

    pub(super) fn stray(&mut self, character: char, at: Range<u32>) {
        let value = self.intern(character.encode_utf8(&mut [0; 4]));
        self.push(Kind::Stray, value, at);
    }

    pub(super) fn push(&mut self, kind: Kind, value: u32, at: Range<u32>) {
        if self.list.len() == limits::TOKENS {
            self.overflow = self.overflow.or(Some(self.span(at)));
            return;
        }
        self.advance_context(kind);
        if let Some(doc) = self.pending_doc.take_if(|_| !kind.is_mark()) {
            self.docs.insert(at.start, doc.text.into());
        }
        let starts_line = std::mem::take(&mut self.pending_line);
        let indent = self.indent;
        self.list.push(Token { kind, starts_line, indent, start: at.start, end: at.end, value });
    }

    /// The index of `text` in `texts`, where it is added if it is new.
    pub(super) fn intern(&mut self, text: &str) -> u32 {
        let hash =
            text.bytes().fold(0_usize, |hash, byte| hash.wrapping_mul(31) ^ usize::from(byte));
        let recent = &mut self.recent[hash % RECENT];
        if self.texts.get(*recent as usize).is_none_or(|known| **known != *text) {
            *recent = self.interned.get(text).copied().unwrap_or_else(|| {
                let text = Arc::from(text);
                let number = self.texts.len() as u32;
                self.texts.push(Arc::clone(&text));
                self.interned.insert(text, number);
                number
            });
        }
        *recent
    }

    pub(super) fn report(&mut self, error: Diagnostic) {
        if self.errors.len() <= limits::DIAGNOSTICS {
            self.errors.push(error);
        }
    }

    pub(super) fn span(&self, at: Range<u32>) -> Span {
        Span { file: self.file, start: at.start, end: at.end }
    }
}
