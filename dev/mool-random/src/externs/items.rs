//! Writes the declaration of each extern, with its twin, and the Rust file behind them all.

use super::bodies::{BodyWriter, Owner, StringError};
use super::{Both, REVEAL, is_unspellable, rust_identifier};
use crate::dice::{Dice, when};
use crate::model::*;
use crate::names::{self, Kind};
use crate::print::indent;
use crate::set::Set;
use crate::versions::{real, twin};

/// What the externs of a program come to.
pub struct Written {
    /// The declarations of extern types and functions. Those of classes are printed as usual.
    pub items: Vec<String>,
    pub rust: String,
}

/// The pieces of a constructor, method or function.
struct Routine {
    /// From the name to the `throws` clause.
    signature: String,
    twin_body: String,
    rust_params: Vec<String>,
    /// From the result to the end of the body.
    rust_rest: String,
}

/// Also fills in the text of each member of an extern class.
pub fn write(world: &mut World, dice: &mut Dice) -> Written {
    let mut items = Vec::new();
    let mut rust = vec![
        // A label may have the name of one of the variables here.
        "#![allow(bindings_with_variant_name)]".to_owned(),
        "use super::witness::{self, Line, NotSync, Witness};".to_owned(),
    ];
    for id in 0..world.classes.len() {
        let class = &world.classes[id];
        match class.origin {
            Origin::Mool => {}
            Origin::ExternType => {
                let written = extern_type(class);
                items.push(written.mool);
                rust.push(written.rust);
            }
            Origin::ExternClass { .. } => {
                let mut members = vec![constructor(world, dice, class, &mut items)];
                members.extend((1..class.methods.len()).map(|id| method(world, dice, class, id)));
                let functions: Vec<_> = members.iter().map(|member| &*member.rust).collect();
                rust.push(rust_type(class, &functions.join("\n\n")));
                for (method, member) in world.classes[id].methods.iter_mut().zip(members) {
                    method.text = Some(member.mool);
                }
            }
        }
    }
    for id in 0..world.functions.len() {
        let written = function(world, dice, id);
        items.push(written.mool);
        rust.push(written.rust);
    }
    rust.push(after_main(world));
    Written { items, rust: indent(&rust.join("\n\n")) }
}

/// The tests call this function once the program has ended without a fault.
fn after_main(world: &World) -> String {
    let holds_itself_or_a_later_class = |class: &Class| {
        class.fields.iter().any(|field| world.names_class_from(field.base, class.index))
    };
    let body = match world.classes.iter().any(holds_itself_or_a_later_class) {
        true => "// Shared objects may form a cycle, which is never freed.",
        false => "witness::assert_all_dropped();",
    };
    format!("pub fn after_main() {{\n{body}\n}}")
}

/// The type is `Sync` only if it must be, and has no trait that Mool does not ask for.
fn rust_type(class: &Class, functions: &str) -> String {
    let shared = class.states_where(|kind| kind == StateKind::Shared) - Set::state(END);
    let marker = if shared.is_empty() { "NotSync" } else { "()" };
    let name = class.rust_name();
    format!("pub struct {name}(Witness, {marker});\n\nimpl {name} {{\n{functions}\n}}")
}

fn extern_type(class: &Class) -> Both {
    let Class { name, index, .. } = class;
    let path = class.rust_path();
    let maker = class.maker();
    let new = class.rust_constructor();
    let declarations = format!(
        "extern type {name} = \"{path}\"; extern {name} {maker}(int turn) = \"{path}::{new}\";"
    );
    let shown = format!("Shown{index}");
    let twins = format!(
        "enum {shown} {{ Even, Odd }} \
         class {name} {{ \
             usage lin{{&show + end}}; \
             bool isEven; \
             {name}(int turn) {{ isEven = turn % 2 == 0; }} \
             {shown} show() {{ if (isEven) {shown}.Even; else {shown}.Odd; }} \
         }} \
         class Errors{index} {{ \
             {shown} thrown({name} it) {{ it.show(); }} \
             {name} caught({shown} it) {{ if (it == {shown}.Even) new {name}(0); else new {name}(1); }} \
         }}"
    );
    let constructor =
        format!("pub fn {new}(turn: i64) -> Self {{\n{}\n}}", class.rust_value("turn"));
    let display = format!(
        "impl std::fmt::Display for {} {{\n\
         fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {{\n\
         out.write_str(if self.0.turn() % 2 == 0 {{ \"Even\" }} else {{ \"Odd\" }})\n\
         }}\n\
         }}",
        class.rust_name()
    );
    let rust = format!("{}\n\n{display}", rust_type(class, &constructor));
    Both::new(real(&declarations) + &twin(&twins), rust)
}

