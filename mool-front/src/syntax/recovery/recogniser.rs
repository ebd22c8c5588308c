//! Asks the parser what may come at a point in a file, and how far some tokens would parse there.
//!
//! lalrpop's parser cannot be paused or copied, so each question is a new parse from the start.
//! To keep that short, it is given only the *outline* of what comes before the point: the kinds of
//! the tokens, without the finished elements of lists, which make no difference to what may
//! follow. The grammar marks those as `Repeated`.
//!
//! ```text
//! tokens    class A { }  class B { int n; void m() { n = 1; f(1, 2, 3, g(
//! outline                class B {        void m() {        f(1      , g(
//! ```
//!
//! So an outline grows with the nesting at its point, and not with the length of the file.

use crate::ordered::{OrderedMap, OrderedSet};
use crate::source::FileId;
use crate::syntax::parser::{self, Refusal};
use crate::syntax::token::{Kind, Token, Tokens};
use crate::syntax::tree::Builder;

/// How many tokens the questions about one file may parse, besides [`FUEL_PER_TOKEN`] for each of
/// its own. Only errors inside very deep nesting use it up.
const FUEL: usize = 10_000_000;
const FUEL_PER_TOKEN: usize = 8;
/// The list of expected terminals that ends a question costs about as much as this many tokens.
const FUEL_PER_QUESTION: usize = 100;

/// No rule has this token, so the parser stops at it, and says what it expected instead.
const STOP: Kind = Kind::Stray;

/// Names an outline. Places in a file that have the same outline are the same point.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Point(u32);

impl Point {
    /// The empty outline.
    pub const START: Point = Point(u32::MAX);
}

pub(super) struct Recogniser {
    /// Each outline but the empty one, as a shorter outline and one more token.
    outlines: OrderedSet<(Point, Kind)>,
    /// What may come at each point that has been asked about.
    expected: OrderedMap<Point, Vec<Kind>>,
    /// The parser always builds a tree. This gives all its names, strings and numbers a value.
    values: Tokens,
    fuel: usize,
}

impl Recogniser {
    pub fn new(tokens_in_file: usize) -> Self {
        let mut values = Tokens::new(FileId(0));
        values.word("μX", 0..1);
        values.literal("0", 1..2);
        Self {
            outlines: OrderedSet::default(),
            expected: OrderedMap::default(),
            values,
            fuel: FUEL + FUEL_PER_TOKEN * tokens_in_file,
        }
    }

    /// Whether so much has been parsed that recovery should ask only what it must.
    pub fn is_exhausted(&self) -> bool {
        self.fuel == 0
    }

    /// Whether the last token before `point` was the first of an item.
    pub fn has_begun_item(&self, point: Point) -> bool {
        self.split_last(point).is_some_and(|(before, _)| before == Point::START)
    }

    /// Parses the `rest` of a file from the last of `points`, and adds the point after each token
    /// up to the first error. Tells whether there is none.
    pub fn advance(&mut self, points: &mut Vec<Point>, rest: &[Token]) -> bool {
        let outline = self.outline(points[points.len() - 1]);
        let kinds = outline.iter().copied().chain(rest.iter().map(|token| token.kind));
        let builder = Builder::new(&self.values);
        let refusal = recognise(&builder, kinds.clone());
        let parsed = refusal.as_ref().map_or(outline.len() + rest.len(), |refusal| refusal.at);

        // An element is left out only once the token after it has parsed. Until then, an edit
        // could still add to it, as an `else` does to an `if`.
        let mut repeats = builder.into_repeats().into_iter().peekable();
        let mut before_token = Vec::with_capacity(parsed);
        let mut point = Point::START;
        for (index, kind) in kinds.take(parsed).enumerate() {
            while let Some(element) = repeats.next_if(|element| element.end as usize == index) {
                point = before_token[element.start as usize];
            }
            before_token.push(point);
            point = Point(self.outlines.insert_full((point, kind)).0 as u32);
            if index >= outline.len() {
                points.push(point);
            }
        }
        refusal.is_none()
    }

    /// Whether a token of this kind may come at `point`.
    pub fn accepts(&mut self, point: Point, kind: Kind) -> bool {
        if !self.expected.contains_key(&point) {
            let refusal = self.ask(point, &[STOP]).expect("no rule has the token that stops");
            let kinds = refusal.expected.iter().map(|terminal| Kind::of_terminal(terminal));
            self.expected.insert(point, kinds.collect());
        }
        // The parser never sees a `}` without a `Closing` before it.
        let first = if kind == Kind::CloseBrace { Kind::Closing } else { kind };
        self.expected[&point].contains(&first)
    }

