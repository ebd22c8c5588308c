//! Rewrites a half-typed `x.…` into text from which the checker can tell the state of `x`.
//!
//! The statement around the dot becomes a block. It evaluates what the statement would have
//! evaluated so far, reads the receiver, and then never ends, so that the
//! missing call cannot spoil what a loop or a later method starts from. For example,
//! `if (!f.eof() && f.re` becomes
//! `{ if (!(!f.eof())) while (true) {} f; while (true) {} }`.

use std::ops::Range;

use mool_front::syntax::token::{Kind, Token};

const HALT: &str = "while (true) {}";

pub struct Probe {
    pub text: String,
    /// Where the receiver is in `text`.
    pub receiver: Range<usize>,
}

/// `before` ends with the receiver, and `after` follows the name that is being typed.
pub fn probe(text: &str, before: &[Token], after: &[Token], cursor: usize) -> Option<Probe> {
    let (earlier, receiver) = before.split_at(receiver_start(before)?);
    let head = loop_head(earlier);
    let start = head.unwrap_or_else(|| statement_start(&before[..=earlier.len()]));
    let keyword = before[start].kind;
    let resume = statement_rest(after, cursor, head.is_some());
    let has_body = matches!(keyword, Kind::If | Kind::While | Kind::Switch | Kind::For)
        && resume.next == Some(Kind::OpenBrace);

    let mut probe = text[..before[start].start as usize].to_owned();
    probe += if has_body { "if (true) { " } else { "{ " };
    let mut unfinished = &earlier[start..];
    if head.is_some() {
        unfinished = finished_parts(text, &unfinished[2..], &mut probe);
    }
    probe.extend(open_operands(unfinished).into_iter().map(|part| evaluation(text, part)));
    let at = probe.len();
    probe += spelling(text, receiver);
    let receiver = at..probe.len();
    probe += &format!("; {HALT} }}");
    if has_body {
        probe += if keyword == Kind::Switch { " else switch (0)" } else { " else if (true)" };
    }
    Some(Probe { text: probe + &text[resume.offset..], receiver })
}

/// The `for` whose brackets are still open after these tokens.
fn loop_head(tokens: &[Token]) -> Option<usize> {
    let mut rest = tokens;
    let is_outer = |kind| matches!(kind, Kind::OpenParen | Kind::OpenBrace | Kind::CloseBrace);
    loop {
        let open =
            last_outside_brackets(rest, is_outer).filter(|&at| rest[at].kind == Kind::OpenParen)?;
        rest = &rest[..open];
        if rest.last()?.kind == Kind::For {
            return Some(open - 1);
        }
    }
}

/// Writes what the head of a `for` has done before its last part, and gives that part. The update
/// is probed as if the body had done nothing.
fn finished_parts<'t>(text: &str, head: &'t [Token], probe: &mut String) -> &'t [Token] {
    if let Some(colon) = head.iter().position(|token| token.kind == Kind::Colon) {
        return &head[colon + 1..];
    }
    let mut parts = head.split(|token| token.kind == Kind::Semicolon);
    let last = parts.next_back().unwrap_or_default();
    if let Some(init) = parts.next() {
        *probe += &format!("{}; ", spelling(text, init));
    }
    if let Some(condition @ [_, ..]) = parts.next() {
        *probe += &format!("if (!({})) {HALT} ", spelling(text, condition));
    }
    last
}

/// Walks back over a chain such as `this.f`, `new C(…)` or `a.b(…).c(…)`.
fn receiver_start(tokens: &[Token]) -> Option<usize> {
    let kind_before = |at: usize| Some(tokens.get(at.checked_sub(1)?)?.kind);
    let mut start = tokens.len();
    loop {
        start = match kind_before(start)? {
            Kind::CloseParen => {
                let open = opening(&tokens[..start])?;
                open - usize::from(kind_before(open).is_some_and(Kind::is_name))
            }
            Kind::CloseBracket => opening(&tokens[..start])?,
            kind if kind.is_name() || matches!(kind, Kind::This | Kind::Text) => start - 1,
            _ => return None,
        };
        match kind_before(start) {
            Some(Kind::Dot) => start -= 1,
            Some(Kind::New) => return Some(start - 1),
            _ => return Some(start),
        }
    }
}

/// The first token of the statement that holds the last one.
fn statement_start(tokens: &[Token]) -> usize {
    let mut start = tokens.len() - 1;
    while let Some(&last) = tokens[..start].last() {
        start = match last.kind {
            _ if lacks_semicolon(last, tokens[start]) => break,
            Kind::Semicolon | Kind::OpenBrace | Kind::CloseBrace => break,
            Kind::Arrow | Kind::Else | Kind::Spawn => break,
            Kind::CloseParen | Kind::CloseBracket => match opening(&tokens[..start]) {
                Some(open @ 1..)
                    if !matches!(tokens[open - 1].kind, Kind::If | Kind::While | Kind::For) =>
                {
                    open
                }
                _ => break,
            },
            _ => start - 1,
        };
    }
    start
}