/// If the class declares none, this adds to `items` the function that makes its objects.
fn constructor(world: &World, dice: &mut Dice, class: &Class, items: &mut Vec<String>) -> Both {
    let routine = routine(world, dice, Owner::Constructor(class), &class.methods[CONSTRUCTOR]);
    let rust_name = class.rust_constructor();
    let twin_members = twin(&format!(" int count; int {REVEAL}() {{ count; }}"));
    let declaration = if class.has_constructor() {
        routine.declaration(Some(rust_name).filter(|&name| name != "new"))
    } else {
        let rest = &routine.signature[class.name.len()..];
        let name = &class.name;
        let maker = class.maker();
        let path = class.rust_path();
        items.push(real(&format!("extern {name} {maker}{rest} = \"{path}::{rust_name}\";")));
        twin(&format!("{} {}", routine.signature, routine.twin_body))
    };
    Both::new(declaration + &twin_members, routine.rust(rust_name, None))
}

fn method(world: &World, dice: &mut Dice, class: &Class, id: usize) -> Both {
    let method = &class.methods[id];
    let routine = routine(world, dice, Owner::Method(class, id), method);
    let implied = implied_rust_name(class, id).filter(|_| dice.chance(70));
    let rust_name = implied.clone().unwrap_or_else(|| format!("renamed{id}"));
    let declaration = routine.declaration(Some(&*rust_name).filter(|_| implied.is_none()));
    let sync = if method.is_sync { "sync " } else { "" };
    Both::new(
        format!("{sync}{} {declaration}", world.type_text(method.result)),
        routine.rust(&rust_name, Some(receiver(dice, class, id))),
    )
}

/// The Rust name of a method without `= "name"`, if it is easy to tell and free for use.
fn implied_rust_name(class: &Class, id: usize) -> Option<String> {
    let name = &class.methods[id].name;
    let letters = |name: &str| name.replace('_', "").to_lowercase();
    let has_namesake =
        class.methods.iter().filter(|it| letters(&it.name) == letters(name)).count() > 1;
    let is_camel_case = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.chars().filter(|letter| !letter.is_ascii_lowercase()).count() <= 1
        && name.is_ascii();
    if has_namesake || !is_camel_case || is_unspellable(name) {
        return None;
    }
    let mut snake_case = String::new();
    for letter in name.chars() {
        if letter.is_ascii_uppercase() {
            snake_case.push('_');
        }
        snake_case.push(letter.to_ascii_lowercase());
    }
    Some(rust_identifier(&snake_case))
}

/// Any receiver that the usage allows.
fn receiver(dice: &mut Dice, class: &Class, id: usize) -> &'static str {
    let method = &class.methods[id];
    let offers = class.states.iter().filter_map(|state| state.offer(id));
    let only_ends = offers.flat_map(Offer::successors).all(|next| next == END);
    dice.weighted(&[
        (1, "&self"),
        (when(method.runs_alone(), 2), "&mut self"),
        (when(only_ends, 4), "self"),
    ])
}

/// Its twin is the only method of a class, `Function0` for function 0.
fn function(world: &World, dice: &mut Dice, id: usize) -> Both {
    let method = &world.functions[id].method;
    let routine = routine(world, dice, Owner::Function, method);
    let start = real("extern ") + &twin(&format!("class Function{id} {{ "));
    let declaration = routine.declaration(Some(&format!("native::function{id}")));
    Both::new(
        format!("{start}{} {declaration}{}", world.type_text(method.result), twin(" }")),
        routine.rust(&format!("function{id}"), None),
    )
}

