//! What a call of an extern does, in Mool and in Rust: it prints its arguments, and then the turn
//! picks one of a few outcomes. For `bool m0(int x0) throws string`, the Mool is
//!
//! ```text
//! count = count + 1; int turn = count;
//! string line = "C0.m0"; line = line ++ " " ++ x0; println(line);
//! int pick = turn % 3;
//! if (pick == 0) return false;  if (pick == 1) throw "s" ++ turn;  return true;
//! ```

use super::{Both, REVEAL, rust_identifier};
use crate::dice::Dice;
use crate::model::*;
use crate::print::with_values;
use crate::set::Set;

/// A call that can fail does so on at most one turn in this many.
const FEWEST_OUTCOMES: usize = 3;

/// What the body belongs to.
#[derive(Clone, Copy)]
pub enum Owner<'a> {
    Function,
    Constructor(&'a Class),
    Method(&'a Class, usize),
}

/// How the Rust side of `throws string` reports an error. Any type with `Display` will do.
#[derive(Clone, Copy)]
pub enum StringError {
    String,
    Number,
}

pub struct BodyWriter<'a> {
    pub world: &'a World,
    pub dice: &'a mut Dice,
    pub owner: Owner<'a>,
    pub method: &'a Method,
    /// As Mool names them. Rust calls them `a0`, `a1` and so on.
    pub params: &'a [String],
    pub string_error: StringError,
}

/// One way for a call to end.
struct Outcome {
    /// The side of the result. Failure comes after the last side.
    number: usize,
    /// A Mool statement, and a Rust expression.
    code: Both,
}

impl Both {
    pub fn new(mool: impl Into<String>, rust: impl Into<String>) -> Self {
        Self { mool: mool.into(), rust: rust.into() }
    }

    fn same(code: &str) -> Self {
        Self::new(code, code)
    }

    /// This label with its values.
    fn carrying(self, values: impl IntoIterator<Item = Self>) -> Self {
        let (mool, rust): (Vec<_>, Vec<_>) =
            values.into_iter().map(|it| (it.mool, it.rust)).unzip();
        Self::new(with_values(&self.mool, &mool), with_values(&self.rust, &rust))
    }

    /// The Mool stays on one line.
    fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let (mool, rust): (Vec<_>, Vec<_>) = parts.into_iter().map(|it| (it.mool, it.rust)).unzip();
        Self::new(mool.join(" "), rust.join("\n"))
    }
}

