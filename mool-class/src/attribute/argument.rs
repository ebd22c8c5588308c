//! Reads the input of `#[mool::class(…)]`: its argument, and the doc comments of its item.
//!
//! ```text
//! pub(crate) Door = lin{new; Shut} where Shut = …; any       /// A door.
//! visibility name   usage                          options   impl Hinge { … }
//! ```

use mool_usage::diagnostic::{Code, Diagnostic};
use mool_usage::names::Name;
use mool_usage::source::{Bracket, InputToken, Span};
use mool_usage::syntax::ast::{Doc, Options, UsageClause, Visibility};
use mool_usage::syntax::lexeme::{self, Lexeme, Shape, group_length};
use mool_usage::syntax::literal::{doc_text, string_value};
use mool_usage::syntax::{marks, parse_clause};

use super::INPUT;
use crate::class::Declaration;
use crate::description::Notation;

const EXAMPLE: &str =
    "write it as in `#[mool::class(Door = lin{new; Shut} where Shut = lin{open; end})]`";

/// As much as could be read.
#[derive(Default)]
pub(super) struct Argument {
    pub doc: Doc,
    pub visibility: Visibility,
    pub name: Option<Name>,
    pub usage: Option<UsageClause>,
    pub options: Options,
    pub block: Span,
}

impl Argument {
    /// The argument is the input before `item_start`.
    pub fn read(input: &[InputToken], item_start: usize, errors: &mut Vec<Diagnostic>) -> Self {
        let block = Span { file: INPUT, start: item_start as u32, end: input.len() as u32 };
        let mut argument = Self { block, ..Self::default() };
        let item: Vec<Lexeme> = lexeme::of_input(input, block.range()).collect();
        let keyword = argument.read_item(input, &item);
        let lexemes: Vec<Lexeme> = lexeme::of_input(input, 0..item_start).collect();
        let (class, options) = split_options(argument.read_visibility(&lexemes, errors));
        argument.read_options(options, errors);
        if let Some(first @ Lexeme { shape: Shape::Word(name), .. }) = class.first()
            && *name != "$crate"
            && (!begins_usage(name) || class.get(1).is_some_and(|it| it.shape == Shape::Punct('=')))
        {
            argument.name = Some(Name::of_rust(name, first.span(INPUT)));
        }
        if let Some(error) = mistake(class, keyword) {
            errors.push(error);
            return argument;
        }
        let usage = &class[2..];
        let whole = usage[0].span(INPUT).to(usage[usage.len() - 1].span(INPUT));
        argument.usage =
            parse_clause(input, usage, whole).map_err(|error| errors.push(*error)).ok();
        argument
    }

    /// The class as it was declared, unless its name or its usage could not be read.
    pub fn declaration(&self) -> Option<Declaration<'_>> {
        Some(Declaration {
            notation: Notation::Attribute,
            doc: &self.doc,
            visibility: self.visibility,
            options: &self.options,
            name: self.name.as_ref()?,
            usage: Some(self.usage.as_ref()?),
            blocks: std::slice::from_ref(&self.block),
        })
    }

    /// Takes the item's doc comments, and gives its first word after its attributes and `unsafe`.
    fn read_item<'a>(
        &mut self,
        input: &[InputToken],
        mut item: &[Lexeme<'a>],
    ) -> Option<Lexeme<'a>> {
        let mut lines = Vec::new();
        while let [Lexeme { shape: Shape::Punct('#'), .. }, brackets @ ..] = item {
            let (attribute, rest) = brackets.split_at(group_length(brackets));
            if let [_, name, equals, text, _] = attribute
                && name.shape == Shape::Word("doc")
                && equals.shape == Shape::Punct('=')
                && let Some(text) = string_value(&input[text.start as usize].text)
            {
                lines.push(doc_text(&text));
            }
            item = rest;
        }
        self.doc = (!lines.is_empty()).then(|| lines.join("\n").into());
        item.iter().copied().find(|lexeme| lexeme.shape != Shape::Word("unsafe"))
    }

    /// Takes a `pub(…)` from the start of `argument`, and gives the rest.
    fn read_visibility<'l, 'a>(
        &mut self,
        argument: &'l [Lexeme<'a>],
        errors: &mut Vec<Diagnostic>,
    ) -> &'l [Lexeme<'a>] {
        let [keyword @ Lexeme { shape: Shape::Word("pub"), .. }, rest @ ..] = argument else {
            return argument;
        };
        if rest.first().is_none_or(|next| next.shape != Shape::Open(Bracket::Round)) {
            return rest;
        }
        let (brackets, rest) = rest.split_at(group_length(rest));
        let inside: Vec<Shape> = brackets[1..].iter().take(2).map(|it| it.shape).collect();
        let span = keyword.span(INPUT).to(brackets[brackets.len() - 1].span(INPUT));
        match marks::restricted_visibility(&inside, span) {
            Ok(visibility) => self.visibility = visibility,
            Err(error) => errors.push(*error),
        }
        rest
    }

    /// Takes the options. `written` begins with the `;` before them, as in `; any, module = states`.
    fn read_options(&mut self, written: &[Lexeme], errors: &mut Vec<Diagnostic>) {
        let [mark, list @ ..] = written else { return };
        if mark.shape != Shape::Punct(';') {
            let error = Diagnostic::new(Code::Syntax, mark.span(INPUT), "the options follow a `;`");
            errors.push(error.help("write `;` in place of this `,`"));
        }
        let options = marks::options(INPUT, list, errors);
        self.options.add(&options, errors);
    }
}

