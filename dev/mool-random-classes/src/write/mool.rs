//! Writes the walks once more, in Mool, for a class whose methods Mool code can call.

use super::{Writer, braces, text_if};
use crate::forms::Needs;
use crate::model::{Class, Constructor, ConstructorKind, Method, Offer, OfferKind, Shape};
use crate::names::unraw;
use crate::walks::{Step, Walk};

/// Each is a function of `support.rs`.
const EXTERNS: &str = r#"extern void sawInt(int value) = "saw_int";
extern void sawString(string value) = "saw_string";
extern void sawList(List<int> value) = "saw_list";
extern void wentAstray() = "went_astray";
"#;

/// For a way that was not asked for. The loop tells the checker that nothing is left to finish.
const ASTRAY: &str = "while (true) wentAstray();";

/// Mool code cannot leave an object unfinished.
pub fn can_take(class: &Class, walk: &Walk) -> bool {
    class.has_mool_caller && walk.ending.is_none_or(|(state, _)| !class.states[state].must_finish())
}

impl Writer<'_> {
    pub fn mool_callers(&mut self, walks: &[Walk]) -> String {
        let class = self.class;
        let mut methods = String::new();
        for (number, walk) in walks.iter().enumerate().filter(|(_, walk)| can_take(class, walk)) {
            self.note("a caller in Mool");
            let mut body = construct(class, &class.constructors[walk.constructor]);
            for &(_, step) in &walk.steps {
                if let Step::Call { offer, way } = step {
                    body += &(statement(&class.methods[offer.method], offer, way) + "\n");
                }
            }
            methods += &braces(&format!("void walk{number}() throws string"), &body);
        }
        if methods.is_empty() {
            methods
        } else {
            format!("{EXTERNS}{}", braces("class Caller", &methods))
        }
    }
}

fn construct(class: &Class, constructor: &Constructor) -> String {
    let start = match unraw(constructor.name) {
        "new" => format!("{0} o = new {0}", class.name),
        name => format!("{0} o = new {0}.{name}", class.name),
    };
    let failure = format!("try {{ {start}(1); {ASTRAY} }} catch (string reason) {{}}\n");
    format!("{}{start}(0);\n", text_if(constructor.kind == ConstructorKind::Result, &failure))
}

fn statement(method: &Method, offer: &Offer, way: usize) -> String {
    let argument = method.argument.and_then(|(_, it)| it.given_in_mool).map(|it| format!(", {it}"));
    let call = format!("o.{}({way}{})", unraw(&method.name), argument.unwrap_or_default());
    if method.fails_on(way) {
        let unexpected = success(method, offer, 0, &call);
        format!("try {{ {unexpected} {ASTRAY} }} catch (string reason) {{ sawString(reason); }}")
    } else if method.failure.is_some() {
        format!(
            "try {{ {} }} catch (string reason) {{ {ASTRAY} }}",
            success(method, offer, way, &call)
        )
    } else {
        success(method, offer, way, &call)
    }
}

/// Makes the call, and notes its value if the result is on the expected `side`.
fn success(method: &Method, offer: &Offer, side: usize, call: &str) -> String {
    let ty = method.values().find_map(|value| match value.needs {
        Needs::InMool(ty) => Some(ty),
        _ => None,
    });
    let saw = match ty {
        Some("int") => "sawInt",
        Some("string") => "sawString",
        _ => "sawList",
    };
    let arms = |some: String| {
        if side == 0 { [some, ASTRAY.to_owned()] } else { [ASTRAY.to_owned(), "{}".to_owned()] }
    };
    let is_choice = matches!(offer.kind, OfferKind::Choice { .. });
    match (method.shape, ty) {
        (Shape::Plain, None) => format!("{call};"),
        (Shape::Plain, Some(_)) => format!("{saw}({call});"),
        (Shape::Bool, _) => format!("if ({call} == {}) {ASTRAY}", side != 0),
        (Shape::Enum(_), None) => {
            let [some, none] = arms("{}".to_owned());
            format!("switch ({call}) {{ case Some -> {some} case None -> {none} }}")
        }
        (Shape::Enum(_), Some(ty)) => {
            let [some, none] = arms(format!("{saw}(v);"));
            if is_choice {
                format!("switch ({call}) {{ case Some(v) -> {some} case None -> {none} }}")
            } else {
                format!("{{ {ty}? v = {call}; if (v != null) {{ {some} }} else {{ {none} }} }}")
            }
        }
    }
}
