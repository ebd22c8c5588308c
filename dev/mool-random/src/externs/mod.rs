//! Extern classes, types and functions. Each is written three times: as a declaration, as the Rust
//! behind it, and as Mool code that does the same, for the [twin](crate::versions).
//!
//! Every call prints a line with its arguments, and works out its result from a number, the *turn*.
//! An object keeps its turn, and most of its methods add one to it.
//!
//! | module | job |
//! |---|---|
//! | `signatures` | chooses externs, with types that Rust can take and give |
//! | `items` | writes the declarations, and the Rust types and functions |
//! | `bodies` | writes what a call does, in both languages |
//! | `witness` | is imported by the programs, and checks at run time how they treat each value |

mod bodies;
mod items;
mod signatures;
#[cfg(test)]
mod tests;

pub use items::write;
pub use signatures::choose_sync_methods;

use crate::model::{Base, Class, Lending, Method, Mode, Origin, Type, World};
use crate::versions::{real, twin};

/// The Rust behind one program's externs.
pub const NATIVE_FILE: &str = "native.rs";
pub const WITNESS_FILE: &str = "witness.rs";
pub const WITNESS_SOURCE: &str = include_str!("witness.rs");

/// The method by which the twin of an extern learns the turn of an object that it is given. Every
/// state of a twin class offers it, and it finishes a linear object, as Rust must.
pub const REVEAL: &str = "reveal";

/// A piece of code in both languages.
struct Both {
    mool: String,
    rust: String,
}

impl Method {
    /// Whether it has its object to itself, and so may change it.
    fn runs_alone(&self) -> bool {
        matches!(self.mode, Mode::Linear | Mode::Borrowing(Lending::Mutable)) || self.is_sync
    }
}

impl Class {
    /// What stands before the arguments of an expression that makes an object.
    pub fn constructor_call(&self) -> String {
        let new = format!("new {}", self.name);
        if self.has_constructor() { new } else { real(&self.maker()) + &twin(&new) }
    }

    /// The extern function that stands in for a missing constructor.
    fn maker(&self) -> String {
        format!("newC{}", self.index)
    }

    /// The start of the declaration, up to its brace.
    pub fn heading(&self) -> String {
        match self.origin {
            Origin::Mool => format!("class {}", self.name),
            _ => {
                let path = real(&format!(" = \"{}\"", self.rust_path()));
                format!("{}class {}{path}", real("extern "), self.name)
            }
        }
    }

    fn rust_name(&self) -> String {
        format!("Type{}", self.index)
    }

    fn rust_path(&self) -> String {
        format!("{}native::{}", ["", "self::"][self.index % 2], self.rust_name())
    }
}

/// The twin of an extern type is a class, so that it moves as the type does. A class can be neither
/// shown nor thrown, so there the twin uses an enum, `Shown0` for class 0, whose labels are what
/// `Display` writes. The class `Errors0` converts between the two.
impl World {
    pub fn extern_type(&self, base: Base) -> Option<&Class> {
        self.class_of(base).filter(|class| class.origin == Origin::ExternType)
    }

    /// `value` as an operand of `++` or `println`.
    pub fn shown(&self, base: Base, value: &str) -> String {
        match self.extern_type(base) {
            Some(_) => format!("{value}{}", twin(".show()")),
            None => value.to_owned(),
        }
    }

    /// `value` as the operand of `throw`.
    pub fn thrown(&self, error: Base, value: &str) -> String {
        let Some(class) = self.extern_type(error) else { return value.to_owned() };
        format!("{}{value}{}", twin(&format!("new Errors{}().thrown(", class.index)), twin(")"))
    }

    /// The end of a signature.
    pub fn throws_clause(&self, error: Option<Base>) -> String {
        let Some(error) = error else { return String::new() };
        let name = match self.extern_type(error) {
            Some(class) => real(&class.name) + &twin(&format!("Shown{}", class.index)),
            None => self.type_text(Type::bare(error)),
        };
        format!(" throws {name}")
    }

    /// The head of a `catch` that declares `local`, and a statement that its block must start with.
    pub fn catch_clause(&self, error: Base, local: &str) -> (String, Option<String>) {
        let declaration = format!("{} {local}", self.type_text(Type::bare(error)));
        let Some(Class { index, .. }) = self.extern_type(error) else {
            return (format!("catch ({declaration})"), None);
        };
        let caught = twin(&format!("Shown{index} {local}Shown"));
        let conversion =
            twin(&format!("{declaration} = new Errors{index}().caught({local}Shown);"));
        (format!("catch ({}{caught})", real(&declaration)), Some(conversion))
    }
}

/// `name` as Rust must spell it, if the generated code keeps the name. Keywords are in lower case.
fn rust_identifier(name: &str) -> String {
    let may_be_keyword = name.chars().all(|letter| letter.is_ascii_lowercase());
    if may_be_keyword { format!("r#{name}") } else { name.to_owned() }
}

/// Whether Rust has no way to spell `name`.
fn is_unspellable(name: &str) -> bool {
    ["_", "self", "Self", "crate", "super"].contains(&name)
}
