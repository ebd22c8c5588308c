//! Rust names for Mool's. A name that Rust can take as it is has first claim, and then source order.

use std::cell::RefCell;

use mool_front::ordered::{OrderedMap, OrderedSet};
use mool_front::program::{
    ClassId, ClassKind, EnumId, FieldId, Implementation, MethodId, Program, RustPath, StateId,
    is_rust_keyword,
};
use mool_front::syntax::ast::Name;
use mool_front::typed::{FunctionId, Role, Typed};
use mool_front::wording::normal_form;
use proc_macro2::{Ident, Span};

use crate::Unit;

/// What generated code relies on in the namespace of types and modules.
const RESERVED_TYPES: [&str; 8] = ["alloc", "bool", "core", "externs", "i64", "mool", "std", "str"];
const RESERVED_FIELDS: [&str; 4] = ["guard", "lock", "sealed", "shared"];

pub struct Names {
    pub module: Ident,
    classes: Vec<TypeNames>,
    enums: Vec<TypeNames>,
    /// A state's own name, then its other ones.
    states: Vec<Vec<Ident>>,
    labels: Vec<Vec<Ident>>,
    fields: Vec<Vec<Ident>>,
    methods: Vec<Ident>,
    functions: Vec<Ident>,
    /// For the private types that turn up later.
    pub types: RefCell<Namer>,
    /// The names that a variable must not have.
    pub values: Namer,
    /// The first names of the paths in externs.
    pub path_heads: Namer,
    /// Types that hide the prelude's, and methods that hide a trait's.
    hiding: OrderedSet<String>,
}

pub struct TypeNames {
    pub ty: Ident,
    pub module: Ident,
    /// The private modules of a Rust class.
    pub rust_module: Ident,
    pub tag_module: Ident,
    /// What the name of the type is made of, for names that derive from it.
    pub stem: String,
}

impl Names {
    pub fn new(unit: &Unit, typed: &Typed) -> Self {
        let program = unit.program;
        let mut path_heads =
            Namer::reserving(extern_paths(program).flat_map(|path| heads(&path.text)));
        let rust_classes = program.classes.iter().filter_map(|class| class.rust());
        path_heads.reserve(rust_classes.flat_map(|rust| rust.description.heads.clone()));
        let use_lines = program
            .uses
            .iter()
            .flat_map(|&line| mool_rust::tokens(unit.sources, unit.origins, line));
        path_heads.reserve(use_lines.flat_map(mool_rust::uses::imports).map(|import| import.head));
        let mut types = Namer::reserving(
            RESERVED_TYPES.into_iter().chain(unit.rust_modules.iter().map(|module| &*module.name)),
        );
        let mut classes = type_names(program, &mut types, &path_heads);
        let enums = classes.split_off(program.classes.len());
        let labels: Vec<Vec<Ident>> = program
            .enums
            .iter()
            .map(|of| {
                Namer::default().claim_all(
                    of.labels.iter().map(|label| (&*label.name.text, label.name.text.to_string())),
                )
            })
            .collect();
        let fields = program.classes.iter().map(|class| {
            Namer::reserving(RESERVED_FIELDS)
                .claim_all(class.fields.iter().map(|field| in_snake_case(&field.name.text)))
        });
        let mut values = Namer::reserving(["_lock", "drop", "this"]);
        let (methods, functions) = function_names(program, typed, &classes, &mut values);
        let states = state_names(program);

        let type_idents =
            classes.iter().chain(&enums).map(|names| &names.ty).chain(states.iter().flatten());
        let hiding = type_idents.chain(&methods).map(plain).collect();
        let shown = program
            .class_ids()
            .filter(|&class| !matches!(program[class].kind, ClassKind::ExternType(_)));
        let stems = shown
            .map(|class| &classes[class.index()])
            .chain(&enums)
            .chain(&classes)
            .map(|names| names.stem.clone());
        let first = stems.chain(methods.iter().map(plain)).next();
        let module = types.claim(&format!("__mool_{}", first.unwrap_or_default()));
        let (types, fields) = (RefCell::new(types), fields.collect());
        let mut names = Self {
            module,
            classes,
            enums,
            states,
            labels,
            fields,
            methods,
            functions,
            types,
            values,
            path_heads,
            hiding,
        };
        names.mark_declarations(unit, typed);
        names
    }