fn lacks_semicolon(last: Token, next: Token) -> bool {
    let is_operand = |kind: Kind| {
        use Kind::*;
        kind.is_name() || matches!(kind, This | Number | Text | True | False | Null)
    };
    next.starts_line
        && (is_operand(last.kind) || last.kind == Kind::CloseParen)
        && (is_operand(next.kind) || Kind::WORDS.contains(&next.kind))
}

/// The bracket that the last token closes.
fn opening(tokens: &[Token]) -> Option<usize> {
    let mut depth = 0;
    tokens.iter().rposition(|token| {
        depth += nesting(token.kind);
        depth == 0
    })
}

fn nesting(kind: Kind) -> i32 {
    match kind {
        Kind::OpenParen | Kind::OpenBracket => 1,
        Kind::CloseParen | Kind::CloseBracket => -1,
        _ => 0,
    }
}

struct Resume {
    offset: usize,
    next: Option<Kind>,
}

/// Skips what the cursor's line has of the statement, or of its condition.
fn statement_rest(after: &[Token], cursor: usize, is_in_loop_head: bool) -> Resume {
    let is_boundary = |token: &Token| {
        let ends = matches!(token.kind, Kind::OpenBrace | Kind::CloseBrace)
            || token.kind == Kind::Semicolon && !is_in_loop_head;
        ends || token.starts_line
    };
    let mut skipped = after.iter().position(is_boundary).unwrap_or(after.len());
    let next = after.get(skipped).map(|token| token.kind);
    skipped += usize::from(next == Some(Kind::Semicolon));
    Resume { offset: after[..skipped].last().map_or(cursor, |last| last.end as usize), next }
}

/// Splits the start of a statement at its commas and at the brackets that are still open, and
/// leaves out what is not an expression.
fn open_operands(tokens: &[Token]) -> Vec<&[Token]> {
    let mut parts = Vec::new();
    let mut rest = tokens;
    let is_cut = |kind| {
        use Kind::*;
        matches!(kind, OpenParen | OpenBracket | Comma | Assign | Return | Throw)
            || matches!(
                kind,
                AddAssign | SubtractAssign | MultiplyAssign | DivideAssign | RemainderAssign
            )
    };
    let mut end = rest.len();
    while let Some(cut) = last_outside_brackets(rest, is_cut) {
        parts.push(&tokens[cut + 1..end]);
        // An argument keeps its comma, which shows that it is complete.
        end = cut + usize::from(rest[cut].kind == Kind::Comma);
        rest = &rest[..cut];
        if !matches!(tokens[cut].kind, Kind::OpenParen | Kind::OpenBracket | Kind::Comma) {
            end = 0;
            break;
        }
    }
    parts.push(&tokens[..end]);
    parts.reverse();
    parts
}

/// Statements that do all that an unfinished expression does before its last operand.
fn evaluation(text: &str, mut part: &[Token]) -> String {
    if let Some((Token { kind: Kind::Comma, .. }, argument)) = part.split_last() {
        return format!("{}; ", spelling(text, argument));
    }
    let mut take_up_to = |is_operator: fn(Kind) -> bool| {
        let at = last_outside_brackets(part, is_operator).filter(|&at| at > 0)?;
        let done = spelling(text, &part[..at]);
        part = &part[at + 1..];
        Some(done)
    };
    let or = take_up_to(|kind| kind == Kind::Or).map(|done| format!("if ({done}) {HALT} "));
    let and = take_up_to(|kind| kind == Kind::And).map(|done| format!("if (!({done})) {HALT} "));
    let other = take_up_to(is_eager_operator).map(|done| format!("{done}; "));
    [or, and, other].into_iter().flatten().collect()
}

fn is_eager_operator(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
        || matches!(kind, Concat | Plus | Minus | Star | Slash | Percent)
}

/// The last token of a wanted kind that is not part of a closed pair of brackets.
fn last_outside_brackets(tokens: &[Token], is_wanted: impl Fn(Kind) -> bool) -> Option<usize> {
    let mut depth = 0;
    tokens.iter().rposition(|token| {
        let is_outside = depth == 0;
        depth = (depth + nesting(token.kind)).min(0);
        is_outside && is_wanted(token.kind)
    })
}

fn spelling<'a>(text: &'a str, tokens: &[Token]) -> &'a str {
    let ends = tokens.first().zip(tokens.last());
    ends.map_or("", |(first, last)| &text[first.start as usize..last.end as usize])
}
