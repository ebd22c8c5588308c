//! Writes declarations as text, in the various spellings that the grammar allows.

use crate::dice::Dice;
use crate::externs::REVEAL;
use crate::files;
use crate::marks;
use crate::model::*;
use crate::versions::twin;

const DOCS: &[&str] = &[
    "/// Plain words.",
    "/// \"Quoted\", {braced}, [linked], `coded`, <b>tagged</b> and \\ */ too.",
    "/** A block,\n * on two lines. */",
    "/// ```\n/// not rust\n/// ```",
    "// Not documentation.",
    "/* Nor this. */",
];

/// `externs` are the declarations of extern types and functions.
pub fn program(world: &World, externs: Vec<String>, dice: &mut Dice) -> String {
    let mut items: Vec<String> = world.enums.iter().map(|it| world.enum_text(it, dice)).collect();
    items.extend(externs.iter().map(|item| documented(dice, item)));
    let classes = world.classes.iter().filter(|class| class.origin != Origin::ExternType);
    items.extend(classes.map(|class| world.class_text(class, dice)));
    if !world.factory.is_empty() {
        let methods: Vec<_> = world.factory.iter().map(|(_, text)| text.clone()).collect();
        items.push(format!("class {FACTORY} {}", braces(&methods)));
    }
    if dice.chance(30) {
        dice.shuffle(&mut items);
    }
    indent(&files::spread(items, dice))
}

pub fn braces(lines: &[String]) -> String {
    format!("{{\n{}}}", lines.iter().flat_map(|line| [line, "\n"]).collect::<String>())
}

/// A label, with brackets only if something is in them.
pub fn with_values(label: &str, values: &[String]) -> String {
    if values.is_empty() { label.to_owned() } else { format!("{label}({})", values.join(", ")) }
}

pub fn indent(text: &str) -> String {
    let mut depth = 0;
    let mut indented = String::new();
    for line in text.lines() {
        depth -= usize::from(line.starts_with('}'));
        indented.extend([&"    ".repeat(depth), line, "\n"]);
        depth += usize::from(line.ends_with('{'));
    }
    indented
}

fn documented(dice: &mut Dice, text: &str) -> String {
    if dice.chance(4) { format!("{}\n{text}", dice.one_of(DOCS)) } else { text.to_owned() }
}

impl World {
    fn enum_text(&self, declared: &Enum, dice: &mut Dice) -> String {
        let label = |(name, payload): &(String, Vec<Type>)| {
            let types: Vec<_> = payload.iter().map(|&ty| self.type_text(ty)).collect();
            with_values(name, &types)
        };
        let marks = marks::on_enum(dice, declared.labels.iter().all(|it| it.1.is_empty()));
        let labels: Vec<_> = declared.labels.iter().map(label).collect();
        format!("{marks}enum {} {{ {} }}", declared.name, labels.join(", "))
    }

    fn class_text(&self, class: &Class, dice: &mut Dice) -> String {
        let field = |it: &Field| format!("{} {};", self.type_text(Type::bare(it.base)), it.name);
        let mut members: Vec<String> = class.fields.iter().map(field).collect();
        members.extend(class.methods.iter().filter_map(|method| method.text.clone()));
        members.retain(|member| !member.is_empty());
        if dice.chance(20) {
            dice.shuffle(&mut members);
        }
        members.iter_mut().for_each(|member| *member = documented(dice, member));
        if class.has_usage {
            members.insert(0, self.usage_text(class, dice));
        }
        let marks = match class.origin {
            Origin::Mool => marks::on_class(dice, class),
            _ => String::new(),
        };
        documented(dice, &format!("{marks}{} {}", class.heading(), braces(&members)))
    }

    fn usage_text(&self, class: &Class, dice: &mut Dice) -> String {
        let mut usage = UsagePrinter { world: self, class, bound: Vec::new(), in_type: false };
        let mut text = usage.state(class.start);
        let is_implied = class.methods[CONSTRUCTOR].text.as_deref() == Some("");
        if class.has_constructor() && !is_implied && dice.chance(50) {
            text = format!("lin{{{}; {text}}}", class.name);
        }
        let mut clauses = String::new();
        for is_late in [false, true] {
            for (id, state) in class.states.iter().enumerate() {
                // A `rec` that nothing has led to is defined here, since types may name it.
                match &state.spelling {
                    Spelling::Where(_) if !is_late => {}
                    Spelling::Rec(_) if is_late && !usage.bound.contains(&id) => {
                        usage.bound.push(id)
                    }
                    _ => continue,
                }
                let name = state.name().unwrap_or_default();
                clauses += &format!("\n    {name} = {}", usage.definition(id));
            }
        }
        let starred = class.methods.iter().filter(|method| method.is_starred);
        let starred: Vec<_> = starred.filter_map(borrowing_offer).collect();
        if !starred.is_empty() {
            clauses += &format!("\n    * = lin{{{}}}", starred.join(" + "));
        }
        format!("usage {text}{}{clauses};", if clauses.is_empty() { "" } else { " where" })
    }