    /// Lets rustc's notes, and an editor's "go to definition", lead to what the user declared.
    fn mark_declarations(&mut self, unit: &Unit, typed: &Typed) {
        let program = unit.program;
        let mark = |ident: &mut Ident, name: &Name| ident.set_span(unit.origins.mark(name.span));
        for (names, class) in self.classes.iter_mut().zip(&program.classes) {
            mark(&mut names.ty, &class.name);
        }
        for (id, declared) in program.enums.iter().enumerate() {
            mark(&mut self.enums[id].ty, &declared.name);
            for (ident, label) in self.labels[id].iter_mut().zip(&declared.labels) {
                mark(ident, &label.name);
            }
        }
        for (idents, state) in self.states.iter_mut().zip(&program.states) {
            for (ident, name) in idents.iter_mut().zip(&state.names) {
                mark(ident, name);
            }
        }
        for (ident, method) in self.methods.iter_mut().zip(&program.methods) {
            mark(ident, &method.name);
        }
        for (ident, function) in self.functions.iter_mut().zip(&typed.functions) {
            if let Some(method) = function.role.method() {
                mark(ident, &program[method].name);
            }
        }
    }

    pub fn class(&self, class: ClassId) -> &TypeNames {
        &self.classes[class.index()]
    }

    pub fn enumeration(&self, id: EnumId) -> &TypeNames {
        &self.enums[id.index()]
    }

    pub fn state(&self, state: StateId) -> &Ident {
        &self.states[state.index()][0]
    }

    pub fn state_aliases(&self, state: StateId) -> &[Ident] {
        &self.states[state.index()][1..]
    }

    pub fn label(&self, id: EnumId, side: usize) -> &Ident {
        &self.labels[id.index()][side]
    }

    pub fn field(&self, class: ClassId, field: FieldId) -> &Ident {
        &self.fields[class.index()][field.index()]
    }

    pub fn method(&self, method: MethodId) -> &Ident {
        &self.methods[method.index()]
    }

    pub fn function(&self, function: FunctionId) -> &Ident {
        &self.functions[function.0]
    }

    pub fn types_and_labels(&self) -> impl Iterator<Item = &Ident> {
        let types = self.classes.iter().chain(&self.enums).map(|names| &names.ty);
        types.chain(self.states.iter().chain(&self.labels).flatten())
    }

    pub fn is_hidden(&self, name: &str) -> bool {
        self.hiding.contains(name)
    }
}

/// The classes, then the enums.
fn type_names(program: &Program, types: &mut Namer, path_heads: &Namer) -> Vec<TypeNames> {
    let classes = program.classes.iter().map(|class| {
        let name = &*class.name.text;
        let names_itself = match &class.kind {
            ClassKind::Extern(path) => heads(&path.text).any(|head| head == name),
            ClassKind::Rust(rust) => rust.description.heads.iter().any(|head| head == name),
            ClassKind::Mool | ClassKind::ExternType(_) => false,
        };
        (name, if names_itself { format!("{name}_") } else { name.to_owned() })
    });
    let enums = program.enums.iter().map(|of| {
        (
            &*of.name.text,
            if of.is_hidden { "RustChoice".to_owned() } else { of.name.text.to_string() },
        )
    });
    let idents = types.claim_all(classes.chain(enums));
    let chosen =
        program.classes.iter().map(|class| Some(types.claim(&class.options.module.as_ref()?.text)));
    let mut chosen = chosen.collect::<Vec<_>>().into_iter();
    types.reserve(path_heads.taken.iter().cloned());
    let modules = idents
        .iter()
        .map(|ty| chosen.next().flatten().unwrap_or_else(|| types.claim(&snake_case(&plain(ty)))));
    let modules: Vec<Ident> = modules.collect();
    let names = |(ty, module): (Ident, Ident)| {
        let stem = plain(&module).trim_matches('_').to_owned();
        let [rust_module, tag_module] =
            ["rust", "tags"].map(|part| types.numbered(&format!("__{stem}_{part}"), ""));
        TypeNames { stem: plain(&ty), ty, module, rust_module, tag_module }
    };
    idents.into_iter().zip(modules).map(names).collect()
}

