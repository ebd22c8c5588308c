//! Names from Java's library, and what does their work in Mool.

use super::body::BodyResolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Base, Builtin, Expr, ExprKind};
use crate::syntax::ast::{self, Name};

impl BodyResolver<'_, '_> {
    /// Reports `Math.max` and its like, unless the program gives the first name a meaning.
    pub(super) fn report_library_member(&mut self, owner: &ast::Expr, member: &Name) -> bool {
        let ast::ExprKind::Name(class) = &owner.kind else { return false };
        let Some(help) = for_static_member(&class.text, &member.text) else { return false };
        let may_be_declared = self.lookup(class).is_some()
            || self.outer.types.contains_key(&class.text)
            || self.broken
            || self.outer.program[self.class].incomplete
            || self.outer.may_be_missing(class);
        if !may_be_declared {
            let message = format!("Mool has no `{}.{}`", class.text, member.text);
            let error = Diagnostic::new(Code::UnknownName, class.span.to(member.span), message);
            self.outer.report(error.help(help));
        }
        !may_be_declared
    }

    /// The help for a statement `--x;`, which parses as two negations.
    pub(super) fn for_prefix_decrement(&self, statement: &Expr) -> Option<String> {
        let ExprKind::Negate(outer) = &statement.kind else { return None };
        let ExprKind::Negate(inner) = &outer.kind else { return None };
        let name = self.name_of(inner.as_place()?);
        Some(format!("`--{name}` only negates twice: write `{name}--`"))
    }
}

const JOIN: &str = "join the parts with `++`, which also takes ints and bools";
const READ: &str = "`readLine()` gives a line of input, or `null` at the end";
const COMPARE: &str = "choose with `if`, as in `if (a > b) max = a; else max = b;`";

fn for_static_member(class: &str, member: &str) -> Option<&'static str> {
    Some(match (class, member) {
        ("List" | "Arrays", "of" | "asList") | ("Collections", "emptyList" | "singletonList") => {
            "write a list in square brackets, as in `[1, 2]`"
        }
        ("Map", "of") => "write `new Map<K, V>()`, and `put` each entry",
        ("Arrays" | "Collections", "sort") => "write `xs.sort()`",
        ("Collections", "reverse") => "write `xs.reverse()`",
        ("Arrays", "toString") | ("String", "join") => "write `xs.join(\", \")`",
        ("List" | "Map" | "Arrays", "copyOf") => "to copy a collection, assign it",
        ("List" | "Arrays" | "Collections", _) => "use the methods of the list, or a `for` loop",
        ("Integer" | "Long", "parseInt" | "parseLong" | "valueOf") => {
            "write `s.toInt()`, which gives `null` if `s` is not a number"
        }
        ("Integer" | "Long", "MAX_VALUE") => "the largest `int` is 9223372036854775807",
        ("Integer" | "Long", "MIN_VALUE") => "the smallest `int` is -9223372036854775808",
        ("Integer" | "Long" | "Boolean", "toString") | ("String", "valueOf") => {
            "`\"\" ++ value` turns a value into text"
        }
        ("String", "format") => JOIN,
        ("Math" | "Integer" | "Long", "max" | "min") => COMPARE,
        ("Math", "abs") => "write `if (n < 0) n = -n;`",
        ("Math", _) => "write a method for it, or declare a Rust function as `extern`",
        ("Objects", "equals") => "Mool compares values with `==`",
        ("System", "in") => READ,
        ("System", "exit") => "return from `main`, or `throw` out of it to fail",
        _ => return None,
    })
}

pub(super) fn for_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "Set" | "HashSet" | "TreeSet" => "use a `Map<T, bool>`, with `put` and `containsKey`",
        "StringBuilder" | "StringBuffer" => "keep a `string`, and append with `s = s ++ …`",
        "Scanner" | "BufferedReader" => READ,
        _ if name.ends_with("Exception") => {
            "an error is a `string` or an enum, as in `throw \"why\";` and `catch (string why)`"
        }
        _ => return None,
    })
}

/// For a method that a list, a map or a string lacks, and that has no other name in Mool.
pub(super) fn for_method(receiver: Base, name: &str) -> Option<&'static str> {
    Some(match (receiver, name) {
        (Base::List(_) | Base::Map(_), "equals") => "compare the elements in a `for` loop",
        (_, "equals") => "Mool compares values with `==`",
        (_, "compareTo") => "Mool compares ints and strings with `<`, `==` and `>`",
        (Base::List(_), "toString") => "`xs.join(\", \")` makes a string of a list",
        (_, "toString" | "concat") => "Mool makes and joins strings with `++`",
        (Base::String, "charAt" | "get") => {
            "a character is a string: `s.substring(i, i + 1)`, or `for (string c : s.chars())`"
        }
        (Base::String, "append") => "append with `s = s ++ …`",
        (Base::String, "equalsIgnoreCase") => "write `s.toLowerCase() == t.toLowerCase()`",
        (Base::String, "isBlank") => "write `s.trim().isEmpty()`",
        (Base::List(_), "addAll") => "write `for (T x : others) xs.add(x);`",
        (Base::List(_), "addFirst") => "write `xs.insert(0, x)`",
        (Base::List(_), "removeFirst" | "poll") => "write `xs.remove(0)`",
        (Base::List(_), "getFirst") => "write `xs.get(0)`",
        (Base::List(_), "getLast") => "write `xs.get(xs.size() - 1)`",
        (Base::List(_), "stream" | "forEach" | "iterator") => "write `for (T x : xs) …`",
        (Base::List(_), "indexOf") => "look for it with `for (int i = 0; i < xs.size(); i++)`",
        (Base::Map(_), "entrySet" | "forEach") => "loop over `keys()`, and look each one up",
        (Base::Map(_), "putIfAbsent") => "write `if (!m.containsKey(k)) m.put(k, v);`",
        (Base::Map(_), "merge") => "write it as in `m.put(k, m.getOr(k, 0) + 1);`",
        _ => return None,
    })
}

/// For a built-in that is given the arguments of one of Java's overloads.
pub(super) fn for_overload(builtin: Builtin, given: usize) -> Option<&'static str> {
    Some(match (builtin, given) {
        (Builtin::Add, 2) => "`insert` takes a position and an element",
        (Builtin::Substring, 1) => "name the end too, as in `s.substring(from, s.length())`",
        _ => return None,
    })
}