    pub fn type_text(&self, ty: Type) -> String {
        let name = match ty.base {
            Base::Unit => "void",
            Base::Int => "int",
            Base::Bool => "bool",
            Base::String => "string",
            Base::Enum(id) => &self.enums[id].name,
            Base::Class(id) => &self.classes[id].name,
            Base::Collection(id) => &self.collection_text(self.collections[id]),
        };
        let state = ty.state.map(|_| format!("[{}]", self.state_text(ty)));
        format!("{name}{}{}", state.unwrap_or_default(), if ty.nullable { "?" } else { "" })
    }

    fn collection_text(&self, Collection { key, element }: Collection) -> String {
        let element = self.type_text(element);
        match key {
            Some(key) => format!("Map<{}, {element}>", self.type_text(Type::bare(key))),
            None => format!("List<{element}>"),
        }
    }

    fn state_text(&self, ty: Type) -> String {
        let class = self.class_of(ty.base).expect("only objects have states");
        let mut usage = UsagePrinter { world: self, class, bound: Vec::new(), in_type: true };
        usage.state(ty.state.unwrap_or(class.start))
    }

    /// What stands before the parameter's name.
    pub fn param_text(&self, PlaceParam { ty, passing }: PlaceParam) -> String {
        match passing {
            Passing::Lent(lending) => format!("{}{}", lending.symbol(), self.type_text(ty)),
            Passing::Returned { done, failed } => {
                let class = self.type_text(Type::bare(ty.base));
                let [from, done] = [ty, done].map(|it| self.state_text(it));
                let failed = failed.map(|it| format!(" throws {}", self.state_text(it)));
                format!("{class}[{from} -> {done}{}]", failed.unwrap_or_default())
            }
        }
    }
}

fn borrowing_offer(method: &Method) -> Option<String> {
    Some(format!("{}{}", method.lending()?.symbol(), method.name))
}

struct UsagePrinter<'a> {
    world: &'a World,
    class: &'a Class,
    /// The states whose binders have been written.
    bound: Vec<usize>,
    in_type: bool,
}

impl UsagePrinter<'_> {
    fn state(&mut self, id: usize) -> String {
        match &self.class.states[id].spelling {
            Spelling::Anonymous => self.definition(id),
            Spelling::Where(name) => name.clone(),
            Spelling::Rec(name) if self.in_type => name.clone(),
            Spelling::Rec(name) | Spelling::InlineRec(name) if self.bound.contains(&id) => {
                name.clone()
            }
            Spelling::Rec(name) | Spelling::InlineRec(name) => {
                self.bound.push(id);
                format!("{} {name}. {}", ["rec", "μ"][id % 2], self.definition(id))
            }
        }
    }

    fn definition(&mut self, id: usize) -> String {
        let state = &self.class.states[id];
        if id == END {
            return "end".to_owned();
        }
        if state.kind == StateKind::Shared && (state.name().is_none() || state.offers.len() == 2) {
            let names = state.offers.iter().map(|offer| &*self.class.methods[offer.method].name);
            let reveal = self.twin_offer(REVEAL);
            return format!("*{{{reveal}{}}}", names.collect::<Vec<_>>().join(" + "));
        }
        let own = state.offers.iter().filter(|it| !self.class.methods[it.method].is_starred);
        let mut branches: Vec<_> = own.map(|it| self.branch(id, it)).collect();
        if state.kind == StateKind::Stoppable {
            branches.push("end".to_owned());
        }
        let (qualifier, revealed) = match state.name() {
            Some(name) if state.kind == StateKind::Shared => ("un", name),
            _ => ("lin", "end"),
        };
        let reveal = self.twin_offer(&format!("{REVEAL}; {revealed}"));
        format!("{qualifier}{{{reveal}{}}}", branches.join(" + "))
    }

    /// An offer that only the twin of an extern class makes, to stand before the others.
    fn twin_offer(&self, offer: &str) -> String {
        match self.class.origin {
            Origin::Mool => String::new(),
            _ => twin(&format!("{offer} + ")),
        }
    }

    fn branch(&mut self, from: usize, offer: &Offer) -> String {
        let method = &self.class.methods[offer.method];
        if let Some(text) = borrowing_offer(method) {
            return text;
        }
        let next = match method.result.base {
            _ if !offer.choice => self.state(offer.next[0]),
            Base::Enum(id) => {
                let sides = self.world.enums[id].labels.iter().zip(&offer.next);
                let sides =
                    sides.map(|((label, _), &next)| format!("{label}: {}", self.state(next)));
                format!("<{}>", sides.collect::<Vec<_>>().join(", "))
            }
            _ => format!("<{} + {}>", self.state(offer.next[0]), self.state(offer.next[1])),
        };
        let is_linear = self.class.states[from].kind != StateKind::Shared;
        match offer.failure.filter(|&state| is_linear && (state != END || from % 3 == 1)) {
            Some(state) => format!("{}; {next} throws {}", method.name, self.state(state)),
            None => format!("{}; {next}", method.name),
        }
    }
}
