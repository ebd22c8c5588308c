//! Finds the functions and the simple constants in a crate's MIR, without reading any body.

use super::text::{between, call, list, split_once};

#[derive(Default)]
pub struct Items<'a> {
    pub functions: Vec<Source<'a>>,
    pub constants: Vec<Constant<'a>>,
    /// The path and the value of each other constant that is a literal, such as `const 3_u32`.
    pub literals: Vec<(&'a str, &'a str)>,
}

pub struct Source<'a> {
    /// From its `fn` to its closing brace.
    pub text: &'a str,
    /// The simple constants that it borrows, as in `&Mode::Dry`, each after its `promoted[0]`.
    pub promoted: Vec<(&'a str, &'a str)>,
}

pub struct Constant<'a> {
    pub path: &'a str,
    /// As written, with its escapes.
    pub text: &'a str,
}

pub fn items(mut mir: &str) -> Items<'_> {
    let mut items = Items::default();
    let mut is_repeat = false;
    while !mir.is_empty() {
        let (line, mut rest) = mir.split_once('\n').unwrap_or((mir, ""));
        if line.starts_with("fn ") {
            let function;
            (function, rest) = mir.split_once("\n}\n").unwrap_or((mir, ""));
            if !is_repeat {
                items.functions.push(Source { text: function, promoted: Vec::new() });
            }
        } else if let Some(header) = between(line, "const ", " = {") {
            let body;
            (body, rest) = rest.split_once("\n}\n").unwrap_or((rest, ""));
            if let Some(function) = items.functions.last_mut() {
                function.promoted.extend(promoted(function.text, header, body));
            }
        } else if let Some(constant) = between(line, "const ", "\";")
            && let Some((path, text)) = constant.split_once(": &str = const \"")
        {
            items.constants.push(Constant { path, text });
        } else if let Some(constant) = between(line, "const ", ";")
            && let Some((declared, value)) = split_once(constant, " = ")
        {
            items.literals.extend(split_once(declared, ": ").map(|(path, _)| (path, value)));
        }
        // A `const fn` is printed twice.
        is_repeat = line == "// MIR FOR CTFE";
        mir = rest;
    }
    items
}

fn promoted<'a>(function: &str, header: &'a str, body: &'a str) -> Option<(&'a str, &'a str)> {
    let (parent, name) = split_once(header, ": ")?.0.rsplit_once("::")?;
    let is_own = function.strip_prefix("fn ")?.strip_prefix(parent)?.starts_with('(');
    let mut values = body.lines().filter_map(|line| {
        let code = code_and_comment(line).0;
        code.split_once(" = ").filter(|_| code.starts_with('_')).map(|parts| parts.1)
    });
    let value = values.next()?;
    let reference = values.next()?;
    (is_own && reference.starts_with('&') && values.next().is_none()).then_some((name, value))
}

pub struct Header<'a> {
    pub path: &'a str,
    pub parameters: Vec<&'a str>,
    pub result: &'a str,
}

pub fn header(function: &str) -> Option<Header<'_>> {
    let (head, result) = split_once(between(function.lines().next()?, "fn ", " {")?, " -> ")?;
    let (path, parameters) = call(head)?;
    let parameters = list(parameters).into_iter().map(|it| Some(it.split_once(": ")?.1));
    Some(Header { path, parameters: parameters.collect::<Option<_>>()?, result })
}

/// The lines between a function's header and its first block, without their indentation.
pub fn preamble(function: &str) -> impl Iterator<Item = &str> {
    function.lines().skip(1).map(str::trim_start).take_while(|line| !line.starts_with("bb"))
}

/// A line's code, without its `;`, and its comment.
pub fn code_and_comment(line: &str) -> (&str, &str) {
    let mut comments = line.rmatch_indices("// ").map(|(at, _)| at);
    let at = comments.find(|&at| line[..at].trim_end().ends_with(';')).unwrap_or(line.len());
    (line[..at].trim().trim_end_matches(';'), &line[at..])
}

/// The local and the type in `let mut _3: T`.
pub fn declaration(code: &str) -> Option<(&str, &str)> {
    let declared = code.strip_prefix("let ")?;
    declared.strip_prefix("mut ").unwrap_or(declared).split_once(": ")
}