fn routine(world: &World, dice: &mut Dice, owner: Owner, method: &Method) -> Routine {
    let mut names: Vec<String> = Vec::new();
    let mut mool_params = Vec::new();
    let mut rust_params = Vec::new();
    for (at, &ty) in method.params.iter().enumerate() {
        let is_taken = |name: &str| world.is_enum(name) || names.iter().any(|it| it == name);
        let name = names::fresh(dice, Kind::Local, is_taken);
        mool_params.push(format!("{} {name}", world.type_text(ty)));
        rust_params.push(format!("a{at}: {}", world.rust_param_type(ty)));
        names.push(name);
    }
    let mut mool_places = Vec::new();
    let mut rust_places = Vec::new();
    for &param in &method.place_params {
        let Passing::Lent(lending) = param.passing else { unreachable!("an extern only borrows") };
        let at = names.len();
        let name = format!("lent{}", names.len());
        mool_places.push(format!("{} {name}", world.param_text(param)));
        rust_places.push(format!("a{at}: {}{}", lending.symbol(), world.rust_owned_type(param.ty)));
        names.push(name);
    }
    let mool_params = method.arranged(mool_params, mool_places);
    let rust_params = method.arranged(rust_params, rust_places);
    let string_error = dice.one_of(&[StringError::String, StringError::Number]);
    let body = BodyWriter { world, dice, owner, method, params: &names, string_error }.body();
    let success = match owner {
        Owner::Constructor(_) => "Self".to_owned(),
        _ => world.rust_owned_type(method.result),
    };
    let result = match (method.throws, string_error) {
        (None, _) => success,
        (Some(Base::String), StringError::Number) => format!("Result<{success}, i64>"),
        (Some(error), _) => {
            format!("Result<{success}, {}>", world.rust_owned_type(Type::bare(error)))
        }
    };
    let throws = world.throws_clause(method.throws);
    Routine {
        signature: format!("{}({}){throws}", method.name, mool_params.join(", ")),
        twin_body: format!("{{ {} }}", body.mool),
        rust_params,
        rust_rest: format!("{result} {{\n{}\n}}", body.rust),
    }
}

impl Routine {
    /// From the name on. `written` is the string after `=`.
    fn declaration(&self, written: Option<&str>) -> String {
        let end = written.map_or(";".to_owned(), |name| format!(" = \"{name}\";"));
        format!("{}{}{}", self.signature, real(&end), twin(&format!(" {}", self.twin_body)))
    }

    fn rust(&self, name: &str, receiver: Option<&str>) -> String {
        let params: Vec<_> =
            receiver.into_iter().chain(self.rust_params.iter().map(|it| &**it)).collect();
        format!("pub fn {name}({}) -> {}", params.join(", "), self.rust_rest)
    }
}

impl World {
    fn rust_owned_type(&self, ty: Type) -> String {
        let name = match ty.base {
            Base::Unit => "()".to_owned(),
            Base::Int => "i64".to_owned(),
            Base::Bool => "bool".to_owned(),
            Base::String => "String".to_owned(),
            Base::Enum(id) => self.rust_enum(id),
            Base::Class(id) => self.classes[id].rust_name(),
            Base::Collection(id) => {
                format!("Vec<{}>", self.rust_owned_type(self.collections[id].element))
            }
        };
        optional_if(ty.nullable, name)
    }

    fn rust_param_type(&self, ty: Type) -> String {
        let owned = self.rust_owned_type(Type { nullable: false, ..ty });
        let name = match ty.base {
            Base::String => "&str".to_owned(),
            Base::Collection(id) => {
                format!("&[{}]", self.rust_owned_type(self.collections[id].element))
            }
            _ if self.is_lent(ty) => format!("&{owned}"),
            _ => owned,
        };
        optional_if(ty.nullable, name)
    }
}

fn optional_if(nullable: bool, name: String) -> String {
    if nullable { format!("Option<{name}>") } else { name }
}
