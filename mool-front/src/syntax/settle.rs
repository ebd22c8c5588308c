//! Settles the words and symbols whose kind depends on what follows them, once all are read.
//!
//! No word here is reserved. Each gets a kind of its own only where no program could use it as a name.
//!
//! | written | is | and otherwise |
//! |---|---|---|
//! | `for` | `For`, with a `;` or `:` directly in its parentheses | a name |
//! | `finally` | `Finally`, between a statement and a `{` | a name |
//! | `List`, `Map` | `List`, `Map`, before a `<` that cannot compare | a name |
//! | `++` | `Increment`, between an operand and `;`, `)` or `}` | `Concat` |
//! | `--` | `Decrement`, likewise | `-` and `-` |
//! | `*=` | `MultiplyAssign`, in a body | `*` and `=`, as in `where *= lin{…}` |
//! | `>=` | `GreaterOrEqual` | `>` and `=`, after the types of a collection |

use super::token::Kind::{self, *};
use super::token::{Token, Tokens};

impl Tokens {
    pub(super) fn settle(&mut self) {
        self.settle_loops();
        self.settle_type_named_mut();
        let mut position = Position::default();
        let mut halved = Vec::new();
        for at in 0..self.list.len() {
            let kind = self.settled_kind(at, position);
            self.list[at].kind = kind;
            if let Some(halves) = self.halves(at, position) {
                halved.push((at, halves));
            }
            position.advance(self.kind_before(at), kind);
        }
        self.halve(&halved);
    }

    fn settle_loops(&mut self) {
        let mut open: Vec<usize> = Vec::new();
        for at in 0..self.list.len() {
            match self.list[at].kind {
                OpenBrace | OpenParen | OpenBracket => open.push(at),
                CloseBrace | CloseParen | CloseBracket => _ = open.pop(),
                Semicolon | Colon => {
                    if let Some(&bracket @ 1..) = open.last()
                        && self.list[bracket].kind == OpenParen
                        && self.is_name_at(bracket - 1, "for")
                        && !matches!(self.kind_before(bracket - 1), Some(Dot | New))
                    {
                        self.list[bracket - 1].kind = For;
                    }
                }
                _ => {}
            }
        }
    }

    /// In a file with a class named `mut`, the parameter `&mut x` lends one of its objects.
    /// Elsewhere it more likely lacks its type.
    fn settle_type_named_mut(&mut self) {
        let is_declared = (1..self.list.len())
            .any(|at| matches!(self.list[at - 1].kind, Class | Enum) && self.is_name_at(at, "mut"));
        if !is_declared {
            return;
        }
        for at in 0..self.list.len() {
            if self.list[at].kind == Mut
                && matches!(self.kind_at(at + 2), Some(Comma | CloseParen | Colon))
            {
                self.list[at].kind = Ident;
            }
        }
    }

    fn settled_kind(&self, at: usize, position: Position) -> Kind {
        match (self.list[at].kind, self.kind_at(at + 1)) {
            (Concat, _) if self.ends_update(at) => Increment,
            (Ident, Some(Less)) if self.is_name_at(at, "List") && self.is_type(at, position) => {
                List
            }
            (Ident, Some(Less)) if self.is_name_at(at, "Map") && self.is_type(at, position) => Map,
            (Ident, Some(OpenBrace))
                if self.is_name_at(at, "finally")
                    && matches!(self.kind_before(at), Some(CloseBrace | Semicolon)) =>
            {
                Finally
            }
            (kind, _) => kind,
        }
    }

    /// The two symbols that the one at `at` stands for, if it does.
    fn halves(&self, at: usize, position: Position) -> Option<[Kind; 2]> {
        match self.list[at].kind {
            Decrement if !self.ends_update(at) => Some([Minus, Minus]),
            MultiplyAssign if !position.is_in_body() => Some([Star, Assign]),
            GreaterOrEqual if position.is_among_types() => Some([Greater, Assign]),
            _ => None,
        }
    }