fn begins_usage(word: &str) -> bool {
    matches!(word, "lin" | "un" | "rec" | "usage")
}

/// Splits the argument before the `;` that begins its options, if it has one.
fn split_options<'l, 'a>(argument: &'l [Lexeme<'a>]) -> (&'l [Lexeme<'a>], &'l [Lexeme<'a>]) {
    let shape = |at: usize| argument.get(at).map(|lexeme| lexeme.shape);
    let mut depth = 0;
    for (at, lexeme) in argument.iter().enumerate() {
        match lexeme.shape {
            Shape::Open(_) => depth += 1,
            Shape::Close(_) => depth -= 1,
            Shape::Punct(',') if depth == 0 && is_only_options(&argument[at + 1..]) => {
                return argument.split_at(at);
            }
            Shape::Punct(';') if depth == 0 => {
                let is_short_form = shape(at.wrapping_sub(2)) == Some(Shape::Word("lin"));
                // A `;` between definitions is a slip, which the parser knows how to report.
                let usage_goes_on = match (shape(at + 1), shape(at + 2)) {
                    (Some(Shape::Word("where") | Shape::Punct('*')), _) => true,
                    (Some(Shape::Word(state)), Some(Shape::Punct('='))) => {
                        state.starts_with(char::is_uppercase)
                    }
                    _ => false,
                };
                if !is_short_form && !usage_goes_on {
                    return argument.split_at(at);
                }
            }
            _ => {}
        }
    }
    (argument, &[])
}

/// Whether what follows a `,` was meant as options. `module = Name` may define a state.
fn is_only_options(rest: &[Lexeme]) -> bool {
    let shapes: Vec<Shape> = rest.iter().take(3).map(|lexeme| lexeme.shape).collect();
    match shapes[..] {
        [Shape::Word("any")] | [Shape::Word("any"), Shape::Punct(','), ..] => true,
        [Shape::Word("module"), Shape::Punct('='), Shape::Word(name)] => {
            name.starts_with(char::is_lowercase) && !matches!(name, "lin" | "un" | "rec" | "end")
        }
        _ => false,
    }
}

/// What is wrong, unless `class` is `Name = …` and the item's `keyword` is `impl`.
fn mistake(class: &[Lexeme], keyword: Option<Lexeme>) -> Option<Diagnostic> {
    let error = |about: Option<&Lexeme>, message: &str| {
        let span =
            about.map_or(Span { file: INPUT, start: 0, end: 1 }, |lexeme| lexeme.span(INPUT));
        Diagnostic::new(Code::Syntax, span, message)
    };
    if keyword.is_none_or(|keyword| keyword.shape != Shape::Word("impl")) {
        let error = error(keyword.as_ref(), "`#[mool::class]` goes on an `impl` block");
        return Some(error.help("move it to the `impl` that has the type's methods"));
    }
    let shapes: Vec<Shape> = class.iter().take(3).map(|lexeme| lexeme.shape).collect();
    let error = match shapes[..] {
        [Shape::Word(name), Shape::Punct('='), _] if name != "$crate" => return None,
        [] => error(keyword.as_ref(), "`#[mool::class]` needs a name and a usage"),
        [Shape::Word(_), Shape::Punct('=')] => error(class.get(1), "expected a usage after `=`"),
        [Shape::Word(_), Shape::Punct('<'), ..] => {
            error(class.get(1), "the name of a class has no parameters")
                .note("each state takes the parameters of the `impl` that its type mentions")
        }
        [Shape::Word(name), ..] if !begins_usage(name) => {
            error(class.get(1).or(class.first()), "expected `=` and a usage after the class's name")
        }
        _ => error(class.first(), "expected the name of the class, and `=`, before the usage"),
    };
    Some(error.help(EXAMPLE))
}