    /// The index of the first of `kinds` that does not parse at `point`. With `ends_file`, it is
    /// their number if the file cannot end after them.
    pub fn first_error(&mut self, point: Point, kinds: &[Kind], ends_file: bool) -> Option<usize> {
        // Most guesses fail at once, which needs no parse of their own.
        if kinds.first().is_some_and(|&first| !self.accepts(point, first)) {
            return Some(0);
        }
        if ends_file {
            return self.ask(point, kinds).map(|refusal| refusal.at);
        }
        let refusal = self.ask(point, &[kinds, &[STOP]].concat())?;
        (refusal.at < kinds.len()).then_some(refusal.at)
    }

    /// Parses `kinds` as the rest of a file after `point`. A refusal counts from the first of them.
    fn ask(&mut self, point: Point, kinds: &[Kind]) -> Option<Refusal> {
        let outline = self.outline(point);
        self.fuel = self.fuel.saturating_sub(outline.len() + kinds.len() + FUEL_PER_QUESTION);
        let refusal = recognise(&Builder::new(&self.values), outline.iter().chain(kinds).copied())?;
        let at = refusal.at.checked_sub(outline.len()).expect("an outline parses");
        Some(Refusal { at, ..refusal })
    }

    fn outline(&self, mut point: Point) -> Vec<Kind> {
        let mut kinds = Vec::new();
        while let Some((before, last)) = self.split_last(point) {
            kinds.push(last);
            point = before;
        }
        kinds.reverse();
        kinds
    }

    fn split_last(&self, point: Point) -> Option<(Point, Kind)> {
        self.outlines.get_index(point.0 as usize).copied()
    }
}

/// Parses a file whose tokens have these kinds, and drops its tree.
fn recognise(builder: &Builder, kinds: impl Iterator<Item = Kind>) -> Option<Refusal> {
    let token = |(kind, start)| Token {
        kind,
        starts_line: false,
        indent: 0,
        start,
        end: start + 1,
        value: 0,
    };
    parser::run(builder, &mut kinds.zip(0..).map(token)).err()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::lexer::lex;

    /// The point before each token of a valid file, and the one after the last.
    fn points(text: &str) -> (Recogniser, Vec<Token>, Vec<Point>) {
        let list = lex(FileId(0), text).list;
        let mut recogniser = Recogniser::new(list.len());
        let mut points = vec![Point::START];
        assert!(recogniser.advance(&mut points, &list));
        (recogniser, list, points)
    }

    #[test]
    fn an_outline_allows_what_all_the_tokens_before_its_point_allow() {
        let (mut recogniser, list, points) = points(
            "import \"a\"; enum E { A, B(int, List<int>, E), C, } extern type T = \"T\";
             extern class F = \"F\" { usage *{a + b + c}; F(); int a() = \"b\"; void b() }
             class A {
                 usage lin{a; <X: end, Y: B, Z: C> + b; μX. X + end} where B = end, C = B D = C;
                 int n;
                 void m(int a, E b, A c) {
                     if (a) f(1, 2, 3); if (b) ; else { g(); h() }
                     for (int i = 0; ; i++) for (&A x : [a, b, c, ]) try { } finally { }
                     switch (e) { case A, B, C -> if (a) b; case D(x, y, z) -> x; case _ -> x }
                     try { } catch (E e) { } catch (T t) { } catch (T t) { } n
                 }
             }",
        );
        let kinds: Vec<Kind> = list.iter().map(|token| token.kind).collect();
        for (at, &point) in points.iter().enumerate() {
            let mut expected = |point, kinds: &[Kind]| {
                recogniser.ask(point, &[kinds, &[STOP]].concat()).unwrap().expected
            };
            assert_eq!(expected(point, &[]), expected(Point::START, &kinds[..at]), "at {at}");
            assert_eq!(recogniser.first_error(point, &kinds[at..], true), None, "at {at}");
            let closes = recogniser.ask(point, &[Kind::CloseBrace, STOP]).unwrap().at == 1;
            assert_eq!(recogniser.accepts(point, Kind::CloseBrace), closes, "at {at}");
        }
    }

    #[test]
    fn outlines_do_not_grow_with_the_length_of_any_list() {
        let longest = |length: usize| {
            let lists = [
                ("", "import \"a\";"),
                ("enum E { A(int", ", int"),
                (")", ", A"),
                ("} extern class F = \"F\" { usage *{a", " + a"),
                ("};", "void a();"),
                ("} class A { usage lin{a; end", " + a; end"),
                (" + a; <A: end", ", A: end"),
                (">} where", " A = end"),
                (";", "int n;"),
                ("void m(int a", ", int a"),
                (") {", "a;"),
                ("f(1", ", 1"),
                ("); [1", ", 1"),
                ("]; try { }", " catch (E e) { }"),
                ("switch (e) { case A", ", A"),
                ("-> a; case A(x", ", x"),
                (") -> a;", "case A -> a;"),
            ];
            let text = lists.map(|(head, element)| head.to_owned() + &element.repeat(length));
            let (recogniser, _, points) = points(&(text.concat() + "} } }"));
            points.iter().map(|&point| recogniser.outline(point).len()).max()
        };
        assert_eq!(longest(40), longest(4));
    }
}
