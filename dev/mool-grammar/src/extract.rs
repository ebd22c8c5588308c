//! Reads the automaton out of the Rust that lalrpop writes, whose version is pinned for that reason.

pub struct Automaton<'a> {
    /// The `Kind` of each column.
    pub terminals: Vec<&'a str>,
    /// For each state, each terminal and then the end of input: 0 for an error, `s + 1` to shift to
    /// state `s`, and `-r - 1` to reduce by rule `r`.
    pub actions: Vec<Vec<i16>>,
    /// A `match` on `nt` and `state`.
    pub goto: &'a str,
    /// The types of the values on the stack. The first is that of tokens.
    pub variants: Vec<&'a str>,
    pub rules: Vec<Rule<'a>>,
    /// The variant of the start symbol.
    pub result: usize,
}

pub struct Rule<'a> {
    /// The name and variant of each symbol on the right.
    pub parts: Vec<(&'a str, usize)>,
    pub code: &'a str,
    pub variant: usize,
    /// The nonterminal on the left.
    pub makes: usize,
}

impl<'a> Automaton<'a> {
    pub fn read(text: &'a str) -> Option<Self> {
        let terminals = between(text, "match __token {\n", "_ => None")?.lines();
        let terminals =
            terminals.map(|line| between(line, "kind: ", ",")).collect::<Option<_>>()?;
        let variants = between(text, "enum __Symbol<>\n {\n", "\n}")?.lines();
        let variants = variants.map(|line| line.split_once('(')?.1.strip_suffix("),"));

        let mut actions = table(text, "__ACTION")?;
        for (row, at_end) in actions.iter_mut().zip(table(text, "__EOF_ACTION")?) {
            row.extend(at_end);
        }
        let goto = between(text, "\nfn __goto(state: i16, nt: usize) -> i16 {\n", "}\n#[allow")?;

        let reduction = |number| between(text, &format!("\nfn __reduce{number}<"), "\n}\n");
        let rules = (0..).map_while(reduction).map(|body| Rule::read(body, text));
        let accepting = between(text, "// __Items = ", "return Some")?;
        Some(Self {
            terminals,
            actions,
            goto,
            variants: variants.collect::<Option<_>>()?,
            rules: rules.collect::<Option<_>>()?,
            result: between(accepting, "__pop_Variant", "(")?.parse().ok()?,
        })
    }
}

impl<'a> Rule<'a> {
    fn read(reduction: &str, text: &'a str) -> Option<Self> {
        let number = between(reduction, "super::__action", ":")?;
        let action = between(text, &format!("\nfn __action{number}<"), "\n}\n")?;
        let (signature, code) = action.split_once("\n{\n")?;
        let names = signature.lines().filter_map(|line| between(line, "(_, ", ", _)"));
        let popped = reduction.lines().rev().filter_map(|line| between(line, "__pop_Variant", "("));
        let parts = names.zip(popped).map(|(name, variant)| Some((name, variant.parse().ok()?)));
        let parts: Vec<_> = parts.collect::<Option<_>>()?;
        let (length, makes) = between(reduction.lines().last()?, "(", ")")?.split_once(", ")?;
        let variant = between(reduction, "__Symbol::Variant", "(")?.parse().ok()?;
        // The actions that lalrpop makes for `?`, `*` and `+` call others, which are not kept.
        (length.parse() == Ok(parts.len()) && !code.contains("__action")).then_some(Self {
            parts,
            code,
            variant,
            makes: makes.parse().ok()?,
        })
    }

    pub fn passes_on(&self) -> bool {
        self.parts == [(self.code, self.variant)]
    }
}

fn table(text: &str, name: &str) -> Option<Vec<Vec<i16>>> {
    let rows = between(text, &format!("const {name}: &[i16] = &[\n"), "];")?.lines();
    let numbers = |row: &str| row.split_terminator(',').map(|cell| cell.parse().ok()).collect();
    rows.filter(|row| !row.starts_with("//")).map(numbers).collect()
}

fn between<'a>(text: &'a str, before: &str, after: &str) -> Option<&'a str> {
    Some(text.split_once(before)?.1.split_once(after)?.0)
}