    fn halve(&mut self, halved: &[(usize, [Kind; 2])]) {
        if halved.is_empty() {
            return;
        }
        let mut list = Vec::with_capacity(self.list.len() + halved.len());
        let mut copied = 0;
        for &(at, [first, second]) in halved {
            let whole = self.list[at];
            let first = Token { kind: first, end: whole.start + 1, ..whole };
            list.extend(&self.list[copied..at]);
            list.extend([first, Token { end: whole.end, ..first.followed_by(second) }]);
            copied = at + 1;
        }
        list.extend(&self.list[copied..]);
        self.list = list;
    }

    fn ends_update(&self, at: usize) -> bool {
        let ends_operand = |kind: Kind| {
            kind.is_name() || matches!(kind, This | Number | CloseParen | CloseBracket)
        };
        self.kind_before(at).is_some_and(ends_operand)
            && matches!(self.kind_at(at + 1), Some(Semicolon | CloseParen | CloseBrace))
    }

    /// Whether the name at `at`, which is before a `<`, begins a type. The result of a comparison
    /// has no order, so `List < a > b` is not one; but `f(Map < a, b > c)` has two.
    fn is_type(&self, at: usize, position: Position) -> bool {
        let before = self.kind_before(at);
        if matches!(before, Some(Dot | Class | Enum | Type)) {
            return false;
        }
        if before == Some(New) || !position.is_in_body() || position.is_among_types() {
            return true;
        }
        let may_declare = match before {
            Some(OpenParen) => matches!(self.kind_before(at - 1), Some(For | Catch)),
            Some(OpenBrace | CloseBrace | Semicolon | CloseParen) => true,
            Some(Else | Spawn | Arrow | Ampersand | Mut) => true,
            _ => false,
        };
        let Some(first) = self.kind_at(at + 2) else { return false };
        if !first.is_name() {
            return first == Greater || first.is_plain_type();
        }
        let after = self.kind_at(at + 4);
        match self.kind_at(at + 3) {
            Some(Less | OpenBracket | Question) => true,
            Some(Comma) => may_declare || after.is_some_and(Kind::is_plain_type),
            Some(Greater) => after.is_some_and(|kind| kind.is_name() || kind == Question),
            second => may_declare && second.is_some_and(Kind::is_name),
        }
    }

    fn is_name_at(&self, at: usize, name: &str) -> bool {
        self.list[at].kind == Ident && self.text(self.list[at]) == name
    }

    fn kind_at(&self, at: usize) -> Option<Kind> {
        self.list.get(at).map(|token| token.kind)
    }

    fn kind_before(&self, at: usize) -> Option<Kind> {
        self.kind_at(at.checked_sub(1)?)
    }
}

/// What is open at a token.
#[derive(Clone, Copy, Default)]
struct Position {
    /// The braces of the current item.
    braces: u32,
    /// The `<` of collections.
    angles: u32,
    /// The `[` inside those, where a `<` belongs to a usage.
    squares: u32,
}

impl Position {
    /// The braces of a usage count too, but nothing in them needs settling.
    fn is_in_body(self) -> bool {
        self.braces > 1
    }

    fn is_among_types(self) -> bool {
        self.angles > 0 && self.squares == 0
    }

    fn advance(&mut self, before: Option<Kind>, kind: Kind) {
        self.braces = self.braces.saturating_add_signed(kind.brace_nesting());
        match kind {
            _ if kind.begins_item() && before != Some(Dot) => *self = Self::default(),
            Less if matches!(before, Some(List | Map)) => self.angles += 1,
            Greater | GreaterOrEqual if self.is_among_types() => self.angles -= 1,
            OpenBracket if self.angles > 0 => self.squares += 1,
            CloseBracket => self.squares = self.squares.saturating_sub(1),
            // No type has these, so a `>` has been left out.
            OpenParen | CloseParen | Assign => (self.angles, self.squares) = (0, 0),
            Semicolon | OpenBrace | CloseBrace if self.squares == 0 => self.angles = 0,
            _ => {}
        }
    }
}