impl BodyWriter<'_> {
    pub fn body(&mut self) -> Both {
        Both::sequence([self.turn(), self.printed_line(), self.loans(), self.ending()])
    }

    /// Declares `turn`, which is never negative.
    fn turn(&mut self) -> Both {
        if let Owner::Method(..) = self.owner {
            // Adding one is two steps in the twin, so it is left to calls that run alone.
            return if self.method.runs_alone() {
                Both::new("count = count + 1; int turn = count;", "let turn = self.0.next_turn();")
            } else {
                Both::new("int turn = count;", "let turn = self.0.turn();")
            };
        }
        let value = match self.method.params.iter().position(|&ty| ty == Type::bare(Base::Int)) {
            Some(at) => Both::new(format!("{} % 3 + 3", self.params[at]), format!("a{at} % 3 + 3")),
            None => Both::same(&self.dice.below(4).to_string()),
        };
        let kept = if let Owner::Constructor(_) = self.owner { " count = turn;" } else { "" };
        let rust = format!("let turn: i64 = {};", value.rust);
        Both::new(format!("int turn = {};{kept}", value.mool), rust)
    }

    fn printed_line(&self) -> Both {
        let name = match self.owner {
            Owner::Method(class, _) => format!("{}.{}", class.name, self.method.name),
            _ => self.method.name.clone(),
        };
        let mut parts = vec![Both::new(
            format!("string line = \"{name}\";"),
            format!("let mut line = Line::new(\"{name}\");"),
        )];
        for (at, (&ty, name)) in self.method.params.iter().zip(self.params).enumerate() {
            parts.push(self.added_to_line(ty, &Both::new(name, format!("a{at}"))));
        }
        parts.push(Both::new("println(line);", "line.print();"));
        Both::sequence(parts)
    }

    /// Changes each lent int or string, and has the witness check each lent object.
    fn loans(&self) -> Both {
        let names = self.params.iter().enumerate().skip(self.method.params.len());
        Both::sequence(self.method.place_params.iter().zip(names).map(|(param, (at, name))| {
            match param.ty.base {
                Base::Int => Both::new(
                    format!("{name} = {name} % 9 + turn;"),
                    format!("*a{at} = *a{at} % 9 + turn;"),
                ),
                Base::String => {
                    Both::new(format!("{name} = {name} ++ \"!\";"), format!("a{at}.push('!');"))
                }
                // Mool may have converted it from a subtype, which the Rust value is not told.
                _ => Both::new(
                    "",
                    format!("a{at}.0.lend({});", state_list(self.world.accepts(param.ty))),
                ),
            }
        }))
    }

    /// Statements that describe the value of the variable `name`, and finish it.
    fn added_to_line(&self, ty: Type, name: &Both) -> Both {
        let Both { mool, rust } = name;
        if ty.nullable {
            let absent = add_word("null");
            let present = self.added_to_line(Type { nullable: false, ..ty }, name);
            return Both::new(
                format!("if ({mool} == null) {{ {} }} else {{ {} }}", absent.mool, present.mool),
                format!(
                    "if let Some({rust}) = {rust} {{\n{}\n}} else {{\n{}\n}}",
                    present.rust, absent.rust
                ),
            );
        }
        match ty.base {
            Base::Unit => add_word("unit"),
            Base::Int | Base::Bool | Base::String => add(mool, rust),
            Base::Enum(id) => self.label_added_to_line(id, name),
            Base::Collection(_) => add(
                &format!("{mool}.join(\",\")"),
                &format!("{rust}.iter().map(ToString::to_string).collect::<Vec<_>>().join(\",\")"),
            ),
            _ if self.world.extern_type(ty.base).is_some() => add(&format!("{mool}.show()"), rust),
            Base::Class(_) => {
                let check = if self.world.is_lent(ty) { "lend" } else { "finish" };
                let accepted = state_list(self.world.accepts(ty));
                add(&format!("{mool}.{REVEAL}()"), &format!("{rust}.0.{check}({accepted})"))
            }
        }
    }

    fn label_added_to_line(&self, id: usize, name: &Both) -> Both {
        let inner =
            |at| Both::new(format!("{}Payload{at}", name.mool), format!("{}_{at}", name.rust));
        let case = |(side, (label, payload)): (usize, &(String, Vec<Type>))| {
            let pattern = Both::new(label, self.world.rust_label(id, side));
            let pattern = pattern.carrying((0..payload.len()).map(inner));
            let mut parts = vec![add_word(label)];
            for (at, &ty) in payload.iter().enumerate() {
                parts.push(self.added_to_line(ty, &inner(at)));
            }
            let body = Both::sequence(parts);
            Both::new(
                format!("case {} -> {{ {} }}", pattern.mool, body.mool),
                format!("{} => {{\n{}\n}}", pattern.rust, body.rust),
            )
        };
        let cases = Both::sequence(self.world.enums[id].labels.iter().enumerate().map(case));
        Both::new(
            format!("switch ({}) {{ {} }}", name.mool, cases.mool),
            format!("match {} {{\n{}\n}}", name.rust, cases.rust),
        )
    }

    /// Picks an outcome, tells the witness, and returns.
    fn ending(&mut self) -> Both {
        let outcomes = self.outcomes();
        let count = outcomes.len();
        let mut parts = vec![Both::new(
            format!("int pick = turn % {count};"),
            format!("let mut pick = turn % {count};"),
        )];
        if let Role::Polled(side) = self.method.role {
            let last = outcomes.iter().position(|outcome| outcome.number == side);
            let last = last.expect("each side is among the outcomes");
            let patience = self.dice.between(3, 6);
            parts.push(Both::new(
                format!("if (turn > {patience}) pick = {last};"),
                format!("if turn > {patience} {{ pick = {last}; }}"),
            ));
        }
        parts.push(Both::new("", "let (outcome, result) = match pick {"));
        for (pick, Outcome { number, code }) in outcomes.into_iter().enumerate() {
            let case = match pick + 1 < count {
                true => Both::new(format!("if (pick == {pick}) "), pick.to_string()),
                false => Both::new("", "_"),
            };
            let arm = format!("{} => ({number}, {}),", case.rust, code.rust);
            parts.push(Both::new(case.mool + &code.mool, arm));
        }
        parts.push(Both::new("", format!("}};\n{}result", self.witnessed_step())));
        Both::sequence(parts)
    }

    fn witnessed_step(&self) -> String {
        let Owner::Method(class, id) = self.owner else { return String::new() };
        let mut offers = Vec::new();
        for (from, state) in class.states.iter().enumerate() {
            if let Some(offer) = state.offer(id) {
                offers.push(format!("({from}, &{:?})", offer.successors().collect::<Vec<_>>()));
            }
        }
        format!("self.0.step(&[{}], outcome);\n", offers.join(", "))
    }

    /// Each side of the result, and failure if there can be one, in any order.
    fn outcomes(&mut self) -> Vec<Outcome> {
        let Method { result, throws, .. } = *self.method;
        let sides = self.world.sides(result);
        let wants_variety = throws.is_some() || result.nullable;
        let successes = if wants_variety { sides.max(FEWEST_OUTCOMES - 1) } else { sides };
        let mut outcomes = Vec::new();
        for side in (0..sides).cycle().take(successes) {
            let mut code = self.success(side);
            if throws.is_some() {
                code.rust = format!("Ok({})", code.rust);
            }
            outcomes.push(Outcome { number: side, code });
        }
        if let Some(error) = throws {
            let Both { mool, rust } = self.error(error);
            let code = Both::new(format!("throw {mool};"), format!("Err({rust})"));
            outcomes.push(Outcome { number: sides, code });
        }
        self.dice.shuffle(&mut outcomes);
        outcomes
    }

    fn success(&mut self, side: usize) -> Both {
        if let Owner::Constructor(class) = self.owner {
            return Both::new("return;", class.rust_value("turn"));
        }
        let result = self.method.result;
        let value = match result.base {
            _ if result.nullable => self.value(result),
            Base::Unit => return Both::new("return;", "()"),
            Base::Bool => Both::same(&(side == 0).to_string()),
            Base::Enum(id) => self.label(id, side),
            _ => self.value(result),
        };
        Both::new(format!("return {};", value.mool), value.rust)
    }

    fn error(&mut self, error: Base) -> Both {
        if let (Base::String, StringError::Number) = (error, self.string_error) {
            return Both::new("\"\" ++ turn", "turn");
        }
        let mut value = self.value(Type::bare(error));
        if self.world.extern_type(error).is_some() {
            value.mool += ".show()";
        }
        value
    }

    /// A value that Rust owns.
    fn value(&mut self, ty: Type) -> Both {
        if ty.nullable {
            if !self.world.rust_can_make(ty) || self.dice.chance(35) {
                return Both::new("null", "None");
            }
            let Both { mool, rust } = self.value(Type { nullable: false, ..ty });
            return Both::new(mool, format!("Some({rust})"));
        }
        match ty.base {
            Base::Unit => Both::new("unit", "()"),
            Base::Int => Both::same(&format!("turn - {}", self.dice.below(4))),
            Base::Bool => Both::same("turn % 2 == 0"),
            Base::String => Both::new("\"s\" ++ turn", "format!(\"s{turn}\")"),
            Base::Enum(id) => {
                let side = self.dice.below(self.world.enums[id].labels.len());
                self.label(id, side)
            }
            Base::Collection(id) => {
                let Both { mool, rust } = self.value(self.world.collections[id].element);
                Both::new(format!("[{mool}, {mool}]"), format!("vec![{rust}, {rust}]"))
            }
            Base::Class(id) => {
                let class = &self.world.classes[id];
                let arguments =
                    class.methods[CONSTRUCTOR].params.iter().map(|&it| self.argument(it));
                let (mool, rust): (Vec<_>, Vec<_>) = arguments.map(|it| (it.mool, it.rust)).unzip();
                Both::new(
                    format!("new {}({})", class.name, mool.join(", ")),
                    format!(
                        "{}::{}({})",
                        class.rust_name(),
                        class.rust_constructor(),
                        rust.join(", ")
                    ),
                )
            }
        }
    }

    /// A value as Rust passes it to another extern.
    fn argument(&mut self, ty: Type) -> Both {
        let Both { mool, rust } = self.value(ty);
        let is_borrowed =
            matches!(ty.base, Base::String | Base::Collection(_)) || self.world.is_lent(ty);
        let rust = match rust.strip_prefix("Some(") {
            Some(rest) if is_borrowed => format!("Some(&{rest}"),
            None if is_borrowed && !ty.nullable => format!("&{rust}"),
            _ => rust,
        };
        Both { mool, rust }
    }

    fn label(&mut self, id: usize, side: usize) -> Both {
        let Enum { name, labels } = &self.world.enums[id];
        let (label, payload) = &labels[side];
        let label = Both::new(format!("{name}.{label}"), self.world.rust_label(id, side));
        label.carrying(payload.iter().map(|&ty| self.value(ty)))
    }
}

fn add(mool: &str, rust: &str) -> Both {
    Both::new(format!("line = line ++ \" \" ++ {mool};"), format!("line.add(&{rust});"))
}

fn add_word(word: &str) -> Both {
    let literal = format!("\"{word}\"");
    add(&literal, &literal)
}

/// As a Rust slice.
fn state_list(set: Set) -> String {
    format!("&{:?}", set.states().collect::<Vec<_>>())
}

impl World {
    pub(super) fn rust_enum(&self, id: usize) -> String {
        format!("super::{}", rust_identifier(&self.enums[id].name))
    }

    fn rust_label(&self, id: usize, side: usize) -> String {
        format!("{}::{}", self.rust_enum(id), rust_identifier(&self.enums[id].labels[side].0))
    }
}

impl Class {
    /// A Rust expression for a new value with this turn.
    pub(super) fn rust_value(&self, turn: &str) -> String {
        let unfinished = state_list(self.owed());
        format!("Self(Witness::new({}, {unfinished}, {turn}), Default::default())", self.start)
    }

    pub(super) fn rust_constructor(&self) -> &'static str {
        ["new", "open"][self.index % 2]
    }
}