fn state_names(program: &Program) -> Vec<Vec<Ident>> {
    let mut all = vec![Vec::new(); program.states.len()];
    for class in &program.classes {
        let mut namer = Namer::reserving(RESERVED_TYPES);
        let named = || {
            class.states.iter().flat_map(|&state| {
                program[state].names.iter().map(move |name| (state, &*name.text))
            })
        };
        let idents = namer.claim_all(named().map(|(_, name)| (name, name.to_owned())));
        for ((state, _), ident) in named().zip(idents) {
            all[state.index()].push(ident);
        }
        for &state in class.states.iter().filter(|&&state| program[state].names.is_empty()) {
            let own = program[state].own_transitions();
            let offers: Vec<String> =
                own.map(|offer| camel_case(&program[offer.method].name.text)).collect();
            let name = match &program[state] {
                state if state.is_end() => "End".to_owned(),
                _ if offers.is_empty() => "CanStop".to_owned(),
                _ => normal_form(&format!("Can{}", offers.join("Or"))),
            };
            all[state.index()].push(namer.numbered(&name, ""));
        }
    }
    all
}

fn function_names(
    program: &Program,
    typed: &Typed,
    classes: &[TypeNames],
    values: &mut Namer,
) -> (Vec<Ident>, Vec<Ident>) {
    let mut methods = vec![ident("new"); program.methods.len()];
    let mut of_class = Vec::new();
    for class in &program.classes {
        let mut namer = Namer::reserving(["new"]);
        let idents = namer.claim_all(
            class.methods.iter().map(|&method| in_snake_case(&program[method].name.text)),
        );
        for (method, ident) in class.methods.iter().zip(idents) {
            methods[method.index()] = ident;
        }
        of_class.push(namer);
    }
    for method in program.method_ids().filter(|&method| program[method].rust().is_some()) {
        let name = &program[method].name.text;
        methods[method.index()] =
            ident(&if can_be_ident(name) { name.to_string() } else { format!("{name}_") });
    }
    for function in program.method_ids().filter(|&method| program[method].class.is_none()) {
        methods[function.index()] = values.claim(&snake_case(&program[function].name.text));
    }
    let outside_calls = typed.functions.iter().filter_map(|function| match &function.role {
        Role::Method(state, interface) => Some((*state, interface.method)),
        _ => None,
    });
    let mut in_use: OrderedSet<(StateId, MethodId)> = outside_calls.collect();
    let functions = typed.functions.iter().map(|function| {
        let Some((method, class)) =
            function.role.method().and_then(|method| Some((method, program[method].class?)))
        else {
            return values.claim("start");
        };
        let name = &methods[method.index()];
        match (&function.role, function.role.shared_state()) {
            (Role::Helper(..), None) => values.numbered(
                &format!("{}_{}", snake_case(&classes[class.index()].stem), plain(name)),
                "_",
            ),
            (Role::Helper(..), Some(state)) if !in_use.insert((state, method)) => {
                of_class[class.index()].numbered(&plain(name), "_")
            }
            _ => name.clone(),
        }
    });
    let functions = functions.collect();
    (methods, functions)
}

pub fn extern_paths(program: &Program) -> impl Iterator<Item = &RustPath> {
    let types = program.classes.iter().filter_map(|class| match &class.kind {
        ClassKind::Extern(path) | ClassKind::ExternType(path) => Some(path),
        ClassKind::Mool | ClassKind::Rust(_) => None,
    });
    types.chain(program.methods.iter().filter_map(|method| match &method.implementation {
        Implementation::Extern(path) => path.as_ref(),
        Implementation::Mool(_) | Implementation::Rust(_) => None,
    }))
}

/// The names in a path that are looked up in the scope around it.
pub fn heads(path: &str) -> impl Iterator<Item = &str> {
    let paths = path.split(|letter: char| {
        letter.is_ascii() && !letter.is_ascii_alphanumeric() && !"_:#".contains(letter)
    });
    paths
        .filter_map(|path| path.trim_start_matches("self::").split("::").next())
        .map(|head| head.trim_start_matches("r#"))
}

/// The names of one namespace.
#[derive(Clone, Default)]
pub struct Namer {
    taken: OrderedSet<String>,
    last_numbers: OrderedMap<String, usize>,
}

