//! Where the next token stands, as far as that decides what kind of token it is.

use super::token::{Kind, Tokens};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Context {
    /// The brackets that are open in the current item.
    depth: u32,
    region: Region,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Region {
    #[default]
    Mool,
    /// Between the braces of an `extern class` that has no path.
    RustClass,
    /// There, from `usage` to the first `impl`.
    RustUsage,
}

impl Tokens {
    /// Moves the context past a token that is about to be added. Items and `impl` blocks begin
    /// afresh, so that one lost bracket does not change how the rest of a file is read.
    pub(super) fn advance_context(&mut self, kind: Kind) {
        let Context { depth, region } = self.context;
        let opens_rust_class = || {
            kind == Kind::OpenBrace
                && (self.kind_back(3), self.kind_back(2)) == (Some(Kind::Extern), Some(Kind::Class))
        };
        self.context = if kind.begins_item() && self.kind_back(1) != Some(Kind::Dot) {
            Context::default()
        } else if opens_rust_class() || kind == Kind::Impl && region != Region::Mool {
            Context { depth: 1, region: Region::RustClass }
        } else if kind == Kind::Usage && region == Region::RustClass {
            Context { depth, region: Region::RustUsage }
        } else {
            match depth.saturating_add_signed(kind.nesting()) {
                0 => Context::default(),
                depth => Context { depth, region },
            }
        };
    }

    pub(super) fn is_at_item(&self) -> bool {
        use Kind::*;
        self.context.depth == 0
            && self.kind_back(1).is_none_or(|last| {
                last.is_mark()
                    || matches!(last, Semicolon | CloseBrace | Text | Use | Impl | Invalid)
            })
    }

    pub(super) fn is_at_member(&self) -> bool {
        use Kind::*;
        self.context.depth == 1
            && matches!(
                self.kind_back(1),
                Some(OpenBrace | Semicolon | CloseBrace | Impl | Attribute)
            )
    }

    pub(super) fn is_in_rust_class(&self) -> bool {
        self.context.region != Region::Mool
    }

    /// Whether a word here would be a method in the usage of a Rust class.
    pub(super) fn is_at_rust_offer(&self) -> bool {
        use Kind::*;
        self.context.region == Region::RustUsage
            && matches!(self.kind_back(1), Some(OpenBrace | Plus | Lin | Ampersand | Mut))
    }

    pub(super) fn is_after_rust_label(&self) -> bool {
        self.context.region == Region::RustUsage
            && self.kind_back(1).is_some_and(Kind::is_name)
            && matches!(self.kind_back(2), Some(Kind::Less | Kind::Comma))
    }

    /// Whether a word here would be a label in the usage of a Rust class.
    pub(super) fn is_at_rust_label(&self) -> bool {
        self.context.region == Region::RustUsage
            && matches!(self.kind_back(1), Some(Kind::Less | Kind::Comma))
    }

    /// Before a word: makes a keyword of the `mut` in `&mut m`. In `&mut` alone it names a method.
    pub(super) fn settle_mut(&mut self) {
        if let [.., ampersand, word] = self.list[..]
            && (ampersand.kind, word.kind) == (Kind::Ampersand, Kind::Ident)
            && self.text(word) == "mut"
        {
            self.list.pop();
            self.list.push(word.respelt(Kind::Mut));
        }
    }

    /// Before a `(`: makes a name of the keyword in `e.spawn(`. An `if (` on the line after a dot
    /// more likely follows something half typed.
    pub(super) fn settle_method_name(&mut self) {
        use Kind::*;
        if let [.., dot, mut word] = self.list[..]
            && dot.kind == Dot
            && word.kind.is_word()
            && !(word.starts_line && matches!(word.kind, If | While | Switch | Return | Throw))
            && let Some(spelling) = word.kind.spelling()
        {
            (word.kind, word.value) = (Ident, self.intern(spelling));
            self.list.pop();
            self.list.push(word);
        }
    }

    /// The kind of the last token, for 1, or of an earlier one.
    pub(super) fn kind_back(&self, back: usize) -> Option<Kind> {
        Some(self.list[self.list.len().checked_sub(back)?].kind)
    }
}
