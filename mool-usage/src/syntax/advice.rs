//! What people write in a usage that is not one, and how to say what they meant.

/// A message and its help.
pub type Advice = (&'static str, &'static str);

pub const FORMS_OF_STATE: &str =
    "a state is `lin{…}`, `un{…}`, `*{…}`, `end`, `rec X. …` or a name";

/// The place where a usage stops parsing. Tokens are given as they are written.
pub struct Refusal<'a> {
    /// The two tokens before it.
    pub before: [&'a str; 2],
    /// The token that does not parse, and some of those after it.
    pub rest: &'a [&'a str],
    pub follows_name: bool,
    /// Whether it is directly inside `*{…}`.
    pub is_in_star: bool,
    pub expected: Expected,
}

/// Some of what the parser would have taken.
pub struct Expected {
    pub state: bool,
    /// The `;` or `:` after a method.
    pub then: bool,
    /// The `(u8)` of `<Data(u8): A>`.
    pub label_values: bool,
}

impl Refusal<'_> {
    pub fn advice(&self) -> Option<Advice> {
        let [earlier, last] = self.before;
        let follows_borrow = matches!(earlier, "&" | "mut");
        Some(match *self.rest.first()? {
            "{" if self.expected.state || self.follows_name => (
                "a state begins with `lin`, `un` or `*`",
                "write `lin{…}` for one owner, or `*{…}` to share",
            ),
            "(" if self.expected.label_values => (
                "a label stands alone here",
                "remove the brackets: only a class of `impl` blocks lists what a label carries",
            ),
            ";" | ":" | "throws" if follows_borrow => (
                "a method that borrows leaves the object in its state",
                "write it alone, as in `lin{&mut write + close; end}`, or without the `&`",
            ),
            "&" if last == "lin" => {
                ("a method that borrows needs braces", "write it as in `lin{&size + close; end}`")
            }
            "&" if self.is_in_star => (
                "the methods in `*{…}` are written without `&`",
                "list them alone, as in `*{get + set}`",
            ),
            "(" if self.follows_name => {
                ("a usage names a method without parentheses", "write it as in `lin{open; Next}`")
            }
            "}" | "+" if self.expected.then => (
                "this method is not followed by a state",
                "add `;` and the state that it leads to, as in `lin{close; end}`",
            ),
            ";" | ":" if self.is_in_star && self.follows_name => (
                "the methods in `*{…}` all lead back to it",
                "list them alone, as in `*{get + set}`",
            ),
            "<" if self.expected.state && matches!(last, "<" | "+" | ":") => (
                "choices do not nest",
                "let the method give one enum, with a label for each outcome: `<A: …, B: …, C: …>`",
            ),
            "<" if self.expected.state => {
                ("a choice can only follow a method", "write it as in `lin{test; <Yes + No>}`")
            }
            "<" | ":" if self.has_type_arguments() => {
                if self.expected.then || follows_borrow || self.is_in_star || last == ":" {
                    ("an offer has no type arguments", "name the method alone; it stays generic")
                } else {
                    ("a state has no type arguments in a usage", "name the state alone")
                }
            }
            _ => return None,
        })
    }

    /// Whether `<T>` or `::<T>` follows a name here. `m <A + B>` is rather a choice without its `;`.
    fn has_type_arguments(&self) -> bool {
        match self.rest {
            [":", "<", ..] => self.before[1] == ":",
            ["<", inside @ ..] if self.follows_name => {
                let Some(close) = inside.iter().position(|&token| token == ">") else {
                    return false;
                };
                let may_be_choice = inside[..close].iter().any(|token| matches!(*token, "+" | ":"));
                !may_be_choice || self.before[0] != "lin" && inside.get(close + 1) == Some(&";")
            }
            _ => false,
        }
    }
}