impl Namer {
    fn reserving<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        Self {
            taken: names.into_iter().map(str::to_owned).collect(),
            last_numbers: OrderedMap::default(),
        }
    }

    pub fn reserve(&mut self, names: impl IntoIterator<Item = String>) {
        self.taken.extend(names);
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    fn take(&mut self, name: &str) -> Option<Ident> {
        (can_be_ident(name) && self.taken.insert(name.to_owned())).then(|| ident(name))
    }

    /// `name`, or else `name_`, `name_2`, `name_3` and so on.
    pub fn claim(&mut self, name: &str) -> Ident {
        self.take(name)
            .or_else(|| self.take(&format!("{name}_")))
            .unwrap_or_else(|| self.numbered(name, "_"))
    }

    /// `name`, or else `name` with `separator` and a number from 2.
    pub fn numbered(&mut self, name: &str, separator: &str) -> Ident {
        let mut candidate = name.to_owned();
        loop {
            if let Some(ident) = self.take(&candidate) {
                return ident;
            }
            let number = self.last_numbers.entry(name.to_owned()).or_insert(1);
            *number += 1;
            candidate = format!("{name}{separator}{number}");
        }
    }

    /// Takes each name as it was written and as it is wanted.
    fn claim_all<'a>(&mut self, names: impl Iterator<Item = (&'a str, String)>) -> Vec<Ident> {
        let first_round = names.map(|(written, wanted)| {
            if written == wanted { self.take(written).ok_or(wanted) } else { Err(wanted) }
        });
        let first_round: Vec<Result<Ident, String>> = first_round.collect();
        first_round
            .into_iter()
            .map(|claimed| claimed.unwrap_or_else(|wanted| self.claim(&wanted)))
            .collect()
    }
}

/// The names that a class or an enum gives Rust callers, if nothing collides with them.
pub fn usual_names(name: &str) -> Vec<String> {
    let mut namer = Namer::reserving(RESERVED_TYPES);
    let ty = namer.claim(name);
    vec![ty.to_string(), namer.claim(&snake_case(&plain(&ty))).to_string()]
}

pub fn can_be_ident(name: &str) -> bool {
    !matches!(name, "_" | "self" | "Self" | "crate" | "super")
}

pub fn ident(name: &str) -> Ident {
    if is_rust_keyword(name) {
        Ident::new_raw(name, Span::call_site())
    } else {
        Ident::new(name, Span::call_site())
    }
}

/// Without `r#`.
pub fn plain(ident: &Ident) -> String {
    let text = ident.to_string();
    text.strip_prefix("r#").map(str::to_owned).unwrap_or(text)
}

fn in_snake_case(name: &str) -> (&str, String) {
    (name, snake_case(name))
}

/// `readLine` gives `read_line`, and `parseHTTPHeader` gives `parse_http_header`.
pub fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut out = String::with_capacity(name.len() + 2);
    for (at, &letter) in letters.iter().enumerate() {
        if letter.is_uppercase() && at > 0 && letters[at - 1] != '_' {
            let starts_word = !letters[at - 1].is_uppercase()
                || letters.get(at + 1).is_some_and(|next| next.is_lowercase());
            if starts_word {
                out.push('_');
            }
        }
        out.extend(letter.to_lowercase());
    }
    normal_form(&out)
}

pub fn camel_case(name: &str) -> String {
    let words = name.split('_').map(|word| {
        let mut letters = word.chars();
        let first = letters.next().map(char::to_uppercase);
        first.into_iter().flatten().chain(letters)
    });
    normal_form(&words.flatten().collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_parted_where_the_case_changes() {
        let names = [
            "readLine",
            "parseHTTPHeader",
            "toUTF8",
            "sha256Sum",
            "File",
            "get_X",
            "ÉtéChaud",
            "J\u{30C}",
            "_",
        ];
        let expected = [
            "read_line",
            "parse_http_header",
            "to_utf8",
            "sha256_sum",
            "file",
            "get_x",
            "été_chaud",
            "\u{1F0}",
            "_",
        ];
        assert_eq!(names.map(snake_case), expected);
    }

    #[test]
    fn an_unchanged_name_has_first_claim() {
        let names = Namer::default()
            .claim_all(["getX", "get_x", "GetX", "type", "self"].into_iter().map(in_snake_case));
        assert_eq!(
            names.iter().map(Ident::to_string).collect::<Vec<_>>(),
            ["get_x_", "get_x", "get_x_2", "r#type", "self_"]
        );
    }
}
