//! Runs the tables of `grammar.rs`: to build a tree, or only to see what may come next.

use super::ast::Item;
use super::grammar::{self, ACTIONS, END_COLUMN, RULES, Values};
use super::token::{Kind, Token, Tokens};
use super::tree::Builder;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;

/// No level of the tree keeps as many as 16 symbols waiting.
const DEEPEST_STACK: usize = 16 * limits::NESTING as usize;

/// The items, or nothing at all after a syntax error. An item that nests too deep is broken.
pub fn parse(tokens: &Tokens, list: &[Token], errors: &mut Vec<Diagnostic>) -> Option<Vec<Item>> {
    let (states, values) = (vec![0], Values(Vec::new()));
    let mut parser = Parser { states, values, builder: Builder::new(tokens) };
    let mut limit_errors = Vec::new();
    let (mut at, mut item_start) = (0, 0);
    while let Some(&token) = list.get(at) {
        let closing = match token.kind {
            Kind::CloseBrace => parser.feed(list[at.checked_sub(1)?].followed_by(Kind::Closing)),
            _ => Ok(()),
        };
        match closing.and_then(|()| parser.feed(token)) {
            Ok(()) if parser.states.len() == 3 => (item_start, at) = (at, at + 1),
            Ok(()) => at += 1,
            Err(Stop::Syntax) => return None,
            Err(Stop::TooDeep) => {
                limit_errors.push(too_deep(parser.builder.span(token)));
                at = next_item(list, at);
                // The stack keeps the list of the items before this one.
                parser.states.truncate(2);
                parser.values.0.truncate(1);
                let broken = Token { end: list[at - 1].end, ..list[item_start] };
                parser.feed(broken.respelt(Kind::BrokenItem)).ok()?;
            }
        }
    }
    parser.reduce_before(END_COLUMN).ok()?;
    errors.append(&mut limit_errors);
    Some(parser.values.into_items())
}

pub fn next_item(list: &[Token], from: usize) -> usize {
    (from..list.len()).find(|&at| list[at].kind.begins_item()).unwrap_or(list.len())
}

pub fn too_deep(span: Span) -> Diagnostic {
    let message = format!("this is nested more than {} levels deep", limits::NESTING);
    Diagnostic::new(Code::Limit, span, message)
        .note("each link of a chain, such as `else if`, `a + b + c` or `a.b().c()`, is a level")
        .help("move a part of it to a local, a method or a named state")
}

enum Action {
    Shift(u16),
    Reduce(usize),
    Accept,
    Error,
}

fn action(state: u16, column: usize) -> Action {
    let cell = 2 * (usize::from(state) * (END_COLUMN + 1) + column);
    match u16::from(ACTIONS[cell] - b'0') * 32 + u16::from(ACTIONS[cell + 1] - b'0') {
        0 => Action::Error,
        code if code % 2 == 1 => Action::Shift(code / 2),
        code if usize::from(code / 2) > RULES.len() => Action::Accept,
        code => Action::Reduce(usize::from(code / 2 - 1)),
    }
}

enum Stop {
    Syntax,
    TooDeep,
}

struct Parser<'a> {
    states: Vec<u16>,
    values: Values,
    builder: Builder<'a>,
}

impl Parser<'_> {
    fn feed(&mut self, token: Token) -> Result<(), Stop> {
        let next = self.reduce_before(grammar::column(token.kind).ok_or(Stop::Syntax)?)?;
        self.states.push(next);
        self.values.push_token(token);
        if self.states.len() > DEEPEST_STACK { Err(Stop::TooDeep) } else { Ok(()) }
    }

    /// Gives the state to shift to.
    fn reduce_before(&mut self, column: usize) -> Result<u16, Stop> {
        loop {
            match action(self.top(), column) {
                Action::Shift(next) => return Ok(next),
                Action::Accept => return Ok(0),
                Action::Error => return Err(Stop::Syntax),
                Action::Reduce(rule) => {
                    let (length, made, has_action) = RULES[rule];
                    if has_action {
                        grammar::reduce(rule, &mut self.values, &self.builder);
                        if self.builder.take_too_deep() {
                            return Err(Stop::TooDeep);
                        }
                    }
                    self.states.truncate(self.states.len() - usize::from(length));
                    self.states.push(grammar::goto(self.top(), made));
                }
            }
        }
    }

    fn top(&self) -> u16 {
        self.states[self.states.len() - 1]
    }
}

/// Where the parser stands after some tokens: the top of a stack in a [`Recogniser`].
#[derive(Clone, Copy, Default)]
pub struct Point {
    state: u16,
    depth: u16,
    below: u32,
}

impl Point {
    pub fn is_too_deep(self) -> bool {
        usize::from(self.depth) > DEEPEST_STACK
    }

    /// Whether the last token was the first of an item.
    pub fn has_begun_item(self) -> bool {
        self.depth == 2
    }
}

/// A parser that builds nothing. Its stacks share their tails, so any point can be resumed.
#[derive(Default)]
pub struct Recogniser {
    covered: Vec<Point>,
}

impl Recogniser {
    /// The point after one more token, if it may come there.
    pub fn after(&mut self, mut point: Point, kind: Kind) -> Option<Point> {
        if kind == Kind::CloseBrace {
            point = self.step(point, grammar::column(Kind::Closing)?)?;
        }
        self.step(point, grammar::column(kind)?)
    }

    pub fn may_end(&mut self, point: Point) -> bool {
        self.step(point, END_COLUMN).is_some()
    }

    /// Runs `trial`, and forgets the points that it made.
    pub fn trying<T>(&mut self, trial: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.covered.len();
        let outcome = trial(self);
        self.covered.truncate(length);
        outcome
    }

    /// Forgets all that came after `point`, which a token led to.
    pub fn return_to(&mut self, point: Point) {
        self.covered.truncate(point.below as usize + 1);
    }

    fn step(&mut self, mut point: Point, column: usize) -> Option<Point> {
        loop {
            point = match action(point.state, column) {
                Action::Shift(next) => return Some(self.push(point, next)),
                Action::Accept => return Some(point),
                Action::Error => return None,
                Action::Reduce(rule) => match RULES[rule] {
                    (0, made, _) => self.push(point, grammar::goto(point.state, made)),
                    (length, made, _) => {
                        let first = (1..length).fold(point, |point, _| self.below(point));
                        Point { state: grammar::goto(self.below(first).state, made), ..first }
                    }
                },
            };
        }
    }

    fn push(&mut self, point: Point, state: u16) -> Point {
        self.covered.push(point);
        let below = self.covered.len() as u32 - 1;
        Point { state, depth: point.depth.saturating_add(1), below }
    }

    fn below(&self, point: Point) -> Point {
        self.covered[point.below as usize]
    }
}
